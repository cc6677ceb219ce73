# The base of Transform's operations. Arguments are held by their addresses, so a function is written only once.

from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker
from formc.runtime.functions.operands cimport Row

# A function while it is transformed.
cdef struct Work:
    word code
    Row row
    int sign
    Row factors  # arguments that are to multiply the term; there is room for one from each operation


# A whole number in the statement, or a $-variable that holds one.
cdef class Operand:
    cdef long value
    cdef long dollar

    cdef long read(self, Worker w) except? -1 nogil


# A subclass has `def prepare(self, details, chain)`, and overrides one of the three methods. What they put on the
# scratch stack stays there until the function is written.
cdef class Operation:
    cdef Operation following
    cdef Operand first, last
    cdef bint first_from_end, last_from_end
    cdef bint directed  # a descending range is read and written backwards
    cdef bint clips  # a range may reach beyond the last argument; otherwise nothing is done then
    cdef bint allows_none  # a function without arguments is passed over, and not an error

    cdef int run(self, Work* work, Worker w) except -1 nogil
    cdef int run_on(self, Work* work, long start, long end, bint backwards, Worker w) except -1 nogil
    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil
