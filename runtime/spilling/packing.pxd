# A block as flat bytes, for memory, a temporary file or another process. It is no stored format.

from formc.runtime.core.blocks cimport Block

ctypedef unsigned char byte

# The most that `pack_block` may write.
cdef size_t packed_bound(const Block* block) noexcept nogil

# Returns the number of bytes. Terms in order pack best, to about a tenth.
cdef size_t pack_block(byte* packed, const Block* block) noexcept nogil

cdef size_t packed_count(const byte* packed) noexcept nogil
cdef size_t packed_words(const byte* packed) noexcept nogil
cdef bytes as_packed_bytes(const Block* block)

# Append the terms [start, stop). It takes a time in proportion to their number.
cdef int unpack_block(const byte* packed, size_t start, size_t stop, Block* target) except -1 nogil

# About how many bytes the terms of a block without a keeper take, with their large coefficients.
cdef size_t block_bytes(const Block* block) noexcept nogil
