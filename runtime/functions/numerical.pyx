"""The built-in functions of numbers: fac_, binom_, sign_, mod_ and the like."""

from libc.stdlib cimport labs

from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport (
    Number, integer_clear, is_small_integer, number_clear, number_copy, number_divide, number_negate, number_sign,
    small_number,
)
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    INTEGER, Term, argument_end, argument_number, contents, factor_end, is_number, read_integer, simple, tag_of,
    value_of,
)
from formc.runtime.core.worker cimport Worker, put_power, put_words
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.functions.operands cimport (
    give_integer, give_number, is_number_with_phase, only_argument, read_whole, second_of_two,
)

# Beyond these, a result takes more than seconds, during which FLINT cannot be interrupted.
cdef long LARGEST_FACTORIAL = 10_000_000
cdef long LARGEST_BERNOULLI = 500_000

cdef fmpz TWO = 2


cdef class Numerical(Evaluator):
    def __init__(self, environment):
        self.immediate = True


cdef inline bint read_natural(const word* argument, long* value) noexcept nogil:
    return argument != NULL and read_integer(argument, value) and value[0] >= 0


cdef int factorial(fmpz* result, long n) except -1 nogil:
    if n > LARGEST_FACTORIAL:
        return fail("A factorial is too large")
    flint.fmpz_fac_ui(result, n)
    return 0


