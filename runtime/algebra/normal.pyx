"""Bringing the factors of one term into their standard order."""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from formc.runtime.algebra.factors cimport Factors, Row, add_dot, add_symbol, check_after, contract, store_power
from formc.runtime.algebra.symmetry cimport symmetrise
from formc.runtime.core.environment cimport CYCLIC, NO_SYMMETRY, REVERSE_CYCLIC, FunctionInfo, SymbolInfo
from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport Number, is_one, number_clear, number_multiply, number_negate, read_number
from formc.runtime.core.order cimport compare_factors
from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTA, DELTAS, DOTS, FUNCTION, GAMMA, HAS_DOTS, HAS_FUNCTIONS, HAS_NONCOMMUTING, HAS_SLOTS,
    HAS_SYMBOLS, IMAGINARY_UNIT, INDEX, INTEGER, LEVI_CIVITA, LOOSE, MINUS_VECTOR, NONCOMMUTING, NUMBER, SYMBOLS,
    TENSOR, VECTOR, contents, count_arguments, factor_end, function_bit, function_rank, is_function,
    is_vector, mask_of, same_words, simple, symbol_bit, tag_of, value_of, vector_bit,
)
from formc.runtime.core.worker cimport allocate


cdef inline word* copy_words(word* out, const word* start, const word* end) noexcept nogil:
    """For a factor or its like: at least two words. Most are too short for a call of memcpy to pay."""
    cdef long count = end - start, done = 0
    if count < 4:
        memcpy(out, start, 8)
        memcpy(out + count - 2, end - 2, 8)
        return out + count
    while done + 4 < count:
        memcpy(out + done, start + done, 16)
        done += 4
    memcpy(out + count - 4, end - 4, 16)
    return out + count


cdef struct Census:
    long functions
    long other_words
    bint has_slots


cdef inline bint take_census(const word* factor, const word* end, Census* census) noexcept nogil:
    """Returns False if there is something to expand first."""
    cdef word position
    census[0] = Census(0, 0, False)
    while factor < end:
        if is_function(factor[0]):
            census.functions += 1
            if factor[0] & TENSOR:
                for position in range(2, factor[1]):
                    if tag_of(factor[position]) == COMPOSITE:
                        return False
                if factor[0] == DELTA:
                    census.other_words += 4
                    census.has_slots = True
        elif factor[0] > NUMBER:
            return False
        elif factor[0] != NUMBER:
            census.other_words += factor[1]
            census.has_slots |= factor[0] > DOTS
        factor = factor_end(factor)
    return True


cdef inline int set_aside(Factors* factors, const Census* census, Worker w) except -1 nogil:
    cdef long size = census.other_words
    factors.noncommuting = <word**>allocate(w, 2 * census.functions * sizeof(word*) + 6 * size * sizeof(word))
    factors.commuting = factors.noncommuting + census.functions
    factors.noncommuting_count = factors.commuting_count = factors.has_evaluators = 0
    cdef word* space = <word*>(factors.commuting + census.functions)
    factors.symbols = Row(space, space)
    factors.dots = Row(space + size, space + size)
    factors.loose = Row(space + 3 * size, space + 3 * size)
    factors.components = Row(space + 4 * size, space + 4 * size)
    factors.deltas = Row(space + 5 * size, space + 5 * size)
    return 0


cdef int add_pair(Factors* factors, word first, word second) except -1 nogil:
    cdef Row* row = &factors.components
    if is_vector(second):
        if is_vector(first):
            return add_dot(&factors.dots, first, second, 1)
        first, second = second, first
    elif not is_vector(first):
        row = &factors.deltas
    row.end[0], row.end[1] = first, second
    row.end += 2
    return 0


cdef void add_loose(Row* row, word slot) noexcept nogil:
    cdef word* place = row.end
    while place > row.start and place[-1] > slot:
        place[0] = place[-1]
        place -= 1
    place[0] = slot
    row.end += 1


