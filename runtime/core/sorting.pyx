"""Sorting the terms of a block: by radix on their keys, or by comparing when they are few or have no keys."""

from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from formc.runtime.core.blocks cimport Record
from formc.runtime.core.keys cimport KEY_BYTES_PER_WORD, write_key
from formc.runtime.core.memory cimport prefetch, reserve
from formc.runtime.core.order cimport compare_terms

cdef extern from *:
    uint64_t swap_bytes "__builtin_bswap64"(uint64_t) noexcept nogil
    int leading_zeros "__builtin_clzll"(uint64_t) noexcept nogil

cdef enum:
    FEW_TERMS = 8
    FEW_KEYS = 48

# What stands before a key's bytes. Eight zero bytes may be read past them.
cdef struct KeyHeader:
    uint32_t position
    uint32_t length

cdef struct Item:
    uint64_t chunk  # eight bytes of the key, from the depth reached
    size_t offset  # of its KeyHeader


cdef inline bint precedes(const Block* block, uint32_t left, uint32_t right, SortMode mode) noexcept nogil:
    cdef const Record* first = &block.records[left]
    cdef const Record* second = &block.records[right]
    return compare_terms(block.words + first.offset, block.words + first.offset + first.length,
                         block.words + second.offset, block.words + second.offset + second.length, mode) < 0


cdef void merge_sort(const Block* block, uint32_t* positions, uint32_t* spare, size_t count, SortMode mode
                     ) noexcept nogil:
    cdef size_t half = count // 2, left = 0, right = half, out = 0
    if count < 2:
        return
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


cdef inline uint64_t chunk_at(const unsigned char* key, size_t depth) noexcept nogil:
    cdef long left = <long>(<const KeyHeader*>key).length - <long>depth
    cdef uint64_t chunk
    if left <= 0:
        return 0
    memcpy(&chunk, key + sizeof(KeyHeader) + depth, 8)
    chunk = swap_bytes(chunk)
    return chunk if left >= 8 else chunk >> (64 - 8 * left) << (64 - 8 * left)


cdef void sort_few(Item* items, Item* spare, size_t count, const unsigned char* keys, size_t depth) noexcept nogil:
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


cdef void radix_sort(Item* items, Item* spare, size_t count, const unsigned char* keys, size_t depth) noexcept nogil:
    """Split on the first eight bits that differ. The largest part goes round again, which bounds the recursion."""
    cdef uint32_t[256] ends
    cdef size_t position, start, largest_start, largest_count
    cdef uint64_t differing
    cdef int shift, digit
    while count > 1:
        differing = 0
        for position in range(1, count):
            differing |= items[position].chunk ^ items[0].chunk
        if differing == 0:
            depth += 8
            if not load_chunks(items, count, keys, depth):
                return
            continue
        if count <= FEW_KEYS:
            sort_few(items, spare, count, keys, depth)
            return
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


cdef int write_keys(const Block* block, const uint32_t* positions, size_t count, SortMode mode, Item* items,
                    unsigned char** keys) except -1 nogil:
    """Returns whether all terms have keys."""
    cdef size_t capacity = 0, used = 0, number
    cdef const Record* record
    cdef unsigned char* start
    cdef unsigned char* end
    for number in range(count):
        record = &block.records[positions[number]]
        if record.length > 1 << 20:
            return False
        reserve(keys, &capacity, used + (record.length + 2) * KEY_BYTES_PER_WORD, 1)
        start = keys[0] + used + sizeof(KeyHeader)
        end = write_key(start, block.words + record.offset, block.words + record.offset + record.length, mode)
        if end == NULL:
            return False
        (<KeyHeader*>(keys[0] + used))[0] = KeyHeader(positions[number], <uint32_t>(end - start))
        items[number] = Item(chunk_at(keys[0] + used, 0), used)
        used = (end - keys[0] + 3) & ~<size_t>3
    return True


cdef int sort_positions(const Block* block, uint32_t* positions, size_t count, SortMode mode) except -1 nogil:
    cdef uint32_t[FEW_TERMS] few
    cdef size_t number = 1, capacity = 0
    cdef Item* items = NULL
    cdef unsigned char* keys = NULL
    if count <= FEW_TERMS:
        merge_sort(block, positions, few, count, mode)
        return 0
    while number < count and precedes(block, positions[number - 1], positions[number], mode):
        number += 1
    if number == count:
        return 0
    reserve(&items, &capacity, 2 * count, sizeof(Item))
    try:
        if write_keys(block, positions, count, mode, items, &keys):
            radix_sort(items, items + count, count, keys, 0)
            for number in range(count):
                positions[number] = (<const KeyHeader*>(keys + items[number].offset)).position
        else:
            merge_sort(block, positions, <uint32_t*>items, count, mode)
    finally:
        free(items)
        free(keys)
    return 0
