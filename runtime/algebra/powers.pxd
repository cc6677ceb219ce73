from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

# Append raw factors for a normal term's body to a power of at least 0.
cdef int put_body_power(const Term* term, long power, Worker w) except -1 nogil

# Append raw factors for an argument to any power; what cannot be inverted becomes a denominator.
cdef int put_raised(const word* base, long power, Worker w) except -1 nogil

# Append a row of words so many times. It fails at once if that is absurd.
cdef int put_repeated(const word* start, const word* end, long times, Worker w) except -1 nogil
