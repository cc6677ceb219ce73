# Reading and building text without Python's help. Program text is Latin-1, so a `str` has one byte for each character.
# Python ends it with a NUL, so a scan may look at the character after the last one.

cimport cython
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_DecodeLatin1
from libc.string cimport memchr, memcpy

ctypedef const unsigned char* Chars


@cython.final
cdef class Buffer:
    cdef unsigned char* data  # `small` until that is outgrown
    cdef Py_ssize_t size, capacity
    cdef unsigned char small[256]

    cdef int grow(self, Py_ssize_t more) except -1
    cdef void clear(self) noexcept

    cdef inline int add(self, Chars start, Py_ssize_t length) except -1:
        if self.size + length > self.capacity:
            self.grow(length)
        memcpy(self.data + self.size, start, length)
        self.size += length
        return 0

    cdef inline int add_text(self, str text) except -1:
        return self.add(<Chars>PyUnicode_DATA(text), len(text))

    cdef inline str text(self):
        return PyUnicode_DecodeLatin1(<char*>self.data, self.size, NULL)


cdef inline Chars chars(str text) noexcept:
    """Valid for as long as the text lives."""
    return <Chars>PyUnicode_DATA(text)


cdef inline str piece(Chars s, Py_ssize_t start, Py_ssize_t end):
    return PyUnicode_DecodeLatin1(<char*>s + start, end - start, NULL)


cdef inline bint is_blank(unsigned char c) noexcept:
    return c == c' ' or c == c'\t'


cdef inline bint is_digit(unsigned char c) noexcept:
    return c'0' <= c <= c'9'


cdef inline bint is_letter(unsigned char c) noexcept:
    return c'a' <= (c | 32) <= c'z'


cdef inline bint is_word(unsigned char c) noexcept:
    return is_letter(c) or is_digit(c) or c == c'_'


cdef inline Py_ssize_t after_blanks(Chars s, Py_ssize_t at) noexcept:
    while is_blank(s[at]):
        at += 1
    return at


cdef inline Py_ssize_t before_blanks(Chars s, Py_ssize_t start, Py_ssize_t at) noexcept:
    while at > start and is_blank(s[at - 1]):
        at -= 1
    return at


cdef inline Py_ssize_t after_alphanumerics(Chars s, Py_ssize_t at) noexcept:
    while is_letter(s[at]) or is_digit(s[at]):
        at += 1
    return at


cdef inline Py_ssize_t after_word(Chars s, Py_ssize_t at) noexcept:
    while is_word(s[at]):
        at += 1
    return at


cdef inline Py_ssize_t find(Chars s, unsigned char wanted, Py_ssize_t start, Py_ssize_t end) noexcept:
    """The first position of the character, or `end`."""
    cdef Chars found = <Chars>memchr(s + start, wanted, end - start) if start < end else NULL
    return found - s if found else end


cdef inline bint contains(str text, unsigned char wanted) noexcept:
    return memchr(chars(text), wanted, len(text)) != NULL


cdef inline bint has_dots(str text) noexcept:
    cdef Chars s = chars(text)
    cdef Py_ssize_t end = len(text), at = find(s, c'.', 0, end)
    while at < end and not (s[at + 1] == c'.' and s[at + 2] == c'.'):
        at = find(s, c'.', at + 1, end)
    return at < end


cdef inline str stripped(str text):
    cdef Py_ssize_t start = after_blanks(chars(text), 0)
    return text[start:before_blanks(chars(text), start, len(text))]


cdef inline Py_ssize_t closing_quote(Chars s, Py_ssize_t at, Py_ssize_t end) noexcept:
    """Where the string that opens at `at` has its closing quote, or `end`."""
    at += 1
    while at < end and s[at] != c'"':
        at += 2 if s[at] == c'\\' else 1
    return min(at, end)


cdef inline Py_ssize_t old_name_end(Chars s, Py_ssize_t at) noexcept:
    """In the old notation 'name' or 'name`i'', the position of the quote after the name. 0 for any other apostrophe."""
    at += 1
    if not (is_letter(s[at]) or s[at] == c'$'):
        return 0
    at += 1
    while is_word(s[at]) or s[at] == c'[' or s[at] == c']':
        at += 1
    return at if s[at] == c'`' or s[at] == c"'" else 0


cdef inline Py_ssize_t reference_end(Chars s, Py_ssize_t at, Py_ssize_t end) noexcept:
    """The position after the quote that closes the one at `at`, or 0 if the line has none."""
    cdef Py_ssize_t depth = 1
    for at in range(at + 1, end):
        if s[at] == c'`':
            depth += 1
        elif s[at] == c"'":
            depth -= 1
            if depth == 0:
                return at + 1
        elif s[at] == c'\n' and s[at - 1] != c'\\':
            break
    return 0
