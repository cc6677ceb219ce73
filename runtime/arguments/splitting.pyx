"""The statements that work on the terms of an argument: SplitArg, SplitFirstArg, SplitLastArg and Normalize."""

from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.arguments.rewriting cimport FunctionStep
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport (
    Number, is_one, number_clear, number_copy, number_divide, number_multiply, number_raise, read_number, small_number,
)
from formc.runtime.core.terms cimport (
    COMPOSITE, DENOMINATOR, DOTS, INTEGER, LOOSE, NONCOMMUTING, POWER, SYMBOLS, TENSOR, Span, Term, argument_end,
    contents, factor_end, find_factor, inner_body, inner_body_end, inner_end, is_function, is_single_term,
    read_integer, same_words, tag_of,
)
from formc.runtime.core.worker cimport (
    Worker, close_composite, close_factor, close_term, move_down, open_factor, open_term, put, put_argument,
    put_number, put_term_argument, put_words,
)


cdef long count_entries(const word* entry, const word* end, const word* wanted, long width) noexcept nogil:
    cdef long count = 0
    while entry < end:
        count += same_words(entry, entry + width, wanted, wanted + width)
        entry += width
    return count


cdef bint has_power(const word* factor, const word* wanted, long width) noexcept nogil:
    """Whether the symbol or dot product occurs to a power of the same sign and at least the same size."""
    cdef const word* entry = contents(factor)
    while entry < factor_end(factor):
        if same_words(entry, entry + width - 1, wanted, wanted + width - 1):
            return entry[width - 1] // wanted[width - 1] > 0
        entry += width
    return False


cdef bint has_entries(const word* factor, const word* wanted) noexcept nogil:
    cdef bint has_powers = wanted[0] == SYMBOLS or wanted[0] == DOTS
    cdef long width = 3 if wanted[0] == DOTS else 1 if wanted[0] == LOOSE else 2
    cdef const word* entry = contents(wanted)
    while factor != NULL and entry < factor_end(wanted):
        if has_powers:
            if not has_power(factor, entry, width):
                return False
        elif (count_entries(contents(factor), factor_end(factor), entry, width)
              < count_entries(entry, factor_end(wanted), entry, width)):
            return False
        entry += width
    return factor != NULL


cdef inline bint fits(const word* factor, const word* wanted) noexcept nogil:
    """A function without arguments stands for any occurrence of it."""
    return factor[0] == wanted[0] and (
        wanted[1] == 2 or same_words(factor, factor_end(factor), wanted, factor_end(wanted)))


cdef const word* after_noncommuting(const word* body, const word* end, const Span* wanted) noexcept nogil:
    """Where the wanted factors go on after the non-commuting ones, if the body has those in a row; or NULL."""
    cdef const word* factor
    cdef const word* sought
    while True:
        factor, sought = body, wanted.start
        while sought < wanted.end and sought[0] & NONCOMMUTING and factor < end and fits(factor, sought):
            factor, sought = factor_end(factor), factor_end(sought)
        if sought == wanted.end or not sought[0] & NONCOMMUTING:
            return sought
        if body == end:
            return NULL
        body = factor_end(body)


cdef long count_fitting(const word* factor, const word* end, const word* wanted) noexcept nogil:
    cdef long count = 0
    while factor < end:
        count += fits(factor, wanted)
        factor = factor_end(factor)
    return count


cdef bint contains(const word* body, const word* end, const Span* wanted) noexcept nogil:
    cdef const word* sought = after_noncommuting(body, end, wanted)
    while sought != NULL and sought < wanted.end:
        if is_function(sought[0]):
            if count_fitting(body, end, sought) < count_fitting(sought, wanted.end, sought):
                return False
        elif not has_entries(find_factor(body, end, sought[0]), sought):
            return False
        sought = factor_end(sought)
    return sought != NULL


cdef class TermChooser(FunctionStep):
    """A statement that may name a term, as in `SplitArg (x)`."""
    cdef Formula operand
    cdef Span wanted  # the operand's body, until the term is fed onward

    def read(self, action, chain):
        self.select(action.selections, chain.environment)
        self.operand = None if action.term is None else chain.formula(action.term)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Reader reader
        if self.operand is not None:
            self.operand.put_argument(NULL, w)
            if w.top == start or argument_end(start) != w.top or not (start[0] == INTEGER or is_single_term(start)):
                return fail("There should be only one term between ()")
            open_argument(&reader, start)
            self.wanted = Span(reader.term.body, reader.term.end) if advance(&reader) else Span(start, start)
            close_reader(&reader)
        cdef int outcome = FunctionStep.apply(self, term, w)
        w.top = start
        return outcome


