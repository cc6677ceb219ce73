"""What the instructions work on."""

from formc.transpiler.preprocessor.calculator cimport calculate
from formc.transpiler.preprocessor.characters cimport Buffer, Chars, after_blanks, chars, contains, has_dots

from formc.transpiler.preprocessor.built_in import BuiltIn
from formc.transpiler.preprocessor.loading import load
from formc.transpiler.source import PreprocessorError, SourceError

NESTING = "Illegal nesting of #if, #do, #procedure and/or #switch"


class Recoverable(PreprocessorError):
    """A faulty instruction after which reading goes on, so that one run shows further faults."""


cdef class Block:
    def __init__(self, int kind, bint surveyed=False):
        self.kind, self.surveyed = kind, surveyed

    cdef int abandon(self, State state) except -1:
        """The reader will not come to its end."""
        return 0


cdef class State:
    def __init__(self, sources, host, bint quiet):
        cdef Reader reader = Reader(host.output, quiet)
        self.sources, self.host, self.reader = sources, host, reader
        self.variables = Variables()
        self.built_in = BuiltIn(host, lambda: reader.listing)
        self.substitution = Substitution(self.variables, reader, self.built_in, host)
        self.blocks, self.procedures, self.filed_procedures, self.included, self.settings = [], {}, {}, {}, {}
        self.procedure_extension, self.separators = "prc", ",|"
        self.instruction_location = Location("", 0)

    def unwind(self):
        """Leave all blocks, procedures and included files, and forget their local variables."""
        while self.blocks:
            (<Block>self.blocks.pop()).abandon(self)
        self.reader.unwind()

    cpdef str expand(self, str text, bint delay=False):
        """An instruction's text after variables, the calculator and dots."""
        try:
            text = calculate(self.substitution.expand(text, delay), self)
        except SourceError as error:
            error.location = error.location or self.instruction_location
            raise
        if has_dots(text):
            try:
                text = load("dots").expand_dots(text)
            except SourceError as error:
                error.location = self.instruction_location
                self.report(error)
        return text[after_blanks(chars(text), 0):]

    def report(self, error):
        self.faults += 1
        self.host.fault(self.explained(error))

    def warn(self, message):
        self.host.message(f"{self.reader.location} ==> Warning: {message}")

    def explained(self, error):
        """The error with its place, and with the name of any character there that only looks like FORM's."""
        error.location = error.location or self.reader.location
        line = error.culprit.source_line()
        if line and not line.isascii():
            load("typography").add_hint(error, line, self.reader.comment)
        return error

    cdef Block innermost(self, int kind, str complaint, str name):
        """The block that an instruction belongs to. The complaint may hold its name."""
        cdef Block block = <Block>self.blocks[len(self.blocks) - 1] if self.blocks else None
        if block is not None and block.kind == kind:
            return block
        for block in self.blocks:
            if block.kind == kind:
                raise Recoverable(NESTING)
        raise Recoverable(complaint.format(name=name, Name=name.capitalize()))

    cdef list split(self, str text):
        """The arguments of #call or the list of #do. Brackets do not protect a separator; a backslash does."""
        cdef Chars s = chars(text)
        cdef Buffer item = Buffer.__new__(Buffer)
        cdef Py_ssize_t at = 0, length = len(text)
        cdef list items = []
        while at < length:
            if contains(self.separators, s[at]):
                items.append(item.text())
                item.size = 0
            else:
                at += s[at] == c'\\'
                item.add(s + at, at < length)
            at += 1
        items.append(item.text())
        return items
