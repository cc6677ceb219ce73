"""Writing a formula's tree as raw factors and as arguments."""

from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from formc.runtime.algebra.expansion cimport collapse_to_argument, collapse_without_limits, put_blocks
from formc.runtime.algebra.powers cimport put_raised
from formc.runtime.algebra.summands cimport put_polynomial_argument
from formc.runtime.core.blocks cimport Reader, advance, block_free, close_reader, open_argument, open_blocks
from formc.runtime.core.environment cimport Dollar, FunctionInfo
from formc.runtime.core.memory cimport add_overflows, fail, multiply_overflows, reserve
from formc.runtime.core.numbers cimport Number, fits_small, small_number
from formc.runtime.core.sorter cimport sorter_find
from formc.runtime.core.steps cimport STAYS, Evaluator
from formc.runtime.core.terms cimport (
    DELTA, FUNCTION, INTEGER, PENDING, POWER, SYMBOLS, TENSOR, Term, argument_end, function_rank,
    is_single_term, read_integer, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    check_limits, close_composite, close_factor, close_sum, close_term, move_down, open_factor, open_sum, open_term,
    put, put_integer_argument, put_number, put_power, put_symbol, put_words,
)
from formc.runtime.expressions.expression cimport BracketIndex, Expression
from formc.runtime.expressions.slices cimport (
    Stretch, close_bracket, may_index, open_bracket, search_bracket, slice_length,
)
from formc.runtime.spilling.packing cimport block_bytes

# The `value` of a BRACKET: how it finds its brackets.
cdef enum:
    UNDECIDED, INDEXED, SEARCHED


cdef void release(Part* part) noexcept nogil:
    cdef size_t position
    for position in range(<size_t>part.count):
        release(&part.parts[position])
    for position in range(part.cache_size):
        if part.cache[position] != NULL:
            block_free(part.cache[position])
            free(part.cache[position])
    free(part.parts)
    free(part.words)
    free(part.cache)
    memset(part, 0, sizeof(Part))


cdef Block** cache_entry(Part* part, size_t position) except NULL nogil:
    cdef size_t old = part.cache_size
    reserve(&part.cache, &part.cache_size, position + 1, sizeof(Block*))
    memset(part.cache + old, 0, (part.cache_size - old) * sizeof(Block*))
    return &part.cache[position]


