"""Places in a program's text, each with the chain of #include, #call and #do that it was reached through.

The chain is shared, so a place costs one small object.
"""

cimport cython


@cython.no_gc
cdef class Passage:
    def __init__(self, str path, str source, Py_ssize_t first_line=1, Py_ssize_t shift=0):
        self.path, self.source, self.first_line, self.shift = path, source, first_line, shift

    def line(self, Py_ssize_t number):
        cdef Py_ssize_t end, wanted = number - self.first_line
        while self.passed > max(wanted, 0):
            self.passed, self.position = self.passed - 1, self.source.rfind("\n", 0, self.position - 1) + 1
        end = self.source.find("\n", self.position)
        while self.passed < wanted and end >= 0:
            self.passed, self.position = self.passed + 1, end + 1
            end = self.source.find("\n", self.position)
        if self.passed != wanted or self.position == len(self.source):
            return None
        return self.source[self.position:] if end < 0 else self.source[self.position:end]


@cython.trashcan(True)  # a chain may be too long to free by recursion
cdef class Origin:
    def __init__(self, Passage passage, str prefix="", str detail="", Location instruction=None):
        self.passage, self.prefix, self.detail, self.instruction = passage, prefix, detail, instruction


@cython.no_gc
cdef class Location:
    """Inside a procedure, `file` is the procedure's name, as in FORM's messages.

    Equality, the hash and a pickle see only the file and the line.
    """

    def __init__(self, str file, Py_ssize_t line, Origin origin=None):
        self.file, self.line, self.origin = file, line, origin

    def __eq__(self, other):
        return isinstance(other, Location) and self.line == (<Location>other).line and self.file == other.file

    def __hash__(self):
        return hash(self.file) + self.line

    def __reduce__(self):
        return Location, (self.file, self.line)

    def __repr__(self):
        return f"Location({self.file!r}, {self.line})"

    def __str__(self):
        return f"{self.file} Line {self.line}"

    def source_line(self, Py_ssize_t offset=0):
        """The line as it was written, or the one that many lines later; None if there is none."""
        return None if self.origin is None else self.origin.passage.line(self.line + offset)

    def in_file(self):
        """The path and the line in that file, also inside a procedure."""
        if self.origin is None:
            return self.file, self.line
        return self.origin.passage.path, self.line + self.origin.passage.shift

    def chain(self):
        """Each instruction that led here with its place, innermost first: "#do i = 3", "#call p(1)"."""
        cdef Origin origin = self.origin
        links = []
        while origin is not None and origin.instruction is not None:
            links.append((origin.prefix + origin.detail, origin.instruction))
            origin = origin.instruction.origin
        return links
