"""CommuteInSet: a non-commuting function trades places with a neighbour of its set until the two are in order."""

from formc.runtime.core.memory cimport word
from formc.runtime.core.order cimport compare_factors
from formc.runtime.core.steps cimport REPLACES_TERM, STAYS, Evaluator
from formc.runtime.core.terms cimport NONCOMMUTING, Term, factor_end, function_rank
from formc.runtime.core.worker cimport Worker, put_number, put_words


cdef class Commutation(Evaluator):
    """Serves one function. It also steps to the right, since a gamma matrix there would not step past it."""

    cdef bytes flags
    cdef const char* is_partner  # by rank, below `ranks`
    cdef word ranks

    def __init__(self, tuple partners):
        self.ranks = max(partners) + 1
        self.flags = bytes([rank in partners for rank in range(self.ranks)])
        self.is_partner = self.flags

    cdef inline bint passes(self, const word* other) noexcept nogil:
        cdef word rank = function_rank(other[0])
        return other[0] & NONCOMMUTING and rank < self.ranks and self.is_partner[rank]

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* place = term.body
        cdef const word* other = term.body
        while other < function:
            if not (self.passes(other) and compare_factors(other, function) > 0):
                place = factor_end(other)
            other = factor_end(other)
        if place < function:
            return put_moved(term, function, place, w)
        other = factor_end(function)
        if other < term.end and self.passes(other) and compare_factors(function, other) > 0:
            return put_moved(term, other, function, w)
        return STAYS


cdef int put_moved(const Term* term, const word* function, const word* place, Worker w) except -1 nogil:
    """The term with `function` moved left to `place`."""
    put_number(w, &term.coefficient)
    put_words(w, term.body, place)
    put_words(w, function, factor_end(function))
    put_words(w, place, function)
    put_words(w, factor_end(function), term.end)
    return REPLACES_TERM
