"""Order-preserving keys of terms. Small ranks, powers and arguments take one byte each."""

from formc.runtime.core.environment cimport LOW_FIRST, POWER_FIRST
from formc.runtime.core.memory cimport likely
from formc.runtime.core.terms cimport (
    COMPOSITE, DOTS, FIRST_INDEX, FIRST_VECTOR, FUNCTION, INDEX, INTEGER, NONCOMMUTING, SYMBOL, SYMBOLS,
    TENSOR, VECTOR, argument_end, contents, factor_end, function_rank, inner_body, inner_body_end, inner_end,
    is_function, is_vector, read_integer, tag_of, value_of,
)

ctypedef unsigned char byte

# Below and above the first byte of anything else.
cdef enum:
    LOWEST = 1
    HIGHEST = 254

# The first byte of an argument. A number's first byte, from 16 to 240, stands for an integer.
cdef enum:
    COMPOSITE_BYTE = 2
    SYMBOL_BYTE = 3
    VECTOR_BYTE = 4
    INDEX_BYTE = 5
    MINUS_VECTOR_BYTE = 6
    FUNCTION_BYTE = 250


cdef inline byte* write_bytes(byte* out, long value, int count) noexcept nogil:
    cdef int position
    for position in range(count):
        out[position] = <byte>(value >> 8 * (count - 1 - position))
    return out + count


cdef inline byte* write_value(byte* out, long value) noexcept nogil:
    if likely(-32 <= value < 188):
        out[0] = <byte>(value + 50)
        return out + 1
    if -65536 <= value < 65536:
        out[0] = 17 if value < 0 else 238
        return write_bytes(out + 1, value, 2)
    out[0] = 16 if value < 0 else 239
    return write_bytes(out + 1, value, 8)


cdef inline void invert(byte* start, byte* end) noexcept nogil:
    while start < end:
        start[0] = 255 - start[0]
        start += 1


cdef inline byte* write_descending(byte* out, long value) noexcept nogil:
    cdef byte* end = write_value(out, value)
    invert(out, end)
    return end


cdef inline byte* write_slot(byte* out, word slot) noexcept nogil:
    if is_vector(slot) and slot < FIRST_VECTOR + 100:
        out[0] = <byte>(2 + slot - FIRST_VECTOR)
    elif FIRST_INDEX <= slot < FIRST_INDEX + 140:
        out[0] = <byte>(110 + slot - FIRST_INDEX)
    else:
        out[0] = 105 if slot < FIRST_INDEX else 252
        return write_value(out + 1, slot)
    return out + 1


cdef inline byte* write_fraction(byte* out, long numerator, long denominator) noexcept nogil:
    """The continued fraction, whose every other term counts downwards, and which ends with infinity."""
    cdef bint descending = False
    cdef long quotient
    if likely(denominator == 1):
        out = write_value(out, numerator)
        out[0] = LOWEST
        return out + 1
    while denominator:
        quotient = numerator // denominator - (numerator % denominator < 0)
        out = write_descending(out, quotient) if descending else write_value(out, quotient)
        numerator, denominator = denominator, numerator - quotient * denominator
        descending = not descending
    out[0] = LOWEST if descending else HIGHEST
    return out + 1


cdef inline byte* write_symbols(byte* out, const word* entry, const word* end) noexcept nogil:
    """As an exponent vector: a negative power sorts before the block's end, and a positive one after."""
    while entry < end:
        if entry[1] > 0 and entry[0] < 190:
            out[0] = <byte>(254 - entry[0])
            out += 1
        elif entry[1] < 0 and entry[0] < 60:
            out[0] = <byte>(2 + entry[0])
            out += 1
        else:
            out[0] = 64 if entry[1] > 0 else 62
            out = write_value(out + 1, -entry[0] if entry[1] > 0 else entry[0])
        out = write_value(out, entry[1])
        entry += 2
    out[0] = 63
    return out + 1


