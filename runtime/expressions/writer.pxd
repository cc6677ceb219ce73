from formc.runtime.core.blocks cimport Block
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.spilling.store cimport Store


# ExpressionWriter(bracketing, worker) makes one Expression, within the budget, of terms that come in order.
# From Python: `add(terms)` and `finish()`. A third argument is an empty Expression to fill.
cdef class ExpressionWriter:
    cdef Expression result
    cdef Worker worker
    cdef Store store
    cdef Block latest  # not yet in the result; it has the last term
    cdef size_t room  # the words that it may still take
    cdef long count
    cdef bint descends  # the terms come in the opposite order

    cdef int put(self, const Term* term) except -1 nogil
    cdef int adopt(self, const Term* term) except -1 nogil  # its coefficient passes to the writer
    cdef int put_or_add(self, const Term* term) except -1 nogil  # it may have the body of the last term

    # Sort the distinct terms of a block and put them, but for those that are zero. This leaves all of them zero.
    cdef int put_sorted(self, Block* block) except -1 nogil

    # Put the terms [start, stop) of another writer's result, which loses the blocks that lie wholly between.
    cdef int move(self, Expression source, long start, long stop) except -1

    cpdef Expression finish(self)
