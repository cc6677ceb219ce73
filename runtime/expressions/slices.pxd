# The brackets of an expression, however long they are and however many.

from formc.runtime.core.blocks cimport Block, Reader
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression

# The terms [start, stop) of an expression.
cdef struct Stretch:
    long start
    long stop

# The most terms in a short bracket.
cdef long slice_length(Worker w) noexcept nogil

# The contents of a bracket, for `open_blocks`. A short one is copied if `may_copy`. Otherwise the blocks hold no
# terms: a Reader gets them from the expression, which must outlive them, with the scratch stack of this worker, so
# no other thread may read them.
cdef Block* open_bracket(Expression expression, Stretch bracket, bint may_copy, Worker w) except NULL nogil

# The same as `block_free` of the first and `free` of the pointer.
cdef void close_bracket(Block* first) noexcept nogil

# Whether the expression has its index of brackets, or the worker's allowance has room for that.
cdef int may_index(Expression expression, Worker w) except -1 nogil

# Find a bracket by bisection, without the index. Returns whether there is one with this outside.
cdef int search_bracket(Expression expression, const Term* outside, Stretch* bracket, Worker w) except -1 nogil


# BracketWalk(expression, worker) visits brackets by their number, best in turn. It needs no index.
cdef class BracketWalk:
    cdef readonly Expression expression
    cdef readonly long count
    cdef Term outside  # these two are the result of `visit`, until the next
    cdef const Block* inside

    cdef Worker worker
    cdef long* marks  # without an index: where every 64th bracket starts
    cdef size_t mark_capacity
    cdef Reader reader  # at the first term of a bracket
    cdef long number, position  # of that bracket and that term
    cdef Block outside_words, copied
    cdef Block* slices

    cdef int visit(self, long number) except -1 nogil
