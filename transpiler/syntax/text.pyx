"""Taking a statement apart without parsing it. "Outside" means outside all brackets and strings."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.string cimport memcmp

from formc.transpiler.syntax.scanner cimport characters, end_of_name, is_alphanumeric, is_digit

from formc.transpiler.faults import PlacedError
from formc.transpiler.source import SourceError

cdef bint IS_BRACKET[256]  # or a quote
IS_BRACKET = [character in b'()[]{}"' for character in range(256)]


cdef inline bint is_blank(unsigned char c) noexcept:
    return c in b" \t\n\r"


cdef inline bint absorbs_blanks(unsigned char c) noexcept:
    return c in b",()+-*/^=:{}!<>|&%"


cdef Py_ssize_t end_of_string(const unsigned char* text, Py_ssize_t at, Py_ssize_t size) noexcept:
    """The place of the quote that closes the one at `at`, or `size`."""
    at += 1
    while at < size and text[at] != c'"':
        at += 2 if text[at] == c"\\" else 1
    return min(at, size)


cdef inline Py_ssize_t skip(const unsigned char* text, Py_ssize_t at, Py_ssize_t size) except -1:
    """The last place of the bracket or string that opens at `at`; for any other character, `at` itself."""
    return skip_enclosed(text, at, size) if text[at] in b'([{"' else at


cdef object left_open(str pair, const unsigned char* text, Py_ssize_t at, Py_ssize_t size):
    source = text[at:size].decode("latin-1")
    at = unmatched(source, pair) if len(pair) == 2 else 0
    return PlacedError(f"Unmatched {pair}", source, (at, at + 1))


cdef Py_ssize_t skip_enclosed(const unsigned char* text, Py_ssize_t at, Py_ssize_t size) except -1:
    cdef unsigned char opener = text[at]
    cdef Py_ssize_t start = at, depth = 0, square = 0
    if opener == c'"':
        at = end_of_string(text, at, size)
        if at == size:
            raise left_open('"', text, start, size)
        return at
    while at < size:
        if text[at] == c"[":
            square += 1
        elif text[at] == c"]":
            square -= 1
        elif square == 0:  # a name in square brackets may hold anything
            if text[at] == c'"':
                at = end_of_string(text, at, size)
            depth += (text[at] in b"({") - (text[at] in b")}") if at < size else 0
        if depth == 0 and square == 0:
            return at
        at += 1
    raise left_open({"(": "()", "[": "[]", "{": "{}"}[chr(opener)], text, start, size)


def unmatched(str source, str pair):
    """The place of the first closing bracket too many, or else of the last one that stays open."""
    cdef const unsigned char* text = characters(source)
    cdef unsigned char opener = ord(pair[0]), closer = ord(pair[1])
    cdef Py_ssize_t at, depth = 0
    for at in range(len(source)):
        depth += (text[at] == opener) - (text[at] == closer)
        if depth < 0:
            return at
    depth = 0
    for at in reversed(range(len(source))):
        depth += (text[at] == closer) - (text[at] == opener)
        if depth < 0:
            return at
    return 0


cpdef Py_ssize_t deepest(str source) except -1:
    """How deep its brackets of all kinds nest."""
    cdef const unsigned char* text = characters(source)
    cdef Py_ssize_t size = len(source), at = 0, depth = 0, most = 0, square = 0, outside = 0
    while at < size:
        if not IS_BRACKET[text[at]]:
            pass
        elif text[at] in b"([{":
            if text[at] == c"[":
                outside, square = outside if square else depth, square + 1
            depth += 1
            most = max(most, depth)
        elif text[at] in b")]}":  # a name in square brackets may hold anything
            depth = max(depth - 1, outside + 1 if square else 0)
            if text[at] == c"]" and square:
                square -= 1
                depth = depth if square else outside
        elif text[at] == c'"' and not square:
            at = end_of_string(text, at, size)
        at += 1
    return most


cpdef str tidy(str statement):
    """Turn blanks into commas, or drop them beside an operator: `id  f( x y ) = 1` gives `id,f(x,y)=1`."""
    cdef const unsigned char* text = characters(statement)
    cdef Py_ssize_t size = len(statement), at = 0, used = 0, end
    cdef bytes result = PyBytes_FromStringAndSize(NULL, size + 2)  # two more, so that it is never a shared one
    cdef char* out = result
    while at < size:
        if text[at] > c'"':
            out[used] = text[at]
            used, at = used + 1, at + 1
            continue
        if is_blank(text[at]):
            while at < size and is_blank(text[at]):
                at += 1
            if used and at < size and not absorbs_blanks(out[used - 1]) and not absorbs_blanks(text[at]):
                out[used] = c","
                used += 1
            continue
        end = min(end_of_string(text, at, size) + 1, size) if text[at] == c'"' else at + 1
        while at < end:
            out[used] = text[at]
            used += 1
            at += 1
    return statement if used == size and memcmp(out, text, size) == 0 else out[:used].decode("latin-1")


cpdef Py_ssize_t closing(str source, Py_ssize_t at) except -1:
    """Where the bracket or string that opens at `at` closes."""
    if not 0 <= at < len(source):
        raise SourceError("The statement ends too soon")
    return skip(characters(source), at, len(source))


cpdef Py_ssize_t name_end(str source, Py_ssize_t at) except? -1:
    """Where the name that starts at `at` ends; `at` itself if none starts there."""
    return end_of_name(characters(source), at, len(source))


cpdef bint is_name(str source) except -1:
    return len(source) > 0 and end_of_name(characters(source), 0, len(source)) == len(source)


cpdef Py_ssize_t integer_end(str source, Py_ssize_t start) except -1:
    """Just past the signs and digits at `start`; `start` itself if there are no digits."""
    cdef const unsigned char* text = characters(source)
    cdef Py_ssize_t at = start
    while at < len(source) and text[at] in b"+-":
        at += 1
    if at >= len(source) or not is_digit(text[at]):
        return start
    while is_digit(text[at]):
        at += 1
    return at


cpdef bint is_integer(str source) except -1:
    return 0 < integer_end(source, 0) == len(source)


cpdef long integer(str source) except? -1:
    """A whole number that fits in one of FORM's words."""
    cdef long size = 0, sign = 1
    cdef Py_UCS4 character
    if not is_integer(source):
        raise PlacedError(f"Expected an integer instead of '{source}'", source)
    for character in source:
        if character == "-":
            sign = -sign
        elif character != "+":
            size = 10 * size + (<long>character - c"0")
        if size >= 1L << 31:
            raise PlacedError(f"The number {source} is too large here", source)
    return sign * size


