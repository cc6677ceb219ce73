"""The cheap kinds of PolyRatFun: `rat(expand,ep,n)` and `rat(divergence,ep)`. Their symbol is the first variable."""

from formc.runtime.core.environment cimport LOW_FIRST, SortMode
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport Number, integer_clear, number_clear, small_number
from formc.runtime.core.worker cimport Worker, allocate
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport fmpz
from formc.runtime.flint.polynomials cimport mpoly
from formc.runtime.polynomials.fractions cimport Field, Quotient, Value, new_quotient, value_clear
from formc.runtime.polynomials.rings cimport DENSE_LIMIT, Poly, Ring, poly_clear, poly_set_integer, zero_poly


cdef int shift_and_cut(Ring ring, Poly* polynomial, long shift, long length, Worker w) except -1 nogil:
    """Multiply by the first variable to a power, which may be negative, and keep the powers below `length`."""
    if polynomial.width == 0 and polynomial.dense.length + shift < DENSE_LIMIT:
        if shift > 0:
            poly.fmpz_poly_shift_left(&polynomial.dense, &polynomial.dense, shift)
        elif shift < 0:
            poly.fmpz_poly_shift_right(&polynomial.dense, &polynomial.dense, -shift)
        poly.fmpz_poly_truncate(&polynomial.dense, length)
        return 0
    cdef word* mark = w.top
    cdef unsigned long* powers = <unsigned long*>allocate(w, ring.count * sizeof(long))
    cdef Poly result = zero_poly()
    cdef long position
    ring.widen(polynomial, w)
    ring.widen(&result, w)
    for position in range(polynomial.sparse.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(powers, &polynomial.sparse, position, &ring.context)
        powers[0] += shift
        if <long>powers[0] < length:
            mpoly.fmpz_mpoly_push_term_fmpz_ui(&result.sparse, &polynomial.sparse.coeffs[position], powers,
                                               &ring.context)
    poly_clear(polynomial)
    polynomial[0] = result
    w.top = mark
    return 0


cdef long take_lowest_power(Ring ring, Poly* polynomial, long length, Worker w) except -1 nogil:
    """Divide a polynomial that is not zero by its lowest power of the first variable, and cut it."""
    cdef word* mark = w.top
    cdef unsigned long* powers
    cdef long lowest = 0
    if polynomial.width:
        ring.widen(polynomial, w)
        powers = <unsigned long*>allocate(w, ring.count * sizeof(long))
        mpoly.fmpz_mpoly_get_term_exp_ui(powers, &polynomial.sparse, polynomial.sparse.length - 1, &ring.context)
        lowest = powers[0]
        w.top = mark
    else:
        while polynomial.dense.coeffs[lowest] == 0:
            lowest += 1
    shift_and_cut(ring, polynomial, -lowest, length, w)
    return lowest


cdef long UNCUT = 1L << 60


cdef class Series(Field):
    """Series(symbol, depth). A product has `depth` powers after its lowest one; a sum keeps all that it is given."""
    cdef long length

    def __init__(self, word symbol, long depth):
        self.ring.symbol(symbol)
        self.length = depth + 1
        self.is_exact = self.distributes = False

    cdef int read(self, const word* function, Value* value, Worker w) except -1 nogil:
        cdef Poly denominator = zero_poly()
        self.read_parts(function, value, &denominator, w)
        if value.scale.num != 0:
            value.quotient.shift = take_lowest_power(self.ring, &value.quotient.numerator, self.length, w)
            value.quotient.shift -= take_lowest_power(self.ring, &denominator, self.length, w)
            self.divide(value, &denominator, w)
        poly_clear(&denominator)
        return self.reduce(value, w)

    cdef int divide(self, Value* value, Poly* denominator, Worker w) except -1 nogil:
        cdef Poly inverse = zero_poly()
        cdef fmpz one = 1, divisor = 1
        self.ring.narrow(denominator, w)
        if denominator.width:
            return fail("The denominator of an expanded PolyRatFun may contain only the symbol of the expansion")
        cdef long length = self.length if denominator.dense.length > 1 else 1
        poly.fmpz_poly_fit_length(&inverse.dense, length)
        poly._fmpq_poly_inv_series(inverse.dense.coeffs, &divisor, denominator.dense.coeffs, &one,
                                   denominator.dense.length, length)
        inverse.dense.length = length
        poly._fmpz_poly_normalise(&inverse.dense)
        poly.fmpq_div_fmpz(&value.scale, &value.scale, &divisor)
        self.multiply_and_cut(&value.quotient.numerator, &value.quotient.numerator, &inverse, w)
        integer_clear(&divisor)
        poly_clear(&inverse)
        return 0

    cdef int multiply_and_cut(self, Poly* result, Poly* left, Poly* right, Worker w) except -1 nogil:
        if result.width or left.width or right.width:
            self.ring.multiply(result, left, right, w)
            return shift_and_cut(self.ring, result, 0, self.length, w)
        poly.fmpz_poly_mullow(&result.dense, &left.dense, &right.dense, self.length)
        return 0

    cdef SortMode sort_mode(self, Worker w) noexcept nogil:
        return LOW_FIRST

    cdef int write(self, const Value* value, const word* values, Worker w) except -1 nogil:
        return self.put_numerator(value, values, w)

    cdef Quotient* product(self, Quotient* left, Quotient* right, bint reuses_left, Worker w) except NULL nogil:
        cdef Quotient* result = left if reuses_left else new_quotient()
        self.multiply_and_cut(&result.numerator, &left.numerator, &right.numerator, w)
        result.shift = left.shift + right.shift
        if not -0x7FFFFFFF <= result.shift <= 0x7FFFFFFF:
            fail("A power is too large")
        return result

    cdef int align(self, Value* left, Value* right, Worker w) except -1 nogil:
        cdef long excess = left.quotient.shift - right.quotient.shift
        cdef Quotient* higher
        if excess:
            higher = self.own(left if excess > 0 else right, w)
            excess = max(excess, -excess)
            shift_and_cut(self.ring, &higher.numerator, excess, UNCUT, w)
            higher.shift -= excess
        return 0

    cdef int cancel(self, Quotient* quotient, Worker w) except -1 nogil:
        quotient.shift += take_lowest_power(self.ring, &quotient.numerator, UNCUT, w)
        return 0


cdef inline long shift_of(const Value* value) noexcept nogil:
    return 0 if value.quotient == NULL else value.quotient.shift


cdef class Divergence(Series):
    """Divergence(symbol). Only the lowest power counts, so nothing cancels."""

    def __init__(self, word symbol):
        super().__init__(symbol, 0)
        self.distributes, self.cancels = True, False

    cdef int divide(self, Value* value, Poly* denominator, Worker w) except -1 nogil:
        cdef fmpz one = 1
        poly_set_integer(&value.quotient.numerator, &one)
        return 0

    cdef int write(self, const Value* value, const word* values, Worker w) except -1 nogil:
        cdef Number unit = small_number(1)
        cdef Poly one = zero_poly()
        poly_set_integer(&one, &unit.num)
        self.put_part(&unit, &one, max(shift_of(value), 0), values, w)
        self.put_part(&unit, &one, max(-shift_of(value), 0), values, w)
        poly_clear(&one)
        return 0

    cdef int add(self, Value* total, Value* addend, Worker w) except -1 nogil:
        if total.scale.num == 0 or (addend.scale.num != 0 and shift_of(addend) < shift_of(total)):
            total[0], addend[0] = addend[0], total[0]
        value_clear(addend)
        return 0

    cdef int reduce(self, Value* value, Worker w) except -1 nogil:
        if value.scale.num == 0:
            value_clear(value)
        else:
            number_clear(&value.scale)
            value.scale.num = 1
        return 0
