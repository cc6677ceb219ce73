"""The main loop, which joins units into statements and hands instructions to their handlers."""

cimport cython
from cpython.object cimport PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM

from formc.transpiler.location cimport Location
from formc.transpiler.preprocessor.calculator cimport calculate
from formc.transpiler.preprocessor.characters cimport (
    Buffer, Chars, after_blanks, before_blanks, chars, find, has_dots, is_letter, is_word, piece, stripped
)
from formc.transpiler.preprocessor.reader cimport Frame, Reader
from formc.transpiler.preprocessor.state cimport State
from formc.transpiler.preprocessor.text cimport (
    ASSIGNMENT, INSTRUCTION, LAST, MODULE_END, OPEN_STRING, REFERENCE, Unit, instruction_unit
)

from formc.transpiler.preprocessor import instructions
from formc.transpiler.preprocessor.loading import load
from formc.transpiler.preprocessor.state import Recoverable
from formc.transpiler.source import ModuleEnd, PreprocessorError, SourceError, SourceStatement


cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object)
    object PyType_GenericAlloc(PyTypeObject*, Py_ssize_t)


cdef enum:
    UNITS_BETWEEN_PAUSES = 1 << 14

cdef object STATEMENT = SourceStatement


@cython.final
cdef class Draft:
    """The statement being read. `#$a = 1;` and `#inside` may interrupt one."""

    cdef Buffer text  # empty, or else beginning with no blank
    cdef Location start
    cdef Draft interrupted
    cdef bint is_assignment

    def __init__(self, Draft interrupted=None, bint is_assignment=False):
        self.text, self.interrupted, self.is_assignment = Buffer.__new__(Buffer), interrupted, is_assignment

    cdef str take(self):
        text = piece(self.text.data, 0, before_blanks(self.text.data, 0, self.text.size))
        self.text.clear()
        return text


cdef class Assembler:
    """Iterating gives the statements and module ends up to the end of the reader's text.

    `pause` is called every few milliseconds. As it is Python code, signals and other threads get their turn then.
    """

    cdef readonly dict handlers  # by the name of the instruction
    cdef readonly bint in_string
    cdef State state
    cdef Reader reader
    cdef Draft draft
    cdef object pause
    cdef size_t units_read

    def __init__(self, State state not None, pause):
        self.state, self.reader, self.pause, self.handlers = state, state.reader, pause, {}
        self.forget()

    def forget(self):
        """Drop all that is unfinished."""
        while self.draft is not None:
            self.draft = self.draft.interrupted
        self.draft, self.in_string = Draft(), False

    def __iter__(self):
        return self

    def __next__(self):
        cdef Reader reader = self.reader
        cdef Frame frame
        cdef Unit unit
        while True:
            self.units_read += 1
            if self.units_read % UNITS_BETWEEN_PAUSES == 0:
                self.pause()
            frame = reader.frame
            if frame.position >= frame.text.length:
                if reader.pop():
                    continue
                raise StopIteration
            unit = frame.text.unit(frame.position, self.in_string)
            reader.advance(unit.end)
            if unit.kind == INSTRUCTION:
                self.carry_out(unit)
            elif unit.kind == LAST:
                if (statement := self.complete(unit)) is not None:
                    return statement
            elif unit.kind == REFERENCE:
                self.add(unit, self.substitute(unit))
            elif unit.kind == ASSIGNMENT:
                self.draft = Draft(self.draft, True)
            elif unit.kind == MODULE_END:
                return self.module_end(unit)
            else:
                self.in_string = unit.kind == OPEN_STRING
                self.add(unit, unit.text)

    cdef int add(self, Unit unit, str part) except -1:
        cdef Buffer text = self.draft.text
        cdef Py_ssize_t start = 0
        if not text.size:
            start = after_blanks(chars(part), 0)
            if start < len(part):
                self.draft.start = self.reader.location_of(unit)
        elif unit.after_blank:
            text.add(<Chars>b" ", 1)
        return text.add(chars(part) + start, len(part) - start)

    cpdef str substitute(self, Unit reference):
        """What the variable adds to the statement: nothing, if its value is to be read as input."""
        try:
            value = self.state.substitution.value(reference.name or self.state.substitution.name_in(reference.text))
        except SourceError as error:
            error.instruction = self.reader.location_of(reference)
            raise
        if is_just_text(value, reference.leads):
            return value
        self.reader.push_value(value, reference)
        return ""

    cdef complete(self, Unit last):
        """The statement that this unit ends, if it is one for the compiler."""
        cdef Draft draft = self.draft
        cdef Location location
        cdef str text
        if draft.text.size:
            self.add(last, last.text)
            location = draft.start
            text = self.finish(draft.take(), location)
        else:
            location = self.reader.location_of(last)
            if not last.finished:
                last.finished = self.finish(stripped(last.text), location)
            text = last.finished
        if draft.is_assignment:
            self.resume()
        if not text:
            return None
        if self.state.shows_output:
            self.state.host.message(" " + instructions.as_compiler_input(text))
        if not draft.is_assignment:
            return new_statement(text, location)
        try:
            self.state.host.assign_dollar(new_statement(text, location))
        except SourceError as error:
            error.location = error.location or location
            self.state.report(error)

    cdef str finish(self, str text, Location location):
        """The statement after the calculator and the dots; empty if it is faulty."""
        try:
            if not PyUnicode_IS_ASCII(text):
                load("typography").check_statement(text, location, self.reader.location, self.reader.comment)
            text = calculate(text, self.state)
            if has_dots(text):
                text = load("dots").expand_dots(text, True)
        except SourceError as error:
            error.location = error.location or location
            self.state.report(error)
            return ""
        return text

    cdef resume(self):
        self.draft = self.draft.interrupted or self.draft

    cpdef carry_out(self, Unit unit):
        cdef State state = self.state
        state.instruction_location = self.reader.location_of(unit)
        try:
            if chars(unit.text)[0] == c'`' and not unit.name:
                unit = with_its_name(state, unit)
            handler = self.handlers.get(unit.name)
            if handler is None:
                handler = self.handlers[unit.name] = self.handler(unit.name)
            if not (state.faults and instructions.acts_outside(unit.name)):
                handler(state, unit)
        except SourceError as error:
            if error.location is None:
                error.instruction = state.instruction_location
            if not isinstance(error, Recoverable):
                raise
            state.report(error)

    def handler(self, name):
        return self.pass_inside if name in ("inside", "endinside") else instructions.handler_of(name)

    def pass_inside(self, state, Unit unit):
        if unit.name == "inside":
            self.draft = Draft(self.draft)
        else:
            self.drop_unfinished()
            self.resume()
        instructions.pass_to_host(state, unit)

    def unfinished(self):
        """The fault for a statement that has begun and not ended, if there is one."""
        cdef Draft draft = self.draft
        while draft is not None and not draft.text.size:
            draft = draft.interrupted
        return None if draft is None else SourceError("Unfinished statement. Missing ;?", draft.start)

    cdef drop_unfinished(self):
        if self.draft.text.size:
            self.state.report(self.unfinished())
            self.draft.text.clear()

    cpdef module_end(self, Unit unit):
        self.drop_unfinished()
        while self.draft.interrupted is not None:
            self.resume()
            self.drop_unfinished()
        self.state.instruction_location = self.reader.location_of(unit)
        return parse_module_end(self.state, self.state.expand(unit.text))


