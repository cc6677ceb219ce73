from libc.stdint cimport uint64_t

from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker


# A left-hand side with its options, ready to be tried: Matcher(match, chain).
cdef class Matcher:
    cdef readonly uint64_t needs  # a term whose mask lacks any of these bits cannot match
    cdef object pattern

    # The number of matches, as `if (match(...))` sees it. This sets the $-variables of `x?$k`.
    cdef long count(self, const Term* term, Worker w) except -1 nogil
