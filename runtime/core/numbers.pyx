"""The slow paths of rational arithmetic, and numbers as words or Python integers."""

from libc.string cimport memcpy

from formc.runtime.core.memory cimport fail

# Of a power: 80 million digits. GMP cannot be interrupted, and takes seconds for these.
cdef long MOST_BITS = 1L << 28


cdef int number_divide(Number* number, const Number* divisor) except -1 nogil:
    if divisor.num == 0:
        return fail("Division by zero during normalization")
    flint.fmpq_div(number, number, divisor)
    return 0


cdef int number_raise(Number* number, long exponent) except -1 nogil:
    cdef long bits = max(flint.fmpz_bits(&number.num), flint.fmpz_bits(&number.den)) - 1  # at least half of the truth
    if number.num == 0 and exponent < 0:
        return fail("Division by zero during normalization")
    if multiply_overflows(bits, exponent, &bits) or not -MOST_BITS < bits < MOST_BITS:
        return fail("A power of a number is too large")
    flint.fmpq_pow_si(number, number, exponent)
    return 0


cdef word* write_limbs(word* out, fmpz integer) noexcept nogil:
    cdef long count = count_limbs(integer)
    cdef unsigned long magnitude = max(integer, -integer)
    memcpy(out, &magnitude if is_small(integer) else as_large(integer).limbs, count * sizeof(long))
    return out + 2 * count


cdef word* write_large_number(word* out, const Number* number) noexcept nogil:
    cdef fmpz numerator = number.num
    out[0] = (numerator > 0) - (numerator < 0) if is_small(numerator) else as_large(numerator).size
    return write_limbs(write_limbs(out + 1, numerator), number.den)


cdef Number read_large_number(const word* start, const word* end) noexcept nogil:
    cdef Number number = small_number(0)
    cdef long count = start[0] if start[0] > 0 else -start[0]
    cdef const word* denominator = start + 1 + 2 * count
    flint.fmpz_set_ui_array(&number.num, <const unsigned long*>(start + 1), count)
    if end - denominator != 2 or denominator[0] != 1 or denominator[1] != 0:
        flint.fmpz_set_ui_array(&number.den, <const unsigned long*>denominator, (end - denominator) // 2)
    if start[0] < 0:
        number_negate(&number)
    return number


cdef int integer_from_python(fmpz* integer, value) except -1:
    if value.bit_length() <= 62:
        flint.fmpz_set_si(integer, value)
    else:
        flint.fmpz_set_str(integer, format(value, "x").encode(), 16)
    return 0


cdef object integer_to_python(const fmpz* integer):
    if is_small(integer[0]):
        return integer[0]
    digits = bytearray(flint.fmpz_sizeinbase(integer, 16) + 2)
    return int(<bytes>flint.fmpz_get_str(digits, 16, integer), 16)


cdef tuple number_to_python(const Number* number):
    return integer_to_python(&number.num), integer_to_python(&number.den)
