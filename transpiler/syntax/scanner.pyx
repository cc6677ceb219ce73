"""The scanner of formulas. It needs no help from the parser: the character before a `[` tells what it opens."""

cimport cython
from libc.string cimport memcmp

from formc.transpiler.source import SourceError

cdef enum:
    MOST_DIGITS_IN_A_WORD = 18
    SHARED_NAMES = 1024
    MOST_DIGITS_FOR_INT = 600  # Python's int() may be set to refuse more than 640

cdef list recent_names = [""] * SHARED_NAMES


cdef str shared_name(str source, const unsigned char* text, Py_ssize_t start, Py_ssize_t end):
    cdef size_t place = 0
    cdef Py_ssize_t at
    for at in range(start, end):
        place = place * 37 + text[at]
    cdef str name = <str>recent_names[place % SHARED_NAMES]
    if len(name) != end - start or memcmp(characters(name), text + start, end - start) != 0:
        name = recent_names[place % SHARED_NAMES] = source[start:end]
    return name


cdef object long_integer(str digits):
    cdef Py_ssize_t half = len(digits) // 2
    if len(digits) <= MOST_DIGITS_FOR_INT:
        return int(digits)
    return long_integer(digits[:len(digits) - half]) * pow(10, <object>half) + long_integer(digits[len(digits) - half:])


cdef inline int punctuation(unsigned char c) noexcept:
    if c == c",":
        return COMMA
    elif c == c"(":
        return LPAREN
    elif c == c")":
        return RPAREN
    elif c == c"*":
        return TIMES
    elif c == c"/":
        return DIVIDE
    elif c == c"^":
        return POWER
    elif c == c".":
        return DOT
    elif c == c"?":
        return QUESTION
    elif c == c"!":
        return NOT
    elif c == c"]":
        return RBRACKET
    elif c == c"{":
        return LBRACE
    elif c == c"}":
        return RBRACE
    return END


@cython.no_gc
cdef class Scanner:
    def __cinit__(self, str source not None):
        self.source = source
        self.text = characters(source)
        self.size = len(source)

    cdef int advance(self) except -1:
        self.start = self.at
        if self.at == self.size:
            return END
        cdef const unsigned char* here = self.text + self.at
        cdef int token = punctuation(here[0])
        if token == TIMES and here[1] == c"*":
            self.at += 2
            return POWER
        if token == DOT and is_digit(here[1]):
            raise SourceError("Floating-point numbers are not supported")
        if token != END:
            self.at += 1
            return token
        if is_digit(here[0]):
            return self.scan_number()
        if here[0] in b"+-":
            return self.scan_signs()
        if here[0] == c"[" and self.at and (is_alphanumeric(here[-1]) or here[-1] in b"]}_"):
            self.at += 1
            return LBRACKET
        if here[0] in b"<>":
            self.at += 1 + (here[1] == c"=")
            self.value = self.source[self.start:self.at]
            return COMPARISON
        return self.scan_name()

    cdef int scan_name(self) except -1:
        cdef unsigned char first = self.text[self.start]
        cdef Py_ssize_t begin = self.start + (first == c"$")
        self.at = end_of_name(self.text, begin, self.size)
        if self.at == begin:
            if first == c"#" and self.start and is_alphanumeric(self.text[self.start - 1]):
                raise SourceError("The complex conjugation operator # is not supported")
            raise SourceError(f"Illegal character at this position: {self.source[self.start:self.start + 30]}")
        cdef str name = shared_name(self.source, self.text, self.start, self.at)
        if first == c"N" and self.text[self.at] == c"?" and self.text[self.at - 1] == c"_":
            name = name[1:len(name) - 1]
            if name.isdigit() and len(name) < 9:
                self.at += 1
                self.value = int(name)
                return DUMMY
            name = self.source[self.start:self.at]
        self.value = name
        return DOLLAR if first == c"$" else NAME

    cdef int scan_number(self) except -1:
        cdef unsigned long long value = 0
        while is_digit(self.text[self.at]):
            value = 10 * value + (self.text[self.at] - c"0")
            self.at += 1
        if self.at - self.start > MOST_DIGITS_IN_A_WORD:
            self.value = long_integer(self.source[self.start:self.at])
            return NUMBER
        self.value = value
        if self.text[self.at] == c"_" and 5 <= value <= 7:
            self.at += 1
            return CHIRALITY
        return NUMBER

    cdef int scan_signs(self) noexcept:
        cdef bint negative = False
        while self.text[self.at] in b"+-":
            negative ^= self.text[self.at] == c"-"
            self.at += 1
        return MINUS if negative else PLUS
