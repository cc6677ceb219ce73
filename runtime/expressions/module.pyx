"""Running a module's steps over expressions.

    module = Module(body, worker)
    if not module.errors:
        result = module.run(expression_or_node, rank, bracketing)
"""

from formc.runtime.algebra.dummies cimport Reserved, highest_dummy, renumber_dummies
from formc.runtime.algebra.expansion cimport emit, put_blocks
from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.blocks cimport Block, Reader, advance, open_blocks
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport CHANGED, Span, Term, mask_of
from formc.runtime.core.worker cimport Worker, allocate, put_term, put_words
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.collector cimport Collector, PlainCollector
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.slices cimport BracketWalk
from formc.runtime.parallel.outbox cimport Range

from formc.runtime.errors import WITNESS, RunError
from formc.runtime.parallel.outbox import insert_gates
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


cdef class Inside(Step):
    """Takes from each term what stands outside its bracket."""
    cdef Bracketing bracketing

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Span outside, inside
        self.bracketing.split(term, &outside, &inside, w)
        cdef Term rest = Term(inside.start, inside.end, term.coefficient, mask_of(inside.start, inside.end), CHANGED)
        feed(self.next, &rest, w)
        w.top = start
        return CONSUMED


cdef class Module:
    """`errors` lists the StatementErrors of the body, in order. After a run, `worker.generated` has its count.

    `run` is `begin`, one of the ways to feed it, `flush` and `end`. Parallel workers call those themselves.
    """
    cdef readonly object body, chain
    cdef readonly list errors
    cdef readonly Ending ending
    cdef Worker worker
    cdef Step first, renumber, renormalise
    cdef Inside inside
    cdef list gates
    cdef BracketWalk walk  # for Keep Brackets
    cdef Collector plain_collector

    def __init__(self, body, Worker worker):
        self.body, self.worker, self.gates = body, worker, []
        self.chain = Chain(worker)
        self.ending, self.renumber, self.renormalise, self.inside = Ending(), Ending(), Renormalise(), Inside()
        self.plain_collector = PlainCollector()
        worker.reset()
        self.first = self.chain.link(body, self.ending)
        self.renumber.lead_to(self.first)
        for complete in self.chain.when_linked:
            complete()
        self.chain.when_linked.clear()  # they refer to the chain, and a cycle would keep old expressions alive
        self.errors = self.chain.errors[::-1]

    def run(self, source, long rank, Bracketing bracketing=None, Collector collector=None, *,
            bint keep_brackets=False, bint consume=False):
        """The sorted result for an Expression, or for the Node that defines one.

        With `consume`, the caller promises not to use the source again unless it is the result.
        """
        if self.leaves_alone(source, bracketing, collector):
            self.worker.generated = len(source)
            return source
        collector = self.begin(rank, bracketing, collector)
        try:
            if not isinstance(source, Expression):
                self.define(source)
            elif keep_brackets and source.bracketing is not None:
                self.feed_outsides(source, Range(0, self.count_brackets(source)))
            else:
                self.feed_terms(source, Range(0, len(source)), consume)
            self.flush()
            return collector.finish(bracketing, self.worker)
        except RunError as error:
            self.blame(error)
            raise
        finally:
            self.end()

    cpdef bint leaves_alone(self, source, Bracketing bracketing, Collector collector) except -1:
        environment = self.worker.environment
        if not isinstance(source, Expression) or collector not in (None, getattr(source, "collector", None)):
            return False
        cdef Expression terms = source
        if (terms.bracketing != bracketing or terms.revision != environment.revision or environment.has_dummies
                or terms.sort_mode != environment.sort_mode or terms.polyfun != environment.polyfun):
            return False
        cdef void* step = <void*>self.first
        while (<Step>step).needs & ~terms.mask:
            step = (<Step>step).next
        return step == <void*>self.ending

    cpdef Collector begin(self, long rank, Bracketing bracketing, Collector collector):
        """Returns the collector, which is a plain one unless one is given."""
        if collector is None:
            collector = self.plain_collector
        self.worker.reset()
        self.worker.expression = rank
        self.worker.generated = self.worker.input_number = 0
        self.worker.free_order = self.chain.has_free_order
        self.ending.lead_to(collector)
        collector.begin(bracketing, self.worker)
        self.worker.environment.shared["flush"] = self.flush
        WITNESS.set(self.worker)
        return collector

    cpdef end(self):
        self.worker.expression = -1
        self.worker.step = self.worker.term = NULL
        self.worker.free_order = False
        self.worker.environment.shared.pop("flush", None)
        WITNESS.set(None)

    def blame(self, error):
        """Tell a RunError which statement was at work."""
        statement = None if self.worker.step == NULL else (<Step>self.worker.step).statement
        if error.location is None and statement:
            error.location, error.statement = statement.location, statement.text
        elif error.statement:  # another rank knows only the file and the line
            for statement in filter(None, [step.statement for step in self.chain.steps]):
                if statement.text == error.statement and str(statement.location) == str(error.location):
                    error.location = statement.location

    def entries(self):
        """The steps at which another worker's terms may enter."""
        return [self.ending, self.renumber, *self.chain.steps, *self.gates]

    def add_gates(self):
        """Before it runs with other workers."""
        if not self.gates:
            guarded = [self.first, *self.chain.outermost] if self.body else []
            self.gates = insert_gates([self.renumber, *self.chain.steps], guarded)
            self.first = self.renumber.following

    cpdef Step entrance(self, bint are_normal, Bracketing outside=None):
        """Where input terms start. They first lose what `outside` would take out of a bracket."""
        # Renumbering once need not settle the dummies. FORM does it on the way in too, and matching can tell.
        first = self.renumber if self.worker.environment.has_dummies else self.first
        self.renormalise.lead_to(first)
        self.inside.lead_to(first if are_normal else self.renormalise)
        self.inside.bracketing = outside
        return self.inside.following if outside is None else self.inside

    cpdef define(self, node):
        cdef Worker w = self.worker
        cdef Formula formula = Formula(node, w)
        cdef Number one = small_number(1)
        cdef word* start = w.top
        w.input_number = 1
        if formula.observes_order:
            w.free_order = w.has_colleagues = False
        with nogil:
            formula.put_factors(NULL, w)
            emit(start, &one, CHANGED, <void*>self.first, w)

    cpdef feed_terms(self, Expression source, Range positions, bint consume, Bracketing outside=None):
        cdef Step first = self.entrance(source.revision == self.worker.environment.revision, outside)
        self.worker.input_number = positions.start
        with nogil:
            source.feed_range(<void*>first, positions.start, &positions.stop, consume, self.worker)

    cpdef long count_brackets(self, Expression source) except -1:
        if self.walk is None or self.walk.expression is not source:
            self.walk = BracketWalk(source, self.worker)
        return self.walk.count

    cpdef feed_outsides(self, Expression source, Range positions):
        cdef Worker w = self.worker
        cdef Reserved reserved = self.chain.reserved
        cdef long holders = len(self.chain.holding), number
        cdef void** holding = <void**>allocate(w, holders * sizeof(void*))
        for number, step in enumerate(reversed(self.chain.holding)):
            holding[number] = <void*>step
        if w.environment.has_dummies:
            reserved.count = highest_dummy_in(source, w)
        self.count_brackets(source)
        w.input_number = positions.start
        try:
            with nogil:
                while w.input_number < positions.stop:
                    w.input_number += 1
                    self.walk.visit(w.input_number - 1)
                    self.ending.kept = self.walk.inside
                    feed(<void*>self.first, &self.walk.outside, w)
                    for number in range(holders):
                        (<Step>holding[number]).flush(w)
        finally:
            w.top = <word*>holding
            self.ending.kept = NULL
            reserved.count = 0

    cpdef flush(self, waits=None):
        """Have the steps that hold terms let them go, in order. It stops at one for which `waits`, and returns it."""
        cdef Step step
        for step in reversed(self.chain.holding):
            if waits is not None and waits(step):
                return step
            with nogil:
                step.flush(self.worker)
        return None


cdef word highest_dummy_in(Expression source, Worker w) except -1:
    cdef Reader reader
    cdef word highest = 0
    with nogil:
        open_blocks(&reader, source.terms(w))
        while advance(&reader):
            highest = max(highest, highest_dummy(reader.term.body, reader.term.end))
    return highest
