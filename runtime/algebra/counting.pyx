"""Counting powers in a term, for `if (count(...))`, count_ and dimension_."""

from formc.runtime.core.numbers cimport Number, number_add, number_clear, number_scale, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    COMPOSITE, DELTA, DELTAS, DOTS, FUNCTION, INTEGER, LOOSE, MINUS_VECTOR, SYMBOL, TENSOR, argument_end, contents,
    count_arguments, factor_end, find_factor, inner_body, is_function, is_single_term, power_of_symbol, read_integer,
    simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, put_number, put_power


cdef long count_among(const word* function, word target) noexcept nogil:
    cdef const word* argument = contents(function)
    cdef long count = 0
    while argument < factor_end(function):
        count += argument[0] == target or argument[0] == simple(MINUS_VECTOR, value_of(target))
        argument = argument_end(argument)
    return count


cdef long count_vector(const word* factor, word target, int places) noexcept nogil:
    cdef long count = 0, position = 2
    if is_function(factor[0]):
        return count_among(factor, target) if places & (IN_TENSORS if factor[0] & TENSOR else IN_FUNCTIONS) else 0
    if factor[0] == DOTS and places & IN_DOTS:
        while position < factor[1]:
            count += <long>factor[position + 2] * (
                (factor[position] == value_of(target)) + (factor[position + 1] == value_of(target)))
            position += 3
    elif DOTS < factor[0] <= LOOSE and places & IN_COMPONENTS:
        for position in range(2, factor[1]):
            count += factor[position] == value_of(target)
    return count


cdef long count_object(const Term* term, word target, int places) noexcept nogil:
    cdef const word* factor = term.body
    cdef long count = 0
    if tag_of(target) == SYMBOL:
        return power_of_symbol(term, value_of(target))
    while factor < term.end:
        if tag_of(target) != FUNCTION:
            count += count_vector(factor, target, places)
        elif factor[0] == DELTAS and value_of(target) == DELTA:
            count += factor[1] // 2 - 1
        else:
            count += factor[0] == value_of(target)
        factor = factor_end(factor)
    return count


cdef long count_dot(const Term* term, word first, word second) noexcept nogil:
    cdef const word* dots = find_factor(term.body, term.end, DOTS)
    cdef long position = 2
    while dots != NULL and position < dots[1]:
        if dots[position] == min(first, second) and dots[position + 1] == max(first, second):
            return dots[position + 2]
        position += 3
    return 0


cdef long count_in_function(const Term* term, word code, word target) noexcept nogil:
    cdef const word* factor = term.body
    cdef long count = 0
    while factor < term.end:
        if factor[0] == code:
            count += count_among(factor, target)
        factor = factor_end(factor)
    return count


cdef class Count(Evaluator):
    """count_(x,1,p.q,2) counts in the term in which it stands.

    In an assignment the transpiler adds an argument 0, and it counts in the term that the statement received.
    """
    cdef int places

    def __init__(self, environment):
        self.immediate = self.varies = True
        self.places = IN_COMPONENTS | IN_DOTS | IN_TENSORS | IN_FUNCTIONS

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* target = contents(function)
        cdef const word* dot
        cdef long weight, count
        cdef Number total = small_number(0), share
        cdef const word* end = factor_end(function)
        if count_arguments(target, end) % 2 and end[-1] == simple(INTEGER, 0):
            term, end = w.term, end - 1
        elif term == NULL:
            return STAYS
        while target < end:
            if argument_end(target) >= end or not read_integer(argument_end(target), &weight):
                break
            if tag_of(target[0]) == COMPOSITE:
                dot = inner_body(target + 1)
                if not is_single_term(target) or target[2] != 5 or dot[0] != DOTS:
                    break
                count = count_dot(term, dot[2], dot[3]) if term != NULL else 0
            elif tag_of(target[0]) == INTEGER:
                break
            else:
                count = count_object(term, target[0], self.places) if term != NULL else 0
            share = small_number(count)
            number_scale(&share, weight)
            number_add(&total, &share)
            number_clear(&share)
            target = argument_end(argument_end(target))
        if target == end:
            put_number(w, &total)
        number_clear(&total)
        return REPLACES_FUNCTION if target == end else <int>STAYS


cdef class Dimension(Count):
    """The transpiler gives dimension_ the arguments of a count_. Vectors in functions have no dimension."""

    def __init__(self, environment):
        super().__init__(environment)
        self.places = IN_COMPONENTS | IN_DOTS | IN_TENSORS


cdef class Later(Evaluator):
    """Its argument joins the term after count_, whose rank is lower, has its value."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        put_power(w, contents(function), 1)
        return REPLACES_FUNCTION


cdef class Match(Evaluator):
    """match_ is reserved, and is always 1."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return REPLACES_FUNCTION
