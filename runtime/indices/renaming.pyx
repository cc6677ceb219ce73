"""Listing the dummy indices of a term, and renaming them."""

from libc.string cimport memset

from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTAS, FIRST_DUMMY, FIRST_TEMPORARY, INDEX, argument_end, contents, factor_end, inner_body,
    inner_body_end, inner_end, is_function, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport move_down, put, put_words
from formc.runtime.functions.replacing cimport put_replaced


cdef inline long position_of(const word* slots, long count, word slot) noexcept nogil:
    cdef long position
    for position in range(count):
        if slots[position] == slot:
            return position
    return -1


cdef inline long look_up(const Dummies* dummies, word slot) noexcept nogil:
    cdef long hint = dummies.hints[slot & (HINTS - 1)] - 1
    return hint if hint < 0 or dummies.slots[hint] == slot else position_of(dummies.slots, dummies.count, slot)


cdef inline void enlist(Dummies* dummies, word slot) noexcept nogil:
    dummies.slots[dummies.count] = slot
    dummies.count += 1
    dummies.hints[slot & (HINTS - 1)] = <unsigned char>min(dummies.count, 255)


cdef inline void note(word slot, const Span* summed, bint is_nested, Dummies* dummies) noexcept nogil:
    if not FIRST_DUMMY + dummies.reserved < slot < FIRST_TEMPORARY:
        if summed == NULL or position_of(summed.start, summed.end - summed.start, slot) < 0:
            return
    dummies.is_nested |= is_nested
    if look_up(dummies, slot) < 0:
        enlist(dummies, slot)


cdef void search(const word* factor, const word* end, const Span* summed, bint is_nested, Dummies* dummies
                 ) noexcept nogil:
    cdef const word* entry
    cdef const word* term
    while factor < end:
        entry = contents(factor)
        while is_function(factor[0]) and entry < factor_end(factor):
            if tag_of(entry[0]) == INDEX:
                note(value_of(entry[0]), summed, is_nested, dummies)
            term = entry + 1
            while tag_of(entry[0]) == COMPOSITE and term < argument_end(entry):
                search(inner_body(term), inner_body_end(term), summed, True, dummies)
                term = inner_end(term)
            entry = argument_end(entry)
        while COMPONENTS <= factor[0] <= DELTAS and entry < factor_end(factor):
            note(entry[0], summed, is_nested, dummies)
            entry += 1
        factor = factor_end(factor)


cdef int find_dummies(const Term* term, const Span* summed, word reserved, Dummies* dummies, Worker w) except -1 nogil:
    cdef long position
    dummies.reserved = reserved
    dummies.slots, dummies.count, dummies.is_nested = w.top, 0, False
    memset(dummies.hints, 0, HINTS)
    search(term.body, term.end, summed, False, dummies)
    w.top += dummies.count
    dummies.targets = w.top
    for position in range(dummies.count):
        put(w, <word>(FIRST_DUMMY + reserved + 1 + position))
    return 0


cdef void list_by_number(Dummies* dummies) noexcept nogil:
    cdef long count = dummies.count
    dummies.count = 0
    while dummies.count < count:
        enlist(dummies, dummies.targets[dummies.count])


cdef inline word renamed(word slot, const Dummies* dummies) noexcept nogil:
    cdef long position = look_up(dummies, slot)
    return slot if position < 0 else dummies.targets[position]


cdef int put_renamed_throughout(const Term* term, const Dummies* dummies, Worker w) except -1 nogil:
    """Composite arguments must be put in order again."""
    cdef word* start = w.top
    cdef long position
    for position in range(dummies.count):
        put(w, simple(INDEX, dummies.slots[position]))
        put(w, simple(INDEX, dummies.targets[position]))
    cdef Span pairs = Span(start, w.top)
    put_replaced(term.body, term.end, &pairs, w)
    move_down(w, start, pairs.end)
    return 0


cdef int put_renamed(const Term* term, const Dummies* dummies, Worker w) except -1 nogil:
    if dummies.is_nested:
        return put_renamed_throughout(term, dummies, w)
    cdef word* factor = w.top
    cdef word* entry
    put_words(w, term.body, term.end)
    while factor < w.top:
        entry = factor + 2
        while is_function(factor[0]) and entry < factor_end(factor):
            if tag_of(entry[0]) == INDEX:
                entry[0] = simple(INDEX, renamed(value_of(entry[0]), dummies))
            entry = <word*>argument_end(entry)
        while COMPONENTS <= factor[0] <= DELTAS and entry < factor_end(factor):
            entry[0] = renamed(entry[0], dummies)
            entry += 1
        factor += factor[1]
    return 0