cdef int put_dollar_factor(Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef const Dollar* dollar = &w.environment.dollars[part.value]
    cdef const word* factor = dollar.factors
    cdef long number
    cdef Span whole
    if not part_to_integer(part.parts, bindings, &number, w):
        return fail("The number of a factor of a $-variable must be an integer")
    if number == 0:
        return put_integer_argument(w, dollar.factor_count)
    if number == 1 and dollar.factor_count == 0:
        w.environment.read_dollar(part.value, &whole)
        put_words(w, whole.start, whole.end)
        return 0
    if not 0 < number <= dollar.factor_count:
        return fail("Attempt to use a factor that the $-variable does not have")
    for _ in range(number - 1):
        factor = argument_end(factor)
    cdef word* start = w.top
    put_power(w, factor, 1)  # FactDollar may leave a factor's terms in another order
    return collapse_to_argument(start, w)


cdef int put_element(Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef long position
    if not part_to_integer(part.parts, bindings, &position, w) or not 0 < position < part.count:
        return fail("Illegal index of a set element")
    return put_part_argument(&part.parts[position], bindings, w)


cdef inline int stored_value(const Part* part, const Span* bindings, Span* value, Worker w) except -1 nogil:
    """Returns whether the part's arguments stand ready somewhere."""
    if part.kind == WILDCARD:
        value[0] = bindings[part.value]
    elif part.kind == ARGUMENTS:
        value[0] = Span(part.words, part.words + part.length)
    elif part.kind == DOLLAR:
        w.environment.read_dollar(part.value, value)
    else:
        return False
    return True


cdef int compute(const Part* part, const Span* bindings, long* result, Worker w) except -1 nogil:
    """Integer arithmetic, for an `arithmetic` part. Returns False if it meets anything else, or overflows."""
    cdef Span value
    cdef long number, operand, exponent
    if part.kind == FACTORS:
        result[0] = part.integer
        return True
    if stored_value(part, bindings, &value, w):
        return value.start < value.end and argument_end(value.start) == value.end and read_integer(value.start, result)
    result[0] = part.kind != ADDITION
    if part.kind == RAISED:
        if not (compute(&part.parts[0], bindings, &operand, w) and compute(&part.parts[1], bindings, &exponent, w)
                and 0 <= exponent < 63):
            return False
        for _ in range(exponent):
            if multiply_overflows(result[0], operand, result):
                return False
        return True
    for number in range(part.count):
        if not compute(&part.parts[number], bindings, &operand, w):
            return False
        if (add_overflows(result[0], operand, result) if part.kind == ADDITION
                else multiply_overflows(result[0], operand, result)):
            return False
    return True


cdef int part_to_integer(Part* part, const Span* bindings, long* value, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef bint found
    if part.arithmetic and compute(part, bindings, value, w):
        return -0x7FFFFFFF <= value[0] <= 0x7FFFFFFF
    put_part_argument(part, bindings, w)
    found = w.top > start and argument_end(start) == w.top and read_integer(start, value)
    w.top = start
    return found


cdef inline int put_arguments(Part* parts, long count, const Span* bindings, Worker w) except -1 nogil:
    cdef long number
    cdef Span value
    for number in range(count):
        if parts[number].kind > DOLLAR:
            put_part_argument(&parts[number], bindings, w)
        else:
            stored_value(&parts[number], bindings, &value, w)
            if value.end == value.start + 1:
                put(w, value.start[0])
            else:
                put_words(w, value.start, value.end)
    return 0


cdef int put_reversed(Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef const word* argument = start
    put_arguments(part.parts, part.count, bindings, w)
    cdef word* end = w.top
    cdef word* place = end + (end - start)
    w.top = place
    while argument < end:
        place -= argument_end(argument) - argument
        memcpy(place, argument, (argument_end(argument) - argument) * sizeof(word))
        argument = argument_end(argument)
    move_down(w, start, end)
    return 0


cdef inline int finish_function(word* function, Worker w) except -1 nogil:
    cdef void* evaluator = w.environment.functions[function_rank(function[0])].evaluator
    cdef word* replacement = w.top
    close_factor(w, function)
    if (evaluator != NULL and (<Evaluator>evaluator).immediate
            and (<Evaluator>evaluator).evaluate(function, NULL, &replacement, w) != STAYS):
        move_down(w, function, replacement)
    return 0


cdef int put_indirect(Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef word* function = open_factor(w, DELTA)
    put_part_argument(part.parts, bindings, w)
    if w.top == function + 3 and tag_of(function[2]) == FUNCTION:
        function[0] = value_of(function[2])
        w.top -= 1
    put_arguments(part.parts + 1, part.count - 1, bindings, w)
    return finish_function(function, w)


cdef int put_kept_bracket(Part* part, size_t entry, Stretch bracket, Worker w) except -1 nogil:
    """The part's `integer` counts the bytes of its copies."""
    cdef Block** contents = cache_entry(part, entry)
    if contents[0] == NULL:
        contents[0] = open_bracket(<Expression>part.source, bracket, <size_t>part.integer < w.allowance // 8, w)
        part.integer += block_bytes(contents[0]) if contents[0].keeper == NULL else 0
    put_blocks(w, contents[0], 1)
    return 0


cdef int put_indexed_bracket(Part* part, const Term* outside, word* start, Worker w) except -1 nogil:
    cdef const BracketIndex* index = (<Expression>part.source).brackets(w)
    cdef long position = sorter_find(&index.outsides, outside.body, outside.end)
    w.top = start
    if position < 0:
        put_blocks(w, NULL, 1)
        return 0
    return put_kept_bracket(part, 2 * position, Stretch(index.starts[position], index.starts[position + 1]), w)


cdef int put_searched_bracket(Part* part, const Term* outside, word* start, Worker w) except -1 nogil:
    """Of very many brackets none is kept if it is short: that becomes a raw sum. The others take the odd entries."""
    cdef Stretch bracket
    cdef Reader reader
    cdef word* inner
    cdef bint is_found = search_bracket(<Expression>part.source, outside, &bracket, w)
    w.top = start
    if bracket.stop - bracket.start > part.slot:
        return put_kept_bracket(part, 2 * (bracket.start // part.slot) + 1, bracket, w)
    cdef Block* contents = open_bracket(<Expression>part.source, bracket, True, w) if is_found else NULL
    open_sum(w)
    open_blocks(&reader, contents)
    while advance(&reader):
        inner = open_term(w)
        put_words(w, reader.term.body, reader.term.end)
        close_term(w, inner, &reader.term.coefficient)
    close_bracket(contents)
    return close_sum(w, start)


cdef int put_bracket(Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef word* key = w.top
    cdef Reader reader
    put_part(part.parts, bindings, w)
    collapse_without_limits(key, w)
    if key[0] != simple(INTEGER, 0) and not is_single_term(key):
        return fail("What stands outside a bracket must be a single term")
    if (<Expression>part.source).bracketing is None or key[0] == simple(INTEGER, 0):
        w.top = key
        put_blocks(w, (<Expression>part.source).terms(w) if key[0] == simple(INTEGER, 1) else NULL, 1)
        return 0
    if part.value == UNDECIDED:
        part.value = INDEXED if may_index(<Expression>part.source, w) else SEARCHED
        part.slot = <word>slice_length(w)  # the most terms in a short bracket
    open_argument(&reader, key)
    advance(&reader)
    close_reader(&reader)
    if part.value == SEARCHED and w.free_order and not w.environment.has_dummies:  # else a raw sum would differ
        return put_searched_bracket(part, &reader.term, key, w)
    return put_indexed_bracket(part, &reader.term, key, w)


cdef inline void put_pending(Part* part, const Span* bindings, word power, Worker w) noexcept nogil:
    w.top[0], w.top[1], w.top[2] = PENDING, 7, power
    memcpy(w.top + 3, &part, sizeof(void*))
    memcpy(w.top + 5, &bindings, sizeof(void*))
    w.top += 7


cdef int put_value_power(Part* part, const Span* bindings, long power, Worker w) except -1 nogil:
    """Work the part out, and raise the result."""
    cdef word* start = w.top
    cdef word* raised
    cdef Span value
    if not stored_value(part, bindings, &value, w):
        if part.kind < FACTORS:
            put_part_argument(part, bindings, w)
        else:
            put_part(part, bindings, w)
            collapse_without_limits(start, w)
        value = Span(start, w.top)
    if value.start == value.end or argument_end(value.start) != value.end:
        return fail("An argument field can only stand among the arguments of a function")
    raised = w.top
    put_raised(value.start, power, w)
    if raised != start:
        move_down(w, start, raised)
    return 0


cdef int put_part_power(Part* part, const Span* bindings, long power, Worker w) except -1 nogil:
    if power != <word>power:
        return fail("A power is too large")
    if power == 1:
        put_part(part, bindings, w)
    elif part.kind == FACTORS and part.length == 4 and part.words[0] == SYMBOLS and part.words[3] == 1:
        put_symbol(w, part.words[2], <word>power)
    elif power > 0 and part.kind == EXPRESSION:
        put_blocks(w, <const Block*>part.source, <word>power)
    elif power > 0 and part.kind >= FACTORS and not part.arithmetic:
        put_pending(part, bindings, <word>power, w)
    elif power != 0:
        put_value_power(part, bindings, power, w)
    return 0


cdef int put_part(Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef word* function
    cdef long number
    cdef Number value
    if part.kind == FACTORS:
        put_words(w, part.words, part.words + part.length)
    elif part.kind == CALLED:
        function = open_factor(w, part.value)
        put_arguments(part.parts, part.count, bindings, w)
        finish_function(function, w)
    elif part.kind == PRODUCT or part.kind == STAGED and not w.free_order:
        check_limits(w)
        for number in range(part.count):
            put_part(&part.parts[number], bindings, w)
    elif part.arithmetic and (w.free_order or part.kind != ADDITION) and compute(part, bindings, &number, w) \
            and fits_small(number):
        value = small_number(number)
        put_number(w, &value)
    elif part.kind < FACTORS:
        put_value_power(part, bindings, 1, w)
    elif part.kind == RAISED:
        if part_to_integer(&part.parts[1], bindings, &number, w):
            return put_part_power(part.parts, bindings, number, w)
        function = open_factor(w, POWER)
        put_arguments(part.parts, 2, bindings, w)
        finish_function(function, w)
    elif part.kind == INDIRECT:
        put_indirect(part, bindings, w)
    elif part.kind == EXPRESSION:
        put_blocks(w, <const Block*>part.source, 1)
    elif part.kind == BRACKET:
        put_bracket(part, bindings, w)
    else:
        put_pending(part, bindings, 1, w)
    return 0


cdef inline bint is_inert(word code, Worker w) noexcept nogil:
    cdef const FunctionInfo* info = &w.environment.functions[function_rank(code)]
    return info.evaluator == NULL and not info.restricted and not code & TENSOR


cdef int put_function_argument(Part* part, const Span* bindings, Worker w) except -1 nogil:
    """A lone function that nothing acts on is a normal argument as it is written."""
    cdef word* argument = w.top
    cdef Number one = small_number(1)
    w.top += 1
    cdef word* term = open_term(w)
    cdef word* function = open_factor(w, part.value)
    put_arguments(part.parts, part.count, bindings, w)
    if w.top == function + 2:
        w.top = argument
        put(w, simple(FUNCTION, part.value))
        return 0
    close_factor(w, function)
    close_term(w, term, &one)
    return close_composite(w, argument)


cdef int put_part_argument(Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef long number
    if part.kind <= DOLLAR:
        return put_arguments(part, 1, bindings, w)
    if part.kind == DOLLAR_FACTOR:
        return put_dollar_factor(part, bindings, w)
    if part.kind == REVERSED:
        return put_reversed(part, bindings, w)
    if part.kind == ELEMENT:
        return put_element(part, bindings, w)
    if part.arithmetic and compute(part, bindings, &number, w):
        return put_integer_argument(w, number)
    check_limits(w)
    if part.kind == CALLED and is_inert(part.value, w):
        return put_function_argument(part, bindings, w)
    if part.kind == ADDITION and put_polynomial_argument(part, bindings, w):
        return 0
    put_part(part, bindings, w)
    return collapse_to_argument(start, w)
