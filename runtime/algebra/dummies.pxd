# The dummy indices N1_?, N2_?, ... of a body, in nested arguments too.

from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker


# Under Keep Brackets the dummies up to this number may occur inside a bracket too, so that statements must neither
# renumber nor reuse them. Otherwise it is 0. A chain has one, as `reserved`.
cdef class Reserved:
    cdef word count


cdef word highest_dummy(const word* body, const word* end) noexcept nogil
cdef void shift_dummies(word* body, word* end, word shift) noexcept nogil

# Number them by first appearance, in place. Returns whether any changed.
cdef int renumber_dummies(word* body, word* end, Worker w) except -1 nogil
