# Traces in any dimension with several contracted indices, without eliminating those one by one.

from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.worker cimport Worker
from formc.runtime.gamma.monomials cimport Trace


cdef class ChordTraces:
    cdef Sorter shapes  # a shape's coefficient says where its weights start
    cdef long* weights
    cdef size_t used, capacity

    # Add the string's trace if that is expected to beat the rules, and return whether it did. Its contracted
    # indices must have one dimension, and `trace` must have a table.
    cdef int add_trace(self, Trace* trace, const word* labels, long count, long coefficient, Worker w) except -1 nogil
