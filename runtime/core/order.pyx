"""FORM's three orders, as observed: of terms, of functions in a term, and of symmetrised arguments.

Terms are ordered by content alone. The other two look at the weight of a composite argument first, and
break ties on the digits of coefficients, because FORM compares its own words there.
"""

from formc.runtime.core.environment cimport LOW_FIRST, POWER_FIRST
from formc.runtime.core.numbers cimport Number, number_clear, number_compare, read_number
from formc.runtime.core.terms cimport (
    COMPOSITE, DELTAS, DOTS, FUNCTION, INTEGER, LEVI_CIVITA, SYMBOLS, TENSOR, argument_end, argument_weight, contents,
    factor_end, factor_weight, function_rank, inner_body, inner_body_end, inner_end, inner_weight, is_function,
    read_integer, tag_of, value_of,
)

cdef extern from *:
    """
    /* The place of each tag of argument: composite, integer, symbol, vector, minus vector, index, function. */
    static const int PLACE_IN_TERMS[] = {0, 5, 1, 2, 4, 3, 6};
    static const int PLACE_IN_FACTORS[] = {6, 1, 5, 4, 2, 3, 0};
    """
    const int[7] PLACE_IN_TERMS
    const int[7] PLACE_IN_FACTORS


cdef inline int order(long left, long right) noexcept nogil:
    return (left > right) - (left < right)


cdef inline word classify(const word* argument, long* value) noexcept nogil:
    """The argument's tag, where all integers below 2^31 count as simple, and the value that orders it."""
    cdef word tag = tag_of(argument[0])
    if tag == COMPOSITE:
        return INTEGER if read_integer(argument, value) else COMPOSITE
    value[0] = function_rank(value_of(argument[0])) if tag == FUNCTION else value_of(argument[0])
    return tag


cdef inline int compare_common_words(const word* left, const word* right) noexcept nogil:
    cdef word position
    for position in range(2, min(left[1], right[1])):
        if left[position] != right[position]:
            return order(left[position], right[position])
    return 0


cdef long power_sum(const word* factor) noexcept nogil:
    cdef word size = 2 if factor[0] == SYMBOLS else 3, position = 1 + size
    cdef long total = 0
    while position < factor[1]:
        total += factor[position]
        position += size
    return total


cdef inline int compare_exponents(const word* left, const word* right) noexcept nogil:
    cdef const word* left_end = factor_end(left)
    cdef const word* right_end = factor_end(right)
    left, right = contents(left), contents(right)
    while left < left_end and right < right_end and left[0] == right[0]:
        if left[1] != right[1]:
            return order(left[1], right[1])
        left += 2
        right += 2
    if left < left_end and (right == right_end or left[0] < right[0]):
        return order(left[1], 0)
    return order(0, right[1]) if right < right_end else 0


cdef int compare_dots(const word* left, const word* right, SortMode mode) noexcept nogil:
    cdef word position
    for position in range(2, min(left[1], right[1])):
        if left[position] != right[position]:
            if position % 3 == 1 and mode != LOW_FIRST:
                return order(right[position], left[position])
            return order(left[position], right[position])
    return order(right[1], left[1])


cdef inline word shared_arguments(const word* left, const word* right) noexcept nogil:
    """Where the first argument starts in which two functions differ."""
    cdef word length = min(left[1], right[1]), same = 2
    cdef const word* argument = contents(left)
    while same + 2 <= length and (<const long*>(left + same))[0] == (<const long*>(right + same))[0]:
        same += 2
    same += same < length and left[same] == right[same]
    if same == left[1]:
        return same
    while argument_end(argument) <= left + same:
        argument = argument_end(argument)
    return <word>(argument - left)


