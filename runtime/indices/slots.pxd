# Looking for indices in a term.

from formc.runtime.core.environment cimport IndexInfo
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTAS, INDEX, INTEGER, argument_end, contents, factor_end, inner_body, inner_body_end,
    inner_end, is_function, simple, tag_of,
)
from formc.runtime.core.worker cimport Worker


# Whether the slot is an index to which the summation convention applies.
cdef inline bint is_summed(word slot, Worker w) noexcept nogil:
    cdef const IndexInfo* info = w.environment.index_info(slot)
    return info != NULL and info.dimension != simple(INTEGER, 0)


# Whether a declared or dummy index occurs in normal factors, at any depth.
cdef inline bint has_index(const word* factor, const word* end, word slot) noexcept nogil:
    cdef const word* entry
    cdef const word* term
    while factor < end:
        entry = contents(factor)
        if is_function(factor[0]):
            while entry < factor_end(factor):
                if entry[0] == simple(INDEX, slot):
                    return True
                term = entry + 1
                while tag_of(entry[0]) == COMPOSITE and term < argument_end(entry):
                    if has_index(inner_body(term), inner_body_end(term), slot):
                        return True
                    term = inner_end(term)
                entry = argument_end(entry)
        elif COMPONENTS <= factor[0] <= DELTAS:
            while entry < factor_end(factor):
                if entry[0] == slot:
                    return True
                entry += 1
        factor = factor_end(factor)
    return False


cdef inline void sort_slots(word* slots, long count) noexcept nogil:
    cdef long position, place
    for position in range(1, count):
        place = position
        while place > 0 and slots[place - 1] > slots[place]:
            slots[place - 1], slots[place] = slots[place], slots[place - 1]
            place -= 1
