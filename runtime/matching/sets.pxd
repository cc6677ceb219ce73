from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number

cdef enum SetKind:
    LISTED, RANGE, INTEGERS, EVEN, ODD, NUMBERS, ALL_SYMBOLS, FIXED_INDICES, ALL_INDICES, DUMMY_INDICES, ALL_VECTORS


# A Set of the IR, ready to be searched: Members(set, environment). Wildcards among its elements are left out.
cdef class Members:
    cdef SetKind kind
    cdef readonly long size  # of a listed set
    cdef bytes listed
    cdef const word* elements  # simple arguments
    cdef long lowest, highest  # the limits of INTEGERS and RANGE
    cdef bint above_lowest, below_highest  # in a RANGE, whether the limit itself is left out
    cdef word fixed_indices

    # Where the argument first stands in the set, from 1; or 0. All members of an unlisted set stand at 1.
    cdef long position(self, const word* argument) noexcept nogil
    cdef bint in_range(self, const Number* number) noexcept nogil