cdef int put_inner_argument(const word* inner, Worker w) except -1 nogil:
    cdef Term term
    term.body, term.end = inner_body(inner), inner_body_end(inner)
    term.coefficient = read_number(term.end, inner_end(inner))
    put_term_argument(w, &term)
    number_clear(&term.coefficient)
    return 0


cdef int close_argument(word* argument, Worker w) except -1 nogil:
    """Make an argument of the terms that follow its first word, in its simple form if it has one."""
    cdef word* end = w.top
    if end == argument + 1:
        argument[0] = INTEGER
    elif inner_end(argument + 1) == end:
        put_inner_argument(argument + 1, w)
        move_down(w, argument, end)
    else:
        close_composite(w, argument)
    return 0


cdef class SplitArg(TermChooser):
    cdef bint first, last, containing

    def prepare(self, action, chain):
        self.read(action, chain)
        self.first, self.last = action.choice == "first", action.choice == "last"
        self.containing = action.choice == "containing"

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* argument = contents(start)
        cdef word* end
        cdef word* piece
        if function[0] == POWER or function[0] & TENSOR:
            put_words(w, function, factor_end(function))
            return 0
        FunctionStep.rewrite(self, function, w)
        if function[0] == DENOMINATOR:  # it cannot have two arguments
            end = w.top
            while argument < end:
                piece = open_factor(w, DENOMINATOR)
                put_argument(w, argument)
                close_factor(w, piece)
                argument = argument_end(argument)
            move_down(w, start, end)
        return 0

    cdef inline bint splits_off(self, const word* inner, const word* argument) noexcept nogil:
        if self.first:
            return inner == argument + 1
        if self.last:
            return inner_end(inner) == argument_end(argument)
        if self.containing:
            return contains(inner_body(inner), inner_body_end(inner), &self.wanted)
        return self.operand is None or same_words(
            inner_body(inner), inner_body_end(inner), self.wanted.start, self.wanted.end)

    cdef int rewrite_argument(self, const word* argument, Worker w) except -1 nogil:
        cdef const word* inner = argument + 1
        cdef word* remainder = w.top
        cdef long _value
        if tag_of(argument[0]) != COMPOSITE or read_integer(argument, &_value):
            put_argument(w, argument)
            return 0
        if self.first or self.last or self.operand is not None:
            put(w, 0)
            while inner < argument_end(argument):
                if not self.splits_off(inner, argument):
                    put_words(w, inner, inner_end(inner))
                inner = inner_end(inner)
            close_argument(remainder, w)
        inner = argument + 1
        while inner < argument_end(argument):
            if self.splits_off(inner, argument):
                put_inner_argument(inner, w)
            inner = inner_end(inner)
        return 0


cdef class Normalize(TermChooser):
    cdef long power
    cdef Number removed  # from the function at hand

    def prepare(self, action, chain):
        self.read(action, chain)
        self.power = action.power
        self.repeats = True

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        if function[0] & TENSOR:
            put_words(w, function, factor_end(function))
            return 0
        self.removed = small_number(1)
        FunctionStep.rewrite(self, function, w)
        if not is_one(&self.removed):
            number_raise(&self.removed, self.power)
            put_number(w, &self.removed)
        number_clear(&self.removed)
        return 0

    cdef Number scale_of(self, const word* argument) noexcept nogil:
        cdef Number scale = small_number(1)
        cdef Reader reader
        open_argument(&reader, argument)
        while advance(&reader):
            if self.operand is None or tag_of(argument[0]) != COMPOSITE or same_words(
                    reader.term.body, reader.term.end, self.wanted.start, self.wanted.end):
                scale = number_copy(&reader.term.coefficient)
                break
        close_reader(&reader)
        return scale

    cdef int rewrite_argument(self, const word* argument, Worker w) except -1 nogil:
        cdef Number scale = self.scale_of(argument), coefficient
        cdef word* scaled = w.top
        cdef word* inner
        cdef Reader reader
        if is_one(&scale):
            put_argument(w, argument)
            return 0
        put(w, 0)
        open_argument(&reader, argument)
        while advance(&reader):
            inner = open_term(w)
            put_words(w, reader.term.body, reader.term.end)
            coefficient = number_copy(&reader.term.coefficient)
            number_divide(&coefficient, &scale)
            close_term(w, inner, &coefficient)
            number_clear(&coefficient)
        number_multiply(&self.removed, &scale)
        number_clear(&scale)
        return close_argument(scaled, w)
