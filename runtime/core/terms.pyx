"""Masks and weights of terms."""

from formc.runtime.core.numbers cimport number_clear, read_number, small_number
from formc.runtime.flint.integers cimport flint


cdef uint64_t mask_of(const word* body, const word* end) noexcept nogil:
    cdef uint64_t mask = 0
    cdef const word* entry
    cdef word code
    while body < end:
        code = body[0]
        entry = contents(body)
        body = factor_end(body)
        if code == SYMBOLS:
            mask |= HAS_SYMBOLS
            while entry < body:
                mask |= symbol_bit(entry[0])
                entry += 2
        elif is_function(code):
            mask |= HAS_FUNCTIONS | function_bit(code) | (HAS_NONCOMMUTING if code & NONCOMMUTING else 0)
            while code & TENSOR and entry < body:
                if tag_of(entry[0]) == VECTOR:
                    mask |= vector_bit(value_of(entry[0]))
                entry = argument_end(entry)
        elif code == DOTS:
            mask |= HAS_DOTS
            while entry < body:
                mask |= vector_bit(entry[0]) | vector_bit(entry[1])
                entry += 3
        else:
            mask |= HAS_SLOTS
            while entry < body:
                if is_vector(entry[0]):
                    mask |= vector_bit(entry[0])
                entry += 1
    return mask


cdef Number argument_number(const word* argument) noexcept nogil:
    if tag_of(argument[0]) == INTEGER:
        return small_number(value_of(argument[0]))
    return read_number(inner_body_end(argument + 1), inner_end(argument + 1))


cdef long argument_weight(const word* argument) noexcept nogil:
    cdef const word* term = argument + 1
    cdef long weight = 2, _value
    if tag_of(argument[0]) == FUNCTION:
        return 1
    if tag_of(argument[0]) == COMPOSITE and not read_integer(argument, &_value):
        while term < argument_end(argument):
            weight += inner_weight(term)
            term = inner_end(term)
    return weight


cdef long factor_weight(const word* factor) noexcept nogil:
    cdef const word* argument = contents(factor)
    cdef long weight = 3
    if not is_function(factor[0]):
        return factor[1]
    if factor[0] & TENSOR:
        return factor[1] + 1
    while argument < factor_end(factor):
        weight += argument_weight(argument)
        argument = argument_end(argument)
    return weight


cdef long inner_weight(const word* term) noexcept nogil:
    cdef Term read
    read.body = inner_body(term)
    read.end = inner_body_end(term)
    if inner_end(term) - read.end == 2 and (term[1] == 0 or not is_function(read.body[0])):
        return 4 + term[1]
    read.coefficient = read_number(read.end, inner_end(term))
    cdef long weight = term_weight(&read)
    number_clear(&read.coefficient)
    return weight


cdef long term_weight(const Term* term) noexcept nogil:
    cdef const word* factor = term.body
    cdef long weight = 4, digit = 1L << 32
    if not (-digit < term.coefficient.num < digit and term.coefficient.den < digit):
        weight = 2 + 2 * ((max(flint.fmpz_bits(&term.coefficient.num), flint.fmpz_bits(&term.coefficient.den)) + 31)
                          // 32)
    while factor < term.end:
        weight += factor_weight(factor)
        factor = factor_end(factor)
    return weight
