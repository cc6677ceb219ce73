"""Growing and freeing blocks, and reading arguments as sums."""

from libc.stdlib cimport calloc, free
from libc.string cimport memset

from formc.runtime.core.memory cimport fail, reserve
from formc.runtime.core.numbers cimport read_number
from formc.runtime.core.terms cimport (
    COMPOSITE, FUNCTION, INTEGER, LOOSE, MINUS_VECTOR, SYMBOL, SYMBOLS, argument_end, inner_body, inner_body_end,
    inner_end, mask_of, tag_of, value_of,
)


cdef int block_grow(Block* block, size_t length) except -1 nogil:
    if block.used + length >= 0xFFFFFFFFUL:
        return fail("Sorting more than 16 GB of distinct terms at once is not supported")
    reserve(&block.records, &block.record_capacity, block.count + 1, sizeof(Record))
    reserve(&block.words, &block.word_capacity, block.used + length + 1, sizeof(word))
    block.word_capacity = min(block.word_capacity, 0xFFFFFFFFUL)
    return 0


cdef void block_reset(Block* block) noexcept nogil:
    cdef size_t position
    for position in range(block.count if block.keeper == NULL else 0):
        number_clear(&block.records[position].coefficient)
    block.count = block.used = 0


cdef void block_free(Block* block) noexcept nogil:
    block_reset(block)
    free(block.records)
    free(block.words)
    memset(block, 0, sizeof(Block))


cdef class Keeper:
    cdef const Block* fetch(self, const Block* block, Block* spare) except NULL nogil:
        return block


cdef int fetch_block(Reader* reader) except -1 nogil:
    if reader.spare == NULL:
        reader.spare = <Block*>calloc(1, sizeof(Block))
        if reader.spare == NULL:
            return fail("Out of memory")
    block_reset(reader.spare)
    reader.fetched = (<Keeper>reader.block.keeper).fetch(reader.block, reader.spare)
    return 0


cdef void free_spare(Reader* reader) noexcept nogil:
    block_free(reader.spare)
    free(reader.spare)
    reader.fetched = reader.spare = NULL


cdef void open_argument(Reader* reader, const word* argument) noexcept nogil:
    cdef word tag = tag_of(argument[0]), value = value_of(argument[0])
    cdef word* term = reader.spelled
    cdef word* body = term + 2
    open_blocks(reader, NULL)
    if tag == COMPOSITE:
        reader.inner = argument + 1
        reader.inner_stop = argument_end(argument)
        return
    if tag == INTEGER:
        if value == 0:
            return
        term[1] = 0
    elif tag == SYMBOL:
        term[1], body[0], body[1], body[2], body[3] = 4, SYMBOLS, 4, value, 1
    elif tag == FUNCTION:
        term[1], body[0], body[1] = 2, value, 2
    else:
        term[1], body[0], body[1], body[2] = 3, LOOSE, 3, value
    body[term[1]] = value if tag == INTEGER else -1 if tag == MINUS_VECTOR else 1
    body[term[1] + 1] = 1
    term[0] = term[1] + 4
    reader.inner = term
    reader.inner_stop = inner_end(term)


cdef bint advance_inner(Reader* reader) noexcept nogil:
    cdef const word* inner = reader.inner
    close_reader(reader)
    if inner == reader.inner_stop:
        return False
    reader.inner = inner_end(inner)
    reader.term.body = inner_body(inner)
    reader.term.end = inner_body_end(inner)
    reader.term.coefficient = read_number(reader.term.end, reader.inner)
    reader.term.mask = mask_of(reader.term.body, reader.term.end)
    reader.term.changed = CHANGED
    reader.owns_coefficient = True
    return True


cdef class Terms:
    def __dealloc__(self):
        block_free(&self.block)

    def __len__(self):
        return self.block.count
