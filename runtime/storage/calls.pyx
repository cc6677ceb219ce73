"""A stored expression with arguments. `F(x,y)` is rewritten as `stored_(n,a,x,b,y)`, for F(a,b) of rank n."""

from libc.stdlib cimport free

from formc.runtime.algebra.expansion cimport emit, put_blocks
from formc.runtime.core.blocks cimport Block, Reader, advance, close_reader, open_blocks
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.steps cimport REPLACES_FUNCTION, Evaluator
from formc.runtime.core.terms cimport CHANGED, Span, Term, contents, factor_end, value_of
from formc.runtime.core.worker cimport Worker, check_limits, close_sum, close_term, open_sum, open_term
from formc.runtime.expressions.collector cimport PlainCollector
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.functions.replacing cimport are_replacements, put_replaced

cdef enum:
    FEW_TERMS = 1000
    SCRATCH_BYTES_PER_TERM = 256


cdef inline Span pairs_of(const word* call) noexcept nogil:
    return Span(contents(call) + 1, factor_end(call))


cdef int feed_replaced(const Block* terms, Span pairs, void* step, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef Reader reader
    open_blocks(&reader, terms)
    try:
        while advance(&reader):
            put_replaced(reader.term.body, reader.term.end, &pairs, w)
            emit(start, &reader.term.coefficient, CHANGED, step, w)
    finally:
        close_reader(&reader)
    return 0


cdef Expression worked_out(const Block* terms, Span pairs, Worker w):
    """As a part of a product, to which limits on powers do not apply yet."""
    cdef PlainCollector collector = PlainCollector()
    cdef void* step = w.step
    generated, ignores_limits = w.generated, w.ignores_limits
    w.ignores_limits = True
    w.nesting += 1
    try:
        with nogil:
            feed_replaced(terms, pairs, <void*>collector, w)
        w.step = step
        return collector.finish(None, w)
    finally:
        w.nesting -= 1
        w.step, w.generated, w.ignores_limits = step, generated, ignores_limits


cdef class StoredCall(Evaluator):
    cdef dict held  # by rank, the expressions that `sources` points to
    cdef dict values  # of this module's calls of long expressions, by the call's words
    cdef void** sources
    cdef size_t capacity

    def __init__(self, environment):
        self.held, self.values = {}, {}
        self.immediate = self.varies = True

    def __dealloc__(self):
        free(self.sources)

    def offer(self, size_t rank, Expression expression, Worker w):
        reserve(&self.sources, &self.capacity, rank + 1, sizeof(void*))
        self.held[rank] = expression
        self.sources[rank] = <void*>expression
        self.values.clear()

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Span pairs = pairs_of(function)
        cdef void* source = self.sources[value_of(contents(function)[0])]
        cdef size_t most = max(w.allowance // SCRATCH_BYTES_PER_TERM, FEW_TERMS)
        if not are_replacements(&pairs):
            return fail("The arguments of a stored expression are not of the kinds of its parameters")
        if <size_t>(<Expression>source).count > most and not w.environment.has_dummies:
            self.put_long(function, (<Expression>source).terms(w), w)
        else:
            put_raw_sum((<Expression>source).terms(w), pairs, w)
        return REPLACES_FUNCTION

    cdef int put_long(self, const word* call, const Block* terms, Worker w) except -1 with gil:
        """The value is an expression of its own, which can spill."""
        cdef bytes key = (<const char*>call)[:call[1] * sizeof(word)]
        if key not in self.values:
            self.values[key] = worked_out(terms, pairs_of(call), w)
        put_blocks(w, (<Expression>self.values[key]).terms(w), 1)
        return 0


cdef int put_raw_sum(const Block* terms, Span pairs, Worker w) except -1 nogil:
    cdef word* total = open_sum(w)
    cdef word* inner
    cdef Reader reader
    open_blocks(&reader, terms)
    while advance(&reader):
        check_limits(w)
        inner = open_term(w)
        put_replaced(reader.term.body, reader.term.end, &pairs, w)
        close_term(w, inner, &reader.term.coefficient)
    return close_sum(w, total)
