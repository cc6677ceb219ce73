from libc.stdint cimport uint32_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.environment cimport SortMode

# Put positions in a block in the order of the terms there.
cdef int sort_positions(const Block* block, uint32_t* positions, size_t count, SortMode mode) except -1 nogil
