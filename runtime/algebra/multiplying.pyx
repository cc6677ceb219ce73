"""Keeping FLINT from the terms of a product that are cut off, or that are another worker's."""

from libc.string cimport memcpy, memset

from formc.runtime.algebra.arrays cimport add_and_clear, inflate, multiply_in_arrays, suits_arrays
from formc.runtime.algebra.packed cimport MOST_VARIABLES
from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport allocate
from formc.runtime.flint.integers cimport fmpz
from formc.runtime.flint.polynomials cimport mpoly

cdef enum:
    FEWEST_DEGREES = 8  # of the leading variable for each part, if that alone is to tell the parts apart


cdef inline long leading_degree(const fmpz_mpoly* polynomial, long position, const Ring* ring) noexcept nogil:
    cdef unsigned long[MOST_VARIABLES + 1] exponents
    mpoly.fmpz_mpoly_get_term_exp_ui(exponents, polynomial, position, &ring.context)
    return exponents[0]


cdef long first_within(const fmpz_mpoly* polynomial, long degree, const Ring* ring) noexcept nogil:
    cdef long low = 0, high = polynomial.length, middle
    while low < high:
        middle = (low + high) // 2
        if leading_degree(polynomial, middle, ring) > degree:
            low = middle + 1
        else:
            high = middle
    return low


cdef fmpz_mpoly view(const fmpz_mpoly* polynomial, long start, long stop, const Ring* ring) noexcept nogil:
    cdef long words = ring.context.lut_words_per_exp[polynomial.bits - 1]
    return fmpz_mpoly(polynomial.coeffs + start, polynomial.exps + start * words, stop - start, stop - start,
                      polynomial.bits)


cdef void add_truncated(fmpz_mpoly* total, const fmpz_mpoly* left, const fmpz_mpoly* right, long degree,
                        const Ring* ring) noexcept nogil:
    """Add the product up to a leading degree: each slice of `left` meets only the end of `right` that fits."""
    cdef long start = first_within(left, degree, ring), stop, own
    cdef fmpz_mpoly product, left_slice, right_slice
    mpoly.fmpz_mpoly_init(&product, &ring.context)
    while start < left.length:
        own = leading_degree(left, start, ring)
        stop = first_within(left, own - 1, ring)
        left_slice = view(left, start, stop, ring)
        right_slice = view(right, first_within(right, degree - own, ring), right.length, ring)
        mpoly.fmpz_mpoly_mul(&product, &left_slice, &right_slice, &ring.context)
        mpoly.fmpz_mpoly_add(total, total, &product, &ring.context)
        start = stop
    mpoly.fmpz_mpoly_clear(&product, &ring.context)


cdef void add_product(fmpz_mpoly* total, const fmpz_mpoly* left, const fmpz_mpoly* right, long degree,
                      const Ring* ring) noexcept nogil:
    cdef fmpz_mpoly product
    if left.length == 0 or right.length == 0:
        return
    if right.bits <= 64 and leading_degree(left, 0, ring) + leading_degree(right, 0, ring) > degree:
        add_truncated(total, left, right, degree, ring)
        return
    mpoly.fmpz_mpoly_init(&product, &ring.context)
    if suits_arrays(left, right, ring):
        multiply_in_arrays(&product, left, right, ring)
    else:
        mpoly.fmpz_mpoly_mul(&product, left, right, &ring.context)
    add_and_clear(total, &product, ring)