cdef inline bint is_slot(word argument) noexcept nogil:
    return tag_of(argument) == VECTOR or tag_of(argument) == INDEX or tag_of(argument) == INTEGER and argument > 0


cdef int add_tensor(Factors* factors, word* tensor) except -1 nogil:
    """Returns whether it is still a function: d_ is not."""
    cdef word position
    for position in range(2, tensor[1]):
        if tag_of(tensor[position]) == MINUS_VECTOR:
            tensor[position] = simple(VECTOR, value_of(tensor[position]))
            number_negate(factors.coefficient)
        elif tensor[position] == simple(INTEGER, 0) and tensor[0] not in (DELTA, GAMMA, LEVI_CIVITA):
            number_clear(factors.coefficient)
        elif not is_slot(tensor[position]):
            return fail("Illegal argument of a tensor, vector or dot product: it is no index or vector")
    if tensor[0] != DELTA:
        return True
    if tensor[1] != 4:
        return fail("A d_, dot product or vector component needs two indices or vectors")
    add_pair(factors, value_of(tensor[2]), value_of(tensor[3]))
    return False


cdef inline bint is_settled(const word* function, const FunctionInfo* info) noexcept nogil:
    """A quick test that nothing is to be done about its arguments, which most functions of a rewritten term pass."""
    cdef const word* argument = contents(function)
    cdef const word* end = factor_end(function)
    cdef word bound = argument[0] if argument < end else 0
    if not (info.restricted or function[0] & TENSOR):
        return True
    if function[0] == DELTA or info.symmetry == REVERSE_CYCLIC or not info.fewest <= function[1] - 2 <= info.most:
        return False
    while argument < end:
        if not (is_slot(argument[0]) and argument[0] != simple(INTEGER, 0) if function[0] & TENSOR
                else tag_of(argument[0]) == INTEGER):
            return False
        if info.symmetry != NO_SYMMETRY and argument > contents(function):
            if argument[0] <= bound:
                return False
            if info.symmetry != CYCLIC:
                bound = argument[0]
        argument += 1
    return True


cdef inline int add_function(Factors* factors, const word* factor, bint contracts, Worker w) except -1 nogil:
    cdef word* function = <word*>factor
    cdef const FunctionInfo* info = &w.environment.functions[function_rank(factor[0])]
    if contracts or not is_settled(factor, info):
        function = w.top  # a copy, since its arguments may change
        w.top = copy_words(function, factor, factor_end(factor))
        if factor[0] & TENSOR and not add_tensor(factors, function):
            return 0
        if info.restricted and not contracts and factors.coefficient.num != 0:
            restrict(function, info, factors.coefficient, w)
    factors.has_evaluators |= info.evaluator != NULL
    if factor[0] & NONCOMMUTING:
        factors.noncommuting[factors.noncommuting_count] = function
        factors.noncommuting_count += 1
    else:
        factors.commuting[factors.commuting_count] = function
        factors.commuting_count += 1
    return 0


cdef inline void multiply_by_words(Number* coefficient, const word* start, const word* end) noexcept nogil:
    cdef Number number = read_number(start, end)
    if is_one(coefficient):
        coefficient[0] = number
    elif number.num == -1 and number.den == 1:
        number_negate(coefficient)
    else:
        number_multiply(coefficient, &number)
        number_clear(&number)


cdef inline int take_apart(const word* factor, const word* end, Factors* factors, bint contracts, Worker w
                           ) except -1 nogil:
    cdef const word* entry
    cdef const word* stop
    while factor < end:
        entry, stop = contents(factor), factor_end(factor)
        if factor[0] == SYMBOLS:
            while entry < stop:
                add_symbol(&factors.symbols, entry[0], entry[1])
                entry += 2
        elif is_function(factor[0]):
            add_function(factors, factor, contracts, w)
        elif factor[0] == NUMBER:
            multiply_by_words(factors.coefficient, entry, stop)
        elif factor[0] == DOTS:
            while entry < stop:
                add_dot(&factors.dots, entry[0], entry[1], entry[2])
                entry += 3
        elif factor[0] == LOOSE:
            while entry < stop:
                add_loose(&factors.loose, entry[0])
                entry += 1
        else:
            while entry < stop:
                add_pair(factors, entry[0], entry[1])
                entry += 2
        factor = stop
    return 0


