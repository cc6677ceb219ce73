"""Rational functions with factorised denominators."""

from libc.stdlib cimport free, malloc
from libc.string cimport memcmp, memcpy, memmove

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.algebra.factors cimport check_after, store_power
from formc.runtime.core.environment cimport HIGH_FIRST
from formc.runtime.core.memory cimport fail, reserve
from formc.runtime.core.numbers cimport (
    integer_clear, is_small, number_add, number_clear, number_divide, number_multiply, number_negate, small_number,
)
from formc.runtime.core.terms cimport argument_end, contents, count_arguments, factor_end
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport flint
from formc.runtime.polynomials.atoms cimport (
    cancel_part_of_atom, divide_by, has_reducible_atom, multiply_by_atom, take_out,
)
from formc.runtime.polynomials.conversion cimport (
    admit, leading_sign, put_polynomial, put_substituted, read_polynomial,
)
from formc.runtime.polynomials.rings cimport (
    poly_clear, poly_coefficients, poly_length, poly_set_integer, take_content, zero_poly,
)

cdef enum:
    FEW_ATOMS = 12  # sparse divisions that fail are over sooner than a sample is taken


cdef Quotient* empty_quotient() except NULL nogil:
    """Its numerator is still to be set."""
    cdef Quotient* quotient = <Quotient*>malloc(sizeof(Quotient))
    if quotient == NULL:
        fail("Out of memory")
    quotient[0] = Quotient(1, False, zero_poly(), 0, NULL, 0, 0)
    return quotient


cdef Quotient* new_quotient() except NULL nogil:
    cdef Quotient* quotient = empty_quotient()
    cdef fmpz one = 1
    poly_set_integer(&quotient.numerator, &one)
    return quotient


cdef void replace_quotient(Value* value, Quotient* quotient) noexcept nogil:
    cdef Quotient* old = value.quotient
    value.quotient = quotient
    if old != NULL and old != quotient:
        old.holders -= 1
        if old.holders == 0:
            poly_clear(&old.numerator)
            free(old.powers)
            free(old)


cdef void value_clear(Value* value) noexcept nogil:
    number_clear(&value.scale)
    replace_quotient(value, NULL)


cdef inline size_t integer_bytes(const fmpz* integer) noexcept nogil:
    return sizeof(fmpz) + (0 if is_small(integer[0]) else 48 + 8 * flint.fmpz_size(integer))


