"""#procedure and #call."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from formc.transpiler.preprocessor.reader import Frame
from formc.transpiler.preprocessor.state import NESTING, Block, Recoverable, State
from formc.transpiler.preprocessor.text import INSTRUCTION, Text, Unit
from formc.transpiler.source import PreprocessorError

_NAME = re.compile(r"(\[[^]]*\]|[A-Za-z][A-Za-z0-9_]*)[ \t]*")
_BOUNDARY = re.compile(r"#(?i:(end)?procedure)(?![A-Za-z0-9])")


class Procedure(NamedTuple):
    parameters: list[str]
    body: Text  # named after the procedure, whose heading is line 1
    folder: str


class _Call(Block):
    __slots__ = ("inner_procedures",)

    def __init__(self) -> None:
        super().__init__("procedure")
        self.inner_procedures: list[str] = []  # they end with this call


def define_procedure(state: State, unit: Unit) -> None:
    reader = state.reader
    reader.leave_spent_values()
    frame = reader.frame
    name, parameters = _heading(state.expand(unit.text))
    end = _body_end(frame.text.source, frame.position, frame.end)
    if end is None:
        raise PreprocessorError(f"Missing #endprocedure, Should match line {unit.location.line}")
    body = Text(name, frame.text.source[frame.position : end], reader.comment, first_line=2)
    reader.advance(frame.text.end_of_line(end))
    if name in state.procedures:
        raise Recoverable(f"Multiple occurrence of procedure name  {name}")
    state.procedures[name] = Procedure(parameters, body, frame.folder)
    for block in reversed(state.blocks):
        if isinstance(block, _Call):
            block.inner_procedures.append(name)
            break


def _body_end(source: str, start: int, limit: int) -> int | None:
    """Where the line of the matching #endprocedure begins."""
    depth = 1
    for match in _BOUNDARY.finditer(source, start, limit):
        line = source.rfind("\n", 0, match.start()) + 1
        if not source[line : match.start()].strip(" \t"):
            depth += -1 if match[1] else 1
            if depth == 0:
                return line
    return None


def _heading(text: str) -> tuple[str, list[str]]:
    name, field = parse_call(text)
    parameters = [parameter.strip(" \t") for parameter in re.split("[,|]", field or "")]
    return name, [] if parameters == [""] else parameters


def parse_call(text: str) -> tuple[str, str | None]:
    """The name, and what stands between the brackets after it."""
    head = _NAME.match(text)
    if not head:
        raise Recoverable("Illegal name of procedure")
    start = head.end()
    if not text.startswith(("(", "{"), start):
        return head[1], None
    depth = 0
    for bracket in re.finditer(r"\\.|[()]" if text[start] == "(" else r"\\.|[{}]", text):
        if len(bracket[0]) == 1:
            depth += 1 if bracket[0] in "({" else -1
            if depth == 0:
                return head[1], text[start + 1 : bracket.start()]
    return head[1], text[start + 1 :]


def call(state: State, unit: Unit) -> None:
    text = state.expand(unit.text, delay=True)
    name, field = parse_call(text)
    if field is None and (rest := text[len(name) :].lstrip(" \t")).startswith(","):
        _enter(state, name, [rest[1:]])  # in `#call name,a,b` all after the first comma is one argument
    else:
        enter(state, name, field)


def enter(state: State, name: str, field: str | None) -> list[str]:
    """Start reading the procedure. The result is its parameters."""
    return _enter(state, name, [] if field is None else state.split(field))


def _enter(state: State, name: str, arguments: list[str]) -> list[str]:
    procedure = state.procedures.get(name) or _load(state, name)
    values = _bind(procedure.parameters, arguments)
    if values is None:
        raise Recoverable(f"Arguments of procedure {name} are not matching")
    block, depth = _Call(), len(state.blocks)

    def leave() -> None:
        if state.blocks[-1:] != [block]:
            state.report(PreprocessorError(NESTING, procedure.body.location_at(len(procedure.body.source))))
        del state.blocks[depth:]
        state.variables.close_scope()
        for inner in block.inner_procedures:
            state.procedures.pop(inner, None)

    state.reader.push_input(Frame(procedure.body, procedure.folder, leave), listing=False)
    state.blocks.append(block)
    state.variables.open_scope()
    for parameter, value in zip(procedure.parameters, values, strict=True):
        state.variables.define(parameter, value)
    return procedure.parameters


def _bind(parameters: list[str], arguments: list[str]) -> list[str] | None:
    """A value for each parameter, where ?name takes all that the others leave. None if they do not fit."""
    for index, parameter in enumerate(parameters):
        if parameter.startswith("?"):
            end = len(arguments) - (len(parameters) - index - 1)
            if end < index:
                return None
            return [*arguments[:index], ",".join(arguments[index:end]), *arguments[end:]]
    if not parameters and arguments == [""]:
        return []
    return arguments if len(arguments) == len(parameters) else None


def _load(state: State, name: str) -> Procedure:
    file = state.sources.require(f"{name}.{state.procedure_extension}")
    known = state.filed_procedures.get(file.path)
    if known and known[0] == file.text:
        return known[1]
    text = Text(name, file.text.replace("\r\n", "\n"), state.reader.comment)
    heading = text.cut(0)
    if heading.start or heading.kind != INSTRUCTION or heading.name != "procedure":
        raise Recoverable(f"File {name} is not a proper procedure")
    found, parameters = _heading(state.expand(heading.text))
    if found != name:
        raise Recoverable(f"File {name} does not contain procedure {name}")
    end = _body_end(text.source, heading.end, len(text.source))
    if end is None:
        raise PreprocessorError(f"Missing #endprocedure in file {file.path}")
    body = Text(name, text.source[heading.end : end], text.comment, first_line=text.line_at(heading.end))
    procedure = Procedure(parameters, body, os.path.dirname(file.path))
    state.filed_procedures[file.path] = file.text, procedure
    return procedure


def end_procedure(state: State, unit: Unit) -> None:
    """A body is stored without its #endprocedure, so this one belongs to nothing."""
    raise Recoverable("#endprocedure without #procedure")


def set_extension(state: State, unit: Unit) -> None:
    extension = state.expand(unit.text).strip(" \t")
    if not extension[:1].isalpha() or len(extension.split()) > 1:
        raise Recoverable("A procedure extension starts with a letter and holds no blanks")
    state.procedure_extension = extension
