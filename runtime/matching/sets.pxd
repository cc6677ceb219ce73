from formc.runtime.core.memory cimport word

cdef enum SetKind:
    LISTED, INTEGERS, EVEN, ODD, NUMBERS, ALL_SYMBOLS, FIXED_INDICES, ALL_INDICES, DUMMY_INDICES, ALL_VECTORS


# A Set of the IR, ready to be searched: Members(set, environment). Wildcards among its elements are left out.
cdef class Members:
    cdef SetKind kind
    cdef readonly long size  # of a listed set
    cdef bytes listed
    cdef const word* elements  # simple arguments
    cdef long lowest, highest  # of INTEGERS, which ranges such as {>1} are too
    cdef word fixed_indices

    # Where the argument first stands in the set, from 1; or 0. All members of an unlisted set stand at 1.
    cdef long position(self, const word* argument) noexcept nogil
