"""Choosing between FLINT's two forms of polynomials."""

cimport cython
from libc.string cimport memset

from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_find, sorter_free, sorter_reset
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport allocate
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport flint
from formc.runtime.flint.polynomials cimport ORD_LEX, mpoly
from formc.runtime.polynomials.objects cimport is_plain_symbol

cdef enum:
    READY_CONTEXTS = 12

# FLINT takes longer to make one than to multiply short polynomials. These never change.
cdef fmpz_mpoly_ctx[READY_CONTEXTS] CONTEXTS
for _width in range(READY_CONTEXTS):
    mpoly.fmpz_mpoly_ctx_init(&CONTEXTS[_width], _width + 1, ORD_LEX)


cdef void set_context(fmpz_mpoly_ctx* context, long width) noexcept nogil:
    if width <= READY_CONTEXTS:
        context[0] = CONTEXTS[width - 1]
    else:
        mpoly.fmpz_mpoly_ctx_init(context, width, ORD_LEX)


cdef void poly_clear(Poly* polynomial) noexcept nogil:
    if polynomial.width:
        mpoly.fmpz_mpoly_clear(&polynomial.sparse, NULL)
    elif polynomial.dense.alloc:
        poly.fmpz_poly_clear(&polynomial.dense)
    polynomial[0] = zero_poly()


cdef void poly_set_integer(Poly* polynomial, const fmpz* value) noexcept nogil:
    if polynomial.width:
        poly_clear(polynomial)
    poly.fmpz_poly_set_fmpz(&polynomial.dense, value)


cdef void take_content(Poly* polynomial, fmpz* content, bint minds_sign) noexcept nogil:
    cdef fmpz* coefficients = poly_coefficients(polynomial)
    cdef long length = poly_length(polynomial)
    poly._fmpz_vec_content(content, coefficients, length)
    if length and minds_sign and flint.fmpz_sgn(coefficients if polynomial.width else coefficients + length - 1) < 0:
        flint.fmpz_neg(content, content)
    if length and content[0] != 1:
        poly._fmpz_vec_scalar_divexact_fmpz(coefficients, coefficients, length, content)


cdef int in_dense_form(Ring ring, Poly* result, Poly* left, Poly* right, long length, Worker w) except -1 nogil:
    """Give all three one form, fit for a result of this length, and tell whether it is the dense one."""
    if left.width == 0 and right.width == 0 and length <= DENSE_LIMIT:
        if result.width:
            poly_clear(result)
        return True
    ring.widen(left, w)
    ring.widen(right, w)
    if result.width != left.width:
        poly_clear(result)
        ring.widen(result, w)
    return False


