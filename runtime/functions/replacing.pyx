"""Replacing names throughout a term, and the function replace_ that asks for it."""

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument, open_blocks
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport REPLACES_BODY, REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    COMPOSITE, DELTA, DOTS, FUNCTION, INDEX, INTEGER, LOOSE, MINUS_VECTOR, SYMBOL, SYMBOLS, VECTOR, Term,
    argument_end, contents, factor_end, find_factor, inner_body, inner_body_end, inner_end, is_function, is_vector,
    simple, slot_argument, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    check_limits, close_factor, close_sum, close_term, move_down, open_factor, open_sum, open_term, put, put_argument,
    put_number, put_power, put_symbol, put_words,
)
from formc.runtime.expressions.expression cimport Expression

cdef word HIGHEST_FIXED_INDEX = 128


cdef bint has_loose_vectors(const word* argument, word count) noexcept nogil:
    """Whether every term of a composite has this many loose objects, none or one, and that one a vector."""
    cdef const word* inner = argument + 1
    cdef const word* loose
    while inner < argument_end(argument):
        loose = find_factor(inner_body(inner), inner_body_end(inner), LOOSE)
        if count != (0 if loose == NULL else loose[1] - 2) or (count and not is_vector(loose[2])):
            return False
        inner = inner_end(inner)
    return True


cdef bint can_stand_for(word name, const word* value) noexcept nogil:
    cdef word tag = tag_of(value[0])
    if tag_of(name) == SYMBOL:
        return tag == SYMBOL or tag == INTEGER or (tag == COMPOSITE and has_loose_vectors(value, 0))
    if tag_of(name) == VECTOR:
        return tag == VECTOR or tag == MINUS_VECTOR or (tag == COMPOSITE and has_loose_vectors(value, 1))
    if tag_of(name) == INDEX:
        return tag == INDEX or tag == VECTOR or (tag == INTEGER and 0 <= value_of(value[0]) <= HIGHEST_FIXED_INDEX)
    return tag_of(name) == FUNCTION and tag == FUNCTION


cdef bint are_replacements(const Span* pairs) noexcept nogil:
    cdef const word* pair = pairs.start
    while pair < pairs.end:
        if pair + 1 == pairs.end or not can_stand_for(pair[0], pair + 1):
            return False
        pair = argument_end(pair + 1)
    return True


cdef inline const word* value_for(word name, const Span* pairs) noexcept nogil:
    cdef const word* pair = pairs.start
    while pair < pairs.end:
        if pair[0] == name:
            return pair + 1
        pair = argument_end(pair + 1)
    return NULL


cdef int mentions(const word* argument, const Span* pairs, Worker w) except -1 nogil:
    """Whether a name to be replaced occurs anywhere in an argument."""
    cdef const word* inner = argument + 1
    cdef const word* factor
    if tag_of(argument[0]) == MINUS_VECTOR:
        return value_for(simple(VECTOR, value_of(argument[0])), pairs) != NULL
    if tag_of(argument[0]) != COMPOSITE:
        return value_for(argument[0], pairs) != NULL
    check_limits(w)
    while inner < argument_end(argument):
        factor = inner_body(inner)
        while factor < inner_body_end(inner):
            if factor_mentions(factor, pairs, w):
                return True
            factor = factor_end(factor)
        inner = inner_end(inner)
    return False


cdef int factor_mentions(const word* factor, const Span* pairs, Worker w) except -1 nogil:
    cdef const word* entry = contents(factor)
    cdef const word* end = factor_end(factor)
    if is_function(factor[0]):
        while entry < end and not mentions(entry, pairs, w):
            entry = argument_end(entry)
        return entry < end or value_for(simple(FUNCTION, factor[0]), pairs) != NULL
    if factor[0] == SYMBOLS:
        while entry < end and value_for(simple(SYMBOL, entry[0]), pairs) == NULL:
            entry += 2
    elif factor[0] == DOTS:
        while (entry < end and value_for(simple(VECTOR, entry[0]), pairs) == NULL
               and value_for(simple(VECTOR, entry[1]), pairs) == NULL):
            entry += 3
    else:
        while entry < end and value_for(slot_argument(entry[0]), pairs) == NULL:
            entry += 1
    return entry < end


