"""Sorted expressions in blocks, with the index of their brackets."""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from formc.runtime.core.blocks cimport (
    Reader, Record, Terms, advance, block_adopt, block_append, block_free, block_reset, block_term, close_reader,
    open_blocks,
)
from formc.runtime.core.memory cimport fail, reserve
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_free
from formc.runtime.core.steps cimport feed
from formc.runtime.core.terms cimport Span, mask_of, same_words, term_weight
from formc.runtime.core.worker cimport check_limits
from formc.runtime.expressions.forms cimport order_terms, take_term
from formc.runtime.spilling.store cimport Store, read_block, store_of

cdef extern from *:
    bint replace_pointer "__sync_bool_compare_and_swap"(BracketIndex**, BracketIndex*, BracketIndex*) noexcept nogil
    bint is_instance "PyObject_TypeCheck"(void*, void*) noexcept nogil

cdef enum:
    PIECE_WORDS = 1 << 18
    PIECE_BLOCKS = 4

cdef void* STORE = <void*>Store


cdef int index_add(BracketIndex* index, const word* outside, const word* end, long count) except -1 nogil:
    cdef size_t known = index.outsides.block.count
    cdef Term term
    if known:
        block_term(&index.outsides.block, known - 1, &term)
        if same_words(outside, end, term.body, term.end):
            index.starts[known] += count
            return 0
    reserve(&index.starts, &index.capacity, known + 2, sizeof(long))
    if known == 0:
        index.starts[0] = 0
    index.starts[known + 1] = index.starts[known] + count
    term = Term(outside, end, small_number(1), mask_of(outside, end), 0)
    sorter_add(&index.outsides, &term)
    return 0


cdef void index_free(BracketIndex* index) noexcept nogil:
    if index != NULL:
        sorter_free(&index.outsides)
        free(index.starts)
        free(index)


cdef inline void divide_at(Expression expression, const Block* terms, size_t position, word* room, Span* outside,
                           Span* inside) noexcept nogil:
    cdef Term term
    block_term(terms, position, &term)
    expression.bracketing.divide(&term, expression.polyfun, room, outside, inside)


cdef int index_block(Expression expression, const Block* block, BracketIndex* index, Block* spare, Worker w
                     ) except -1 nogil:
    """A block that starts and ends in one bracket need not be read."""
    cdef Span outside, last, inside
    cdef size_t position
    block_reset(spare)
    read_block(block, 0, 1, spare)
    read_block(block, block.count - 1, block.count, spare)
    divide_at(expression, spare, 0, w.top, &outside, &inside)
    divide_at(expression, spare, 1, <word*>inside.end, &last, &inside)
    if same_words(outside.start, outside.end, last.start, last.end):
        return index_add(index, outside.start, outside.end, block.count)
    if block.keeper != NULL:
        block_reset(spare)
        read_block(block, 0, block.count, spare)
        block = spare
    for position in range(block.count):
        check_limits(w)
        divide_at(expression, block, position, w.top, &outside, &inside)
        index_add(index, outside.start, outside.end, 1)
    return 0


cdef int make_index(Expression expression, Worker w) except -1 nogil:
    """Threads may do this at the same time; the first index to be ready stays."""
    cdef BracketIndex* index = <BracketIndex*>calloc(1, sizeof(BracketIndex))
    cdef size_t number
    cdef Block spare
    if index == NULL:
        return fail("Out of memory")
    memset(&spare, 0, sizeof(Block))
    try:
        for number in range(expression.block_count if expression.bracketing is not None else 0):
            index_block(expression, &expression.first[number], index, &spare, w)
        if replace_pointer(&expression.index, NULL, index):
            index = NULL
    finally:
        block_free(&spare)
        index_free(index)
    return 0


cdef int copy_range(Expression expression, long start, long stop, Block* target, Use use, bint insides, Worker w
                    ) except -1 nogil:
    cdef size_t number = expression.block_at(start)
    cdef long base, end
    cdef Block spare
    memset(&spare, 0, sizeof(Block))
    try:
        while start < min(stop, expression.count):
            base, end = expression.starts[number], min(stop, expression.starts[number + 1])
            if expression.first[number].keeper == NULL and expression.first[number].count:
                copy_terms(expression, &expression.first[number], start - base, end - base, target, use, insides, w)
            else:
                block_reset(&spare)
                read_block(&expression.first[number], start - base, end - base, &spare)
                copy_terms(expression, &spare, 0, spare.count, target, use, insides, w)
            start, number = end, number + 1
    finally:
        block_free(&spare)
    return 0


cdef int copy_terms(Expression expression, const Block* source, size_t start, size_t stop, Block* target, Use use,
                    bint insides, Worker w) except -1 nogil:
    cdef word* mark = w.top
    cdef size_t position
    cdef Term term
    cdef Span outside, inside
    for position in range(start, stop):
        block_term(source, position, &term)
        expression.spell_out(&term, use, w)
        if insides:
            expression.bracketing.divide(&term, expression.polyfun, w.top, &outside, &inside)
            term.body, term.end, term.mask = inside.start, inside.end, mask_of(inside.start, inside.end)
        block_append(target, &term)
        w.top = mark
    return 0


