"""Multiplying out sums, one at a time and depth first.

In FORM's order, the last sum of the leftmost run of adjacent ones is the outermost loop, and powers are
multinomial with the exponents descending. When nothing sees the order, constant sums are worked out once.
"""

from libc.stdlib cimport calloc
from libc.string cimport memcpy, memset

from formc.runtime.algebra.dummies cimport highest_dummy, shift_dummies
from formc.runtime.algebra.expansion cimport evaluate_functions, expand, gather_terms, put_blocks
from formc.runtime.algebra.normal cimport HAS_SUMS, NORMAL, VANISHES, merge, normalise
from formc.runtime.algebra.parts cimport (
    ADDITION, CODED, STAGED, SUMMATION, cache_entry, part_to_integer, put_part, put_part_argument,
)
from formc.runtime.algebra.powers cimport put_body_power
from formc.runtime.algebra.products cimport Portion, count_terms, multiply_out, raise_packed
from formc.runtime.core.blocks cimport (
    Reader, Record, advance, block_append, block_free, block_term, close_reader, open_argument, open_blocks,
)
from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport (
    Number, number_clear, number_copy, number_divide, number_multiply, number_product, number_raise, number_scale,
    read_number, small_number,
)
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.steps cimport feed
from formc.runtime.core.terms cimport (
    BLOCK_SUM, COMPOSITE, HAS_NONCOMMUTING, LOOSE, NONCOMMUTING, NUMBER, PENDING, RAW_SUM, TENSOR,
    argument_end, contents, factor_end, find_factor, inner_body, inner_body_end, inner_end, is_function,
    slot_argument, tag_of,
)
from formc.runtime.core.worker cimport (
    allocate, check_limits, close_factor, close_sum, close_term, open_factor, open_sum, open_term, put,
    put_integer_argument, put_words,
)
from formc.runtime.parallel.splitting cimport give_fillings, give_raw, may_split

cdef enum:
    LARGEST_CACHED_POWER = 4096
    HIGHEST_POWER_OF_SUM = 1_000_000  # the binomial coefficients alone would take 90 GB


cdef inline bint is_sum(word code) noexcept nogil:
    return NUMBER < code <= PENDING


cdef word* open_filling(const Hole* hole, Worker w) noexcept nogil:
    cdef word* start = w.top
    put_words(w, hole.term.body, hole.start)
    return start


cdef int close_filling(const Hole* hole, word* start, const Number* factor, Worker w) except -1 nogil:
    cdef Number coefficient = hole.term.coefficient
    if factor != NULL:
        coefficient = number_product(&coefficient, factor)
    put_words(w, hole.end, hole.term.end)
    if not (may_split(w) and give_raw(start, &coefficient, hole.term.changed, hole.step, w)):
        expand(start, w.top, &coefficient, hole.term.changed, hole.step, w)
    if factor != NULL:
        number_clear(&coefficient)
    w.top = start
    return 0


cdef int fill_with_term(const Hole* hole, const Term* term, word dummy_shift, Worker w) except -1 nogil:
    cdef word* start = open_filling(hole, w)
    cdef word* filling = w.top
    put_words(w, term.body, term.end)
    if dummy_shift:
        shift_dummies(filling, w.top, dummy_shift)
    return close_filling(hole, start, &term.coefficient, w)


cdef bint has_noncommuting(const word* factor, const word* end) noexcept nogil:
    while factor < end and not factor[0] & NONCOMMUTING:
        factor = factor_end(factor)
    return factor < end


cdef int fill_from_reader(const Hole* hole, Reader* reader, word dummy_shift, Worker w) except -1 nogil:
    """If this is the last sum, the rest of the term is normalised once, and then merged with each term."""
    cdef word* mark = w.top
    cdef word* rest_end
    cdef bint outer = w.ignores_limits, is_rightmost = not has_noncommuting(hole.end, hole.term.end)
    cdef Term rest, product
    cdef int rest_status = HAS_SUMS, status
    rest.coefficient = number_copy(&hole.term.coefficient)
    if not dummy_shift:
        put_words(w, hole.term.body, hole.start)
        put_words(w, hole.end, hole.term.end)
        w.ignores_limits = True
        rest_status = normalise(mark, w.top, &rest, w)
        w.ignores_limits = outer
    rest_end = w.top
    while rest_status != VANISHES and advance(reader):
        status = HAS_SUMS
        if rest_status != HAS_SUMS and (is_rightmost or not reader.term.mask & HAS_NONCOMMUTING):
            status = merge(&rest, &reader.term, &product, w)
        if status == HAS_SUMS:
            fill_with_term(hole, &reader.term, dummy_shift, w)
        elif status != VANISHES:
            product.coefficient = number_product(&rest.coefficient, &reader.term.coefficient)
            product.changed = hole.term.changed
            if status == NORMAL:
                feed(hole.step, &product, w)
            else:
                evaluate_functions(&product, hole.step, w)
            number_clear(&product.coefficient)
        w.top = rest_end
        if may_split(w) and reader.block != NULL:
            give_fillings(hole, reader, rest_status == HAS_SUMS, w)
    number_clear(&rest.coefficient)
    w.top = mark
    return 0


