from formc.runtime.core.environment cimport Symmetry
from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker

# Put a function's arguments in their standard order, in place. Returns 1, -1 for an odd permutation of an
# antisymmetric function, or 0 if it vanishes.
cdef int symmetrise(word* function, Symmetry symmetry, Worker w) except -2 nogil
