# A sorted expression, and the step that makes one.

from libc.stdint cimport uint64_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.steps cimport Step
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.brackets cimport Bracketing

cdef struct Place:
    const Block* block
    size_t position
    size_t count


# Normal, distinct terms in the order in which they print. It never changes; Expression() is zero.
# From Python: len(), `weight()` in FORM's words, and `bracket_count`.
cdef class Expression:
    cdef Block* first  # owned, with those linked to it
    cdef readonly long count
    cdef readonly uint64_t mask  # of all its terms together
    cdef public long revision  # the environment's, when it was made
    cdef readonly int sort_mode
    cdef readonly word polyfun

    # Terms stay whole under brackets; `bracketing.split` parts them. None if there are no brackets.
    cdef readonly Bracketing bracketing
    cdef Sorter outsides  # what stands outside each bracket, in order, with a hash index
    cdef Place* places  # where each bracket's terms are
    cdef size_t place_capacity

    # For `open_blocks`. A subclass that keeps its terms in another form makes these on demand.
    cdef const Block* terms(self, Worker w) except? NULL nogil

    # Send all terms through a module. With `consume`, blocks may be freed on the way, for good.
    cdef int feed_to(self, void* step, bint consume, Worker w) except -1 nogil

    # Append to `inside` the contents of the bracket at a position in `outsides`, in order.
    cdef int read_bracket(self, size_t position, Block* inside, Worker w) except -1 nogil

    # Take the terms of a block, which are normal and distinct, and sort them; those with a zero coefficient
    # are dropped. The arguments of the environment's PolyFun are not compared. This empties the block.
    cdef int arrange(self, Block* block, Bracketing bracketing, Worker w) except -1


# The last step of a module. A subclass can treat coefficients its own way, as PolyFun and Modulus do.
cdef class Collector(Step):
    cdef Sorter sorter

    # Everything that has arrived; the collector is then empty again.
    cpdef Expression finish(self, Bracketing bracketing, Worker w)
