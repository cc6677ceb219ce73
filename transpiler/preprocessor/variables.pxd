cimport cython


@cython.final
cdef class Variable:
    cdef readonly str value
    cdef readonly tuple parameters  # of a macro
    cdef public bint guessed  # in a survey: the run may see another value
    cdef Py_ssize_t level  # how many procedures were running at its definition
    cdef Variable hidden


@cython.final
cdef class Variables:
    cdef readonly dict visible
    cdef list scopes  # for each procedure that is running, the names that it has defined

    cpdef Variable define(self, str name, str value, tuple parameters=*)
    cpdef Variable redefine(self, str name, str value, tuple parameters=*)
    cpdef undefine(self, str name)
    cdef int open_scope(self) except -1
    cdef int close_scope(self) except -1
