from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Collector


# The base of the collectors that treat coefficients their own way. For a Term environment, `flush` adds up the terms
# in the latest borrowed sorter, where they stay.
cdef class Adder(Collector):
    cdef int take(self, const Term* term, Worker w) except -1 nogil

    # Append the sums, as distinct normal terms in any order, and become empty.
    cdef int write_terms(self, Block* block, Worker w) except -1 nogil


# Where a commuting function with this code goes in a normal body, after any others of its name.
cdef const word* place_of_function(const word* body, const word* end, word code) noexcept nogil
