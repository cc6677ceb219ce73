"""The conditions of `if` and `while`."""

from libc.stdlib cimport free

from formc.runtime.algebra.counting cimport (
    IN_COMPONENTS, IN_DOTS, IN_TENSORS, count_dot, count_in_function, count_object,
)
from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.memory cimport add_overflows, fail, multiply_overflows, reserve, word
from formc.runtime.core.numbers cimport fits_small, number_clear, number_compare, number_copy, small_number
from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport (
    COMPOSITE, DELTA, DELTAS, DOTS, FUNCTION, MINUS_VECTOR, SYMBOL, SYMBOLS, VECTOR, Span, argument_end,
    argument_number, contents, factor_end, inner_body, inner_body_end, inner_end, is_function, is_number, same_words,
    simple, slot_argument, tag_of, value_of,
)
from formc.runtime.flint.integers cimport flint
from formc.runtime.matching.matcher cimport Matcher

from formc.runtime.errors import StatementError

# Which of less, equal and greater make a comparison true, as bits.
cdef dict OUTCOMES = {"<": 1, "==": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6}


cdef class Quantity:
    """A subclass overrides either method."""

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        value.num = self.holds(term, w)
        return 0

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        cdef Number value = small_number(0)
        self.measure(term, &value, w)
        cdef bint result = value.num != 0
        number_clear(&value)
        return result


cdef class Value(Quantity):
    cdef Formula formula

    def __init__(self, node, chain):
        self.formula = chain.formula(node)

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        cdef word* start = w.top
        self.formula.put_argument(NULL, w)
        if w.top == start or argument_end(start) != w.top or not is_number(start):
            return fail("A $-variable in a condition is of the wrong type: it is not a number")
        value[0] = argument_number(start)
        w.top = start
        return 0


cdef class Constant(Quantity):
    cdef long value

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        value.num = self.value
        return 0


cdef class Coefficient(Quantity):
    def __init__(self, _, chain):
        chain.sees_coefficients = True

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        value[0] = number_copy(&term.coefficient)
        return 0


cdef enum Counted:
    OBJECT, DOT, IN_FUNCTION

cdef struct Weight:
    word kind
    word first
    word second
    word weight


cdef class Count(Quantity):
    cdef Weight* rows
    cdef size_t count, capacity

    def __dealloc__(self):
        free(self.rows)

    cdef int add(self, word kind, word first, word second, weight) except -1:
        if not -0x7FFFFFFF <= weight <= 0x7FFFFFFF:
            raise StatementError("A weight in count is too large")
        reserve(&self.rows, &self.capacity, self.count + 1, sizeof(Weight))
        self.rows[self.count] = Weight(kind, first, second, weight)
        self.count += 1
        return 0

    cdef int add_weight(self, tuple fields, Environment environment) except -1:
        cdef word argument, places = 0
        cdef Py_UCS4 place
        target, weight, letters, functions = fields[0], fields[1], fields[2], fields[3]
        if (<tuple>target)[0] == "dot":
            first, second = [value_of(environment.simple_argument(vector)) for vector in target[2]]
            return self.add(DOT, first, second, weight)
        argument = environment.simple_argument(target)
        for place in <str>letters:
            places |= IN_COMPONENTS if place == "v" else IN_DOTS if place == "d" else IN_TENSORS
        self.add(OBJECT, argument, places, weight)
        for rank in functions:
            self.add(IN_FUNCTION, environment.function_code(rank), argument, weight)
        return 0

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        cdef const Weight* row = self.rows
        cdef long total = 0, count
        while row < self.rows + self.count:
            if row.kind == OBJECT:
                count = count_object(term, row.first, row.second)
            elif row.kind == DOT:
                count = count_dot(term, row.first, row.second)
            else:
                count = count_in_function(term, row.first, row.second)
            if (multiply_overflows(count, row.weight, &count) or add_overflows(total, count, &total)
                    or not fits_small(total)):
                return fail("A count is too large")
            row += 1
        value.num = total
        return 0


cdef Count make_count(weights, Environment environment):
    cdef Count count = Count.__new__(Count)
    for weight in weights:
        count.add_weight(<tuple>weight, environment)
    return count


cdef class Matches(Quantity):
    cdef Matcher matcher

    def __init__(self, match, chain):
        self.matcher = Matcher(match, chain)
        self.needs = self.matcher.needs

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        value.num = 0 if self.needs & ~term.mask else self.matcher.count(term, w)
        return 0


cdef bytes packed_words(values):
    cdef word value
    return b"".join([(<char*>&value)[:sizeof(word)] for value in values])


cdef class InExpression(Quantity):
    cdef bytes packed
    cdef Span ranks

    def __init__(self, ranks, chain):
        self.packed = packed_words(ranks)
        self.ranks = span_of(self.packed)

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        return is_listed(&self.ranks, <word>w.expression)


cdef inline bint is_listed(const Span* listed, word value) noexcept nogil:
    cdef const word* entry = listed.start
    while entry < listed.end and entry[0] != value:
        entry += 1
    return entry < listed.end


cdef bint occurs_in_arguments(const word* argument, const word* end, const Span* listed) noexcept nogil:
    cdef const word* term
    while argument < end:
        if tag_of(argument[0]) == COMPOSITE:
            term = argument + 1
            while term < argument_end(argument):
                if occurs_in_body(inner_body(term), inner_body_end(term), listed):
                    return True
                term = inner_end(term)
        elif is_listed(listed, simple(VECTOR, value_of(argument[0])) if tag_of(argument[0]) == MINUS_VECTOR
                       else argument[0]):
            return True
        argument = argument_end(argument)
    return False


