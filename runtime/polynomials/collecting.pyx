"""What the collectors of PolyFun, PolyRatFun and Modulus have in common."""

from libc.string cimport memset

from formc.runtime.core.blocks cimport Reader, advance, block_free, open_blocks
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_reset
from formc.runtime.core.terms cimport LEVI_CIVITA, NONCOMMUTING, factor_end, is_function
from formc.runtime.core.worker cimport Worker
from formc.runtime.spilling.packing cimport block_bytes

cdef enum:
    BYTES_PER_TERM = 64


cdef const word* place_of_function(const word* body, const word* end, word code) noexcept nogil:
    while body < end and is_function(body[0]) and body[0] != LEVI_CIVITA:
        if body[0] > code and not body[0] & NONCOMMUTING:
            break
        body = factor_end(body)
    return body


cdef size_t table_bytes(const Block* block) noexcept nogil:
    return block_bytes(block) + BYTES_PER_TERM * block.count + 2 * block.used


cdef class Adder(Collector):
    cdef int flush(self, Worker w) except -1 nogil:
        cdef Sorter* sorter = w.sorters[w.sorters_in_use - 1]
        cdef Reader reader
        cdef Block sums
        memset(&sums, 0, sizeof(Block))
        open_blocks(&reader, &sorter.block)
        while advance(&reader):
            if reader.term.coefficient.num != 0:
                self.take(&reader.term, w)
        self.write_terms(&sums, w)
        sorter_reset(sorter)
        open_blocks(&reader, &sums)
        while advance(&reader):
            if reader.term.coefficient.num != 0:
                sorter_add(sorter, &reader.term)
        block_free(&sums)
        return 0
