"""gcd_, div_, rem_, mul_ and inverse_."""

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport (
    Number, integer_clear, number_clear, number_divide, number_multiply, number_scale, small_number,
)
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport INTEGER, Term, argument_end, contents, count_arguments, factor_end, simple
from formc.runtime.core.worker cimport Worker, move_down, put_argument, put_power
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.polynomials.contents cimport first_sign
from formc.runtime.polynomials.conversion cimport (
    admit, by_rank, demand_commuting, leading_sign, put_restored, read_polynomial,
)
from formc.runtime.polynomials.rings cimport Poly, Ring, poly_clear, zero_poly

# scale * polynomial / monomial
cdef struct Operand:
    Number scale
    Poly polynomial
    Poly monomial


cdef void operand_clear(Operand* operand) noexcept nogil:
    number_clear(&operand.scale)
    poly_clear(&operand.polynomial)
    poly_clear(&operand.monomial)


cdef inline bint is_zero(const word* argument) noexcept nogil:
    return argument[0] == simple(INTEGER, 0)


cdef class Operation(Evaluator):
    """On two arguments, which it reads as `left` and `right`."""
    cdef Ring ring, unsorted
    cdef Operand left, right

    def __init__(self, environment):
        self.immediate = True
        self.ring, self.unsorted = Ring(), Ring()
        self.ring.inverts = self.unsorted.inverts = True
        self.left = self.right = Operand(small_number(0), zero_poly(), zero_poly())

    def __dealloc__(self):
        operand_clear(&self.left)
        operand_clear(&self.right)

    cdef int read(self, const word* first, const word* second, Worker w) except -1 nogil:
        """The variables go by rank, since a division depends on their order."""
        cdef word* mark = w.top
        cdef const word* start
        cdef long place
        self.unsorted.forget_variables()
        self.ring.forget_variables()
        admit(self.unsorted, first, False)
        admit(self.unsorted, second, False)
        cdef long* order = by_rank(self.unsorted, w)
        for place in range(self.unsorted.count):
            start = self.unsorted.object(order[place])
            self.ring.variable(start, factor_end(start))
        w.top = mark
        read_polynomial(self.ring, first, &self.left.scale, &self.left.polynomial, &self.left.monomial, w)
        return read_polynomial(self.ring, second, &self.right.scale, &self.right.polynomial, &self.right.monomial, w)

    cdef int operate(self, Worker w) except -1 nogil:
        """Leave the result in `left`."""
        return 0

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        if count_arguments(contents(function), factor_end(function)) != 2:
            return STAYS
        self.read(contents(function), argument_end(contents(function)), w)
        self.operate(w)
        put_restored(self.ring, &self.left.scale, &self.left.polynomial, w)
        return self.give(replacement[0], w)

    cdef int give(self, word* result, Worker w) except -1 nogil:
        """Make a raw factor of the argument at `result`."""
        cdef word* factor = w.top
        put_power(w, result, 1)
        move_down(w, result, factor)
        operand_clear(&self.left)
        operand_clear(&self.right)
        return REPLACES_FUNCTION


cdef class Mul(Operation):
    cdef int operate(self, Worker w) except -1 nogil:
        number_multiply(&self.left.scale, &self.right.scale)
        if self.left.scale.num == 0:
            poly_clear(&self.left.polynomial)
            return 0
        return self.ring.multiply(&self.left.polynomial, &self.left.polynomial, &self.right.polynomial, w)


cdef class Div(Operation):
    cdef bint gives_remainder

    cdef int operate(self, Worker w) except -1 nogil:
        cdef Poly quotient = zero_poly(), remainder = zero_poly()
        cdef fmpz scale = 0
        if self.right.scale.num == 0:
            return fail("Division by zero in div_ or rem_")
        self.ring.widen(&self.left.polynomial, w)
        self.ring.widen(&self.right.polynomial, w)
        self.ring.widen(&quotient, w)
        self.ring.widen(&remainder, w)
        poly.fmpz_mpoly_quasidivrem(&scale, &quotient.sparse, &remainder.sparse, &self.left.polynomial.sparse,
                                    &self.right.polynomial.sparse, &self.ring.context)
        poly.fmpq_div_fmpz(&self.left.scale, &self.left.scale, &scale)
        integer_clear(&scale)
        poly_clear(&self.left.polynomial)
        if self.gives_remainder:
            quotient, remainder = remainder, quotient
        else:
            number_divide(&self.left.scale, &self.right.scale)
        self.left.polynomial = quotient
        poly_clear(&remainder)
        return 0


cdef class Rem(Div):
    def __init__(self, environment):
        super().__init__(environment)
        self.gives_remainder = True


cdef class Inverse(Operation):
    cdef int operate(self, Worker w) except -1 nogil:
        cdef Poly* value = &self.left.polynomial
        cdef Poly* modulus = &self.right.polynomial
        cdef Poly inverse = zero_poly(), other = zero_poly()
        cdef fmpz resultant = 0
        if self.right.scale.num == 0:
            return fail("Division by zero in inverse_")
        if self.left.scale.num == 0:
            return 0
        if self.ring.count > 1 or value.width or modulus.width:
            return fail("inverse_ needs polynomials in one variable, of a degree below 32768")
        flint.fmpq_inv(&self.left.scale, &self.left.scale)
        if self.ring.is_constant(value):
            return 0
        if not self.ring.is_constant(modulus):
            poly.fmpz_poly_xgcd_modular(&resultant, &inverse.dense, &other.dense, &value.dense, &modulus.dense)
            if resultant == 0:
                return fail("ERROR: polynomial inverse does not exist")
            poly.fmpq_div_fmpz(&self.left.scale, &self.left.scale, &resultant)
        integer_clear(&resultant)
        poly_clear(&other)
        poly_clear(value)
        value[0] = inverse
        return 0


cdef class Gcd(Operation):
    def __init__(self, environment):
        super().__init__(environment)
        self.ring.inverts = self.unsorted.inverts = False

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = contents(function)
        cdef word* result = w.top
        cdef word* following
        if argument == factor_end(function):
            return STAYS
        put_argument(w, argument)
        while argument_end(argument) < factor_end(function):
            argument = argument_end(argument)
            if is_zero(result):
                w.top = result
                put_argument(w, argument)
            elif not is_zero(argument):
                following = w.top
                self.put_gcd(result, argument, w)
                move_down(w, result, following)
        return self.give(result, w)

    cdef int put_gcd(self, const word* first, const word* second, Worker w) except -1 nogil:
        cdef Operand* left = &self.left
        cdef Operand* right = &self.right
        cdef Number one = small_number(1)
        cdef word* start = w.top
        self.read(first, second, w)
        demand_commuting(self.ring)
        flint.fmpz_gcd(&left.scale.num, &left.scale.num, &right.scale.num)
        flint.fmpz_gcd(&left.scale.den, &left.scale.den, &right.scale.den)
        self.ring.gcd(&left.polynomial, &left.polynomial, &right.polynomial, w)
        self.ring.gcd(&left.monomial, &left.monomial, &right.monomial, w)
        number_scale(&left.scale, leading_sign(self.ring, &left.polynomial, True, w))
        if first_sign(first) < 0 and first_sign(second) < 0:
            number_scale(&left.scale, -1)
        put_restored(self.ring, &left.scale, &left.polynomial, w)
        if self.ring.is_constant(&left.monomial):
            return 0
        put_restored(self.ring, &one, &left.monomial, w)
        cdef word* product = w.top
        put_power(w, start, 1)
        put_power(w, argument_end(start), -1)
        move_down(w, start, product)
        return collapse_to_argument(start, w)
