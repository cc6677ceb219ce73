# Where the blocks of a run's expressions live: as they are while they are few, then packed, and then in a file.

from formc.runtime.core.blocks cimport Block, Keeper
from formc.runtime.core.worker cimport Worker


# The keepers of an expression's blocks are all of this kind.
cdef class Shelf(Keeper):
    # Append the terms [start, stop) of a block.
    cdef int read(self, const Block* block, size_t start, size_t stop, Block* target) except -1 nogil


# The same for a block with a Shelf or without a keeper.
cdef int read_block(const Block* block, size_t start, size_t stop, Block* target) except -1 nogil


# Store(limit, folder, block_terms): blocks may take `limit` bytes of memory. All threads of a run share one.
cdef class Store(Shelf):
    cdef readonly size_t limit
    cdef readonly size_t block_terms  # the most in one block
    cdef readonly size_t resident  # bytes of blocks in memory
    cdef size_t unpacked  # of those, in blocks that are not packed
    cdef readonly object file  # a PageFile

    # Move the terms into the empty block `kept`. With `is_whole` they are all of an expression.
    cdef int keep(self, Block* terms, Block* kept, bint is_whole, Worker w) except -1 nogil

    # The same for a block that is packed already; and the bytes of any block that this store keeps.
    cdef int keep_packed(self, const unsigned char* packed, size_t size, Block* kept, Worker w) except -1 nogil
    cdef bytes packed_bytes(self, const Block* kept)

    # Free what `keep` made. The block is then empty, and keeps its `next`.
    cdef void discard(self, Block* kept) noexcept nogil


# The one in `w.budget`; a worker without one gets one without a limit.
cdef Store store_of(Worker w)
