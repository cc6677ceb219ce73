# Giving away a part of one term's work. While another worker waits, `w.outbox` is set, and whoever is about to
# treat a term may put it there instead. The stack thus unwinds into a list of jobs, which workers can share.
#
# A job is a term whose body starts with three words: its kind, the number of its step, and its `changed`.

from libc.stdint cimport uint64_t

from formc.runtime.core.blocks cimport Block, Terms
from formc.runtime.core.memory cimport unlikely, word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

cdef enum JobKind:
    NORMAL_JOB  # then a normal body
    RAW_JOB  # raw factors without pointers
    PRODUCT_JOB  # a Portion, the lengths of the raw factors before and after a hole, those, and the SUMs to multiply

cdef enum:
    JOB_HEADER = 3
    FEWEST_TERMS = 1024  # that are worth a journey if little is left to do for each


# Positions in some input. Another worker may take the end of it while the start is at work.
cdef class Range:
    cdef public long start, stop


# Outbox(steps, worker). Every worker lists the same steps of a module in the same order, its ending first.
cdef class Outbox:
    cdef readonly list steps
    cdef void* ending
    cdef Worker worker
    cdef Sorter addresses  # of the steps
    cdef Terms jobs
    cdef long takers
    cdef readonly bint is_busy  # with a job, so that a pause must leave it alone
    cdef long refusals  # raw terms that could not travel, since it was opened

    cdef int put_body(self, const Term* term, Worker w) except -1 nogil  # returns the JobKind that it then is


cdef inline bint may_give(Worker w) noexcept nogil:
    return unlikely(w.outbox != NULL) and w.nesting == 0 and w.has_colleagues


cdef inline void set_busy(bint is_busy, Worker w) noexcept nogil:
    cdef void* outbox = w.outbox
    (<Outbox>outbox).is_busy = is_busy


# These return whether, or how many, they gave. Call them only if `may_give`.
cdef int give_term(const Term* term, void* step, Worker w) except -1 nogil
cdef long give_terms(const Block* block, size_t position, void* step, int changed, Worker w) except -1 nogil

# One taker's part of so many items.
cdef long fair_share(long count, Worker w) noexcept nogil

# Between these, append the job's factors. It is NULL, and nothing is appended, if no job can start at that step.
cdef word* open_job(JobKind kind, void* step, int changed, Worker w) noexcept nogil
cdef int close_job(word* job, const Number* coefficient, uint64_t mask, Worker w) except -1 nogil
cdef int add_job(word* job, const Number* coefficient, uint64_t mask, Worker w) except -1 nogil  # one of several

# Have what is in the outbox leave at the next check.
cdef void send_off(Worker w) noexcept nogil
