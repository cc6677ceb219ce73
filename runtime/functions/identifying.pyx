"""id_(x^2,a,f(y),b), which does to its term what `id x^2 = a; also f(y) = b;` would."""

from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport is_one
from formc.runtime.core.steps cimport REPLACES_BODY, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    DOTS, SYMBOLS, Term, argument_end, contents, factor_end, find_factor, is_function, is_single_term, same_words,
)
from formc.runtime.core.worker cimport Worker, allocate, close_factor, open_factor, put_power, put_words
from formc.runtime.functions.operands cimport Row, list_arguments


cdef inline long entry_width(word code) noexcept nogil:
    return 2 if code == SYMBOLS else 3 if code == DOTS else 0


cdef bint is_pattern(const word* argument) noexcept nogil:
    """One function, or a power of one symbol or dot product."""
    cdef Reader reader
    cdef const word* factor
    if not is_single_term(argument):
        return False
    open_argument(&reader, argument)
    advance(&reader)
    factor = reader.term.body
    cdef bint answer = (is_one(&reader.term.coefficient) and factor < reader.term.end
                        and factor_end(factor) == reader.term.end
                        and (is_function(factor[0]) or factor[1] == 2 + entry_width(factor[0])))
    close_reader(&reader)
    return answer


cdef long take_power(const word* pattern, word* body, word* end) noexcept nogil:
    """Divide the body by the pattern as often as it goes, and return how often. A power of 0 may remain."""
    cdef long width = entry_width(pattern[0]), times
    cdef const word* wanted = contents(pattern)
    cdef const word* factor = find_factor(body, end, pattern[0])
    if factor == NULL:
        return 0
    cdef word* entry = <word*>contents(factor)
    while entry < factor_end(factor):
        if same_words(entry, entry + width - 1, wanted, wanted + width - 1):
            times = max(0, entry[width - 1] // wanted[width - 1])
            entry[width - 1] -= times * wanted[width - 1]
            return times
        entry += width
    return 0


cdef void put_remaining(const word* factor, Worker w) noexcept nogil:
    cdef long width = entry_width(factor[0])
    cdef const word* entry = contents(factor)
    cdef word* remaining
    if width == 0:
        put_words(w, factor, factor_end(factor))
        return
    while entry < factor_end(factor):
        if entry[width - 1]:
            remaining = open_factor(w, factor[0])
            put_words(w, entry, entry + width)
            close_factor(w, remaining)
        entry += width


# A pattern and its value. `times` is how often it has matched.
cdef struct Rule:
    Reader pattern
    const word* value
    long times


cdef int put_identified(const word* factor, Rule* rules, long count, Worker w) except -1 nogil:
    """A function's pattern matches once, and its value takes the function's place."""
    cdef Rule* rule
    for rule in rules[:count]:
        if (is_function(factor[0]) and rule.times == 0
                and same_words(factor, factor_end(factor), rule.pattern.term.body, rule.pattern.term.end)):
            rule.times = 1
            return put_power(w, rule.value, 1)
    put_remaining(factor, w)
    return 0


cdef class Id(Evaluator):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Row row
        cdef long position
        list_arguments(&row, contents(function), factor_end(function), w)
        for position in range(0, row.count, 2):
            if position + 1 == row.count or not is_pattern(row.items[position]):
                w.top = replacement[0]
                return STAYS
        cdef long count = row.count // 2
        cdef Rule* rules = <Rule*>allocate(w, count * sizeof(Rule))
        cdef Rule* rule
        cdef word* body = w.top
        put_words(w, term.body, function)
        put_words(w, factor_end(function), term.end)
        replacement[0] = w.top
        for position in range(count):
            rule = &rules[position]
            open_argument(&rule.pattern, row.items[2 * position])
            advance(&rule.pattern)
            rule.value = argument_end(row.items[2 * position])
            rule.times = 0
            if not is_function(rule.pattern.term.body[0]):
                rule.times = take_power(rule.pattern.term.body, body, replacement[0])
        while body < replacement[0]:
            put_identified(body, rules, count, w)
            body += body[1]
        for rule in rules[:count]:
            if not is_function(rule.pattern.term.body[0]):
                put_power(w, rule.value, rule.times)
        return REPLACES_BODY
