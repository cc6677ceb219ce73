from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.expressions.collector cimport Collector


# The base of the collectors that treat coefficients their own way. For a Term environment, `flush` adds up the terms
# in the latest borrowed sorter, where they stay.
cdef class Adder(Collector):
    pass


# Where a commuting function with this code goes in a normal body, after any others of its name.
cdef const word* place_of_function(const word* body, const word* end, word code) noexcept nogil

# About what a sorter's block takes, with its table and while it is sorted.
cdef size_t table_bytes(const Block* block) noexcept nogil
