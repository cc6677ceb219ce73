"""A Watch that also tells where the time goes, and how many terms each step takes in and hands on.

Each change of the step at work reads the system's coarse clock, which is cheap and ticks every few milliseconds.
So a step gets the ticks that fall while it works: a sample by time, however slow its terms are.
"""

from libc.stdlib cimport calloc, free

from formc.runtime.core.steps cimport CONSUMED, DECLINED, Step, feed
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.kernels.watching cimport Gauge, Watch, count_work, gauge_of

cdef extern from *:
    """
    #include <time.h>
    static inline long formc_coarse_nanoseconds(void) {
        struct timespec now;
    #ifdef CLOCK_MONOTONIC_COARSE
        clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    #else
        clock_gettime(CLOCK_MONOTONIC, &now);
    #endif
        return now.tv_sec * 1000000000L + now.tv_nsec;
    }
    """
    long coarse_nanoseconds "formc_coarse_nanoseconds"() noexcept nogil

cdef struct Account:
    long nanoseconds
    long arrivals, consumed, made, compiled  # terms; the last are those that a kernel dealt with
    long nesting  # the worker's, while the step is at work: what it feeds to an inner body is not its output


cdef class Meter(Watch):
    cdef Account* accounts  # by position
    cdef Account reading  # the input or the definition of an expression
    cdef Account finishing  # the sort, after the last term
    cdef Account* ending  # the collector, while terms arrive
    cdef Account* current
    cdef Account* feeding  # while a term passes from step to step: who made it
    cdef long since
    cdef list markers

    def __init__(self, module, on_alarm, long first_alarm):
        self.chain, self.on_alarm = module.chain, on_alarm
        steps = sorted(self.chain.steps, key=lambda step: step.statement is None) + [module.ending]
        self.accounts = <Account*>calloc(len(steps), sizeof(Account))
        if self.accounts == NULL:
            raise MemoryError
        self.ending = &self.accounts[len(steps) - 1]
        self.hook(steps, metered, first_alarm)
        self.mark_flushes()
        self.restart()

    def __dealloc__(self):
        free(self.accounts)

    cdef mark_flushes(self):
        """The last of `holding` is flushed first."""
        self.markers = []
        holding = [self.marker(&self.finishing)]
        for step in self.chain.holding:
            position = self.steps.index(step) if step in self.steps else len(self.steps) - 1
            holding += [step, self.marker(&self.accounts[<Py_ssize_t>position])]
        self.chain.holding[:] = holding

    cdef marker(self, Account* account):
        cdef Marker marker = Marker()
        marker.meter, marker.account = <void*>self, account
        self.markers.append(marker)
        return marker

    cdef void install(self, Py_ssize_t position) noexcept:
        (<Step>self.steps[position]).kernel = metered

    def restart(self):
        self.current, self.since = &self.reading, coarse_nanoseconds()

    def end_expression(self):
        turn_to(self, &self.reading)
        self.feeding = NULL

    def release(self):
        self.end_expression()
        self.chain.holding[:] = [step for step in self.chain.holding if step not in self.markers]
        Watch.release(self)

    def readings(self):
        """The seconds of reading and of sorting; and for each step at work: itself, its seconds, and the terms
        that came, that it added to their number, and that its kernel dealt with."""
        cdef Py_ssize_t position
        cdef const Account* account
        rows = []
        for position in range(len(self.steps) - 1):
            account = &self.accounts[position]
            if account.arrivals or account.made:
                rows.append((self.steps[position], 1e-9 * account.nanoseconds, account.arrivals,
                             account.made - account.consumed, account.compiled))
        return 1e-9 * self.reading.nanoseconds, 1e-9 * (self.ending.nanoseconds + self.finishing.nanoseconds), rows


cdef class Marker(Step):
    """Its flush says who works next."""
    cdef void* meter
    cdef Account* account

    cdef int flush(self, Worker w) except -1 nogil:
        turn_to(<Meter>self.meter, self.account)
        return 0


cdef inline void turn_to(Meter meter, Account* account) noexcept nogil:
    cdef long now = coarse_nanoseconds()
    meter.current.nanoseconds += now - meter.since
    meter.current, meter.since = account, now


cdef int metered(void* step, Term* term, Worker w) except -1 nogil:
    return measure(<Meter>gauge_of(step).watch, gauge_of(step), step, term, w)


cdef inline int measure(Meter meter, Gauge* gauge, void* step, Term* term, Worker w) except -1 nogil:
    cdef Account* account = &meter.accounts[gauge - meter.gauges]
    cdef Account* maker = meter.feeding
    cdef long nesting = account.nesting
    cdef int outcome = DECLINED
    if maker == NULL:
        maker = &meter.reading if meter.current == &meter.finishing else meter.current
        maker.made += maker.nesting == w.nesting
    turn_to(meter, account)
    meter.feeding, account.nesting = NULL, w.nesting
    account.arrivals += 1
    count_work(gauge, term, w)
    if gauge.kernel != NULL:
        outcome = gauge.kernel(step, term, w)
        account.compiled += outcome != DECLINED
    if outcome == DECLINED:
        outcome = (<Step>step).apply(term, w)
    if outcome != CONSUMED and account == meter.ending:  # the collector is none of the chain's steps
        feed((<Step>step).next, term, w)
        outcome = CONSUMED
    account.nesting = nesting
    meter.feeding = NULL if outcome == CONSUMED else maker
    if outcome == CONSUMED:
        account.consumed += 1
        turn_to(meter, maker)
    return outcome
