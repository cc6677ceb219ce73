"""The base classes of steps and evaluators."""

from formc.runtime.core.sorter cimport sorter_add


cdef class Step:
    def prepare(self, action, chain):
        """Read the statement's IR. Raise StatementError if it cannot be run."""

    def lead_to(self, Step following not None):
        self.next = <void*>following

    def branch_to(self, Step target not None):
        self.branch = <void*>target

    @property
    def following(self):
        return <Step>self.next

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return PASS

    cdef int flush(self, Worker w) except -1 nogil:
        return 0


cdef class Gather(Step):
    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        sorter_add(w.sorters[w.sorters_in_use - 1], term)
        return CONSUMED


GATHER = Gather()
cdef void* gather_step = <void*>GATHER


cdef void* gather() noexcept nogil:
    return gather_step


cdef class Evaluator:
    def __init__(self, environment):
        pass

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return STAYS
