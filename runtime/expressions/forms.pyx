"""The order of terms in an expression, under its brackets and its PolyFun."""

from libc.stdlib cimport malloc
from libc.string cimport memmove, memset

from formc.runtime.core.blocks cimport block_adopt, block_free
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.sorting cimport Keys, keys_add, keys_free, keys_sort, sort_positions
from formc.runtime.core.worker cimport check_limits, close_factor, open_factor

cdef enum:
    FEW_TERMS = 64


cdef Span form_of(const Term* term, Bracketing bracketing, Worker w) noexcept nogil:
    cdef Span outside, inside = Span(term.body, term.end)
    cdef word* start = w.top
    cdef word polyfun = w.environment.polyfun
    cdef bint has_polyfun = False
    cdef word length
    if bracketing is not None:
        bracketing.divide(term, polyfun, start, &outside, &inside)
        w.top = <word*>outside.end
        close_factor(w, open_factor(w, BRACKET_MARK))
    elif not polyfun:
        return inside
    while inside.start < inside.end:
        length = inside.start[1]
        if inside.start[0] == polyfun:
            has_polyfun = True
        else:
            memmove(w.top, inside.start, length * sizeof(word))
            w.top += length
        inside.start += length
    if has_polyfun:
        close_factor(w, open_factor(w, polyfun))
    return Span(start, w.top)


cdef int append_form(Block* forms, const Term* term, Bracketing bracketing, Worker w) except -1 nogil:
    cdef word* mark = w.top
    cdef Span form = form_of(term, bracketing, w)
    cdef Term entry = Term(form.start, form.end, small_number(1), 0, 0)
    w.top = mark
    return block_adopt(forms, &entry)


cdef size_t part_of(const Term* term, const Block* splitters, Bracketing bracketing, Worker w) noexcept nogil:
    cdef word* mark = w.top
    cdef size_t low = 0, high = splitters.count, middle
    cdef Span form = form_of(term, bracketing, w)
    cdef Term splitter
    while low < high:
        middle = (low + high) // 2
        block_term(splitters, middle, &splitter)
        if compare_terms(splitter.body, splitter.end, form.start, form.end, w.environment.sort_mode) <= 0:
            low = middle + 1
        else:
            high = middle
    w.top = mark
    return low


cdef int sort_by_keys(const Block* block, Bracketing bracketing, uint32_t* positions, size_t count, Worker w
                      ) except -1 nogil:
    """Returns whether all terms have keys."""
    cdef word* mark = w.top
    cdef size_t number
    cdef Keys keys
    cdef Term term
    cdef Span form
    memset(&keys, 0, sizeof(Keys))
    try:
        for number in range(count):
            check_limits(w)
            block_term(block, positions[number], &term)
            form = form_of(&term, bracketing, w)
            w.top = mark
            if not keys_add(&keys, positions[number], form.start, form.end, w.environment.sort_mode):
                return False
        keys_sort(&keys, positions)
        return True
    finally:
        keys_free(&keys)


cdef int sort_by_forms(const Block* block, Bracketing bracketing, uint32_t* positions, size_t count, Worker w
                       ) except -1 nogil:
    cdef size_t position
    cdef Term term
    cdef Block forms
    if bracketing is None and not w.environment.polyfun:
        return sort_positions(block, positions, count, w.environment.sort_mode)
    memset(&forms, 0, sizeof(Block))
    try:
        for position in range(block.count):
            block_term(block, position, &term)
            if term.coefficient.num == 0:
                term.end = term.body
            append_form(&forms, &term, bracketing, w)
        return sort_positions(&forms, positions, count, w.environment.sort_mode)
    finally:
        block_free(&forms)


cdef long order_terms(const Block* block, Bracketing bracketing, uint32_t** positions, Worker w) except -1 nogil:
    cdef size_t count = 0, position
    positions[0] = <uint32_t*>malloc((block.count + 1) * sizeof(uint32_t))
    if positions[0] == NULL:
        return fail("Out of memory")
    for position in range(block.count):
        positions[0][count] = <uint32_t>position
        count += block.records[position].coefficient.num != 0
    if count > 1 and (count <= FEW_TERMS or not sort_by_keys(block, bracketing, positions[0], count, w)):
        sort_by_forms(block, bracketing, positions[0], count, w)
    return count