cdef int fill_from_blocks(const Hole* hole, const Block* first, Worker w) except -1 nogil:
    cdef Reader reader
    open_blocks(&reader, first)
    return fill_from_reader(hole, &reader, 0, w)


cdef int fill_from_raw_sum(const Hole* hole, const word* argument, Worker w) except -1 nogil:
    cdef const word* term = argument + 1
    cdef word* start
    cdef Number coefficient
    while term < argument_end(argument):
        start = open_filling(hole, w)
        put_words(w, inner_body(term), inner_body_end(term))
        coefficient = read_number(inner_body_end(term), inner_end(term))
        close_filling(hole, start, &coefficient, w)
        number_clear(&coefficient)
        term = inner_end(term)
    return 0


cdef int fill_linearly(const Hole* tensor, const word* argument, Worker w) except -1 nogil:
    """T(2*p+x*q) is 2*T(p) + x*T(q)."""
    cdef Reader reader
    cdef const word* loose
    cdef word* start
    cdef word* function
    open_argument(&reader, argument)
    while advance(&reader):
        loose = find_factor(reader.term.body, reader.term.end, LOOSE)
        if loose == NULL or loose[1] != 3:
            close_reader(&reader)
            return fail("Illegal argument of a tensor, vector or dot product: it is no index or sum of vectors")
        start = open_filling(tensor, w)
        put_words(w, reader.term.body, loose)
        put_words(w, factor_end(loose), reader.term.end)
        function = open_factor(w, tensor.start[0])
        put_words(w, contents(tensor.start), argument)
        put(w, slot_argument(loose[2]))
        put_words(w, argument_end(argument), tensor.end)
        close_factor(w, function)
        close_filling(tensor, start, &reader.term.coefficient, w)
    return 0


cdef int fill_with_tail(const Hole* hole, const Block* base, size_t first, long power, const word* start,
                        const Number* coefficient, Worker w) except -1 nogil:
    """The chosen factors [start, w.top), times a power of the terms from `first` on. Another worker can take that."""
    cdef word* filling = open_filling(hole, w)
    cdef word* total
    cdef word* inner
    cdef size_t position
    cdef Term term
    put_words(w, start, filling)
    if power:
        total = open_sum(w)
        total[2] = <word>power
        for position in range(first, base.count):
            block_term(base, position, &term)
            inner = open_term(w)
            put_words(w, term.body, term.end)
            close_term(w, inner, &term.coefficient)
        close_sum(w, total)
    return close_filling(hole, filling, coefficient, w)


cdef int fill_multinomially(const Hole* hole, const Block* base, size_t first, long power, const word* start,
                            const Number* coefficient, Worker w) except -1 nogil:
    """Share `power` among the terms from `first` on. [start, w.top) has the factors chosen so far."""
    cdef const word* end = w.top
    cdef Term term
    cdef Number binomial, share
    cdef size_t position
    cdef long taken
    check_limits(w)
    for position in range(first, base.count):
        if position > first and may_split(w):
            return fill_with_tail(hole, base, position, power, start, coefficient, w)
        block_term(base, position, &term)
        binomial = number_copy(coefficient)
        for taken in range(power, 0, -1):
            share = number_copy(&term.coefficient)
            if share.num != 1 or share.den != 1:
                number_raise(&share, taken)
            number_multiply(&share, &binomial)
            put_body_power(&term, taken, w)
            if taken == power or may_split(w):
                fill_with_tail(hole, base, position + 1, power - taken, start, &share, w)
            else:
                fill_multinomially(hole, base, position + 1, power - taken, start, &share, w)
            w.top = <word*>end
            number_clear(&share)
            if position + 1 == base.count:
                break
            number_scale(&binomial, taken)
            divide_by_integer(&binomial, power - taken + 1)
        number_clear(&binomial)
    return 0


