# The dummy indices N1_?, N2_?, ... of a body, in nested arguments too.

from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker

cdef word highest_dummy(const word* body, const word* end) noexcept nogil
cdef void shift_dummies(word* body, word* end, word shift) noexcept nogil

# Number them by first appearance, in place. Returns whether any changed.
cdef int renumber_dummies(word* body, word* end, Worker w) except -1 nogil
