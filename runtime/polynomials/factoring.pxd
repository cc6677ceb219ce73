from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.rings cimport Poly, Ring

# FORM has its own order of factors for each of these.
cdef enum Subject:
    ARGUMENT, DOLLAR, EXPRESSION


# Factorizer(subject)
cdef class Factorizer:
    cdef Subject subject
    cdef Ring ring
    cdef Number constant
    cdef Block found  # each factor as an argument, perhaps followed by a second to sort by; and how often it occurs

    # Append the factors of the product of a row of arguments, none of them zero, and return their number.
    cdef long put_factors(self, const word* argument, const word* end, Worker w) except -1 nogil

    cdef int split_term(self, const word* argument, Worker w) except -1 nogil
    cdef int split(self, Poly* polynomial, bint inverts, Worker w) except -1 nogil
    cdef int note(self, word* start, long count, Worker w) except -1 nogil
    cdef int compare(self, size_t left, size_t right, Worker w) noexcept nogil
