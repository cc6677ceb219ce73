"""Prefetching the slot, the record and the body that each waiting term will meet in a sorter."""

from libc.stdint cimport uint32_t

from formc.runtime.core.blocks cimport block_append, block_reset, block_term
from formc.runtime.core.memory cimport prefetch
from formc.runtime.core.numbers cimport number_add
from formc.runtime.core.sorter cimport hash_words, likely_match, sorter_add
from formc.runtime.core.terms cimport same_words

cdef enum:
    CACHED_WORDS = 1 << 17
    MOST_LINES = 8  # of the cache, of 16 words each, that are fetched ahead for one term


cdef int queue_add(Queue* queue, Sorter* sorter, const Term* term) except -1 nogil:
    if sorter.block.used < CACHED_WORDS or sorter.slot_count == 0:
        sorter_add(sorter, term)
        return 0
    cdef uint64_t upper = hash_words(term.body, term.end) >> 32
    prefetch(&sorter.slots[upper & (sorter.slot_count - 1)])
    queue.hashes[queue.waiting.count] = upper
    block_append(&queue.waiting, term)
    return queue_drain(queue, sorter) if queue.waiting.count == QUEUE_LENGTH else 0


cdef int queue_drain(Queue* queue, Sorter* sorter) except -1 nogil:
    cdef uint32_t matches[QUEUE_LENGTH]
    cdef size_t number, line, count = queue.waiting.count
    cdef Term term, held
    for number in range(count):
        matches[number] = likely_match(sorter, queue.hashes[number])
        prefetch(sorter.block.records + matches[number] - 1)
    for number in range(count):
        if matches[number]:
            block_term(&sorter.block, matches[number] - 1, &held)
            for line in range(min(<size_t>(held.end - held.body) // 16 + 1, MOST_LINES)):
                prefetch(held.body + 16 * line)
            prefetch(held.end)
    for number in range(count):
        block_term(&queue.waiting, number, &term)
        if matches[number]:
            block_term(&sorter.block, matches[number] - 1, &held)
        if matches[number] and same_words(held.body, held.end, term.body, term.end):
            number_add(&sorter.block.records[matches[number] - 1].coefficient, &term.coefficient)
        else:
            sorter_add(sorter, &term)
    block_reset(&queue.waiting)
    return 0
