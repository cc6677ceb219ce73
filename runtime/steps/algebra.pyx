"""Multiplying by a formula, and assigning one to a $-variable."""

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.memory cimport word
from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport CHANGED, Term, argument_end
from formc.runtime.core.worker cimport Worker, put_words


cdef class Multiply(Step):
    cdef Formula factor
    cdef bint left

    def prepare(self, action, chain):
        self.factor, self.left = chain.formula(action.factor), action.left

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        if self.left:
            self.factor.put_factors(NULL, w)
        put_words(w, term.body, term.end)
        if not self.left:
            self.factor.put_factors(NULL, w)
        return emit(start, &term.coefficient, CHANGED, self.next, w)


cdef class AssignDollar(Step):
    cdef word dollar
    cdef Formula value

    def prepare(self, action, chain):
        chain.assigns(action.dollar)
        self.dollar, self.value = action.dollar, chain.formula(action.value)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        self.value.put_argument(NULL, w)
        w.environment.assign_dollar(self.dollar, start, w.top, w.top == start or argument_end(start) != w.top)
        w.top = start
        return PASS
