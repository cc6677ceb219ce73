"""sum_ and sump_ that were functions until their limits became integers. Formulas expand the others directly."""

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    INDEX, SYMBOL, Span, Term, argument_end, contents, count_arguments, factor_end, read_integer, tag_of,
)
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_sum, close_term, move_down, open_sum, open_term, put, put_integer_argument,
)
from formc.runtime.functions.replacing cimport put_replaced_value


cdef int put_summand(word variable, long value, const word* summand, Worker w) except -1 nogil:
    cdef word* start = w.top
    put(w, variable)
    put_integer_argument(w, value)
    cdef Span pair = Span(start, w.top)
    put_replaced_value(summand, &pair, w)
    move_down(w, start, pair.end)
    return check_limits(w)


cdef int put_summation(const word* function, bint multiplies, Worker w) except -1 nogil:
    cdef const word* variable = contents(function)
    cdef const word* argument = variable + 1
    cdef long count = count_arguments(variable, factor_end(function)), number, earlier
    cdef long[3] limits = [0, 0, 1]
    cdef Number one = small_number(1)
    cdef word* total
    cdef word* term
    if not 4 <= count <= 5 or tag_of(variable[0]) not in (SYMBOL, INDEX):
        return STAYS
    for number in range(count - 2):
        if not read_integer(argument, &limits[number]):
            return STAYS
        argument = argument_end(argument)
    if limits[2] == 0:
        return STAYS
    total = open_sum(w)
    for number in range((limits[1] - limits[0]) // limits[2] + 1 if (limits[1] - limits[0]) * limits[2] >= 0 else 0):
        term = open_term(w)
        for earlier in range(1 if multiplies else number, number + 1):
            put_summand(variable[0], limits[0] + earlier * limits[2], argument, w)
        close_term(w, term, &one)
    close_sum(w, total)
    return REPLACES_FUNCTION


cdef class Sum(Evaluator):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return put_summation(function, False, w)


cdef class Sump(Evaluator):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return put_summation(function, True, w)
