# A sorted expression: a row of blocks, which may be packed, in a file, or with other workers.

from libc.stdint cimport uint64_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.brackets cimport Bracketing

# What a term is wanted for.
cdef enum Use:
    READ
    FED  # to a module
    FED_FOR_GOOD  # and never wanted again
    SENT  # to another worker, which will feed it

cdef struct BracketIndex:
    Sorter outsides  # what stands outside each bracket, in order, with a hash index
    long* starts  # the number of each bracket's first term, and last the number of terms
    size_t capacity

# Count more terms in the last bracket, or in a new one.
cdef int index_add(BracketIndex* index, const word* outside, const word* end, long count) except -1 nogil


# Normal, distinct terms in the order in which they print. It never changes once it is made, and several threads
# may read it. Expression() is zero. From Python: len(), and `weight()` in FORM's words.
cdef class Expression:
    cdef public long count
    cdef public uint64_t mask  # of all its terms together
    cdef public long revision  # the environment's, when it was made
    cdef public int sort_mode
    cdef public word polyfun
    cdef public Bracketing bracketing  # or None. Terms stay whole under brackets; `bracketing.split` parts them

    # For those who make expressions. Others go through the methods, since a subclass may make these on demand.
    cdef Block* first  # an array, whose blocks are also linked
    cdef long* starts  # the number of each block's first term, and last the number of terms
    cdef size_t block_count, block_capacity
    cdef object owner  # of the blocks' terms: a Store, anything that lends them, or None for the expression itself
    cdef BracketIndex* index

    # Whatever reads terms or brackets calls this first.
    cdef int open(self, Worker w) except -1 nogil

    # For `open_blocks`. A subclass that keeps its terms in another form makes these on demand.
    cdef const Block* terms(self, Worker w) except? NULL nogil

    # Such a subclass points a term of its own blocks at the proper body, which it appends to the scratch stack.
    cdef int spell_out(self, Term* term, Use use, Worker w) except -1 nogil

    # Send the terms [start, stop[0]) through a module; the stop may come nearer meanwhile. With `consume`, blocks
    # may be freed on the way, for good.
    cdef int feed_range(self, void* step, long start, const long* stop, bint consume, Worker w) except -1 nogil

    # Append the terms [start, stop).
    cdef int read_terms(self, long start, long stop, Block* target, Worker w) except -1 nogil

    # The same, but only what stands inside their brackets.
    cdef int read_insides(self, long start, long stop, Block* target, Worker w) except -1 nogil

    # It is made when it is first asked for, and is empty if there are no brackets.
    cdef const BracketIndex* brackets(self, Worker w) except NULL nogil

    # Append to `inside` the contents of the bracket at a position in the index, in order.
    cdef int read_bracket(self, size_t position, Block* inside, Worker w) except -1 nogil

    # How many terms make a piece of a megabyte or two.
    cdef long piece_length(self, Worker w) except -1

    # Note the brackets, and the declarations under which the terms are normal and in order.
    cpdef describe(self, Bracketing bracketing, Worker w)

    # Take the terms of a block, which are normal and distinct, and sort them; those with a zero coefficient
    # are dropped. The arguments of the environment's PolyFun are not compared. This empties the block.
    # The terms stay in memory as they are, whatever the budget: a Collector or an ExpressionWriter heeds that.
    cdef int arrange(self, Block* block, Bracketing bracketing, Worker w) except -1

    # To make one otherwise: fill new blocks, each before the next is added, and then link them, which counts them.
    cdef Block* add_block(self) except NULL nogil
    cdef int link_blocks(self) except -1 nogil

    cdef size_t block_at(self, long position) noexcept nogil  # the one that has this term
    cdef void discard(self, size_t number) noexcept nogil  # the terms of a block, if they are its own
