from libc.stdint cimport uint32_t, uint64_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport word

# Put positions in a block in the order of the terms there.
cdef int sort_positions(const Block* block, uint32_t* positions, size_t count, SortMode mode) except -1 nogil

cdef struct Item:
    uint64_t chunk  # eight bytes of a key, from the depth reached
    size_t offset  # of the key

# For sorting positions by bodies that are not kept. All zero is empty.
cdef struct Keys:
    unsigned char* text
    size_t used
    size_t capacity
    size_t count
    Item* items

# Returns whether the body has a key. If one has none, only `sort_positions` can do the work.
cdef int keys_add(Keys* keys, uint32_t position, const word* body, const word* end, SortMode mode) except -1 nogil
cdef int keys_sort(Keys* keys, uint32_t* positions) except -1 nogil
cdef void keys_free(Keys* keys) noexcept nogil
