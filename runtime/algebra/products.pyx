"""Products and powers of polynomials in packed form, cut off early where a symbol has a highest power."""

from libc.string cimport memset

from formc.runtime.algebra.arrays cimport suits_arrays, suits_fft
from formc.runtime.algebra.expansion cimport put_blocks
from formc.runtime.algebra.multiplying cimport add_part, add_product
from formc.runtime.algebra.packed cimport (
    LARGEST_PACKED_POWER, MOST_VARIABLES, Packed, Ring, admit, close_ring, pack, packed_clear, packed_init, unpack_term,
)
from formc.runtime.algebra.parts cimport ADDITION, EXPRESSION, put_part
from formc.runtime.algebra.sums cimport close_filling, gather_block, open_filling
from formc.runtime.core.blocks cimport block_adopt, block_free
from formc.runtime.core.terms cimport NUMBER, SYMBOLS, Term, contents, factor_end, is_function
from formc.runtime.core.worker cimport allocate
from formc.runtime.flint.integers cimport flint
from formc.runtime.flint.polynomials cimport fmpz_mpoly, mpoly
from formc.runtime.parallel.splitting cimport share_product

cdef extern from "<math.h>":
    double lgamma(double) noexcept nogil
    double exp(double) noexcept nogil

cdef enum:
    FEWEST_PRODUCTS = 200  # below this, packing costs more than it saves
    MOST_TERMS = 50_000_000  # a result that may be longer is generated term by term, as it may never be held whole

cdef long NO_LIMIT = 1L << 60
cdef Portion WHOLE = Portion(0, 0, 0, 0)


cdef long count_terms(const Block* block) noexcept nogil:
    cdef long count = 0
    while block != NULL:
        count += block.count
        block = block.next
    return count


cdef long power_beside(const word* factor, const word* end, word rank) noexcept nogil:
    """A symbol's power in raw factors; -NO_LIMIT if they hold anything that might yet lower it."""
    cdef long power = 0
    cdef const word* entry
    while factor < end:
        if factor[0] > NUMBER and not is_function(factor[0]):
            return -NO_LIMIT
        entry = contents(factor)
        while factor[0] == SYMBOLS and entry < factor_end(factor):
            power += entry[1] if entry[0] == rank else 0
            entry += 2
        factor = factor_end(factor)
    return power


cdef long highest_degree(const Hole* hole, const Ring* ring, Worker w) noexcept nogil:
    """The highest power of the leading variable that is of any use in this hole."""
    cdef word rank = ring.variables[ring.leading].second
    if w.ignores_limits or ring.count == 0 or ring.variables[ring.leading].first:
        return NO_LIMIT
    if not 0 <= w.environment.symbols[rank].highest < LARGEST_PACKED_POWER:
        return NO_LIMIT
    return (w.environment.symbols[rank].highest - power_beside(hole.term.body, hole.start, rank)
            - power_beside(hole.end, hole.term.end, rank))


cdef int multiply_by(Packed* product, const Packed* factor, long degree, const Ring* ring, Portion portion, Worker w
                     ) except -1 nogil:
    cdef fmpz_mpoly result
    cdef long field
    mpoly.fmpz_mpoly_init(&result, &ring.context)
    if portion.modulus:
        add_part(&result, &factor.polynomial, &product.polynomial, degree, ring, portion.residue, portion.modulus, w)
    else:
        add_product(&result, &factor.polynomial, &product.polynomial, degree, ring)
    mpoly.fmpz_mpoly_swap(&result, &product.polynomial, &ring.context)
    mpoly.fmpz_mpoly_clear(&result, &ring.context)
    flint.fmpz_mul(&product.denominator, &product.denominator, &factor.denominator)
    for field in range(ring.count):
        product.offsets[field] += factor.offsets[field]
    return 0


cdef double monomials_within(const Packed* factors, long count, long power, const Ring* ring) noexcept nogil:
    cdef long[MOST_VARIABLES + 1] degrees, total
    cdef long number, field
    cdef double box = 1
    memset(total, 0, sizeof(total))
    for number in range(count):
        mpoly.fmpz_mpoly_degrees_si(degrees, &factors[number].polynomial, &ring.context)
        for field in range(ring.count):
            total[field] += degrees[field] * power
    for field in range(ring.count):
        box *= total[field] + 1
    return box


