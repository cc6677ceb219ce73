# Rationals of any size: inline while small, FLINT's beyond.
#
# A Number that you made or changed is yours to `number_clear`. A plain struct copy only borrows: read it
# while its owner lives, and never change or clear it. Results come first, and may alias the operands.

from formc.runtime.core.memory cimport add_overflows, likely, multiply_overflows, word
from formc.runtime.flint.integers cimport flint, fmpq, fmpz, mpz

ctypedef fmpq Number

cdef extern from *:
    const long LARGEST_SMALL "0x3FFFFFFFFFFFFFFFL"


cdef inline bint is_small(fmpz value) noexcept nogil:
    return value >> 62 != 1


cdef inline bint fits_small(long value) noexcept nogil:
    return -LARGEST_SMALL <= value <= LARGEST_SMALL


cdef inline const mpz* as_large(fmpz value) noexcept nogil:
    return <const mpz*>(<size_t>value << 2)


cdef inline long count_limbs(fmpz value) noexcept nogil:
    return value != 0 if is_small(value) else max(as_large(value).size, -as_large(value).size)


cdef inline void integer_clear(fmpz* value) noexcept nogil:
    if not is_small(value[0]):
        flint._fmpz_clear_mpz(value[0])
    value[0] = 0


# For a value of at most 62 bits. The result needs no clearing until it is changed.
cdef inline Number small_number(long value) noexcept nogil:
    cdef Number number
    number.num = value
    number.den = 1
    return number


# Leaves zero.
cdef inline void number_clear(Number* number) noexcept nogil:
    integer_clear(&number.num)
    integer_clear(&number.den)
    number.den = 1


cdef inline Number number_copy(const Number* source) noexcept nogil:
    cdef Number number = source[0]
    if not (is_small(number.num) and is_small(number.den)):
        number.num = number.den = 0
        flint.fmpz_set(&number.num, &source.num)
        flint.fmpz_set(&number.den, &source.den)
    return number


cdef inline bint is_small_integer(const Number* number) noexcept nogil:
    return number.den == 1 and is_small(number.num)


cdef inline bint is_one(const Number* number) noexcept nogil:
    return number.num == 1 and number.den == 1


cdef inline int number_sign(const Number* number) noexcept nogil:
    return (number.num > 0) - (number.num < 0) if is_small(number.num) else flint.fmpz_sgn(&number.num)


cdef inline void number_negate(Number* number) noexcept nogil:
    if is_small(number.num):
        number.num = -number.num
    else:
        flint.fmpz_neg(&number.num, &number.num)


cdef inline void number_add(Number* total, const Number* addend) noexcept nogil:
    cdef long value
    if total.den == 1 and addend.den == 1:
        if (likely(is_small(total.num) and is_small(addend.num))
                and not add_overflows(total.num, addend.num, &value) and fits_small(value)):
            total.num = value
        else:
            flint.fmpz_add(&total.num, &total.num, &addend.num)
    else:
        flint.fmpq_add(total, total, addend)


cdef inline Number number_product(const Number* left, const Number* right) noexcept nogil:
    cdef Number product = small_number(0)
    cdef long value
    if left.den == 1 and right.den == 1:
        if (likely(is_small(left.num) and is_small(right.num))
                and not multiply_overflows(left.num, right.num, &value) and fits_small(value)):
            product.num = value
        else:
            flint.fmpz_mul(&product.num, &left.num, &right.num)
    elif is_one(right):
        return number_copy(left)
    elif is_one(left):
        return number_copy(right)
    else:
        flint.fmpq_mul(&product, left, right)
    return product


cdef inline void number_multiply(Number* number, const Number* factor) noexcept nogil:
    cdef Number product = number_product(number, factor)
    number_clear(number)
    number[0] = product


cdef inline void number_scale(Number* number, long factor) noexcept nogil:
    cdef Number small = small_number(factor)
    number_multiply(number, &small)


cdef inline int number_compare(const Number* left, const Number* right) noexcept nogil:
    if is_small_integer(left) and is_small_integer(right):
        return (left.num > right.num) - (left.num < right.num)
    return flint.fmpq_cmp(left, right)


# These fail on a division by zero, and on a result too large to hold.
cdef int number_divide(Number* number, const Number* divisor) except -1 nogil
cdef int number_raise(Number* number, long exponent) except -1 nogil


# In words, a number is [numerator, denominator] if both are below 2^31 in size. Otherwise it is the signed
# count of the numerator's 64-bit limbs, those limbs, then the denominator's. Equal numbers have equal words.
cdef word* write_large_number(word* out, const Number* number) noexcept nogil
cdef word* write_limbs(word* out, fmpz integer) noexcept nogil  # of its magnitude
cdef Number read_large_number(const word* start, const word* end) noexcept nogil


cdef inline word* write_number(word* out, const Number* number) noexcept nogil:
    if likely(-0x7FFFFFFF <= number.num <= 0x7FFFFFFF and number.den <= 0x7FFFFFFF):
        out[0] = <word>number.num
        out[1] = <word>number.den
        return out + 2
    return write_large_number(out, number)


cdef inline Number read_number(const word* start, const word* end) noexcept nogil:
    cdef Number number
    if likely(end - start == 2):
        number.num = start[0]
        number.den = start[1]
        return number
    return read_large_number(start, end)


# Python's integers, and pairs (numerator, denominator) of them.
cdef int integer_from_python(fmpz* integer, value) except -1
cdef object integer_to_python(const fmpz* integer)
cdef tuple number_to_python(const Number* number)
