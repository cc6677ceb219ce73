# How the kernels of a `repeat` hand terms to each other without going through `feed`.

from formc.runtime.core.steps cimport CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker


cdef inline void* next_of(void* step) noexcept nogil:
    return (<Step>step).next


cdef inline bint cannot_match(void* step, const Term* term) noexcept nogil:
    return (<Step>step).needs & ~term.mask != 0


# Leave a term to the generic step of an `id` or `Multiply`. Returns CONSUMED.
cdef inline int decline(void* step, Term* term, Worker w) except -1 nogil:
    w.step, w.term = step, term
    if (<Step>step).apply(term, w) == PASS:
        feed((<Step>step).next, term, w)
    return CONSUMED