cdef inline int compare_like_factors(const word* left, const word* right, SortMode mode) noexcept nogil:
    cdef const word* left_end = factor_end(left)
    cdef const word* right_end = factor_end(right)
    cdef word code = left[0], shared
    cdef int result
    if is_function(code) and not code & TENSOR:
        shared = shared_arguments(left, right)
        left, right = left + shared, right + shared
        while left < left_end and right < right_end:
            if left[0] != right[0] or tag_of(left[0]) == COMPOSITE:
                result = compare_arguments(left, right, mode)
                if result:
                    return result
            left, right = argument_end(left), argument_end(right)
        return (left < left_end) - (right < right_end)
    if code > DOTS:
        return compare_common_words(left, right) or order(right[1], left[1])
    if mode == POWER_FIRST:
        result = order(power_sum(right), power_sum(left))
        if result:
            return result
    if code == DOTS:
        return compare_dots(left, right, mode)
    return compare_exponents(left, right) if mode == LOW_FIRST else compare_exponents(right, left)


cdef int compare_terms(const word* left, const word* left_end, const word* right, const word* right_end,
                       SortMode mode) noexcept nogil:
    cdef int result
    while left < left_end and right < right_end:
        result = order(left[0], right[0]) or compare_like_factors(left, right, mode)
        if result:
            return result
        left, right = factor_end(left), factor_end(right)
    result = (left < left_end) - (right < right_end)
    return result if mode == LOW_FIRST else -result


cdef int compare_coefficients(const word* left, const word* right) noexcept nogil:
    cdef Number first = read_number(inner_body_end(left), inner_end(left))
    cdef Number second = read_number(inner_body_end(right), inner_end(right))
    cdef int result = number_compare(&first, &second)
    number_clear(&first)
    number_clear(&second)
    return result


cdef int compare_arguments(const word* left, const word* right, SortMode mode) noexcept nogil:
    cdef long left_value = 0, right_value = 0
    cdef word left_tag = classify(left, &left_value), right_tag = classify(right, &right_value)
    cdef const word* left_end = argument_end(left)
    cdef const word* right_end = argument_end(right)
    cdef int result
    if left_tag != COMPOSITE or right_tag != COMPOSITE:
        return order(PLACE_IN_TERMS[left_tag], PLACE_IN_TERMS[right_tag]) or order(left_value, right_value)
    left += 1
    right += 1
    while left < left_end and right < right_end:
        result = (compare_terms(inner_body(left), inner_body_end(left), inner_body(right), inner_body_end(right), mode)
                  or compare_coefficients(left, right))
        if result:
            return result
        left, right = inner_end(left), inner_end(right)
    return (left < left_end) - (right < right_end)


# The coefficient of a term in an argument, as FORM's signed 32-bit digits.
cdef struct Digits:
    const word* parts[2]  # numerator and denominator
    long counts[2]
    long length  # to which both are padded
    word small[2]
    int sign


cdef void read_digits(Digits* digits, const word* term) noexcept nogil:
    cdef const word* number = inner_body_end(term)
    cdef int part
    digits.sign = order(number[0], 0)
    if inner_end(term) - number == 2:
        digits.small[0], digits.small[1] = number[0] * digits.sign, number[1]
        digits.parts[0], digits.parts[1] = &digits.small[0], &digits.small[1]
        digits.counts[0] = digits.counts[1] = 1
    else:
        digits.parts[0] = number + 1
        digits.parts[1] = digits.parts[0] + 2 * number[0] * digits.sign
        digits.counts[0] = digits.parts[1] - digits.parts[0]
        digits.counts[1] = inner_end(term) - digits.parts[1]
        for part in range(2):
            digits.counts[part] -= digits.parts[part][digits.counts[part] - 1] == 0
    digits.length = max(digits.counts[0], digits.counts[1])


cdef word digit_at(const Digits* digits, long position) noexcept nogil:
    cdef long part = position // digits.length
    if part >= 2:
        return <word>(2 * digits.length + 1) * digits.sign
    position %= digits.length
    return digits.parts[part][position] if position < digits.counts[part] else 0


