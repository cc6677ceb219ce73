"""Packing the values of a ledger as they stand in memory.

The data are 64-bit words. They are the ranks of the variables, the scale, a state, the shift, the numerator, the
number of atoms, and for each the exponent, its size and state, and its polynomial. A polynomial is its width,
the ranks of its variables, its length, FLINT's exponents if it is sparse, and its coefficients.
"""

from libc.string cimport memcpy

from formc.runtime.core.numbers cimport as_large, count_limbs, is_small, number_negate, small_number, write_limbs
from formc.runtime.core.sorter cimport sorter_add, sorter_find
from formc.runtime.core.terms cimport (
    INTEGER, SYMBOL, Term, argument_end, factor_end, function_rank, inner_body_end,
)
from formc.runtime.core.worker cimport (
    allocate, close_composite, close_factor, open_factor, open_term, put, put_argument, put_words,
)
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.flint.polynomials cimport fmpz_mpoly_ctx, mpoly
from formc.runtime.polynomials.atoms cimport divide_by_foreign
from formc.runtime.polynomials.fractions cimport Atom, Quotient, divide_by_atom, new_quotient, value_clear
from formc.runtime.polynomials.ledger cimport (
    LedgerEvaluator, count_variables, handle_mark, is_handle, values_adopt, variables_of,
)
from formc.runtime.polynomials.rings cimport (
    Poly, Ring, poly_clear, poly_coefficients, poly_length, set_context, take_content, zero_poly,
)

cdef enum:
    NO_QUOTIENT, UNREDUCED, REDUCED

# Marks the size and sign of a large integer, as FLINT marks a pointer.
cdef extern from *:
    const long LARGE "(1L << 62)"


cdef inline void put_long(Worker w, long value) noexcept nogil:
    memcpy(w.top, &value, sizeof(long))
    w.top += 2


cdef inline long take_long(const word** data) noexcept nogil:
    cdef long value
    memcpy(&value, data[0], sizeof(long))
    data[0] += 2
    return value


cdef inline void put_integer(Worker w, const fmpz* integer) noexcept nogil:
    if is_small(integer[0]):
        put_long(w, integer[0])
        return
    put_long(w, LARGE | count_limbs(integer[0]) << 1 | (as_large(integer[0]).size < 0))
    w.top = write_limbs(w.top, integer[0])


cdef inline fmpz take_integer(const word** data) noexcept nogil:
    cdef long first = take_long(data), size = (first & ~LARGE) >> 1
    cdef fmpz integer = 0
    if is_small(first):
        return first
    flint.fmpz_set_ui_array(&integer, <const unsigned long*>data[0], size)
    data[0] += 2 * size
    if first & 1:
        flint.fmpz_neg(&integer, &integer)
    return integer


cdef inline long exponent_words(const Poly* polynomial, const fmpz_mpoly_ctx* context) noexcept nogil:
    return 2 * polynomial.sparse.length * context.lut_words_per_exp[polynomial.sparse.bits - 1]


cdef int put_poly(Ring ring, Poly* polynomial, Worker w) except -1 nogil:
    cdef long position
    cdef const word* exponents
    if polynomial.width:
        ring.widen(polynomial, w)
    put_long(w, polynomial.width)
    for position in range(max(polynomial.width, 1)):
        put_long(w, ring.rank(position) if polynomial.width or polynomial.dense.length > 1 else -1)
    put_long(w, poly_length(polynomial))
    if polynomial.width:
        put_long(w, polynomial.sparse.bits)
        exponents = <const word*>polynomial.sparse.exps
        put_words(w, exponents, exponents + exponent_words(polynomial, &ring.context))
    for position in range(poly_length(polynomial)):
        put_integer(w, &poly_coefficients(polynomial)[position])
    return 0


cdef int take_poly(Ring ring, const word** data, Poly* polynomial, Worker w) except -1 nogil:
    """Read into a zero polynomial, and tell whether its variables had another order."""
    cdef word* mark = w.top
    cdef long width = take_long(data), position, rank, length
    cdef long* places = <long*>allocate(w, max(width, 1) * sizeof(long))
    cdef bint is_permuted = False
    cdef fmpz_mpoly_ctx own
    cdef const fmpz_mpoly_ctx* context = &ring.context
    for position in range(max(width, 1)):
        rank = take_long(data)
        places[position] = 0 if rank < 0 else ring.symbol(<word>rank)
        is_permuted |= places[position] != position
    length = take_long(data)
    if width:
        if width != ring.context.nvars:
            set_context(&own, width)
            context = &own
        mpoly.fmpz_mpoly_init3(&polynomial.sparse, length, take_long(data), context)
        polynomial.width, polynomial.sparse.length = width, length
        memcpy(polynomial.sparse.exps, data[0], exponent_words(polynomial, context) * sizeof(word))
        data[0] += exponent_words(polynomial, context)
    else:
        poly.fmpz_poly_fit_length(&polynomial.dense, length)
        polynomial.dense.length = length
    for position in range(length):
        poly_coefficients(polynomial)[position] = take_integer(data)
    if is_permuted:
        ring.permute(polynomial, places, w)
    w.top = mark
    return is_permuted


cdef int put_quotient(Ledger ledger, Quotient* quotient, Worker w) except -1 nogil:
    cdef size_t place
    cdef Atom* atom
    cdef word* size
    put_long(w, REDUCED if quotient.is_reduced else UNREDUCED)
    put_long(w, quotient.shift)
    put_poly(ledger.field.ring, &quotient.numerator, w)
    put_long(w, quotient.count)
    for place in range(quotient.count):
        atom = &ledger.field.atoms[quotient.powers[place].atom]
        put_long(w, quotient.powers[place].exponent)
        size = w.top
        w.top += 2
        put_poly(ledger.field.ring, &atom.polynomial, w)
        size[0], size[1] = <word>(w.top - size - 2), atom.is_irreducible
    return 0


