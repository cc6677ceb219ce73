"""Factorising sums, with FORM's signs and order of factors."""

from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.algebra.powers cimport put_repeated
from formc.runtime.core.blocks cimport (
    Reader, advance, block_adopt, block_free, block_reset, block_term, close_reader, open_argument,
)
from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport (
    is_one, number_clear, number_compare, number_multiply, number_negate, small_number,
)
from formc.runtime.core.order cimport compare_for_symmetry, compare_terms
from formc.runtime.core.terms cimport Term, argument_end, is_single_term
from formc.runtime.core.worker cimport allocate, move_down, put_number_argument, put_power
from formc.runtime.flint.algorithms cimport fmpz_mpoly_factors, poly
from formc.runtime.polynomials.contents cimport first_sign
from formc.runtime.polynomials.conversion cimport (
    admit, demand_commuting, leading_sign, put_highest_first, put_object_argument, put_polynomial, put_restored,
    read_polynomial,
)
from formc.runtime.polynomials.objects cimport Objects, next_object, open_objects
from formc.runtime.polynomials.rings cimport poly_clear, zero_poly


cdef int compare_sums(const word* left, const word* right, SortMode mode) noexcept nogil:
    """Term by term, whether the arguments are simple or not."""
    cdef Reader first, second
    cdef int order = 0
    cdef bint has_first = True, has_second
    open_argument(&first, left)
    open_argument(&second, right)
    while order == 0 and has_first:
        has_first, has_second = advance(&first), advance(&second)
        order = has_first - has_second
        if has_first and has_second:
            order = (compare_terms(first.term.body, first.term.end, second.term.body, second.term.end, mode)
                     or number_compare(&first.term.coefficient, &second.term.coefficient))
    close_reader(&first)
    close_reader(&second)
    return order


cdef inline bint is_short_integer(const Number* number) noexcept nogil:
    return number.den == 1 and -0x7FFFFFFF <= number.num <= 0x7FFFFFFF