cpdef Py_ssize_t find_outside(str source, str character) except -2:
    """The first place of `character` outside, or -1."""
    cdef const unsigned char* text = characters(source)
    cdef Py_ssize_t size = len(source), at = 0
    cdef unsigned char wanted = ord(character)
    while at < size:
        if text[at] == wanted:
            return at
        at = skip(text, at, size) + 1
    return -1


cpdef list split(str source):
    """The pieces between the commas outside, empty ones included. An empty text has no pieces."""
    cdef const unsigned char* text = characters(source)
    cdef Py_ssize_t size = len(source), at = 0, start = 0
    cdef list pieces = []
    while at < size:
        if text[at] == c",":
            pieces.append(source[start:at])
            start = at + 1
        at = skip(text, at, size) + 1
    if size:
        pieces.append(source[start:])
    return pieces


cdef bint starts_item(unsigned char before, unsigned char c) noexcept:
    if c == c"{":
        return is_alphanumeric(before) or before in b")]}_"
    if c == c"[":
        return before == c")"
    return before in b")}" and (is_alphanumeric(c) or c in b'$"(')


def split_items(str source):
    """As `split`, but also where a blank beside a bracket was dropped, and without empty pieces."""
    cdef const unsigned char* text = characters(source)
    cdef Py_ssize_t size = len(source), at = 0, start = 0
    cdef list pieces = []
    while at < size:
        if text[at] == c"," or (at > start and starts_item(text[at - 1], text[at])):
            if at > start:
                pieces.append(source[start:at])
            start = at + (text[at] == c",")
        at = skip(text, at, size) + 1
    if size > start:
        pieces.append(source[start:])
    return pieces
