"""Adding up equal terms in a hash table with linear probing."""

from libc.stdlib cimport free, malloc
from libc.string cimport memset

from formc.runtime.core.blocks cimport Record, block_adopt, block_append, block_free, block_reset, block_term
from formc.runtime.core.memory cimport fail, prefetch, reserve
from formc.runtime.core.numbers cimport number_add, number_clear, small_number
from formc.runtime.core.sorting cimport sort_positions

cdef extern from *:
    """
    static inline uint64_t formc_mix(uint64_t left, uint64_t right) {
        __uint128_t product = (__uint128_t)(left ^ 0xA0761D6478BD642FULL) * (right ^ 0xE7037ED1A0B428DBULL);
        return (uint64_t)product ^ (uint64_t)(product >> 64);
    }
    """
    uint64_t mix "formc_mix"(uint64_t, uint64_t) noexcept nogil

cdef enum:
    SEARCHED = 6  # up to this many terms, there is no table
    FIRST_SLOTS = 64
    GROUP = 32
    KEPT_RECORDS = 1 << 16  # a sorter that grew beyond this gives its memory back when it is reset


cdef inline uint64_t two_words(const word* start) noexcept nogil:
    return (<const uint64_t*>start)[0]


cdef inline uint64_t hash_body(const word* start, const word* end) noexcept nogil:
    cdef uint64_t state = end - start
    if end - start < 4:
        while start < end:
            state = mix(<uint32_t>start[0], state)
            start += 1
        return mix(state, 0)
    while end - start > 4:
        state = mix(two_words(start), two_words(start + 2) ^ state)
        start += 4
    return mix(mix(two_words(end - 4), two_words(end - 2) ^ state), 0)


cdef uint64_t hash_words(const word* start, const word* end) noexcept nogil:
    return hash_body(start, end)


cdef inline bint holds(const Block* block, size_t position, const word* body, size_t length) noexcept nogil:
    cdef const word* stored = block.words + block.records[position].offset
    cdef size_t place = 0
    if block.records[position].length != length:
        return False
    while place + 2 <= length:
        if two_words(stored + place) != two_words(body + place):
            return False
        place += 2
    return place == length or stored[place] == body[place]


cdef inline uint64_t* probe(const Sorter* sorter, const word* body, const word* end, uint64_t upper) noexcept nogil:
    """The slot of this body, or the empty one where it belongs."""
    cdef size_t last = sorter.slot_count - 1, place = upper & last
    cdef uint64_t slot = sorter.slots[place]
    while slot and not (slot >> 32 == upper and holds(&sorter.block, <uint32_t>slot - 1, body, end - body)):
        place = (place + 1) & last
        slot = sorter.slots[place]
    return &sorter.slots[place]


cdef inline void place_slot(uint64_t* slots, size_t last, uint64_t slot) noexcept nogil:
    cdef size_t place = (slot >> 32) & last
    while slots[place]:
        place = (place + 1) & last
    slots[place] = slot


cdef int start_table(Sorter* sorter) except -1 nogil:
    cdef size_t position
    cdef const word* body
    reserve(&sorter.slots, &sorter.slot_capacity, FIRST_SLOTS, sizeof(uint64_t))
    sorter.slot_count = FIRST_SLOTS
    memset(sorter.slots, 0, FIRST_SLOTS * sizeof(uint64_t))
    for position in range(sorter.block.count):
        body = sorter.block.words + sorter.block.records[position].offset
        place_slot(sorter.slots, FIRST_SLOTS - 1,
                   hash_body(body, body + sorter.block.records[position].length) >> 32 << 32 | position + 1)
    return 0


cdef int enlarge_table(Sorter* sorter) except -1 nogil:
    cdef size_t count = sorter.slot_count * (4 if sorter.slot_count < 1 << 16 else 2), capacity = 0, place
    cdef uint64_t* slots = NULL
    if count >> 33:
        return fail("Sorting more than two billion distinct terms at once is not supported")
    reserve(&slots, &capacity, count, sizeof(uint64_t))
    memset(slots, 0, count * sizeof(uint64_t))
    for place in range(sorter.slot_count):
        if sorter.slots[place]:
            place_slot(slots, count - 1, sorter.slots[place])
    free(sorter.slots)
    sorter.slots = slots
    sorter.slot_count = sorter.slot_capacity = count
    return 0


cdef long sorter_find(const Sorter* sorter, const word* body, const word* end) noexcept nogil:
    cdef size_t position
    if sorter.slot_count:
        return <long><uint32_t>probe(sorter, body, end, hash_body(body, end) >> 32)[0] - 1
    for position in range(sorter.block.count):
        if holds(&sorter.block, position, body, end - body):
            return position
    return -1


