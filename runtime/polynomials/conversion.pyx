"""Reading arguments as polynomials, and writing polynomials as arguments."""

from libc.string cimport memset

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.environment cimport HIGH_FIRST
from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport integer_clear, number_clear, small_number
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_finish
from formc.runtime.core.terms cimport (
    COMPOSITE, NONCOMMUTING, SYMBOLS, Term, argument_end, contents, factor_end, inner_body, inner_body_end, inner_end,
    tag_of,
)
from formc.runtime.core.worker cimport (
    allocate, close_composite, close_factor, close_sum, close_term, move_down, open_factor, open_sum, open_term, put,
    put_argument, put_blocks_argument, put_power, put_symbol, put_term_argument,
)
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.flint.polynomials cimport mpoly
from formc.runtime.polynomials.objects cimport Objects, next_object, open_objects
from formc.runtime.polynomials.rings cimport (
    DENSE_LIMIT, poly_clear, poly_coefficients, poly_length, take_content,
)


cdef inline bint has_only_symbols(Ring ring, const Term* term) noexcept nogil:
    return not ring.inverts and (term.body == term.end or term.body[0] == SYMBOLS)


cdef int admit(Ring ring, const word* argument, bint only_symbols) except -1 nogil:
    cdef Reader reader
    cdef Objects objects
    cdef const word* entry
    open_argument(&reader, argument)
    while advance(&reader):
        if has_only_symbols(ring, &reader.term):
            entry = contents(reader.term.body)
            while entry < reader.term.end:
                ring.symbol(entry[0])
                entry += 2
            continue
        open_objects(&objects, reader.term.body, reader.term.end, ring.inverts)
        while next_object(&objects):
            if only_symbols and objects.start[0] != SYMBOLS:
                close_reader(&reader)
                return fail("ERROR: polynomials and polyratfuns must contain symbols only")
            ring.variable(objects.start, objects.stop)
    return 0


cdef long* new_powers(Ring ring, Worker w) except NULL nogil:
    cdef size_t size = ring.context.nvars * sizeof(long)
    return <long*>memset(allocate(w, size), 0, size)


cdef void read_powers(Ring ring, const Term* term, long* powers) noexcept nogil:
    cdef Objects objects
    cdef const word* entry = contents(term.body)
    memset(powers, 0, ring.context.nvars * sizeof(long))
    if has_only_symbols(ring, term):
        while entry < term.end:
            powers[ring.symbol(entry[0])] = entry[1]
            entry += 2
        return
    open_objects(&objects, term.body, term.end, ring.inverts)
    while next_object(&objects):
        powers[ring.find(objects.start, objects.stop)] += objects.power


cdef bint survey(Ring ring, const word* argument, long* powers, long* poles, fmpz* denominator) noexcept nogil:
    """Find the deepest negative powers and the common denominator, and tell whether the dense form will do."""
    cdef Reader reader
    cdef bint is_dense = True
    cdef long position
    open_argument(&reader, argument)
    while advance(&reader):
        read_powers(ring, &reader.term, powers)
        for position in range(ring.count):
            poles[position] = max(poles[position], -powers[position])
            is_dense &= powers[position] == 0 or (position == 0 and -DENSE_LIMIT < 2 * powers[0] < DENSE_LIMIT)
        if reader.term.coefficient.den != 1:
            flint.fmpz_lcm(denominator, denominator, &reader.term.coefficient.den)
    return is_dense


cdef void push_term(Ring ring, Poly* polynomial, const fmpz* coefficient, const long* powers) noexcept nogil:
    if polynomial.width:
        mpoly.fmpz_mpoly_push_term_fmpz_ui(&polynomial.sparse, coefficient, <const unsigned long*>powers, &ring.context)
    else:
        poly.fmpz_poly_set_coeff_fmpz(&polynomial.dense, powers[0], coefficient)


