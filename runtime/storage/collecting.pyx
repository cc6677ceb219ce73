"""Collect and spectators. Both give a module its input in the order in which the terms were made, unsorted."""

from formc.runtime.algebra.expansion cimport collapse_to_block
from formc.runtime.core.blocks cimport (
    Block, Reader, Terms, advance, block_append, block_reset, close_reader, open_blocks,
)
from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_free
from formc.runtime.core.steps cimport CONSUMED, Step
from formc.runtime.core.terms cimport Span, Term, same_words
from formc.runtime.core.worker cimport Worker, check_limits, close_factor, open_factor, put_blocks_argument
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.writer cimport ExpressionWriter
from formc.runtime.spilling.packing cimport block_bytes

from formc.runtime.errors import StatementError


cdef Expression unsorted(ExpressionWriter writer):
    """It has no sort mode, so that no module leaves it as it is."""
    cdef Expression expression = writer.finish()
    expression.sort_mode, expression.polyfun = -1, 0
    return expression


cdef int put_all(ExpressionWriter writer, const Block* block) except -1 nogil:
    cdef Reader reader
    open_blocks(&reader, block)
    while advance(&reader):
        if reader.term.coefficient.num != 0:
            writer.put(&reader.term)
    return 0


cdef int put_collected(word* outside, Block* inside, word code, ExpressionWriter writer, Worker w) except -1 nogil:
    """The outside ends at `top`. This drops it, and empties `inside`."""
    cdef word* function = open_factor(w, code)
    put_blocks_argument(w, inside)
    close_factor(w, function)
    block_reset(inside)
    collapse_to_block(outside, inside, w)
    put_all(writer, inside)
    block_reset(inside)
    return 0


def collected(Expression source, word code, Worker w):
    """For each bracket, its outside times the function of its contents."""
    cdef ExpressionWriter writer = ExpressionWriter(None, w)
    cdef Terms contents = Terms()
    cdef Span outside, inside
    cdef Reader reader
    w.reset()
    cdef word* start = w.top
    open_blocks(&reader, source.terms(w) if source.bracketing is not None else NULL)
    with nogil:
        try:
            while advance(&reader):
                check_limits(w)
                source.bracketing.divide(&reader.term, source.polyfun, w.top, &outside, &inside)
                if contents.block.count and not same_words(start, w.top, outside.start, outside.end):
                    put_collected(start, &contents.block, code, writer, w)
                    source.bracketing.divide(&reader.term, source.polyfun, w.top, &outside, &inside)
                if contents.block.count == 0:
                    w.top = <word*>outside.end
                reader.term.body, reader.term.end = inside.start, inside.end
                block_append(&contents.block, &reader.term)
            if contents.block.count:
                put_collected(start, &contents.block, code, writer, w)
        finally:
            close_reader(&reader)
    return unsorted(writer)


cdef class Spectator:
    """Terms set aside. Equal ones are added as they arrive, as far as the worker's allowance lets them meet."""
    cdef Sorter sorter
    cdef list earlier  # Expressions

    def __cinit__(self):
        self.earlier = []

    def __dealloc__(self):
        sorter_free(&self.sorter)

    def empty(self):
        sorter_free(&self.sorter)
        self.earlier.clear()

    cdef int add(self, const Term* term, Worker w) except -1 nogil:
        cdef size_t count = self.sorter.block.count
        if sorter_add(&self.sorter, term) == <long>count and count % 64 == 63:
            if block_bytes(&self.sorter.block) > w.allowance // 8:
                self.put_away(w)
        return 0

    cdef int put_away(self, Worker w) except -1 with gil:
        cdef ExpressionWriter writer = ExpressionWriter(None, w)
        put_all(writer, &self.sorter.block)
        self.earlier.append(writer.finish())
        sorter_free(&self.sorter)
        return 0

    def contents(self, Worker w):
        cdef ExpressionWriter writer = ExpressionWriter(None, w)
        cdef Expression expression
        for expression in self.earlier:
            with nogil:
                put_all(writer, expression.terms(w))
        with nogil:
            put_all(writer, &self.sorter.block)
        expression = unsorted(writer)
        expression.revision = -1  # its terms come from many modules
        return expression


cdef class ToSpectator(Step):
    cdef Spectator spectator

    def prepare(self, action, chain):
        self.spectator = chain.environment.shared.get("spectators", {}).get(action.rank)
        if self.spectator is None:
            raise StatementError(f"{action.name} is not an active spectator.")
        chain.has_effects = chain.needs_leader = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        self.spectator.add(term, w)
        return CONSUMED
