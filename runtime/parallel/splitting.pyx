"""Raw terms as jobs. Their sums point into one worker's formulas and expressions, so they are written out."""

from libc.limits cimport LONG_MAX
from libc.string cimport memcpy, memset

from formc.runtime.algebra.parts cimport ADDITION, EXPRESSION, Part, put_part
from formc.runtime.algebra.products cimport count_terms, multiply_out
from formc.runtime.core.blocks cimport advance, block_append, block_free, open_argument, open_blocks
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.terms cimport (
    BLOCK_SUM, NUMBER, PENDING, RAW_SUM, SUM, Span, argument_end, factor_end, inner_body, inner_body_end, inner_end,
)
from formc.runtime.core.worker cimport allocate, close_sum, close_term, move_down, open_sum, open_term, put_words
from formc.runtime.parallel.outbox cimport (
    FEWEST_TERMS, JOB_HEADER, PRODUCT_JOB, RAW_JOB, add_job, close_job, fair_share, open_job, send_off, set_busy,
)

cdef enum:
    LARGEST_SMALL_JOB = 2048  # words
    LARGEST_SPLIT = 1 << 25
    FEWEST_PRODUCTS = 250_000  # for each worker
    FEWEST_FACTOR_TERMS = 32
    PORTION_WORDS = 4


cdef long count_words(const Block* block) noexcept nogil:
    """About what a SUM of them takes."""
    cdef long words = 0
    while block != NULL:
        words += block.used + 4 * block.count
        block = block.next
    return words


cdef int put_slice(Reader* reader, long count, long most, Worker w) except -1 nogil:
    """Append the next `count` terms as one SUM; fewer if that would pass `most` words."""
    cdef word* total = open_sum(w)
    cdef word* inner
    total[0] = SUM
    while count and w.top - total < most and advance(reader):
        inner = open_term(w)
        put_words(w, reader.term.body, reader.term.end)
        close_term(w, inner, &reader.term.coefficient)
        count -= 1
    return close_sum(w, total)


cdef int put_whole(const Block* first, Worker w) except -1 nogil:
    cdef Reader reader
    open_blocks(&reader, first)
    return put_slice(&reader, LONG_MAX, LONG_MAX, w)


cdef int put_block_sum(const word* factor, const word* limit, Worker w) except -1 nogil:
    cdef const Block* first
    cdef word* total = w.top
    memcpy(&first, factor + 3, sizeof(void*))
    if count_words(first) > limit - w.top:
        return False
    put_whole(first, w)
    total[2] = factor[2]
    return True


cdef int put_pending(const word* factor, const word* limit, Worker w) except -1 nogil:
    cdef Part* part
    cdef const Span* bindings
    cdef Number one = small_number(1)
    cdef word* inner
    cdef word* end
    cdef long number
    memcpy(&part, factor + 3, sizeof(void*))
    memcpy(&bindings, factor + 5, sizeof(void*))
    if part.kind > ADDITION:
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
    """Returns False if that takes more than `most` words, or if the factors would be slower without their formula."""
    set_busy(True, w)
    cdef bint fits = put_factors(factor, end, w.top + most, w)
    set_busy(False, w)
    return fits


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
    if not has_other_sums and hole.step == (<Outbox>w.outbox).ending:  # copying them would be all the work
        return False
    cdef long count = fair_share(count_terms(reader.block) - <long>reader.position, w)
    cdef word* mark = w.top
    if count < (1 if has_other_sums else FEWEST_TERMS):
        return False
    if not put_travelling(hole.end, hole.term.end, LARGEST_SPLIT, w):
        return refuse(mark, w)
    cdef word* job = open_job(RAW_JOB, hole.step, hole.term.changed, w)
    if job == NULL or not put_travelling(hole.term.body, hole.start, LARGEST_SPLIT, w):
        return refuse(mark, w)
    set_busy(True, w)
    put_slice(reader, count, LARGEST_SPLIT, w)
    set_busy(False, w)
    put_words(w, mark, job)
    close_job(job, &hole.term.coefficient, 0, w)
    w.top = mark
    return True


