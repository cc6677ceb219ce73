# Terms that a batch holds, with the number of a *bucket* in place of their mask. A *pile* has whole buckets.
# A term that is moved leaves a zero behind.

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.worker cimport Worker

cdef enum:
    BUCKETS = 4096

cdef int move_terms(Block* source, size_t start, size_t stop, Block* target) except -1 nogil
cdef int move_by_bucket(Block* source, Block** targets) except -1 nogil

# The longest come first, so that workers end together.
cdef int make_piles(Block* source, Block* piles, long count) except -1 nogil

# If other workers are free, give them the last piles, to enter at `step`. Returns how many; the first always stays.
cdef long give_piles(const Block* piles, long count, void* step, Worker w) except -1 nogil