cdef class Fac(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Number value = small_number(1)
        cdef long n
        if not read_natural(only_argument(function), &n):
            return STAYS
        factorial(&value.num, n)
        return give_number(w, &value)


cdef class InvFac(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Number value = small_number(1)
        cdef long n
        if not read_natural(only_argument(function), &n):
            return STAYS
        factorial(&value.den, n)
        return give_number(w, &value)


cdef class Binom(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Number value = small_number(1)
        cdef long n, k, step
        if not (read_natural(second_of_two(function), &k) and read_natural(contents(function), &n) and k <= n):
            return STAYS
        k = min(k, n - k)
        if k > LARGEST_FACTORIAL:
            return fail("A binomial coefficient is too large")
        if n <= 60:  # no product overflows
            for step in range(1, k + 1):
                value.num = value.num * (n - k + step) // step
        else:
            flint.fmpz_bin_uiui(&value.num, n, k)
        return give_number(w, &value)


cdef class Bernoulli(Numerical):
    """The coefficient of x^n in x/(1-exp(-x)); with a second argument -1, that in x/(exp(x)-1)."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Number value = small_number(0), divisor = small_number(1)
        cdef const word* second = second_of_two(function)
        cdef word variant = simple(INTEGER, 1) if second == NULL else second[0]
        cdef long n
        if not read_natural(only_argument(function) if second == NULL else contents(function), &n):
            return STAYS
        if variant != simple(INTEGER, 1) and variant != simple(INTEGER, -1):
            return STAYS
        if n > 1 and n % 2:
            return give_integer(w, 0)
        if n > LARGEST_BERNOULLI:
            return fail("A Bernoulli number is too large")
        flint.bernoulli_fmpq_ui(&value, n)
        if n == 1 and variant == simple(INTEGER, 1):
            number_negate(&value)
        factorial(&divisor.num, n)
        number_divide(&value, &divisor)
        number_clear(&divisor)
        return give_number(w, &value)


cdef class Sign(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = only_argument(function)
        cdef Number value
        cdef bint even
        if argument == NULL or not read_whole(argument, &value):
            return STAYS
        even = value.num % 2 == 0 if is_small_integer(&value) else flint.fmpz_divisible(&value.num, &TWO)
        number_clear(&value)
        return give_integer(w, 1 if even else -1)


cdef class Sig(Numerical):
    """Roots of unity belong to the sign."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = only_argument(function)
        cdef Reader reader
        cdef int sign
        if argument == NULL or not is_number_with_phase(argument, w):
            return STAYS
        if tag_of(argument[0]) == INTEGER:
            return give_integer(w, -1 if argument[0] < 0 else 1)
        open_argument(&reader, argument)
        advance(&reader)
        put_words(w, reader.term.body, reader.term.end)
        sign = number_sign(&reader.term.coefficient)
        close_reader(&reader)
        return give_integer(w, sign)


cdef class Abs(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = only_argument(function)
        cdef Reader reader
        cdef Number value
        if argument == NULL or not is_number_with_phase(argument, w):
            return STAYS
        if tag_of(argument[0]) == INTEGER:
            return give_integer(w, labs(value_of(argument[0])))
        open_argument(&reader, argument)
        advance(&reader)
        value = number_copy(&reader.term.coefficient)
        close_reader(&reader)
        if number_sign(&value) < 0:
            number_negate(&value)
        return give_number(w, &value)


cdef int reduce_modulo(Number* value, const fmpz* modulus, bint balanced) except -1 nogil:
    cdef fmpz other = 0
    if value.den != 1:
        if not flint.fmpz_invmod(&other, &value.den, modulus):
            return fail("Division by zero in short modulus arithmetic")
        flint.fmpz_mul(&value.num, &value.num, &other)
        flint.fmpz_set_si(&value.den, 1)
    flint.fmpz_mod(&value.num, &value.num, modulus)
    if balanced:
        flint.fmpz_sub(&other, &value.num, modulus)
        if flint.fmpz_cmpabs(&other, &value.num) < 0:
            flint.fmpz_set(&value.num, &other)
    integer_clear(&other)
    return 0


cdef int evaluate_modulo(const word* function, bint balanced, Worker w) except -1 nogil:
    cdef const word* first = contents(function)
    cdef const word* second = second_of_two(function)
    cdef Number value, modulus
    cdef long rest
    if second == NULL:
        return give_number(w, &value) if only_argument(function) != NULL and read_whole(first, &value) else STAYS
    if tag_of(first[0]) == INTEGER and tag_of(second[0]) == INTEGER and value_of(second[0]) > 1:
        rest = value_of(first[0]) % value_of(second[0])
        rest += value_of(second[0]) if rest < 0 else 0
        return give_integer(w, rest - value_of(second[0]) if balanced and 2 * rest > value_of(second[0]) else rest)
    if not (is_number(first) and read_whole(second, &modulus)):
        return STAYS
    if flint.fmpz_cmp(&modulus.num, &TWO) < 0:
        number_clear(&modulus)
        return STAYS
    value = argument_number(first)
    reduce_modulo(&value, &modulus.num, balanced)
    number_clear(&modulus)
    return give_number(w, &value)


cdef class Mod(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return evaluate_modulo(function, False, w)


cdef class Mod2(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return evaluate_modulo(function, True, w)


cdef class Integer(Numerical):
    """Rounds down; with a second argument 1, 0 or -1 it rounds up, towards zero or down."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* first = contents(function)
        cdef Number value
        cdef long direction = -1
        if function[1] == 2 or not is_number(first):
            return STAYS
        if read_whole(first, &value):
            return give_number(w, &value)
        if argument_end(first) < factor_end(function) and not (
                second_of_two(function) != NULL and read_integer(argument_end(first), &direction)
                and -1 <= direction <= 1):
            return STAYS
        value = argument_number(first)
        if direction == 1:
            flint.fmpz_cdiv_q(&value.num, &value.num, &value.den)
        elif direction == 0:
            flint.fmpz_tdiv_q(&value.num, &value.num, &value.den)
        else:
            flint.fmpz_fdiv_q(&value.num, &value.num, &value.den)
        flint.fmpz_set_si(&value.den, 1)
        return give_number(w, &value)


cdef class Root(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* second = second_of_two(function)
        cdef Number value
        cdef long n
        if second == NULL or not is_number(second) or not read_natural(contents(function), &n):
            return STAYS
        if n <= 1:
            put_power(w, second, n)
            return REPLACES_FUNCTION
        value = argument_number(second)
        if ((n % 2 or number_sign(&value) >= 0) and flint.fmpz_root(&value.num, &value.num, n)
                and flint.fmpz_root(&value.den, &value.den, n)):
            return give_number(w, &value)
        number_clear(&value)
        return STAYS


cdef class Moebius(Numerical):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef long n
        if not read_natural(only_argument(function), &n) or n == 0:
            return STAYS
        return give_integer(w, flint.fmpz_moebius_mu(&n))