cdef inline int divide_by_integer(Number* number, long divisor) except -1 nogil:
    cdef Number small = small_number(divisor)
    if number.den == 1 and number.num >> 62 != 1 and number.num % divisor == 0:
        number.num //= divisor
        return 0
    return number_divide(number, &small)


cdef int fill_one_by_one(const Hole* hole, const Block* base, word power, word dummy_shift, Worker w) except -1 nogil:
    """A power as a plain product, for terms that do not commute or that have dummy indices."""
    cdef Reader reader
    cdef word* start
    cdef word* filling
    open_blocks(&reader, base)
    check_limits(w)
    while advance(&reader):
        start = open_filling(hole, w)
        filling = w.top
        put_words(w, reader.term.body, reader.term.end)
        shift_dummies(filling, w.top, dummy_shift)
        put_blocks(w, base, power - 1)
        close_filling(hole, start, &reader.term.coefficient, w)
    return 0


cdef int gather_block(word* start, Block* block, Worker w) except -1 nogil:
    cdef Sorter* sorter = gather_terms(start, True, w)
    cdef Reader reader
    open_blocks(&reader, &sorter.block)
    while advance(&reader):
        if reader.term.coefficient.num != 0:
            block_append(block, &reader.term)
    w.return_sorter()
    return 0


