"""The terms of a stored expression, and the check of those that come from a file."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from formc.runtime.core.blocks cimport Terms, block_term
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, integer_clear, number_clear, read_number, write_number
from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTAS, DOTS, FIRST_DUMMY, FIRST_INDEX, FIRST_VECTOR, FUNCTION, GAMMA5, INDEX, INTEGER,
    LARGEST_SIMPLE, LOOSE, NONCOMMUTING, SYMBOL, SYMBOLS, Term, argument_end, contents, factor_end, inner_body,
    inner_body_end, inner_end, is_function, is_vector, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, check_limits
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.writer cimport ExpressionWriter
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.spilling.packing cimport packed_bound
from formc.runtime.spilling.store cimport read_block

cdef enum:
    MOST_NAMES = 1 << 24  # of one kind
    MOST_DUMMIES = 1 << 20


cdef class Pieces:
    """A sequence of bytes: each block of an Expression, in the words of a composite argument's terms.

    The blocks stay with their store, so they may be in a file. Any thread may read them, also after the run.
    """
    cdef Expression terms

    def __init__(self, Expression terms not None):
        self.terms = terms

    def __len__(self):
        return self.terms.block_count

    def __getitem__(self, long number):
        cdef Terms terms = Terms()
        if number < 0:
            number += self.terms.block_count
        if not 0 <= number < <long>self.terms.block_count:
            raise IndexError(number)
        with nogil:
            read_block(&self.terms.first[number], 0, self.terms.first[number].count, &terms.block)
        return as_words(terms)

    def __reduce__(self):
        return tuple, (tuple(self),)


cdef bytes as_words(Terms terms):
    cdef word* start = <word*>malloc(packed_bound(&terms.block))  # that is never less than the words take
    cdef word* inner = start
    cdef size_t position
    cdef Term term
    if start == NULL:
        raise MemoryError
    try:
        for position in range(terms.block.count):
            block_term(&terms.block, position, &term)
            inner[1] = <word>(term.end - term.body)
            memcpy(inner + 2, term.body, inner[1] * sizeof(word))
            inner[0] = <word>(write_number(inner + 2 + inner[1], &term.coefficient) - inner)
            inner += inner[0]
        return PyBytes_FromStringAndSize(<char*>start, (inner - start) * sizeof(word))
    finally:
        free(start)


def checked_pieces(pieces, Worker w not None):
    """Pieces within the worker's budget, of any bytes. ValueError if those are not whole terms."""
    cdef ExpressionWriter writer = ExpressionWriter(None, w)
    cdef bytes piece
    cdef const word* inner
    cdef const word* end
    cdef Term term
    term.mask = 0  # ranks mean nothing here
    w.reset()
    for piece in pieces:
        inner = <const word*><const char*>piece
        end = inner + len(piece) // sizeof(word)
        if len(piece) % sizeof(word) or not are_terms(inner, end, w):
            raise ValueError("not terms")
        while inner < end:
            term.body, term.end = inner_body(inner), inner_body_end(inner)
            term.coefficient = read_number(term.end, inner_end(inner))
            writer.adopt(&term)
            inner = inner_end(inner)
    return Pieces(writer.finish())


# Neither order nor the ranks of names are checked here: `unpack` makes terms normal, and looks each name up.

cdef int are_terms(const word* term, const word* end, Worker w) except -1:
    while term < end:
        check_limits(w)
        if not (4 <= term[0] <= end - term and 0 <= term[1] <= term[0] - 4
                and is_coefficient(inner_body_end(term), inner_end(term))
                and are_factors(inner_body(term), inner_body_end(term), w)):
            return False
        term = inner_end(term)
    return True


cdef bint is_coefficient(const word* start, const word* end) noexcept:
    cdef long limbs = (end - start) // 2
    cdef fmpz common = 0
    if end - start != 2 and not ((end - start) % 2 and -limbs < start[0] < limbs and start[0]):
        return False
    cdef Number number = read_number(start, end)
    cdef bint is_sound = number.num != 0 and flint.fmpz_sgn(&number.den) > 0
    if is_sound and number.den != 1:
        flint.fmpz_gcd(&common, &number.num, &number.den)
        is_sound = common == 1
    integer_clear(&common)
    number_clear(&number)
    return is_sound


cdef int are_factors(const word* factor, const word* end, Worker w) except -1:
    while factor < end:
        if end - factor < 2 or not 2 <= factor[1] <= end - factor:
            return False
        if not (are_arguments(contents(factor), factor_end(factor), w) if is_code(factor[0]) else are_entries(factor)):
            return False
        factor = factor_end(factor)
    return True


cdef inline bint is_code(word code) noexcept:
    return is_function(code) and code & ~NONCOMMUTING < 2 * MOST_NAMES


cdef inline bint is_index(word slot) noexcept:
    return (not is_vector(slot) and slot <= GAMMA5 or 0 <= slot < FIRST_INDEX + MOST_NAMES
            or FIRST_DUMMY < slot < FIRST_DUMMY + MOST_DUMMIES)


cdef inline bint is_named_vector(word slot) noexcept:
    return FIRST_VECTOR <= slot < FIRST_VECTOR + MOST_NAMES


cdef bint is_entry(word code, const word* entry) noexcept:
    if code == SYMBOLS:
        return 0 <= entry[0] <= MOST_NAMES
    if code == DOTS:
        return is_named_vector(entry[0]) and is_named_vector(entry[1])
    if code == COMPONENTS:
        return is_named_vector(entry[0]) and is_index(entry[1])
    if code == LOOSE:
        return is_named_vector(entry[0]) or is_index(entry[0])
    return is_index(entry[0]) and is_index(entry[1])


cdef bint are_entries(const word* factor) noexcept:
    cdef word size = 3 if factor[0] == DOTS else 1 if factor[0] == LOOSE else 2
    cdef const word* entry = contents(factor)
    if not SYMBOLS <= factor[0] <= DELTAS or (factor[1] - 2) % size:
        return False
    while entry < factor_end(factor) and is_entry(factor[0], entry):
        entry += size
    return entry == factor_end(factor)


cdef bint is_simple(word tag, word value) noexcept:
    if tag == INTEGER:
        return value >= -LARGEST_SIMPLE
    if tag == SYMBOL:
        return 0 <= value <= MOST_NAMES
    if tag == INDEX:
        return is_index(value) and not 0 <= value < FIRST_INDEX
    return is_code(value) if tag == FUNCTION else tag < INDEX and is_named_vector(value)


cdef int are_arguments(const word* argument, const word* end, Worker w) except -1:
    while argument < end:
        if tag_of(argument[0]) != COMPOSITE:
            if not is_simple(tag_of(argument[0]), value_of(argument[0])):
                return False
        elif not (1 < value_of(argument[0]) <= end - argument and are_terms(argument + 1, argument_end(argument), w)):
            return False
        argument = argument_end(argument)
    return True
