"""Finding the statements that deserve a kernel, at a cost of some nanoseconds for each step and each term.

    watch = Watch(module, on_alarm, 4000)   # on_alarm(position, work) is called after about 4000, 8000, 16000...
    watch.attach(position, address, table)  # or watch.ignore(position); either ends the counting
    watch.release()
"""

from libc.limits cimport LONG_MAX
from libc.stdlib cimport calloc, free

from formc.runtime.core.memory cimport word
from formc.runtime.core.steps cimport DECLINED
from formc.runtime.core.terms cimport Term

cdef long LONGEST_INTERVAL = 1 << 21


cdef int counting(void* step, Term* term, Worker w) except -1 nogil:
    count_work(<Gauge*>(<Step>step).parameters - 1, term, w)
    return DECLINED


cdef class Watch:
    def __init__(self, module, on_alarm, long first_alarm):
        self.chain, self.on_alarm = module.chain, on_alarm
        self.hook([step for step in self.chain.steps if (<Step>step).statement is not None], counting, first_alarm)

    def __dealloc__(self):
        free(self.gauges)

    cdef hook(self, list steps, Kernel stand_in, long first_alarm):
        cdef Py_ssize_t position
        cdef Gauge* gauge
        cdef Step step
        self.gauges = <Gauge*>calloc(len(steps) + 1, sizeof(Gauge))
        if self.gauges == NULL:
            raise MemoryError
        self.steps = steps
        for position, step in enumerate(steps):
            gauge = &self.gauges[position]
            gauge.watch, gauge.itself, gauge.kernel = <void*>self, gauge, step.kernel
            if step.kernel == NULL:
                gauge.alarm = LONG_MAX if self.on_alarm is None or step.statement is None else first_alarm
                step.parameters, step.kernel = <const word*>(gauge + 1), stand_in
            else:  # from an earlier run of this chain
                (<Gauge**>step.parameters)[-1] = gauge
                self.install(position)

    cdef void install(self, Py_ssize_t position) noexcept:
        (<Step>self.steps[position]).kernel = self.gauges[position].kernel

    cdef int ring(self, Gauge* gauge, Worker w) except -1 with gil:
        cdef long work = gauge.work - gauge.reported
        cdef const Term* term = w.term
        cdef void* step = w.step
        gauge.reported, gauge.alarm = gauge.work, gauge.work + min(gauge.work, LONGEST_INTERVAL)
        self.on_alarm(gauge - self.gauges, work)
        w.term, w.step = term, step  # working out parameters changes them
        return 0

    def statement(self, Py_ssize_t position):
        """The statement whose own step this is, if it still lacks a kernel; or None."""
        if not 0 <= position < len(self.steps) or self.gauges[position].kernel != NULL:
            return None
        statement, kind = self.steps[position].statement, type(self.steps[position]).__name__
        return statement if statement is not None and statement.action.__class__.__name__ == kind else None

    def attach(self, Py_ssize_t position, size_t address, bytearray table not None):
        """This may happen while the module runs, since the generic step and the kernel do the same."""
        cdef Gauge** cells = <Gauge**><char*>table
        cells[0] = &self.gauges[position]
        self.chain.kernel_data.append(table)
        (<Step>self.steps[position]).parameters = <const word*>(cells + 1)
        self.gauges[position].kernel = <Kernel>address
        self.ignore(position)

    def ignore(self, Py_ssize_t position):
        self.gauges[position].alarm = LONG_MAX
        self.install(position)

    def unreported(self):
        """Pairs of a position and its work."""
        cdef Py_ssize_t position
        return [(position, self.gauges[position].work - self.gauges[position].reported)
                for position in range(len(self.steps))
                if self.gauges[position].work > self.gauges[position].reported]

    def release(self):
        """The steps keep their kernels. Call it before the chain runs without this object."""
        cdef Py_ssize_t position
        for position in range(len(self.steps)):
            Watch.install(self, position)
        self.on_alarm = None