cdef byte* write_powers(byte* out, const word* factor, SortMode mode) noexcept nogil:
    cdef const word* entry = contents(factor)
    cdef const word* end = factor_end(factor)
    cdef word size = 2 if factor[0] == SYMBOLS else 3, position = 1 + size
    cdef long total = 0
    cdef byte* start
    if mode == POWER_FIRST:
        while position < factor[1]:
            total += factor[position]
            position += size
        out = write_descending(out, total)
    if factor[0] == SYMBOLS:
        start = out
        out = write_symbols(out, entry, end)
        if mode != LOW_FIRST:
            invert(start, out)
        return out
    while entry < end:
        out = write_slot(write_slot(out, entry[0]), entry[1])
        out = write_value(out, entry[2]) if mode == LOW_FIRST else write_descending(out, entry[2])
        entry += 3
    out[0] = HIGHEST
    return out + 1


cdef byte* write_composite(byte* out, const word* argument, SortMode mode) noexcept nogil:
    cdef const word* term = argument + 1
    cdef const word* number
    out[0] = COMPOSITE_BYTE
    out += 1
    while term < argument_end(argument):
        number = inner_body_end(term)
        out = write_body(out, inner_body(term), number, mode)
        term = inner_end(term)
        if out == NULL or term - number != 2:
            return NULL
        out = write_fraction(out, number[0], number[1])
    out[0] = 0  # below the key of a term without factors
    return out + 1


cdef byte* write_arguments(byte* out, const word* argument, const word* end, SortMode mode) noexcept nogil:
    cdef long integer
    cdef word tag, value
    while argument < end:
        tag, value = tag_of(argument[0]), value_of(argument[0])
        if tag == INTEGER:
            out = write_value(out, value)
        elif read_integer(argument, &integer):
            out = write_value(out, integer)
        elif tag == COMPOSITE:
            out = write_composite(out, argument, mode)
            if out == NULL:
                return NULL
        elif tag == SYMBOL or tag == FUNCTION:
            out[0] = SYMBOL_BYTE if tag == SYMBOL else FUNCTION_BYTE
            out = write_value(out + 1, value if tag == SYMBOL else function_rank(value))
        else:
            out[0] = VECTOR_BYTE if tag == VECTOR else INDEX_BYTE if tag == INDEX else MINUS_VECTOR_BYTE
            out = write_slot(out + 1, value)
        argument = argument_end(argument)
    out[0] = LOWEST
    return out + 1


cdef inline byte* write_code(byte* out, word code) noexcept nogil:
    cdef word rank = function_rank(code)
    cdef word first = 130 if code & NONCOMMUTING else 10
    if not is_function(code):
        out[0] = <byte>(LOWEST + code)
    elif 150 <= rank < 260:  # where a program's own functions start
        out[0] = <byte>(first + 1 + rank - 150)
    else:
        out[0] = <byte>(first if rank < 150 else first + 111)
        return write_value(out + 1, rank)
    return out + 1


cdef inline byte* write_body(byte* out, const word* body, const word* end, SortMode mode) noexcept nogil:
    cdef const word* entry
    while body < end:
        out = write_code(out, body[0])
        if body[0] == SYMBOLS and mode == LOW_FIRST:
            out = write_symbols(out, contents(body), factor_end(body))
        elif body[0] <= DOTS:
            out = write_powers(out, body, mode)
        elif is_function(body[0]) and not body[0] & TENSOR:
            out = write_arguments(out, contents(body), factor_end(body), mode)
            if out == NULL:
                return NULL
        else:
            entry = contents(body)
            while entry < factor_end(body):
                out = write_slot(out, value_of(entry[0]) if is_function(body[0]) else entry[0])
                entry += 1
            out[0] = HIGHEST
            out += 1
        body = factor_end(body)
    out[0] = LOWEST if mode == LOW_FIRST else HIGHEST
    return out + 1


cdef unsigned char* write_key(unsigned char* out, const word* body, const word* end, SortMode mode) noexcept nogil:
    return write_body(out, body, end, mode)
