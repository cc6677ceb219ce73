"""What the preprocessor asks about the value of an expression or a $-variable."""

from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument, open_blocks
from formc.runtime.core.environment cimport Dollar
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport number_compare
from formc.runtime.core.terms cimport Span, same_words, term_weight
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression


cdef int open_value(Reader* reader, value, Worker w) except -1:
    """The value is an Expression, or the words of a $-variable, of which the first argument counts."""
    cdef Span words
    w.reset()
    if isinstance(value, Expression):
        open_blocks(reader, (<Expression>value).terms(w))
        return 0
    words = span_of(value)
    if words.start == words.end:
        open_blocks(reader, NULL)
    else:
        open_argument(reader, words.start)
    return 0


def termsin(value, Worker w):
    if isinstance(value, Expression):
        return len(value)
    cdef Reader reader
    cdef long count = 0
    open_value(&reader, value, w)
    while advance(&reader):
        count += 1
    return count


def size(value, Worker w):
    """In FORM's words."""
    cdef Reader reader
    cdef long words = 1
    open_value(&reader, value, w)
    while advance(&reader):
        words += term_weight(&reader.term)
    return words


def isnumerical(value, Worker w):
    """As in FORM, zero counts as a number in a $-variable, but not in an expression."""
    if isinstance(value, Expression) and len(value) == 0:
        return False
    cdef Reader reader
    open_value(&reader, value, w)
    while advance(&reader):
        if reader.term.body != reader.term.end:
            close_reader(&reader)
            return False
    return True


def is_factorized(word dollar, Worker w):
    return w.environment.dollars[dollar].factor_count > 0


def are_equal(Expression first, Expression second, Worker w):
    if first is second or first.count != second.count:
        return first is second
    cdef Reader left, right
    open_value(&left, first, w)
    open_value(&right, second, w)
    try:
        while advance(&left) and advance(&right):
            if (not same_words(left.term.body, left.term.end, right.term.body, right.term.end)
                    or number_compare(&left.term.coefficient, &right.term.coefficient) != 0):
                return False
        return True
    finally:
        close_reader(&left)
        close_reader(&right)


def exchange_dollars(word first, word second, Worker w):
    cdef Dollar* dollars = w.environment.dollars
    dollars[first], dollars[second] = dollars[second], dollars[first]