cdef inline object new_statement(str text, Location location):
    """Without the Python function that makes a named tuple."""
    statement = PyType_GenericAlloc(<PyTypeObject*>STATEMENT, 2)
    Py_INCREF(text)
    PyTuple_SET_ITEM(statement, 0, text)
    Py_INCREF(location)
    PyTuple_SET_ITEM(statement, 1, location)
    return statement


cdef bint is_just_text(str value, bint leads) noexcept:
    """Any other value has to be read as input. Where it `leads`, it or what follows it may be an instruction."""
    cdef Chars s = chars(value)
    cdef Py_ssize_t at
    for at in range(len(value)):
        if s[at] in b";\n\t\"`'\\":
            return False
    at = after_blanks(s, 0)
    return not leads or is_word(s[at]) or s[at] in b"(+-"


cdef Unit with_its_name(State state, Unit unit):
    """An instruction whose name comes from a variable."""
    cdef Unit named = instruction_unit(state.substitution.expand(unit.text), unit.start, unit.end)
    named.line = unit.line
    return named


cdef at_instruction(State state, str message):
    error = PreprocessorError(message)
    error.instruction = state.instruction_location
    return error


cdef parse_module_end(State state, str text):
    """The text is `kind(options):label;`, where only the kind is needed."""
    cdef Chars s = chars(text)
    cdef Py_ssize_t end, length = len(text), at = 0
    while is_letter(s[at]):
        at += 1
    kind, options, label = text[:at].lower(), "", ""
    if kind not in ("sort", "end", "store", "global", "clear"):
        raise at_instruction(state, f"Unrecognized module terminator: {text[:at]}")
    at = after_blanks(s, at)
    if s[at] == c'(':
        end = find(s, c')', at, length)
        while end < length and after_blanks(s, end + 1) < length and s[after_blanks(s, end + 1)] not in b":;":
            end = find(s, c')', end + 1, length)
        if end < length:
            options, at = stripped(text[at + 1:end]), after_blanks(s, end + 1)
    if s[at] == c':':
        end = find(s, c';', at, length)
        label = text[at + 1:end]
        if end == length:
            state.report(at_instruction(state, "Improper ending of . instruction"))
    return ModuleEnd(kind, options, label, state.instruction_location)
