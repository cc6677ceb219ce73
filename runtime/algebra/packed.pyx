"""Between terms and FLINT's packed polynomials."""

from libc.string cimport memmove, memset

from formc.runtime.core.blocks cimport Reader, advance, open_blocks
from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport integer_clear, number_copy
from formc.runtime.core.terms cimport DOTS, SYMBOLS, contents, factor_end, mask_of
from formc.runtime.core.worker cimport close_factor, open_factor, put, put_words
from formc.runtime.flint.integers cimport flint
from formc.runtime.flint.polynomials cimport ORD_LEX, mpoly


cdef inline Variable variable_of(word code, const word* entry) noexcept nogil:
    return Variable(entry[0], entry[1]) if code == DOTS else Variable(0, entry[0])


cdef inline long seek(const Ring* ring, long place, Variable variable) noexcept nogil:
    """The first place, from `place` on, whose variable is not before this one."""
    while place < ring.count and (ring.variables[place].first < variable.first or (
            ring.variables[place].first == variable.first and ring.variables[place].second < variable.second)):
        place += 1
    return place


cdef inline bint is_at(const Ring* ring, long place, Variable variable) noexcept nogil:
    return (place < ring.count and ring.variables[place].first == variable.first
            and ring.variables[place].second == variable.second)


cdef bint admit_term(Ring* ring, const Term* term, Worker w) noexcept nogil:
    cdef const word* factor = term.body
    cdef const word* entry
    cdef Variable variable
    cdef long place = 0, size
    while factor < term.end:
        if factor[0] > DOTS:
            return False
        entry, size = contents(factor), 3 if factor[0] == DOTS else 2
        while entry < factor_end(factor):
            variable = variable_of(factor[0], entry)
            place = seek(ring, place, variable)
            if not -LARGEST_PACKED_POWER < entry[size - 1] < LARGEST_PACKED_POWER:
                return False
            if not is_at(ring, place, variable):
                if ring.count == MOST_VARIABLES or factor[0] == SYMBOLS and w.environment.symbols[entry[0]].cycle:
                    return False
                memmove(&ring.variables[place + 1], &ring.variables[place], (ring.count - place) * sizeof(Variable))
                ring.variables[place] = variable
                ring.count += 1
            entry += size
        factor = factor_end(factor)
    return True


cdef bint admit(Ring* ring, const Block* first, Worker w) noexcept nogil:
    cdef Ring wider = ring[0]
    cdef Reader reader
    open_blocks(&reader, first)
    while advance(&reader):
        if not admit_term(&wider, &reader.term, w):
            return False
    ring[0] = wider
    return True


cdef void close_ring(Ring* ring, bint with_rest, Worker w) noexcept nogil:
    cdef long place
    ring.leading = 0
    for place in range(ring.count - 1, -1, -1):
        ring.fields[place] = place
        if ring.variables[place].first == 0 and (
                w.environment.symbols[ring.variables[place].second].highest < LARGEST_PACKED_POWER):
            ring.leading = place
    ring.fields[0] = ring.leading
    ring.fields[ring.leading] = 0
    mpoly.fmpz_mpoly_ctx_init(&ring.context, max(ring.count + with_rest, 1), ORD_LEX)


cdef void packed_init(Packed* packed, const Ring* ring) noexcept nogil:
    mpoly.fmpz_mpoly_init(&packed.polynomial, &ring.context)
    packed.denominator = 1
    memset(packed.offsets, 0, sizeof(packed.offsets))


cdef void packed_clear(Packed* packed, const Ring* ring) noexcept nogil:
    mpoly.fmpz_mpoly_clear(&packed.polynomial, &ring.context)
    integer_clear(&packed.denominator)


cdef void take_exponents(const Ring* ring, const Term* term, long* exponents, Worker w) noexcept nogil:
    cdef const word* factor = term.body
    cdef const word* entry
    cdef word* rest
    cdef long place = 0, size
    while factor < term.end and factor[0] > DOTS:
        factor = factor_end(factor)
    put_words(w, term.body, factor)
    while factor < term.end:
        entry, size = contents(factor), 3 if factor[0] == DOTS else 2
        rest = open_factor(w, factor[0])
        while entry < factor_end(factor):
            place = seek(ring, place, variable_of(factor[0], entry))
            if is_at(ring, place, variable_of(factor[0], entry)):
                exponents[ring.fields[place]] += entry[size - 1]
            else:
                put_words(w, entry, entry + size)
            entry += size
        close_factor(w, rest)
        if rest[1] == 2:
            w.top = rest
        factor = factor_end(factor)