cdef int put_product(const Hole* hole, const Block** factors, long count, Worker w) except -1 nogil:
    cdef word* lengths = w.top
    cdef long number
    w.top += 2
    if not put_travelling(hole.term.body, hole.start, LARGEST_SPLIT, w):
        return False
    lengths[0] = <word>(w.top - lengths - 2)
    if not put_travelling(hole.end, hole.term.end, LARGEST_SPLIT, w):
        return False
    lengths[1] = <word>(w.top - lengths - 2) - lengths[0]
    set_busy(True, w)  # reading the factors may pause
    for number in range(count):
        put_whole(factors[number], w)
    set_busy(False, w)
    return True


cdef long most_portions(const Block** factors, long count, word* at) noexcept nogil:
    """Every worker multiplies the factors before `at`, so that is the last one that is long."""
    cdef long number, words = 1
    cdef double before = 1, products = 0
    for number in range(count):
        words += count_words(factors[number])
        if min(before, count_terms(factors[number])) >= FEWEST_FACTOR_TERMS:
            at[0], products = <word>number, before * count_terms(factors[number])
        before *= count_terms(factors[number])
    return <long>min(products / FEWEST_PRODUCTS, 4 * LARGEST_SPLIT // words) if words < LARGEST_SPLIT else 0


cdef int share_product(const Hole* hole, const Block** factors, long count, Portion* own, Worker w) except -1 nogil:
    cdef word* job = w.top
    cdef Portion portion = own[0]
    if w.nesting or not (w.has_colleagues and can_travel(w)):
        return 0
    cdef long most = most_portions(factors, count, &portion.at)
    if most < 2:
        return 0
    with gil:
        w.environment.shared["ask for help"]()
    if not may_give(w) or open_job(PRODUCT_JOB, hole.step, hole.term.changed, w) == NULL:
        return 0
    w.top += PORTION_WORDS
    if not put_product(hole, factors, count, w):
        return refuse(job, w)
    cdef word* end = w.top
    portion.modulus = <word>min((<Outbox>w.outbox).takers + 1, most)
    cdef word residue
    for residue in range(1, portion.modulus):
        portion.residue = residue
        memcpy(job + JOB_HEADER, &portion, sizeof(Portion))
        w.top = end
        add_job(job, &hole.term.coefficient, 0, w)
    own[0] = Portion(portion.at, 0, portion.modulus, portion.most_terms)
    send_off(w)
    return w.attend()


cdef int run_product(const Term* job, void* step, Worker w) except -1 nogil:
    cdef word* mark = w.top
    cdef Term beside = job[0]
    cdef const word* lengths = job.body + PORTION_WORDS
    beside.body = lengths + 2
    beside.end = beside.body + lengths[0] + lengths[1]
    cdef Hole hole = Hole(&beside, beside.body + lengths[0], beside.body + lengths[0], step)
    cdef const word* factor = beside.end
    cdef Part product
    cdef Reader reader
    cdef long number
    memset(&product, 0, sizeof(Part))
    while factor < job.end:
        factor = factor_end(factor)
        product.count += 1
    product.parts = <Part*>memset(allocate(w, product.count * sizeof(Part)), 0, product.count * sizeof(Part))
    cdef Block* blocks = <Block*>memset(allocate(w, product.count * sizeof(Block)), 0, product.count * sizeof(Block))
    factor = beside.end
    try:
        for number in range(product.count):
            product.parts[number].kind, product.parts[number].source = EXPRESSION, &blocks[number]
            open_argument(&reader, factor + 3)
            while advance(&reader):
                block_append(&blocks[number], &reader.term)
            factor = factor_end(factor)
        multiply_out(&hole, &product, NULL, (<const Portion*>job.body)[0], w)
    finally:
        for number in range(product.count):
            block_free(&blocks[number])
    w.top = mark
    return 0
