"""The commonest composite arguments, such as `n-1+x` or `4-2*ep-n*(m+1)*s`, without raw terms in between."""

from libc.string cimport memcpy

from formc.runtime.algebra.factors cimport Row, add_symbol
from formc.runtime.algebra.parts cimport ADDITION, FACTORS, PRODUCT, WILDCARD
from formc.runtime.core.environment cimport SymbolInfo
from formc.runtime.core.memory cimport add_overflows, multiply_overflows, word
from formc.runtime.core.numbers cimport Number, fits_small, number_clear, number_scale, read_number, small_number
from formc.runtime.core.sorter cimport Sorter, sorter_add
from formc.runtime.core.terms cimport (
    COMPOSITE, IMAGINARY_UNIT, INTEGER, NUMBER, SYMBOL, SYMBOLS, Term, argument_end, contents, factor_end, inner_body,
    inner_body_end, inner_end, tag_of, value_of,
)
from formc.runtime.core.worker cimport put_gathered_argument

cdef enum:
    MOST_WORDS = 32  # of the symbols of one term
    DEEPEST = 4

# scale * symbols * sum
cdef struct Summand:
    long scale
    Row symbols
    const word* sum  # a composite argument, or NULL


cdef inline int take_symbols(Row* row, const word* factor) except -1 nogil:
    cdef const word* entry = contents(factor)
    if factor[0] != SYMBOLS or (row.end - row.start) + factor[1] > MOST_WORDS:
        return False
    while entry < factor_end(factor):
        add_symbol(row, entry[0], entry[1])
        entry += 2
    return True


cdef inline int take_value(Summand* summand, const Span* value) except -1 nogil:
    cdef word[4] factor
    if value.start == value.end or argument_end(value.start) != value.end:
        return False
    if tag_of(value.start[0]) == INTEGER:
        return not multiply_overflows(summand.scale, value_of(value.start[0]), &summand.scale)
    if tag_of(value.start[0]) == SYMBOL:
        factor[0], factor[1], factor[2], factor[3] = SYMBOLS, 4, value_of(value.start[0]), 1
        return take_symbols(&summand.symbols, factor)
    if tag_of(value.start[0]) != COMPOSITE or summand.sum != NULL:
        return False
    summand.sum = value.start
    return True


cdef int take_integer_sum(Summand* summand, const Part* part, const Span* bindings, int depth) except -1 nogil:
    cdef word[MOST_WORDS] symbols
    cdef Summand inner
    cdef long total = 0, number
    for number in range(part.count):
        inner = Summand(1, Row(&symbols[0], &symbols[0]), NULL)
        if (not take(&inner, &part.parts[number], bindings, depth + 1) or inner.sum != NULL
                or inner.symbols.end > inner.symbols.start or add_overflows(total, inner.scale, &total)):
            return False
    return not multiply_overflows(summand.scale, total, &summand.scale)


cdef int take(Summand* summand, const Part* part, const Span* bindings, int depth) except -1 nogil:
    """Multiply the summand by a part, and tell whether it still has its form."""
    cdef const word* factor = part.words
    cdef long number
    if part.kind == WILDCARD:
        return take_value(summand, &bindings[part.value])
    if part.kind == FACTORS and part.arithmetic:
        return not multiply_overflows(summand.scale, part.integer, &summand.scale)
    if part.kind == FACTORS:
        while factor < part.words + part.length:
            if factor[0] == NUMBER and factor[1] == 4 and factor[3] == 1:
                if multiply_overflows(summand.scale, factor[2], &summand.scale):
                    return False
            elif not take_symbols(&summand.symbols, factor):
                return False
            factor = factor_end(factor)
        return True
    if depth == DEEPEST or part.kind != PRODUCT and not (part.kind == ADDITION and part.arithmetic):
        return False
    if part.kind == ADDITION:
        return take_integer_sum(summand, part, bindings, depth)
    for number in range(part.count):
        if not take(summand, &part.parts[number], bindings, depth + 1):
            return False
    return True


cdef int add_term(Sorter* sorter, const Row* symbols, const Number* coefficient, Worker w) except -1 nogil:
    cdef const word* entry = symbols.start
    cdef const SymbolInfo* info
    cdef word* out = w.top + 2
    while entry < symbols.end:
        if entry[0] == IMAGINARY_UNIT:
            return False
        if entry[1]:
            info = &w.environment.symbols[entry[0]]
            if info.cycle or not info.lowest <= entry[1] <= info.highest:
                return info.cycle == 0
            out[0], out[1] = entry[0], entry[1]
            out += 2
        entry += 2
    w.top[0], w.top[1] = SYMBOLS, <word>(out - w.top)
    cdef Term term = Term(w.top, out, coefficient[0], 0, 0)
    if out == w.top + 2:
        term.end = term.body
    sorter_add(sorter, &term)
    return True


cdef int add_summand(Sorter* sorter, const Summand* summand, Worker w) except -1 nogil:
    cdef Number coefficient = small_number(summand.scale)
    cdef word[MOST_WORDS] space
    cdef Row symbols
    cdef const word* term
    cdef bint fits = True
    if summand.sum == NULL:
        return add_term(sorter, &summand.symbols, &coefficient, w)
    term = summand.sum + 1
    while fits and term < argument_end(summand.sum):
        symbols = Row(&space[0], &space[0] + (summand.symbols.end - summand.symbols.start))
        memcpy(space, summand.symbols.start, (symbols.end - symbols.start) * sizeof(word))
        if term[1] and not take_symbols(&symbols, inner_body(term)):
            return False
        coefficient = read_number(inner_body_end(term), inner_end(term))
        number_scale(&coefficient, summand.scale)
        fits = add_term(sorter, &symbols, &coefficient, w)
        number_clear(&coefficient)
        term = inner_end(term)
    return fits


cdef int put_polynomial_argument(const Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef Sorter* sorter = w.borrow_sorter()
    cdef word[MOST_WORDS] symbols
    cdef Summand summand
    cdef long number
    for number in range(part.count):
        summand = Summand(1, Row(&symbols[0], &symbols[0]), NULL)
        if not (take(&summand, &part.parts[number], bindings, 0) and fits_small(summand.scale)
                and add_summand(sorter, &summand, w)):
            w.return_sorter()
            return False
    put_gathered_argument(w)
    return True
