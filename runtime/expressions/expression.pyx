"""Sorted expressions in blocks, with the index of their brackets."""

from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memset

from formc.runtime.core.blocks cimport (
    Reader, Record, advance, block_adopt, block_append, block_free, block_term, open_blocks,
)
from formc.runtime.core.memory cimport fail, prefetch, reserve
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_free
from formc.runtime.core.sorting cimport sort_positions
from formc.runtime.core.steps cimport CONSUMED, feed
from formc.runtime.core.terms cimport (
    NONCOMMUTING, Span, Term, factor_end, mask_of, same_words, term_weight,
)
from formc.runtime.core.worker cimport close_factor, open_factor, put_words

cdef enum:
    BLOCK_TERMS = 1 << 15
    BLOCK_WORDS = 1 << 19
    # Sorts after every real factor, as the end of what stands outside a bracket does.
    BRACKET_MARK = NONCOMMUTING | (1 << 26)


cdef int put_sorted_form(const Term* term, Bracketing bracketing, Worker w) except -1 nogil:
    """What decides a term's place: the outside of its bracket, the inside, and last a PolyFun without arguments."""
    cdef Span outside, inside = Span(term.body, term.end)
    cdef word* start = w.top
    cdef const word* factor
    cdef word* form
    cdef word polyfun = w.environment.polyfun
    cdef bint has_polyfun = False
    if bracketing is not None:
        bracketing.split(term, &outside, &inside, w)
    form = w.top
    if bracketing is not None:
        put_words(w, outside.start, outside.end)
        close_factor(w, open_factor(w, BRACKET_MARK))
    factor = inside.start
    while factor < inside.end:
        if factor[0] == polyfun:
            has_polyfun = True
        else:
            put_words(w, factor, factor_end(factor))
        factor = factor_end(factor)
    if has_polyfun:
        close_factor(w, open_factor(w, polyfun))
    return <int>(form - start)


