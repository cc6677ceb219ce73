"""Multiplying gamma matrices: g_(2,p)*g_(1,q)*g_(1,6_) becomes g_(1,7_,q)*g_(2,p)."""

from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport REPLACES_BODY, STAYS, Evaluator
from formc.runtime.core.terms cimport INDEX, INTEGER, factor_end, simple, slot_argument, tag_of, value_of
from formc.runtime.core.worker cimport allocate, close_factor, open_factor, put, put_number, put_words


cdef inline bint is_chirality(word argument) noexcept nogil:
    return simple(INDEX, GAMMA7) <= argument <= simple(INDEX, GAMMA5)


cdef inline void open_string(String* string, word* matrices) noexcept nogil:
    string.matrices = matrices
    string.count = string.twos = 0
    string.chirality = NO_CHIRALITY
    string.sign = 1


cdef void append_chirality(String* string, word chirality) noexcept nogil:
    cdef word present = string.chirality
    if string.count % 2:
        string.sign *= pass_matrix(&chirality)
    if present == NO_CHIRALITY:
        string.chirality = chirality
    elif present == GAMMA5 and chirality == GAMMA5:
        string.chirality = NO_CHIRALITY
    elif present == GAMMA5 or chirality == GAMMA5:
        string.chirality = present + chirality - GAMMA5
        if string.chirality == GAMMA7:
            string.sign = -string.sign
    elif present == chirality:
        string.twos += 1
    else:
        string.sign = 0


cdef void append_factor(String* string, const word* factor) noexcept nogil:
    cdef const word* argument = factor + 3
    while argument < factor_end(factor):
        if is_chirality(argument[0]):
            append_chirality(string, value_of(argument[0]))
        else:
            string.matrices[string.count] = value_of(argument[0])
            string.count += 1
        argument += 1


cdef void read_line(const Term* term, word line, String* string, Worker w) noexcept nogil:
    cdef const word* factor = term.body
    open_string(string, w.top)
    while factor < term.end:
        if is_on_line(factor, line):
            append_factor(string, factor)
        factor = factor_end(factor)
    w.top += string.count


cdef void put_prefactor(const String* string, Worker w) noexcept nogil:
    cdef Number number = small_number(string.sign)
    if string.sign != 1:
        put_number(w, &number)
    number = small_number(2)
    for _ in range(string.twos):
        put_number(w, &number)


cdef inline bint goes_before(const word* right, const word* left) noexcept nogil:
    """Only numbered spin lines are known to differ, so only they commute."""
    return (left[0] == GAMMA and right[0] == GAMMA and right[2] < left[2]
            and tag_of(left[2]) == INTEGER and tag_of(right[2]) == INTEGER)


cdef inline bint is_in_order(const word* function, const word* end) noexcept nogil:
    cdef const word* following = factor_end(function)
    cdef const word* argument = function + 4
    while argument < following:
        if is_chirality(argument[0]):
            return False
        argument += 1
    return following == end or not (is_on_line(following, function[2]) or goes_before(following, function))


cdef long list_by_line(const Term* term, const word** factors) except -1 nogil:
    cdef const word* factor = term.body
    cdef long count = 0, place
    while factor < term.end:
        if factor[0] == GAMMA and factor[1] == 2:
            return fail("Gamma matrix without spin line encountered.")
        place = count
        while place > 0 and goes_before(factor, factors[place - 1]):
            factors[place] = factors[place - 1]
            place -= 1
        factors[place] = factor
        count += 1
        factor = factor_end(factor)
    return count


cdef void put_string(const String* string, word line, Worker w) noexcept nogil:
    cdef word* factor = open_factor(w, GAMMA)
    cdef long position
    put(w, line)
    if string.chirality != NO_CHIRALITY:
        put(w, simple(INDEX, string.chirality))
    for position in range(string.count):
        put(w, slot_argument(string.matrices[position]))
    close_factor(w, factor)
    put_prefactor(string, w)


cdef class GammaString(Evaluator):
    """Puts all the strings of a term in order as soon as it meets one that is not."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        if function[1] > 2 and is_in_order(function, term.end):
            return STAYS
        cdef size_t length = term.end - term.body
        cdef const word** factors = <const word**>allocate(w, length // 2 * sizeof(word*))
        cdef word* matrices = <word*>allocate(w, length * sizeof(word))
        cdef long count = list_by_line(term, factors), position = 0
        cdef String string
        cdef word line
        replacement[0] = w.top
        while position < count:
            if factors[position][0] != GAMMA:
                put_words(w, factors[position], factor_end(factors[position]))
                position += 1
                continue
            line = factors[position][2]
            open_string(&string, matrices)
            while position < count and is_on_line(factors[position], line):
                append_factor(&string, factors[position])
                position += 1
            put_string(&string, line, w)
        return REPLACES_BODY
