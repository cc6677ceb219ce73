"""Prefetching the slot, the record and the body that each waiting term will meet in a sorter."""

from libc.stdint cimport uint32_t

from formc.runtime.core.blocks cimport Record, block_append, block_reset, block_term
from formc.runtime.core.memory cimport prefetch
from formc.runtime.core.sorter cimport hash_words, sorter_add

cdef enum:
    CACHED_WORDS = 1 << 17


cdef int queue_add(Queue* queue, Sorter* sorter, const Term* term) except -1 nogil:
    if sorter.block.used < CACHED_WORDS or sorter.slot_count == 0:
        sorter_add(sorter, term)
        return 0
    cdef uint64_t upper = hash_words(term.body, term.end) >> 32
    prefetch(&sorter.slots[upper & (sorter.slot_count - 1)])
    queue.hashes[queue.waiting.count] = upper
    block_append(&queue.waiting, term)
    return queue_drain(queue, sorter) if queue.waiting.count == QUEUE_LENGTH else 0


cdef inline const Record* likely_record(const Sorter* sorter, uint64_t upper) noexcept nogil:
    cdef size_t place = upper & (sorter.slot_count - 1)
    while sorter.slots[place] and sorter.slots[place] >> 32 != upper:
        place = (place + 1) & (sorter.slot_count - 1)
    return &sorter.block.records[<uint32_t>sorter.slots[place] - 1] if sorter.slots[place] else NULL


cdef int queue_drain(Queue* queue, Sorter* sorter) except -1 nogil:
    cdef const Record* records[QUEUE_LENGTH]
    cdef size_t number, count = queue.waiting.count
    cdef Term term
    for number in range(count):
        records[number] = likely_record(sorter, queue.hashes[number])
        prefetch(records[number])
    for number in range(count):
        if records[number] != NULL:
            prefetch(sorter.block.words + records[number].offset)
            prefetch(sorter.block.words + records[number].offset + records[number].length)
    for number in range(count):
        block_term(&queue.waiting, number, &term)
        sorter_add(sorter, &term)
    block_reset(&queue.waiting)
    return 0
