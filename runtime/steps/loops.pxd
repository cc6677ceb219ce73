# The parts of loops that a `repeat` kernel shares with the generic steps.

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.queue cimport Queue
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.steps cimport Step
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

cdef enum:
    FREE_DEPTH = 64  # rounds of recursion where nothing sees the order; elsewhere as many as the C stack holds


# Takes a term back to `branch`.
cdef class Back(Step):
    cdef long depth
    cdef bint draining
    cdef Block waiting  # each body ends with the term's `changed`

    cdef int go_back(self, Term* term, Worker w) except -1 nogil
    cdef int put_aside(self, const Term* term, Worker w) except -1 nogil
    cdef int drain(self, Worker w) except -1 nogil


# Where terms may be combined early, it goes by rounds and adds up equal terms, as long as that pays.
cdef class EndRepeat(Back):
    cdef int level  # how many `repeat`s enclose this one
    cdef bint combines
    cdef Sorter held
    cdef Queue queue
    cdef long arrivals
    cdef long distinct  # since the last verdict, less what `held` has
    cdef long pause  # terms to send back one by one before the next trial

    cdef int hold(self, Term* term) except -1 nogil


cdef class Repeat(Step):
    cdef int level


# Whether a term that has changed may simply recurse into the next round.
cdef inline bint may_recurse(EndRepeat end, Worker w) noexcept nogil:
    if end.draining or end.depth > FREE_DEPTH:
        return False
    if end.pause:
        end.pause -= 1
        return True
    return not (end.combines and w.free_order)


cdef inline void add_depth(Back end, long rounds) noexcept nogil:
    end.depth += rounds
