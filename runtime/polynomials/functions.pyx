"""gcd_, div_, rem_, mul_ and inverse_."""

from libc.string cimport memcmp

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport (
    Number, integer_clear, number_clear, number_divide, number_multiply, number_scale, number_sign, small_number,
)
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    INTEGER, Term, argument_end, argument_weight, contents, count_arguments, factor_end, is_single_term, simple,
)
from formc.runtime.core.worker cimport Worker, move_down, put_argument, put_power
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.flint.polynomials cimport mpoly
from formc.runtime.functions.operands cimport Row, list_arguments
from formc.runtime.polynomials.contents cimport common_number, first_sign, is_negative
from formc.runtime.polynomials.conversion cimport (
    admit, by_rank, demand_commuting, new_powers, put_restored, read_polynomial, sign_in_order,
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
        """Each operand is turned so that its first term is positive. If all of them are, so is the GCD."""
        cdef word* start = w.top
        cdef word* following
        cdef long position
        cdef bint has_single_term = False
        cdef Row row
        if function[1] == 2:
            return STAYS
        list_operands(&row, function, w)
        cdef word* result = w.top
        for position in range(row.count):
            has_single_term |= is_single_term(row.items[position])
        cdef int outer = -1
        for position in range(row.count):
            if not (is_negative(row.items[position]) if has_single_term else first_sign(row.items[position]) < 0):
                outer = 1
        put_argument(w, row.items[0] if row.count else contents(function))
        for position in range(1, row.count):
            following = w.top
            self.put_gcd(result, row.items[position], first_sign(result) if position == 1 else outer, outer, w)
            move_down(w, result, following)
        move_down(w, start, result)
        return self.give(start, w)

    cdef int put_gcd(self, const word* first, const word* second, int turn, int outer, Worker w) except -1 nogil:
        """`turn` is the sign by which the first is to be turned, and `outer` that for the result."""
        cdef Number one = small_number(1), number
        cdef Poly common = zero_poly()
        cdef word* start = w.top
        cdef bint has_single_term = is_single_term(first) or is_single_term(second)
        self.read(first, second, w)
        self.ring.gcd(&common, &self.left.polynomial, &self.right.polynomial, w)
        self.ring.gcd(&self.left.monomial, &self.left.monomial, &self.right.monomial, w)
        number = common_to_both(first, second, not has_single_term)
        number_scale(&number, outer * self.sign_of(&common, turn, first_sign(second), has_single_term, w))
        w.top = start
        put_restored(self.ring, &number, &common, w)
        number_clear(&number)
        poly_clear(&common)
        if self.ring.is_constant(&self.left.monomial):
            return 0
        put_restored(self.ring, &one, &self.left.monomial, w)
        cdef word* product = w.top
        put_power(w, start, 1)
        put_power(w, argument_end(start), -1)
        move_down(w, start, product)
        return collapse_to_argument(start, w)

    cdef int sign_of(self, Poly* common, int left, int right, bint has_single_term, Worker w) except -2 nogil:
        """The factor that gives the GCD of the turned operands FORM's sign. This takes scratch space."""
        cdef long* spreads = new_powers(self.ring, w)
        cdef long* own = new_powers(self.ring, w)
        widen_spreads(self.ring, &self.left.polynomial, True, spreads, w)
        widen_spreads(self.ring, &self.right.polynomial, True, spreads, w)
        demand_commuting(self.ring, spreads)
        widen_spreads(self.ring, common, True, own, w)
        cdef bint are_alike = memcmp(own, spreads, self.ring.count * sizeof(long)) == 0
        widen_spreads(self.ring, common, False, own, w)
        demand_commuting(self.ring, own)
        if has_single_term:
            return 1
        left *= number_sign(&self.left.scale)
        right *= number_sign(&self.right.scale)
        if are_alike:
            return left
        cdef long* order = by_descending(spreads, self.ring, w)
        if self.ring.count == 1 or spreads[order[1]] == 0:  # in one variable it just leads with a positive term
            return 1
        left *= sign_in_order(self.ring, &self.left.polynomial, order, w)
        right *= sign_in_order(self.ring, &self.right.polynomial, order, w)
        return max(left, right) * sign_in_order(self.ring, common, order, w)


cdef int list_operands(Row* row, const word* function, Worker w) except -1 nogil:
    """Those that are not zero; if they are more than two, the shortest first."""
    cdef long position, place, count = 0
    cdef const word* argument
    list_arguments(row, contents(function), factor_end(function), w)
    for position in range(row.count):
        argument, place = row.items[position], count
        if is_zero(argument):
            continue
        while row.count > 2 and place and argument_weight(row.items[place - 1]) > argument_weight(argument):
            row.items[place] = row.items[place - 1]
            place -= 1
        row.items[place], count = argument, count + 1
    row.count = count
    return 0


cdef Number common_to_both(const word* first, const word* second, bint takes_lcm) noexcept nogil:
    cdef Number number = common_number(first, takes_lcm), other = common_number(second, takes_lcm)
    flint.fmpz_gcd(&number.num, &number.num, &other.num)
    flint.fmpz_gcd(&number.den, &number.den, &other.den)
    number_clear(&other)
    return number


cdef int widen_spreads(Ring ring, Poly* polynomial, bint from_lowest, long* spreads, Worker w) except -1 nogil:
    """Raise each entry to the variable's degree, from which its lowest power may be taken off."""
    ring.widen(polynomial, w)
    cdef word* mark = w.top
    cdef long* highest = new_powers(ring, w)
    cdef long* powers = new_powers(ring, w)
    cdef long position, variable
    mpoly.fmpz_mpoly_degrees_si(highest, &polynomial.sparse, &ring.context)
    for position in range(polynomial.sparse.length if from_lowest else 1):
        if from_lowest:
            mpoly.fmpz_mpoly_get_term_exp_ui(<unsigned long*>powers, &polynomial.sparse, position, &ring.context)
        for variable in range(ring.count):
            spreads[variable] = max(spreads[variable], highest[variable] - powers[variable])
    w.top = mark
    return 0


cdef long* by_descending(const long* spreads, Ring ring, Worker w) except NULL nogil:
    cdef long* order = new_powers(ring, w)
    cdef long position, place
    for position in range(ring.count):
        place = position
        while place and spreads[order[place - 1]] < spreads[position]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = position
    return order
