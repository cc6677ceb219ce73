"""Cutting source text into units.

    id f(`i') = 1;    TEXT "id f("    REFERENCE "`i'"    LAST ") = 1"

A unit begins wherever the previous one ended, and takes in the comments and empty lines before it. Text that is read
once leaves nothing behind; what a loop or procedure reads a second time is kept, and never cut again.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc

from formc.transpiler.preprocessor.characters cimport (
    Buffer, after_alphanumerics, after_blanks, before_blanks, chars, closing_quote, find, is_blank, old_name_end, piece,
    reference_end
)

cdef enum:
    BLOCK = 256  # characters for each entry of Text.newlines

cdef unsigned char[256] NEEDS_A_LOOK  # in a statement
NEEDS_A_LOOK = [chr(code) in ";\n\t\"`'\\\0" for code in range(256)]


@cython.no_gc
cdef class Unit:
    pass


cdef class Text:
    """A file, a procedure, or a variable's value that must be read as input."""

    def __init__(self, str name not None, Passage passage not None, str comment not None):
        self.passage = passage
        begin(self, name, passage.source, comment, passage.first_line)

    def __dealloc__(self):
        PyMem_Free(self.newlines)

    cdef void use_comment(self, str comment) noexcept:
        self.comment, self.mark, self.units, self.last = comment, chars(comment)[0], None, None

    cpdef Py_ssize_t line_at(self, Py_ssize_t position) except -1:
        if self.passage is None:
            return self.first_line
        if self.newlines == NULL:
            index_lines(self)
        position = min(position, self.length)
        return self.first_line + self.newlines[position // BLOCK] + newlines(self.s, position & -BLOCK, position)

    cpdef Py_ssize_t end_of_line(self, Py_ssize_t position) noexcept:
        """The position after the next newline."""
        return min(find(self.s, c'\n', position, self.length) + 1, self.length)

    cdef unsigned char context(self, Py_ssize_t position) noexcept:
        """One character that, put before a value, makes it read as it would at this position."""
        if position == 0 or self.s[position - 1] == c'\n':
            return c'\n'
        position = before_blanks(self.s, 0, position)
        if position == 0 or self.s[position - 1] == c'\n' or self.s[position - 1] == c';':
            return c';'
        return c"'"

    cdef Unit unit(self, Py_ssize_t position, bint in_string):
        cdef Unit unit
        if position >= self.unread:
            self.unread = position + 1
            return cut(self, position, in_string)
        cdef bint follows = self.last is not None and self.last.end == position
        if follows and self.last.following != NULL and (<Unit>self.last.following).in_string == in_string:
            unit = <Unit>self.last.following
        else:
            unit = kept_unit(self, position, in_string)
            if follows:
                self.last.following = <void*>unit
        self.last = unit
        return unit


cdef Unit kept_unit(Text text, Py_ssize_t position, bint in_string):
    if text.units is None:
        text.units = {}
    key = ~position if in_string else position
    unit = text.units.get(key)
    if unit is None:
        unit = text.units[key] = cut(text, position, in_string)
    return <Unit>unit


cdef Text value_text(Text outer, str source, Py_ssize_t line):
    cdef Text text = Text.__new__(Text)
    begin(text, outer.name, source, outer.comment, line)
    return text


cdef int begin(Text text, str name, str source, str comment, Py_ssize_t first_line) except -1:
    text.name, text.source, text.first_line = name, source, first_line
    text.s, text.length = chars(source), len(source)
    text.use_comment(comment)
    return 0


cdef int index_lines(Text text) except -1:
    cdef Py_ssize_t block, blocks = text.length // BLOCK
    text.newlines = <Py_ssize_t*>PyMem_Malloc((blocks + 1) * sizeof(Py_ssize_t))
    if text.newlines == NULL:
        raise MemoryError
    text.newlines[0] = 0
    for block in range(blocks):
        text.newlines[block + 1] = text.newlines[block] + newlines(text.s, block * BLOCK, (block + 1) * BLOCK)
    return 0


cdef inline Py_ssize_t newlines(Chars s, Py_ssize_t start, Py_ssize_t end) noexcept:
    cdef Py_ssize_t count = 0
    start = find(s, c'\n', start, end)
    while start < end:
        count += 1
        start = find(s, c'\n', start + 1, end)
    return count


cdef inline Unit new_unit(int kind, str text, Py_ssize_t start, Py_ssize_t end):
    cdef Unit unit = Unit.__new__(Unit)
    unit.kind, unit.text, unit.name, unit.start, unit.end = kind, text, "", start, end
    return unit


cdef Unit cut(Text text, Py_ssize_t position, bint in_string):
    cdef Unit unit = cut_string(text, position, position) if in_string else cut_outside(text, position)
    if in_string and unit.end == position:
        unit = cut_reference(text, position)
    unit.line, unit.in_string = text.line_at(unit.start), in_string
    return unit


cdef Unit cut_outside(Text text, Py_ssize_t position):
    cdef Chars s = text.s
    cdef unsigned char context = text.context(position)
    cdef Py_ssize_t start = position
    cdef Unit unit
    if context != c"'":
        start = after_comments(text, position) if context == c'\n' else after_blanks(s, position)
        if s[start] == c'#':
            return new_unit(ASSIGNMENT, "", start, start + 1) if s[start + 1] == c'$' else cut_instruction(text, start)
        if s[start] == c'.' and not (s[start + 1] == c'.' and s[start + 2] == c'.'):
            return cut_module_end(text, start)
    if s[start] not in b"`'\"\\":
        unit = cut_plain(text, start)
        unit.after_blank = start > position
        return unit
    if start > position:
        return new_unit(TEXT, " ", position, start)
    if s[start] == c'"':
        return cut_string(text, start, start + 1)
    return cut_escape(text, start) if s[start] == c'\\' else cut_reference(text, start)


cdef Py_ssize_t after_comments(Text text, Py_ssize_t at) noexcept:
    """From the start of a line, past comments, empty lines and indentation."""
    while at < text.length:
        if text.s[at] == text.mark:
            at = text.end_of_line(at)
            continue
        at = after_blanks(text.s, at)
        if text.s[at] != c'\n':
            break
        at += 1
    return at


cdef Unit cut_plain(Text text, Py_ssize_t start):
    """A statement's text runs on until something needs a closer look, as a line that starts with # or . does."""
    cdef Chars s = text.s
    cdef Py_ssize_t at = start, copied = start
    cdef Buffer joined = None
    while True:
        while not NEEDS_A_LOOK[s[at]]:
            at += 1
        if s[at] == 0 and at < text.length:
            at += 1
            continue
        if s[at] != c'\n' and s[at] != c'\t':
            break
        if joined is None:
            joined = Buffer.__new__(Buffer)
        joined.add(s + copied, at - copied)
        at = copied = at + 1
        if s[at - 1] == c'\n' and s[after_blanks(s, at)] in b"#.`'":
            joined.add(<Chars>b" ", 1)
            return new_unit(TEXT, joined.text(), start, at)
        if s[at - 1] == c'\n' and s[at] == text.mark and at < text.length:
            at = copied = find(s, c'\n', at, text.length)
        else:
            joined.add(<Chars>b" ", 1)
    if joined is None:
        content = piece(s, start, at)
    else:
        joined.add(s + copied, at - copied)
        content = joined.text()
    if s[at] == c';':
        return new_unit(LAST, content, start, after_semicolons(text, at))
    return new_unit(TEXT, content, start, at)


cdef Py_ssize_t after_semicolons(Text text, Py_ssize_t at) noexcept:
    """With the end of the line, if nothing but a comment follows."""
    while text.s[at] == c';' or is_blank(text.s[at]):
        at += 1
    return text.end_of_line(at) if text.s[at] == text.mark or text.s[at] == c'\n' else at


cdef Unit cut_string(Text text, Py_ssize_t start, Py_ssize_t at):
    cdef Chars s = text.s
    while at < text.length and s[at] != c'"' and s[at] != c'`' and not (s[at] == c"'" and old_name_end(s, at)):
        at = min(at + (2 if s[at] == c'\\' else 1), text.length)
    if s[at] == c'"':
        return new_unit(TEXT, join_continued(s, start, at + 1), start, at + 1)
    return new_unit(OPEN_STRING, join_continued(s, start, at), start, at)


cdef Unit cut_escape(Text text, Py_ssize_t start):
    cdef Chars s = text.s
    cdef Py_ssize_t end = min(start + 2, text.length)
    if s[start + 1] != c'\n':
        return new_unit(TEXT, piece(s, start, end), start, end)
    # The next line goes on at once, and its first character has no special meaning.
    end = after_blanks(s, end)
    if end < text.length and (s[end] in b"#." or s[end] == text.mark):
        return new_unit(TEXT, piece(s, end, end + 1), start, end + 1)
    return new_unit(TEXT, "", start, end)


cdef Unit cut_reference(Text text, Py_ssize_t start):
    cdef Chars s = text.s
    cdef Py_ssize_t end, at = start + 1
    cdef Unit unit
    if s[start] == c"'" and not old_name_end(s, start):
        return new_unit(TEXT, "'", start, start + 1)
    end = reference_end(s, start, text.length) or text.end_of_line(start)
    unit = new_unit(REFERENCE, join_continued(s, start, end).rstrip("\n"), start, end)
    unit.leads = text.context(start) != c"'"
    while at < end and s[at] not in b"`'{\n":
        at += 1
    if s[at] == c"'" and at < end:
        unit.name = piece(s, start + 1, at)
    return unit


cdef Unit cut_instruction(Text text, Py_ssize_t start):
    """It ends with its line, unless a backslash or a string carries it on."""
    cdef Chars s = text.s
    cdef Py_ssize_t quote, at = start
    while at < text.length and s[at] != c'\n':
        if s[at] == c'"':
            quote = closing_quote(s, at, text.length)
            at = quote if quote < text.length else at
        elif s[at] == c'\\':
            at += 1
        at = min(at + 1, text.length)
    return instruction_unit(join_continued(s, start + 1, at), start, min(at + 1, text.length))


cdef Unit instruction_unit(str line, Py_ssize_t start, Py_ssize_t end):
    """`line` is what follows the #."""
    cdef Chars s = chars(line)
    cdef Py_ssize_t name_end = 1 if s[0] in b"-+:" else after_alphanumerics(s, 0)
    cdef Py_ssize_t first = name_end, last = len(line)
    cdef Unit unit
    while is_blank(s[first]) or s[first] == c',':
        first += 1
    while last > first and s[last - 1] == c';':
        last -= 1
    unit = new_unit(INSTRUCTION, piece(s, first, last), start, end)
    unit.name = piece(s, 0, name_end).lower()
    return unit


cdef Unit cut_module_end(Text text, Py_ssize_t start):
    cdef Py_ssize_t line_end = find(text.s, c'\n', start, text.length)
    cdef Py_ssize_t last = min(find(text.s, c';', start, line_end) + 1, line_end)
    return new_unit(MODULE_END, piece(text.s, start + 1, last), start, text.end_of_line(line_end))


cdef str join_continued(Chars s, Py_ssize_t start, Py_ssize_t end):
    """A backslash at the end of a line removes the line break and the next line's indentation."""
    cdef Py_ssize_t at = find(s, c'\\', start, end)
    cdef Buffer joined
    if at == end:
        return piece(s, start, end)
    joined = Buffer.__new__(Buffer)
    while at + 1 < end:
        if s[at + 1] == c'\n':
            joined.add(s + start, at - start)
            start = min(after_blanks(s, at + 2), end)
        at = find(s, c'\\', at + 1, end)
    joined.add(s + start, end - start)
    return joined.text()
