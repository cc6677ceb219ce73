from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span, Term
from formc.runtime.core.worker cimport Worker


# What a Bracket or AntiBracket statement takes outside: Bracketing(nodes, environment, anti=False). The
# nodes are symbols, vectors, dots, bare functions (d_ too) and sets of those. Equal ones compare equal.
cdef class Bracketing:
    cdef readonly tuple nodes
    cdef readonly bint anti
    cdef bytes listed  # pairs of words, sorted
    cdef const word* pairs
    cdef size_t count
    cdef unsigned char[256] takes_symbol  # by rank, whether one of the first symbols goes outside

    cdef bint lists(self, word first, word second) noexcept nogil

    # Append two normal bodies: the part outside the bracket, and the part inside. A PolyFun stays inside.
    cdef int split(self, const Term* term, Span* outside, Span* inside, Worker w) except -1 nogil

    # The same at `room`, which needs twice the term's words and eight more. At least two lie between the parts.
    cdef void divide(self, const Term* term, word polyfun, word* room, Span* outside, Span* inside) noexcept nogil
