# Giving away terms that are still to be multiplied out. Call these only if `may_split`.

from formc.runtime.algebra.sums cimport Hole
from formc.runtime.core.blocks cimport Block, Reader
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.worker cimport Worker
from formc.runtime.parallel.outbox cimport Outbox, may_give

cdef enum:
    MOST_REFUSALS = 64
    LARGEST_SPLIT = 1 << 25  # words


# Dummy indices and a PolyFun's handles mean something only where they were made.
cdef inline bint may_split(Worker w) noexcept nogil:
    return (may_give(w) and w.free_order and not w.environment.has_dummies and w.environment.polyfun == 0
            and (<Outbox>w.outbox).refusals < MOST_REFUSALS)


# Append raw factors with each pointer replaced by the terms behind it. Returns False if that takes more than
# `most` words, or if they would be slower in that form.
cdef int put_travelling(const word* factor, const word* end, long most, Worker w) except -1 nogil

# Append up to `count` of a reader's terms as one SUM, each `stride`-th of them.
cdef int put_slice(Reader* reader, long count, long stride, word power, Worker w) except -1 nogil

# The raw factors [start, w.top), if they still have a sum. Returns whether it gave them.
cdef int give_raw(const word* start, const Number* coefficient, int changed, void* step, Worker w) except -1 nogil

# A fair share of the fillings that a reader of blocks has left for a hole, if that is worth it.
cdef int give_fillings(const Hole* hole, Reader* reader, bint has_other_sums, Worker w) except -1 nogil
