# A term taken apart, on the scratch stack, while it is normalised.

from formc.runtime.core.memory cimport fail, unlikely, word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.worker cimport Worker, check_limits

# A row of words that grows into space set aside for it.
cdef struct Row:
    word* start
    word* end

cdef struct Factors:
    Number* coefficient
    word** noncommuting
    word** commuting
    long noncommuting_count
    long commuting_count
    bint has_evaluators
    Row symbols  # in order, each once; powers may be zero
    Row dots  # likewise
    Row loose
    Row components
    Row deltas


# `check_limits` after so many short steps, such as the moves of a sort by insertion.
cdef inline int check_after(Worker w, long steps) except -1 nogil:
    if unlikely(steps > 64):
        w.patience -= steps >> 4
        return check_limits(w)
    return 0


# Powers stay below 2^31 in size, so that each can be negated.
cdef inline int store_power(word* place, long power) except -1 nogil:
    if unlikely(not -0x7FFFFFFF <= power <= 0x7FFFFFFF):
        return fail("A power is too large")
    place[0] = <word>power
    return 0


cdef inline int add_symbol(Row* row, word rank, word power) except -1 nogil:
    cdef word* place = row.end
    cdef word* entry = row.end
    while place > row.start and place[-2] > rank:
        place -= 2
    if place > row.start and place[-2] == rank:
        return store_power(place - 1, <long>place[-1] + power)
    while entry > place:
        entry[0], entry[1] = entry[-2], entry[-1]
        entry -= 2
    place[0], place[1] = rank, power
    row.end += 2
    return 0


cdef inline int add_dot(Row* row, word first, word second, word power) except -1 nogil:
    cdef word* place = row.end
    cdef word* entry = row.end
    if first > second:
        first, second = second, first
    while place > row.start and (place[-3] > first or place[-3] == first and place[-2] > second):
        place -= 3
    if place > row.start and place[-3] == first and place[-2] == second:
        return store_power(place - 1, <long>place[-1] + power)
    while entry > place:
        entry[0], entry[1], entry[2] = entry[-3], entry[-2], entry[-1]
        entry -= 3
    place[0], place[1], place[2] = first, second, power
    row.end += 3
    return 0


# Contract the deltas and components, also into the functions, which must be writable, and sort what is left
# of them. Returns False if the term vanishes.
cdef int contract(Factors* factors, Worker w) except -1 nogil
