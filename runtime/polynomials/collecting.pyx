"""What the collectors of PolyFun, PolyRatFun and Modulus have in common."""

from libc.string cimport memset

from formc.runtime.core.blocks cimport Reader, advance, block_append, block_free, open_blocks
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_free, sorter_reset
from formc.runtime.core.steps cimport CONSUMED
from formc.runtime.core.terms cimport LEVI_CIVITA, NONCOMMUTING, factor_end, is_function
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.expression cimport Expression


cdef const word* place_of_function(const word* body, const word* end, word code) noexcept nogil:
    while body < end and is_function(body[0]) and body[0] != LEVI_CIVITA:
        if body[0] > code and not body[0] & NONCOMMUTING:
            break
        body = factor_end(body)
    return body


cdef class Adder(Collector):
    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        w.generated += 1
        self.take(term, w)
        return CONSUMED

    cdef int take(self, const Term* term, Worker w) except -1 nogil:
        sorter_add(&self.sorter, term)
        return 0

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        cdef Reader reader
        open_blocks(&reader, &self.sorter.block)
        while advance(&reader):
            block_append(block, &reader.term)
        sorter_free(&self.sorter)
        return 0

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
            sorter_add(sorter, &reader.term)
        block_free(&sums)
        return 0

    cpdef Expression finish(self, Bracketing bracketing, Worker w):
        cdef Expression result = Expression()
        cdef Block block
        memset(&block, 0, sizeof(Block))
        with nogil:
            self.write_terms(&block, w)
        result.arrange(&block, bracketing, w)
        return result
