"""The factors of denominators that a field has met."""

from formc.runtime.core.memory cimport reserve
from formc.runtime.core.numbers cimport integer_clear
from formc.runtime.flint.algorithms cimport fmpz_mpoly_factors, poly
from formc.runtime.flint.integers cimport flint
from formc.runtime.flint.polynomials cimport mpoly
from formc.runtime.polynomials.fractions cimport Atom, divide_by_atom
from formc.runtime.polynomials.rings cimport poly_clear, poly_length, zero_poly

cdef enum:
    ATOMS_TRIED = 1000  # a new denominator is divided by this many of the oldest atoms, and of the newest
    ALWAYS_FACTORISED = 12  # terms
    LONGEST_FACTORISED = 400  # terms; and that only until it has been in vain too often
    MOST_WASTED = 30
    WIDEST_FACTORISED = 500  # degree


cdef long take_out(Field field, Poly* polynomial, fmpz* sample, long number, long most, Worker w) except -1 nogil:
    """Divide a polynomial and its sample by an atom as often as possible, and return how often."""
    cdef Atom* atom = &field.atoms[number]
    cdef long count = 0
    while (count < most and (atom.sample == 0 or flint.fmpz_divisible(sample, &atom.sample))
           and field.ring.divide(polynomial, &atom.polynomial, w)):
        count += 1
        if atom.sample != 0:
            flint.fmpz_divexact(sample, sample, &atom.sample)
        else:
            field.ring.sample(sample, polynomial, w)
    return count


cdef long add_atom(Field field, Poly* polynomial, bint is_irreducible, Worker w) except -1 nogil:
    """The polynomial passes to the atom."""
    reserve(&field.atoms, &field.atom_capacity, field.atom_count + 1, sizeof(Atom))
    cdef Atom* atom = &field.atoms[field.atom_count]
    atom[0], polynomial[0] = Atom(polynomial[0], 0, is_irreducible), zero_poly()
    field.atom_count += 1
    field.ring.narrow(&atom.polynomial, w)
    field.ring.sample(&atom.sample, &atom.polynomial, w)
    return field.atom_count - 1


cdef int divide_by_new_factors(Field field, Quotient* quotient, Poly* divisor, Worker w) except -1 nogil:
    cdef fmpz_mpoly_factors factors
    cdef Poly base = zero_poly()
    cdef long number
    if not field.ring.factor(&factors, divisor, w):
        factors.count = 0
        divide_by_atom(quotient, add_atom(field, divisor, False, w), 1)
    for number in range(factors.count):
        field.ring.widen(&base, w)
        mpoly.fmpz_mpoly_swap(&base.sparse, &factors.bases[number], &field.ring.context)
        field.wasted += base.sparse.length > ALWAYS_FACTORISED
        divide_by_atom(quotient, add_atom(field, &base, True, w), factors.powers[number])
    poly.fmpz_mpoly_factor_clear(&factors, &field.ring.context)
    return 0


cdef long divide_by_known(Field field, Quotient* quotient, Poly* divisor, Worker w) except -1 nogil:
    """Move the atoms in a polynomial to the denominator, and return the number of bits in a sample of the rest."""
    cdef fmpz sample = 0
    cdef long number = 0, count, total = field.atom_count
    field.ring.sample(&sample, divisor, w)
    while number < total and not field.ring.is_constant(divisor):
        count = take_out(field, divisor, &sample, number, 1 << 16, w)
        if count:
            divide_by_atom(quotient, number, count)
        number = max(number + 1, total - ATOMS_TRIED) if number == ATOMS_TRIED else number + 1
    count = flint.fmpz_bits(&sample)
    integer_clear(&sample)
    return count


cdef int divide_by(Field field, Quotient* quotient, Poly* divisor, Worker w) except -1 nogil:
    """Put a polynomial, which is primitive with a positive lead, in the denominator. This clears it."""
    cdef long bits = divide_by_known(field, quotient, divisor, w)
    cdef long longest = LONGEST_FACTORISED if field.wasted < MOST_WASTED else ALWAYS_FACTORISED
    if not field.ring.is_constant(divisor):
        if field.ring.is_linear(divisor, w):
            divide_by_atom(quotient, add_atom(field, divisor, True, w), 1)
        elif poly_length(divisor) <= longest and 0 < bits < 12 * WIDEST_FACTORISED:
            divide_by_new_factors(field, quotient, divisor, w)
        else:
            divide_by_atom(quotient, add_atom(field, divisor, False, w), 1)
    poly_clear(divisor)
    return 0


cdef int divide_by_foreign(Field field, Quotient* quotient, Poly* divisor, bint is_irreducible, Worker w
                           ) except -1 nogil:
    divide_by_known(field, quotient, divisor, w)
    if not field.ring.is_constant(divisor):
        divide_by_atom(quotient, add_atom(field, divisor, is_irreducible, w), 1)
    poly_clear(divisor)
    return 0


cdef int multiply_by_atom(Field field, Poly* product, long atom, long exponent, Worker w) except -1 nogil:
    """A zero product stands for the empty one."""
    cdef Poly power = zero_poly()
    cdef Poly* base = &field.atoms[atom].polynomial
    if poly_length(product) == 0:
        return field.ring.power(product, base, exponent, w)
    if exponent == 1:
        return field.ring.multiply(product, product, base, w)
    field.ring.power(&power, base, exponent, w)
    field.ring.multiply(product, product, &power, w)
    poly_clear(&power)
    return 0


cdef bint has_reducible_atom(Field field, const Quotient* quotient) noexcept nogil:
    cdef size_t place
    for place in range(quotient.count):
        if not field.atoms[quotient.powers[place].atom].is_irreducible:
            return True
    return False


cdef int cancel_part_of_atom(Field field, Quotient* quotient, Worker w) except -1 nogil:
    """Cancel what the numerator shares with one reducible atom, and tell whether there was any such."""
    cdef Poly common = zero_poly(), rest = zero_poly()
    cdef Atom* atom
    cdef size_t place
    cdef bint found = False
    for place in range(quotient.count):
        atom = &field.atoms[quotient.powers[place].atom]
        if not atom.is_irreducible and quotient.powers[place].exponent:
            field.ring.gcd(&common, &quotient.numerator, &atom.polynomial, w)
            found = not field.ring.is_constant(&common)
            if found:
                quotient.powers[place].exponent -= 1
                field.ring.copy(&rest, &atom.polynomial, w)
                field.ring.divide(&rest, &common, w)
                field.ring.divide(&quotient.numerator, &common, w)
                divide_by(field, quotient, &rest, w)
                break
    poly_clear(&common)
    return found
