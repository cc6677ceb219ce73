"""Breaking tokens into lines."""

cimport cython
from cpython.unicode cimport PyUnicode_1BYTE_KIND, PyUnicode_DATA, PyUnicode_DecodeLatin1, PyUnicode_KIND
from libc.stdlib cimport free
from libc.string cimport memchr, memset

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
        self.indents_splits = True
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

    cdef int wrap(self) except -1:
        """A token that reaches the margin moves to a new line; a long one is cut instead, if that is worth while."""
        cdef bytes token = self.data[self.token_start:self.used]
        cdef const char* rest = token
        cdef long size = len(token), room
        self.used = self.token_start
        while True:
            room = self.width - (self.used - self.line_start)
            if size >= room and (size < (self.width - 6) // 2 or room < size // 4 or room < 2):
                self.break_line(self.indent)
                room = self.width - (self.used - self.line_start)
            if size <= room:
                return self.add(rest, size)
            if self.continuation == INDENTED:
                room -= 1
                self.add(rest, room)
                self.add(b"\\", 1)
            else:
                self.add(rest, room)
            rest += room
            size -= room
            self.break_line(self.indent if self.indents_splits or self.continuation != INDENTED else 0)
            if size < self.width - (self.used - self.line_start):
                return self.add(rest, size)

    cdef int close_characters(self) except -1:
        cdef bytes token
        cdef char character
        cdef const char* start = self.data + self.token_start
        if self.used - self.line_start > self.width or memchr(start, c"\n", self.used - self.token_start):
            token = self.data[self.token_start:self.used]
            self.used = self.token_start
            for character in token:
                if character == c"\n":
                    self.finish_line()
                    continue
                if self.used - self.line_start >= self.width:
                    self.break_line(self.indent)
                self.add(&character, 1)
        self.token_start = self.used
        return 0

    cdef int new_line(self) except -1:
        if self.continuation == FORTRAN90:
            return self.break_line(self.indent)
        self.end_line()
        return self.begin_line(self.indent)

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
        if self.sink is not None and self.used > SINK_SIZE:
            self.sink(self.take())
        self.line_start = self.token_start = self.used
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
