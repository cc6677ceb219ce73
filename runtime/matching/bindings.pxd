# The values of the wildcards during a search, and the state of that search.

from formc.runtime.core.memory cimport likely, word
from formc.runtime.core.terms cimport (
    COMPOSITE, INDEX, INTEGER, LARGEST_SIMPLE, Span, argument_end, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, allocate
from formc.runtime.matching.patterns cimport Call, Product, Wildcard
from formc.runtime.matching.subject cimport Piece, Subject

cdef enum:
    CELL = 6  # words: room for any integer below 2^31 as an argument

# A value points into the term, or into the slot's cell if the term does not spell it as an argument.
cdef struct Bindings:
    Span* values  # an unbound one starts at NULL
    word* cells
    int* trail  # the slots bound so far, in order
    int bound
    const Wildcard* wildcards
    word fixed_indices

# How a search, or a part of it, ends.
cdef enum:
    FAILED = 0  # everything is as it was before
    MATCHED = 1
    ABANDONED = 2  # there is no match, and no other choice may be tried

cdef struct Search

ctypedef int (*Visitor)(Search* search, Worker w) except -1 nogil

# One product of a pattern against one term.
cdef struct Search:
    const Product* product
    Subject* subject
    Bindings* bindings
    long serial  # what marks the functions that it takes
    int sign  # from antisymmetric functions
    const Call* reached  # the furthest call since a gamma string was last begun
    Piece** pieces  # what each entry has found, or NULL for a power 0
    bint exact  # powers must be equal
    bint retries  # if the symbols or dot products do not fit, try other functions
    bint wants_disorder  # some function must be out of order with the one before it
    bint disordered
    Visitor visit  # NULL, or what judges a complete match
    void* context  # the visitor's

# Give a wildcard a value, if it takes it; or compare with the value it has. A failure may need `unbind`.
cdef bint bind_any(Bindings* bindings, int slot, const word* argument) noexcept nogil

# Whether an argument is a sum of terms that each have one loose vector.
cdef bint is_vector_like(const word* argument) noexcept nogil


cdef inline int open_bindings(Bindings* bindings, const Wildcard* wildcards, int count, Worker w) except -1 nogil:
    cdef int slot
    bindings.values = <Span*>allocate(w, count * (sizeof(Span) + CELL * sizeof(word) + sizeof(int)))
    bindings.cells = <word*>(bindings.values + count)
    bindings.trail = <int*>(bindings.cells + count * CELL)
    bindings.bound, bindings.wildcards, bindings.fixed_indices = 0, wildcards, w.environment.fixed_indices
    for slot in range(count):
        bindings.values[slot].start = NULL
    return 0


cdef inline bint is_bound(const Bindings* bindings, int slot) noexcept nogil:
    return bindings.values[slot].start != NULL


cdef inline void assign(Bindings* bindings, int slot, const word* start, const word* end) noexcept nogil:
    bindings.values[slot] = Span(start, end)
    bindings.trail[bindings.bound] = slot
    bindings.bound += 1


# Go back to when `bound` was `mark`.
cdef inline void unbind(Bindings* bindings, int mark) noexcept nogil:
    while bindings.bound > mark:
        bindings.bound -= 1
        bindings.values[bindings.trail[bindings.bound]].start = NULL


cdef inline bint bind(Bindings* bindings, int slot, const word* argument) noexcept nogil:
    cdef const Wildcard* wildcard = &bindings.wildcards[slot]
    cdef word tag = tag_of(argument[0])
    if is_bound(bindings, slot):
        return bindings.values[slot].start[0] == argument[0] and bind_any(bindings, slot, argument)
    if wildcard.is_range and tag == INTEGER:
        if not wildcard.lowest <= value_of(argument[0]) <= wildcard.highest:
            return False
    elif not wildcard.sure_tags >> tag & 1 or tag == INDEX and argument[0] < 0:
        return bind_any(bindings, slot, argument)
    assign(bindings, slot, argument, argument + 1)
    return True


cdef inline bint bind_simple(Bindings* bindings, int slot, word argument) noexcept nogil:
    if is_bound(bindings, slot):
        return bind_any(bindings, slot, &argument)
    bindings.cells[slot * CELL] = argument
    return bind(bindings, slot, bindings.cells + slot * CELL)


cdef inline void spell_integer(word* cell, word value) noexcept nogil:
    if likely(-LARGEST_SIMPLE <= value <= LARGEST_SIMPLE):
        cell[0] = simple(INTEGER, value)
    else:
        cell[0], cell[1], cell[2], cell[3], cell[4] = simple(COMPOSITE, 5), 4, 0, value, 1


# Overwrite the value of a bound wildcard with what its cell now holds.
cdef inline void take_cell(Bindings* bindings, int slot) noexcept nogil:
    cdef const word* cell = bindings.cells + slot * CELL
    bindings.values[slot] = Span(cell, argument_end(cell))