cdef bint common_denominator(fmpz* denominator, const Block* first) noexcept nogil:
    cdef Reader reader
    cdef unsigned long largest = 0
    open_blocks(&reader, first)
    while advance(&reader):
        if reader.term.coefficient.den != 1 and not flint.fmpz_divisible(denominator, &reader.term.coefficient.den):
            largest = max(largest, flint.fmpz_bits(&reader.term.coefficient.den))
            flint.fmpz_lcm(denominator, denominator, &reader.term.coefficient.den)
            if flint.fmpz_bits(denominator) > 4 * largest + 512:
                return False
    return True


cdef void push_term(Packed* packed, const Ring* ring, const Term* term, const fmpz* scale, long* exponents
                    ) noexcept nogil:
    cdef fmpz coefficient = 0
    cdef long field
    for field in range(ring.count):
        exponents[field] -= packed.offsets[field]
    if scale[0] == 1:
        mpoly.fmpz_mpoly_push_term_fmpz_ui(
            &packed.polynomial, &term.coefficient.num, <unsigned long*>exponents, &ring.context)
        return
    flint.fmpz_divexact(&coefficient, scale, &term.coefficient.den)
    flint.fmpz_mul(&coefficient, &coefficient, &term.coefficient.num)
    mpoly.fmpz_mpoly_push_term_fmpz_ui(&packed.polynomial, &coefficient, <unsigned long*>exponents, &ring.context)
    integer_clear(&coefficient)


cdef bint pack(Packed* packed, const Ring* ring, const Block* first, Worker w) noexcept nogil:
    cdef long[MOST_VARIABLES + 1] exponents
    cdef long field
    cdef bint is_first = True
    cdef Reader reader
    if not common_denominator(&packed.denominator, first):
        return False
    open_blocks(&reader, first)
    while advance(&reader):
        memset(exponents, 0, (ring.count + 1) * sizeof(long))
        take_exponents(ring, &reader.term, exponents, w)
        for field in range(ring.count):
            if is_first or exponents[field] < packed.offsets[field]:
                packed.offsets[field] = exponents[field]
        is_first = False
    open_blocks(&reader, first)
    while advance(&reader):
        memset(exponents, 0, (ring.count + 1) * sizeof(long))
        take_exponents(ring, &reader.term, exponents, w)
        push_term(packed, ring, &reader.term, &packed.denominator, exponents)
    mpoly.fmpz_mpoly_sort_terms(&packed.polynomial, &ring.context)
    return True


cdef long unpack_term(const Packed* packed, const Ring* ring, long position, Term* term, Worker w) except -1 nogil:
    cdef long[MOST_VARIABLES + 1] exponents
    cdef word* factor = NULL
    cdef word code
    cdef long place, power
    exponents[ring.count] = 0
    mpoly.fmpz_mpoly_get_term_exp_ui(<unsigned long*>exponents, &packed.polynomial, position, &ring.context)
    term.body = w.top
    for place in range(ring.count):
        power = exponents[ring.fields[place]] + packed.offsets[ring.fields[place]]
        if power == 0:
            continue
        if power != <word>power:
            return fail("A power is too large")
        code = DOTS if ring.variables[place].first else SYMBOLS
        if factor == NULL or factor[0] != code:
            factor = open_factor(w, code)
        if code == DOTS:
            put(w, ring.variables[place].first)
        put(w, ring.variables[place].second)
        put(w, <word>power)
        close_factor(w, factor)
    term.end = w.top
    term.mask = mask_of(term.body, term.end)
    term.coefficient.num, term.coefficient.den = packed.polynomial.coeffs[position], packed.denominator
    term.coefficient = number_copy(&term.coefficient)
    if packed.denominator != 1:
        flint.fmpq_canonicalise(&term.coefficient)
    return exponents[ring.count]
