"""#procedure and #call."""

cimport cython

from formc.transpiler.location cimport Location, Passage, new_origin
from formc.transpiler.preprocessor.characters cimport Chars, after_blanks, after_word, chars, find, is_letter, stripped
from formc.transpiler.preprocessor.outline cimport PROCEDURE_BLOCK, procedure_end
from formc.transpiler.preprocessor.reader cimport Frame, Reader
from formc.transpiler.preprocessor.state cimport Block, State
from formc.transpiler.preprocessor.text cimport INSTRUCTION, Text, Unit

import os

from formc.transpiler.preprocessor.state import NESTING, Recoverable
from formc.transpiler.source import PreprocessorError


@cython.final
cdef class Procedure:
    cdef list parameters
    cdef Text body  # named after the procedure, whose heading is line 1
    cdef str folder

    def __init__(self, list parameters, Text body, str folder):
        self.parameters, self.body, self.folder = parameters, body, folder


@cython.final
cdef class Call(Block):
    cdef list inner_procedures  # they end with this call
    cdef bint has_ended

    cdef int abandon(self, State state) except -1:
        self.has_ended = True
        state.variables.close_scope()
        for name in self.inner_procedures or ():
            state.procedures.pop(name, None)
        return 0


@cython.final
cdef class CallFrame(Frame):
    cdef State state
    cdef Call call

    cdef int leave(self) except -1:
        cdef list blocks = self.state.blocks
        if self.call.has_ended:
            return 0
        if blocks[len(blocks) - 1] is not self.call:
            end = Location(self.text.name, self.text.line_at(self.text.length), self.first_origin)
            self.state.report(PreprocessorError(NESTING, end))
            while blocks[len(blocks) - 1] is not self.call:
                blocks.pop()
        blocks.pop()
        return self.call.abandon(self.state)


def define_procedure(State state, Unit unit):
    cdef Reader reader = state.reader
    reader.leave_spent_values()
    cdef Frame frame = reader.frame
    name, parameters = parse_heading(state.expand(unit.text))
    cdef Py_ssize_t end = procedure_end(frame.text, frame.position)
    if end < 0:
        raise PreprocessorError(f"Missing #endprocedure, Should match line {unit.line}")
    cdef Passage outer = frame.origin.passage
    shift = outer.shift + frame.text.line_at(frame.position) - 2
    body = Text(name, Passage(outer.path, frame.text.source[frame.position:end], 2, shift), reader.comment)
    reader.advance(frame.text.end_of_line(end))
    if name in state.procedures:
        raise Recoverable(f"Multiple occurrence of procedure name  {name}")
    state.procedures[name] = Procedure(parameters, body, frame.folder)
    for block in reversed(state.blocks):
        if isinstance(block, Call):
            (<Call>block).inner_procedures = [*((<Call>block).inner_procedures or ()), name]
            break


cdef tuple parse_heading(str text):
    name, field = parse_call(text)
    parameters = [stripped(parameter) for parameter in (field or "").replace("|", ",").split(",")]
    return name, [] if parameters == [""] else parameters


cpdef tuple parse_call(str text):
    """The name, and what stands between the brackets after it or else None."""
    cdef Chars s = chars(text)
    cdef Py_ssize_t length = len(text), depth = 0
    cdef Py_ssize_t name_end = find(s, c']', 0, length) + 1 if s[0] == c'[' else after_word(s, 0)
    if name_end > length or not (is_letter(s[0]) or s[0] == c'['):
        raise Recoverable("Illegal name of procedure")
    cdef Py_ssize_t start = after_blanks(s, name_end), at = start
    if s[start] not in b"({":
        return text[:name_end], None
    cdef unsigned char closing = c')' if s[start] == c'(' else c'}'
    while at < length:
        depth += (s[at] == s[start]) - (s[at] == closing)
        if depth == 0:
            break
        at += 2 if s[at] == c'\\' else 1
    return text[:name_end], text[start + 1:at]


def call(State state, Unit unit):
    enter(state, state.expand(unit.text, True))


cpdef list enter(State state, str text):
    """Start reading the procedure that `#call text` names. The result is its parameters."""
    cdef str name, field
    name, field = parse_call(text)
    cdef Procedure procedure = state.procedures.get(name) or load(state, name)
    cdef Py_ssize_t index, after_name = after_blanks(chars(text), len(name))
    if field is not None:
        arguments = state.split(field)
    else:  # in `#call name,a,b` all after the first comma is one argument
        arguments = [text[after_name + 1:]] if chars(text)[after_name] == c',' else []
    cdef list values = bind(procedure.parameters, arguments)
    if values is None:
        raise Recoverable(f"Arguments of procedure {name} are not matching")
    cdef CallFrame frame = CallFrame.__new__(CallFrame)
    frame.text, frame.folder, frame.state, frame.call = procedure.body, procedure.folder, state, Call.__new__(Call)
    frame.call.kind = PROCEDURE_BLOCK
    state.reader.push(frame, new_origin(frame.text.passage, "#call ", text, state.instruction_location), False)
    state.blocks.append(frame.call)
    state.variables.open_scope()
    for index in range(len(values)):
        state.variables.define(procedure.parameters[index], values[index])
    return procedure.parameters


cdef list bind(list parameters, list arguments):
    """A value for each parameter, where ?name takes all that the others leave. None if they do not fit."""
    cdef Py_ssize_t index, end
    for index in range(len(parameters)):
        if chars(parameters[index])[0] == c'?':
            end = len(arguments) - (len(parameters) - index - 1)
            if end < index:
                return None
            return [*arguments[:index], ",".join(arguments[index:end]), *arguments[end:]]
    if not parameters and len(arguments) == 1 and not arguments[0]:
        return []
    return arguments if len(arguments) == len(parameters) else None


cdef Procedure load(State state, str name):
    path, source = state.sources.require(f"{name}.{state.procedure_extension}")
    known = state.filed_procedures.get(path)
    if known is None or known[0] != source:
        known = state.filed_procedures[path] = source, parse_file(state, name, Passage(path, source))
    return known[1]


cdef Procedure parse_file(State state, str name, Passage file):
    cdef Text text = Text(name, file, state.reader.comment)
    cdef Unit heading = text.unit(0, False)
    if heading.start or heading.kind != INSTRUCTION or heading.name != "procedure":
        raise Recoverable(f"File {name} is not a proper procedure")
    found, parameters = parse_heading(state.expand(heading.text))
    if found != name:
        raise Recoverable(f"File {name} does not contain procedure {name}")
    cdef Py_ssize_t end = procedure_end(text, heading.end)
    if end < 0:
        raise PreprocessorError(f"Missing #endprocedure in file {file.path}")
    body = Passage(file.path, text.source[heading.end:end], text.line_at(heading.end))
    return Procedure(parameters, Text(name, body, text.comment), os.path.dirname(file.path))


def end_procedure(State state, Unit unit):
    """A body is stored without its #endprocedure, so this one belongs to nothing."""
    raise Recoverable("#endprocedure without #procedure")


def set_extension(State state, Unit unit):
    extension = stripped(state.expand(unit.text))
    if not extension[:1].isalpha() or len(extension.split()) > 1:
        raise Recoverable("A procedure extension starts with a letter and holds no blanks")
    state.procedure_extension = extension