cdef int restrict(word* function, const FunctionInfo* info, Number* coefficient, Worker w) except -1 nogil:
    cdef long arguments = count_arguments(contents(function), factor_end(function))
    cdef int sign = arguments == 0 or info.fewest <= arguments <= info.most  # the limits spare a bare name
    if sign and info.symmetry != NO_SYMMETRY:
        sign = symmetrise(function, info.symmetry, w)
    if sign < 0:
        number_negate(coefficient)
    elif sign == 0:
        number_clear(coefficient)
    return 0


cdef int restrict_all(word** functions, long count, Number* coefficient, Worker w) except -1 nogil:
    cdef long number
    cdef const FunctionInfo* info
    for number in range(count):
        info = &w.environment.functions[function_rank(functions[number][0])]
        if info.restricted:
            restrict(functions[number], info, coefficient, w)
    return 0


cdef inline bint comes_after(const word* left, const word* right) noexcept nogil:
    """`compare_factors`, with the cases in line that the first words decide."""
    cdef word position = 2, common = min(left[1], right[1]), tag
    if left[0] == LEVI_CIVITA or right[0] == LEVI_CIVITA:
        return compare_factors(left, right) > 0
    if left[0] != right[0]:
        return left[0] > right[0]
    while position < common and left[position] == right[position] and tag_of(left[position]) != COMPOSITE:
        position += 1
    if position == common:
        return left[1] > right[1]
    tag = tag_of(left[position])
    if left[0] & TENSOR or tag == tag_of(right[position]) and tag != COMPOSITE and tag != FUNCTION:
        return left[position] > right[position]
    return not same_words(left, factor_end(left), right, factor_end(right)) and compare_factors(left, right) > 0


cdef inline int sort_functions(word** functions, long count, Worker w) except -1 nogil:
    cdef long number, place
    cdef word* function
    for number in range(1, count):
        function, place = functions[number], number
        while place and comes_after(functions[place - 1], function):
            functions[place] = functions[place - 1]
            place -= 1
        functions[place] = function
        check_after(w, number - place)
    return 0


cdef inline word* write_functions(word* out, word** functions, long count, uint64_t* mask) noexcept nogil:
    cdef long number
    cdef const word* function
    cdef word position
    for number in range(count):
        function = functions[number]
        out = copy_words(out, function, factor_end(function))
        mask[0] |= HAS_FUNCTIONS | function_bit(function[0])
        for position in range(2, function[1] if function[0] & TENSOR else 0):
            if tag_of(function[position]) == VECTOR:
                mask[0] |= vector_bit(value_of(function[position]))
    return out


cdef word* write_slots(word* out, word code, const Row* row, uint64_t* mask) noexcept nogil:
    if row.end == row.start:
        return out
    out[0], out[1] = code, <word>(2 + row.end - row.start)
    cdef word* end = out + out[1]
    memcpy(out + 2, row.start, (row.end - row.start) * sizeof(word))
    mask[0] |= mask_of(out, end)
    return end


cdef inline word* close_powers(word* factor, word* end, word code, uint64_t kind, uint64_t* mask) noexcept nogil:
    if end == factor + 2:
        return factor
    factor[0], factor[1] = code, <word>(end - factor)
    mask[0] |= kind
    return end


cdef inline word* write_dot(word* out, const word* entry, word power, uint64_t* mask) noexcept nogil:
    if power == 0:
        return out
    out[0], out[1], out[2] = entry[0], entry[1], power
    mask[0] |= vector_bit(entry[0]) | vector_bit(entry[1])
    return out + 3