cdef int fill_with_power(const Hole* hole, word power, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef Block base
    cdef Number one = small_number(1)
    memset(&base, 0, sizeof(Block))
    put_words(w, hole.start, hole.end)
    start[2] = 1
    try:
        gather_block(start, &base, w)
        if power > HIGHEST_POWER_OF_SUM and base.count > 1 and not w.environment.has_power_limits:
            fail("A power of a sum is too large")
        if count_noncommuting(&base) > 1:
            fill_one_by_one(hole, &base, power, 0, w)
        elif not (w.free_order and raise_packed(hole, &base, power, w)):
            fill_multinomially(hole, &base, 0, power, w.top, &one, w)
    finally:
        block_free(&base)
    return 0


cdef int fill_from_summation(const Hole* hole, Part* part, const Span* outer, Worker w) except -1 nogil:
    """sum_ or sump_. With limits that are not integers, it stays a function."""
    cdef Span* bindings = <Span*>allocate(w, (part.slot + 1) * sizeof(Span))
    cdef Part* summand = &part.parts[part.count - 1]
    cdef long first, last, increment = 1, value, number
    cdef word* variable = w.top
    cdef word* start
    cdef word* function
    memcpy(bindings, outer, part.slot * sizeof(Span))
    if not (part_to_integer(&part.parts[1], outer, &first, w) and part_to_integer(&part.parts[2], outer, &last, w)
            and (part.count == 4 or part_to_integer(&part.parts[3], outer, &increment, w)) and increment != 0):
        bindings[part.slot] = Span(part.parts.words, part.parts.words + 1)
        start = open_filling(hole, w)
        function = open_factor(w, part.value)
        for number in range(part.count):
            put_part_argument(&part.parts[number], bindings, w)
        close_factor(w, function)
        return close_filling(hole, start, NULL, w)
    if part.multiplies:
        return fill_from_running_product(hole, part, bindings, first, last, increment, w)
    value = first
    while value <= last if increment > 0 else value >= last:
        w.top = variable
        put_integer_argument(w, value)
        bindings[part.slot] = Span(variable, w.top)
        start = open_filling(hole, w)
        put_part(summand, bindings, w)
        close_filling(hole, start, NULL, w)
        check_limits(w)
        value += increment
    return 0


cdef int fill_from_running_product(const Hole* hole, Part* part, const Span* outer, long first, long last,
                                   long increment, Worker w) except -1 nogil:
    cdef long count = (last - first) // increment + 1 if (last - first) * increment >= 0 else 0, number, taken
    cdef size_t width = part.slot + 1
    cdef Span* bindings = <Span*>allocate(w, count * width * sizeof(Span))
    cdef word* start
    for number in range(count):
        memcpy(bindings + number * width, outer, part.slot * sizeof(Span))
        start = w.top
        put_integer_argument(w, first + number * increment)
        bindings[number * width + part.slot] = Span(start, w.top)
    for number in range(count):
        start = open_filling(hole, w)
        for taken in range(1, number + 1):
            put_part(&part.parts[part.count - 1], bindings + taken * width, w)
        close_filling(hole, start, NULL, w)
    return 0


cdef int fill_from_cache(const Hole* hole, Part* part, word power, Worker w) except -1 nogil:
    cdef Block* block = cache_entry(part, power)[0]
    cdef word* start = w.top
    if block == NULL:
        block = <Block*>calloc(1, sizeof(Block))
        if block == NULL:
            fail("Out of memory")
        cache_entry(part, power)[0] = block
        put_words(w, hole.start, hole.end)
        part.constant = False  # so that working it out does not come back here
        gather_block(start, block, w)
        part.constant = block.used * sizeof(word) + block.count * sizeof(Record) < w.allowance // 8
        if not part.constant:
            fill_from_blocks(hole, block, w)
            block_free(block)  # it is never asked for again
            return 0
    return fill_from_blocks(hole, block, w)


cdef int fill_from_part(const Hole* hole, word power, Worker w) except -1 nogil:
    cdef Part* part
    cdef const Span* bindings
    cdef word* start
    cdef long number
    memcpy(&part, hole.start + 3, sizeof(void*))
    memcpy(&bindings, hole.start + 5, sizeof(void*))
    part.uses += 1
    # A first use may be the only one, and may have more terms than the memory holds.
    if part.constant and w.free_order and part.uses > 2 and power <= LARGEST_CACHED_POWER:
        return fill_from_cache(hole, part, power, w)
    if power > 1:
        return fill_with_power(hole, power, w)
    if part.kind == CODED:
        return (<Filler>part.source)(hole, part, bindings, w)
    if part.kind == SUMMATION:
        return fill_from_summation(hole, part, bindings, w)
    if part.kind == STAGED:
        return multiply_out(hole, part, bindings, Portion(0, 0, 0, 0), w)
    for number in range(part.count if part.kind == ADDITION else 1):
        start = open_filling(hole, w)
        put_part(&part.parts[number] if part.kind == ADDITION else part, bindings, w)
        close_filling(hole, start, NULL, w)
    return 0


cdef int fill_from_expression(const Hole* hole, word power, Worker w) except -1 nogil:
    cdef const Block* first
    cdef Reader reader
    cdef word dummy_shift = 0
    memcpy(&first, hole.start + 3, sizeof(void*))
    if w.environment.has_dummies:
        dummy_shift = highest_dummy(hole.term.body, hole.term.end)
    if power == 1:
        open_blocks(&reader, first)
        return fill_from_reader(hole, &reader, dummy_shift, w)
    if (w.free_order and not w.environment.has_dummies and <size_t>count_terms(first) < max(w.allowance // 128, 1000)
            and count_noncommuting(first) < 2):
        return fill_with_power(hole, power, w)
    return fill_one_by_one(hole, first, power, dummy_shift, w)


cdef long count_noncommuting(const Block* first) except -1 nogil:
    cdef Reader reader
    cdef long count = 0
    open_blocks(&reader, first)
    while count < 2 and advance(&reader):
        count += reader.term.mask & HAS_NONCOMMUTING != 0
    close_reader(&reader)
    return count


cdef int fill_tensor(Hole* hole, Worker w) except -1 nogil:
    cdef const word* argument
    hole.start = hole.term.body
    while True:
        hole.end = factor_end(hole.start)
        argument = contents(hole.start)
        while is_function(hole.start[0]) and hole.start[0] & TENSOR and argument < hole.end:
            if tag_of(argument[0]) == COMPOSITE:
                return fill_linearly(hole, argument, w)
            argument += 1
        hole.start = hole.end


cdef int expand_sums(const Term* term, void* step, Worker w) except -1 nogil:
    cdef Hole hole = Hole(term, term.body, NULL, step)
    cdef Reader reader
    check_limits(w)
    while hole.start < term.end and not is_sum(hole.start[0]):
        hole.start = factor_end(hole.start)
    if hole.start == term.end:
        return fill_tensor(&hole, w)
    hole.end = factor_end(hole.start)
    while hole.start[0] in (PENDING, RAW_SUM) and hole.end < term.end and hole.end[0] == hole.start[0]:
        hole.start, hole.end = hole.end, factor_end(hole.end)
    if hole.start[0] == PENDING:
        return fill_from_part(&hole, hole.start[2], w)
    if hole.start[0] == BLOCK_SUM:
        return fill_from_expression(&hole, hole.start[2], w)
    if hole.start[2] > 1:
        return fill_with_power(&hole, hole.start[2], w)
    if hole.start[0] == RAW_SUM:
        return fill_from_raw_sum(&hole, hole.start + 3, w)
    open_argument(&reader, hole.start + 3)
    return fill_from_reader(&hole, &reader, 0, w)
