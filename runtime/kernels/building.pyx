"""Completing the products that kernels build. One that is already in order skips the normaliser."""

from libc.string cimport memmove

from formc.runtime.algebra.expansion cimport emit, expand
from formc.runtime.algebra.factors cimport Row, add_symbol
from formc.runtime.algebra.formulas cimport Formula, put_formula_power
from formc.runtime.core.memory cimport multiply_overflows
from formc.runtime.core.numbers cimport fits_small, is_one, number_divide, number_multiply, number_raise, small_number
from formc.runtime.core.order cimport compare_factors
from formc.runtime.core.steps cimport feed
from formc.runtime.core.terms cimport (
    CHANGED, DOTS, HAS_FUNCTIONS, HAS_NONCOMMUTING, HAS_SLOTS, HAS_SYMBOLS, LEVI_CIVITA, NONCOMMUTING, SYMBOLS, TENSOR,
    contents, factor_end, find_factor, function_bit, function_rank, is_function, mask_of, symbol_bit,
)
from formc.runtime.core.worker cimport (
    close_sum, close_term, open_sum, open_term, put_integer_argument, put_number, put_symbol, put_words,
)


cdef inline void open_around(Rewrite* rewrite, const Term* term, const word* place, Worker w) noexcept nogil:
    rewrite.term, rewrite.mark, rewrite.start = term, w.top, w.top
    rewrite.before, rewrite.after = Span(term.body, place), Span(place, term.end)
    rewrite.product.coefficient, rewrite.product.changed = small_number(0), CHANGED


cdef void open_rewrite_at_front(Rewrite* rewrite, const Term* term, Worker w) noexcept nogil:
    open_around(rewrite, term, term.body, w)


cdef void open_rewrite(Rewrite* rewrite, const Term* term, uint64_t taken, Worker w) noexcept nogil:
    cdef const word* factor = term.body
    while not taken & 1 and factor < term.end and is_function(factor[0]):
        factor, taken = factor_end(factor), taken >> 1
    open_around(rewrite, term, factor, w)
    while taken & 1:
        factor, taken = factor_end(factor), taken >> 1
    rewrite.after.start = factor
    if taken:  # the match has gaps, so what follows it is no longer one row
        while taken:
            if not taken & 1:
                put_words(w, factor, factor_end(factor))
            factor, taken = factor_end(factor), taken >> 1
        put_words(w, factor, term.end)
        rewrite.after, rewrite.start = Span(rewrite.mark, w.top), w.top


cdef inline word* remove_words(word* start, long count, word* end) noexcept nogil:
    memmove(start, start + count, (end - start - count) * sizeof(word))
    return end - count


cdef void take_power(Rewrite* rewrite, long first, long second, long power, Worker w) noexcept nogil:
    cdef long size = 3 if first else 2
    cdef word* end = rewrite.start
    if rewrite.after.start != rewrite.mark or rewrite.after.end != end:  # not yet a copy of our own
        end = write_span(rewrite.mark, rewrite.after)
    cdef word* factor = <word*>find_factor(rewrite.mark, end, DOTS if first else SYMBOLS)
    cdef word* entry = factor + 2
    while entry[size - 2] != second or first and entry[0] != first:
        entry += size
    entry[size - 1] -= <word>power
    if entry[size - 1] == 0:
        factor[1] -= <word>size
        end = remove_words(factor, size + 2, end) if factor[1] == 2 else remove_words(entry, size, end)
    rewrite.after, rewrite.start, w.top = Span(rewrite.mark, end), end, end


cdef inline const word* check_order(const word* factor, const word* end, uint64_t* mask, Worker w) noexcept nogil:
    """Where the functions end; or NULL unless they stand as in a normal term."""
    cdef const word* previous = NULL
    cdef word code
    while factor < end and is_function(factor[0]):
        code = factor[0]
        if code & NONCOMMUTING:
            if previous != NULL or w.environment.functions[function_rank(code)].evaluator != NULL:
                return NULL
            mask[0] |= HAS_NONCOMMUTING
        elif previous != NULL and (previous[0] >= code or previous[0] == LEVI_CIVITA) \
                and compare_factors(previous, factor) > 0:
            return NULL
        else:
            previous = factor
        mask[0] |= mask_of(factor, factor_end(factor)) if code & TENSOR else HAS_FUNCTIONS | function_bit(code)
        factor = factor_end(factor)
    return factor


cdef word* multiply_symbols(Rewrite* rewrite, const word* tail, word* end, Worker w) except NULL nogil:
    """Into the last factor. Sets `raw` if that needs more than adding powers."""
    cdef word* factor = <word*>find_factor(tail, end, SYMBOLS)
    cdef word* entry
    cdef Row row = Row(end + 2, end + 2) if factor == NULL else Row(factor + 2, end)
    cdef word number
    factor = row.start - 2
    for number in range(rewrite.symbol_count):
        add_symbol(&row, rewrite.symbols[2 * number], rewrite.symbols[2 * number + 1])
    entry = end = row.start
    while entry < row.end:
        rewrite.raw |= w.environment.symbols[entry[0]].cycle != 0
        end[0], end[1] = entry[0], entry[1]
        end += 2 if entry[1] else 0
        entry += 2
    if end == row.start:
        return factor
    factor[0], factor[1] = SYMBOLS, <word>(end - factor)
    return end