cdef const Value* inverse_of(Ledger ledger, const word* start, const word* end, bint is_irreducible, Worker w
                             ) except NULL nogil:
    """One over a packed atom. Each is read only once."""
    cdef long position = sorter_find(&ledger.packed_atoms, start, end)
    cdef Term packed = Term(start, end, small_number(1), 0, 0)
    cdef Poly divisor = zero_poly()
    cdef Value inverse
    if position < 0:
        inverse = Value(small_number(1), new_quotient())
        take_poly(ledger.field.ring, &start, &divisor, w)
        take_content(&divisor, &inverse.scale.num, True)  # only a sign
        divide_by_foreign(ledger.field, inverse.quotient, &divisor, is_irreducible, w)
        position = values_adopt(&ledger.inverses, inverse)
        sorter_add(&ledger.packed_atoms, &packed)
    return &ledger.inverses.items[position]


cdef int take_quotient(Ledger ledger, const word* data, bint is_reduced, Value* value, Worker w) except -1 nogil:
    cdef Quotient* quotient = new_quotient()
    cdef const Value* inverse
    cdef long exponent
    cdef size_t place
    value.quotient, quotient.shift = quotient, take_long(&data)
    poly_clear(&quotient.numerator)
    quotient.is_reduced = not take_poly(ledger.field.ring, &data, &quotient.numerator, w) and is_reduced
    for _ in range(take_long(&data)):
        exponent = take_long(&data)
        inverse = inverse_of(ledger, data + 2, data + 2 + data[0], data[1], w)
        data += 2 + data[0]
        if inverse.scale.num < 0 and exponent & 1:
            number_negate(&value.scale)
        for place in range(inverse.quotient.count):
            divide_by_atom(quotient, inverse.quotient.powers[place].atom,
                           <long>inverse.quotient.powers[place].exponent * exponent)
    return 0


cdef int put_parcel(Ledger ledger, const Value* value, Worker w) except -1 nogil:
    cdef word* parcel = open_factor(w, ledger.code)
    cdef long position
    put(w, parcel_mark())
    ledger.put_variables(w)
    cdef word* argument = w.top
    w.top += 1
    cdef word* term = open_term(w)
    w.top += 1
    for position in range(ledger.field.ring.count):
        put_long(w, ledger.field.ring.rank(position))
    put_integer(w, &value.scale.num)
    put_integer(w, &value.scale.den)
    if value.quotient == NULL:
        put_long(w, NO_QUOTIENT)
    else:
        put_quotient(ledger, value.quotient, w)
    put_long(w, 1)  # the highest limb must not be zero
    term[2] = <word>((w.top - term - 3) // 2)
    put_long(w, 1)  # the denominator
    term[0], term[1] = <word>(w.top - term), 0
    close_composite(w, argument)
    close_factor(w, parcel)
    return 0


cdef inline const word* data_of(const word* parcel) noexcept nogil:
    """It starts with the ranks of the variables, as they were when it was packed."""
    cdef const word* argument = variables_of(parcel)
    for _ in range(count_variables(parcel)):
        argument = argument_end(argument)
    return inner_body_end(argument + 1) + 1


cdef int read_parcel(Ledger ledger, const word* parcel, Value* value, Worker w) except -1 nogil:
    cdef const word* data = data_of(parcel) + 2 * count_variables(parcel)
    value.quotient = NULL
    value.scale.num = take_integer(&data)
    value.scale.den = take_integer(&data)
    cdef long state = take_long(&data)
    return 0 if state == NO_QUOTIENT else take_quotient(ledger, data, state == REDUCED, value, w)


cdef void put_variable(const word* parcel, word rank, Worker w) noexcept nogil:
    """What stands for a symbol in a parcel."""
    cdef const word* ranks = data_of(parcel)
    cdef const word* variable = variables_of(parcel)
    for _ in range(count_variables(parcel)):
        if take_long(&ranks) == rank:
            put_argument(w, variable)
            return
        variable = argument_end(variable)
    put(w, simple(SYMBOL, rank))


cdef int put_unpacked(Ledger ledger, const word* parcel, Worker w) except -1 nogil:
    cdef Value value
    cdef long position
    read_parcel(ledger, parcel, &value, w)
    ledger.field.reduce(&value, w)
    cdef word* handle = open_factor(w, ledger.code)
    put(w, handle_mark())
    put(w, simple(INTEGER, <word>ledger.field.ring.count))
    for position in range(ledger.field.ring.count):
        put_variable(parcel, ledger.field.ring.rank(position), w)
    ledger.put_input(&value, w)
    close_factor(w, handle)
    value_clear(&value)
    return 0


cdef int put_packed(Ledger ledger, const word* handle, Worker w) except -1 nogil:
    cdef Value value
    if not ledger.is_intact(handle):
        return ledger.put_opened(handle, w)
    ledger.work_out(handle, &value, w)
    put_parcel(ledger, &value, w)
    value_clear(&value)
    return 0


cdef int put_portable(const word* start, const word* end, Worker w) except -1 nogil:
    cdef word code = w.environment.polyfun
    while start < end:
        if start[0] == code and is_handle(start):
            put_packed((<LedgerEvaluator>w.environment.functions[function_rank(code)].evaluator).ledger, start, w)
        else:
            put_words(w, start, factor_end(start))
        start = factor_end(start)
    return 0
