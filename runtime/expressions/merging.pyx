"""A heap of cursors, one in each run."""

from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcmp, memcpy, memset

from formc.runtime.core.blocks cimport (
    Block, Terms, advance, block_free, block_reset, block_term, close_reader, open_blocks,
)
from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.keys cimport KEY_BYTES_PER_WORD, write_key
from formc.runtime.core.memory cimport reserve
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.sorting cimport sort_positions
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport allocate, check_limits
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.forms cimport append_form, form_of
from formc.runtime.spilling.store cimport read_block

cdef enum:
    FEW_RUNS = 4  # among more, a term is compared so often that its key pays
    LONGEST_KEYED = 1 << 12  # words


cdef inline bint precedes(const Cursor* left, const Cursor* right, SortMode mode) noexcept nogil:
    if left.key_length and right.key_length:
        return memcmp(left.key, right.key, min(left.key_length, right.key_length)) < 0
    return compare_terms(left.form.start, left.form.end, right.form.start, right.form.end, mode) < 0


cdef inline void sift_down(Cursor** heap, size_t count, size_t place, SortMode mode) noexcept nogil:
    cdef Cursor* cursor = heap[place]
    cdef size_t child = 2 * place + 1
    while child < count:
        child += child + 1 < count and precedes(heap[child + 1], heap[child], mode)
        if not precedes(heap[child], cursor, mode):
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = cursor


cdef int step_on(Merger merger, Cursor* cursor, Worker w) except -1 nogil:
    """Returns whether the run has another term."""
    cdef word* mark = w.top
    cdef bint goes_on = advance(&cursor.reader)
    cdef unsigned char* end
    while (cursor.block < (<Expression>cursor.run).block_count
           and &(<Expression>cursor.run).first[cursor.block] != cursor.reader.block):
        (<Expression>cursor.run).discard(cursor.block)
        cursor.block += 1
    if not goes_on:
        return False
    cursor.form = form_of(&cursor.reader.term, merger.bracketing, w)
    cdef size_t length = cursor.form.end - cursor.form.start
    if cursor.form.start == mark:
        w.top = mark
        reserve(&cursor.words, &cursor.word_capacity, length + 1, sizeof(word))
        memcpy(cursor.words, mark, length * sizeof(word))
        cursor.form = Span(cursor.words, cursor.words + length)
    cursor.key_length = 0
    if merger.heap_count > FEW_RUNS and length <= LONGEST_KEYED:
        reserve(&cursor.key, &cursor.key_capacity, (length + 1) * KEY_BYTES_PER_WORD, 1)
        end = write_key(cursor.key, cursor.form.start, cursor.form.end, w.environment.sort_mode)
        cursor.key_length = end - cursor.key if end != NULL else 0
    return True


cdef int leads_others(Merger merger, const Block* block, Worker w) except -1 nogil:
    """Whether the last term of a block comes before those of all cursors but the first."""
    cdef word* mark = w.top
    cdef Block last
    cdef Term term
    cdef Span form
    cdef const Cursor* rival
    cdef size_t place
    memset(&last, 0, sizeof(Block))
    try:
        read_block(block, block.count - 1, block.count, &last)
        block_term(&last, 0, &term)
        form = form_of(&term, merger.bracketing, w)
        w.top = mark
        for place in range(1, min(merger.heap_count, <size_t>3)):
            rival = merger.heap[place]
            if compare_terms(form.start, form.end, rival.form.start, rival.form.end, w.environment.sort_mode) >= 0:
                return False
        return True
    finally:
        block_free(&last)


cdef class Merger:
    def __init__(self, list runs, Bracketing bracketing, Worker worker):
        cdef Expression run
        cdef Cursor* cursor
        cdef size_t place
        self.runs, self.bracketing, self.worker = runs, bracketing, worker
        self.cursors = <Cursor*>calloc(len(runs) + 1, sizeof(Cursor))
        self.heap = <Cursor**>calloc(len(runs) + 1, sizeof(Cursor*))
        if self.cursors == NULL or self.heap == NULL:
            raise MemoryError
        for run in runs:
            cursor = self.heap[self.heap_count] = &self.cursors[self.cursor_count]
            self.cursor_count += 1
            cursor.run = <void*>run
            open_blocks(&cursor.reader, run.first)
            self.heap_count += step_on(self, cursor, worker)
        for place in reversed(range(self.heap_count // 2)):
            sift_down(self.heap, self.heap_count, place, worker.environment.sort_mode)

    def __dealloc__(self):
        for number in range(self.cursor_count):
            close_reader(&self.cursors[number].reader)
            free(self.cursors[number].words)
            free(self.cursors[number].key)
        free(self.cursors)
        free(self.heap)

    cdef const Cursor* next(self) except? NULL nogil:
        check_limits(self.worker)
        if self.has_started and self.heap_count:
            if not step_on(self, self.heap[0], self.worker):
                self.heap_count -= 1
                self.heap[0] = self.heap[self.heap_count]
            sift_down(self.heap, self.heap_count, 0, self.worker.environment.sort_mode)
        self.has_started = True
        return self.heap[0] if self.heap_count else NULL

    cdef int move_blocks(self, ExpressionWriter writer) except -1 nogil:
        cdef Cursor* cursor = self.heap[0]
        cdef const Block* block = cursor.reader.block.next
        cdef const long* starts = (<Expression>cursor.run).starts
        cdef size_t stop = cursor.block + 1
        while block != NULL and leads_others(self, block, self.worker):
            block, stop = block.next, stop + 1
        if stop > cursor.block + 1:
            with gil:
                writer.move(<Expression>cursor.run, starts[cursor.block + 1], starts[stop])
            close_reader(&cursor.reader)
            open_blocks(&cursor.reader, block)
        return 0


cdef Terms forms_at_ends(list runs, Bracketing bracketing, Worker w):
    """Those of the first and the last term of each run in turn."""
    cdef Terms forms = Terms(), ends = Terms()
    cdef Expression run
    cdef Term term
    for run in runs:
        for position in (0, run.count - 1):
            block_reset(&ends.block)
            run.read_terms(position, position + 1, &ends.block, w)
            block_term(&ends.block, 0, &term)
            append_form(&forms.block, &term, bracketing, w)
    return forms


cdef list overlapping_groups(list runs, Bracketing bracketing, Worker w):
    cdef Terms forms = forms_at_ends(runs, bracketing, w)
    cdef word* mark = w.top
    cdef size_t count = len(runs), number
    cdef uint32_t* firsts = <uint32_t*>allocate(w, count * sizeof(uint32_t))
    cdef SortMode mode = w.environment.sort_mode
    cdef Term first, last, reach
    cdef list groups = []
    for number in range(count):
        firsts[number] = <uint32_t>(2 * number)
    sort_positions(&forms.block, firsts, count, mode)
    for number in range(count):
        block_term(&forms.block, firsts[number], &first)
        block_term(&forms.block, firsts[number] + 1, &last)
        if number == 0 or compare_terms(reach.body, reach.end, first.body, first.end, mode) < 0:
            group = []
            groups.append(group)
        if number == 0 or compare_terms(reach.body, reach.end, last.body, last.end, mode) < 0:
            reach = last
        group.append(runs[firsts[number] // 2])
    w.top = mark
    return groups