cdef int read_polynomial(Ring ring, const word* argument, Number* scale, Poly* polynomial, Poly* monomial, Worker w
                         ) except -1 nogil:
    cdef word* mark = w.top
    cdef long* powers = new_powers(ring, w)
    cdef long* poles = new_powers(ring, w)
    cdef long position
    cdef fmpz coefficient = 1
    cdef Reader reader
    number_clear(scale)
    poly_clear(polynomial)
    poly_clear(monomial)
    if not survey(ring, argument, powers, poles, &scale.den):
        ring.widen(polynomial, w)
        for position in range(ring.count):
            if poles[position]:
                ring.widen(monomial, w)
    push_term(ring, monomial, &coefficient, poles)
    open_argument(&reader, argument)
    while advance(&reader):
        read_powers(ring, &reader.term, powers)
        for position in range(ring.count):
            powers[position] += poles[position]
        if scale.den == 1:
            push_term(ring, polynomial, &reader.term.coefficient.num, powers)
        else:
            flint.fmpz_divexact(&coefficient, &scale.den, &reader.term.coefficient.den)
            flint.fmpz_mul(&coefficient, &coefficient, &reader.term.coefficient.num)
            push_term(ring, polynomial, &coefficient, powers)
    if polynomial.width:
        mpoly.fmpz_mpoly_sort_terms(&polynomial.sparse, &ring.context)
        mpoly.fmpz_mpoly_combine_like_terms(&polynomial.sparse, &ring.context)
    take_content(polynomial, &scale.num, True)
    flint.fmpq_canonicalise(scale)
    integer_clear(&coefficient)
    w.top = mark
    return 0


cdef int take_term(Ring ring, const Number* scale, Poly* polynomial, long position, long shift, Number* coefficient,
                   long* powers) except -1 nogil:
    """Read one term of a polynomial that is dense or has been widened, and tell whether it is there."""
    cdef long variable
    if poly_coefficients(polynomial)[position] == 0:
        return False
    poly.fmpq_mul_fmpz(coefficient, scale, &poly_coefficients(polynomial)[position])
    if polynomial.width:
        mpoly.fmpz_mpoly_get_term_exp_ui(<unsigned long*>powers, &polynomial.sparse, position, &ring.context)
    else:
        powers[0] = position
    powers[0] += shift
    for variable in range(max(1, polynomial.width)):
        if not -0x7FFFFFFF <= powers[variable] <= 0x7FFFFFFF:
            return fail("A power is too large")
    return True


cdef long* by_rank(Ring ring, Worker w) except NULL nogil:
    cdef long* order = new_powers(ring, w)
    cdef long position, place
    for position in range(ring.count):
        place = position
        while place and ring.rank(order[place - 1]) > ring.rank(position):
            order[place] = order[place - 1]
            place -= 1
        order[place] = position
    return order


cdef void put_symbols(Ring ring, const long* order, const long* powers, Worker w) noexcept nogil:
    cdef word* factor = open_factor(w, SYMBOLS)
    cdef long place
    for place in range(ring.count):
        if powers[order[place]]:
            put(w, ring.rank(order[place]))
            put(w, <word>powers[order[place]])
    close_factor(w, factor)
    if factor[1] == 2:
        w.top = factor


cdef int put_descending(Ring ring, const Number* scale, Poly* polynomial, Worker w) except -1 nogil:
    """For a dense polynomial of several terms, whose order is known."""
    cdef word* argument = w.top
    cdef word* term
    cdef Number coefficient = small_number(0)
    cdef long position, power
    put(w, 0)
    for position in range(polynomial.dense.length - 1, -1, -1):
        if take_term(ring, scale, polynomial, position, 0, &coefficient, &power):
            term = open_term(w)
            if power:
                put_symbol(w, ring.rank(0), <word>power)
            close_term(w, term, &coefficient)
    number_clear(&coefficient)
    return close_composite(w, argument)


cdef int put_polynomial(Ring ring, const Number* scale, Poly* polynomial, long shift, SortMode mode, Worker w
                        ) except -1 nogil:
    if polynomial.dense.length > 1 and polynomial.dense.coeffs[0] and shift == 0 and mode == HIGH_FIRST:
        return put_descending(ring, scale, polynomial, w)
    if polynomial.width:
        ring.widen(polynomial, w)
    cdef word* mark = w.top
    cdef long* order = by_rank(ring, w)
    cdef long* powers = new_powers(ring, w)
    cdef Sorter* sorter = w.borrow_sorter()
    cdef word* body = w.top
    cdef Term term = Term(body, body, small_number(0), 0, 0)
    cdef long position
    for position in range(poly_length(polynomial)):
        if take_term(ring, scale, polynomial, position, shift, &term.coefficient, powers):
            put_symbols(ring, order, powers, w)
            term.end, w.top = w.top, body
            sorter_add(sorter, &term)
    number_clear(&term.coefficient)
    w.top = mark
    sorter_finish(sorter, mode)
    put_blocks_argument(w, &sorter.block)
    w.return_sorter()
    return 0


