"""Taking a statement apart without parsing it. "Outside" means outside all brackets and strings."""

from formc.transpiler.source import SourceError

from formc.transpiler.syntax.scanner cimport characters, end_of_name, is_alphanumeric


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


cdef Py_ssize_t skip(const unsigned char* text, Py_ssize_t at, Py_ssize_t size) except -1:
    """The last place of the bracket or string that opens at `at`; for any other character, `at` itself."""
    cdef unsigned char opener = text[at]
    cdef Py_ssize_t depth = 0, square = 0
    if opener == c'"':
        at = end_of_string(text, at, size)
        if at == size:
            raise SourceError('Unmatched "')
        return at
    if opener not in b"([{":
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
    raise SourceError("Unmatched " + {"(": "()", "[": "[]", "{": "{}"}[chr(opener)])


def tidy(str statement):
    """Turn blanks into commas, or drop them beside an operator: `id  f( x y ) = 1` gives `id,f(x,y)=1`."""
    cdef const unsigned char* text = characters(statement)
    cdef Py_ssize_t size = len(statement), at = 0, used = 0, end
    cdef bytearray result = bytearray(size)
    cdef char* out = result
    while at < size:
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
    return out[:used].decode("latin-1")


def closing(str source, Py_ssize_t at):
    """Where the bracket or string that opens at `at` closes."""
    if not 0 <= at < len(source):
        raise SourceError("The statement ends too soon")
    return skip(characters(source), at, len(source))


def name_end(str source, Py_ssize_t at):
    """Where the name that starts at `at` ends; `at` itself if none starts there."""
    return end_of_name(characters(source), at, len(source))


def find_outside(str source, str character):
    """The first place of `character` outside, or -1."""
    cdef const unsigned char* text = characters(source)
    cdef Py_ssize_t size = len(source), at = 0
    cdef unsigned char wanted = ord(character)
    while at < size:
        if text[at] == wanted:
            return at
        at = skip(text, at, size) + 1
    return -1


def split(str source):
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
