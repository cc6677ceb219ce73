# Counting the terms that reach each step, through the step's slot for a kernel: a chain is never relinked.

from formc.runtime.core.steps cimport Kernel, Step
from formc.runtime.core.worker cimport Worker

cdef struct Gauge:
    long arrivals
    long reported  # of those, to the Watch's owner
    long alarm  # the arrival at which to report next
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