cdef int write_sorted_forms(const Block* block, Bracketing bracketing, Block* forms, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef size_t position
    cdef Term term, form
    form.coefficient, form.mask = small_number(1), 0
    for position in range(block.count):
        block_term(block, position, &term)
        form.body = start + (put_sorted_form(&term, bracketing, w) if term.coefficient.num else 0)
        form.end = w.top
        block_adopt(forms, &form)
        w.top = start
    return 0


cdef Block* add_block(Block** link, const Block* source, const uint32_t* positions, size_t count) except NULL nogil:
    """A block with exactly the room for the next of these terms."""
    cdef size_t terms = 0, words = 0
    link[0] = <Block*>calloc(1, sizeof(Block))
    if link[0] == NULL:
        fail("Out of memory")
    while terms < min(count, <size_t>BLOCK_TERMS) and words < BLOCK_WORDS:
        if terms + 16 < count:
            prefetch(&source.records[positions[terms + 16]])
        words += source.records[positions[terms]].length
        terms += 1
    reserve(&link[0].records, &link[0].record_capacity, terms, sizeof(Record))
    reserve(&link[0].words, &link[0].word_capacity, words + 1, sizeof(word))
    return link[0]


cdef int note_bracket(Expression expression, const Block* forms, size_t position, const Block* block) except -1 nogil:
    """Count the term last added to `block` in its bracket."""
    cdef size_t count = expression.outsides.block.count
    cdef Term outside, previous
    block_term(forms, position, &outside)
    outside.end = outside.body
    while outside.end[0] != BRACKET_MARK:
        outside.end = factor_end(outside.end)
    if count:
        block_term(&expression.outsides.block, count - 1, &previous)
        if same_words(outside.body, outside.end, previous.body, previous.end):
            expression.places[count - 1].count += 1
            return 0
    outside.mask = mask_of(outside.body, outside.end)
    sorter_add(&expression.outsides, &outside)
    reserve(&expression.places, &expression.place_capacity, count + 1, sizeof(Place))
    expression.places[count] = Place(block, block.count - 1, 1)
    return 0


cdef int take_in_order(Expression expression, Block* source, const Block* forms, const uint32_t* positions,
                       size_t count) except -1 nogil:
    cdef Block* block = NULL
    cdef size_t number
    cdef Term term
    for number in range(count):
        if number + 8 < count:
            prefetch(source.words + source.records[positions[number + 8]].offset)
        block_term(source, positions[number], &term)
        if (block == NULL or block.count == block.record_capacity
                or block.used + (term.end - term.body) >= block.word_capacity):
            block = add_block(&expression.first if block == NULL else &block.next, source, positions + number,
                              count - number)
        block_adopt(block, &term)
        source.records[positions[number]].coefficient = small_number(0)
        expression.mask |= term.mask
        if expression.bracketing is not None:
            note_bracket(expression, forms, positions[number], block)
    expression.count = count
    return 0


cdef void free_first_block(Expression expression) noexcept nogil:
    cdef Block* block = expression.first
    expression.first = block.next
    block_free(block)
    free(block)


cdef class Expression:
    def __dealloc__(self):
        while self.first != NULL:
            free_first_block(self)
        sorter_free(&self.outsides)
        free(self.places)

    def __len__(self):
        return self.count

    @property
    def bracket_count(self):
        return self.outsides.block.count

    def weight(self):
        cdef Reader reader
        cdef long weight = 0
        open_blocks(&reader, self.first)
        while advance(&reader):
            weight += term_weight(&reader.term)
        return weight

    cdef const Block* terms(self, Worker w) except? NULL nogil:
        return self.first

    cdef int feed_to(self, void* step, bint consume, Worker w) except -1 nogil:
        cdef const Block* block = self.terms(w)
        cdef size_t position
        cdef Term term
        while block != NULL:
            for position in range(block.count):
                block_term(block, position, &term)
                w.input_number += 1
                feed(step, &term, w)
            block = block.next
            if consume:
                free_first_block(self)
        return 0

    cdef int read_bracket(self, size_t position, Block* inside, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Reader reader
        cdef Span outside, contents
        cdef word polyfun = w.environment.polyfun
        open_blocks(&reader, self.places[position].block)
        reader.position = self.places[position].position
        w.environment.polyfun = self.polyfun  # terms part as they did when they were sorted
        for _ in range(self.places[position].count):
            advance(&reader)
            self.bracketing.split(&reader.term, &outside, &contents, w)
            reader.term.body, reader.term.end = contents.start, contents.end
            reader.term.mask = mask_of(contents.start, contents.end)
            block_append(inside, &reader.term)
            w.top = start
        w.environment.polyfun = polyfun
        return 0

    cdef int arrange(self, Block* block, Bracketing bracketing, Worker w) except -1:
        cdef uint32_t* positions = <uint32_t*>malloc(block.count * sizeof(uint32_t) + 1)
        cdef size_t count = 0, position
        cdef Block forms
        memset(&forms, 0, sizeof(Block))
        self.bracketing, self.polyfun = bracketing, w.environment.polyfun
        self.revision, self.sort_mode = w.environment.revision, w.environment.sort_mode
        try:
            with nogil:
                if positions == NULL:
                    fail("Out of memory")
                for position in range(block.count):
                    positions[count] = <uint32_t>position
                    count += block.records[position].coefficient.num != 0
                if bracketing is not None or self.polyfun:
                    write_sorted_forms(block, bracketing, &forms, w)
                sort_positions(&forms if forms.count else block, positions, count, w.environment.sort_mode)
                take_in_order(self, block, &forms, positions, count)
        finally:
            free(positions)
            block_free(&forms)
            block_free(block)
        return 0


cdef class Collector(Step):
    def __dealloc__(self):
        sorter_free(&self.sorter)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        w.generated += 1
        sorter_add(&self.sorter, term)
        return CONSUMED

    cpdef Expression finish(self, Bracketing bracketing, Worker w):
        cdef Expression result = Expression()
        cdef Block block = self.sorter.block
        memset(&self.sorter.block, 0, sizeof(Block))
        sorter_free(&self.sorter)
        result.arrange(&block, bracketing, w)
        return result
