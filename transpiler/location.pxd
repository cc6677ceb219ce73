cimport cython


@cython.final
cdef class Passage:
    # A stretch of a file that locations count their lines in: the whole file, a fold or a procedure.
    cdef readonly str path
    cdef readonly str source
    cdef readonly Py_ssize_t first_line  # the number that a Location gives the first line of `source`
    cdef readonly Py_ssize_t shift  # from such a number to the line of the file
    cdef Py_ssize_t passed, position  # the line that was asked for last: how many lie before it, and its start


@cython.final
cdef class Origin:
    # One reading of a passage. Each round of a loop has its own.
    cdef readonly Passage passage
    cdef str prefix  # with `detail`, the instruction that began it: "#do i = " and "3"
    cdef str detail
    cdef Location instruction  # None for the program itself


@cython.final
cdef class Location:
    cdef readonly str file
    cdef readonly Py_ssize_t line
    cdef readonly Origin origin


cdef inline Origin new_origin(Passage passage, str prefix, str detail, Location instruction):
    cdef Origin origin = Origin.__new__(Origin)
    origin.passage, origin.prefix, origin.detail, origin.instruction = passage, prefix, detail, instruction
    return origin


cdef inline Location new_location(str file, Py_ssize_t line, Origin origin):
    cdef Location location = Location.__new__(Location)
    location.file, location.line, location.origin = file, line, origin
    return location
