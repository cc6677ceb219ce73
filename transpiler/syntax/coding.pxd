cimport cython

from formc.transpiler.syntax.builder cimport Builder


# Coder(text, builder) knows the builder's names. Methods that read return how many terms that may give at most, or 0
# if the text is not plain.
@cython.final
cdef class Coder:
    cdef str source
    cdef const unsigned char* text
    cdef Py_ssize_t at, limit
    cdef Builder builder
    cdef unsigned char* data
    cdef size_t size, capacity
    cdef int flags
    cdef dict functions  # their stand-ins

    # Append coded Nodes for the plain terms from the sign at `at` on, and return where those end.
    cdef Py_ssize_t add_runs(self, list terms, Py_ssize_t at) except -1

    # A coded Node for the whole text; None unless it is plain, and more than a name or number.
    cdef object whole(self)

    cdef object finish(self)
    cdef int reserve(self, size_t more) except -1
    cdef int insert(self, size_t place, unsigned long number, size_t room=*) except -1
    cdef int close_sum(self, size_t start) except -1
    cdef int negate(self, size_t start) except -1
    cdef double read_sum(self) except -1
    cdef double read_term(self) except -1
    cdef double read_power(self, bint divides) except -1
    cdef double raise_to(self, size_t base, size_t exponent, double count, bint negated) except -1
    cdef double read_primary(self) except -1
    cdef double read_number(self) except -1
    cdef int read_name(self) except -2
    cdef double read_call(self, long rank) except -1
    cdef int note_function(self, long rank, bint has_arguments) except -1
    cdef bint is_slot(self, size_t place) except -1
