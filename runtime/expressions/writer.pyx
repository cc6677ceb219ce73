"""Making an expression block by block."""

from libc.stdint cimport uint32_t
from libc.stdlib cimport free
from libc.string cimport memset

from formc.runtime.core.blocks cimport Terms, block_adopt, block_free, block_term
from formc.runtime.core.memory cimport unlikely
from formc.runtime.core.numbers cimport count_limbs, is_small, number_add, number_copy
from formc.runtime.core.terms cimport same_words
from formc.runtime.core.worker cimport check_limits
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.forms cimport order_terms, take_term
from formc.runtime.spilling.store cimport store_of

cdef enum:
    BLOCK_WORDS = 1 << 16  # so that a block stays in the processor's cache while it is written or read


cdef inline void drop_if_cancelled(ExpressionWriter writer) noexcept nogil:
    cdef Block* block = &writer.latest
    if block.count and block.records[block.count - 1].coefficient.num == 0:
        block.count -= 1
        block.used = block.records[block.count].offset
        writer.count -= 1


cdef int seal(ExpressionWriter writer, bint is_last) except -1 nogil:
    cdef Block* block = &writer.latest
    cdef size_t low, high
    drop_if_cancelled(writer)
    writer.room = BLOCK_WORDS
    if block.count == 0:
        return 0
    for low in range(block.count // 2 if writer.descends else 0):
        high = block.count - 1 - low
        block.records[low], block.records[high] = block.records[high], block.records[low]
    is_last &= writer.result.block_count == 0
    return writer.store.keep(block, writer.result.add_block(), is_last, writer.worker)


cdef inline int append(ExpressionWriter writer, const Term* term) except -1 nogil:
    cdef size_t size = term.end - term.body
    if unlikely(writer.latest.count >= writer.store.block_terms or writer.room == 0):
        seal(writer, False)
    if unlikely(not (is_small(term.coefficient.num) and is_small(term.coefficient.den))):
        size += 2 * (count_limbs(term.coefficient.num) + count_limbs(term.coefficient.den))
    writer.room -= min(size, writer.room)
    writer.result.mask |= term.mask
    writer.count += 1
    return block_adopt(&writer.latest, term)


cdef class ExpressionWriter:
    def __init__(self, Bracketing bracketing, Worker worker not None, Expression empty=None):
        self.result = Expression.__new__(Expression) if empty is None else empty
        self.worker, self.store = worker, store_of(worker)
        self.result.owner, self.room = self.store, BLOCK_WORDS
        self.result.describe(bracketing, worker)

    def __dealloc__(self):
        block_free(&self.latest)

    cdef int adopt(self, const Term* term) except -1 nogil:
        return append(self, term)

    cdef int put(self, const Term* term) except -1 nogil:
        append(self, term)
        self.latest.records[self.latest.count - 1].coefficient = number_copy(&term.coefficient)
        return 0

    cdef int put_or_add(self, const Term* term) except -1 nogil:
        cdef Term last
        if self.latest.count:
            block_term(&self.latest, self.latest.count - 1, &last)
            if same_words(last.body, last.end, term.body, term.end):
                number_add(&self.latest.records[self.latest.count - 1].coefficient, &term.coefficient)
                return 0
            drop_if_cancelled(self)
        return self.put(term)

    cdef int put_sorted(self, Block* block) except -1 nogil:
        cdef uint32_t* positions = NULL
        cdef long count, number
        cdef Term term
        try:
            count = order_terms(block, self.result.bracketing, &positions, self.worker)
            for number in range(count):
                check_limits(self.worker)
                take_term(block, positions + number, count - number, &term)
                append(self, &term)
        finally:
            free(positions)
        return 0

    def add(self, Terms terms not None):
        cdef size_t position
        cdef Term term
        with nogil:
            for position in range(terms.block.count):
                block_term(&terms.block, position, &term)
                self.put(&term)

    cdef int move(self, Expression source, long start, long stop) except -1:
        cdef size_t number = source.block_at(start)
        cdef long end
        while start < stop:
            end = min(stop, source.starts[number + 1])
            if end - start == <long>source.first[number].count and source.owner is self.store:
                seal(self, False)
                self.result.add_block()[0] = source.first[number]
                memset(&source.first[number], 0, sizeof(Block))
                self.result.mask |= source.mask
                self.count += end - start
            else:
                self.add(source.terms_between(start, end, self.worker))
            start, number = end, number + 1
        return 0

    cpdef Expression finish(self):
        cdef Expression result = self.result
        cdef size_t low, high
        seal(self, True)
        block_free(&self.latest)
        for low in range(result.block_count // 2 if self.descends else 0):
            high = result.block_count - 1 - low
            result.first[low], result.first[high] = result.first[high], result.first[low]
        result.link_blocks()
        return result