cdef inline word kind_number(word code) noexcept nogil:
    return function_rank(code) if is_function(code) else 19 if code == DELTAS else code


cdef int compare_digits_with_factor(const word* term, const word* factor) noexcept nogil:
    cdef Digits digits
    read_digits(&digits, term)
    return (order(digit_at(&digits, 0), kind_number(factor[0]))
            or order(digit_at(&digits, 1), factor_weight(factor)) or -1)


cdef int compare_inner_words(const word* left, const word* right) noexcept nogil:
    """Two terms of arguments, past their weights."""
    cdef const word* first = inner_body(left)
    cdef const word* second = inner_body(right)
    cdef Digits left_digits, right_digits
    cdef long position
    cdef int result
    while first < inner_body_end(left) and second < inner_body_end(right):
        result = (order(kind_number(first[0]), kind_number(second[0]))
                  or order(factor_weight(first), factor_weight(second)) or compare_contents(first, second))
        if result:
            return result
        first, second = factor_end(first), factor_end(second)
    if first < inner_body_end(left):
        return -compare_digits_with_factor(right, first)
    if second < inner_body_end(right):
        return compare_digits_with_factor(left, second)
    read_digits(&left_digits, left)
    read_digits(&right_digits, right)
    for position in range(2 * min(left_digits.length, right_digits.length) + 1):
        result = order(digit_at(&left_digits, position), digit_at(&right_digits, position))
        if result:
            return result
    return order(left_digits.length, right_digits.length)


cdef int compare_by_weight(const word* left, const word* right, bint for_symmetry) noexcept nogil:
    cdef long left_value = 0, right_value = 0
    cdef word left_tag = classify(left, &left_value), right_tag = classify(right, &right_value)
    cdef const word* left_end = argument_end(left)
    cdef const word* right_end = argument_end(right)
    cdef bint weighs = not for_symmetry
    cdef int result
    if left_tag == FUNCTION and right_tag == FUNCTION and not for_symmetry:
        return order(right_value, left_value)
    if left_tag != COMPOSITE or right_tag != COMPOSITE:
        return order(PLACE_IN_FACTORS[left_tag], PLACE_IN_FACTORS[right_tag]) or order(left_value, right_value)
    result = order(argument_weight(left), argument_weight(right)) if weighs else 0
    left += 1
    right += 1
    while result == 0 and left < left_end and right < right_end:
        result = (order(inner_weight(left), inner_weight(right)) if weighs else 0) or compare_inner_words(left, right)
        left, right = inner_end(left), inner_end(right)
        weighs = True
    return result or (left < left_end) - (right < right_end)


cdef int compare_contents(const word* left, const word* right) noexcept nogil:
    cdef const word* left_end = factor_end(left)
    cdef const word* right_end = factor_end(right)
    cdef int result
    if not is_function(left[0]) or left[0] & TENSOR:
        return compare_common_words(left, right) or order(left[1], right[1])
    cdef word shared = shared_arguments(left, right)
    left, right = left + shared, right + shared
    while left < left_end and right < right_end:
        if left[0] != right[0] and tag_of(left[0]) == INTEGER == tag_of(right[0]):
            return order(left[0], right[0])
        if left[0] != right[0] or tag_of(left[0]) == COMPOSITE:
            result = compare_by_weight(left, right, False)
            if result:
                return result
        left, right = argument_end(left), argument_end(right)
    return (left < left_end) - (right < right_end)


cdef int compare_factors(const word* left, const word* right) noexcept nogil:
    if left[0] != right[0]:
        return 1 if left[0] == LEVI_CIVITA else -1 if right[0] == LEVI_CIVITA else order(left[0], right[0])
    if left[0] == LEVI_CIVITA and left[1] != right[1]:
        return order(left[1], right[1])
    return compare_contents(left, right)


cdef int compare_for_symmetry(const word* left, const word* right) noexcept nogil:
    return compare_by_weight(left, right, True)
