"""Steps that send a term back: `repeat`, `while`, `do` and `goto`.

Each round of a loop that rewrites its term is a level of recursion. Past some depth the terms that come
round wait on a heap stack instead, so a loop may go any number of rounds.
"""

from libc.string cimport memset

from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.blocks cimport Block, block_append, block_free, block_term
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport number_clear
from formc.runtime.core.queue cimport queue_add, queue_drain
from formc.runtime.core.sorter cimport sorter_free, sorter_reset
from formc.runtime.core.steps cimport BRANCH, CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker, put, put_integer_argument, put_words
from formc.runtime.parallel.outbox cimport give_term, give_terms, may_give
from formc.runtime.steps.conditions cimport Quantity, make_quantity

cdef enum:
    STACK_RESERVE = 2 << 20
    TRIAL_TERMS = 20_000
    MOST_HELD_WORDS = 1 << 24


cdef class Back(Step):
    def __dealloc__(self):
        block_free(&self.waiting)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return self.go_back(term, w)

    cdef int go_back(self, Term* term, Worker w) except -1 nogil:
        cdef char here
        if may_give(w) and give_term(term, self.branch, w):
            return CONSUMED
        if self.draining:
            self.put_aside(term, w)
        elif self.depth > FREE_DEPTH and (w.free_order or &here < w.stack_floor + STACK_RESERVE):
            self.put_aside(term, w)
            self.drain(w)
        else:
            self.depth += 1
            feed(self.branch, term, w)
            self.depth -= 1
        return CONSUMED

    cdef int put_aside(self, const Term* term, Worker w) except -1 nogil:
        cdef Term marked = term[0]
        marked.body = w.top
        put_words(w, term.body, term.end)
        put(w, term.changed)
        marked.end = w.top
        w.top = <word*>marked.body
        return block_append(&self.waiting, &marked)

    cdef int drain(self, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Term term
        self.draining = True
        while self.waiting.count:
            self.waiting.count -= 1
            block_term(&self.waiting, self.waiting.count, &term)
            self.waiting.used = term.body - self.waiting.words
            put_words(w, term.body, term.end - 1)
            term.changed = term.end[-1]
            term.body, term.end = start, w.top
            feed(self.branch, &term, w)
            number_clear(&term.coefficient)
            w.top = start
        self.draining = False
        return 0


cdef class EndRepeat(Back):
    def __dealloc__(self):
        sorter_free(&self.held)
        block_free(&self.queue.waiting)

    def allow_combining(self, chain):
        self.combines = chain.allows_holding

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        if term.changed <= self.level:
            return PASS
        term.changed = self.level
        if self.pause:
            self.pause -= 1
        elif self.combines and w.free_order and self.held.block.used < min(<size_t>MOST_HELD_WORDS, w.allowance // 32):
            return self.hold(term)
        return self.go_back(term, w)

    cdef int hold(self, Term* term) except -1 nogil:
        queue_add(&self.queue, &self.held, term)
        self.arrivals += 1
        if self.arrivals % TRIAL_TERMS == 0:
            if 50 * (self.distinct + <long>self.held.block.count) > 49 * TRIAL_TERMS:
                self.pause = 50 * self.arrivals
            self.distinct = -<long>self.held.block.count
        return CONSUMED

    cdef int flush(self, Worker w) except -1 nogil:
        cdef Block terms
        cdef Term term
        cdef size_t position
        while self.held.block.count:
            queue_drain(&self.queue, &self.held)
            terms = self.held.block
            self.distinct += terms.count
            memset(&self.held.block, 0, sizeof(Block))
            sorter_reset(&self.held)
            try:
                position = 0
                while position < terms.count:
                    block_term(&terms, position, &term)
                    position += 1
                    if term.coefficient.num != 0:
                        term.changed = self.level
                        feed(self.branch, &term, w)
                    if may_give(w):
                        position += give_terms(&terms, position, self.branch, self.level, w)
            finally:
                block_free(&terms)
        return 0


cdef class Repeat(Step):
    def prepare(self, action, chain):
        cdef EndRepeat end = chain.keep(EndRepeat(), self.following)
        end.level = self.level = chain.repeat_depth
        if chain.enclosure == 0:
            chain.holding.append(end)
            chain.when_linked.append(lambda: end.allow_combining(chain))
        chain.repeat_depth += 1
        first = chain.enclose(action.body, end)
        chain.repeat_depth -= 1
        end.branch_to(first)
        self.lead_to(first)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        term.changed = min(term.changed, self.level)
        return PASS


cdef class While(Step):
    """`branch` is the body."""
    cdef Quantity condition

    def prepare(self, action, chain):
        end = chain.keep(Back())
        end.branch_to(self)
        self.branch_to(chain.enclose(action.body, end))
        self.condition = make_quantity(action.condition, chain)
        self.needs = self.condition.needs

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return BRANCH if self.condition.holds(term, w) else PASS


cdef class Do(Step):
    """As in FORM, the $-variable is the loop's only state, so terms that one round makes share it."""
    cdef word dollar
    cdef Formula variable, first, last, increment

    def prepare(self, action, chain):
        cdef EndDo end = chain.keep(EndDo(), self.following)
        chain.assigns(action.dollar)
        end.loop = <void*>self
        self.dollar = action.dollar
        self.variable = chain.formula(("dollar", action.dollar, ()))
        self.first, self.last, self.increment = map(chain.formula, (action.first, action.last, action.increment))
        first = chain.enclose(action.body, end)
        self.branch_to(first)
        end.branch_to(first)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return BRANCH if self.set_variable(self.first, 0, w) else PASS

    cdef int set_variable(self, Formula source, long increments, Worker w) except -1 nogil:
        """Returns whether it is within the limit."""
        cdef long value, last, increment
        cdef word* start = w.top
        if not (source.to_integer(NULL, &value, w) and self.last.to_integer(NULL, &last, w)
                and self.increment.to_integer(NULL, &increment, w)) or increment == 0:
            return fail("The limits of a do loop must be integers, and its increment must not be zero")
        value += increments * increment
        put_integer_argument(w, value)
        w.environment.assign_dollar(self.dollar, start, w.top, False)
        w.top = start
        return value <= last if increment > 0 else value >= last


cdef class EndDo(Back):
    cdef void* loop

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return self.go_back(term, w) if (<Do>self.loop).set_variable((<Do>self.loop).variable, 1, w) else PASS


cdef class Label(Back):
    """Jumps may come from below, so passing it counts as a round."""

    def prepare(self, action, chain):
        chain.labels[action.name] = self
        self.branch_to(self.following)


cdef class Goto(Step):
    def prepare(self, action, chain):
        chain.when_linked.append(lambda: self.lead_to(chain.labels[action.name]))
