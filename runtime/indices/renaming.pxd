# Giving the dummy indices of a term other numbers.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span, Term
from formc.runtime.core.worker cimport Worker

cdef enum:
    HINTS = 128

cdef struct Dummies:
    unsigned char hints[HINTS]  # by a slot's lowest bits: 0 if it is not listed, else likely its position plus one
    word* slots  # each once, by first appearance
    word* targets  # what each is to become; at first N1_?, N2_?, ...
    long count
    word reserved  # the dummies up to this number are left out, and the targets start above it
    bint is_nested  # one of them stands in a composite argument

# List the dummies, and any of the slots in `summed`, which may be NULL. The lists stay on the scratch stack.
cdef int find_dummies(const Term* term, const Span* summed, word reserved, Dummies* dummies, Worker w) except -1 nogil

# List the targets in place of the slots. They must be the same dummies, in any order.
cdef void list_by_number(Dummies* dummies) noexcept nogil

# Append the term's body as raw factors, with each of those slots replaced by its target.
cdef int put_renamed(const Term* term, const Dummies* dummies, Worker w) except -1 nogil


cdef inline bint renames_any(const Dummies* dummies) noexcept nogil:
    cdef long position
    for position in range(dummies.count):
        if dummies.slots[position] != dummies.targets[position]:
            return True
    return False