cdef long sorter_add(Sorter* sorter, const Term* term) except -1 nogil:
    cdef uint64_t upper = 0
    cdef uint64_t* slot = NULL
    cdef long position
    if sorter.slot_count:
        upper = hash_body(term.body, term.end) >> 32
        slot = probe(sorter, term.body, term.end, upper)
        position = <long><uint32_t>slot[0] - 1
    else:
        position = sorter_find(sorter, term.body, term.end)
    if position >= 0:
        number_add(&sorter.block.records[position].coefficient, &term.coefficient)
        return position
    block_append(&sorter.block, term)
    if slot != NULL:
        slot[0] = upper << 32 | sorter.block.count
        if 2 * sorter.block.count > sorter.slot_count:
            enlarge_table(sorter)
    elif sorter.block.count > SEARCHED:
        start_table(sorter)
    return sorter.block.count - 1


cdef int sorter_absorb(Sorter* sorter, Block* terms) except -1 nogil:
    cdef size_t start = 0
    if sorter.slot_count == 0:
        start_table(sorter)
    while 4 * (sorter.block.count + terms.count) > 3 * sorter.slot_count:
        enlarge_table(sorter)
    while start < terms.count:
        absorb_group(sorter, terms, start, min(terms.count - start, <size_t>GROUP))
        start += GROUP
    return 0


cdef inline int absorb_group(Sorter* sorter, Block* terms, size_t start, size_t count) except -1 nogil:
    """Their places in memory are fetched side by side."""
    cdef uint64_t uppers[GROUP]
    cdef uint32_t matches[GROUP]
    cdef uint64_t* slot
    cdef size_t number
    cdef Term term
    for number in range(count):
        block_term(terms, start + number, &term)
        uppers[number] = hash_body(term.body, term.end) >> 32
        prefetch(&sorter.slots[uppers[number] & (sorter.slot_count - 1)])
    for number in range(count):
        matches[number] = likely_match(sorter, uppers[number])
        prefetch(sorter.block.records + matches[number] - 1)
    for number in range(count):
        if matches[number]:
            prefetch(sorter.block.words + sorter.block.records[matches[number] - 1].offset)
    for number in range(count):
        block_term(terms, start + number, &term)
        slot = probe(sorter, term.body, term.end, uppers[number])
        if slot[0]:
            number_add(&sorter.block.records[<uint32_t>slot[0] - 1].coefficient, &term.coefficient)
            number_clear(&term.coefficient)
        else:
            block_adopt(&sorter.block, &term)
            slot[0] = uppers[number] << 32 | sorter.block.count
        terms.records[start + number].coefficient = small_number(0)
    return 0


cdef void permute(Record* records, uint32_t* sources, size_t count) noexcept nogil:
    cdef size_t start, place, source
    cdef Record first
    for start in range(count):
        first = records[start]
        place = start
        while sources[place] != start and sources[place] != place:
            source = sources[place]
            records[place] = records[source]
            sources[place] = <uint32_t>place
            place = source
        if place != start:
            records[place] = first
            sources[place] = <uint32_t>place


cdef int sorter_finish(Sorter* sorter, SortMode mode) except -1 nogil:
    cdef Block* block = &sorter.block
    cdef size_t count = 0, position
    cdef uint32_t[FIRST_SLOTS] few
    cdef uint32_t* positions = few
    for position in range(block.count):
        if block.records[position].coefficient.num != 0:
            block.records[count] = block.records[position]
            count += 1
    block.count = count
    sorter.slot_count = 0
    if count < 2:
        return 0
    if count > FIRST_SLOTS:
        positions = <uint32_t*>malloc(count * sizeof(uint32_t))
        if positions == NULL:
            return fail("Out of memory")
    for position in range(count):
        positions[position] = <uint32_t>position
    sort_positions(block, positions, count, mode)
    permute(block.records, positions, count)
    if count > FIRST_SLOTS:
        free(positions)
    return 0


cdef void sorter_reset(Sorter* sorter) noexcept nogil:
    if sorter.block.record_capacity > KEPT_RECORDS:
        sorter_free(sorter)
    block_reset(&sorter.block)
    sorter.slot_count = 0


cdef void sorter_free(Sorter* sorter) noexcept nogil:
    block_free(&sorter.block)
    free(sorter.slots)
    memset(sorter, 0, sizeof(Sorter))
