"""Ratio a,b,c: partial fractions of the powers of a and b, where c is b - a."""

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport Number, number_clear, number_negate, small_number
from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport CHANGED, Term, power_of_symbol, symbol_bit
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_sum, close_term, open_sum, open_term, put_symbol, put_words,
)
from formc.runtime.flint.integers cimport flint


cdef class Ratio(Step):
    cdef word a, b, c

    def prepare(self, action, chain):
        self.a, self.b, self.c = action.symbols
        self.needs = symbol_bit(self.a) | symbol_bit(self.b)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef long m = power_of_symbol(term, self.a), n = power_of_symbol(term, self.b)
        if m == 0 or n == 0 or (m > 0 and n > 0):
            return PASS
        if max(m, -m) + max(n, -n) > 0x7FFFFFFF:
            return fail("A power is too large")
        cdef word* start = w.top
        put_words(w, term.body, term.end)
        put_symbol(w, self.a, <word>-m)
        put_symbol(w, self.b, <word>-n)
        cdef word* total = open_sum(w)
        if m < 0 and n < 0:
            self.put_poles(-m, -n, w)
        elif m < 0:
            self.put_quotient(self.b, n, self.a, -m, False, w)
        else:
            self.put_quotient(self.a, m, self.b, -n, True, w)
        close_sum(w, total)
        return emit(start, &term.coefficient, CHANGED, self.next, w)

    cdef int put_poles(self, long m, long n, Worker w) except -1 nogil:
        cdef long i
        for i in range(m):
            self.put_part(i & 1, n - 1 + i, n - 1, self.a, i - m, -n - i, w)
        for i in range(n):
            self.put_part(m & 1, m - 1 + i, m - 1, self.b, i - n, -m - i, w)
        return 0

    cdef int put_quotient(self, word above, long n, word below, long m, bint negated, Worker w) except -1 nogil:
        """above^n/below^m, where above - below is c, or -c if negated."""
        cdef long i
        if m >= n:
            for i in range(n + 1):
                self.put_part(negated and i & 1, n, i, below, n - m - i, i, w)
            return 0
        for i in range(n - m + 1):
            self.put_part(negated and i & 1, m - 1 + i, m - 1, above, n - m - i, i, w)
        for i in range(m):
            self.put_part(negated and (n - i) & 1, n, i, below, i - m, n - i, w)
        return 0

    cdef int put_part(self, bint minus, long upper, long lower, word symbol, long power, long power_of_c, Worker w
                      ) except -1 nogil:
        cdef Number binomial = small_number(0)
        check_limits(w)
        flint.fmpz_bin_uiui(&binomial.num, upper, lower)
        if minus:
            number_negate(&binomial)
        cdef word* term = open_term(w)
        put_symbol(w, symbol, <word>power)
        put_symbol(w, self.c, <word>power_of_c)
        close_term(w, term, &binomial)
        number_clear(&binomial)
        return 0
