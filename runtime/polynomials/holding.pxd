cimport cython

from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.polynomials.ledger cimport Ledger, Values


# In its own blocks a term has the coefficient 1 and rat(HANDLE, position in `values`); or, where the values would
# not fit in memory, a parcel. It shares its ledger's memory, so only that ledger's thread may read or drop it.
@cython.no_gc_clear
cdef class LedgerExpression(Expression):
    cdef Ledger ledger
    cdef Worker worker
    cdef readonly object collector
    cdef Values values
    cdef size_t size  # of the values, in bytes
    cdef Expression spelled  # or None

    # Take the values that the terms name, and number them anew so that they are read in order.
    cdef int adopt(self, Values* values) except -1 nogil
