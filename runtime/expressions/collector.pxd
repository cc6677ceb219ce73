# The last step of a module. It adds up terms in a table; a table that is full becomes a sorted run, which the
# budget may send to a file, and at the end the runs are merged.

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.queue cimport Queue
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.steps cimport Step
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.writer cimport ExpressionWriter


# A subclass can treat coefficients its own way, as PolyFun and Modulus do, by overriding the methods down to `bodies`.
# For the exchange between workers there are `held`, `sample`, `deal` and `receive`: see `exchange.pyx`.
cdef class Collector(Step):
    cdef Sorter sorter
    cdef list runs  # Expressions, none of them empty
    cdef Bracketing bracketing  # of the runs
    cdef bint runs_are_final  # their terms can stand in the result as they are
    cdef long unchecked  # words that may arrive before the table's size is looked at again

    # Add a term to the table. It must also take what `write_partial` wrote, here or in another worker.
    cdef int take(self, const Term* term, Worker w) except -1 nogil

    # Append the table's sums as distinct normal terms, in any order and some perhaps zero, and empty the table.
    cdef int write_terms(self, Block* block, Worker w) except -1 nogil

    # The same, which is what these do by default: for terms that will be taken again, of which several may have
    # one form; for those too, but any in the part `own` may stay; and for the blocks of a `new_expression`.
    cdef int write_partial(self, Block* block, Worker w) except -1 nogil
    cdef int write_foreign(self, Block* block, const Block* splitters, long own, Worker w) except -1 nogil
    cdef int write_final(self, Block* block, Worker w) except -1 nogil
    cdef Expression new_expression(self, Worker w)

    cdef size_t footprint(self) noexcept nogil  # about how many bytes the table takes, and will while it is sorted
    cdef const Block* bodies(self) noexcept nogil  # one for each term in the table; any PolyFun may be left out

    cdef int admit(self, const Term* term, Worker w) except -1 nogil  # take it, within the worker's allowance
    cdef int is_full(self, Worker w) except -1 nogil
    cdef int catch_up(self, Worker w) except -1  # afterwards, all terms are in the table or in the runs
    cdef int put_merged(self, list runs, ExpressionWriter writer, bint is_final, Worker w) except -1

    # Name the brackets before terms arrive. That is not needed, but runs are otherwise sorted twice.
    cpdef begin(self, Bracketing bracketing, Worker w)

    # Everything that has arrived; the collector is then empty again.
    cpdef Expression finish(self, Bracketing bracketing, Worker w)


# For ordinary coefficients. Terms that arrive in order, or in the opposite order, need no table: that is a *streak*.
cdef class PlainCollector(Collector):
    cdef Queue queue
    cdef ExpressionWriter streak
    cdef Block last_form  # in the streak, unless that is the term's body
    cdef long streaks  # that have become runs
    cdef size_t arrivals  # in the present table
    cdef size_t roomy  # so many terms in the table are too many, unless they often meet equal ones
