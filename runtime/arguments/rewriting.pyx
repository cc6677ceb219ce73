"""Choosing functions and arguments, and the plainest rewritings of them: ChainIn, ChainOut and Denominators."""

from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.core.blocks cimport Reader, advance, open_argument
from formc.runtime.core.memory cimport fail
from formc.runtime.core.steps cimport PASS
from formc.runtime.core.terms cimport (
    CHANGED, COMPOSITE, DENOMINATOR, FUNCTION, HAS_FUNCTIONS, Span, argument_end, contents,
    factor_end, function_bit, inner_body, inner_body_end, inner_end, is_function, same_words, tag_of,
    value_of,
)
from formc.runtime.core.worker cimport (
    check_limits, close_factor, close_sum, close_term, open_factor, open_sum, open_term, put_argument, put_words,
)

import sys


cdef bytes as_words(list values):
    return b"".join([value.to_bytes(sizeof(word), sys.byteorder, signed=True) for value in values])


cdef class FunctionStep(Step):
    def select(self, selections, environment):
        choices = [
            (code, position)
            for functions, positions in selections
            for code in [environment.function_code(rank) for rank in functions] or [0]
            for position in [node.value for node in positions] or [0]
        ]
        self.listed = as_words([value for pair in choices for value in pair])
        self.choices = <const word*><const char*>self.listed
        self.choices_end = self.choices + 2 * len(choices)
        self.dollar = -1
        codes = {code for code, _ in choices}
        self.needs = function_bit(codes.pop()) if len(codes) == 1 and 0 not in codes else HAS_FUNCTIONS

    def select_named(self, node, environment):
        self.select([((node.value,) if node.kind == "function" else (), ())], environment)
        if node.kind == "dollar":
            self.dollar = node.value

    cdef word named_function(self, Worker w) except -1 nogil:
        cdef Span value
        if self.dollar < 0:
            return self.choices[0]
        w.environment.read_dollar(self.dollar, &value)
        if value.end != value.start + 1 or tag_of(value.start[0]) != FUNCTION:
            return fail("The $-variable in this statement does not hold the name of a function")
        return value_of(value.start[0])

    cdef bint takes(self, word code, long position) noexcept nogil:
        cdef const word* choice = self.choices
        while choice < self.choices_end:
            if (choice[0] == code or choice[0] == 0) and (choice[1] == position or choice[1] == 0 or position == 0):
                return True
            choice += 2
        return False

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word named = self.named_function(w) if self.dollar >= 0 else 0
        cdef const word* factor = term.body
        cdef const word* copied = term.body
        cdef word* start = w.top
        cdef word* rewritten
        cdef bint changed = False
        while factor < term.end and is_function(factor[0]):
            if factor[0] == named if named else self.takes(factor[0], 0):
                put_words(w, copied, factor)
                copied = factor_end(factor)
                rewritten = w.top
                self.rewrite(factor, w)
                changed = changed or not same_words(rewritten, w.top, factor, copied)
            factor = factor_end(factor)
        if not changed:
            w.top = start
            return PASS
        put_words(w, copied, term.end)
        return emit(start, &term.coefficient, CHANGED if self.repeats else term.changed, self.next, w)

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        cdef word* rewritten = open_factor(w, function[0])
        cdef const word* argument = contents(function)
        cdef long position = 1
        while argument < factor_end(function):
            if self.takes(function[0], position):
                self.rewrite_argument(argument, w)
            else:
                put_argument(w, argument)
            argument = argument_end(argument)
            position += 1
        close_factor(w, rewritten)
        return 0

    cdef int rewrite_argument(self, const word* argument, Worker w) except -1 nogil:
        put_argument(w, argument)
        return 0


cdef class ChainOut(FunctionStep):
    def prepare(self, action, chain):
        self.select_named(action.function, chain.environment)
        self.repeats = True

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        cdef const word* argument = contents(function)
        cdef word* link
        if function[1] == 2:
            put_words(w, function, factor_end(function))
        while argument < factor_end(function):
            link = open_factor(w, function[0])
            put_argument(w, argument)
            close_factor(w, link)
            argument = argument_end(argument)
        return 0


cdef class ChainIn(FunctionStep):
    def prepare(self, action, chain):
        self.select_named(action.function, chain.environment)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word code = self.named_function(w)
        cdef const word* factor = term.body
        cdef word* start = w.top
        cdef word* chain = NULL
        cdef bint joined = False
        while factor < term.end:
            if factor[0] == code and chain != NULL:
                put_words(w, contents(factor), factor_end(factor))
                close_factor(w, chain)
                joined = True
            else:
                chain = w.top if factor[0] == code else NULL
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        if not joined:
            w.top = start
            return PASS
        return emit(start, &term.coefficient, CHANGED, self.next, w)


cdef bint has_denominator(const word* factor, const word* end, Worker w) except -1 nogil:
    cdef const word* argument
    check_limits(w)
    while factor < end and is_function(factor[0]):
        if factor[0] == DENOMINATOR:
            return True
        argument = contents(factor)
        while argument < factor_end(factor):
            if holds_denominator(argument, w):
                return True
            argument = argument_end(argument)
        factor = factor_end(factor)
    return False


cdef bint holds_denominator(const word* argument, Worker w) except -1 nogil:
    cdef const word* inner = argument + 1
    while tag_of(argument[0]) == COMPOSITE and inner < argument_end(argument):
        if has_denominator(inner_body(inner), inner_body_end(inner), w):
            return True
        inner = inner_end(inner)
    return False


cdef class Denominators(Step):
    cdef word code

    def prepare(self, action, chain):
        self.code = chain.environment.function_code(action.function)
        self.needs = HAS_FUNCTIONS

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        if not has_denominator(term.body, term.end, w):
            return PASS
        self.put_renamed(term.body, term.end, w)
        return emit(start, &term.coefficient, term.changed, self.next, w)

    cdef int put_renamed(self, const word* factor, const word* end, Worker w) except -1 nogil:
        cdef const word* argument
        cdef word* function
        check_limits(w)
        while factor < end and is_function(factor[0]):
            function = open_factor(w, self.code if factor[0] == DENOMINATOR else factor[0])
            argument = contents(factor)
            while argument < factor_end(factor):
                if holds_denominator(argument, w):
                    self.put_renamed_argument(argument, w)
                else:
                    put_argument(w, argument)
                argument = argument_end(argument)
            close_factor(w, function)
            factor = factor_end(factor)
        put_words(w, factor, end)
        return 0

    cdef int put_renamed_argument(self, const word* argument, Worker w) except -1 nogil:
        cdef word* total = open_sum(w)
        cdef word* inner
        cdef Reader reader
        open_argument(&reader, argument)
        while advance(&reader):
            inner = open_term(w)
            self.put_renamed(reader.term.body, reader.term.end, w)
            close_term(w, inner, &reader.term.coefficient)
        close_sum(w, total)
        return collapse_to_argument(total, w)
