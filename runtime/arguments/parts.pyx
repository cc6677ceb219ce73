"""The statements that drop or wrap a part of the whole term: DropCoefficient, DropSymbols and PutInside."""

from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, is_one, small_number
from formc.runtime.core.steps cimport PASS, Step, feed
from formc.runtime.core.terms cimport CHANGED, HAS_SYMBOLS, SYMBOLS, Span, Term, find_factor, mask_of
from formc.runtime.core.worker cimport Worker, close_factor, open_factor, put_number, put_words
from formc.runtime.expressions.brackets cimport Bracketing


cdef class DropCoefficient(Step):
    def prepare(self, action, chain):
        chain.sees_coefficients = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef Term bare = term[0]
        if is_one(&term.coefficient):
            return PASS
        bare.coefficient, bare.changed = small_number(1), CHANGED
        return feed(self.next, &bare, w)


cdef class DropSymbols(Step):
    def prepare(self, action, chain):
        self.needs = HAS_SYMBOLS

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef Term bare = term[0]
        bare.end = find_factor(term.body, term.end, SYMBOLS)
        if bare.end == NULL:
            return PASS
        bare.mask, bare.changed = mask_of(bare.body, bare.end), CHANGED
        return feed(self.next, &bare, w)


cdef class PutInside(Step):
    cdef word code
    cdef Bracketing bracketing  # what it takes outside stays out of the function

    def prepare(self, action, chain):
        self.code = chain.environment.function_code(action.function)
        chain.sees_coefficients = True  # the coefficient goes inside
        if action.variables:
            self.bracketing = Bracketing(action.variables, chain.environment, anti=not action.anti)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* bottom = w.top
        cdef Span outside = Span(term.body, term.body), inside = Span(term.body, term.end)
        cdef Number one = small_number(1)
        if self.bracketing is not None:
            self.bracketing.split(term, &outside, &inside, w)
        cdef word* start = w.top
        put_words(w, outside.start, outside.end)
        cdef word* function = open_factor(w, self.code)
        put_words(w, inside.start, inside.end)
        put_number(w, &term.coefficient)
        collapse_to_argument(function + 2, w)
        close_factor(w, function)
        cdef int outcome = emit(start, &one, term.changed, self.next, w)
        w.top = bottom
        return outcome