cdef int take_monomial(Ring ring, Poly* rest, Poly* polynomial, unsigned long* lowest, Worker w) except -1 nogil:
    """Find the lowest powers in a sparse polynomial, and what it is without them. This takes scratch space."""
    cdef unsigned long* powers = <unsigned long*>allocate(w, polynomial.width * sizeof(long))
    cdef long position, variable
    for position in range(polynomial.sparse.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(powers, &polynomial.sparse, position, &ring.context)
        for variable in range(polynomial.width):
            lowest[variable] = min(lowest[variable], powers[variable]) if position else powers[variable]
    ring.widen(rest, w)
    for position in range(polynomial.sparse.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(powers, &polynomial.sparse, position, &ring.context)
        for variable in range(polynomial.width):
            powers[variable] -= lowest[variable]
        mpoly.fmpz_mpoly_push_term_fmpz_ui(&rest.sparse, &polynomial.sparse.coeffs[position], powers, &ring.context)
    return 0


cdef fmpz_mpoly* new_factor(Ring ring, fmpz_mpoly_factors* factors, long power) noexcept nogil:
    poly.fmpz_mpoly_factor_fit_length(factors, factors.count + 1, &ring.context)
    flint.fmpz_set_si(&factors.powers[factors.count], power)
    factors.count += 1
    return &factors.bases[factors.count - 1]


@cython.final
cdef class Ring:
    def __cinit__(self):
        self.forget_variables()

    def __dealloc__(self):
        sorter_free(&self.variables)

    cdef void forget_variables(self) noexcept nogil:
        sorter_reset(&self.variables)
        self.count, self.has_only_symbols = 0, True
        memset(self.recent_ranks, -1, sizeof(self.recent_ranks))
        set_context(&self.context, 1)

    cdef long find(self, const word* start, const word* stop) noexcept nogil:
        if not is_plain_symbol(start):
            return sorter_find(&self.variables, start, stop)
        cdef word rank = start[2]
        cdef long position
        if self.recent_ranks[rank & 63] != rank:
            position = sorter_find(&self.variables, start, stop)
            if position < 0:
                return position
            self.recent_ranks[rank & 63], self.recent_positions[rank & 63] = rank, <word>position
        return self.recent_positions[rank & 63]

    cdef long variable(self, const word* start, const word* stop) except -1 nogil:
        cdef long position = self.find(start, stop)
        cdef Term term
        if position < 0:
            term = Term(start, stop, small_number(1), 0, 0)
            position = sorter_add(&self.variables, &term)
            self.count += 1
            self.has_only_symbols &= is_plain_symbol(start)
            set_context(&self.context, self.count)
        return position

    cdef const word* object(self, long position) noexcept nogil:
        return self.variables.block.words + self.variables.block.records[position].offset

    cdef word rank(self, long position) noexcept nogil:
        cdef const word* start = self.object(position)
        return start[2] if is_plain_symbol(start) else <word>(FIRST_EXTRA_SYMBOL // 2 - position)

    cdef int widen(self, Poly* polynomial, Worker w) except -1 nogil:
        cdef long width = self.context.nvars, position
        if polynomial.width == width:
            return 0
        cdef word* mark = w.top
        cdef unsigned long* powers = <unsigned long*>allocate(w, width * sizeof(long))
        cdef fmpz_mpoly_ctx old
        cdef fmpz_mpoly wide
        memset(powers, 0, width * sizeof(long))
        mpoly.fmpz_mpoly_init(&wide, &self.context)
        if polynomial.width:
            set_context(&old, polynomial.width)
            for position in range(polynomial.sparse.length):
                mpoly.fmpz_mpoly_get_term_exp_ui(powers, &polynomial.sparse, position, &old)
                mpoly.fmpz_mpoly_push_term_fmpz_ui(&wide, &polynomial.sparse.coeffs[position], powers, &self.context)
        for position in range(polynomial.dense.length - 1, -1, -1):
            if polynomial.dense.coeffs[position]:
                powers[0] = position
                mpoly.fmpz_mpoly_push_term_fmpz_ui(&wide, &polynomial.dense.coeffs[position], powers, &self.context)
        poly_clear(polynomial)
        polynomial.width, polynomial.sparse = width, wide
        w.top = mark
        return 0

    cdef int narrow(self, Poly* polynomial, Worker w) except -1 nogil:
        if polynomial.width == 0:
            return 0
        self.widen(polynomial, w)
        cdef word* mark = w.top
        cdef long* degrees = <long*>allocate(w, polynomial.width * sizeof(long))
        cdef Poly dense = zero_poly()
        cdef long position
        w.top = mark
        mpoly.fmpz_mpoly_degrees_si(degrees, &polynomial.sparse, &self.context)
        for position in range(polynomial.width):
            if degrees[position] >= (1 if position else <long>DENSE_LIMIT):
                return 0
        for position in range(polynomial.sparse.length):
            mpoly.fmpz_mpoly_get_term_exp_ui(<unsigned long*>degrees, &polynomial.sparse, position, &self.context)
            poly.fmpz_poly_set_coeff_fmpz(&dense.dense, degrees[0], &polynomial.sparse.coeffs[position])
        poly_clear(polynomial)
        polynomial[0] = dense
        return 0

    cdef int permute(self, Poly* polynomial, const long* places, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef long width = max(polynomial.width, 1), position, variable
        cdef unsigned long* given = <unsigned long*>allocate(w, (width + self.count) * sizeof(long))
        cdef unsigned long* powers = <unsigned long*>memset(given + width, 0, self.count * sizeof(long))
        cdef fmpz_mpoly_ctx own
        cdef Poly result = zero_poly()
        set_context(&own, width)
        self.widen(&result, w)
        for position in range(poly_length(polynomial)):
            given[0] = position
            if polynomial.width:
                mpoly.fmpz_mpoly_get_term_exp_ui(given, &polynomial.sparse, position, &own)
            for variable in range(width):
                powers[places[variable]] = given[variable]
            if poly_coefficients(polynomial)[position]:
                mpoly.fmpz_mpoly_push_term_fmpz_ui(&result.sparse, &poly_coefficients(polynomial)[position], powers,
                                                   &self.context)
        mpoly.fmpz_mpoly_sort_terms(&result.sparse, &self.context)
        poly_clear(polynomial)
        polynomial[0] = result
        w.top = mark
        return self.narrow(polynomial, w)

    cdef bint is_constant(self, const Poly* polynomial) noexcept nogil:
        cdef fmpz_mpoly_ctx own
        if polynomial.width == 0 or polynomial.sparse.length != 1:
            return poly_length(polynomial) <= 1
        if polynomial.width == self.context.nvars:
            return poly.fmpz_mpoly_is_fmpz(&polynomial.sparse, &self.context)
        set_context(&own, polynomial.width)
        return poly.fmpz_mpoly_is_fmpz(&polynomial.sparse, &own)

    cdef int degrees(self, long* degrees, Poly* polynomial, Worker w) except -1 nogil:
        if polynomial.width:
            self.widen(polynomial, w)
            mpoly.fmpz_mpoly_degrees_si(degrees, &polynomial.sparse, &self.context)
        else:
            memset(degrees, 0, self.context.nvars * sizeof(long))
            degrees[0] = polynomial.dense.length - 1
        return 0

    cdef int is_linear(self, Poly* polynomial, Worker w) except -1 nogil:
        if polynomial.width == 0:
            return polynomial.dense.length == 2
        self.widen(polynomial, w)
        return (polynomial.sparse.length <= polynomial.width + 1
                and poly.fmpz_mpoly_total_degree_si(&polynomial.sparse, &self.context) == 1)

    cdef int copy(self, Poly* result, Poly* source, Worker w) except -1 nogil:
        if in_dense_form(self, result, source, source, 0, w):
            poly.fmpz_poly_set(&result.dense, &source.dense)
        else:
            mpoly.fmpz_mpoly_set(&result.sparse, &source.sparse, &self.context)
        return 0

    cdef int multiply(self, Poly* result, Poly* left, Poly* right, Worker w) except -1 nogil:
        if in_dense_form(self, result, left, right, left.dense.length + right.dense.length, w):
            poly.fmpz_poly_mul(&result.dense, &left.dense, &right.dense)
        else:
            mpoly.fmpz_mpoly_mul(&result.sparse, &left.sparse, &right.sparse, &self.context)
        return 0 if result.sparse.bits <= 64 else fail("A power is too large")

    cdef int power(self, Poly* result, Poly* base, long exponent, Worker w) except -1 nogil:
        if exponent > 0x7FFFFFFF:
            return fail("A power is too large")
        if in_dense_form(self, result, base, base, (base.dense.length - 1) * exponent, w):
            poly.fmpz_poly_pow(&result.dense, &base.dense, exponent)
        elif not mpoly.fmpz_mpoly_pow_ui(&result.sparse, &base.sparse, exponent, &self.context):
            return fail("A power is too large")
        return 0 if result.sparse.bits <= 64 else fail("A power is too large")

    cdef int gcd(self, Poly* result, Poly* left, Poly* right, Worker w) except -1 nogil:
        if in_dense_form(self, result, left, right, 0, w):
            poly.fmpz_poly_gcd(&result.dense, &left.dense, &right.dense)
        elif not poly.fmpz_mpoly_gcd(&result.sparse, &left.sparse, &right.sparse, &self.context):
            return fail("The powers in a polynomial are too large for a GCD")
        return 0

    cdef int factor(self, fmpz_mpoly_factors* factors, Poly* polynomial, Worker w) except -1 nogil:
        """Most are a monomial times something linear, which FLINT takes long to find out."""
        cdef word* mark = w.top
        cdef long width = self.context.nvars, variable
        cdef unsigned long* lowest = <unsigned long*>allocate(w, width * sizeof(long))
        cdef Poly rest = zero_poly()
        cdef bint works = True
        self.widen(polynomial, w)
        take_monomial(self, &rest, polynomial, lowest, w)
        poly.fmpz_mpoly_factor_init(factors, &self.context)
        if self.is_linear(&rest, w):
            mpoly.fmpz_mpoly_swap(new_factor(self, factors, 1), &rest.sparse, &self.context)
        elif not self.is_constant(&rest):
            works = poly.fmpz_mpoly_factor(factors, &rest.sparse, &self.context)
        for variable in range(width if works else 0):
            if lowest[variable]:
                poly.fmpz_mpoly_gen(new_factor(self, factors, lowest[variable]), variable, &self.context)
        poly_clear(&rest)
        w.top = mark
        return works

    cdef int combine(self, Poly* total, Poly* left, const fmpz* own, Poly* right, const fmpz* scale, Worker w
                     ) except -1 nogil:
        if not in_dense_form(self, total, left, right, 0, w):
            poly.fmpz_mpoly_scalar_fmma(&total.sparse, &left.sparse, own, &right.sparse, scale, &self.context)
        elif own[0] == 1 and scale[0] == 1:
            poly.fmpz_poly_add(&total.dense, &left.dense, &right.dense)
        elif own[0] == 1 and scale[0] == -1:
            poly.fmpz_poly_sub(&total.dense, &left.dense, &right.dense)
        else:
            if own[0] != 1 or total != left:
                poly.fmpz_poly_scalar_mul_fmpz(&total.dense, &left.dense, own)
            poly.fmpz_poly_scalar_addmul_fmpz(&total.dense, &right.dense, scale)
        return 0

    cdef int divide(self, Poly* dividend, Poly* divisor, Worker w) except -1 nogil:
        cdef Poly quotient = zero_poly()
        cdef bint is_exact
        if in_dense_form(self, &quotient, dividend, divisor, 0, w):
            is_exact = poly.fmpz_poly_divides(&quotient.dense, &dividend.dense, &divisor.dense)
        else:
            is_exact = poly.fmpz_mpoly_divides(&quotient.sparse, &dividend.sparse, &divisor.sparse, &self.context)
        if is_exact:
            quotient, dividend[0] = dividend[0], quotient
        poly_clear(&quotient)
        return is_exact

    cdef int sample(self, fmpz* value, Poly* polynomial, Worker w) except -1 nogil:
        cdef fmpz first = coordinate(0)
        if polynomial.width == 0:
            poly.fmpz_poly_evaluate_fmpz(value, &polynomial.dense, &first)
            return 0
        self.widen(polynomial, w)
        cdef word* mark = w.top
        cdef long position
        cdef bint fits = True
        cdef fmpz* point = <fmpz*>allocate(w, polynomial.width * sizeof(fmpz))
        cdef fmpz** places = <fmpz**>allocate(w, polynomial.width * sizeof(fmpz*))
        mpoly.fmpz_mpoly_degrees_si(point, &polynomial.sparse, &self.context)
        for position in range(polynomial.width):
            fits &= point[position] < DENSE_LIMIT
            point[position], places[position] = coordinate(position), &point[position]
        if not (fits and poly.fmpz_mpoly_evaluate_all_fmpz(value, &polynomial.sparse, places, &self.context)):
            flint.fmpz_set_si(value, 0)
        w.top = mark
        return 0


cdef inline fmpz coordinate(long position) noexcept nogil:
    return 1009 + 2 * ((position * position * position * 389 + position * 211) % 1021)
