"""Integer powers of terms and sums, and the functions that hold the powers that cannot be worked out."""

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.algebra.factors cimport store_power
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport fail, multiply_overflows
from formc.runtime.core.numbers cimport Number, is_one, number_clear, number_copy, number_raise
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    DENOMINATOR, DOTS, FUNCTION, HAS_DOTS, HAS_SYMBOLS, INTEGER, SYMBOL, SYMBOLS, argument_end, argument_number,
    contents, count_arguments, factor_end, inner_body_end, is_number, is_single_term, read_integer, simple, tag_of,
)
from formc.runtime.core.worker cimport (
    check_limits, close_factor, open_factor, put_number, put_power, put_words,
)

cdef enum:
    MOST_REPEATED = 1 << 26  # words


cdef const word* powers_start(const Term* term) noexcept nogil:
    """Where the dot products and symbols start."""
    cdef const word* factor = term.body
    while factor < term.end and factor[0] > DOTS:
        factor = factor_end(factor)
    return factor


cdef int put_scaled(const word* start, const word* end, long power, Worker w) except -1 nogil:
    cdef word* factor = w.top
    cdef word size, position
    cdef long product
    put_words(w, start, end)
    while factor < w.top:
        size = 2 if factor[0] == SYMBOLS else 3
        position = 1 + size
        while position < factor[1]:
            if multiply_overflows(factor[position], power, &product):
                return fail("A power is too large")
            store_power(&factor[position], product)
            position += size
        factor += factor[1]
    return 0


cdef int put_repeated(const word* start, const word* end, long times, Worker w) except -1 nogil:
    if times > 1 and <double>times * (end - start) > MOST_REPEATED:
        return fail("A power is too large")
    while times > 0 and start < end:
        put_words(w, start, end)
        check_limits(w)
        times -= 1
    return 0


cdef int put_body_power(const Term* term, long power, Worker w) except -1 nogil:
    cdef const word* powers = powers_start(term)
    put_repeated(term.body, powers, power, w)
    return put_scaled(powers, term.end, power, w)


cdef int put_term_power(const Term* term, long power, Worker w) except -1 nogil:
    cdef const word* powers = powers_start(term)
    cdef Number coefficient = number_copy(&term.coefficient)
    cdef word* denominator
    if not is_one(&coefficient):
        number_raise(&coefficient, power)
        put_number(w, &coefficient)
        number_clear(&coefficient)
    if power >= 0 or powers == term.body:
        return put_body_power(term, power, w)
    denominator = open_factor(w, DENOMINATOR)
    put_repeated(term.body, powers, -power, w)
    collapse_to_argument(denominator + 2, w)
    close_factor(w, denominator)
    return put_scaled(powers, term.end, power, w)


cdef int put_raised(const word* base, long power, Worker w) except -1 nogil:
    cdef Reader reader
    cdef word* denominator
    if power == 0 or power == 1 and tag_of(base[0]) == INTEGER or tag_of(base[0]) == SYMBOL:
        return put_power(w, base, power)
    if is_single_term(base):
        open_argument(&reader, base)
        advance(&reader)
        put_term_power(&reader.term, power, w)
        close_reader(&reader)
    elif power > 0:
        put_power(w, base, power)
    elif base[0] == simple(INTEGER, 0):
        return fail("Division by zero during normalization")
    else:
        denominator = open_factor(w, DENOMINATOR)
        put_power(w, base, -power)
        collapse_to_argument(denominator + 2, w)
        close_factor(w, denominator)
    return 0


cdef bint is_whole(const word* argument) noexcept nogil:
    if not is_number(argument):
        return False
    cdef Number number = argument_number(argument)
    cdef bint whole = number.den == 1
    number_clear(&number)
    return whole


cdef inline bint is_odd(const word* large) noexcept nogil:
    """For an integer of 2^31 or more, whose lowest limb follows its size."""
    return inner_body_end(large + 1)[1] & 1


cdef class Power(Evaluator):
    def __init__(self, environment):
        self.immediate = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* base = contents(function)
        cdef long power
        if count_arguments(base, factor_end(function)) != 2:
            return STAYS
        if read_integer(argument_end(base), &power):
            if power < 0 and tag_of(base[0]) == FUNCTION:
                return STAYS
            put_raised(base, power, w)
        elif base[0] == simple(INTEGER, 1) or base[0] == simple(INTEGER, 0) and not is_number(argument_end(base)):
            put_power(w, base, 1)
        elif not is_whole(argument_end(base)):
            return STAYS
        elif base[0] == simple(INTEGER, -1):
            put_power(w, base, is_odd(argument_end(base)))
        else:
            return fail("A power is too large")
        return REPLACES_FUNCTION


cdef class Denominator(Evaluator):
    def __init__(self, environment):
        self.immediate = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = contents(function)
        cdef Reader reader
        cdef bint stays = False
        if count_arguments(argument, factor_end(function)) != 1:
            return STAYS
        if not is_number(argument):
            if not is_single_term(argument):
                return STAYS
            open_argument(&reader, argument)
            advance(&reader)
            stays = is_one(&reader.term.coefficient) and not reader.term.mask & (HAS_DOTS | HAS_SYMBOLS)
            close_reader(&reader)
        if stays:
            return STAYS
        put_raised(argument, -1, w)
        return REPLACES_FUNCTION
