from libc.stdint cimport uint64_t

from formc.runtime.core.numbers cimport Number
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker


# A Condition of the IR, or a part of one.
cdef class Quantity:
    cdef uint64_t needs  # it is zero for a term whose mask lacks any of these bits

    # `value` is a small zero on entry, and the caller's to clear.
    cdef int measure(self, Term* term, Number* value, Worker w) except -1 nogil
    cdef int holds(self, Term* term, Worker w) except -1 nogil


cdef Quantity make_quantity(condition, chain)
