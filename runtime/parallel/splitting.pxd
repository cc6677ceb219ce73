# Giving away terms that are still to be multiplied out.

from formc.runtime.algebra.products cimport Portion
from formc.runtime.algebra.sums cimport Hole
from formc.runtime.core.blocks cimport Block, Reader
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.parallel.outbox cimport Outbox, may_give

cdef enum:
    MOST_REFUSALS = 64


# Dummy indices and a PolyFun's handles mean something only where they were made.
cdef inline bint can_travel(Worker w) noexcept nogil:
    return w.free_order and not w.environment.has_dummies and w.environment.polyfun == 0


cdef inline bint may_split(Worker w) noexcept nogil:
    return may_give(w) and can_travel(w) and (<Outbox>w.outbox).refusals < MOST_REFUSALS


# If `may_split`: the raw factors [start, w.top), if they still have a sum. Returns whether it gave them.
cdef int give_raw(const word* start, const Number* coefficient, int changed, void* step, Worker w) except -1 nogil

# If `may_split`: a fair share of the fillings that a reader of blocks has left for a hole, if that is worth it.
cdef int give_fillings(const Hole* hole, Reader* reader, bint has_other_sums, Worker w) except -1 nogil

# Give a portion of a long product of polynomials to each worker that is free, and set what is left for this one.
cdef int share_product(const Hole* hole, const Block** factors, long count, Portion* own, Worker w) except -1 nogil

# A PRODUCT_JOB, from the end of its header.
cdef int run_product(const Term* job, void* step, Worker w) except -1 nogil
