"""Completing the products that kernels build. One that is already in order skips the normaliser."""

from libc.string cimport memmove, memset

from formc.runtime.algebra.expansion cimport expand
from formc.runtime.algebra.factors cimport Row, add_dot, add_symbol
from formc.runtime.algebra.formulas cimport Formula, put_formula_power
from formc.runtime.core.memory cimport multiply_overflows
from formc.runtime.core.numbers cimport Number, fits_small, number_divide, number_multiply, number_raise, small_number
from formc.runtime.core.order cimport compare_factors
from formc.runtime.core.steps cimport CONSUMED, DECLINED, feed
from formc.runtime.core.terms cimport (
    CHANGED, DOTS, HAS_FUNCTIONS, HAS_NONCOMMUTING, HAS_SLOTS, HAS_SYMBOLS, LEVI_CIVITA, NONCOMMUTING, SYMBOLS, TENSOR,
    contents, factor_end, find_factor, function_bit, function_rank, is_function, mask_of, symbol_bit,
)
from formc.runtime.core.worker cimport (
    allocate, close_factor, open_factor, put, put_integer_argument, put_symbol, put_words,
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
    if power == 0:
        return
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


cdef inline bint comes_after(const word* left, const word* right) noexcept nogil:
    """Whether a function must move past the one to its right."""
    if (left[0] | right[0]) & NONCOMMUTING:
        return not left[0] & NONCOMMUTING
    if left[0] != right[0] and left[0] != LEVI_CIVITA and right[0] != LEVI_CIVITA:
        return left[0] > right[0]
    return compare_factors(left, right) > 0


cdef struct Survey:
    word* tail  # where the functions end
    long count
    uint64_t mask
    bint is_ordered


cdef inline bint survey_functions(Survey* survey, const Rewrite* rewrite, const word* new_end, const word* end, Worker w
                                  ) noexcept nogil:
    """Returns False if they need the normaliser. Only the new ones and their neighbours can be out of order."""
    cdef const word* new_start = rewrite.start + (rewrite.before.end - rewrite.before.start)
    cdef const word* factor = rewrite.start
    cdef const word* previous = NULL
    cdef word code
    survey.count, survey.mask, survey.is_ordered = 0, 0, True
    while factor < end and is_function(factor[0]):
        code = factor[0]
        if code & NONCOMMUTING:
            if w.environment.functions[function_rank(code)].evaluator != NULL:
                return False
            survey.mask |= HAS_NONCOMMUTING
        if previous != NULL and new_start <= factor <= new_end and survey.is_ordered:
            survey.is_ordered = not comes_after(previous, factor)
        survey.mask |= mask_of(factor, factor_end(factor)) if code & TENSOR else HAS_FUNCTIONS | function_bit(code)
        survey.count += 1
        previous, factor = factor, factor_end(factor)
    survey.tail = <word*>factor
    return True


cdef word* put_in_order(const word* factor, const word* end, Survey* survey, Worker w) except NULL nogil:
    """Append the term with its functions sorted, and return where it starts."""
    cdef const word** functions = <const word**>allocate(w, survey.count * sizeof(word*))
    cdef word* start = w.top
    cdef long number, place
    for number in range(survey.count):
        place = number
        while place and comes_after(functions[place - 1], factor):
            functions[place] = functions[place - 1]
            place -= 1
        functions[place], factor = factor, factor_end(factor)
    for number in range(survey.count):
        w.top = write_span(w.top, Span(functions[number], factor_end(functions[number])))
    survey.tail = w.top
    w.top = write_span(w.top, Span(factor, end))
    return start


cdef word* multiply_dots(Rewrite* rewrite, word* tail, word* end) except NULL nogil:
    """Into the factor at `tail`, or a new one there. The symbols make room."""
    cdef word* symbols = <word*>factor_end(tail) if tail < end and tail[0] == DOTS else tail
    cdef long length = end - symbols, number
    cdef word* parked = symbols + 2 + 3 * rewrite.dot_count
    cdef Row row
    row.start, row.end = tail + 2, tail + max(symbols - tail, 2)
    cdef word* entry = row.start
    memmove(parked, symbols, length * sizeof(word))
    for number in range(0, 3 * rewrite.dot_count, 3):
        add_dot(&row, rewrite.dots[number], rewrite.dots[number + 1], rewrite.dots[number + 2])
    rewrite.dot_count, end = 0, row.start
    while entry < row.end:
        end[0], end[1], end[2] = entry[0], entry[1], entry[2]
        end += 3 if entry[2] else 0
        entry += 3
    tail[0], tail[1] = DOTS, <word>(end - tail)
    end = tail if end == row.start else end
    memmove(end, parked, length * sizeof(word))
    return end + length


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


cdef void put_powers(Rewrite* rewrite, Worker w) noexcept nogil:
    """As raw factors."""
    cdef word* factor
    cdef word number
    for number in range(rewrite.symbol_count):
        put_symbol(w, rewrite.symbols[2 * number], rewrite.symbols[2 * number + 1])
    if rewrite.dot_count:
        factor = open_factor(w, DOTS)
        for number in range(3 * rewrite.dot_count):
            put(w, rewrite.dots[number])
        close_factor(w, factor)
    rewrite.symbol_count = rewrite.dot_count = 0


cdef inline uint64_t mask_of_powers(const word* tail, const word* end) noexcept nogil:
    cdef uint64_t mask = HAS_SYMBOLS
    if tail == end:
        return 0
    if tail[0] != SYMBOLS:
        return mask_of(tail, end)
    tail = contents(tail)
    while tail < end:
        mask |= symbol_bit(tail[0])
        tail += 2
    return mask


cdef int hand_on(Rewrite* rewrite, word* out, void* step, Worker w) except -1 nogil:
    cdef word* start = rewrite.start
    cdef Survey survey
    if rewrite.product.coefficient.num == 0:
        return 0
    w.top = write_span(out, rewrite.after)
    if not (rewrite.raw or rewrite.term.mask & HAS_SLOTS) and survey_functions(&survey, rewrite, out, w.top, w):
        if not survey.is_ordered:
            start = put_in_order(start, w.top, &survey, w)
        if rewrite.dot_count:
            w.top = multiply_dots(rewrite, survey.tail, w.top)
        if rewrite.symbol_count:
            w.top = multiply_symbols(rewrite, survey.tail, w.top, w)
            rewrite.symbol_count = 0
        if not (rewrite.raw or w.environment.has_power_limits and breaks_limits(survey.tail, w.top, w)):
            rewrite.product.body, rewrite.product.end, rewrite.product.changed = start, w.top, CHANGED
            rewrite.product.mask = survey.mask | mask_of_powers(survey.tail, w.top)
            return feed(step, &rewrite.product, w)
    put_powers(rewrite, w)
    return expand(start, w.top, &rewrite.product.coefficient, CHANGED, step, w)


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
    w.top, rewrite.raw, rewrite.has_formula = out, True, True
    put_formula_power(<Formula>formula, <const Span*>bindings, power, w)
    return w.top


cdef word* write_formula_argument(word* out, void* formula, const void* bindings, Worker w) except NULL nogil:
    w.top = out
    (<Formula>formula).put_argument(<const Span*>bindings, w)
    return w.top


cdef word* write_replaced(Rewrite* rewrite, const Matches* matches, const Builder* builders, const long* choices,
                          const void* parameters, Worker w) except NULL nogil:
    """The term up to its last match, with the chosen builder's factors in place of each."""
    cdef word* out = begin_product(rewrite, w)
    cdef const word* factor = rewrite.term.body
    cdef uint64_t place = 1, taken = 0
    cdef long number
    for number in range(matches.count):
        taken |= matches.taken[number]
    while taken:
        if not taken & place:
            out = write_span(out, Span(factor, factor_end(factor)))
        for number in range(matches.count if taken & place else 0):
            if matches.taken[number] & -matches.taken[number] == place:
                if max(rewrite.symbol_count, rewrite.dot_count) > MOST_POWERS:
                    w.top, rewrite.raw = out, True
                    put_powers(rewrite, w)
                    out = w.top
                out = builders[choices[number]](out, rewrite, parameters, matches.bindings[number], w)
        factor, taken, place = factor_end(factor), taken & ~place, place << 1
    rewrite.after.start = factor
    return out


cdef int rewrite_matches(const Term* term, const Matches* matches, const Builder* builders, long count,
                         const void* parameters, void* step, Worker w) except -1 nogil:
    cdef long[MOST_MATCHES] choices
    cdef Rewrite rewrite
    cdef word* out
    cdef long number = 0
    memset(choices, 0, sizeof(choices))
    open_around(&rewrite, term, term.body, w)
    while number >= 0:
        out = write_replaced(&rewrite, matches, builders, choices, parameters, w)
        if rewrite.has_formula and matches.count > FEW_MATCHES:
            close_rewrite(&rewrite, w)
            return DECLINED
        hand_on(&rewrite, out, step, w)
        number = matches.count - 1
        while number >= 0 and choices[number] == count - 1:
            choices[number] = 0
            number -= 1
        if number >= 0:
            choices[number] += 1
    close_rewrite(&rewrite, w)
    return CONSUMED
