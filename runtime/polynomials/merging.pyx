"""A PolyRatFun inside one term: merging its occurrences, and spelling it out for statements that look at it."""

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport Number, number_clear, number_copy, small_number
from formc.runtime.core.steps cimport PASS, REPLACES_FUNCTION, REPLACES_TERM, STAYS, Evaluator, Step
from formc.runtime.core.terms cimport (
    INTEGER, Span, Term, argument_end, contents, count_arguments, factor_end, function_bit, same_words, simple,
)
from formc.runtime.core.worker cimport (
    Worker, close_factor, move_down, open_factor, put, put_argument, put_number, put_words,
)
from formc.runtime.polynomials.conversion cimport put_highest_first
from formc.runtime.polynomials.fractions cimport Value
from formc.runtime.polynomials.ledger cimport Ledger, LedgerEvaluator, is_handle
from formc.runtime.polynomials.parcels cimport is_parcel, put_unpacked
from formc.runtime.polynomials.substituting cimport put_substituted_handle


cdef int put_shown(Ledger ledger, const word* function, Worker w) except -1 nogil:
    """Append a lone function as statements are to see it, and tell whether that differs."""
    cdef word* start = w.top
    cdef const word* argument = contents(function)
    cdef Term term = Term(function, factor_end(function), small_number(1), 0, 0)
    cdef Value value = Value(small_number(1), NULL)
    cdef Span others, product
    if is_handle(function):
        ledger.put_opened(function, w)
    elif not (ledger.field.is_exact or ledger.counts(function)):
        put_words(w, function, factor_end(function))
    elif ledger.field.is_exact:
        open_factor(w, function[0])
        while argument < factor_end(function):
            put_highest_first(argument, w)
            argument = argument_end(argument)
        close_factor(w, start)
    else:
        ledger.part(&term, &others, &product, &value.scale, w)
        ledger.multiply(&value, product.start, product.end, w)
        w.top = start
        ledger.put_noted(&value, w)
    return not same_words(start, w.top, function, factor_end(function))


cdef class RatFun(LedgerEvaluator):
    """RatFun(ledger). As in FORM, the term's coefficient goes inside only when occurrences merge."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* factor = function
        cdef long count = 0
        cdef bint lazily = self.ledger.uses_handles and w.nesting == 0
        cdef Number zero = small_number(0)
        if is_parcel(function):
            put_unpacked(self.ledger, function, w)
            return REPLACES_FUNCTION
        if is_handle(function):
            if not self.ledger.is_intact(function):
                if not (lazily and self.ledger.most_unmerged > 1 and self.ledger.field.is_exact
                        and put_substituted_handle(self.ledger, function, w)):
                    self.ledger.put_opened(function, w)
                return REPLACES_FUNCTION
        elif self.ledger.counts(function) and self.vanishes(function):
            put_number(w, &zero)
            return REPLACES_FUNCTION
        if factor_end(function) == term.end or factor_end(function)[0] != function[0]:
            # The last of its name decides, once each of the others has had its turn.
            factor = term.body
            while factor <= function:
                count += self.ledger.counts(factor)
                factor = factor_end(factor)
            if count > (self.ledger.most_unmerged if lazily else 1):
                return self.merge(term, lazily, w)
        if not (lazily and self.ledger.counts(function)) and put_shown(self.ledger, function, w):
            return REPLACES_FUNCTION
        return STAYS

    cdef int vanishes(self, const word* function) except -1 nogil:
        cdef const word* second = argument_end(contents(function))
        if second < factor_end(function) and second[0] == simple(INTEGER, 0):
            return fail("Division by zero in a PolyRatFun")
        return contents(function)[0] == simple(INTEGER, 0)

    cdef int merge(self, const Term* term, bint lazily, Worker w) except -1 nogil:
        cdef Value value = Value(number_copy(&term.coefficient), NULL)
        cdef Span others, product
        self.ledger.part(term, &others, &product, &value.scale, w)
        if lazily and value.scale.num != 0:
            self.ledger.put_handle(&value.scale, product.start, product.end, w)
            number_clear(&value.scale)
        else:
            self.ledger.multiply(&value, product.start, product.end, w)
            self.ledger.put_noted(&value, w)
        move_down(w, <word*>others.end, product.end)
        return REPLACES_TERM


cdef class Inverse(Evaluator):
    """Inverse(code) is for RAT in `PolyRatFun rat,RAT`."""
    cdef word code

    def __init__(self, word code):
        self.code = code

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef long count = count_arguments(contents(function), factor_end(function))
        if not 1 <= count <= 2:
            return STAYS
        cdef word* inverse = open_factor(w, self.code)
        if count == 2:
            put_argument(w, argument_end(contents(function)))
        else:
            put(w, simple(INTEGER, 1))
        put_argument(w, contents(function))
        close_factor(w, inverse)
        return REPLACES_FUNCTION


cdef class Reveal(Step):
    """Stands before a statement that could look at the PolyRatFun."""
    cdef Ledger ledger

    def prepare(self, action, chain):
        self.ledger = chain.environment.shared["ledger"]
        self.needs = function_bit(self.ledger.code)
        if (<Step>self.next).statement is not None:  # the needs of other steps may change
            self.needs |= (<Step>self.next).needs

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* factor = term.body
        cdef bint differs = False
        while factor < term.end:
            if factor[0] == self.ledger.code:
                differs |= put_shown(self.ledger, factor, w)
            else:
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        if differs:
            return emit(start, &term.coefficient, term.changed, self.next, w)
        w.top = start
        return PASS
