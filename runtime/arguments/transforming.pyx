"""The Transform statement, and its operations that hold formulas: replace, permute, islyndon and tolyndon."""

from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.arguments.operations cimport Operation, Work
from formc.runtime.arguments.rewriting cimport FunctionStep
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.terms cimport (
    COMPOSITE, INTEGER, MINUS_VECTOR, SYMBOL, VECTOR, Span, argument_end, contents, factor_end, inner_body,
    tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, allocate, move_down, put, put_argument, put_power
from formc.runtime.functions.operands cimport (
    Row, compare_letters, give_integer, list_arguments, put_function, rotate_row, same_argument,
)
from formc.runtime.functions.replacing cimport are_replacements, put_replaced_argument

from formc.runtime.algebra.formulas import evaluate
from formc.runtime.arguments import operations


cdef long lowest_rotation(const Row* row, int direction, bint* unique, Worker w) noexcept nogil:
    """Where the lowest rotation starts, in linear time: a mismatch after k equal letters rules out k + 1 starts."""
    cdef long first = 0, second = 1, equal = 0, count = row.count, left, right
    cdef int order
    while first < count and second < count and equal < count:
        left, right = first + equal, second + equal
        order = direction * compare_letters(row.items[left if left < count else left - count],
                                            row.items[right if right < count else right - count], w)
        if order == 0:
            equal += 1
            continue
        if order > 0:
            first += equal + 1
        else:
            second += equal + 1
        second += first == second
        equal = 0
    unique[0] = equal < count
    return min(first, second)


cdef class Lyndon(Operation):
    cdef bint rotates
    cdef int direction  # -1 if the highest rotation is wanted
    cdef Formula yes, no

    def prepare(self, details, chain):
        self.directed = True
        self.rotates, self.direction = details[:2]
        self.yes, self.no = chain.formula(details[2]), chain.formula(details[3])

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        cdef bint unique
        cdef long first = lowest_rotation(part, self.direction, &unique, w)
        cdef word* factor = w.top
        if self.rotates:
            rotate_row(part.items, part.count, first)
        if unique and (self.rotates or first == 0):
            self.yes.put_argument(NULL, w)
        else:
            self.no.put_argument(NULL, w)
        if w.top == factor or argument_end(factor) != w.top:
            return fail("An argument field cannot multiply a term")
        work.factors.items[work.factors.count] = factor
        work.factors.count += 1
        return 0


cdef class Listing:
    """The arguments of a function Node, worked out once if they cannot change."""
    cdef Formula formula
    cdef bytes fixed
    cdef const word* value

    def __init__(self, node, bint varies, chain):
        self.formula = chain.formula(node)
        if not (varies or self.formula.observes_order):
            self.fixed = evaluate(node, chain.worker)
            self.value = span_of(self.fixed).start

    cdef int read(self, Span* arguments, Worker w) except -1 nogil:
        cdef const word* value = self.value
        if value == NULL:
            value = w.top
            self.formula.put_argument(NULL, w)
        if tag_of(value[0]) == COMPOSITE:
            arguments[0] = Span(contents(inner_body(value + 1)), factor_end(inner_body(value + 1)))
        else:
            arguments[0] = Span(value, value)
        return 0


cdef class Permute(Operation):
    cdef Listing cycles  # with a 0 after each

    def prepare(self, details, chain):
        self.cycles = Listing(*details, chain)

    cdef int run(self, Work* work, Worker w) except -1 nogil:
        cdef const word** items = work.row.items - 1
        cdef const word* place
        cdef Span cycles
        self.cycles.read(&cycles, w)
        for place in cycles.start[:cycles.end - cycles.start]:
            if tag_of(place[0]) != INTEGER or place[0] < 0:
                return fail("Illegal $ value in permute while executing transform statement.")
            if value_of(place[0]) > work.row.count:
                return 0
        for place in cycles.start[:cycles.end - cycles.start - 1]:
            if place[0] != INTEGER and place[1] != INTEGER:
                items[value_of(place[0])], items[value_of(place[1])] = (
                    items[value_of(place[1])], items[value_of(place[0])])
        return 0


cdef enum:
    REMEMBERED = 64  # what becomes of the integers from -32 to 31 is worked out once


cdef class Replace(Operation):
    cdef Listing wholes  # pairs that replace a whole argument
    cdef Listing kinds  # pairs for xarg_, parg_, iarg_ and farg_
    cdef Listing names  # pairs that replace a name wherever it stands in an argument
    cdef bint fixed
    cdef word remembered[REMEMBERED]

    def prepare(self, details, chain):
        self.allows_none = self.clips = True
        self.wholes, self.kinds, self.names = [Listing(node, details[3], chain) for node in details[:3]]
        self.fixed = self.wholes.value != NULL and self.kinds.value != NULL

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        cdef Span wholes, kinds, names
        cdef const word* argument
        cdef unsigned long slot
        cdef long position
        self.wholes.read(&wholes, w)
        self.kinds.read(&kinds, w)
        self.names.read(&names, w)
        if not are_replacements(&names):
            return fail("A name is replaced by something of another kind in a transform statement")
        for position in range(part.count):
            argument = part.items[position]
            slot = value_of(argument[0]) + REMEMBERED // 2 if tag_of(argument[0]) == INTEGER else REMEMBERED
            if slot < REMEMBERED and self.remembered[slot]:
                part.items[position] = &self.remembered[slot]
                continue
            part.items[position] = argument = replaced(argument, &wholes, &kinds, &names, w)
            if slot < REMEMBERED and self.fixed and tag_of(argument[0]) != COMPOSITE:
                self.remembered[slot] = argument[0]
        return 0


cdef inline bint is_of_kind(const Span* pair) noexcept nogil:
    cdef word kind = tag_of(pair.start[0]), tag = tag_of(pair.start[1])
    if kind == SYMBOL:
        return are_replacements(pair)
    return tag == kind or (kind == VECTOR and tag == MINUS_VECTOR)


cdef const word* replaced(const word* argument, const Span* wholes, const Span* kinds, const Span* names,
                          Worker w) except NULL nogil:
    cdef const word* rule = wholes.start
    cdef word* result
    cdef Span pair
    while rule < wholes.end:
        if same_argument(rule, argument):
            return argument_end(rule)
        rule = argument_end(argument_end(rule))
    rule = kinds.start
    while rule < kinds.end:
        pair.start = w.top
        put(w, rule[0])
        put_argument(w, argument)
        pair.end = result = w.top
        if is_of_kind(&pair):
            put_replaced_argument(rule + 1, &pair, w)
            return result
        rule = argument_end(rule + 1)
    if names.start == names.end:
        return argument
    result = w.top
    put_replaced_argument(argument, names, w)
    return result


OPERATIONS = {"Lyndon": Lyndon, "Permute": Permute, "Replace": Replace}


cdef class Transform(FunctionStep):
    cdef Operation first
    cdef long count

    def prepare(self, action, chain):
        cdef Operation operation
        self.select([(action.functions, ())], chain.environment)
        self.count = len(action.transformations)
        for transformation in reversed(action.transformations):
            kind = OPERATIONS.get(transformation.operation) or getattr(operations, transformation.operation)
            operation = kind(transformation, chain)
            operation.following, self.first = self.first, operation

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef void* operation = <void*>self.first
        cdef long position, _position
        cdef Work work
        work.code, work.sign = function[0], 1
        work.factors = Row(<const word**>allocate(w, self.count * sizeof(word*)), 0)
        list_arguments(&work.row, contents(function), factor_end(function), w)
        for _position in range(self.count):
            (<Operation>operation).run(&work, w)
            operation = <void*>(<Operation>operation).following
        cdef word* result = w.top
        put_function(w, function[0], work.row.items, work.row.count)
        give_integer(w, work.sign)
        for position in range(work.factors.count):
            put_power(w, work.factors.items[position], 1)
        move_down(w, start, result)
        return 0