cdef bint occurs_in_body(const word* factor, const word* end, const Span* listed) noexcept nogil:
    cdef word position
    while factor < end:
        if is_function(factor[0]):
            if (is_listed(listed, simple(FUNCTION, factor[0]))
                    or occurs_in_arguments(contents(factor), factor_end(factor), listed)):
                return True
        elif factor[0] == DELTAS and is_listed(listed, simple(FUNCTION, DELTA)):
            return True
        else:
            for position in range(2, factor[1]):
                if factor[0] == SYMBOLS:
                    if position % 2 == 0 and is_listed(listed, simple(SYMBOL, factor[position])):
                        return True
                elif (factor[0] != DOTS or position % 3 != 1) and is_listed(listed, slot_argument(factor[position])):
                    return True
        factor = factor_end(factor)
    return False


cdef class Occurs(Quantity):
    cdef bytes packed
    cdef Span names
    cdef Count dots

    def __init__(self, nodes, chain):
        names = [chain.environment.simple_argument(node) for node in nodes if node.kind != "dot"]
        if not all(names):
            raise StatementError("Illegal object in occurs")
        self.packed = packed_words(names)
        self.names = span_of(self.packed)
        self.dots = make_count([(node, 1, "", ()) for node in nodes if node.kind == "dot"], chain.environment)

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        cdef const Weight* row = self.dots.rows
        while row < self.dots.rows + self.dots.count:
            if count_dot(term, row.first, row.second):
                return True
            row += 1
        return occurs_in_body(term.body, term.end, &self.names)


cdef class Flag(Quantity):
    cdef unsigned long flag

    def __init__(self, number, chain):
        if not 0 < number <= 64:
            raise StatementError("Illegal number of a user flag")
        self.flag = 1UL << <int>(number - 1)

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        return w.flags & self.flag != 0


cdef class Asked(Quantity):
    """A library step that passes the term for yes."""
    cdef Step step

    def __init__(self, action, chain):
        self.step = chain.make(action, Step())

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        return not self.step.needs & ~term.mask and self.step.apply(term, w) == PASS


cdef class Comparison(Quantity):
    cdef Quantity left, right
    cdef int outcomes

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        cdef Number left = small_number(0), right = small_number(0)
        self.left.measure(term, &left, w)
        self.right.measure(term, &right, w)
        cdef int order = number_compare(&left, &right)
        number_clear(&left)
        number_clear(&right)
        return self.outcomes >> (1 + (order > 0) - (order < 0)) & 1


cdef class Equality(Comparison):
    """Two values, which need not be numbers."""

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        (<Value>self.left).formula.put_argument(NULL, w)
        cdef word* middle = w.top
        (<Value>self.right).formula.put_argument(NULL, w)
        cdef bint equal = same_words(start, middle, middle, w.top)
        w.top = start
        return self.outcomes >> equal & 1


cdef class Multiple(Comparison):
    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        cdef Number left = small_number(0), right = small_number(0)
        self.left.measure(term, &left, w)
        self.right.measure(term, &right, w)
        cdef bint divides = left.den == 1 and flint.fmpz_divisible(&left.num, &right.num)
        number_clear(&left)
        number_clear(&right)
        return self.outcomes >> divides & 1


cdef class Connective(Quantity):
    cdef Quantity left, right
    cdef bint either

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        return self.either if self.left.holds(term, w) == self.either else self.right.holds(term, w)


cdef dict LEAVES = {
    "value": Value, "coefficient": Coefficient, "match": Matches, "expression": InExpression, "occurs": Occurs,
    "flag": Flag, "library": Asked,
}


cdef Quantity make_leaf(str kind, value, chain):
    cdef Constant constant
    if kind == "count":
        return make_count(value, chain.environment)
    if kind != "value" or (<tuple>value)[0] != "number" or not -0x7FFFFFFF <= (<tuple>value)[1] <= 0x7FFFFFFF:
        return LEAVES[kind](value, chain)
    constant = Constant.__new__(Constant)
    constant.value = (<tuple>value)[1]
    return constant


cdef Comparison make_comparison(str kind, tuple left, tuple right, chain):
    cdef Comparison comparison
    if right[0] == "multipleof":
        comparison = Multiple()
        comparison.left, comparison.right = make_quantity(left, chain), Value(("number", right[1], ()), chain)
    elif left[0] == right[0] == "value" and kind in ("==", "!="):
        comparison = Equality.__new__(Equality)
        comparison.left, comparison.right = Value(left[1], chain), Value(right[1], chain)
    else:
        comparison = Comparison.__new__(Comparison)
        comparison.left, comparison.right = make_quantity(left, chain), make_quantity(right, chain)
    comparison.outcomes = OUTCOMES[kind]
    return comparison


cdef Quantity make_quantity(condition, chain):
    cdef str kind = (<tuple>condition)[0]
    cdef tuple parts = (<tuple>condition)[2]
    if not parts:
        return make_leaf(kind, (<tuple>condition)[1], chain)
    if kind in OUTCOMES:
        return make_comparison(kind, <tuple>parts[0], <tuple>parts[1], chain)
    cdef Connective connective = Connective.__new__(Connective)
    connective.left, connective.right = make_quantity(parts[0], chain), make_quantity(parts[1], chain)
    connective.either = kind == "||"
    connective.needs = connective.left.needs & (connective.right.needs if connective.either else ~<uint64_t>0)
    return connective