cdef fmpz_mpoly* by_residue(const fmpz_mpoly* polynomial, long modulus, long fields, const Ring* ring, Worker w
                            ) except NULL nogil:
    """Its terms, borrowed, as one polynomial for each residue of a weighted sum of the first `fields` exponents."""
    cdef unsigned long[MOST_VARIABLES + 1] exponents
    cdef long words = ring.context.lut_words_per_exp[polynomial.bits - 1], position, field, start = 0
    cdef fmpz_mpoly* classes = <fmpz_mpoly*>allocate(w, modulus * sizeof(fmpz_mpoly))
    cdef long* residues = <long*>allocate(w, polynomial.length * sizeof(long))
    cdef fmpz* coefficients = <fmpz*>allocate(w, polynomial.length * sizeof(fmpz))
    cdef unsigned long* vectors = <unsigned long*>allocate(w, polynomial.length * words * sizeof(long))
    cdef fmpz_mpoly* own
    memset(classes, 0, modulus * sizeof(fmpz_mpoly))
    for position in range(polynomial.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(exponents, polynomial, position, &ring.context)
        residues[position] = 0
        for field in range(fields):
            residues[position] += exponents[field] * (1 + field * (field + 1) // 2)
        residues[position] %= modulus
        classes[residues[position]].alloc += 1
    for position in range(modulus):
        own = &classes[position]
        own[0] = fmpz_mpoly(coefficients + start, vectors + start * words, own.alloc, 0, polynomial.bits)
        start += own.alloc
    for position in range(polynomial.length):
        own = &classes[residues[position]]
        own.coeffs[own.length] = polynomial.coeffs[position]
        memcpy(own.exps + own.length * words, polynomial.exps + position * words, words * sizeof(long))
        own.length += 1
    return classes


cdef fmpz_mpoly* by_leading_residue(const fmpz_mpoly* polynomial, long modulus, const Ring* ring, Worker w
                                    ) except NULL nogil:
    """Each leading degree becomes its quotient by the modulus. With gaps, FLINT would take them for sparse."""
    cdef fmpz_mpoly* classes = by_residue(polynomial, modulus, 1, ring, w)
    cdef long words = ring.context.lut_words_per_exp[polynomial.bits - 1], residue, position
    cdef long shift = (ring.context.nvars - 1) % (64 // polynomial.bits) * polynomial.bits
    cdef unsigned long* highest
    cdef unsigned long degree
    for residue in range(modulus):
        for position in range(classes[residue].length):
            highest = classes[residue].exps + (position + 1) * words - 1
            degree = highest[0] >> shift
            highest[0] -= (degree - degree // modulus) << shift
    return classes


cdef void add_degrees(fmpz_mpoly* total, const fmpz_mpoly* lefts, const fmpz_mpoly* rights, long first, long modulus,
                      long degree, const Ring* ring) noexcept nogil:
    """Add the products of the classes whose residues add up to `first`, which may pass the modulus."""
    cdef fmpz_mpoly products
    cdef long residue
    if first > degree:
        return
    mpoly.fmpz_mpoly_init(&products, &ring.context)
    for residue in range(max(first - modulus + 1, 0), min(first + 1, modulus)):
        add_product(&products, &lefts[residue], &rights[first - residue], (degree - first) // modulus, ring)
    inflate(&products, 0, first, modulus, ring)
    add_and_clear(total, &products, ring)


cdef int add_part_by_degree(fmpz_mpoly* total, const fmpz_mpoly* left, const fmpz_mpoly* right, long degree,
                            const Ring* ring, long part, long parts, Worker w) except -1 nogil:
    """Under a cut the work grows up to the last degree, so from there down the parts take turns back and forth."""
    cdef long turns = 2 if degree < leading_degree(left, 0, ring) + leading_degree(right, 0, ring) else 1
    cdef long modulus = turns * parts, turn, residue
    cdef const fmpz_mpoly* lefts = by_leading_residue(left, modulus, ring, w)
    cdef const fmpz_mpoly* rights = by_leading_residue(right, modulus, ring, w)
    for turn in range(turns):
        residue = part if turns == 1 else (degree + 1 + part if turn else degree + modulus - part) % modulus
        add_degrees(total, lefts, rights, residue, modulus, degree, ring)
        add_degrees(total, lefts, rights, residue + modulus, modulus, degree, ring)
    return 0


cdef int add_part(fmpz_mpoly* total, const fmpz_mpoly* left, const fmpz_mpoly* right, long degree, const Ring* ring,
                  long part, long parts, Worker w) except -1 nogil:
    """FLINT is fastest on whole slices of the leading variable, so that alone decides if it has degrees enough."""
    cdef word* mark = w.top
    cdef const fmpz_mpoly* lefts
    cdef const fmpz_mpoly* rights
    cdef long residue
    if left.length == 0 or right.length == 0:
        return 0
    if min(leading_degree(left, 0, ring) + leading_degree(right, 0, ring), degree) > FEWEST_DEGREES * parts:
        add_part_by_degree(total, left, right, degree, ring, part, parts, w)
    else:
        lefts, rights = by_residue(left, parts, ring.count, ring, w), by_residue(right, parts, ring.count, ring, w)
        for residue in range(parts):
            add_product(total, &lefts[residue], &rights[(part + parts - residue) % parts], degree, ring)
    w.top = mark
    return 0