cdef size_t value_bytes(const Value* value) noexcept nogil:
    cdef size_t size = sizeof(Value) + integer_bytes(&value.scale.num) + integer_bytes(&value.scale.den)
    if value.quotient == NULL:
        return size
    cdef const Poly* numerator = &value.quotient.numerator
    cdef long length = poly_length(numerator)
    if length:
        size += length * (integer_bytes(&poly_coefficients(numerator)[length // 2]) + 2 * numerator.width)
    return size + sizeof(Quotient) + 64 + value.quotient.capacity * sizeof(Power)


cdef int copy_denominator(Quotient* quotient, const Quotient* source) except -1 nogil:
    if source.count:
        reserve(&quotient.powers, &quotient.capacity, source.count + 2, sizeof(Power))
        memcpy(quotient.powers, source.powers, source.count * sizeof(Power))
    quotient.count = source.count
    return 0


cdef long place_of(Quotient* quotient, word atom) except -1 nogil:
    """Where the atom stands. If new it gets the exponent 0."""
    cdef size_t place = 0, span = quotient.count
    while span > 1:
        place += span // 2 if quotient.powers[place + span // 2 - 1].atom < atom else 0
        span -= span // 2
    if span and quotient.powers[place].atom < atom:
        place += 1
    if place == quotient.count or quotient.powers[place].atom != atom:
        reserve(&quotient.powers, &quotient.capacity, quotient.count + 1, sizeof(Power))
        memmove(quotient.powers + place + 1, quotient.powers + place, (quotient.count - place) * sizeof(Power))
        quotient.powers[place] = Power(atom, 0)
        quotient.count += 1
    return place


cdef int divide_by_atom(Quotient* quotient, long atom, long exponent) except -1 nogil:
    cdef size_t place = place_of(quotient, <word>atom)
    return store_power(&quotient.powers[place].exponent, quotient.powers[place].exponent + exponent)


cdef void drop_spent_powers(Quotient* quotient) noexcept nogil:
    cdef size_t place, kept = 0
    for place in range(quotient.count):
        quotient.powers[kept] = quotient.powers[place]
        kept += quotient.powers[place].exponent != 0
    quotient.count = kept


cdef int extend(Field field, Value* value, Poly* cofactor, Worker w) except -1 nogil:
    """Multiply the numerator by a product from `multiply_by_atom`, and clear that."""
    cdef Quotient* old = value.quotient
    cdef Quotient* new = old
    if poly_length(cofactor) == 0:
        return 0
    if old.holders > 1:
        new = empty_quotient()
        copy_denominator(new, old)
    field.ring.multiply(&new.numerator, &old.numerator, cofactor, w)
    replace_quotient(value, new)
    poly_clear(cofactor)
    return 0


cdef class Field:
    def __cinit__(self):
        self.ring = Ring()
        self.is_exact = self.distributes = self.cancels = True

    def __dealloc__(self):
        for number in range(self.atom_count):
            poly_clear(&self.atoms[number].polynomial)
            integer_clear(&self.atoms[number].sample)
        free(self.atoms)

    cdef bint takes(self, const word* function) noexcept nogil:
        cdef long count = count_arguments(contents(function), factor_end(function))
        return count == 2 or (count == 1 and not self.is_exact)

    cdef SortMode sort_mode(self, Worker w) noexcept nogil:
        return HIGH_FIRST

    cdef int read_parts(self, const word* function, Value* value, Poly* denominator, Worker w) except -1 nogil:
        cdef const word* second = argument_end(contents(function))
        cdef Poly monomial = zero_poly(), other = zero_poly()
        cdef Number divisor = small_number(0)
        admit(self.ring, contents(function), True)
        value[0] = Value(small_number(0), new_quotient())
        read_polynomial(self.ring, contents(function), &value.scale, &value.quotient.numerator, denominator, w)
        if second == factor_end(function):
            return 0
        admit(self.ring, second, True)
        read_polynomial(self.ring, second, &divisor, &other, &monomial, w)
        if divisor.num == 0:
            return fail("Division by zero in a PolyRatFun")
        number_divide(&value.scale, &divisor)
        self.ring.multiply(denominator, denominator, &other, w)
        if not self.ring.is_constant(&monomial):
            self.ring.multiply(&value.quotient.numerator, &value.quotient.numerator, &monomial, w)
        number_clear(&divisor)
        poly_clear(&monomial)
        poly_clear(&other)
        return 0

    cdef int read(self, const word* function, Value* value, Worker w) except -1 nogil:
        cdef Poly denominator = zero_poly()
        self.read_parts(function, value, &denominator, w)
        divide_by(self, value.quotient, &denominator, w)
        return self.reduce(value, w)

    cdef int put_part(self, const Number* scale, Poly* polynomial, long shift, const word* values, Worker w
                      ) except -1 nogil:
        cdef word* start = w.top
        if values == NULL:
            return put_polynomial(self.ring, scale, polynomial, shift, self.sort_mode(w), w)
        put_substituted(self.ring, scale, polynomial, shift, values, w)
        return collapse_to_argument(start, w)

    cdef int put_numerator(self, const Value* value, const word* values, Worker w) except -1 nogil:
        cdef Poly one = zero_poly()
        cdef fmpz unit = 1
        if value.quotient != NULL:
            return self.put_part(&value.scale, &value.quotient.numerator, value.quotient.shift, values, w)
        poly_set_integer(&one, &unit)
        self.put_part(&value.scale, &one, 0, values, w)
        poly_clear(&one)
        return 0

    cdef int write(self, const Value* value, const word* values, Worker w) except -1 nogil:
        cdef Quotient* quotient = value.quotient
        cdef Poly one = zero_poly(), denominator = zero_poly()
        cdef Number above = small_number(1), below = small_number(1)
        cdef size_t place
        poly_set_integer(&one, &above.num)
        poly_set_integer(&denominator, &above.num)
        for place in range(0 if quotient == NULL else quotient.count):
            multiply_by_atom(self, &denominator, quotient.powers[place].atom, quotient.powers[place].exponent, w)
        flint.fmpz_set(&above.num, &value.scale.num)
        flint.fmpz_set(&below.num, &value.scale.den)
        if leading_sign(self.ring, &denominator, self.has_old_sign, w) < 0:
            number_negate(&above)
            number_negate(&below)
        self.put_part(&above, &one if quotient == NULL else &quotient.numerator, 0, values, w)
        self.put_part(&below, &denominator, 0, values, w)
        number_clear(&above)
        number_clear(&below)
        poly_clear(&one)
        poly_clear(&denominator)
        return 0

    cdef Quotient* own(self, Value* value, Worker w) except NULL nogil:
        cdef Quotient* old = value.quotient
        cdef Quotient* new = old
        if old == NULL or old.holders > 1:
            new = new_quotient() if old == NULL else empty_quotient()
            if old != NULL:
                self.ring.copy(&new.numerator, &old.numerator, w)
                copy_denominator(new, old)
                new.shift = old.shift
            replace_quotient(value, new)
        new.is_reduced = False
        return new

    cdef int multiply(self, Value* value, const Value* factor, Worker w) except -1 nogil:
        number_multiply(&value.scale, &factor.scale)
        if value.scale.num == 0:
            value_clear(value)
        elif factor.quotient != NULL and value.quotient == NULL:
            value.quotient = factor.quotient
            value.quotient.holders += 1
        elif factor.quotient != NULL:
            replace_quotient(value, self.product(value.quotient, factor.quotient, value.quotient.holders == 1, w))
            value.quotient.is_reduced = False
        return 0

    cdef Quotient* product(self, Quotient* left, Quotient* right, bint reuses_left, Worker w) except NULL nogil:
        cdef Quotient* result = left if reuses_left else empty_quotient()
        cdef size_t other
        self.ring.multiply(&result.numerator, &left.numerator, &right.numerator, w)
        if not reuses_left:
            copy_denominator(result, left)
        for other in range(right.count):
            divide_by_atom(result, right.powers[other].atom, right.powers[other].exponent)
        return result

    cdef int align(self, Value* left, Value* right, Worker w) except -1 nogil:
        cdef Quotient* first = left.quotient
        cdef Quotient* second = right.quotient
        if first.count == second.count and memcmp(first.powers, second.powers, first.count * sizeof(Power)) == 0:
            return 0
        cdef Poly first_lacks = zero_poly(), second_lacks = zero_poly()
        cdef Quotient common
        cdef size_t place = 0, other = 0
        cdef long atom, excess
        common.powers, common.count, common.capacity = NULL, 0, 0
        reserve(&common.powers, &common.capacity, first.count + second.count, sizeof(Power))
        while place < first.count or other < second.count:
            if other == second.count or (place < first.count and first.powers[place].atom < second.powers[other].atom):
                common.powers[common.count] = first.powers[place]
                excess = first.powers[place].exponent
                place += 1
            else:
                common.powers[common.count] = second.powers[other]
                excess = -second.powers[other].exponent
                if place < first.count and first.powers[place].atom == second.powers[other].atom:
                    excess += first.powers[place].exponent
                    common.powers[common.count].exponent += max(excess, 0)
                    place += 1
                other += 1
            atom = common.powers[common.count].atom
            common.count += 1
            if excess:
                multiply_by_atom(self, &second_lacks if excess > 0 else &first_lacks, atom, max(excess, -excess), w)
        extend(self, left, &first_lacks, w)
        extend(self, right, &second_lacks, w)
        first = self.own(left, w)
        free(first.powers)
        first.powers, first.count, first.capacity = common.powers, common.count, common.capacity
        return 0

    cdef int add(self, Value* total, Value* addend, Worker w) except -1 nogil:
        if total.scale.num == 0:
            total[0], addend[0] = addend[0], total[0]
        elif total.quotient == addend.quotient:
            number_add(&total.scale, &addend.scale)
        elif addend.scale.num != 0:
            add_quotients(self, total, addend, w)
        if total.scale.num == 0:
            value_clear(total)
        value_clear(addend)
        return 0

    cdef int reduce(self, Value* value, Worker w) except -1 nogil:
        if value.quotient == NULL or value.quotient.is_reduced:
            return 0
        cdef Quotient* quotient = self.own(value, w)
        cdef fmpz content = 0
        take_content(&quotient.numerator, &content, False)
        if content != 1:
            poly.fmpq_mul_fmpz(&value.scale, &value.scale, &content)
        integer_clear(&content)
        if value.scale.num == 0:
            value_clear(value)
            return 0
        self.cancel(quotient, w)
        quotient.is_reduced = True
        if self.distributes and quotient.count == 0 and self.ring.is_constant(&quotient.numerator):
            if poly_coefficients(&quotient.numerator)[0] < 0:
                number_negate(&value.scale)
            replace_quotient(value, NULL)
        return 0

    cdef int cancel(self, Quotient* quotient, Worker w) except -1 nogil:
        cdef fmpz sample = 0
        cdef Power* power
        cdef size_t place
        while quotient.count and not self.ring.is_constant(&quotient.numerator):
            if quotient.numerator.width == 0 or quotient.count > FEW_ATOMS:
                self.ring.sample(&sample, &quotient.numerator, w)
            for place in range(quotient.count):
                power = &quotient.powers[place]
                power.exponent -= take_out(self, &quotient.numerator, &sample, power.atom, power.exponent, w)
            if not cancel_part_of_atom(self, quotient, w):
                break
            integer_clear(&sample)
        drop_spent_powers(quotient)
        integer_clear(&sample)
        return 0


cdef int add_quotients(Field field, Value* total, Value* addend, Worker w) except -1 nogil:
    cdef Number common = small_number(0)
    cdef fmpz own = 0, other = 0
    if total.quotient == NULL:
        total.quotient = new_quotient()
    if addend.quotient == NULL:
        addend.quotient = new_quotient()
    check_after(w, 16 * poly_length(&total.quotient.numerator))
    field.align(total, addend, w)
    poly.fmpq_gcd_cofactors(&common, &own, &other, &total.scale, &addend.scale)
    if own == -1:  # so that plain sums and differences are seen as such
        own = 1
        flint.fmpz_neg(&other, &other)
        number_negate(&common)
    cdef Quotient* old = total.quotient
    cdef Quotient* new = old
    if old.holders > 1:
        new = empty_quotient()
        copy_denominator(new, old)
    new.shift, new.is_reduced = old.shift, False
    field.ring.combine(&new.numerator, &old.numerator, &own, &addend.quotient.numerator, &other, w)
    replace_quotient(total, new)
    integer_clear(&own)
    integer_clear(&other)
    number_clear(&total.scale)
    total.scale = common
    if poly_length(&total.quotient.numerator) == 0:
        value_clear(total)
    elif has_reducible_atom(field, total.quotient):  # or the factors that such atoms share would pile up
        field.reduce(total, w)
    return 0
