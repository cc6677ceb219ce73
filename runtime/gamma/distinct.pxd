# Four-dimensional traces of matrices that all differ. They depend on the length and the chirality alone.

from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker

# A row is a term: its sign, how many of its positions stand in e_ (0 or 4), those, and then the pairs.
cdef struct Rows:
    signed char* bytes
    size_t length, capacity


cdef class DistinctTraces:
    cdef Rows* known
    cdef size_t capacity

    # The trace of an even number of matrices. The rows live as long as this object. 7_ has those of 6_.
    cdef int look_up(self, long count, word chirality, Rows* rows, Worker w) except -1 nogil
