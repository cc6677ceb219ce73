"""The format string of #write and #toexternal, with its arguments."""

cimport cython

from formc.transpiler.preprocessor.characters cimport (
    Buffer, Chars, after_word, chars, closing_quote, find, is_blank, is_digit, piece, stripped
)
from formc.transpiler.preprocessor.state cimport State

from formc.transpiler.preprocessor.host import Piece
from formc.transpiler.preprocessor.state import Recoverable

cdef dict ESCAPES = {"n": "\n", "t": "\t", "b": "\\"}


def parse_format(State state not None, str text not None):
    """The pieces of `"format" arguments`, and whether a newline ends them."""
    if not text.startswith('"'):
        raise Recoverable("No format string present")
    # FORM halves double backslashes before it reads the escapes, so that \\n is a newline too.
    cdef str halved = text.replace("\\\\", "\\")
    cdef Py_ssize_t end = closing_quote(chars(halved), 0, len(halved))
    if end == len(halved):
        raise Recoverable("The format string has no closing quote")
    cdef Format format = Format(state, text.split('"', halved.count('"', 0, end + 1)).pop())
    newline = format.read(halved[1:end])
    format.end_literal()
    return format.pieces, newline


@cython.final
cdef class Format:
    cdef State state
    cdef str arguments
    cdef Py_ssize_t position  # in the arguments
    cdef list pieces
    cdef Buffer literal  # the text since the last piece

    def __init__(self, State state, str arguments):
        self.state, self.arguments, self.pieces, self.literal = state, arguments, [], Buffer.__new__(Buffer)

    cdef bint read(self, str text) except -1:
        """False if it ends with a lone %."""
        cdef Chars s = chars(text)
        cdef Py_ssize_t code, at = 0, length = len(text)
        while at < length:
            if s[at] == c'\\':
                escaped = text[at + 1:at + 2]
                self.literal.add_text(ESCAPES.get(escaped, escaped))
                at += 2
            elif s[at] != c'%':
                self.literal.add(s + at, 1)
                at += 1
            elif at + 1 == length:
                return False
            else:
                code = at + 1 + (s[at + 1] in b"+-")
                while is_digit(s[code]):
                    code += 1
                code += s[code] == c'+'
                self.control(text[code:code + 1], text[at + 1:code])
                at = code + 1
        return True

    cdef control(self, str code, str modifier):
        if code in ("$", "e", "E"):
            name = self.next_name()
            if not name or name.startswith("$") != (code == "$"):
                wanted = "$-variable" if code == "$" else "expression name"
                raise Recoverable(f"{wanted} expected in #write instruction")
            self.add(Piece(code, self.with_factor_number(name) if code == "$" else name, modifier))
        elif code in ("X", "O"):
            self.add(Piece(code, "", modifier))
        elif code == "x" and modifier.isdigit():
            self.add(Piece(code, modifier))
        elif code == "%" and not modifier:
            self.literal.add_text(code)
        elif code == "s" and not modifier:
            self.literal.add_text(self.next_word())
        elif code == "f" and not modifier:
            self.literal.add_text(self.state.sources.require(stripped(self.next_word())).text)
        else:
            raise Recoverable("Illegal control sequence in format string in #write instruction")

    cdef add(self, item):
        self.end_literal()
        self.pieces.append(item)

    cdef end_literal(self):
        if self.literal.size:
            self.pieces.append(Piece("", self.literal.text()))
            self.literal.size = 0

    cdef str with_factor_number(self, str reference):
        """$a[$i] becomes $a[2]."""
        name, nested, index = reference.partition("[$")
        if not nested:
            return reference
        return f"{name}[{self.state.substitution.dollar('$' + index.removesuffix(']')).strip()}]"

    cdef Py_ssize_t next_argument(self) noexcept:
        cdef Chars s = chars(self.arguments)
        while is_blank(s[self.position]) or s[self.position] == c',':
            self.position += 1
        return self.position

    cdef str next_name(self):
        """F, [a b] or $a, perhaps with a [factor] or a (Fortran name); empty if there is none."""
        cdef Chars s = chars(self.arguments)
        cdef Py_ssize_t closing, length = len(self.arguments), start = self.next_argument()
        cdef Py_ssize_t stem = start + (s[start] == c'$'), end = after_word(s, stem)
        if s[stem] == c'[':
            closing = find(s, c']', stem, length)
            while closing + 1 < length and s[closing + 1] not in b" \t,;(":
                closing = find(s, c']', closing + 1, length)
            end = closing + 1 if closing < length else stem
        if end == stem:
            return ""
        if s[end] in b"[(" and (closing := find(s, c']' if s[end] == c'[' else c')', end, length)) < length:
            end = closing + 1
            while s[closing] == c']' and s[end] == c']':
                end += 1
        self.position = end
        return piece(s, start, end)

    cdef str next_word(self):
        """A string, or all up to a comma, without the backslashes."""
        cdef Chars s = chars(self.arguments)
        cdef Py_ssize_t length = len(self.arguments), at = self.next_argument()
        cdef bint is_string = s[at] == c'"' and closing_quote(s, at, length) < length
        cdef Buffer word = Buffer.__new__(Buffer)
        at += is_string
        while at < length and s[at] != (c'"' if is_string else c','):
            at += s[at] == c'\\'
            word.add(s + at, at < length)
            at += 1
        self.position = min(at + is_string, length)
        return word.text()
