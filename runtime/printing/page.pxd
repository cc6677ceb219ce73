# Text that breaks into lines as FORM's does. Add a token's parts, then close it:
#
#     page.add(b"f(", 2)
#     page.close()

from libc.string cimport memcpy, strlen

from formc.runtime.core.memory cimport reserve, unlikely

cdef enum Continuation:
    INDENTED, FORTRAN, FORTRAN90


# Page(width, continuation=INDENTED, sink=None). A sink is handed the finished lines whenever there are many.
cdef class Page:
    cdef char* data
    cdef size_t capacity
    cdef long used
    cdef long line_start
    cdef long token_start
    cdef long width
    cdef long indent  # of the lines to come
    cdef long lines  # counts the lines begun; the user may reset it
    cdef Continuation continuation
    cdef long deepest  # the greatest indent of a line that starts among loose characters
    cdef object sink

    cdef inline long column(self) noexcept:
        return self.used - self.line_start

    cdef inline char* room(self, size_t size) except NULL:
        reserve(&self.data, &self.capacity, self.used + size + 1, 1)
        return self.data + self.used

    cdef inline int add(self, const char* text, size_t size) except -1:
        memcpy(self.room(size), text, size)
        self.used += size
        return 0

    cdef inline int add_word(self, const char* text) except -1:
        return self.add(text, strlen(text))

    cdef inline int close(self) except -1:
        if unlikely(self.column() >= self.width):
            self.wrap()
        self.token_start = self.used
        return 0

    cdef inline int token(self, const char* text) except -1:
        self.add(text, strlen(text))
        return self.close()

    cdef int add_text(self, str text) except -1
    cdef int add_integer(self, long value) except -1
    cdef int wrap(self) except -1

    # Close the token as loose characters, which fill each line to the brim.
    cdef int close_characters(self) except -1

    # Close a name or number in the text of a $-variable. Only what is longer than a line is cut.
    cdef int close_word(self) except -1

    # End the line without its trailing blanks. `new_line` continues the statement, `end_line` leaves column 0.
    cdef int new_line(self, long indent) except -1
    cdef int end_line(self) except -1

    cdef bytes withdraw(self)
    cdef int begin_line(self, long indent) except -1
    cdef int break_line(self, long indent) except -1
    cdef int break_among_characters(self) except -1
    cdef int finish_line(self) except -1

    # Hand the finished lines to the sink, if there is one.
    cdef int drain(self) except -1

    # The text that the sink has not had. The page is then empty.
    cpdef str take(self)


# The bytes of a string of Latin-1, valid while it lives.
cdef const char* characters_of(str text) except NULL
