"""Common factors of the terms of a sum; content_ and factorin_."""

from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.algebra.factors cimport store_power
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.numbers cimport number_clear, number_divide, number_negate, number_sign, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport INTEGER, NONCOMMUTING, Term, contents, count_arguments, factor_end, simple
from formc.runtime.core.worker cimport (
    close_sum, close_term, move_down, open_sum, open_term, put_number, put_power, put_words,
)
from formc.runtime.flint.integers cimport flint
from formc.runtime.polynomials.conversion cimport admit, new_powers, read_powers
from formc.runtime.polynomials.objects cimport Objects, has_power, next_object, open_objects

cdef word OF_AN_EXPRESSION = simple(INTEGER, -1)


cdef Number common_number(const word* argument, bint takes_lcm) noexcept nogil:
    cdef Number common = Number(0, takes_lcm)
    cdef Reader reader
    open_argument(&reader, argument)
    while advance(&reader):
        flint.fmpz_gcd(&common.num, &common.num, &reader.term.coefficient.num)
        if takes_lcm:
            flint.fmpz_lcm(&common.den, &common.den, &reader.term.coefficient.den)
        else:
            flint.fmpz_gcd(&common.den, &common.den, &reader.term.coefficient.den)
    return common if common.num else small_number(0)


cdef int first_sign(const word* argument) noexcept nogil:
    cdef Reader reader
    open_argument(&reader, argument)
    cdef int sign = number_sign(&reader.term.coefficient) if advance(&reader) else 0
    close_reader(&reader)
    return sign


cdef bint is_negative(const word* argument) noexcept nogil:
    cdef Reader reader
    cdef bint result = True
    open_argument(&reader, argument)
    while advance(&reader):
        result &= number_sign(&reader.term.coefficient) < 0
    return result


cdef long* common_powers(Ring ring, const word* argument, bint lowest, Worker w) except NULL nogil:
    ring.forget_variables()
    admit(ring, argument, False)
    cdef long* common = new_powers(ring, w)
    cdef long* powers = new_powers(ring, w)
    cdef long position, noncommuting = 0
    cdef Reader reader
    open_argument(&reader, argument)
    if advance(&reader):
        read_powers(ring, &reader.term, common)
    while advance(&reader):
        read_powers(ring, &reader.term, powers)
        for position in range(ring.count):
            if lowest:
                common[position] = min(common[position], powers[position])
            elif common[position] > 0:
                common[position] = max(0, min(common[position], powers[position]))
            else:
                common[position] = min(0, max(common[position], powers[position]))
    for position in range(ring.count):
        noncommuting += (ring.object(position)[0] & NONCOMMUTING) != 0
    for position in range(ring.count if noncommuting > 1 else 0):
        if ring.object(position)[0] & NONCOMMUTING:
            common[position] = 0
    return common


cdef int put_object(const word* start, long power, Worker w) except -1 nogil:
    """As raw factors. Only a symbol or dot product can have a negative power."""
    if not has_power(start):
        for _ in range(power):
            put_words(w, start, factor_end(start))
    elif power:
        put_words(w, start, factor_end(start))
        store_power(w.top - 1, power)
    return 0


cdef int put_scaled(const word* argument, const Number* number, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef Number inverse = small_number(1)
    number_divide(&inverse, number)
    put_number(w, &inverse)
    number_clear(&inverse)
    put_power(w, argument, 1)
    return collapse_to_argument(start, w)


cdef int put_rest(Ring ring, const Term* term, const long* powers, long* left, Worker w) except -1 nogil:
    cdef Objects objects
    cdef long position
    memcpy(left, powers, ring.count * sizeof(long))
    open_objects(&objects, term.body, term.end, False)
    while next_object(&objects):
        position = ring.find(objects.start, objects.stop)
        if has_power(objects.start):
            put_object(objects.start, objects.power - powers[position], w)
        elif left[position]:
            left[position] -= 1
        else:
            put_object(objects.start, 1, w)
    return 0


cdef int put_divided(Ring ring, const word* argument, const Number* number, const long* powers, Worker w
                     ) except -1 nogil:
    cdef word* start = w.top
    cdef long* left = new_powers(ring, w)
    cdef word* total = open_sum(w)
    cdef word* term
    cdef Reader reader
    open_argument(&reader, argument)
    while advance(&reader):
        term = open_term(w)
        put_rest(ring, &reader.term, powers, left, w)
        number_divide(&reader.term.coefficient, number)
        close_term(w, term, &reader.term.coefficient)
    close_sum(w, total)
    move_down(w, start, total)
    return collapse_to_argument(start, w)


cdef class Content(Evaluator):
    cdef Ring ring
    cdef bint is_content

    def __init__(self, environment):
        self.ring = Ring()
        self.immediate = self.is_content = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* end = factor_end(function)
        cdef bint is_signed = self.is_content
        if not self.is_content and count_arguments(contents(function), end) == 2 and end[-1] == OF_AN_EXPRESSION:
            is_signed, end = True, end - 1
        if count_arguments(contents(function), end) != 1:
            return STAYS
        cdef long* powers = common_powers(self.ring, contents(function), self.is_content, w)
        cdef word* start = w.top
        cdef Number number = common_number(contents(function), True)
        cdef long position
        if is_signed and first_sign(contents(function)) < 0:
            number_negate(&number)
        put_number(w, &number)
        number_clear(&number)
        for position in range(self.ring.count):
            put_object(self.ring.object(position), powers[position], w)
        move_down(w, replacement[0], start)
        return REPLACES_FUNCTION


cdef class FactorIn(Content):
    def __init__(self, environment):
        super().__init__(environment)
        self.is_content = False

    def rewrite(self, node, worker):
        """Only an expression gives its factor the sign of its first term. A second argument -1 says that it is one."""
        if len(node[2]) != 1 or node[2][0][0] != "expression":
            return node
        return (node[0], node[1], (node[2][0], ("number", -1, ())))
