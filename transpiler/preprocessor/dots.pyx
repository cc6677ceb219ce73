"""The triple dot operator.

    a1+...+a3                 a1+a2+a3
    <f(1,3)>-...+<f(3,1)>     f(1,3)-f(2,2)+f(3,1)
"""

cimport cython

from formc.transpiler.preprocessor.characters cimport (
    Buffer, Chars, after_alphanumerics, after_blanks, before_blanks, chars, find, is_digit, is_letter, is_word, piece
)

from formc.transpiler.preprocessor import limits
from formc.transpiler.source import SourceError

cdef Py_ssize_t MAX_RANGE = limits.MAX_RANGE, MAX_LENGTH = limits.MAX_LENGTH
cdef str IMPROPER = "Improper use of ... operator."
cdef tuple PAIRS = ("++", "--", "+-", "-+", "**", "//", ",,", "::")

cdef enum:
    MAX_DIGITS = 100


def expand_dots(str text not None, bint is_statement=False):
    """Dots that do not follow an operator are left alone, as in a message that ends in them.

    In a statement, outside its strings, blanks mean nothing beside an operator and stand for a comma without one.
    """
    cdef Expansion expansion = Expansion(text)
    cdef Py_ssize_t dots = text.find("...", 1), counted = 0, quotes = 0
    while dots >= 0:
        quotes += text.count('"', counted, dots)
        counted = dots
        dots = text.find("...", expansion.expand(dots, is_statement and quotes % 2 == 0))
    expansion.done.add(expansion.s + expansion.copied, len(text) - expansion.copied)
    return expansion.done.text()


cdef inline bint is_operator(unsigned char c) noexcept:
    return c in b"+-*/,:"


@cython.final
@cython.no_gc
cdef class Expansion:
    cdef Chars s
    cdef Py_ssize_t length
    cdef Py_ssize_t copied  # `done` holds the result for the text before this position
    cdef Buffer done
    cdef unsigned char separators[2]  # they alternate

    def __init__(self, str text):
        self.s, self.length, self.done = chars(text), len(text), Buffer.__new__(Buffer)

    cdef Py_ssize_t expand(self, Py_ssize_t dots, bint skips_blanks) except -1:
        """The result is where to look for the next dots."""
        cdef Chars s = self.s
        cdef Py_ssize_t left = before_blanks(s, self.copied, dots) if skips_blanks else dots
        cdef Py_ssize_t right = after_blanks(s, dots + 3) if skips_blanks else dots + 3
        cdef unsigned char first = c',', second = c','
        cdef bint has_blanks = right - left > 3
        if left > self.copied and is_operator(s[left - 1]):
            left -= 1
            first = s[left]
        elif not has_blanks:
            return right
        if is_operator(s[right]) or not has_blanks:
            second = s[right]
            right = min(right + 1, self.length)
        if skips_blanks:
            left, right = before_blanks(s, self.copied, left), after_blanks(s, right)
        if chr(first) + chr(second) not in PAIRS:
            raise SourceError("Improper operators for ...")
        self.separators[0] = c'.' if first == c':' else first
        self.separators[1] = c'.' if first == c':' else second
        if left > self.copied and s[left - 1] == c'>':
            return self.pattern_range(left - 1, right)
        return self.name_range(left, right)

    cdef Py_ssize_t name_range(self, Py_ssize_t left, Py_ssize_t right) except -1:
        """The first name ends at `left`, and the last begins at `right`. That one may begin another range."""
        cdef Chars s = self.s
        cdef bint is_wildcard = left > self.copied and s[left - 1] == c'?'
        cdef Py_ssize_t index, start, digits = left - is_wildcard, end = after_alphanumerics(s, right)
        while digits > self.copied and is_digit(s[digits - 1]):
            digits -= 1
        start = digits
        while start > self.copied and (is_letter(s[start - 1]) or is_digit(s[start - 1])):
            start -= 1
        cdef str stem = piece(s, start, digits), first = piece(s, digits, left - is_wildcard)
        cdef str name = piece(s, right, end), last = name[len(stem):]
        if not first:
            raise SourceError("No first number in ... operator")
        if (s[end] == c'?') != is_wildcard:
            raise SourceError("Improper use of ? in ... operator")
        if not name.startswith(stem) or not is_digit(chars(last)[0]) or (start > self.copied and s[start - 1] in b"$_"):
            raise SourceError("No second number in ... operator")
        if not last.isdecimal():
            raise SourceError("Illegal object after ... construction")
        self.done.add(s + self.copied, start - self.copied)
        numbers = numbers_between(first, last)
        self.check_room((len(numbers) - 1) * (len(stem) + 2))
        for index, number in enumerate(numbers[:len(numbers) - 1]):
            self.done.add_text(stem)
            self.done.add_text(str(number))
            self.done.add(<Chars>b"?", is_wildcard)
            self.separate(index)
        self.copied = right
        return end + is_wildcard

    cdef Py_ssize_t pattern_range(self, Py_ssize_t left, Py_ssize_t right) except -1:
        """The first pattern has its > at `left`, and the last should have its < at `right`."""
        cdef Chars s = self.s
        cdef Py_ssize_t opening = left, end = right
        while opening > self.copied and s[opening] != c'<':
            opening -= 1
        pattern = piece(s, opening + 1, max(left, opening + 1))
        for _ in range(pattern.count(">") + 1):
            end = find(s, c'>', end + 1, self.length)
        if s[opening] != c'<' or s[right] != c'<' or end == self.length:
            raise SourceError(IMPROPER)
        self.done.add(s + self.copied, opening - self.copied)
        self.add_rows(varying_parts(split_at_numbers(pattern), split_at_numbers(piece(s, right + 1, end))))
        self.copied = end + 1
        return self.copied

    cdef int add_rows(self, list parts) except -1:
        """Each part is a fixed text, or a range and whether its numbers show a plus."""
        cdef Py_ssize_t row
        lengths = {len(part[0]) for part in parts if type(part) is tuple} or {1}
        if len(lengths) > 1:
            raise SourceError("Improper synchronization of numbers in ... operator")
        for row in range(lengths.pop()):
            if row:
                self.separate(row - 1)
            for part in parts:
                if type(part) is str:
                    self.done.add_text(part)
                else:
                    number = part[0][row]
                    self.done.add(<Chars>b"+", part[1] and number >= 0)
                    self.done.add_text(str(number))
        return 0

    cdef int separate(self, Py_ssize_t index) except -1:
        self.check_room(1)
        return self.done.add(&self.separators[index % 2], 1)

    cdef int check_room(self, Py_ssize_t more) except -1:
        if self.done.size + more > MAX_LENGTH:
            raise SourceError(f"The text of the ... operator is too long: the limit is {MAX_LENGTH} characters")
        return 0