@cython.no_gc_clear  # the owner is needed to the last
cdef class Expression:
    def __dealloc__(self):
        for number in range(self.block_count):
            self.discard(number)
        free(self.first)
        free(self.starts)
        index_free(self.index)

    def __len__(self):
        return self.count

    def weight(self):
        cdef Reader reader
        cdef long weight = 0
        open_blocks(&reader, self.first)
        with nogil:
            while advance(&reader):
                weight += term_weight(&reader.term)
        return weight

    # Reading

    cdef int open(self, Worker w) except -1 nogil:
        return 0

    cdef const Block* terms(self, Worker w) except? NULL nogil:
        self.open(w)
        return self.first

    cdef int spell_out(self, Term* term, Use use, Worker w) except -1 nogil:
        return 0

    cdef int feed_range(self, void* step, long start, const long* stop, bint consume, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef long position = start
        cdef Reader reader
        self.open(w)
        if start >= self.count:
            return 0
        cdef size_t number = self.block_at(start)
        open_blocks(&reader, &self.first[number])
        reader.position = start - self.starts[number]
        try:
            while position < min(stop[0], self.count):
                w.input_number += 1  # first: at any pause, the terms after this number may be given away
                advance(&reader)
                self.spell_out(&reader.term, FED_FOR_GOOD if consume else FED, w)
                feed(step, &reader.term, w)
                w.top = mark
                position += 1
                if position == self.starts[number + 1]:
                    if consume and self.starts[number] >= start:
                        self.discard(number)
                    number += 1
        finally:
            close_reader(&reader)
        return 0

    cdef int read_terms(self, long start, long stop, Block* target, Worker w) except -1 nogil:
        self.open(w)
        return copy_range(self, start, stop, target, READ, False, w)

    cdef int read_insides(self, long start, long stop, Block* target, Worker w) except -1 nogil:
        self.open(w)
        return copy_range(self, start, stop, target, READ, self.bracketing is not None, w)

    cdef const BracketIndex* brackets(self, Worker w) except NULL nogil:
        self.open(w)
        if self.index == NULL:
            make_index(self, w)
        return self.index

    cdef int read_bracket(self, size_t position, Block* inside, Worker w) except -1 nogil:
        cdef const long* starts = self.brackets(w).starts
        return self.read_insides(starts[position], starts[position + 1], inside, w)

    def terms_between(self, long start, long stop, Worker w not None, Use use=SENT):
        cdef Terms terms = Terms()
        with nogil:
            self.open(w)
            copy_range(self, max(start, 0), stop, &terms.block, use, False, w)
        return terms

    cdef long piece_length(self, Worker w) except -1:
        cdef size_t words = 1, number
        self.open(w)
        for number in range(self.block_count):
            words += self.first[number].used
        return max(1, min(PIECE_BLOCKS * store_of(w).block_terms, PIECE_WORDS * <size_t>self.count // words))

    def piece(self, long number, Worker w not None):
        length = self.piece_length(w)
        return self.terms_between(number * length, (number + 1) * length, w, READ)

    def pieces(self, Worker w not None):
        """All terms in order, as Terms of a megabyte or two."""
        length = self.piece_length(w)
        return (self.terms_between(start, start + length, w, READ) for start in range(0, self.count, length))

    # As a share of an expression that several workers hold: see `views.pyx`

    def outline(self, Worker w not None):
        from formc.runtime.expressions.views import outline

        return outline(self, w)

    def adopt_view(self, outlines, fetch):
        from formc.runtime.expressions.views import adopt_view

        adopt_view(self, outlines, fetch)

    def adopt_shares(self, shares, Worker w not None):
        from formc.runtime.expressions.views import adopt_shares

        adopt_shares(self, shares, w)

    # Making

    cpdef describe(self, Bracketing bracketing, Worker w):
        self.bracketing, self.polyfun = bracketing, w.environment.polyfun
        self.revision, self.sort_mode = w.environment.revision, w.environment.sort_mode

    cdef int arrange(self, Block* block, Bracketing bracketing, Worker w) except -1:
        cdef uint32_t* positions = NULL
        cdef Block* target
        cdef long count, number
        cdef Term term
        self.describe(bracketing, w)
        try:
            with nogil:
                count = order_terms(block, bracketing, &positions, w)
                if count:
                    target = self.add_block()
                    reserve(&target.records, &target.record_capacity, count, sizeof(Record))
                    reserve(&target.words, &target.word_capacity, block.used + 1, sizeof(word))
                for number in range(count):
                    take_term(block, positions + number, count - number, &term)
                    block_adopt(target, &term)
                    self.mask |= term.mask
                self.link_blocks()
        finally:
            free(positions)
            block_free(block)
        return 0

    cdef Block* add_block(self) except NULL nogil:
        if self.block_capacity == 0:  # most have just one
            self.first = <Block*>calloc(1, sizeof(Block))
            self.block_capacity = self.first != NULL
        reserve(&self.first, &self.block_capacity, self.block_count + 1, sizeof(Block))
        self.block_count += 1
        return <Block*>memset(&self.first[self.block_count - 1], 0, sizeof(Block))

    cdef int link_blocks(self) except -1 nogil:
        cdef size_t number
        self.starts = <long*>calloc(self.block_count + 1, sizeof(long))
        if self.starts == NULL:
            return fail("Out of memory")
        for number in range(self.block_count):
            self.starts[number + 1] = self.starts[number] + self.first[number].count
            self.first[number].next = &self.first[number + 1] if number + 1 < self.block_count else NULL
        self.count = self.starts[self.block_count]
        return 0

    cdef size_t block_at(self, long position) noexcept nogil:
        cdef size_t low = 0, high = self.block_count, middle
        while high - low > 1:
            middle = (low + high) // 2
            if self.starts[middle] <= position:
                low = middle
            else:
                high = middle
        return low

    cdef void discard(self, size_t number) noexcept nogil:
        cdef Block* following = self.first[number].next
        if self.owner is None:
            block_free(&self.first[number])
            self.first[number].next = following
        elif is_instance(<void*>self.owner, STORE):
            (<Store>self.owner).discard(&self.first[number])
