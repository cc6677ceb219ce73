"""Bringing dense products within the reach of FLINT's arrays, which need small coefficients and few monomials."""

from formc.runtime.algebra.packed cimport MOST_VARIABLES
from formc.runtime.core.numbers cimport integer_clear, is_small
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.flint.polynomials cimport mpoly

cdef enum:
    FEWEST_FOR_ARRAYS = 4  # products for each possible monomial
    LARGEST_ARRAY = 300_000  # monomials; FLINT refuses more
    DIGIT_BITS = 61
    MOST_DIGIT_PAIRS = 9  # in the product of two coefficients; beyond this, long multiplication is left to FLINT
    FFT_COST = 500  # for each possible monomial and digit, in products of two digits

cdef fmpz DIGIT = 1L << DIGIT_BITS


cdef void add_and_clear(fmpz_mpoly* total, fmpz_mpoly* addend, const Ring* ring) noexcept nogil:
    if total.length:
        mpoly.fmpz_mpoly_add(total, total, addend, &ring.context)
    else:
        mpoly.fmpz_mpoly_swap(total, addend, &ring.context)
    mpoly.fmpz_mpoly_clear(addend, &ring.context)


cdef void inflate(fmpz_mpoly* polynomial, long field, long shift, long stride, const Ring* ring) noexcept nogil:
    """Each power p of one variable becomes shift + stride*p."""
    cdef fmpz[MOST_VARIABLES + 1] shifts, strides
    cdef long other
    for other in range(ring.context.nvars):
        shifts[other], strides[other] = 0, 1
    shifts[field], strides[field] = shift, stride
    mpoly.fmpz_mpoly_inflate(polynomial, polynomial, shifts, strides, &ring.context)


cdef double mean_digits(const fmpz_mpoly* polynomial) noexcept nogil:
    """Of its coefficients; 1 if all are small."""
    cdef long position, digits = polynomial.length
    for position in range(polynomial.length):
        if not is_small(polynomial.coeffs[position]):
            digits += (flint.fmpz_bits(&polynomial.coeffs[position]) - 1) // DIGIT_BITS
    return <double>digits / polynomial.length


cdef bint suits_fft(const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring) noexcept nogil:
    """FLINT takes one FFT from 128 products for each possible monomial. For short coefficients that is too soon."""
    cdef double ratio = products_per_monomial(left, right, ring)
    if ratio <= 128:
        return False
    cdef double left_digits = mean_digits(left), right_digits = mean_digits(right), pairs = left_digits * right_digits
    return pairs > MOST_DIGIT_PAIRS or ratio * pairs > FFT_COST * (left_digits + right_digits)


cdef bint suits_arrays(const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring) noexcept nogil:
    return (products_per_monomial(left, right, ring) > FEWEST_FOR_ARRAYS and not suits_fft(left, right, ring)
            and mean_digits(left) * mean_digits(right) <= MOST_DIGIT_PAIRS)