cdef long total_degree(const fmpz_mpoly* polynomial, const Ring* ring) noexcept nogil:
    cdef unsigned long[MOST_VARIABLES + 1] exponents
    cdef long position, field, degree, highest = 0
    for position in range(polynomial.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(exponents, polynomial, position, &ring.context)
        degree = 0
        for field in range(ring.count):
            degree += exponents[field]
        highest = max(highest, degree)
    return highest


cdef double room_needed(const Packed* factors, long count, long power, const Ring* ring) noexcept nogil:
    """In terms. An FFT takes room for every monomial within the degrees, and arrays only for those that occur."""
    cdef double box = monomials_within(factors, count, power, ring)
    if count != 2 or not suits_arrays(&factors[0].polynomial, &factors[1].polynomial, ring):
        return box
    cdef long degree = total_degree(&factors[0].polynomial, ring) + total_degree(&factors[1].polynomial, ring)
    return min(box, exp(lgamma(degree + ring.count + 1) - lgamma(degree + 1) - lgamma(ring.count + 1)))


cdef int multiply_packed(Block* result, const Block** factors, long count, long power, double products,
                         const Ring* ring, long degree, const Hole* hole, Portion portion, Worker w) except -1 nogil:
    """The product of the factors, each to the power. Returns False if that is better left undone.

    If it is all that goes into a `hole`, other workers may take portions of it.
    """
    cdef word* mark = w.top
    cdef Packed* packed = <Packed*>allocate(w, (count + 1) * sizeof(Packed))
    cdef Packed* product = &packed[count]
    cdef long number, position, one = 1
    cdef bint possible = True
    cdef Term term
    if not portion.modulus:
        portion.most_terms = <word>min(<size_t>MOST_TERMS, max(w.allowance // 128, 1000))
        if hole != NULL:
            share_product(hole, factors, count, &portion, w)
    for number in range(count + 1):
        packed_init(&packed[number], ring)
    try:
        for number in range(count):
            possible = possible and pack(&packed[number], ring, factors[number], w)
            degree -= packed[number].offsets[0] * power
        if not possible or min(products, room_needed(packed, count, power, ring)) > portion.most_terms:
            return portion.residue != 0
        if portion.modulus and degree >= LARGEST_PACKED_POWER and suits_fft(
                &packed[count - 2].polynomial, &packed[count - 1].polynomial, ring):
            if portion.residue:
                return True
            portion = WHOLE
        mpoly.fmpz_mpoly_set_fmpz(&product.polynomial, &one, &ring.context)
        for number in range(count * power):
            multiply_by(product, &packed[number % count], degree, ring, portion if number == portion.at else WHOLE, w)
            w.patience = -1
            w.attend()
        for position in range(product.polynomial.length - 1, -1, -1):
            unpack_term(product, ring, position, &term, w)
            block_adopt(result, &term)
            w.top = <word*>term.body
    finally:
        for number in range(count + 1):
            packed_clear(&packed[number], ring)
        w.top = mark
    return True


cdef int raise_packed(const Hole* hole, const Block* base, long power, Worker w) except -1 nogil:
    cdef double products = exp(lgamma(power + base.count) - lgamma(power + 1) - lgamma(max(base.count, 1)))
    cdef Ring ring
    cdef Block result
    cdef word* start
    cdef long degree
    ring.count = 0
    if base.count < 2 or products < FEWEST_PRODUCTS or not admit(&ring, base, w):
        return False
    close_ring(&ring, False, w)
    degree = highest_degree(hole, &ring, w)
    if <long>base.count <= ring.count + 1 and degree >= LARGEST_PACKED_POWER:
        return False  # the multinomial expansion has few equal terms, if any
    memset(&result, 0, sizeof(Block))
    try:
        if not multiply_packed(&result, &base, 1, power, products, &ring, degree, NULL, WHOLE, w):
            return False
        start = open_filling(hole, w)
        put_blocks(w, &result, 1)
        close_filling(hole, start, NULL, w)
    finally:
        block_free(&result)
    return True


cdef int multiply_out(const Hole* hole, Part* part, const Span* bindings, Portion portion, Worker w) except -1 nogil:
    cdef word* mark = w.top
    cdef Block* values = <Block*>allocate(w, (part.count + 1) * sizeof(Block))
    cdef const Block** factors = <const Block**>allocate(w, part.count * sizeof(Block*))
    cdef bint* is_packed = <bint*>allocate(w, part.count * sizeof(bint))
    cdef long number, count = 0, degree = NO_LIMIT
    cdef double products = 1
    cdef word* start
    cdef Ring ring
    ring.count = 0
    memset(values, 0, (part.count + 1) * sizeof(Block))
    try:
        for number in range(part.count):
            factors[count] = <const Block*>part.parts[number].source
            if part.parts[number].kind != EXPRESSION:
                start = w.top
                put_part(&part.parts[number], bindings, w)
                gather_block(start, &values[number], w)
                factors[count] = &values[number]
            is_packed[number] = admit(&ring, factors[count], w)
            if is_packed[number]:
                products *= count_terms(factors[count])
                count += 1
        close_ring(&ring, False, w)
        if count == part.count:
            degree = highest_degree(hole, &ring, w)
        if count < 2 or products < FEWEST_PRODUCTS or not multiply_packed(
                &values[part.count], factors, count, 1, products, &ring, degree,
                hole if count == part.count else NULL, portion, w):
            count = 0
        start = open_filling(hole, w)
        for number in range(part.count):
            if count and is_packed[number]:
                continue
            if part.parts[number].kind >= ADDITION or values[number].count > 1:
                put_blocks(w, &values[number], 1)
            else:
                put_part(&part.parts[number], bindings, w)
        put_blocks(w, &values[part.count], count > 0)
        close_filling(hole, start, NULL, w)
    finally:
        for number in range(part.count + 1):
            block_free(&values[number])
        w.top = mark
    return 0