cdef inline word* write_symbol(word* out, word rank, word power, uint64_t* mask) noexcept nogil:
    if power == 0:
        return out
    out[0], out[1] = rank, power
    mask[0] |= symbol_bit(rank)
    return out + 2


cdef inline word* write_powers(word* out, const Factors* factors, uint64_t* mask) noexcept nogil:
    cdef const word* entry = factors.dots.start
    cdef word* end = out + 2
    while entry < factors.dots.end:
        end = write_dot(end, entry, entry[2], mask)
        entry += 3
    out = close_powers(out, end, DOTS, HAS_DOTS, mask)
    entry, end = factors.symbols.start, out + 2
    while entry < factors.symbols.end:
        end = write_symbol(end, entry[0], entry[1], mask)
        entry += 2
    return close_powers(out, end, SYMBOLS, HAS_SYMBOLS, mask)


cdef void reduce_cycles(Row* symbols, Number* coefficient, const SymbolInfo* infos) noexcept nogil:
    cdef word* entry = symbols.start
    cdef word cycle, length, rounds
    while entry < symbols.end:
        cycle = infos[entry[0]].cycle
        if cycle:
            length = cycle if cycle > 0 else -cycle
            rounds = entry[1] // length - (entry[1] % length < 0)
            entry[1] -= rounds * length
            if cycle < 0 and rounds & 1:
                number_negate(coefficient)
        entry += 2


cdef inline bint within_limits(const word* entry, const word* end, Worker w) noexcept nogil:
    cdef const SymbolInfo* info
    if w.environment.has_power_limits and not w.ignores_limits:
        while entry < end:
            info = &w.environment.symbols[entry[0]]
            if entry[1] and not info.lowest <= entry[1] <= info.highest:
                return False
            entry += 2
    return True


cdef inline int put_in_order(Factors* factors, bint contracts, Worker w) except -1 nogil:
    cdef Row* symbols = &factors.symbols
    if contracts and factors.coefficient.num != 0 and contract(factors, w):
        restrict_all(factors.noncommuting, factors.noncommuting_count, factors.coefficient, w)
        restrict_all(factors.commuting, factors.commuting_count, factors.coefficient, w)
    if factors.coefficient.num == 0:
        return VANISHES
    if symbols.end > symbols.start and (symbols.start[0] == IMAGINARY_UNIT or w.environment.has_cycles):
        reduce_cycles(symbols, factors.coefficient, w.environment.symbols)
    if not within_limits(symbols.start, symbols.end, w):
        return VANISHES
    sort_functions(factors.commuting, factors.commuting_count, w)
    return HAS_EVALUATORS if factors.has_evaluators else NORMAL


cdef int normalise(const word* start, const word* end, Term* term, Worker w) except -1 nogil:
    cdef Census census
    cdef Factors factors
    cdef word* out = w.top
    cdef uint64_t mask = 0
    cdef int status
    if not take_census(start, end, &census):
        term.body, term.end = start, end
        return HAS_SUMS
    w.top += (end - start) + census.other_words + 10  # room for the result, below what is taken apart
    factors.coefficient = &term.coefficient
    set_aside(&factors, &census, w)
    take_apart(start, end, &factors, census.has_slots, w)
    status = put_in_order(&factors, census.has_slots, w)
    term.body = out
    if status != VANISHES:
        mask = HAS_NONCOMMUTING if factors.noncommuting_count else 0
        out = write_functions(out, factors.noncommuting, factors.noncommuting_count, &mask)
        out = write_functions(out, factors.commuting, factors.commuting_count, &mask)
        if census.has_slots:
            out = write_slots(out, DELTAS, &factors.deltas, &mask)
            out = write_slots(out, LOOSE, &factors.loose, &mask)
            out = write_slots(out, COMPONENTS, &factors.components, &mask)
        out = write_powers(out, &factors, &mask)
    term.end = w.top = out
    term.mask = mask
    return status


