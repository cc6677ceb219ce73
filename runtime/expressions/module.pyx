"""Running a module's steps over expressions.

    module = Module(body, worker)
    if not module.errors:
        result = module.run(expression_or_node, rank, bracketing)
"""

from formc.runtime.algebra.dummies cimport Reserved, highest_dummy, renumber_dummies
from formc.runtime.algebra.expansion cimport emit, put_blocks
from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.blocks cimport Block, Reader, Terms, advance, block_reset, block_term, open_blocks
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport CHANGED, Term
from formc.runtime.core.worker cimport Worker, put_term, put_words
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.collector cimport Collector, PlainCollector
from formc.runtime.expressions.expression cimport Expression

from formc.runtime.errors import RunError
from formc.runtime.steps.chain import Chain


cdef class Ending(Step):
    """Where the statements end: under Keep Brackets the contents join each term, and dummies are renumbered."""
    cdef const Block* kept

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const Block* kept = self.kept
        if kept == NULL and not w.environment.has_dummies:
            return PASS
        if kept != NULL:
            self.kept = NULL
            self.join(term, kept, w)
            self.kept = kept
            return CONSUMED
        put_words(w, term.body, term.end)
        if renumber_dummies(start, w.top, w):
            return emit(start, &term.coefficient, term.changed, self.next, w)
        w.top = start
        return PASS

    cdef int join(self, const Term* term, const Block* kept, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Reader reader
        if not w.environment.has_dummies:
            put_words(w, term.body, term.end)
            put_blocks(w, kept, 1)
            return emit(start, &term.coefficient, term.changed, <void*>self, w)
        # As a sum, the contents would get dummies of their own, but they share those of the outside.
        open_blocks(&reader, kept)
        while advance(&reader):
            put_words(w, term.body, term.end)
            put_term(w, &reader.term)
            emit(start, &term.coefficient, term.changed, <void*>self, w)
        return CONSUMED


cdef class Renormalise(Step):
    """For terms made under other declarations or tables."""

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        put_words(w, term.body, term.end)
        return emit(start, &term.coefficient, term.changed, self.next, w)


cdef class Module:
    """`errors` lists the StatementErrors of the body, in order. After a run, `worker.generated` has its count."""
    cdef readonly object body, chain
    cdef readonly list errors
    cdef Worker worker
    cdef Step first
    cdef Ending ending
    cdef Collector plain_collector

    def __init__(self, body, Worker worker):
        self.body, self.worker = body, worker
        self.chain = Chain(worker)
        self.ending = Ending()
        self.plain_collector = PlainCollector()
        worker.reset()
        self.first = self.chain.link(body, self.ending)
        for complete in self.chain.when_linked:
            complete()
        self.chain.when_linked.clear()  # they refer to the chain, and a cycle would keep old expressions alive
        self.errors = self.chain.errors[::-1]

    def run(self, source, long rank, Bracketing bracketing=None, Collector collector=None, *,
            bint keep_brackets=False, bint consume=False):
        """The sorted result for an Expression, or for the Node that defines one.

        With `consume`, the caller promises not to use the source again unless it is the result.
        """
        if (isinstance(source, Expression) and (collector is None or getattr(source, "collector", None) is collector)
                and self.leaves_alone(source, bracketing)):
            self.worker.generated = len(source)
            return source
        if collector is None:
            collector = self.plain_collector
        self.worker.reset()
        self.worker.expression = rank
        self.worker.generated = self.worker.input_number = 0
        self.worker.free_order = self.chain.has_free_order
        self.ending.lead_to(collector)
        collector.begin(bracketing, self.worker)
        try:
            if not isinstance(source, Expression):
                self.define(Formula(source, self.worker))
            elif keep_brackets and source.bracketing is not None:
                self.feed_outsides(source)
            else:
                self.feed_terms(source, consume)
            self.flush()
            return collector.finish(bracketing, self.worker)
        except RunError as error:
            if error.location is None and self.worker.step != NULL and (<Step>self.worker.step).statement:
                error.location = (<Step>self.worker.step).statement.location
            raise
        finally:
            self.worker.expression = -1
            self.worker.step = NULL
            self.worker.free_order = False

    cdef bint leaves_alone(self, Expression source, Bracketing bracketing) except -1:
        environment = self.worker.environment
        if (source.bracketing != bracketing or source.revision != environment.revision or environment.has_dummies
                or source.sort_mode != environment.sort_mode or source.polyfun != environment.polyfun):
            return False
        cdef void* step = <void*>self.first
        while (<Step>step).needs & ~source.mask:
            step = (<Step>step).next
        return step == <void*>self.ending

    cdef define(self, Formula formula):
        cdef Worker w = self.worker
        cdef Number one = small_number(1)
        cdef word* start = w.top
        w.input_number = 1
        w.free_order &= not formula.observes_order
        with nogil:
            formula.put_factors(NULL, w)
            emit(start, &one, CHANGED, <void*>self.first, w)

    cdef feed_terms(self, Expression source, bint consume):
        cdef Step renumber = self.first, first
        # Renumbering once need not settle the dummies. FORM does it on the way in too, and matching can tell.
        if self.worker.environment.has_dummies:
            renumber = Ending()
            renumber.lead_to(self.first)
        first = renumber
        if source.revision != self.worker.environment.revision:
            first = Renormalise()
            first.lead_to(renumber)
        try:
            with nogil:
                source.feed_to(<void*>first, consume, self.worker)
        finally:
            if self.worker.step != <void*>self.first and self.worker.step in (<void*>first, <void*>renumber):
                self.worker.step = NULL

    cdef feed_outsides(self, Expression source):
        cdef Terms inside = Terms()
        cdef Term outside
        cdef size_t position
        cdef Reserved reserved = self.chain.reserved
        cdef Reader reader
        if self.worker.environment.has_dummies:
            open_blocks(&reader, source.terms(self.worker))
            while advance(&reader):
                reserved.count = max(reserved.count, highest_dummy(reader.term.body, reader.term.end))
        self.ending.kept = &inside.block
        try:
            for position in range(source.brackets(self.worker).outsides.block.count):
                with nogil:
                    block_reset(&inside.block)
                    source.read_bracket(position, &inside.block, self.worker)
                    block_term(&source.brackets(self.worker).outsides.block, position, &outside)
                    self.worker.input_number += 1
                    feed(<void*>self.first, &outside, self.worker)
                self.flush()
        finally:
            self.ending.kept = NULL
            reserved.count = 0

    cdef flush(self):
        cdef Step step
        for step in reversed(self.chain.holding):
            with nogil:
                step.flush(self.worker)
