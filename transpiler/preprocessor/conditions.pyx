"""The condition of #if: comparisons of numbers or strings, joined by && and ||. It does no arithmetic."""

cimport cython
from cpython.object cimport Py_EQ, Py_GE, Py_GT, Py_LE, Py_LT, Py_NE, PyObject_RichCompareBool

from formc.transpiler.preprocessor.calculator cimport parse_integer
from formc.transpiler.preprocessor.characters cimport (
    Chars, after_alphanumerics, after_blanks, before_blanks, chars, closing_quote, find, is_blank, is_letter, piece
)

from formc.transpiler.preprocessor import limits
from formc.transpiler.source import PreprocessorError

cdef int MAX_NESTING = limits.MAX_NESTING
cdef tuple FUNCTIONS = (
    "exists", "isdefined", "isfactorized", "isnumerical", "maxpowerof", "minpowerof", "sizeof", "termsin"
)
cdef str UNMATCHED = "Unmatched parentheses in condition"

cdef enum Token:
    END
    WORD
    STRING
    OPENING
    CLOSING
    AND
    OR
    COMPARISON
    STRAY


cdef bint holds(str text, Substitution substitution) except -1:
    cdef Condition condition = Condition.__new__(Condition)
    cdef Chars s = chars(text)
    cdef Py_ssize_t length = len(text)
    while length and (is_blank(s[length - 1]) or s[length - 1] == c';'):
        length -= 1
    condition.s, condition.length, condition.substitution = s, length, substitution
    condition.advance()
    value = condition.alternatives()
    condition.expect(END)
    return is_true(value)


cdef inline bint is_true(value) except -1:
    return type(value) is int and value != 0


@cython.final
@cython.no_gc
cdef class Condition:
    """Its values are `int` or `str`."""

    cdef Chars s
    cdef Py_ssize_t length, start, end  # the last two are those of the token
    cdef Token token
    cdef int comparison, depth
    cdef Substitution substitution

    cdef void advance(self) noexcept:
        cdef Chars s = self.s
        cdef Py_ssize_t at = after_blanks(s, self.end)
        cdef unsigned char first = s[at]
        self.start, self.end = at, at + 1
        if at >= self.length:
            self.token, self.end = END, at
        elif first in b"()":
            self.token = OPENING if first == c'(' else CLOSING
        elif first == c'"':
            at = closing_quote(s, at, self.length)
            self.token, self.end = (STRING, at + 1) if at < self.length else (STRAY, self.end)
        elif first in b"&|":
            self.token = OR if first == c'|' else AND if s[at + 1] == first else STRAY
            self.end += s[at + 1] == first
        elif first in b"<>!=":
            self.read_comparison(first, s[at + 1] == c'=')
        else:
            self.token, self.end = WORD, self.word_end(at)

    cdef void read_comparison(self, unsigned char first, bint with_equals) noexcept:
        self.end += with_equals
        self.token = STRAY if first == c'!' and not with_equals else COMPARISON
        if first == c'<':
            self.comparison = Py_LE if with_equals else Py_LT
        elif first == c'>':
            self.comparison = Py_GE if with_equals else Py_GT
        else:
            self.comparison = Py_EQ if first == c'=' else Py_NE

    cdef Py_ssize_t word_end(self, Py_ssize_t at) noexcept:
        cdef Py_ssize_t closing = 0
        while at < self.length and self.s[at] not in b'()"&|<>!=':
            if self.s[at] == c'[' and closing < self.length:
                closing = find(self.s, c']', at, self.length)
                at = closing if closing < self.length else at
            at += 1
        return at

    cdef str take(self):
        text = piece(self.s, self.start, before_blanks(self.s, self.start, self.end))
        self.advance()
        return text

    cdef int expect(self, Token token) except -1:
        if self.token != token:
            raise PreprocessorError(UNMATCHED if self.token in (END, OPENING, CLOSING) else "illegal operator")
        self.advance()
        return 0

    cdef alternatives(self):
        value = self.conjunction()
        while self.token == OR:
            self.advance()
            value = <int>(is_true(value) | is_true(self.conjunction()))
        return value

    cdef conjunction(self):
        value = self.compared()
        while self.token == AND:
            self.advance()
            value = <int>(is_true(value) & is_true(self.compared()))
        return value

    cdef compared(self):
        if self.token in (END, CLOSING):
            raise PreprocessorError(UNMATCHED)
        left = self.operand()
        if self.token != COMPARISON:
            return left
        cdef int comparison = self.comparison
        self.advance()
        right = self.operand()
        if self.token == COMPARISON:
            raise PreprocessorError("illegal order of operators")
        if type(left) is not type(right):
            left, right = str(left), str(right)
        return <int>PyObject_RichCompareBool(left, right, comparison)

    cdef operand(self):
        if self.token in (COMPARISON, CLOSING):
            return ""  # an empty variable stood here
        if self.token == OPENING:
            return self.in_parentheses()
        if self.token == STRING:
            text = self.take()
            return text[1:len(text) - 1]
        if self.token != WORD:
            raise PreprocessorError(UNMATCHED if self.token == END else "illegal operator")
        text = self.take()
        if self.token == OPENING and text.lower() in FUNCTIONS:
            return self.call(text.lower())
        return word_value(text)

    cdef in_parentheses(self):
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise PreprocessorError(
                f"Parentheses in condition are nested too deeply: the limit is {MAX_NESTING} levels"
            )
        self.advance()
        value = self.alternatives()
        self.expect(CLOSING)
        self.depth -= 1
        return value

    cdef call(self, str function):
        self.advance()
        if self.token in (END, CLOSING):
            raise PreprocessorError(f"{function} needs a name")
        name = self.take()
        self.expect(CLOSING)
        if function == "isdefined":
            return int(self.substitution.is_defined(name))
        return int(self.substitution.host.query(function, name))


cdef word_value(str word):
    cdef Chars s = chars(word)
    if is_letter(s[0]):
        if s[after_alphanumerics(s, 0)] in b"-+*,._\\":
            raise PreprocessorError(f"Illegal use of string in preprocessor condition: {word}")
        return word
    number = parse_integer(word)
    if number is not None:
        return number
    number = parse_integer(word.lstrip("-+ "))
    if number is None:
        return word
    return -number if word.count("-") % 2 else number
