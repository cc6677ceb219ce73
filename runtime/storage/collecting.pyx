"""Collect and spectators. Both give a module its input in the order in which the terms were made, unsorted."""

from libc.stdlib cimport calloc

from formc.runtime.algebra.expansion cimport collapse_to_block
from formc.runtime.core.blocks cimport Block, Reader, Terms, advance, block_append, block_reset, block_term, open_blocks
from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_free
from formc.runtime.core.steps cimport CONSUMED, Step
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker, check_limits, close_factor, open_factor, put_blocks_argument, put_words
from formc.runtime.expressions.expression cimport Expression

from formc.runtime.errors import StatementError


cdef Expression unsorted(Terms terms, Worker w):
    """An expression that takes over the terms. It has no sort mode, so that no module leaves it as it is."""
    cdef Expression expression = Expression()
    cdef size_t position
    expression.sort_mode = -1
    expression.revision = w.environment.revision
    expression.first = <Block*>calloc(1, sizeof(Block))
    if expression.first == NULL:
        raise MemoryError
    expression.first[0], terms.block = terms.block, expression.first[0]
    expression.count = expression.first.count
    for position in range(expression.first.count):
        expression.mask |= expression.first.records[position].mask
    return expression


def collected(Expression source, word code, Worker w):
    """For each bracket, its outside times the function of its contents."""
    cdef Terms result = Terms(), inside = Terms()
    cdef Term outside
    cdef size_t position
    cdef word* start
    cdef word* function
    w.reset()
    with nogil:
        for position in range(source.outsides.block.count):
            check_limits(w)
            block_reset(&inside.block)
            source.read_bracket(position, &inside.block, w)
            block_term(&source.outsides.block, position, &outside)
            start = w.top
            put_words(w, outside.body, outside.end)
            function = open_factor(w, code)
            put_blocks_argument(w, &inside.block)
            close_factor(w, function)
            collapse_to_block(start, &result.block, w)
    return unsorted(result, w)


cdef class Spectator:
    """Terms set aside. Equal ones are added as they arrive."""
    cdef Sorter sorter

    def __dealloc__(self):
        sorter_free(&self.sorter)

    def empty(self):
        sorter_free(&self.sorter)

    def contents(self, Worker w):
        cdef Terms terms = Terms()
        cdef Reader reader
        with nogil:
            open_blocks(&reader, &self.sorter.block)
            while advance(&reader):
                if reader.term.coefficient.num != 0:
                    block_append(&terms.block, &reader.term)
        expression = unsorted(terms, w)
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
        sorter_add(&self.spectator.sorter, term)
        return CONSUMED
