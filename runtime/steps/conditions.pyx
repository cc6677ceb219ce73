"""The conditions of `if` and `while`."""

from formc.runtime.algebra.counting cimport (
    IN_COMPONENTS, IN_DOTS, IN_TENSORS, count_dot, count_in_function, count_object,
)
from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport number_clear, number_compare, number_copy, small_number
from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport (
    COMPOSITE, DELTA, DELTAS, DOTS, FUNCTION, MINUS_VECTOR, SYMBOL, SYMBOLS, VECTOR, Span, argument_end,
    argument_number, contents, factor_end, inner_body, inner_body_end, inner_end, is_function, is_number, same_words,
    simple, slot_argument, tag_of, value_of,
)
from formc.runtime.flint.integers cimport flint
from formc.runtime.matching.matcher cimport Matcher

from struct import pack

from formc.runtime.errors import StatementError

# Which of less, equal and greater make a comparison true, as bits.
OUTCOMES = {"<": 1, "==": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6}
PLACES = {"v": IN_COMPONENTS, "d": IN_DOTS, "f": IN_TENSORS}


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
    cdef bytes packed
    cdef Span weights

    def __init__(self, weights, chain):
        environment = chain.environment
        rows = []
        for target, weight, places, functions in weights:
            if target.kind == "dot":
                rows.append((DOT, *[value_of(environment.simple_argument(part)) for part in target.parts], weight))
                continue
            argument = environment.simple_argument(target)
            rows.append((OBJECT, argument, sum([PLACES[place] for place in set(places)]), weight))
            rows += [(IN_FUNCTION, environment.function_code(rank), argument, weight) for rank in functions]
        if any([abs(row[3]) >= 1 << 31 for row in rows]):
            raise StatementError("A weight in count is too large")
        self.packed = b"".join([pack("4i", *row) for row in rows])
        self.weights = span_of(self.packed)

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        cdef const Weight* row = <const Weight*>self.weights.start
        cdef long total = 0
        while row < <const Weight*>self.weights.end:
            if row.kind == OBJECT:
                total += row.weight * count_object(term, row.first, row.second)
            elif row.kind == DOT:
                total += row.weight * count_dot(term, row.first, row.second)
            else:
                total += row.weight * count_in_function(term, row.first, row.second)
            row += 1
        value.num = total
        return 0


cdef class Matches(Quantity):
    cdef Matcher matcher

    def __init__(self, match, chain):
        self.matcher = Matcher(match, chain)
        self.needs = self.matcher.needs

    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil:
        value.num = 0 if self.needs & ~term.mask else self.matcher.count(term, w)
        return 0


cdef class InExpression(Quantity):
    cdef bytes packed
    cdef Span ranks

    def __init__(self, ranks, chain):
        self.packed = pack(f"{len(ranks)}i", *ranks)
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
        self.packed = pack(f"{len(names)}i", *names)
        self.names = span_of(self.packed)
        self.dots = Count([(node, 1, "", ()) for node in nodes if node.kind == "dot"], chain)

    cdef int holds(self, Term* term, Worker w) except -1 nogil:
        cdef const Weight* row = <const Weight*>self.dots.weights.start
        while row < <const Weight*>self.dots.weights.end:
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


LEAVES = {
    "value": Value, "coefficient": Coefficient, "count": Count, "match": Matches, "expression": InExpression,
    "occurs": Occurs, "flag": Flag, "library": Asked,
}


cdef Quantity make_quantity(condition, chain):
    cdef Connective connective
    cdef Comparison comparison
    if condition.kind in LEAVES:
        return LEAVES[condition.kind](condition.value, chain)
    left, right = condition.parts
    if condition.kind not in OUTCOMES:
        connective = Connective()
        connective.left, connective.right = make_quantity(left, chain), make_quantity(right, chain)
        connective.either = condition.kind == "||"
        connective.needs = connective.left.needs & (connective.right.needs if connective.either else ~<uint64_t>0)
        return connective
    if right.kind == "multipleof":
        comparison = Multiple()
        comparison.right = Value(("number", right.value, ()), chain)
    else:
        exact = left.kind == right.kind == "value" and condition.kind in ("==", "!=")
        comparison = Equality() if exact else Comparison()
        comparison.right = make_quantity(right, chain)
    comparison.left, comparison.outcomes = make_quantity(left, chain), OUTCOMES[condition.kind]
    return comparison
