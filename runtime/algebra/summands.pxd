from formc.runtime.algebra.parts cimport Part
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker

# Append an ADDITION as one argument, if it is a polynomial in symbols under these bindings. Returns whether it is.
cdef int put_polynomial_argument(const Part* part, const Span* bindings, Worker w) except -1 nogil
