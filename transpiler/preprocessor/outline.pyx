"""Where the blocks of a text begin and end, so that a branch which is not taken costs one look-up."""

from cpython.mem cimport PyMem_Free, PyMem_Realloc

from formc.transpiler.preprocessor.characters cimport (
    Chars, after_alphanumerics, before_blanks, find, is_blank, piece
)


cdef extern from "strings.h":
    int strncasecmp(const char*, const char*, size_t)


cdef dict KIND_AND_NESTING = {
    "if": (IF_BLOCK, 1),
    "ifdef": (IF_BLOCK, 1),
    "ifndef": (IF_BLOCK, 1),
    "elseif": (IF_BLOCK, 0),
    "else": (IF_BLOCK, 0),
    "endif": (IF_BLOCK, -1),
    "do": (DO_BLOCK, 1),
    "enddo": (DO_BLOCK, -1),
    "switch": (SWITCH_BLOCK, 1),
    "case": (SWITCH_BLOCK, 0),
    "default": (SWITCH_BLOCK, 0),
    "endswitch": (SWITCH_BLOCK, -1),
}


cdef class Outline:
    def __dealloc__(self):
        for kind in range(3):
            PyMem_Free(self.families[kind].markers)


cdef Outline outline_of(Text text):
    cdef Outline outline
    cdef int kind
    if text.outline is None:
        outline = Outline.__new__(Outline)
        outline.case_tables = {}
        find_markers(outline, text.s, text.length)
        for kind in range(3):
            match_markers(&outline.families[kind])
        text.outline = outline
    return <Outline>text.outline


cdef int find_markers(Outline outline, Chars s, Py_ssize_t length) except -1:
    cdef Py_ssize_t line, at = find(s, c'#', 0, length)
    cdef int kind, nesting
    while at < length:
        line = at
        while line and (is_blank(s[line - 1]) or s[line - 1] == c';'):
            line -= 1
        if line == 0 or s[line - 1] == c'\n':
            found = KIND_AND_NESTING.get(piece(s, at + 1, after_alphanumerics(s, at + 1)).lower())
            if found is not None:
                kind, nesting = found
                add_marker(&outline.families[kind], Marker(at, 0, nesting))
        at = find(s, c'#', at + 1, length)
    return 0


cdef int add_marker(Family* family, Marker marker) except -1:
    cdef void* room
    if family.count == family.capacity:
        room = PyMem_Realloc(family.markers, (2 * family.count + 8) * sizeof(Marker))
        if room == NULL:
            raise MemoryError
        family.markers, family.capacity = <Marker*>room, 2 * family.count + 8
    family.markers[family.count] = marker
    family.count += 1
    return 0


cdef void match_markers(Family* family) noexcept:
    cdef Py_ssize_t index, closer = family.count
    for index in range(family.count - 1, -1, -1):
        family.markers[index].closer = closer
        if family.markers[index].nesting < 0:
            closer = index
        elif family.markers[index].nesting > 0 and closer < family.count:
            closer = family.markers[closer].closer


cdef Py_ssize_t next_marker(Text text, int kind, Py_ssize_t position, bint closing) except -1:
    cdef Outline outline = outline_of(text)
    cdef Marker* markers = outline.families[kind].markers
    cdef Py_ssize_t middle, count = outline.families[kind].count, index = 0, high = count
    while index < high:
        middle = (index + high) // 2
        if markers[middle].position < position:
            index = middle + 1
        else:
            high = middle
    while index < count and markers[index].nesting > 0:
        index = markers[index].closer + 1
    if closing and index < count and markers[index].nesting == 0:
        index = markers[index].closer
    return markers[index].position if index < count else text.length


cdef Py_ssize_t procedure_end(Text text, Py_ssize_t position) noexcept:
    cdef Chars s = text.s
    cdef Py_ssize_t line, length, depth = 1, at = find(s, c'#', position, text.length)
    while at < text.length:
        line = before_blanks(s, 0, at)
        if line == 0 or s[line - 1] == c'\n':
            length = after_alphanumerics(s, at + 1) - at
            if length == 10 and strncasecmp(<char*>s + at, "#procedure", length) == 0:
                depth += 1
            elif length == 13 and strncasecmp(<char*>s + at, "#endprocedure", length) == 0:
                depth -= 1
                if depth == 0:
                    return line
        at = find(s, c'#', at + 1, text.length)
    return -1
