"""Breaking tokens into lines."""

cimport cython
from cpython.unicode cimport PyUnicode_1BYTE_KIND, PyUnicode_DATA, PyUnicode_DecodeLatin1, PyUnicode_KIND
from libc.stdlib cimport free
from libc.string cimport memchr, memmove, memset

cdef long SINK_SIZE = 1 << 16


cdef const char* characters_of(str text) except NULL:
    if PyUnicode_KIND(text) != PyUnicode_1BYTE_KIND:
        raise ValueError("text is held as Latin-1")
    return <const char*>PyUnicode_DATA(text)


@cython.final
cdef class Page:
    def __init__(self, long width, Continuation continuation=INDENTED, sink=None):
        self.width = width
        self.continuation = continuation
        self.sink = sink
        self.room(256)

    def __dealloc__(self):
        free(self.data)

    cdef int add_text(self, str text) except -1:
        return self.add(characters_of(text), len(text))

    cdef int add_integer(self, long value) except -1:
        cdef char digits[24]
        cdef int start = sizeof(digits)
        cdef unsigned long rest = value if value >= 0 else -<unsigned long>value
        while True:
            start -= 1
            digits[start] = c"0" + rest % 10
            rest //= 10
            if rest == 0:
                break
        if value < 0:
            start -= 1
            digits[start] = c"-"
        return self.add(digits + start, sizeof(digits) - start)

    cdef bytes withdraw(self):
        cdef bytes token = self.data[self.token_start:self.used]
        self.used = self.token_start
        return token

    cdef int wrap(self) except -1:
        """A token that reaches the margin moves to a new line; a long one is cut instead, if that is worth while."""
        cdef bytes token = self.withdraw()
        cdef const char* rest = token
        cdef bint marked = self.continuation == INDENTED
        cdef long size = len(token), room = self.width - self.column()
        if size < (self.width - (6 if marked else 7)) // 2 or room < size // 4:
            self.break_line(self.indent)
        while size > (room := self.width - self.column()):
            self.add(rest, room - marked)
            self.add(b"\\", marked)
            rest += room - marked
            size -= room - marked
            self.break_line(self.indent)
        return self.add(rest, size)

    cdef int close_word(self) except -1:
        cdef bytes token
        cdef long room
        if self.column() >= self.width:
            token = self.withdraw()
            self.break_line(self.indent)
            while len(token) >= self.width:
                room = self.width - self.column()
                self.add(token, room - 1)
                self.add(b"\\", self.continuation != FORTRAN90)
                token = token[room - 1:]
                self.break_line(0)
            self.add(token, len(token))
        self.token_start = self.used
        return 0

    cdef int close_characters(self) except -1:
        cdef char character
        if self.column() > self.width or memchr(self.data + self.token_start, c"\n", self.used - self.token_start):
            for character in self.withdraw():
                if character == c"\n":
                    self.finish_line()
                    continue
                if self.column() >= self.width:
                    self.break_among_characters()
                self.add(&character, 1)
        self.token_start = self.used
        return 0

    cdef int break_among_characters(self) except -1:
        cdef long indent = min(self.indent, self.deepest)
        self.break_line(indent)
        if self.continuation == FORTRAN90 and indent:
            # Free form joins the halves of a word only if the second follows the ampersand directly.
            self.data[self.line_start + 5], self.data[self.line_start + 6] = c" ", c"&"
        return 0

    cdef int new_line(self, long indent) except -1:
        self.end_line()
        return self.begin_line(indent)

    cdef int end_line(self) except -1:
        while self.used > self.line_start and self.data[self.used - 1] == c" ":
            self.used -= 1
        return self.finish_line()

    cdef int break_line(self, long indent) except -1:
        if self.continuation == FORTRAN90:
            self.add(b"&", 1)
        self.finish_line()
        return self.begin_line(indent)

    cdef int finish_line(self) except -1:
        self.add(b"\n", 1)
        self.line_start = self.token_start = self.used
        return self.drain() if self.used > SINK_SIZE else 0

    cdef int drain(self) except -1:
        if self.sink is not None:
            self.sink(PyUnicode_DecodeLatin1(self.data, self.line_start, NULL))
            memmove(self.data, self.data + self.line_start, self.column())
            self.used, self.token_start, self.line_start = self.column(), self.token_start - self.line_start, 0
        return 0

    cdef int begin_line(self, long indent) except -1:
        if self.continuation != INDENTED:
            self.add(b"     &", 6)
            indent = max(indent - 5, 1)
        memset(self.room(indent), c" ", indent)
        self.used += indent
        self.token_start = self.used
        self.lines += 1
        return 0

    cpdef str take(self):
        text = PyUnicode_DecodeLatin1(self.data, self.used, NULL)
        self.used = self.line_start = self.token_start = 0
        return text
