cimport cython

from formc.transpiler.location cimport Passage
from formc.transpiler.preprocessor.characters cimport Chars


cpdef enum:
    TEXT  # a part of a statement
    OPEN_STRING  # the same, ending inside a string
    REFERENCE  # a preprocessor variable with its quotes
    LAST  # the part of a statement before its semicolon
    INSTRUCTION
    ASSIGNMENT  # the # of `#$a = 1;`
    MODULE_END


@cython.final
cdef class Unit:
    cdef readonly int kind
    cdef readonly str text
    cdef readonly str name  # of an instruction, in lower case; of a variable, unless it must be worked out
    cdef readonly Py_ssize_t start  # of the text itself, after the comments
    cdef readonly Py_ssize_t end, line
    cdef bint after_blank  # white space or a comment before the text parts it from the previous unit
    cdef bint leads  # a variable at whose place an instruction or a comment could begin
    cdef str finished  # what a LAST unit yields when it is a whole statement
    cdef bint in_string  # where it begins
    cdef void* following  # the kept unit that begins at its end, once that is known; borrowed


@cython.final
cdef class Text:
    cdef readonly str name, source, comment
    cdef readonly Passage passage  # None for a variable's value, which lies all on one line
    cdef object outline  # made by the first jump
    cdef Chars s
    cdef Py_ssize_t length, first_line
    cdef unsigned char mark  # the comment character
    cdef dict units  # by position; inside a string, by the complement of the position
    cdef Unit last  # of those in `units`, the one that was read last
    cdef Py_ssize_t unread  # no unit has been asked for from here on
    cdef Py_ssize_t* newlines  # how many come before each block of the source

    cdef void use_comment(self, str comment) noexcept
    cpdef Py_ssize_t line_at(self, Py_ssize_t position) except -1
    cpdef Py_ssize_t end_of_line(self, Py_ssize_t position) noexcept
    cdef unsigned char context(self, Py_ssize_t position) noexcept
    cdef Unit unit(self, Py_ssize_t position, bint in_string)


cdef Text value_text(Text outer, str source, Py_ssize_t line)
cdef Unit instruction_unit(str line, Py_ssize_t start, Py_ssize_t end)