cdef void split_off_digit(const fmpz_mpoly* polynomial, fmpz_mpoly* low, fmpz_mpoly* high, const Ring* ring
                          ) noexcept nogil:
    """It is low + DIGIT*high. The first has small coefficients, and the second has terms only where it must."""
    cdef unsigned long[MOST_VARIABLES + 1] exponents
    cdef fmpz digit = 0, rest = 0
    cdef long position
    for position in range(polynomial.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(exponents, polynomial, position, &ring.context)
        digit = polynomial.coeffs[position]
        if not is_small(digit):
            digit = 0
            flint.fmpz_tdiv_qr(&rest, &digit, &polynomial.coeffs[position], &DIGIT)
            mpoly.fmpz_mpoly_push_term_fmpz_ui(high, &rest, exponents, &ring.context)
        if digit != 0:
            mpoly.fmpz_mpoly_push_term_fmpz_ui(low, &digit, exponents, &ring.context)
    integer_clear(&rest)


cdef long field_to_halve(const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring) noexcept nogil:
    """FLINT's array spans all variables but the first. If it would be too large, the widest of them; else 0."""
    cdef long[MOST_VARIABLES + 1] degrees, right_degrees
    cdef long field, widest = 1
    cdef double size = 1
    mpoly.fmpz_mpoly_degrees_si(degrees, left, &ring.context)
    mpoly.fmpz_mpoly_degrees_si(right_degrees, right, &ring.context)
    for field in range(1, ring.count):
        degrees[field] += right_degrees[field]
        size *= degrees[field] + 1
        widest = field if degrees[field] > degrees[widest] else widest
    return widest if size > LARGEST_ARRAY else 0


cdef void halve_powers(const fmpz_mpoly* polynomial, long field, fmpz_mpoly* by_parity, const Ring* ring
                       ) noexcept nogil:
    cdef unsigned long[MOST_VARIABLES + 1] exponents
    cdef long position, parity
    for parity in range(2):
        mpoly.fmpz_mpoly_init(&by_parity[parity], &ring.context)
    for position in range(polynomial.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(exponents, polynomial, position, &ring.context)
        parity, exponents[field] = exponents[field] % 2, exponents[field] // 2
        mpoly.fmpz_mpoly_push_term_fmpz_ui(&by_parity[parity], &polynomial.coeffs[position], exponents, &ring.context)


cdef void multiply_small(fmpz_mpoly* product, const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring
                         ) noexcept nogil:
    """The product starts as 0."""
    cdef fmpz_mpoly[2] lefts, rights
    cdef fmpz_mpoly addend
    cdef long field = 0, pair
    if products_per_monomial(left, right, ring) > FEWEST_FOR_ARRAYS:
        field = field_to_halve(left, right, ring)
        if field == 0 and mpoly.fmpz_mpoly_mul_array(product, left, right, &ring.context):
            return
    if field == 0:
        mpoly.fmpz_mpoly_mul(product, left, right, &ring.context)
        return
    halve_powers(left, field, lefts, ring)
    halve_powers(right, field, rights, ring)
    for pair in range(4):
        mpoly.fmpz_mpoly_init(&addend, &ring.context)
        multiply_small(&addend, &lefts[pair // 2], &rights[pair % 2], ring)
        inflate(&addend, field, pair // 2 + pair % 2, 2, ring)
        add_and_clear(product, &addend, ring)
    for pair in range(2):
        mpoly.fmpz_mpoly_clear(&lefts[pair], &ring.context)
        mpoly.fmpz_mpoly_clear(&rights[pair], &ring.context)


cdef void multiply_in_arrays(fmpz_mpoly* product, const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring
                             ) noexcept nogil:
    """Digit by digit, since one large coefficient would make all of it ten times as slow. The product starts as 0."""
    cdef fmpz_mpoly low, high, addend
    if left.length == 0:
        return
    if mean_digits(left) == 1:
        if mean_digits(right) > 1:
            multiply_in_arrays(product, right, left, ring)
        else:
            multiply_small(product, left, right, ring)
        return
    mpoly.fmpz_mpoly_init(&low, &ring.context)
    mpoly.fmpz_mpoly_init(&high, &ring.context)
    mpoly.fmpz_mpoly_init(&addend, &ring.context)
    split_off_digit(left, &low, &high, ring)
    multiply_in_arrays(product, &low, right, ring)
    multiply_in_arrays(&addend, &high, right, ring)
    mpoly.fmpz_mpoly_scalar_mul_fmpz(&addend, &addend, &DIGIT, &ring.context)
    add_and_clear(product, &addend, ring)
    mpoly.fmpz_mpoly_clear(&low, &ring.context)
    mpoly.fmpz_mpoly_clear(&high, &ring.context)


cdef double products_per_monomial(const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring) noexcept nogil:
    """0 for a product so short that the method hardly matters."""
    cdef long[MOST_VARIABLES + 1] left_degrees, right_degrees
    cdef double box = 1, products = <double>left.length * right.length
    cdef long field
    if products < 1e6:
        return 0
    mpoly.fmpz_mpoly_degrees_si(left_degrees, left, &ring.context)
    mpoly.fmpz_mpoly_degrees_si(right_degrees, right, &ring.context)
    for field in range(ring.count):
        box *= left_degrees[field] + right_degrees[field] + 1
    return products / box
