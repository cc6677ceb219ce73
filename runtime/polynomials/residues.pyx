"""The functions for working modulo primes: prime_, exteuclidean_ and makerational_."""

from libc.stdlib cimport free

from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport Number, integer_clear, number_clear, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    INTEGER, Term, argument_end, argument_number, contents, count_arguments, factor_end, is_number, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_factor, open_factor, put_number, put_number_argument, put_words,
)
from formc.runtime.flint.algorithms cimport poly
from formc.runtime.flint.integers cimport flint, fmpz

cdef enum:
    FIRST_PRIME = 2147483587


cdef class Prime(Evaluator):
    cdef word* primes
    cdef size_t count, capacity

    def __init__(self, environment):
        self.immediate = True

    def __dealloc__(self):
        free(self.primes)

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef word argument = contents(function)[0] if function[1] == 3 else 0
        cdef word candidate
        if tag_of(argument) != INTEGER or value_of(argument) < 1:
            return STAYS
        while self.count < <size_t>value_of(argument):
            check_limits(w)
            candidate = self.primes[self.count - 1] - 2 if self.count else <word>FIRST_PRIME
            while candidate > 2 and not poly.n_is_prime(candidate):
                candidate -= 2
            if candidate < 2:
                return fail("prime_ has run out of primes")
            reserve(&self.primes, &self.capacity, self.count + 1, sizeof(word))
            self.primes[self.count] = candidate
            self.count += 1
        cdef Number prime = small_number(self.primes[value_of(argument) - 1])
        put_number(w, &prime)
        return REPLACES_FUNCTION


cdef class OnTwoIntegers(Evaluator):
    """The second is above 1."""

    def __init__(self, environment):
        self.immediate = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = contents(function)
        cdef fmpz one = 1
        cdef int outcome = STAYS
        if count_arguments(argument, factor_end(function)) != 2:
            return STAYS
        if not (is_number(argument) and is_number(argument_end(argument))):
            return STAYS
        cdef Number first = argument_number(argument), second = argument_number(argument_end(argument))
        if first.den == 1 and second.den == 1 and flint.fmpz_cmp(&second.num, &one) > 0:
            outcome = self.work_out(function, &first.num, &second.num, w)
        number_clear(&first)
        number_clear(&second)
        return outcome

    cdef int work_out(self, const word* function, fmpz* first, fmpz* second, Worker w) except -1 nogil:
        """It may change both."""
        return STAYS


cdef class ExtEuclidean(OnTwoIntegers):
    cdef int work_out(self, const word* function, fmpz* first, fmpz* second, Worker w) except -1 nogil:
        cdef Number left = small_number(0), right = small_number(0)
        cdef fmpz common = 1
        if flint.fmpz_cmp(first, &common) <= 0:
            return STAYS
        poly.fmpz_xgcd_canonical_bezout(&common, &left.num, &right.num, first, second)
        cdef word* result = open_factor(w, function[0])
        put_words(w, contents(function), factor_end(function))
        put_number_argument(w, &left)
        put_number_argument(w, &right)
        close_factor(w, result)
        integer_clear(&common)
        number_clear(&left)
        number_clear(&right)
        return REPLACES_FUNCTION


cdef class MakeRational(OnTwoIntegers):
    cdef int work_out(self, const word* function, fmpz* first, fmpz* second, Worker w) except -1 nogil:
        """Euclid's algorithm stops at the root of the modulus. FLINT's own reconstruction has a lower bound."""
        cdef Number result = small_number(0)
        cdef fmpz bound = 0, quotient = 0, earlier = 0
        flint.fmpz_root(&bound, second, 2)
        flint.fmpz_mod(&result.num, first, second)
        while flint.fmpz_cmp(&result.num, &bound) > 0:
            flint.fmpz_tdiv_qr(&quotient, second, second, &result.num)
            flint.fmpz_neg(&quotient, &quotient)
            flint.fmpz_addmul(&earlier, &quotient, &result.den)
            second[0], result.num, earlier, result.den = result.num, second[0], result.den, earlier
        flint.fmpq_canonicalise(&result)
        put_number(w, &result)
        number_clear(&result)
        integer_clear(&bound)
        integer_clear(&quotient)
        integer_clear(&earlier)
        return REPLACES_FUNCTION
