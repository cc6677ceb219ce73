"""Contracting indices: d_ with d_, with components and into functions, then components likewise.

Each contraction takes the first other occurrence of the index, and reaches only top-level arguments.
"""

from libc.string cimport memmove

from formc.runtime.core.environment cimport Environment
from formc.runtime.core.numbers cimport number_scale
from formc.runtime.core.terms cimport (
    FIRST_INDEX, INDEX, INTEGER, SYMBOL, argument_end, contents, factor_end, simple, slot_argument, tag_of, value_of,
)

cdef enum:
    REPLACE = 31 << 1


cdef inline bint is_summable(word slot, Environment environment) noexcept nogil:
    return slot >= FIRST_INDEX and environment.index_info(slot).dimension != simple(INTEGER, 0)


cdef inline void remove_pair(Row* row, word* pair) noexcept nogil:
    row.end -= 2
    memmove(pair, pair + 2, (row.end - pair) * sizeof(word))


cdef inline word* find_slot(word* start, word* end, word slot) noexcept nogil:
    while start < end:
        if start[0] == slot:
            return start
        start += 1
    return NULL


cdef bint replace_in(word** functions, long count, word index, word slot) noexcept nogil:
    cdef word wanted = simple(INDEX, index)
    cdef word* argument
    cdef long number
    for number in range(count):
        if functions[number][0] == REPLACE:  # it names indices, and does not carry them
            continue
        argument = <word*>contents(functions[number])
        while argument < factor_end(functions[number]):
            if argument[0] == wanted:
                argument[0] = slot_argument(slot)
                return True
            argument = <word*>argument_end(argument)
    return False


cdef inline bint replace_in_functions(Factors* factors, word index, word slot) noexcept nogil:
    return (replace_in(factors.noncommuting, factors.noncommuting_count, index, slot)
            or replace_in(factors.commuting, factors.commuting_count, index, slot))


cdef int evaluate_delta(Factors* factors, const word* pair, Environment environment) except -1 nogil:
    """Returns whether this d_ is a number or a symbol, which the term then has."""
    cdef word dimension
    if 0 <= pair[0] < FIRST_INDEX and 0 <= pair[1] < FIRST_INDEX:
        if pair[0] != pair[1]:
            number_scale(factors.coefficient, 0)
        elif <size_t>pair[0] < environment.metric_size:
            number_scale(factors.coefficient, environment.metric[pair[0]])
        return True
    if pair[0] != pair[1] or not is_summable(pair[0], environment):
        return False
    dimension = environment.index_info(pair[0]).dimension
    if tag_of(dimension) == SYMBOL:
        add_symbol(&factors.symbols, value_of(dimension), 1)
    else:
        number_scale(factors.coefficient, value_of(dimension))
    return True


cdef bint pass_on(const word* pair, word* start, word* end, Environment environment) noexcept nogil:
    """Let a d_ rename an index among some slots."""
    cdef int side
    cdef word* other
    for side in range(2):
        if is_summable(pair[side], environment):
            other = find_slot(start, end, pair[side])
            if other != NULL:
                other[0] = pair[1 - side]
                return True
    return False


cdef bint absorb_later(word* pair, Row* deltas, Environment environment) noexcept nogil:
    """Join a later d_ to this one. As in FORM, the last d_ fills the gap, which decides the name that stays."""
    cdef int side
    cdef word* other
    cdef long position
    for side in range(2):
        other = find_slot(pair + 2, deltas.end, pair[side]) if is_summable(pair[side], environment) else NULL
        if other != NULL:
            position = other - pair
            pair[side] = pair[position ^ 1]
            deltas.end -= 2
            pair[position & ~1], pair[position | 1] = deltas.end[0], deltas.end[1]
            return True
    return False


cdef int contract_deltas(Factors* factors, Environment environment) except -1 nogil:
    cdef Row* deltas = &factors.deltas
    cdef word* pair = deltas.start
    while pair < deltas.end:
        if evaluate_delta(factors, pair, environment):
            deltas.end -= 2
            pair[0], pair[1] = deltas.end[0], deltas.end[1]
        elif not absorb_later(pair, deltas, environment):
            pair += 2
    pair = deltas.start
    while pair < deltas.end:
        if (pass_on(pair, factors.components.start, factors.components.end, environment)
                or is_summable(pair[0], environment) and replace_in_functions(factors, pair[0], pair[1])
                or is_summable(pair[1], environment) and replace_in_functions(factors, pair[1], pair[0])):
            remove_pair(deltas, pair)
        else:
            if pair[0] > pair[1]:
                pair[0], pair[1] = pair[1], pair[0]
            pair += 2
    return 0


cdef int contract_components(Factors* factors, Environment environment) except -1 nogil:
    cdef Row* components = &factors.components
    cdef word* pair = components.start
    cdef word* other
    while pair < components.end:
        if is_summable(pair[1], environment):
            other = find_slot(pair + 2, components.end, pair[1])
            if other != NULL:
                add_dot(&factors.dots, pair[0], other[-1], 1)
                remove_pair(components, other - 1)
            if other != NULL or replace_in_functions(factors, pair[1], pair[0]):
                remove_pair(components, pair)
                continue
        pair += 2
    return 0


cdef void sort_pairs(Row* row) noexcept nogil:
    cdef word* pair = row.start + 2
    cdef word* place
    cdef word first, second
    while pair < row.end:
        first, second, place = pair[0], pair[1], pair
        while place > row.start and (place[-2] > first or place[-2] == first and place[-1] > second):
            place[0], place[1] = place[-2], place[-1]
            place -= 2
        place[0], place[1] = first, second
        pair += 2


cdef int contract(Factors* factors, Worker w) except -1 nogil:
    contract_deltas(factors, w.environment)
    contract_components(factors, w.environment)
    sort_pairs(&factors.deltas)
    sort_pairs(&factors.components)
    return factors.coefficient.num != 0
