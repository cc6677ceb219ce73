cimport cython

from formc.transpiler.location cimport Location, Origin, new_location
from formc.transpiler.preprocessor.text cimport Text, Unit


cdef class Frame:
    cdef readonly Text text
    cdef readonly str folder  # of the file that holds the text, for #appendpath
    cdef readonly Py_ssize_t position
    cdef public Py_ssize_t open_files  # how many #include instructions led here
    cdef Py_ssize_t echoed  # the echo has passed this position
    cdef Origin origin  # of what is being read; a loop replaces it for each round
    cdef Origin first_origin
    cdef bint listing_before  # what to go back to after a file or a procedure
    cdef tuple value_ends  # of a value: where it and those around it end, counted from the text's end. Else None.

    cdef int leave(self) except -1


@cython.final
cdef class Reader:
    cdef readonly Frame frame
    cdef readonly str comment
    cdef readonly bint listing  # as #- and #+ set it
    cdef bint echoes  # the same, but never under -q
    cdef bint quiet
    cdef list outer
    cdef object output

    cpdef set_listing(self, bint listing)
    cdef int push(self, Frame frame, Origin origin, bint listing) except -1
    cdef int push_value(self, str value, Unit reference) except -1
    cpdef bint pop(self) except -1
    cpdef leave_spent_values(self)
    cdef Unit unit(self)
    cdef int echo(self) except -1

    cdef inline Location location_of(self, Unit unit):
        return new_location(self.frame.text.name, unit.line, self.frame.origin)

    cdef inline int advance(self, Py_ssize_t position) except -1:
        """Move on, echoing what is passed."""
        self.frame.position = position
        return self.echo() if self.echoes else 0

    cdef inline void jump(self, Py_ssize_t position) noexcept:
        """Move in either direction without an echo."""
        self.frame.position = position
        if self.frame.value_ends is None:
            self.frame.echoed = position
