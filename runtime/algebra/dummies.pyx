"""Finding and renumbering dummy indices."""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTAS, FIRST_DUMMY, FIRST_TEMPORARY, INDEX, SUM, argument_end, contents, factor_end,
    inner_body, inner_body_end, inner_end, is_function, simple, tag_of, value_of,
)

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
    if visit.numbers == NULL:
        visit.highest = max(visit.highest, number)
        return slot + visit.shift
    while visit.highest < number:  # the table is the last thing on the scratch stack, and grows as needed
        visit.highest += 1
        visit.numbers[visit.highest] = 0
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
    """As a slot and as an argument, a dummy is a positive word with bit 26 or 29, which few others have."""
    cdef uint64_t seen = 0, pair
    if (end - start) & 1:
        start += 1  # a code
    while start < end:
        memcpy(&pair, start, sizeof(pair))
        seen |= (pair << 5 | pair << 2) & ~pair
        start += 2
    return seen & 0x8000000080000000UL != 0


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
    if not may_have_dummies(body, end):
        return False
    cdef Visit visit = Visit(0, 0, w.top, 0, False)
    visit_body(body, end, &visit)
    return visit.changed
