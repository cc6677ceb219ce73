"""Lists of (coefficient, powers of symbols) as terms. Nothing is normalised, so no limit on powers applies."""

from formc.runtime.core.blocks cimport Terms, block_adopt
from formc.runtime.core.environment cimport SymbolInfo
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport integer_from_python, small_number
from formc.runtime.core.terms cimport CHANGED, SYMBOLS, Term, mask_of
from formc.runtime.core.worker cimport Worker, close_factor, open_factor, put, put_blocks_argument
from formc.runtime.expressions.expression cimport Expression


cdef Terms block_of(list terms, Worker w):
    cdef Terms made = Terms()
    cdef word* start = w.top
    cdef Term term
    for coefficient, powers in terms:
        if powers:
            open_factor(w, SYMBOLS)
            for rank, exponent in sorted(powers):
                put(w, rank)
                put(w, exponent)
            close_factor(w, start)
        term = Term(start, w.top, small_number(0), mask_of(start, w.top), CHANGED)
        integer_from_python(&term.coefficient.num, coefficient.numerator)
        integer_from_python(&term.coefficient.den, coefficient.denominator)
        block_adopt(&made.block, &term)
        w.top = start
    return made


def argument_of(list terms, Worker w):
    """The words of the sum, with its terms in the given order."""
    cdef Terms made = block_of(terms, w)
    cdef word* start = w.top
    put_blocks_argument(w, &made.block)
    value = (<char*>start)[:(w.top - start) * sizeof(word)]
    w.top = start
    return value


def expression_of(list terms, Worker w):
    cdef Terms made = block_of(terms, w)
    cdef Expression expression = Expression()
    expression.arrange(&made.block, None, w)
    return expression


def admit_temporary(word rank, Worker w):
    """Let terms hold an extra symbol that has no definition."""
    w.environment.symbols[rank] = SymbolInfo(-0x7FFFFFFF, 0x7FFFFFFF, 0)
