"""Raw terms as jobs. Their sums point into one worker's formulas and expressions, so they are written out."""

from libc.string cimport memcpy

from formc.runtime.algebra.parts cimport ADDITION, STAGED, SUMMATION, Part, put_part
from formc.runtime.core.blocks cimport advance, close_reader, open_blocks
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.terms cimport (
    BLOCK_SUM, NUMBER, PENDING, RAW_SUM, SUM, Span, argument_end, factor_end, inner_body, inner_body_end, inner_end,
)
from formc.runtime.core.worker cimport close_sum, close_term, move_down, open_sum, open_term, put_words
from formc.runtime.parallel.outbox cimport RAW_JOB, close_job, fair_share, open_job

cdef enum:
    LARGEST_SMALL_JOB = 2048  # words


cdef int put_slice(Reader* reader, long count, long stride, word power, Worker w) except -1 nogil:
    cdef word* total = open_sum(w)
    cdef word* inner
    cdef long number = 0
    total[0], total[2] = SUM, power
    while number < count and w.top - total < LARGEST_SPLIT and advance(reader):
        if number % stride == 0:
            inner = open_term(w)
            put_words(w, reader.term.body, reader.term.end)
            close_term(w, inner, &reader.term.coefficient)
        number += 1
    return close_sum(w, total)


cdef int put_block_sum(const word* factor, const word* limit, Worker w) except -1 nogil:
    cdef const Block* first
    cdef const Block* block
    cdef Reader reader
    cdef long words = 0, count = 0
    memcpy(&first, factor + 3, sizeof(void*))
    block = first
    while block != NULL:
        words += block.used + 4 * block.count
        count += block.count
        block = block.next
    if words > limit - w.top:
        return False
    open_blocks(&reader, first)
    put_slice(&reader, count, 1, factor[2], w)
    cdef bint is_whole = not advance(&reader)
    close_reader(&reader)
    return is_whole


cdef int put_pending(const word* factor, const word* limit, Worker w) except -1 nogil:
    cdef Part* part
    cdef const Span* bindings
    cdef Number one = small_number(1)
    cdef word* inner
    cdef word* end
    cdef long number
    memcpy(&part, factor + 3, sizeof(void*))
    memcpy(&bindings, factor + 5, sizeof(void*))
    if part.kind == STAGED or part.kind == SUMMATION:
        return False
    cdef word* total = open_sum(w)
    total[2] = factor[2]
    for number in range(part.count if part.kind == ADDITION else 1):
        inner = open_term(w)
        put_part(&part.parts[number] if part.kind == ADDITION else part, bindings, w)
        end = w.top
        if not put_factors(inner_body(inner), end, limit, w):
            return False
        move_down(w, <word*>inner_body(inner), end)
        close_term(w, inner, &one)
    close_sum(w, total)
    return True


cdef int put_raw_sum(const word* factor, const word* limit, Worker w) except -1 nogil:
    cdef const word* term = factor + 4
    cdef word* total = open_sum(w)
    cdef word* inner
    total[2] = factor[2]
    while term < argument_end(factor + 3):
        inner = open_term(w)
        if not put_factors(inner_body(term), inner_body_end(term), limit, w):
            return False
        inner[1] = <word>(w.top - inner_body(inner))
        put_words(w, inner_body_end(term), inner_end(term))
        inner[0] = <word>(w.top - inner)
        term = inner_end(term)
    close_sum(w, total)
    return True


cdef int put_factors(const word* factor, const word* end, const word* limit, Worker w) except -1 nogil:
    cdef bint fits = True
    while fits and factor < end:
        if factor[1] > limit - w.top:
            return False
        if factor[0] == PENDING:
            fits = put_pending(factor, limit, w)
        elif factor[0] == BLOCK_SUM:
            fits = put_block_sum(factor, limit, w)
        elif factor[0] == RAW_SUM:
            fits = put_raw_sum(factor, limit, w)
        else:
            put_words(w, factor, factor_end(factor))
        factor = factor_end(factor)
    return fits


cdef int put_travelling(const word* factor, const word* end, long most, Worker w) except -1 nogil:
    cdef long patience = w.patience
    w.patience = 1L << 62  # a pause might close the outbox
    try:
        return put_factors(factor, end, w.top + most, w)
    finally:
        w.patience = patience


cdef int refuse(word* mark, Worker w) noexcept nogil:
    cdef long* refusals = &(<Outbox>w.outbox).refusals
    refusals[0] += 1
    w.top = mark
    return False


cdef int give_raw(const word* start, const Number* coefficient, int changed, void* step, Worker w) except -1 nogil:
    cdef word* end = w.top
    cdef const word* factor = start
    while factor < end and not NUMBER < factor[0] <= PENDING:
        factor = factor_end(factor)
    if factor == end:
        return False
    if open_job(RAW_JOB, step, changed, w) == NULL or not put_travelling(start, end, LARGEST_SMALL_JOB, w):
        return refuse(end, w)
    return close_job(end, coefficient, 0, w)


cdef int give_fillings(const Hole* hole, Reader* reader, bint has_other_sums, Worker w) except -1 nogil:
    cdef const Block* block = reader.block
    cdef long count = -<long>reader.position
    cdef word* mark = w.top
    while block != NULL:
        count += block.count
        block = block.next
    count = fair_share(count, w)
    if count < (1 if has_other_sums else (<Outbox>w.outbox).fewest):
        return False
    if not put_travelling(hole.end, hole.term.end, LARGEST_SPLIT, w):
        return refuse(mark, w)
    cdef word* job = open_job(RAW_JOB, hole.step, hole.term.changed, w)
    if job == NULL or not put_travelling(hole.term.body, hole.start, LARGEST_SPLIT, w):
        return refuse(mark, w)
    put_slice(reader, count, 1, 1, w)
    put_words(w, mark, job)
    close_job(job, &hole.term.coefficient, 0, w)
    w.top = mark
    return True
