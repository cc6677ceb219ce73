"""Moving held terms by their buckets, within a worker and to others."""

from libc.stdlib cimport qsort

from formc.runtime.core.blocks cimport block_adopt, block_term
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.terms cimport CHANGED, Term, mask_of
from formc.runtime.core.worker cimport put_words
from formc.runtime.parallel.outbox cimport NORMAL_JOB, add_job, fair_share, may_give, open_job, send_off


cdef inline int move_term(Block* source, size_t position, Block* target) except -1 nogil:
    cdef Term term
    block_term(source, position, &term)
    block_adopt(target, &term)
    source.records[position].coefficient = small_number(0)
    return 0


cdef int move_terms(Block* source, size_t start, size_t stop, Block* target) except -1 nogil:
    cdef size_t position
    for position in range(start, stop):
        move_term(source, position, target)
    return 0


cdef int move_by_bucket(Block* source, Block** targets) except -1 nogil:
    cdef size_t position
    for position in range(source.count):
        move_term(source, position, targets[source.records[position].mask])
    return 0


cdef int longer_first(const void* left, const void* right) noexcept nogil:
    cdef size_t own = (<const Block*>left).count, other = (<const Block*>right).count
    return (own < other) - (own > other)


cdef int make_piles(Block* source, Block* piles, long count) except -1 nogil:
    cdef Block* targets[BUCKETS]
    cdef long bucket
    for bucket in range(BUCKETS):
        targets[bucket] = &piles[bucket % count]
    move_by_bucket(source, targets)
    qsort(piles, count, sizeof(Block), longer_first)
    return 0


cdef long give_piles(const Block* piles, long count, void* step, Worker w) except -1 nogil:
    cdef long total = 0, given = 0, number
    cdef size_t position
    cdef word* job
    cdef Term term
    if not may_give(w) or w.environment.polyfun:  # whose handles mean nothing elsewhere
        return 0
    for number in range(count):
        total += piles[number].count
    cdef long owed = total - fair_share(total, w)
    while given < count - 1 and <long>piles[count - 1 - given].count <= owed:
        given += 1
        owed -= piles[count - given].count
        for position in range(piles[count - given].count):
            block_term(&piles[count - given], position, &term)
            job = open_job(NORMAL_JOB, step, CHANGED, w)
            put_words(w, term.body, term.end)
            add_job(job, &term.coefficient, mask_of(term.body, term.end), w)
    if given:
        send_off(w)
        w.attend()
    return given
