# Blocks, the fixed-width term arrays, and the one way to read terms out of blocks and arguments.
#
#     open_argument(&reader, argument)      # or open_blocks
#     while advance(&reader):
#         ... reader.term ...

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from formc.runtime.core.memory cimport unlikely, word
from formc.runtime.core.numbers cimport Number, number_clear, number_copy
from formc.runtime.core.terms cimport CHANGED, Term

cdef struct Record:
    uint64_t mask
    Number coefficient  # owned by the block
    uint32_t offset  # of the body in the block's words
    uint32_t length

# All zero is an empty block. Appending may move `records` and `words`.
cdef struct Block:
    Record* records
    word* words
    size_t count
    size_t used  # words
    size_t record_capacity
    size_t word_capacity
    Block* next  # a long sum goes on in further blocks, which whoever linked them owns
    void* keeper  # a Keeper if the terms are elsewhere: then only `count` and `used` hold, and a Reader fetches them
    size_t ticket  # the keeper's name for the block


# Holds the terms of blocks that are not in memory as records: packed, on disk, or with another worker.
cdef class Keeper:
    # The block's terms: put into `spare`, which is empty, or in a block that lasts as long as the keeper does.
    # Several threads may fetch at once.
    cdef const Block* fetch(self, const Block* block, Block* spare) except NULL nogil


cdef int block_grow(Block* block, size_t length) except -1 nogil

# Drop the terms but keep the memory; or give that back too. Neither follows `next`.
cdef void block_reset(Block* block) noexcept nogil
cdef void block_free(Block* block) noexcept nogil


# Append a term whose coefficient passes to the block. The body must not lie in this block.
cdef inline int block_adopt(Block* block, const Term* term) except -1 nogil:
    cdef size_t length = term.end - term.body
    if unlikely(block.count == block.record_capacity or block.used + length >= block.word_capacity):
        block_grow(block, length)
    cdef Record* record = &block.records[block.count]
    record.mask = term.mask
    record.coefficient = term.coefficient
    record.offset = <uint32_t>block.used
    record.length = <uint32_t>length
    memcpy(block.words + block.used, term.body, length * sizeof(word))
    block.used += length
    block.count += 1
    return 0


cdef inline int block_append(Block* block, const Term* term) except -1 nogil:
    block_adopt(block, term)
    block.records[block.count - 1].coefficient = number_copy(&term.coefficient)
    return 0


cdef inline void block_term(const Block* block, size_t position, Term* term) noexcept nogil:
    cdef const Record* record = &block.records[position]
    term.body = block.words + record.offset
    term.end = term.body + record.length
    term.coefficient = record.coefficient
    term.mask = record.mask
    term.changed = CHANGED


# `term` is valid until the next `advance`. Do not copy a reader in use, and `close_reader` one left early.
cdef struct Reader:
    Term term
    const Block* block
    size_t position
    const word* inner  # the next term of a composite argument
    const word* inner_stop
    bint owns_coefficient
    const Block* fetched  # the terms of `block` if that has a keeper, once they are needed
    Block* spare  # owned
    word spelled[8]  # a simple argument, written out as a term


# Reads `first`, which may be NULL, and the blocks linked to it.
cdef inline void open_blocks(Reader* reader, const Block* first) noexcept nogil:
    reader.block = first
    reader.position = 0
    reader.inner = reader.inner_stop = NULL
    reader.owns_coefficient = False
    reader.fetched = reader.spare = NULL


# Any argument is a sum: 0 has no terms, `-p` has one.
cdef void open_argument(Reader* reader, const word* argument) noexcept nogil
cdef bint advance_inner(Reader* reader) noexcept nogil
cdef int fetch_block(Reader* reader) except -1 nogil
cdef void free_spare(Reader* reader) noexcept nogil


# It fails only if a keeper does.
cdef inline int advance(Reader* reader) except -1 nogil:
    cdef const Block* block
    while reader.block != NULL:
        block = reader.block
        if reader.position < block.count:
            if unlikely(block.keeper != NULL):
                if reader.fetched == NULL:
                    fetch_block(reader)
                block = reader.fetched
            block_term(block, reader.position, &reader.term)
            reader.position += 1
            return True
        reader.block = block.next
        reader.fetched = NULL
        reader.position = 0
    return advance_inner(reader)


cdef inline void close_reader(Reader* reader) noexcept nogil:
    if reader.owns_coefficient:
        number_clear(&reader.term.coefficient)
        reader.owns_coefficient = False
    if unlikely(reader.spare != NULL):
        free_spare(reader)


# A block with an owner, for steps and for Python.
cdef class Terms:
    cdef Block block
