"""Sorting the terms of a block: by radix on their keys, or by comparing when they are few or have no keys."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from formc.runtime.core.blocks cimport Record, block_term
from formc.runtime.core.keys cimport KEY_BYTES_PER_WORD, write_key
from formc.runtime.core.memory cimport prefetch, reserve
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.terms cimport Term

cdef extern from *:
    uint64_t swap_bytes "__builtin_bswap64"(uint64_t) noexcept nogil
    int leading_zeros "__builtin_clzll"(uint64_t) noexcept nogil

cdef enum:
    FEW_TERMS = 8
    FEW_KEYS = 48
    MANY_TERMS = 1 << 15  # before sorting these, see whether the user has interrupted
    LONGEST_KEYED = 1 << 20  # words

# What stands before a key's bytes. Eight zero bytes may be read past them.
cdef struct KeyHeader:
    uint32_t position
    uint32_t length


cdef inline size_t aligned(size_t offset) noexcept nogil:
    return (offset + 3) & ~<size_t>3


cdef int heed_signals() except -1 with gil:
    return PyErr_CheckSignals()


cdef inline bint precedes(const Block* block, uint32_t left, uint32_t right, SortMode mode) noexcept nogil:
    cdef const Record* first = &block.records[left]
    cdef const Record* second = &block.records[right]
    return compare_terms(block.words + first.offset, block.words + first.offset + first.length,
                         block.words + second.offset, block.words + second.offset + second.length, mode) < 0


cdef int merge_sort(const Block* block, uint32_t* positions, uint32_t* spare, size_t count, SortMode mode
                    ) except -1 nogil:
    cdef size_t half = count // 2, left = 0, right = half, out = 0
    if count < 2:
        return 0
    if count > MANY_TERMS:
        heed_signals()
    merge_sort(block, positions, spare, half, mode)
    merge_sort(block, positions + half, spare, count - half, mode)
    memcpy(spare, positions, half * sizeof(uint32_t))
    while left < half:
        if right < count and precedes(block, positions[right], spare[left], mode):
            positions[out] = positions[right]
            right += 1
        else:
            positions[out] = spare[left]
            left += 1
        out += 1
    return 0


cdef inline uint64_t chunk_at(const unsigned char* key, size_t depth) noexcept nogil:
    cdef long left = <long>(<const KeyHeader*>key).length - <long>depth
    cdef uint64_t chunk
    if left <= 0:
        return 0
    memcpy(&chunk, key + sizeof(KeyHeader) + depth, 8)
    chunk = swap_bytes(chunk)
    return chunk if left >= 8 else chunk >> (64 - 8 * left) << (64 - 8 * left)


cdef int sort_few(Item* items, Item* spare, size_t count, const unsigned char* keys, size_t depth) except -1 nogil:
    cdef size_t start = 0, stop, place
    cdef Item item
    for stop in range(1, count):
        item = items[stop]
        place = stop
        while place and items[place - 1].chunk > item.chunk:
            items[place] = items[place - 1]
            place -= 1
        items[place] = item
    for stop in range(1, count + 1):
        if stop == count or items[stop].chunk != items[start].chunk:
            if stop - start > 1:
                radix_sort(items + start, spare, stop - start, keys, depth)
            start = stop
    return 0


cdef bint load_chunks(Item* items, size_t count, const unsigned char* keys, size_t depth) noexcept nogil:
    """Returns whether any key is that long."""
    cdef size_t position
    cdef bint any_left = False
    for position in range(count):
        if position + 8 < count:
            prefetch(keys + items[position + 8].offset + depth)
        items[position].chunk = chunk_at(keys + items[position].offset, depth)
        any_left |= (<const KeyHeader*>(keys + items[position].offset)).length > depth
    return any_left


cdef int radix_sort(Item* items, Item* spare, size_t count, const unsigned char* keys, size_t depth) except -1 nogil:
    """Split on the first eight bits that differ. The largest part goes round again, which bounds the recursion."""
    cdef uint32_t[256] ends
    cdef size_t position, start, largest_start, largest_count
    cdef uint64_t differing
    cdef int shift, digit
    while count > 1:
        if count > MANY_TERMS:
            heed_signals()
        differing = 0
        for position in range(1, count):
            differing |= items[position].chunk ^ items[0].chunk
        if differing == 0:
            depth += 8
            if not load_chunks(items, count, keys, depth):
                return 0
            continue
        if count <= FEW_KEYS:
            return sort_few(items, spare, count, keys, depth)
        shift = max(56 - leading_zeros(differing), 0)
        memset(ends, 0, sizeof(ends))
        for position in range(count):
            ends[(items[position].chunk >> shift) & 255] += 1
        start = largest_start = largest_count = 0
        for digit in range(256):
            if ends[digit] > largest_count:
                largest_start, largest_count = start, ends[digit]
            start, ends[digit] = start + ends[digit], start
        for position in range(count):
            digit = (items[position].chunk >> shift) & 255
            spare[ends[digit]] = items[position]
            ends[digit] += 1
        memcpy(items, spare, count * sizeof(Item))
        start = 0
        for digit in range(256):
            if ends[digit] - start > 1 and start != largest_start:
                radix_sort(items + start, spare, ends[digit] - start, keys, depth)
            start = ends[digit]
        items += largest_start
        count = largest_count
    return 0


cdef int keys_add(Keys* keys, uint32_t position, const word* body, const word* end, SortMode mode) except -1 nogil:
    if end - body > LONGEST_KEYED:
        return False
    reserve(&keys.text, &keys.capacity, keys.used + (end - body + 2) * KEY_BYTES_PER_WORD, 1)
    cdef unsigned char* start = keys.text + keys.used + sizeof(KeyHeader)
    cdef unsigned char* stop = write_key(start, body, end, mode)
    if stop == NULL:
        return False
    (<KeyHeader*>(keys.text + keys.used))[0] = KeyHeader(position, <uint32_t>(stop - start))
    keys.used = aligned(stop - keys.text)
    keys.count += 1
    return True


cdef int keys_sort(Keys* keys, uint32_t* positions) except -1 nogil:
    cdef size_t number, offset = 0, capacity = 0
    reserve(&keys.items, &capacity, 2 * keys.count, sizeof(Item))
    for number in range(keys.count):
        keys.items[number] = Item(chunk_at(keys.text + offset, 0), offset)
        offset = aligned(offset + sizeof(KeyHeader) + (<const KeyHeader*>(keys.text + offset)).length)
    radix_sort(keys.items, keys.items + keys.count, keys.count, keys.text, 0)
    for number in range(keys.count):
        if number + 16 < keys.count:
            prefetch(keys.text + keys.items[number + 16].offset)
        positions[number] = (<const KeyHeader*>(keys.text + keys.items[number].offset)).position
    return 0


cdef void keys_free(Keys* keys) noexcept nogil:
    free(keys.text)
    free(keys.items)
    memset(keys, 0, sizeof(Keys))


cdef int sort_by_keys(const Block* block, uint32_t* positions, size_t count, SortMode mode) except -1 nogil:
    """Returns whether all terms have keys."""
    cdef Keys keys = Keys(NULL, 0, 0, 0, NULL)
    cdef size_t number
    cdef Term term
    try:
        for number in range(count):
            block_term(block, positions[number], &term)
            if not keys_add(&keys, positions[number], term.body, term.end, mode):
                return False
        keys_sort(&keys, positions)
        return True
    finally:
        keys_free(&keys)


cdef int sort_positions(const Block* block, uint32_t* positions, size_t count, SortMode mode) except -1 nogil:
    cdef uint32_t[FEW_TERMS] few
    cdef uint32_t* spare = NULL
    cdef size_t number = 1, capacity = 0
    if count <= FEW_TERMS:
        return merge_sort(block, positions, few, count, mode)
    while number < count and precedes(block, positions[number - 1], positions[number], mode):
        number += 1
    if number == count or sort_by_keys(block, positions, count, mode):
        return 0
    reserve(&spare, &capacity, count // 2, sizeof(uint32_t))
    try:
        return merge_sort(block, positions, spare, count, mode)
    finally:
        free(spare)