cdef class Factorizer:
    def __init__(self, Subject subject):
        self.subject, self.ring, self.constant = subject, Ring(), small_number(1)
        self.ring.inverts = subject == EXPRESSION

    def __dealloc__(self):
        number_clear(&self.constant)
        block_free(&self.found)

    cdef long put_factors(self, const word* argument, const word* end, Worker w) except -1 nogil:
        cdef const word* other = argument
        cdef word* start = w.top
        cdef Poly polynomial = zero_poly(), monomial = zero_poly()
        cdef Number scale = small_number(0)
        number_clear(&self.constant)
        self.constant.num = 1
        block_reset(&self.found)
        self.ring.forget_variables()
        while other < end:
            admit(self.ring, other, False)
            other = argument_end(other)
        while argument < end:
            if self.subject != EXPRESSION and is_single_term(argument):
                self.split_term(argument, w)
            else:
                demand_commuting(self.ring, NULL)
                read_polynomial(self.ring, argument, &scale, &polynomial, &monomial, w)
                number_multiply(&self.constant, &scale)
                self.split(&polynomial, False, w)
                self.split(&monomial, True, w)
                if self.subject == DOLLAR:
                    leave_lone_sum_unsorted(self, w)
                number_clear(&scale)
            argument = argument_end(argument)
        if self.subject == DOLLAR and not is_short_integer(&self.constant):  # then it is sorted with the others
            put_number_argument(w, &self.constant)
            self.note(start, 1, w)
            number_clear(&self.constant)
            self.constant.num = 1
        return put_in_order(self, w)

    cdef int split_term(self, const word* argument, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Reader reader
        cdef Objects objects
        open_argument(&reader, argument)
        while advance(&reader):
            number_multiply(&self.constant, &reader.term.coefficient)
            open_objects(&objects, reader.term.body, reader.term.end, True)
            while next_object(&objects):
                put_object_argument(objects.start, w)
                self.note(start, objects.power, w)
        return 0

    cdef int split(self, Poly* polynomial, bint inverts, Worker w) except -1 nogil:
        """Note the factors of a primitive polynomial, or their inverses, and clear it."""
        cdef fmpz_mpoly_factors factors
        cdef word* start = w.top
        cdef word* inverse
        cdef Poly base = zero_poly()
        cdef Number sign
        cdef long number
        if self.ring.is_constant(polynomial):
            poly_clear(polynomial)
            return 0
        if not self.ring.factor(&factors, polynomial, w):
            return fail("The powers in a polynomial are too large to factorise it")
        for number in range(factors.count):
            base.width, base.sparse = polynomial.width, factors.bases[number]
            sign = small_number(leading_sign(self.ring, &base, True, w))
            if sign.num < 0 and factors.powers[number] & 1:
                number_negate(&self.constant)
            put_restored(self.ring, &sign, &base, w)
            if inverts:
                inverse = w.top
                put_power(w, start, -1)
                move_down(w, start, inverse)
                collapse_to_argument(start, w)
            if self.subject == EXPRESSION:
                put_polynomial(self.ring, &sign, &base, 0, w.environment.sort_mode, w)
            self.note(start, factors.powers[number], w)
        poly.fmpz_mpoly_factor_clear(&factors, &self.ring.context)
        poly_clear(polynomial)
        return 0

    cdef int note(self, word* start, long count, Worker w) except -1 nogil:
        cdef Term factor = Term(start, w.top, small_number(count), 0, 0)
        w.top = start
        return block_adopt(&self.found, &factor)

    cdef int compare(self, size_t left, size_t right, Worker w) noexcept nogil:
        cdef const word* first = self.found.words + self.found.records[left].offset
        cdef const word* second = self.found.words + self.found.records[right].offset
        if self.subject == ARGUMENT:
            return compare_for_symmetry(first, second)
        if self.subject == EXPRESSION:
            first, second = argument_end(first), argument_end(second)
        return compare_sums(first, second, w.environment.sort_mode)


cdef int leave_lone_sum_unsorted(Factorizer factorizer, Worker w) except -1 nogil:
    """If a $-variable is just its content times a sum that starts positive under highfirst, FORM leaves it so."""
    cdef Term factor, lone = Term(NULL, NULL, small_number(0), 0, 0)
    cdef word* start = w.top
    cdef size_t position
    for position in range(factorizer.found.count):
        block_term(&factorizer.found, position, &factor)
        if not is_single_term(factor.body):
            if lone.body != NULL or factor.coefficient.num > 1:
                return 0
            lone = factor
    if lone.body == NULL or (factorizer.found.count == 1 and is_one(&factorizer.constant)):
        return 0
    put_highest_first(lone.body, w)
    if first_sign(start) > 0:
        memcpy(<word*>lone.body, start, (lone.end - lone.body) * sizeof(word))
    w.top = start
    return 0


cdef long put_in_order(Factorizer factorizer, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef size_t* order = <size_t*>allocate(w, factorizer.found.count * sizeof(size_t))
    cdef word* row = w.top
    cdef const Number* constant = &factorizer.constant
    cdef size_t position, place
    cdef Term factor
    cdef long count = factorizer.found.count == 0 or not is_one(constant)
    cdef bint ends_in_constant = count and factorizer.subject == DOLLAR and constant.num != -1
    for position in range(factorizer.found.count):
        place = position
        while place and factorizer.compare(order[place - 1], position, w) > 0:
            order[place] = order[place - 1]
            place -= 1
        order[place] = position
    if count and not ends_in_constant:
        put_number_argument(w, constant)
    for position in range(factorizer.found.count):
        block_term(&factorizer.found, order[position], &factor)
        count += factor.coefficient.num
        put_repeated(factor.body, argument_end(factor.body), factor.coefficient.num, w)
    if ends_in_constant:
        put_number_argument(w, constant)
    move_down(w, start, row)
    return count
