"""The outbox, and the gates at which normal terms enter it."""

from formc.runtime.core.blocks cimport block_append, block_term
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_find, sorter_free
from formc.runtime.core.steps cimport CONSUMED, PASS, Step
from formc.runtime.core.worker cimport put, put_words

cdef enum:
    FULL_JOBS = 1024
    FULL_WORDS = 1 << 16
    MOST_WORDS = 1 << 24


cdef class Range:
    def __init__(self, long start, long stop):
        self.start, self.stop = start, stop


cdef class Gate(Step):
    """Stands before a statement. It costs next to nothing while it is shut."""

    def __init__(self):
        self.needs = ~0

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return CONSUMED if may_give(w) and give_term(term, self.next, w) else PASS


def insert_gates(list steps, list guarded):
    """Have the steps reach each guarded one through a gate, and return those."""
    cdef dict gates = {}
    cdef Step step, gate
    for step in guarded:
        gate = gates[<size_t><void*>step] = Gate()
        gate.next = <void*>step
    for step in steps:
        if (gate := gates.get(<size_t>step.next)) is not None:
            step.next = <void*>gate
        if (gate := gates.get(<size_t>step.branch)) is not None:
            step.branch = <void*>gate
    return list(gates.values())


cdef class Outbox:
    def __init__(self, list steps, Worker worker):
        cdef void* address
        cdef Term key = Term(<word*>&address, <word*>(&address + 1), small_number(1), 0, 0)
        self.steps, self.worker, self.jobs = steps, worker, Terms()
        self.ending = <void*>steps[0]
        for step in steps:
            address = <void*>step
            sorter_add(&self.addresses, &key)

    def __dealloc__(self):
        sorter_free(&self.addresses)

    def __len__(self):
        return self.jobs.block.count

    @property
    def is_open(self):
        return self.worker.outbox != NULL

    def open(self, long takers):
        self.takers, self.refusals = takers, 0
        self.worker.outbox = <void*>self
        set_gates(self.steps, 0)

    def close(self):
        """Returns the jobs."""
        jobs, self.jobs = self.jobs, Terms()
        self.worker.outbox, self.is_busy = NULL, False
        set_gates(self.steps, ~<uint64_t>0)
        return jobs

    cdef int put_body(self, const Term* term, Worker w) except -1 nogil:
        put_words(w, term.body, term.end)
        return NORMAL_JOB


cdef void set_gates(list steps, uint64_t needs) noexcept:
    for step in steps:
        if type(step) is Gate:
            (<Gate>step).needs = needs


cdef word* open_job(JobKind kind, void* step, int changed, Worker w) noexcept nogil:
    cdef long number = sorter_find(&(<Outbox>w.outbox).addresses, <word*>&step, <word*>(&step + 1))
    if number < 0:
        return NULL
    put(w, kind)
    put(w, <word>number)
    put(w, changed)
    return w.top - JOB_HEADER


cdef int add_job(word* job, const Number* coefficient, uint64_t mask, Worker w) except -1 nogil:
    cdef Term term = Term(job, w.top, coefficient[0], mask, 0)
    w.top = job
    return block_append(&(<Outbox>w.outbox).jobs.block, &term)


cdef int close_job(word* job, const Number* coefficient, uint64_t mask, Worker w) except -1 nogil:
    add_job(job, coefficient, mask, w)
    send_if_full(w)
    return True


cdef inline void send_if_full(Worker w) noexcept nogil:
    if (<Outbox>w.outbox).jobs.block.count >= FULL_JOBS or (<Outbox>w.outbox).jobs.block.used >= FULL_WORDS:
        send_off(w)


cdef void send_off(Worker w) noexcept nogil:
    w.outbox = NULL
    w.patience = -1


cdef long fair_share(long count, Worker w) noexcept nogil:
    return count // ((<Outbox>w.outbox).takers + 1)


cdef int add_term(const Term* term, void* step, Worker w) except -1 nogil:
    cdef word* job = open_job(NORMAL_JOB, step, term.changed, w)
    if job == NULL:
        return False
    set_busy(True, w)
    job[0] = (<Outbox>w.outbox).put_body(term, w)
    set_busy(False, w)
    add_job(job, &term.coefficient, term.mask, w)
    return True


cdef int give_term(const Term* term, void* step, Worker w) except -1 nogil:
    if not add_term(term, step, w):
        return False
    send_if_full(w)
    return True


cdef long give_terms(const Block* block, size_t position, void* step, int changed, Worker w) except -1 nogil:
    """A fair share of the terms from `position` on. Those that have cancelled count as given."""
    cdef long count = fair_share(block.count - position, w), given = 0
    cdef Term term
    while given < count and (<Outbox>w.outbox).jobs.block.used < MOST_WORDS:
        block_term(block, position + given, &term)
        term.changed = changed
        if term.coefficient.num != 0 and not add_term(&term, step, w):
            break
        given += 1
    send_if_full(w)
    return given
