"""Reading pieces of terms (`storage/keeping.pyx`) where they lie: as Python's objects, as text, and by bracket.

The worker's environment need only declare their names. Nothing is normalised or sorted again.
"""

from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport (
    Number, integer_to_python, number_clear, number_negate, number_sign, number_to_python, read_number, small_number,
)
from formc.runtime.core.terms cimport (
    DELTAS, DOTS, FUNCTION, LOOSE, SYMBOL, SYMBOLS, Span, Term, argument_end, argument_number, contents,
    count_arguments, factor_end, function_rank, inner_body, inner_body_end, inner_end, is_function, is_number,
    is_vector, same_words, simple, slot_argument,
)
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_factor, close_term, move_down, open_factor, open_term, put_words,
)
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.printing.spelling cimport Speller

from formc.runtime.printing.style import UNBROKEN, Style

cdef Py_ssize_t MOST_REMEMBERED = 1 << 14  # factors
cdef Py_ssize_t LONGEST_REMEMBERED = 64  # words


cdef inline bytes as_bytes(const word* start, const word* end):
    return (<const char*>start)[:(end - start) * sizeof(word)]


cdef bytes take_words(word* start, Worker w):
    words = as_bytes(start, w.top)
    w.top = start
    return words


cdef int put_inner_terms(const word* argument, Worker w) except -1:
    cdef Reader reader
    cdef word* inner
    open_argument(&reader, argument)
    while advance(&reader):
        inner = open_term(w)
        put_words(w, reader.term.body, reader.term.end)
        close_term(w, inner, &reader.term.coefficient)
    close_reader(&reader)
    return 0


def count_terms(bytes piece):
    cdef Span rest = span_of(piece)
    cdef long count = 0
    while rest.start < rest.end:
        rest.start = inner_end(rest.start)
        count += 1
    return count


def polyfun_rank(Environment environment):
    return function_rank(environment.polyfun)


def is_one_argument(bytes value):
    cdef Span row = span_of(value)
    return count_arguments(row.start, row.end) == 1


def value_piece(bytes value, word field_code, Worker w):
    """The terms of a $-variable. Any other number of arguments than one become those of the function `field_code`."""
    cdef Span row = span_of(value)
    cdef word* start = w.top
    cdef word* function
    cdef Number one = small_number(1)
    if is_one_argument(value):
        put_inner_terms(row.start, w)
    else:
        open_term(w)
        function = open_factor(w, field_code)
        put_words(w, row.start, row.end)
        close_factor(w, function)
        close_term(w, start, &one)
    return take_words(start, w)


cdef class FactorReader:
    """Makes each factor once, for as long as it can remember."""
    cdef Worker worker
    cdef Speller speller
    cdef object new_factor
    cdef dict made

    def __init__(self, new_factor, Worker worker):
        self.new_factor, self.worker, self.made = new_factor, worker, {}
        self.speller = Speller(worker, Style(width=UNBROKEN))

    cdef tuple read(self, const word* factor, const word* end):
        cdef const word* following
        cdef const word* entry
        cdef long size, power
        factors = []
        while factor < end:
            following = factor_end(factor)
            if is_function(factor[0]):
                power = 1
                while following < end and same_words(factor, factor_end(factor), following, factor_end(following)):
                    following = factor_end(following)
                    power += 1
                factors.append(self.recall(factor[0], contents(factor), factor_end(factor), power))
            else:
                entry, size = contents(factor), 1 if factor[0] == LOOSE else 3 if factor[0] == DOTS else 2
                while entry < following:
                    factors.append(self.recall(factor[0], entry, entry + size, 1))
                    entry += size
            factor = following
        return tuple(factors)

    cdef recall(self, word code, const word* start, const word* end, long power):
        cdef object key
        if end - start > LONGEST_REMEMBERED:
            return self.make(code, start, end, power)
        if code == SYMBOLS:  # the commonest, under a key that is quick to make
            key = (<long>start[1] << 32) + start[0]
        else:
            key = (code, as_bytes(start, end), power)
        factor = self.made.get(key)
        if factor is None:
            if len(self.made) > MOST_REMEMBERED:
                self.made.clear()
            factor = self.made[key] = self.make(code, start, end, power)
        return factor

    cdef make(self, word code, const word* entry, const word* end, long power):
        if is_function(code):
            return self.new_factor("function", self.name(simple(FUNCTION, code)), self.arguments(entry, end), power)
        if code == SYMBOLS:
            return self.new_factor("symbol", self.name(simple(SYMBOL, entry[0])), (), entry[1])
        if code == DELTAS:
            return self.new_factor("function", "d_", self.slot(entry[0]) + self.slot(entry[1]), 1)
        name = self.name(slot_argument(entry[0]))
        if code == DOTS:
            return self.new_factor("dot", f"{name}.{self.name(slot_argument(entry[1]))}", (), entry[2])
        if code == LOOSE:
            return self.new_factor("vector" if is_vector(entry[0]) else "index", name, (), 1)
        return self.new_factor("vector", name, self.slot(entry[1]), 1)

    cdef str name(self, word argument):
        self.speller.add_name(argument)
        return self.speller.page.take()

    cdef tuple slot(self, word slot):
        cdef word argument = slot_argument(slot)
        return self.arguments(&argument, &argument + 1)

    cdef tuple arguments(self, const word* argument, const word* end):
        values = []
        while argument < end:
            values.append(self.argument(argument))
            argument = argument_end(argument)
        return tuple(values)

    cdef argument(self, const word* argument):
        cdef word* start = self.worker.top
        cdef Number number
        if is_number(argument):
            number = argument_number(argument)
            try:
                if number.den == 1:
                    return integer_to_python(&number.num)
            finally:
                number_clear(&number)
        put_inner_terms(argument, self.worker)
        return take_words(start, self.worker)


