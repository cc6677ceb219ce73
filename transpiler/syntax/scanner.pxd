# Cutting a tidied formula into tokens.

cimport cython
from cpython.unicode cimport PyUnicode_1BYTE_DATA, PyUnicode_1BYTE_KIND, PyUnicode_KIND

# In the order of `grammar.tokens`. Those from NAME on have a value.
cdef enum Token:
    PLUS, MINUS, TIMES, DIVIDE, POWER, DOT, COMMA, QUESTION, NOT
    LPAREN, RPAREN, LBRACKET, RBRACKET, LBRACE, RBRACE
    NAME, DOLLAR, NUMBER, DUMMY, CHIRALITY, COMPARISON
    END


@cython.final
cdef class Scanner:
    cdef str source
    cdef const unsigned char* text  # the source's own bytes, which end in a zero
    cdef Py_ssize_t size
    cdef Py_ssize_t start, at  # where the last token begins and ends
    cdef object value  # the last token's text, or its integer

    cdef int advance(self) except -1  # returns the next Token
    cdef int scan_name(self) except -1
    cdef int scan_number(self) except -1
    cdef int scan_signs(self) noexcept


# The same object for the same name, mostly, which spares making and hashing a string.
cdef str shared_name(str source, const unsigned char* text, Py_ssize_t start, Py_ssize_t end)


cdef inline const unsigned char* characters(str source) except NULL:
    """Borrowed from `source`."""
    if PyUnicode_KIND(source) != PyUnicode_1BYTE_KIND:
        raise ValueError("a program's text is held as Latin-1")
    return <const unsigned char*>PyUnicode_1BYTE_DATA(source)


cdef inline bint is_digit(unsigned char c) noexcept:
    return c"0" <= c <= c"9"


cdef inline bint is_letter(unsigned char c) noexcept:
    return c"a" <= (c | 32) <= c"z"


cdef inline bint is_alphanumeric(unsigned char c) noexcept:
    return is_letter(c) or is_digit(c)


cdef inline Py_ssize_t end_of_name(const unsigned char* text, Py_ssize_t start, Py_ssize_t size) noexcept:
    """Just past `abc1`, `d_` or `[x+[y]]`; `start` if no name begins there."""
    cdef Py_ssize_t at = start, depth = 0
    if not 0 <= start < size:
        return start
    if is_letter(text[at]):
        while at < size and (is_alphanumeric(text[at]) or text[at] == c"_"):
            at += 1
        return at
    while text[start] == c"[" and at < size:
        depth += (text[at] == c"[") - (text[at] == c"]")
        at += 1
        if depth == 0:
            return at
    return start
