"""A stored expression with arguments. `F(x,y)` is rewritten as `stored_(n,a,x,b,y)`, for F(a,b) of rank n."""

from libc.stdlib cimport free

from formc.runtime.core.blocks cimport Block, Reader, advance, open_blocks
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.steps cimport REPLACES_FUNCTION, Evaluator
from formc.runtime.core.terms cimport Span, Term, contents, factor_end, value_of
from formc.runtime.core.worker cimport Worker, check_limits, close_sum, close_term, open_sum, open_term
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.functions.replacing cimport are_replacements, put_replaced


cdef class StoredCall(Evaluator):
    cdef dict held  # by rank, the expressions that own `terms`
    cdef const Block** terms
    cdef size_t capacity

    def __init__(self, environment):
        self.held = {}
        self.immediate = self.varies = True

    def __dealloc__(self):
        free(self.terms)

    def offer(self, size_t rank, Expression expression, Worker w):
        reserve(&self.terms, &self.capacity, rank + 1, sizeof(Block*))
        self.held[rank] = expression
        self.terms[rank] = expression.terms(w)

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Span pairs = Span(contents(function) + 1, factor_end(function))
        cdef Reader reader
        cdef word* inner
        if not are_replacements(&pairs):
            return fail("The arguments of a stored expression are not of the kinds of its parameters")
        cdef word* total = open_sum(w)
        open_blocks(&reader, self.terms[value_of(contents(function)[0])])
        while advance(&reader):
            check_limits(w)
            inner = open_term(w)
            put_replaced(reader.term.body, reader.term.end, &pairs, w)
            close_term(w, inner, &reader.term.coefficient)
        close_sum(w, total)
        return REPLACES_FUNCTION