cdef inline word* merge_dots(word* factor, const word* left, const word* right, uint64_t* mask) except NULL nogil:
    cdef const word* left_end = factor_end(left)
    cdef const word* right_end = factor_end(right)
    cdef word* out = factor + 2
    cdef word power
    left, right = contents(left), contents(right)
    while left < left_end or right < right_end:
        if right == right_end or left < left_end and (left[0] < right[0] or left[0] == right[0] and left[1] < right[1]):
            out = write_dot(out, left, left[2], mask)
            left += 3
        elif left == left_end or left[0] != right[0] or left[1] != right[1]:
            out = write_dot(out, right, right[2], mask)
            right += 3
        else:
            store_power(&power, <long>left[2] + right[2])
            out = write_dot(out, left, power, mask)
            left += 3
            right += 3
    return close_powers(factor, out, DOTS, HAS_DOTS, mask)


cdef inline word* merge_symbols(word* factor, const word* left, const word* right, uint64_t* mask) except NULL nogil:
    cdef const word* left_end = factor_end(left)
    cdef const word* right_end = factor_end(right)
    cdef word* out = factor + 2
    cdef word power
    left, right = contents(left), contents(right)
    while left < left_end and right < right_end:
        if left[0] < right[0]:
            out[0], out[1] = left[0], left[1]
            out += 2
            left += 2
        elif left[0] > right[0]:
            out[0], out[1] = right[0], right[1]
            out += 2
            right += 2
        else:
            store_power(&power, <long>left[1] + right[1])
            out[0], out[1] = left[0], power
            out += 2 if power else 0
            left += 2
            right += 2
    if left < left_end:
        out = copy_words(out, left, left_end)
    elif right < right_end:
        out = copy_words(out, right, right_end)
    return close_powers(factor, out, SYMBOLS, HAS_SYMBOLS, mask)


cdef inline bint needs_normalising(const Term* left, const Term* right, Worker w) noexcept nogil:
    cdef uint64_t touching = HAS_SLOTS | HAS_FUNCTIONS
    return (left.mask & HAS_SLOTS and right.mask & touching or right.mask & HAS_SLOTS and left.mask & touching
            or w.environment.has_cycles)


cdef inline bint goes_first(const word* left, const word* right) noexcept nogil:
    """Whether the left term's factor precedes the right term's, where they are not two blocks of powers."""
    if left[0] & NONCOMMUTING or right[0] & NONCOMMUTING:
        return left[0] & NONCOMMUTING != 0
    if is_function(left[0]) and is_function(right[0]):
        return not comes_after(left, right)
    return left[0] > right[0]


cdef int merge(const Term* left, const Term* right, Term* term, Worker w) except -1 nogil:
    cdef const word* first = left.body
    cdef const word* second = right.body
    cdef const word* factor
    cdef word* out = w.top
    cdef word* last = NULL
    cdef int status = NORMAL
    if needs_normalising(left, right, w):
        return HAS_SUMS
    term.mask = left.mask | right.mask
    while first < left.end or second < right.end:
        last = out
        if first < left.end and second < right.end and first[0] == second[0] and first[0] <= DOTS:
            if first[0] == DOTS:
                out = merge_dots(out, first, second, &term.mask)
            elif first[2] == IMAGINARY_UNIT and second[2] == IMAGINARY_UNIT:
                return HAS_SUMS
            else:
                out = merge_symbols(out, first, second, &term.mask)
            first, second = factor_end(first), factor_end(second)
            continue
        if second == right.end or first < left.end and goes_first(first, second):
            factor, first = first, factor_end(first)
        else:
            factor, second = second, factor_end(second)
        if is_function(factor[0]) and w.environment.functions[function_rank(factor[0])].evaluator != NULL:
            status = HAS_EVALUATORS
        out = copy_words(out, factor, factor_end(factor))
    if last != NULL and last < out and last[0] == SYMBOLS and not within_limits(contents(last), out, w):
        return VANISHES
    term.body = w.top
    term.end = w.top = out
    return status
