# Adding up equal terms in a hash table, and putting the survivors in order.

from libc.stdint cimport uint32_t, uint64_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term

# All zero is an empty sorter. `block` has each distinct body once, in order of arrival; terms that have
# cancelled stay there with a zero coefficient.
cdef struct Sorter:
    Block block
    uint64_t* slots  # the upper half of the hash, and the record's position plus one
    size_t slot_count  # a power of two, or 0 while the terms are few enough to search
    size_t slot_capacity

cdef uint64_t hash_words(const word* start, const word* end) noexcept nogil

# Add the term, and return its position in the block.
cdef long sorter_add(Sorter* sorter, const Term* term) except -1 nogil

# Add all terms of a block, which is left with zeros. The table may get fuller than usual, as it is about to be sorted.
cdef int sorter_absorb(Sorter* sorter, Block* terms) except -1 nogil

# The position of this body, or -1. With `sorter_add`, this makes a sorter a set of any rows of words.
cdef long sorter_find(const Sorter* sorter, const word* body, const word* end) noexcept nogil

# Drop what has cancelled and put the block's records in order. Only `sorter_reset` makes it add again.
cdef int sorter_finish(Sorter* sorter, SortMode mode) except -1 nogil

cdef void sorter_reset(Sorter* sorter) noexcept nogil
cdef void sorter_free(Sorter* sorter) noexcept nogil


cdef inline uint32_t likely_match(const Sorter* sorter, uint64_t upper) noexcept nogil:
    """One more than the position of the first term with this hash, or 0."""
    cdef size_t place = upper & (sorter.slot_count - 1)
    while sorter.slots[place] and sorter.slots[place] >> 32 != upper:
        place = (place + 1) & (sorter.slot_count - 1)
    return <uint32_t>sorter.slots[place]