cdef int put_substituted(Ring ring, const Number* scale, Poly* polynomial, long shift, const word* values, Worker w
                         ) except -1 nogil:
    if polynomial.width:
        ring.widen(polynomial, w)
    cdef word* mark = w.top
    cdef long* powers = new_powers(ring, w)
    cdef Number coefficient = small_number(0)
    cdef word* total = open_sum(w)
    cdef word* term
    cdef const word* value
    cdef long position, variable
    for position in range(poly_length(polynomial)):
        if take_term(ring, scale, polynomial, position, shift, &coefficient, powers):
            term, value = open_term(w), values
            for variable in range(ring.count):
                put_power(w, value, powers[variable])
                value = argument_end(value)
            close_term(w, term, &coefficient)
    number_clear(&coefficient)
    close_sum(w, total)
    move_down(w, mark, total)
    return 0


cdef bint descends(const word* argument) noexcept nogil:
    if tag_of(argument[0]) != COMPOSITE:
        return True
    cdef const word* term = argument + 1
    cdef const word* following = inner_end(term)
    while following < argument_end(argument):
        if compare_terms(inner_body(term), inner_body_end(term), inner_body(following), inner_body_end(following),
                         HIGH_FIRST) > 0:
            return False
        term, following = following, inner_end(following)
    return True


cdef int put_highest_first(const word* argument, Worker w) except -1 nogil:
    cdef Sorter* sorter
    cdef Reader reader
    if descends(argument):
        put_argument(w, argument)
        return 0
    sorter = w.borrow_sorter()
    open_argument(&reader, argument)
    while advance(&reader):
        sorter_add(sorter, &reader.term)
    sorter_finish(sorter, HIGH_FIRST)
    put_blocks_argument(w, &sorter.block)
    w.return_sorter()
    return 0


cdef int put_object_argument(const word* start, Worker w) except -1 nogil:
    cdef Term term = Term(start, factor_end(start), small_number(1), 0, 0)
    return put_term_argument(w, &term)


cdef int put_restored(Ring ring, const Number* scale, Poly* polynomial, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef long position
    if ring.has_only_symbols:
        return put_polynomial(ring, scale, polynomial, 0, w.environment.sort_mode, w)
    for position in range(ring.count):
        put_object_argument(ring.object(position), w)
    cdef word* total = w.top
    put_substituted(ring, scale, polynomial, 0, start, w)
    move_down(w, start, total)
    return collapse_to_argument(start, w)


cdef int demand_commuting(Ring ring, const long* degrees) except -1 nogil:
    cdef long position, count = 0
    for position in range(ring.count):
        count += ring.object(position)[0] & NONCOMMUTING != 0 and (degrees == NULL or degrees[position] != 0)
    return fail("GCD or factorization of more than one noncommuting object not allowed") if count > 1 else 0


cdef int sign_in_order(Ring ring, Poly* polynomial, const long* order, Worker w) except -2 nogil:
    if polynomial.width == 0:
        return flint.fmpz_sgn(&polynomial.dense.coeffs[polynomial.dense.length - 1])
    ring.widen(polynomial, w)
    cdef word* mark = w.top
    cdef long* powers = new_powers(ring, w)
    cdef long* highest = new_powers(ring, w)
    cdef long position, place
    cdef int sign = 0
    for position in range(polynomial.sparse.length):
        mpoly.fmpz_mpoly_get_term_exp_ui(<unsigned long*>powers, &polynomial.sparse, position, &ring.context)
        place = 0
        while place < ring.count - 1 and powers[order[place]] == highest[order[place]]:
            place += 1
        if sign == 0 or powers[order[place]] > highest[order[place]]:
            sign = flint.fmpz_sgn(&polynomial.sparse.coeffs[position])
            powers, highest = highest, powers
    w.top = mark
    return sign


cdef int leading_sign(Ring ring, Poly* polynomial, bint last_leads, Worker w) except -2 nogil:
    cdef word* mark = w.top
    cdef long* order = by_rank(ring, w)
    cdef long place
    for place in range(ring.count // 2 if last_leads else 0):
        order[place], order[ring.count - 1 - place] = order[ring.count - 1 - place], order[place]
    cdef int sign = sign_in_order(ring, polynomial, order, w)
    w.top = mark
    return sign
