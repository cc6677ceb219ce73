"""Reading long brackets in slices, and finding brackets that are too many for an index."""

from libc.stdlib cimport calloc, free
from libc.string cimport memset

from formc.runtime.core.blocks cimport (
    Keeper, advance, block_adopt, block_append, block_free, block_reset, block_term, close_reader, open_blocks,
)
from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.terms cimport Span, mask_of, same_words
from formc.runtime.core.worker cimport check_limits, close_factor, open_factor, put_words
from formc.runtime.expressions.expression cimport READ
from formc.runtime.expressions.forms cimport BRACKET_MARK
from formc.runtime.spilling.store cimport read_block

cdef enum:
    SLICE_WORDS = 1 << 16
    MOST_SLICE_TERMS = 1 << 12
    INDEX_BYTES_PER_BRACKET = 80  # beside the outside
    PROBES = 128
    MARK_STRIDE = 64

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


cdef long slice_length(Worker w) noexcept nogil:
    return max(1, min(<long>MOST_SLICE_TERMS, <long>(w.allowance // 1024)))


cdef inline long words_per_term(Expression expression, long position) noexcept nogil:
    cdef const Block* block = &expression.first[expression.block_at(position)]
    return block.used // max(block.count, <size_t>1) + 1


cdef Block* open_bracket(Expression expression, Stretch bracket, bint may_copy, Worker w) except NULL nogil:
    cdef long words = words_per_term(expression, bracket.start)
    cdef long length = max(1, min(SLICE_WORDS // words, slice_length(w)))
    cdef long count = (bracket.stop - bracket.start + length - 1) // length, number
    cdef Slice* slices = <Slice*>calloc(count, sizeof(Slice))
    cdef Block* block
    if slices == NULL:
        fail("Out of memory")
    if count == 1 and may_copy:
        expression.read_insides(bracket.start, bracket.stop, &slices.block, w)
        return &slices.block
    for number in range(count):
        slices[number].expression, slices[number].worker, block = <void*>expression, <void*>w, &slices[number].block
        block.keeper, block.ticket = <void*>SLICER, bracket.start + number * length
        block.count = min(length, bracket.stop - <long>block.ticket)
        block.used, block.next = block.count * words, &slices[number + 1].block if number + 1 < count else NULL
    return &slices.block


cdef void close_bracket(Block* first) noexcept nogil:
    if first != NULL:
        block_free(first)
        free(first)


cdef int put_outside_at(Expression expression, long position, Worker w) except -1 nogil:
    """Append what stands outside the bracket of a term, and the mark that ends it in a form."""
    cdef size_t number = expression.block_at(position)
    cdef Span outside, inside
    cdef Block one
    cdef Term term
    memset(&one, 0, sizeof(Block))
    position -= expression.starts[number]
    try:
        read_block(&expression.first[number], position, position + 1, &one)
        block_term(&one, 0, &term)
        expression.bracketing.divide(&term, expression.polyfun, w.top, &outside, &inside)
    finally:
        block_free(&one)
    w.top = <word*>outside.end
    close_factor(w, open_factor(w, BRACKET_MARK))
    return 0


cdef int may_index(Expression expression, Worker w) except -1 nogil:
    """It judges by how often neighbouring terms lie in different brackets."""
    cdef word* mark = w.top
    cdef word* second
    cdef size_t room = w.allowance // 2, sampled = 0
    cdef long position, number
    expression.open(w)
    if expression.index != NULL or expression.bracketing is None or expression.count < 2:
        return True
    if <size_t>expression.count * (INDEX_BYTES_PER_BRACKET + sizeof(word) * words_per_term(expression, 0)) < room:
        return True
    for number in range(PROBES):
        position = (expression.count - 1) * number // PROBES
        put_outside_at(expression, position, w)
        second = w.top
        put_outside_at(expression, position + 1, w)
        if not same_words(mark, second, second, w.top):
            sampled += INDEX_BYTES_PER_BRACKET + sizeof(word) * (second - mark)
        w.top = mark
    return sampled * expression.count // PROBES < room


cdef int compare_outside_at(Expression expression, long position, const word* wanted, Worker w) except -2 nogil:
    """The wanted outside and its mark end at `top`."""
    cdef word* start = w.top
    put_outside_at(expression, position, w)
    cdef int order = compare_terms(start, w.top, wanted, start, <SortMode>expression.sort_mode)
    w.top = start
    return (order > 0) - (order < 0)


cdef long first_beyond(Expression expression, long low, long high, const word* wanted, int order, Worker w
                       ) except -1 nogil:
    """The first term in [low, high) whose outside compares with the wanted one as more than `order`; or `high`."""
    cdef long middle
    while low < high:
        middle = (low + high) // 2
        if compare_outside_at(expression, middle, wanted, w) > order:
            high = middle
        else:
            low = middle + 1
    return low


cdef int search_bracket(Expression expression, const Term* outside, Stretch* bracket, Worker w) except -1 nogil:
    cdef word* wanted = w.top
    cdef long reach = 1, count = expression.count
    put_words(w, outside.body, outside.end)
    close_factor(w, open_factor(w, BRACKET_MARK))
    bracket.start = first_beyond(expression, 0, count, wanted, -1, w)
    while bracket.start + reach < count and compare_outside_at(expression, bracket.start + reach, wanted, w) == 0:
        reach *= 2
    bracket.stop = first_beyond(expression, bracket.start + reach // 2, min(bracket.start + reach, count), wanted, 0, w)
    w.top = wanted
    return bracket.stop > bracket.start


cdef int move_to(BracketWalk walk, long number, long position) except -1 nogil:
    cdef size_t block = walk.expression.block_at(position)
    close_reader(&walk.reader)
    open_blocks(&walk.reader, &walk.expression.first[block])
    walk.reader.position = position - walk.expression.starts[block]
    walk.number, walk.position = number, position
    return advance(&walk.reader)


cdef int pass_bracket(BracketWalk walk, long most_copied, Worker w) except -1 nogil:
    """Note its outside, copy the first of its contents, and go on to the next."""
    cdef word* mark = w.top
    cdef long first = walk.position
    cdef Span outside, inside
    cdef Term term
    block_reset(&walk.copied)
    while walk.position < walk.expression.count:
        check_limits(w)
        term = walk.reader.term
        if walk.position - first < most_copied:
            walk.expression.spell_out(&term, READ, w)
        walk.expression.bracketing.divide(&term, walk.expression.polyfun, w.top, &outside, &inside)
        w.top = mark
        if walk.position == first:
            walk.outside = Term(outside.start, outside.end, small_number(1), mask_of(outside.start, outside.end), 0)
            block_reset(&walk.outside_words)
            block_adopt(&walk.outside_words, &walk.outside)
            block_term(&walk.outside_words, 0, &walk.outside)
        elif not same_words(outside.start, outside.end, walk.outside.body, walk.outside.end):
            break
        if walk.position - first < most_copied:
            term.body, term.end, term.mask = inside.start, inside.end, mask_of(inside.start, inside.end)
            block_append(&walk.copied, &term)
        advance(&walk.reader)
        walk.position += 1
    walk.number += 1
    return 0


cdef int set_marks(BracketWalk walk, Worker w) except -1 nogil:
    move_to(walk, 0, 0)
    while walk.position < walk.expression.count:
        if walk.number % MARK_STRIDE == 0:
            reserve(&walk.marks, &walk.mark_capacity, walk.number // MARK_STRIDE + 1, sizeof(long))
            walk.marks[walk.number // MARK_STRIDE] = walk.position
        pass_bracket(walk, 0, w)
    walk.count = walk.number
    return 0


cdef class BracketWalk:
    def __init__(self, Expression expression not None, Worker worker not None):
        self.expression, self.worker, self.number = expression, worker, -1
        with nogil:
            if may_index(expression, worker):
                self.count = expression.brackets(worker).outsides.block.count
            else:
                set_marks(self, worker)

    def __dealloc__(self):
        close_reader(&self.reader)
        close_bracket(self.slices)
        block_free(&self.outside_words)
        block_free(&self.copied)
        free(self.marks)

    cdef int visit(self, long number) except -1 nogil:
        cdef long start
        if number != self.number and self.marks == NULL:
            move_to(self, number, self.expression.index.starts[number])
        elif number != self.number:
            move_to(self, number - number % MARK_STRIDE, self.marks[number // MARK_STRIDE])
        while self.number < number:
            pass_bracket(self, 0, self.worker)
        start = self.position
        pass_bracket(self, slice_length(self.worker), self.worker)
        close_bracket(self.slices)
        self.slices = NULL
        if self.position - start > <long>self.copied.count:
            self.slices = open_bracket(self.expression, Stretch(start, self.position), False, self.worker)
        self.inside = &self.copied if self.slices == NULL else self.slices
        return 0