cdef int put_negated_argument(const word* argument, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef Number minus = small_number(-1)
    if tag_of(argument[0]) == VECTOR or tag_of(argument[0]) == MINUS_VECTOR:
        put(w, simple(VECTOR + MINUS_VECTOR - tag_of(argument[0]), value_of(argument[0])))
        return 0
    put_number(w, &minus)
    put_power(w, argument, 1)
    return collapse_to_argument(start, w)


cdef inline void put_replaced_name(word name, const Span* pairs, Worker w) noexcept nogil:
    cdef const word* value = value_for(name, pairs)
    if value == NULL:
        put(w, name)
    else:
        put_argument(w, value)


cdef int put_replaced_argument(const word* argument, const Span* pairs, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef word tag = tag_of(argument[0])
    if tag != COMPOSITE and tag != MINUS_VECTOR:
        put_replaced_name(argument[0], pairs, w)
    elif not mentions(argument, pairs, w):
        put_argument(w, argument)
    elif tag == MINUS_VECTOR:
        put_negated_argument(value_for(simple(VECTOR, value_of(argument[0])), pairs), w)
    else:
        put_replaced_value(argument, pairs, w)
        collapse_to_argument(start, w)
    return 0


cdef int put_replaced_value(const word* argument, const Span* pairs, Worker w) except -1 nogil:
    cdef word* total = open_sum(w)
    cdef word* inner
    cdef Reader reader
    open_argument(&reader, argument)
    while advance(&reader):
        inner = open_term(w)
        put_replaced(reader.term.body, reader.term.end, pairs, w)
        close_term(w, inner, &reader.term.coefficient)
    return close_sum(w, total)


cdef inline void put_contraction(word first, word second, const Span* pairs, Worker w) noexcept nogil:
    cdef word* delta = open_factor(w, DELTA)
    put_replaced_name(slot_argument(first), pairs, w)
    put_replaced_name(slot_argument(second), pairs, w)
    close_factor(w, delta)


cdef int put_replaced_dot(const word* entry, const Span* pairs, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef word* power
    put_contraction(entry[0], entry[1], pairs, w)
    if tag_of(start[2]) == VECTOR and tag_of(start[3]) == VECTOR:
        start[0], start[1], start[2], start[3] = DOTS, 5, value_of(start[2]), value_of(start[3])
        put(w, entry[2])
    elif entry[2] != 1:
        collapse_to_argument(start, w)
        power = w.top
        put_power(w, start, entry[2])
        move_down(w, start, power)
    return 0


cdef int put_replaced_function(const word* function, const Span* pairs, Worker w) except -1 nogil:
    cdef const word* name = value_for(simple(FUNCTION, function[0]), pairs)
    cdef const word* argument = contents(function)
    cdef word* replaced = open_factor(w, function[0] if name == NULL else value_of(name[0]))
    while argument < factor_end(function):
        put_replaced_argument(argument, pairs, w)
        argument = argument_end(argument)
    close_factor(w, replaced)
    return 0


cdef int put_replaced_entries(const word* factor, const Span* pairs, Worker w) except -1 nogil:
    cdef const word* entry = contents(factor)
    cdef const word* value
    cdef word name
    while entry < factor_end(factor):
        if factor[0] == SYMBOLS:
            value = value_for(simple(SYMBOL, entry[0]), pairs)
            if value == NULL:
                put_symbol(w, entry[0], entry[1])
            else:
                put_power(w, value, entry[1])
            entry += 2
        elif factor[0] == DOTS:
            put_replaced_dot(entry, pairs, w)
            entry += 3
        elif factor[0] == LOOSE:
            name = slot_argument(entry[0])
            value = value_for(name, pairs)
            put_power(w, &name if value == NULL else value, 1)
            entry += 1
        else:
            put_contraction(entry[0], entry[1], pairs, w)
            entry += 2
    return 0


cdef int put_replaced(const word* body, const word* end, const Span* pairs, Worker w) except -1 nogil:
    while body < end:
        check_limits(w)
        if is_function(body[0]):
            put_replaced_function(body, pairs, w)
        elif factor_mentions(body, pairs, w):
            put_replaced_entries(body, pairs, w)
        else:
            put_words(w, body, factor_end(body))
        body = factor_end(body)
    return 0


cdef int put_plain_pairs(const word* function, Worker w) except -1 nogil:
    """Append the function's arguments, with each pair `-p,v` turned into `p,-v`."""
    cdef const word* argument = contents(function)
    cdef bint is_name = True, negated = False
    while argument < factor_end(function):
        if is_name:
            negated = tag_of(argument[0]) == MINUS_VECTOR
        if negated:
            put_negated_argument(argument, w)
        else:
            put_argument(w, argument)
        is_name = not is_name
        argument = argument_end(argument)
    return 0


cdef class Replace(Evaluator):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Span pairs = Span(contents(function), factor_end(function))
        if not are_replacements(&pairs):
            put_plain_pairs(function, w)
            pairs = Span(replacement[0], w.top)
            if not are_replacements(&pairs):
                w.top = replacement[0]
                return STAYS
            replacement[0] = w.top
        put_replaced(term.body, function, &pairs, w)
        put_replaced(factor_end(function), term.end, &pairs, w)
        return REPLACES_BODY


cdef bint holds(Expression expression, word name, Worker w) except -1:
    cdef word[2] pair = [name, name]
    cdef Span pairs = Span(&pair[0], &pair[0] + 2)
    cdef const word* factor
    cdef Reader reader
    open_blocks(&reader, expression.terms(w))
    while advance(&reader):
        factor = reader.term.body
        while factor < reader.term.end:
            if factor_mentions(factor, &pairs, w):
                close_reader(&reader)
                return True
            factor = factor_end(factor)
    return False


cdef class Renamed(Evaluator):
    """An expression under wildcards and counters. Each name is given as its tag and value, which nothing replaces."""

    def __init__(self, environment):
        self.immediate = True

    def rewrite(self, node, Worker worker):
        cdef word name
        subject, changes = node[2][0], []
        source = worker.environment.expressions.get(subject[1]) if subject[0] in ("expression", "bracket") else None
        if not isinstance(source, Expression):  # as in FORM, a definition in this very module is left as written
            return subject
        for variable, value in zip(node[2][1::2], node[2][2::2]):
            name = worker.environment.simple_argument(variable)
            if holds(source, name, worker):
                changes += [("number", tag_of(name), ()), ("number", value_of(name), ()), value]
        return (node[0], node[1], (subject, *changes)) if changes else subject

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* change = argument_end(contents(function))
        while change < factor_end(function):
            put(w, simple(value_of(change[0]), value_of(change[1])))
            put_argument(w, change + 2)
            change = argument_end(change + 2)
        cdef Span pairs = Span(replacement[0], w.top)
        replacement[0] = w.top
        put_replaced_value(contents(function), &pairs, w)
        return REPLACES_FUNCTION
