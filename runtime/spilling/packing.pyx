"""Packing terms by how each differs from the one before.

    header    the number of terms, the number of their words, and where every 32nd term starts: 8 bytes each
    a term    its length, coefficient, change of mask, and words

Words that the term before has too come in groups of eight: a byte says which differ, and the differences follow.
Every 32nd term stands on its own, so that reading can start there. A body that is mostly the digits of large numbers
stays as it is, and the lowest bit of the doubled length says so.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memmove

from formc.runtime.core.blocks cimport Record, block_grow
from formc.runtime.core.memory cimport likely, prefetch, reserve, unlikely, word
from formc.runtime.core.numbers cimport Number, as_large, count_limbs, is_small, read_large_number, write_large_number

cdef extern from *:
    """
    #ifdef __SSE2__
    #include <emmintrin.h>
    #define FORMC_SAME(a, b) _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpeq_epi32( \\
        _mm_loadu_si128((const __m128i *)(a)), _mm_loadu_si128((const __m128i *)(b)))))
    #else
    #define FORMC_SAME(a, b) \\
        (((a)[0] == (b)[0]) | ((a)[1] == (b)[1]) << 1 | ((a)[2] == (b)[2]) << 2 | ((a)[3] == (b)[3]) << 3)
    #endif
    """
    unsigned int same_of_four "FORMC_SAME"(const word*, const word*) noexcept nogil  # a bit for each equal word
    int leading_zeros "__builtin_clzll"(uint64_t) noexcept nogil
    int trailing_zeros "__builtin_ctzll"(uint64_t) noexcept nogil

cdef enum:
    STRIDE = 32
    SLACK = 8  # values are moved eight bytes at a time, in little-endian order
    LARGE_NUMBER = 255
    BYTES_AROUND_LIMBS = 48  # of a large integer on the heap
    PROBES = 16
    AHEAD = 8  # terms
    SHORTEST_VERBATIM = 128  # words

cdef struct Header:
    uint64_t count
    uint64_t words
    uint64_t starts[1]


cdef inline byte* put_varying(byte* out, uint32_t value) noexcept nogil:
    while unlikely(value >= 128):
        out[0] = <byte>(value | 128)
        out += 1
        value >>= 7
    out[0] = <byte>value
    return out + 1


cdef inline const byte* get_varying(const byte* source, uint32_t* value) noexcept nogil:
    cdef int shift = 7
    value[0] = source[0] & 127
    while unlikely(source[0] >= 128):
        source += 1
        value[0] |= <uint32_t>(source[0] & 127) << shift
        shift += 7
    return source + 1


cdef inline byte* put_signed(byte* out, word value) noexcept nogil:
    return put_varying(out, <uint32_t>value << 1 ^ <uint32_t>(value >> 31))


cdef inline word signed_word(uint32_t value) noexcept nogil:
    return <word>(value >> 1) ^ -<word>(value & 1)


cdef inline int bytes_in(uint64_t value) noexcept nogil:
    return (71 - leading_zeros(value)) >> 3 if value else 0


cdef inline uint64_t get_bytes(const byte* source, int count) noexcept nogil:
    return (<const uint64_t*>source)[0] & ((<uint64_t>1 << 4 * count << 4 * count) - 1)


cdef inline byte* put_pair(byte* out, uint64_t first, uint64_t second) noexcept nogil:
    cdef int first_size = bytes_in(first), second_size = bytes_in(second)
    out[0] = <byte>(first_size | second_size << 4)
    (<uint64_t*>(out + 1))[0] = first
    (<uint64_t*>(out + 1 + first_size))[0] = second
    return out + 1 + first_size + second_size


cdef inline bint is_large(const Number* number) noexcept nogil:
    return not (is_small(number.num) and is_small(number.den))


cdef inline size_t limb_bytes(const Number* number) noexcept nogil:
    return 8 * (count_limbs(number.num) + count_limbs(number.den))


cdef inline void prefetch_numerators(const Record* record) noexcept nogil:
    """Of the terms that follow: the limbs can only be found once the integer itself has come."""
    prefetch(as_large(record[2 * AHEAD].coefficient.num))
    if not is_small(record[AHEAD].coefficient.num):
        prefetch(as_large(record[AHEAD].coefficient.num).limbs)


cdef inline byte* put_coefficient(byte* out, const Number* number) noexcept nogil:
    if likely(not is_large(number)):
        return put_pair(out, <uint64_t>number.num << 1 ^ <uint64_t>(number.num >> 63), number.den - 1)
    out[0] = LARGE_NUMBER
    out = put_varying(out + 1, <uint32_t>(limb_bytes(number) // 4 + 1))
    return <byte*>write_large_number(<word*>out, number)


cdef inline const byte* get_coefficient(const byte* source, Number* number, bint is_wanted) noexcept nogil:
    cdef int first_size = source[0] & 15, second_size = source[0] >> 4
    cdef uint64_t folded
    cdef uint32_t length
    if likely(source[0] != LARGE_NUMBER):
        folded = get_bytes(source + 1, first_size)
        number.num = <long>(folded >> 1) ^ -<long>(folded & 1)
        number.den = get_bytes(source + 1 + first_size, second_size) + 1
        return source + 1 + first_size + second_size
    source = get_varying(source + 1, &length)
    if is_wanted:
        number[0] = read_large_number(<const word*>source, <const word*>source + length)
    return source + length * sizeof(word)


cdef inline byte* put_mask(byte* out, uint64_t change) noexcept nogil:
    cdef int skipped = trailing_zeros(change) >> 3 if change else 0
    cdef int size = bytes_in(change >> 8 * skipped)
    out[0] = <byte>(size | skipped << 4)
    (<uint64_t*>(out + 1))[0] = change >> 8 * skipped
    return out + 1 + size


cdef inline unsigned int differing(const word* left, const word* right, size_t start, size_t stop) noexcept nogil:
    """A bit for each of the words from `start` on, eight at most, that differs."""
    cdef size_t count = min(stop - start, <size_t>8), place
    cdef unsigned int same = 0
    if count >= 4:
        place = start + count - 4
        same = same_of_four(left + start, right + start) | same_of_four(left + place, right + place) << (count - 4)
    elif stop >= 4:
        same = same_of_four(left + stop - 4, right + stop - 4) >> (4 - count)
    else:
        for place in range(count):
            same |= (left[place] == right[place]) << place
    return same ^ ((1 << count) - 1)


cdef inline byte* put_body(byte* out, const word* body, size_t length, const word* before, size_t common
                           ) noexcept nogil:
    cdef size_t start = 0, place
    cdef unsigned int bits
    while start < common:
        bits = differing(body, before, start, common)
        out[0] = <byte>bits
        out += 1
        while bits:
            place = start + trailing_zeros(bits)
            out = put_signed(out, body[place] - before[place])
            bits &= bits - 1
        start += 8
    for place in range(common, length):
        out = put_signed(out, body[place])
    return out


cdef inline const byte* get_body(const byte* source, word* body, size_t length, size_t common) noexcept nogil:
    """The body starts as a copy of the one before."""
    cdef size_t start = 0, place
    cdef unsigned int bits
    cdef uint32_t value
    while start < common:
        bits = source[0]
        source += 1
        while bits:
            source = get_varying(source, &value)
            body[start + trailing_zeros(bits)] += signed_word(value)
            bits &= bits - 1
        start += 8
    for place in range(common, length):
        source = get_varying(source, &value)
        body[place] = signed_word(value)
    return source


cdef inline bint is_mostly_digits(const word* body, size_t length) noexcept nogil:
    cdef size_t number, wide = 0
    if likely(length < SHORTEST_VERBATIM):
        return False
    for number in range(PROBES):
        wide += <uint32_t>body[number * 2654435761UL % length] + (1U << 24) >= 1U << 25
    return 2 * wide > PROBES


cdef inline size_t header_size(size_t count) noexcept nogil:
    return sizeof(Header) + count // STRIDE * sizeof(uint64_t)


cdef size_t packed_bound(const Block* block) noexcept nogil:
    cdef size_t size = header_size(block.count) + 32 * block.count + 6 * block.used + SLACK, position
    for position in range(block.count):
        if unlikely(is_large(&block.records[position].coefficient)):
            size += limb_bytes(&block.records[position].coefficient)
    return size


cdef size_t pack_block(byte* packed, const Block* block) noexcept nogil:
    cdef Header* header = <Header*>packed
    cdef uint64_t* starts = header.starts
    cdef byte* out = packed + header_size(block.count)
    cdef const Record* records = block.records
    cdef const word* words = block.words
    cdef Record before, record
    cdef size_t position, total = 0
    cdef bint is_verbatim
    starts[block.count // STRIDE] = 0
    for position in range(block.count):
        if position % STRIDE == 0:
            starts[position // STRIDE] = out - packed
            before.mask = before.offset = before.length = 0
        record = records[position]
        if unlikely(not is_small(record.coefficient.num)) and position + 2 * AHEAD < block.count:
            prefetch_numerators(&records[position])
        is_verbatim = is_mostly_digits(words + record.offset, record.length)
        out = put_coefficient(put_varying(out, 2 * record.length + is_verbatim), &records[position].coefficient)
        out = put_mask(out, record.mask ^ before.mask)
        if is_verbatim:
            out = <byte*>memcpy(out, words + record.offset, record.length * sizeof(word)) + record.length * sizeof(word)
        else:
            out = put_body(out, words + record.offset, record.length, words + before.offset,
                           min(record.length, before.length))
        total += record.length
        before = record
    header.count, header.words = block.count, total
    (<uint64_t*>out)[0] = 0
    return out + SLACK - packed


cdef size_t packed_count(const byte* packed) noexcept nogil:
    return (<const Header*>packed).count


cdef size_t packed_words(const byte* packed) noexcept nogil:
    return (<const Header*>packed).words


cdef bytes as_packed_bytes(const Block* block):
    cdef byte* packed = <byte*>malloc(packed_bound(block))
    cdef size_t size
    if packed == NULL:
        raise MemoryError
    try:
        with nogil:
            size = pack_block(packed, block)
        return (<char*>packed)[:size]
    finally:
        free(packed)


cdef int unpack_block(const byte* packed, size_t start, size_t stop, Block* target) except -1 nogil:
    cdef const Header* header = <const Header*>packed
    cdef const uint64_t* starts = header.starts
    cdef Record* record
    cdef uint64_t mask = 0
    cdef uint32_t length, common, before = 0, before_length = 0
    cdef size_t position
    cdef bint is_verbatim
    if start >= stop:
        return 0
    cdef const byte* source = packed + starts[start // STRIDE]
    reserve(&target.records, &target.record_capacity, target.count + stop - start, sizeof(Record))
    if stop - start == header.count and target.used + header.words >= target.word_capacity:
        block_grow(target, header.words)
    for position in range(start - start % STRIDE, stop):
        if position % STRIDE == 0:
            mask = before_length = 0
        source = get_varying(source, &length)
        is_verbatim, length = length & 1, length >> 1
        if unlikely(target.used + length >= target.word_capacity):
            block_grow(target, length)
        record = &target.records[target.count]
        source = get_coefficient(source, &record.coefficient, position >= start)
        mask ^= get_bytes(source + 1, source[0] & 15) << 8 * (source[0] >> 4)
        source += 1 + (source[0] & 15)
        if is_verbatim:
            memcpy(target.words + target.used, source, length * sizeof(word))
            source += length * sizeof(word)
        else:
            common = min(length, before_length)
            memmove(target.words + target.used, target.words + before, common * sizeof(word))
            source = get_body(source, target.words + target.used, length, common)
        before, before_length = <uint32_t>target.used, length
        if position >= start:  # the next term overwrites one that was only read to get here
            record.mask, record.offset, record.length = mask, before, length
            target.used += length
            target.count += 1
    return 0


cdef size_t block_bytes(const Block* block) noexcept nogil:
    cdef size_t probes = min(block.count, <size_t>PROBES), large = 0, number
    cdef const Number* coefficient
    for number in range(probes):
        coefficient = &block.records[number * block.count // probes].coefficient
        if is_large(coefficient):
            large += limb_bytes(coefficient) + BYTES_AROUND_LIMBS
    return block.count * (sizeof(Record) + (large // probes if large else 0)) + block.used * sizeof(word)
