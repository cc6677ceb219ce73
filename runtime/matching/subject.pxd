# The term that a statement works on: what is left of it, and what goes in place of the rest.
#
# It lives on the scratch stack and points into the term, which is only taken apart as far as a pattern asks.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span, factor_end, is_function
from formc.runtime.core.worker cimport Worker, allocate

# A right-hand side that waits to be written.
cdef struct Insertion:
    void* source  # a Replacement; or NULL for the raw factors in `bindings[0]`
    const Span* bindings
    long power
    Insertion* next

# One function, or one matrix of a gamma string.
cdef struct Occurrence:
    const word* function
    long taken  # by which match, from 1; or 0
    Insertion* insertion  # what stands in its place, or NULL

# One entry of the factors that follow the functions. It is gone once its power is 0.
cdef struct Piece:
    word code
    word names[2]
    word power

cdef struct Subject:
    const word* tail  # where the functions end
    const word* end
    Occurrence* functions
    Occurrence* functions_end
    Piece* pieces  # NULL while the tail stands as it is
    Piece* pieces_end
    Insertion* first  # those that go at the end
    Insertion* last
    long matches
    word temporaries  # how many temporary indices are in use
    int sign

cdef int split_strings(Subject* subject, Worker w) except -1 nogil
cdef int list_pieces(Subject* subject, Worker w) except -1 nogil

# Append what is left of the tail, as raw factors.
cdef void put_tail(const Subject* subject, Worker w) noexcept nogil

# Whether what is left mentions a member of a set, at any depth.
cdef bint mentions(const Subject* subject, void* members) noexcept nogil


cdef inline int open_subject(Subject* subject, const word* body, const word* end, Worker w) except -1 nogil:
    cdef Occurrence* occurrence = <Occurrence*>allocate(w, 0)
    subject.functions = occurrence
    while body < end and is_function(body[0]):
        occurrence[0] = Occurrence(body, 0, NULL)
        occurrence += 1
        body = factor_end(body)
    w.top = <word*>occurrence
    subject.functions_end, subject.tail, subject.end = occurrence, body, end
    subject.pieces = subject.pieces_end = NULL
    subject.first = subject.last = NULL
    subject.matches, subject.temporaries, subject.sign = 0, 0, 1
    return 0


cdef inline void insert_at_end(Subject* subject, Insertion* insertion) noexcept nogil:
    insertion.next = NULL
    if subject.last == NULL:
        subject.first = insertion
    else:
        subject.last.next = insertion
    subject.last = insertion