cdef inline void put_symbols(const Rewrite* rewrite, Worker w) noexcept nogil:
    cdef word number
    for number in range(rewrite.symbol_count):
        put_symbol(w, rewrite.symbols[2 * number], rewrite.symbols[2 * number + 1])


cdef int hand_on(Rewrite* rewrite, word* out, void* step, Worker w) except -1 nogil:
    cdef const word* tail = NULL
    cdef uint64_t mask = 0
    if rewrite.product.coefficient.num == 0:
        return 0
    out = write_span(out, rewrite.after)
    if not (rewrite.raw or rewrite.term.mask & HAS_SLOTS):
        tail = check_order(rewrite.start, out, &mask, w)
    if tail != NULL and rewrite.symbol_count:
        out = multiply_symbols(rewrite, tail, out, w)
        rewrite.symbol_count = 0
    w.top = out
    if tail == NULL or rewrite.raw or w.environment.has_power_limits and breaks_limits(tail, out, w):
        put_symbols(rewrite, w)
        expand(rewrite.start, w.top, &rewrite.product.coefficient, CHANGED, step, w)
        return 0
    if tail < out and tail[0] == SYMBOLS:
        mask |= HAS_SYMBOLS
        tail = contents(tail)
        while tail < out:
            mask |= symbol_bit(tail[0])
            tail += 2
    elif tail < out:
        mask |= mask_of(tail, out)
    rewrite.product.body, rewrite.product.end, rewrite.product.mask = rewrite.start, out, mask
    rewrite.product.changed = CHANGED
    return feed(step, &rewrite.product, w)


cdef bint breaks_limits(const word* tail, const word* end, Worker w) noexcept nogil:
    cdef const word* entry = find_factor(tail, end, SYMBOLS)
    if entry == NULL:
        return False
    entry = contents(entry)
    while entry < end and w.environment.symbols[entry[0]].lowest <= entry[1] <= w.environment.symbols[entry[0]].highest:
        entry += 2
    return entry < end


cdef int scale_by_power(Rewrite* rewrite, long base, long exponent) except -1 nogil:
    cdef Number power = small_number(1)
    cdef long product
    while exponent > 0 and not multiply_overflows(power.num, base, &product) and fits_small(product) and exponent < 64:
        power.num, exponent = product, exponent - 1
    number_multiply(&rewrite.product.coefficient, &power)
    if exponent:
        power = small_number(base)
        number_raise(&power, exponent)
        number_multiply(&rewrite.product.coefficient, &power)
        number_clear(&power)
    return 0


cdef int divide(Rewrite* rewrite, long divisor) except -1 nogil:
    cdef Number number = small_number(divisor)
    return number_divide(&rewrite.product.coefficient, &number)


cdef word* write_large_integer(word* out, long value, Worker w) except NULL nogil:
    w.top = out
    put_integer_argument(w, value)
    return w.top


cdef word* write_formula(word* out, Rewrite* rewrite, void* formula, const void* bindings, long power, Worker w
                         ) except NULL nogil:
    w.top, rewrite.raw = out, True
    put_formula_power(<Formula>formula, <const Span*>bindings, power, w)
    return w.top


cdef word* write_formula_argument(word* out, void* formula, const void* bindings, Worker w) except NULL nogil:
    w.top = out
    (<Formula>formula).put_argument(<const Span*>bindings, w)
    return w.top


cdef int put_replacement(const Builder* builders, long count, const void* parameters, const void* bindings, Worker w
                         ) except -1 nogil:
    cdef Number one = small_number(1)
    cdef Rewrite rewrite
    cdef word* total = open_sum(w) if count != 1 else NULL
    cdef word* summand
    cdef long number
    rewrite.product.coefficient = one
    for number in range(count):
        restart(&rewrite, &one)
        summand = open_term(w) if total != NULL else NULL
        w.top = builders[number](w.top, &rewrite, parameters, bindings, w)
        put_symbols(&rewrite, w)
        if total == NULL:
            if not is_one(&rewrite.product.coefficient):
                put_number(w, &rewrite.product.coefficient)
        elif rewrite.product.coefficient.num == 0:
            w.top = summand
        else:
            close_term(w, summand, &rewrite.product.coefficient)
    number_clear(&rewrite.product.coefficient)
    return close_sum(w, total) if total != NULL else 0


cdef int rewrite_matches(const Term* term, const Matches* matches, const Builder* builders, long count,
                         const void* parameters, void* step, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef const word* factor = term.body
    cdef uint64_t place = 1, taken = 0
    cdef long number
    for number in range(matches.count):
        taken |= matches.taken[number]
    while taken:
        if not taken & place:
            put_words(w, factor, factor_end(factor))
        for number in range(matches.count):
            if matches.taken[number] & -matches.taken[number] == place:
                put_replacement(builders, count, parameters, matches.bindings[number], w)
        factor, taken, place = factor_end(factor), taken & ~place, place << 1
    put_words(w, factor, term.end)
    return emit(start, &term.coefficient, CHANGED, step, w)
