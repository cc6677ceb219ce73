from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker

# If the raw factors [start, w.top) are a product of series in one symbol, replace them by it, as one argument.
# Returns whether they are.
cdef int collapse_series(word* start, bint ignores_limits, Worker w) except -1 nogil
