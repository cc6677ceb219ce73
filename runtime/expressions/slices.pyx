"""Reading a bracket of any length in slices."""

from libc.stdlib cimport calloc, free

from formc.runtime.core.blocks cimport Keeper, block_free
from formc.runtime.core.memory cimport fail

cdef enum:
    SLICE_WORDS = 1 << 16
    MOST_SLICE_TERMS = 1 << 12

# Its block's ticket is the number of its first term in the expression.
cdef struct Slice:
    Block block
    void* expression
    void* worker


cdef class Slicer(Keeper):
    cdef const Block* fetch(self, const Block* block, Block* spare) except NULL nogil:
        cdef const Slice* part = <const Slice*>block
        (<Expression>part.expression).read_insides(block.ticket, block.ticket + block.count, spare, <Worker>part.worker)
        return spare


cdef Slicer SLICER = Slicer()  # it has no state


cdef Block* open_bracket(Expression expression, size_t position, bint may_copy, Worker w) except NULL nogil:
    cdef long start = expression.brackets(w).starts[position], stop = expression.brackets(w).starts[position + 1]
    cdef const Block* source = &expression.first[expression.block_at(start)]
    cdef long words = source.used // max(source.count, <size_t>1) + 1
    cdef long length = max(1, min(SLICE_WORDS // words, <long>MOST_SLICE_TERMS, <long>(w.allowance // 1024)))
    cdef long count = (stop - start + length - 1) // length, number
    cdef Slice* slices = <Slice*>calloc(count, sizeof(Slice))
    cdef Block* block
    if slices == NULL:
        fail("Out of memory")
    if count == 1 and may_copy:
        expression.read_insides(start, stop, &slices.block, w)
        return &slices.block
    for number in range(count):
        slices[number].expression, slices[number].worker, block = <void*>expression, <void*>w, &slices[number].block
        block.keeper, block.ticket = <void*>SLICER, start + number * length
        block.count = min(length, stop - <long>block.ticket)
        block.used, block.next = block.count * words, &slices[number + 1].block if number + 1 < count else NULL
    return &slices.block


cdef void close_bracket(Block* first) noexcept nogil:
    if first != NULL:
        block_free(first)
        free(first)
