# Counting the work that reaches each step, through the step's slot for a kernel: a chain is never relinked.

from formc.runtime.core.memory cimport unlikely
from formc.runtime.core.steps cimport Kernel, Step
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

# Work is the words of the terms, and this for each. A kernel saves some 10 ns on a unit.
cdef enum:
    WORK_OF_A_TERM = 8
    MOST_WORDS = 120  # that count; beyond, they are mostly long arguments, which both tiers only copy

cdef struct Gauge:
    long work
    long reported  # of that, to the Watch's owner
    long alarm  # the work at which to report next
    Kernel kernel  # the step's real one, if it has any
    void* watch
    Gauge* itself  # last, so that the gauge's end can stand in for a table of parameters


# The cell before a watched step's parameters points to its gauge.
cdef inline Gauge* gauge_of(void* step) noexcept nogil:
    return (<Gauge**>(<Step>step).parameters)[-1]


cdef class Watch:
    cdef readonly object chain
    cdef readonly list steps  # those that cite a statement come first; an index is a `position`
    cdef Gauge* gauges
    cdef object on_alarm

    cdef hook(self, list steps, Kernel stand_in, long first_alarm)
    cdef void install(self, Py_ssize_t position) noexcept
    cdef int ring(self, Gauge* gauge, Worker w) except -1 with gil


cdef inline int count_work(Gauge* gauge, const Term* term, Worker w) except -1 nogil:
    gauge.work += WORK_OF_A_TERM + min(term.end - term.body, <long>MOST_WORDS)
    return (<Watch>gauge.watch).ring(gauge, w) if unlikely(gauge.work >= gauge.alarm) else 0