cdef list split_at_numbers(str pattern):
    """Texts and numbers with their signs in turn, beginning and ending with a text."""
    pattern = without_blanks(pattern)
    cdef Chars s = chars(pattern)
    cdef Py_ssize_t start, copied = 0, at = 0
    parts = []
    while at < len(pattern):
        start = at
        at += 1
        if is_digit(s[start]) or (s[start] in b"+-" and is_digit(s[at])):
            while is_digit(s[at]):
                at += 1
            parts += (piece(s, copied, start), piece(s, start, at))
            copied = at
    parts.append(pattern[copied:])
    return parts


cdef str without_blanks(str pattern):
    """Between two words they stand for a comma."""
    cdef Buffer result = Buffer.__new__(Buffer)
    for word in pattern.split(" "):
        if result.size and is_word(result.data[result.size - 1]) and is_word(chars(word)[0]):
            result.add_text(",")
        result.add_text(word)
    return result.text()


cdef list varying_parts(list left, list right):
    cdef Py_ssize_t index
    if left[::2] != right[::2]:
        raise SourceError(IMPROPER)
    for index in range(1, len(left), 2):
        numbers = numbers_between(left[index], right[index])
        if len(numbers) > 1:
            left[index] = numbers, not (is_digit(chars(left[index])[0]) and is_digit(chars(right[index])[0]))
    return left


cdef numbers_between(str first, str last):
    if first == last:
        return range(1)  # the text stays as it is
    if max(len(first), len(last)) > MAX_DIGITS or abs(int(last) - int(first)) > MAX_RANGE:
        raise SourceError(f"The range of the ... operator is too long: the limit is {MAX_RANGE} steps")
    start, stop = int(first), int(last)
    return range(start, stop + 1) if stop >= start else range(start, stop - 1, -1)