def read_terms(pieces, new_factor, Worker w):
    """Yields each term's numerator, denominator and factors.

    `new_factor(kind, name, arguments, power)` makes those. An argument is an integer, or else a piece.
    """
    cdef FactorReader reader = FactorReader(new_factor, w)
    cdef Number number
    cdef Span rest
    cdef bytes piece
    for piece in pieces:
        rest = span_of(piece)
        while rest.start < rest.end:
            number = read_number(inner_body_end(rest.start), inner_end(rest.start))
            top, bottom = number_to_python(&number)
            number_clear(&number)
            yield top, bottom, reader.read(inner_body(rest.start), inner_body_end(rest.start))
            rest.start = inner_end(rest.start)


cdef class Scribe:
    """Scribe(worker, style, sink) hands the sink the text of sums and of the tokens between them."""
    cdef Speller speller
    cdef object sink
    cdef bint is_unbroken

    def __init__(self, Worker worker, style, sink):
        self.speller, self.sink, self.is_unbroken = Speller(worker, style, sink), sink, style.width == UNBROKEN
        self.speller.last_function = worker.environment.polyfun

    def token(self, bytes text):
        self.speller.page.token(text)

    def terms(self, pieces, long most=-1):
        cdef long count = 0
        cdef Span rest
        cdef bytes piece
        for piece in pieces:
            rest = span_of(piece)
            while rest.start < rest.end:
                if count == most:
                    return
                self.term(rest.start, count == 0)
                rest.start = inner_end(rest.start)
                count += 1
            if self.is_unbroken:  # the page hands over only whole lines by itself
                self.finish()
        if not count:
            self.token(b"0")

    cdef int term(self, const word* inner, bint is_first) except -1:
        check_limits(self.speller.worker)
        cdef Number number = read_number(inner_body_end(inner), inner_end(inner))
        try:
            if is_first and number_sign(&number) < 0:
                self.speller.page.token(b"-")
                number_negate(&number)
            return self.speller.term(inner_body(inner), inner_body_end(inner), &number, not is_first)
        finally:
            number_clear(&number)

    def finish(self):
        self.sink(self.speller.page.take())


cdef int split(const word* inner, Bracketing bracketing, Span* outside, Span* inside, Worker w) except -1:
    cdef Term term
    term.body, term.end = inner_body(inner), inner_body_end(inner)
    return bracketing.split(&term, outside, inside, w)


def bracket_runs(bytes piece, Bracketing bracketing not None, Worker w):
    """For each run of terms with the same outside: its text, and where the run starts and ends, in bytes."""
    cdef Speller speller = Speller(w, Style(width=UNBROKEN))
    cdef Span whole = span_of(piece), outside, inside, latest
    cdef const word* inner = whole.start
    cdef word* start = w.top
    cdef Number one = small_number(1)
    cdef bytes words = None
    keys, starts = [], []
    while inner < whole.end:
        split(inner, bracketing, &outside, &inside, w)
        if words is None or not same_words(outside.start, outside.end, latest.start, latest.end):
            words = as_bytes(outside.start, outside.end)
            latest = span_of(words)
            speller.term(latest.start, latest.end, &one, False)
            keys.append(speller.page.take())
            starts.append((inner - whole.start) * sizeof(word))
        w.top = start
        inner = inner_end(inner)
    return zip(keys, starts, [*starts[1:], len(piece)])


def insides(bytes piece, Bracketing bracketing not None, Worker w):
    """The piece of the same terms without their outsides."""
    cdef Span rest = span_of(piece), outside, inside
    cdef word* start = w.top
    cdef word* term
    while rest.start < rest.end:
        term = open_term(w)
        split(rest.start, bracketing, &outside, &inside, w)
        w.top = <word*>inside.end
        move_down(w, term + 2, inside.start)
        term[1] = <word>(inside.end - inside.start)
        put_words(w, inner_body_end(rest.start), inner_end(rest.start))
        term[0] = <word>(w.top - term)
        rest.start = inner_end(rest.start)
    return take_words(start, w)
