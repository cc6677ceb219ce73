"""Modulus. As in FORM, numbers are reduced when terms are sorted."""

from libc.string cimport memset

from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.algebra.factors cimport store_power
from formc.runtime.core.blocks cimport Block, Reader, advance, block_append, block_free, open_argument, open_blocks
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport (
    Number, integer_clear, integer_from_python, is_small, number_clear, number_copy,
)
from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport (
    INTEGER, POWER, SYMBOLS, TENSOR, Span, Term, argument_end, contents, factor_end, find_factor, is_function,
    same_words, simple,
)
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_factor, close_sum, close_term, open_factor, open_sum, open_term, put_words,
)
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.polynomials.collecting cimport Adder


cdef class Modulus:
    """Modulus(action), with the IR's SetModulus."""
    cdef fmpz value, half
    cdef bint symmetric, in_functions, on_powers

    def __init__(self, action):
        integer_from_python(&self.value, action.value)
        integer_from_python(&self.half, action.value // 2)
        self.symmetric, self.in_functions, self.on_powers = action.symmetric, action.in_functions, action.on_powers

    def __dealloc__(self):
        integer_clear(&self.value)
        integer_clear(&self.half)

    cdef int reduce(self, Number* number) except -1 nogil:
        if number.den != 1:
            if not flint.fmpz_invmod(&number.den, &number.den, &self.value):
                return fail("Division by zero: a denominator has no inverse under the Modulus")
            flint.fmpz_mul(&number.num, &number.num, &number.den)
            flint.fmpz_set_si(&number.den, 1)
        flint.fmpz_mod(&number.num, &number.num, &self.value)
        if self.symmetric and flint.fmpz_cmp(&number.num, &self.half) > 0:
            flint.fmpz_sub(&number.num, &number.num, &self.value)
        return 0

    cdef int put_function(self, const word* function, Worker w) except -1 nogil:
        cdef word* reduced = open_factor(w, function[0])
        cdef const word* argument = contents(function)
        while argument < factor_end(function):
            self.put_argument(argument, False, w)
            argument = argument_end(argument)
        close_factor(w, reduced)
        return 0

    cdef int put_argument(self, const word* argument, bint with_powers, Worker w) except -1 nogil:
        cdef word* total = open_sum(w)
        cdef word* term
        cdef Reader reader
        check_limits(w)
        open_argument(&reader, argument)
        while advance(&reader):
            term = open_term(w)
            self.put_body(reader.term.body, reader.term.end, with_powers, w)
            self.reduce(&reader.term.coefficient)
            close_term(w, term, &reader.term.coefficient)
        close_sum(w, total)
        return collapse_to_argument(total, w)

    cdef int put_body(self, const word* factor, const word* end, bint with_powers, Worker w) except -1 nogil:
        cdef word* entry
        while factor < end:
            entry = w.top + 2
            if self.in_functions and is_function(factor[0]) and not factor[0] & TENSOR and factor[0] != POWER:
                self.put_function(factor, w)
            else:
                put_words(w, factor, factor_end(factor))
            while with_powers and factor[0] == SYMBOLS and entry < w.top and is_small(self.value):
                store_power(&entry[1], ((entry[1] - 1) % (self.value - 1) + self.value - 1) % (self.value - 1) + 1)
                entry += 2
            factor = factor_end(factor)
        return 0


cdef class ReduceBody(Step):
    """Ends a module under the options AlsoFunctions and AlsoPowers."""
    cdef Modulus modulus

    def prepare(self, action, chain):
        self.modulus = Modulus(action.modulus)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        self.modulus.put_body(term.body, term.end, self.modulus.on_powers, w)
        if not same_words(start, w.top, term.body, term.end):
            return emit(start, &term.coefficient, term.changed, self.next, w)
        w.top = start
        return PASS


cdef class ReduceDollar(Step):
    cdef Modulus modulus
    cdef word dollar

    def prepare(self, action, chain):
        chain.assigns(action.dollar)
        self.modulus, self.dollar = Modulus(action.modulus), action.dollar

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Span value
        if not w.environment.dollars[self.dollar].is_field:
            w.environment.read_dollar(self.dollar, &value)
            self.modulus.put_argument(value.start, self.modulus.on_powers, w)
            w.environment.assign_dollar(self.dollar, start, w.top, False)
            w.top = start
        return PASS


cdef class ModulusCollector(Adder):
    """ModulusCollector(action, inner), where `inner` is the collector of a PolyFun or None."""
    cdef Modulus modulus
    cdef Adder inner

    def __init__(self, action, Adder inner):
        self.modulus, self.inner = Modulus(action), inner or Adder()

    cdef int take(self, const Term* term, Worker w) except -1 nogil:
        cdef Term reduced = term[0]
        reduced.coefficient = number_copy(&term.coefficient)
        self.modulus.reduce(&reduced.coefficient)
        self.inner.take(&reduced, w)
        number_clear(&reduced.coefficient)
        return 0

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        cdef Block sums
        cdef Reader reader
        memset(&sums, 0, sizeof(Block))
        self.inner.write_terms(&sums, w)
        open_blocks(&reader, &sums)
        while advance(&reader):
            self.append(reader.term, block, w)
        block_free(&sums)
        return 0

    cdef int write_partial(self, Block* block, Worker w) except -1 nogil:
        return self.inner.write_partial(block, w)

    cdef size_t footprint(self) noexcept nogil:
        return self.inner.footprint()

    cdef const Block* bodies(self) noexcept nogil:
        return self.inner.bodies()

    cdef int append(self, Term term, Block* block, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* polyfun = find_factor(term.body, term.end, w.environment.polyfun)
        cdef bint vanishes = False
        if polyfun != NULL:
            put_words(w, term.body, polyfun)
            self.modulus.put_function(polyfun, w)
            vanishes = polyfun[1] > 2 and start[polyfun - term.body + 2] == simple(INTEGER, 0)
            put_words(w, factor_end(polyfun), term.end)
            term.body, term.end = start, w.top
        if not vanishes:
            block_append(block, &term)
            self.modulus.reduce(&block.records[block.count - 1].coefficient)
        w.top = start
        return 0
