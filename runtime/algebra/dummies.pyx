"""Finding and renumbering dummy indices."""

from libc.string cimport memset

from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTAS, FIRST_DUMMY, FIRST_TEMPORARY, INDEX, SUM, argument_end, contents, factor_end,
    inner_body, inner_body_end, inner_end, is_function, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport allocate

# One walk over all dummies, which gives each the number `numbers[n]`, or else n + shift.
cdef struct Visit:
    word highest
    word shift
    word* numbers  # 0 for a dummy not yet seen
    word seen
    bint changed


cdef class Reserved:
    pass


cdef inline word visit_slot(word slot, Visit* visit) noexcept nogil:
    cdef word number = slot - FIRST_DUMMY
    if not FIRST_DUMMY < slot < FIRST_TEMPORARY:
        return slot
    visit.highest = max(visit.highest, number)
    if visit.numbers == NULL:
        return slot + visit.shift
    if visit.numbers[number] == 0:
        visit.seen += 1
        visit.numbers[number] = visit.seen
        visit.changed |= visit.seen != number
    return FIRST_DUMMY + visit.numbers[number]


cdef void visit_arguments(word* argument, const word* end, Visit* visit) noexcept nogil:
    cdef const word* term
    cdef word slot
    while argument < end:
        if tag_of(argument[0]) == INDEX:
            slot = visit_slot(value_of(argument[0]), visit)
            if slot != value_of(argument[0]):
                argument[0] = simple(INDEX, slot)
        elif tag_of(argument[0]) == COMPOSITE:
            term = argument + 1
            while term < argument_end(argument):
                visit_body(<word*>inner_body(term), inner_body_end(term), visit)
                term = inner_end(term)
        argument = <word*>argument_end(argument)


cdef void visit_body(word* factor, const word* end, Visit* visit) noexcept nogil:
    cdef word position, slot
    while factor < end:
        if is_function(factor[0]) or factor[0] == SUM:
            visit_arguments(<word*>contents(factor) + (factor[0] == SUM), factor_end(factor), visit)
        elif COMPONENTS <= factor[0] <= DELTAS:
            for position in range(2, factor[1]):
                slot = visit_slot(factor[position], visit)
                if slot != factor[position]:
                    factor[position] = slot
        factor = <word*>factor_end(factor)


cdef inline bint may_have_dummies(const word* start, const word* end) noexcept nogil:
    """As a slot and as an argument, a dummy is a positive word with a high bit that few others have."""
    cdef word seen = 0
    while start < end:
        seen |= start[0] & ~(start[0] >> 31)
        start += 1
    return seen & (FIRST_DUMMY | simple(0, FIRST_DUMMY)) != 0


cdef word highest_dummy(const word* body, const word* end) noexcept nogil:
    cdef Visit visit = Visit(0, 0, NULL, 0, False)
    if not may_have_dummies(body, end):
        return 0
    visit_body(<word*>body, end, &visit)  # writes nothing, as nothing changes
    return visit.highest


cdef void shift_dummies(word* body, word* end, word shift) noexcept nogil:
    cdef Visit visit = Visit(0, shift, NULL, 0, False)
    visit_body(body, end, &visit)


cdef int renumber_dummies(word* body, word* end, Worker w) except -1 nogil:
    cdef size_t size = (highest_dummy(body, end) + 1) * sizeof(word)
    cdef word* mark = w.top
    if size == sizeof(word):
        return False
    cdef Visit visit = Visit(0, 0, <word*>allocate(w, size), 0, False)
    memset(visit.numbers, 0, size)
    visit_body(body, end, &visit)
    w.top = mark
    return visit.changed
