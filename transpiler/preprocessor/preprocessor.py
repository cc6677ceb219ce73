"""The main loop, which joins units into statements and hands instructions to their handlers."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterable, Iterator

from formc.transpiler.preprocessor import instructions
from formc.transpiler.preprocessor.calculator import calculate
from formc.transpiler.preprocessor.host import Host
from formc.transpiler.preprocessor.reader import Frame
from formc.transpiler.preprocessor.sources import Sources, as_program_text
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.templates import has_structure
from formc.transpiler.preprocessor.text import (
    ASSIGNMENT,
    INSTRUCTION,
    LAST,
    OPEN_STRING,
    REFERENCE,
    Unit,
    split_instruction,
)
from formc.transpiler.source import Location, ModuleEnd, PreprocessorError, SourceError, SourceStatement

_MODULE_END = re.compile(r"([A-Za-z]*)[ \t]*(?:\((.*?)\)[ \t]*(?=[:;]|$))?(?::([^;]*)(;?))?")
_MODULE_KINDS = ("sort", "end", "store", "global", "clear")


class _Draft:
    """The statement being read. `#$a = 1;` and `#inside` may interrupt one."""

    __slots__ = ("interrupted", "is_assignment", "parts", "start")
    start: Location  # once there are parts

    def __init__(self, interrupted: _Draft | None = None, is_assignment: bool = False) -> None:
        self.parts: list[str] = []
        self.interrupted = interrupted
        self.is_assignment = is_assignment


class Preprocessor:
    """Iterating gives the program's statements and module ends, up to and including one `.end`.

    Nothing past an item is read, or echoed, before the next one is asked for. A statement's text is stripped and,
    outside its strings, has blanks for newlines and tabs. The preprocessor itself counts CMODULE_, handles its own
    part of `.clear`, and supplies a missing `.end` with FORM's warning. Iteration raises `SourceError` for a fault that
    ends the run (print it with `str`), and `Terminate`. Always call `close` at the end.
    """

    def __init__(
        self,
        sources: Sources,
        host: Host,
        *,
        defines: Iterable[tuple[str, str]] = (),
        quiet: bool = False,
        setup_file: str | None = None,
        setup_folder: str | None = None,
        pipes: str | None = None,
        preprocess_only: bool = False,
    ) -> None:
        self.state = State(sources, host, quiet)
        self.state.shows_output = preprocess_only
        self._handlers: dict[str, instructions.Handler] = {}
        self._setup_files = [
            setup_file,
            setup_folder and os.path.join(setup_folder, "form.set"),
            "form.set",
            os.environ.get("FORMSETUP"),
        ]
        self._pipes = pipes
        self._draft = _Draft()
        self._modules = 1
        self._initial_values: dict[str, str] = {}
        for name, value in defines:
            self.state.variables.define(name, value)

    def __iter__(self) -> Iterator[SourceStatement | ModuleEnd]:
        self._start()
        try:
            yield from self._items()
        except SourceError as error:
            error.location = error.location or self.location
            raise

    @property
    def location(self) -> Location:
        """The line being read, for "Program terminating at"."""
        return self.state.reader.location

    def is_defined(self, name: str) -> bool:
        """Whether a Redefine statement may name this variable."""
        return name in self.state.variables.visible

    def redefine(self, name: str, value: str) -> None:
        """The effect of a Redefine statement; call it before asking for the item after the module's end."""
        self.state.variables.redefine(name, value)

    def note_error(self) -> None:
        """A statement did not compile. As in FORM, the loops that hold it stop, and no more files are written."""
        self.state.faults += 1

    def close(self) -> None:
        """Close the files of `#write` and end the external commands."""
        state = self.state
        if state.files:
            state.files.close_all()
        if state.channels:
            state.channels.close_all()
        if state.has_alarm:
            import signal

            signal.alarm(0)

    def _start(self) -> None:
        state = self.state
        program = state.sources.main()
        name = as_program_text(state.sources.program)
        state.substitution.built_in.update(DATE_=time.ctime(), NAME_=name, CMODULE_="1")
        self._read_settings(program.text.replace("\r\n", "\n"))
        self._initial_values = {name: variable.value for name, variable in state.variables.visible.items()}
        if self._pipes:
            from formc.transpiler.preprocessor.external import open_inherited

            open_inherited(state, self._pipes)
        reader = state.reader
        reader.frame = Frame(reader.text_of(name, program.path, program.text), os.path.dirname(program.path))
        reader.set_listing(True)

    def _read_settings(self, program: str) -> None:
        candidates = (self.state.sources.read(as_program_text(path)) for path in self._setup_files if path)
        setup = next((text for text in candidates if text is not None), "")
        if setup or "#:" in program:
            from formc.transpiler.preprocessor import settings

            settings.read_setup_file(self.state, setup)
            self.state.settings_end = settings.read_program_head(self.state, program)

    def _items(self) -> Iterator[SourceStatement | ModuleEnd]:
        reader = self.state.reader
        fill = self.state.filler.fill
        in_string = False
        while True:
            frame = reader.frame
            position = frame.position
            if position >= frame.end:
                if reader.pop():
                    continue
                yield self._missing_end(in_string)
                return
            text = frame.text
            if in_string:
                unit = text.units.get(~position) or text.cut_in_string(position)
            else:
                unit = text.units.get(position) or text.cut(position)
            part = unit.text if unit.template is None else fill(unit.template)
            if part is None:
                unit = text.stepwise(position)
                part = unit.text
            frame.position = unit.end
            if reader.echoes:
                reader.echo()
            kind = unit.kind
            if kind == LAST:
                if statement := self._complete(unit, part):
                    yield statement
            elif kind <= REFERENCE:
                if kind == REFERENCE:
                    part = self._substitute(unit)
                else:
                    in_string = kind == OPEN_STRING
                draft = self._draft
                if draft.parts:
                    draft.parts.append(part)
                elif part.strip(" "):
                    draft.parts, draft.start = [part], unit.location
            elif kind == INSTRUCTION:
                self._carry_out(unit)
            elif kind == ASSIGNMENT:
                self._draft = _Draft(self._draft, is_assignment=True)
            else:
                end = self._module_end(unit, unit.location)
                yield end
                if end.kind == "end":
                    return
                self._next_module(end)

    def _complete(self, last: Unit, text: str) -> SourceStatement | None:
        """The statement that this unit ends, if it is one for the compiler."""
        draft = self._draft
        if draft.parts:
            statement = self._finish("".join(draft.parts) + text, draft.start)
            draft.parts = []
        elif last.template:
            statement = self._finish(text, last.location)
        elif (statement := last.finished) is None:
            statement = last.finished = self._finish(text, last.location)
        if statement and self.state.shows_output:
            self.state.host.message(" " + _as_compiler_input(statement.text))
        if not draft.is_assignment:
            return statement
        self._resume()
        if statement:
            self._assign(statement)
        return None

    def _resume(self) -> None:
        self._draft = self._draft.interrupted or self._draft

    def _substitute(self, reference: Unit) -> str:
        """What the variable adds to the statement: nothing, if its value is to be read as input."""
        substitution = self.state.substitution
        name = reference.name
        if not name or "{" in name:
            name = substitution.nested_name(reference.text, 0)[0]
        value = substitution.value(name)
        if value.isalnum() or not has_structure(value):
            return value
        self.state.reader.push_value(value, reference)
        return ""

    def _finish(self, text: str, location: Location) -> SourceStatement | None:
        """The statement after the calculator and the dots; None if it is empty or faulty."""
        text = text.strip(" ")
        try:
            if "{" in text:
                text = calculate(text)
            if "..." in text:
                from formc.transpiler.preprocessor.dots import expand_in_statement

                text = expand_in_statement(text)
        except SourceError as error:
            error.location = location
            self.state.report(error)
            return None
        return SourceStatement(text, location) if text else None

    def _assign(self, statement: SourceStatement) -> None:
        try:
            self.state.host.assign_dollar(statement)
        except SourceError as error:
            error.location = error.location or statement.location
            self.state.report(error)

    def _carry_out(self, unit: Unit) -> None:
        state = self.state
        state.instruction_location = unit.location
        try:
            if not unit.name and unit.text.startswith("`"):
                name, text = split_instruction(state.substitution.expand(unit.text))
                unit = Unit(INSTRUCTION, text, unit.start, unit.end, unit.location, name)
            handler = self._handlers.get(unit.name)
            if handler is None:
                handler = self._handlers[unit.name] = self._handler(unit.name)
            if not (state.faults and instructions.acts_outside(unit.name)):
                handler(state, unit)
        except Recoverable as error:
            state.report(error)

    def _handler(self, name: str) -> instructions.Handler:
        return self._pass_inside if name in ("inside", "endinside") else instructions.handler_of(name)

    def _pass_inside(self, state: State, unit: Unit) -> None:
        if unit.name == "inside":
            self._draft = _Draft(self._draft)
        else:
            self._drop_unfinished()
            self._resume()
        instructions.pass_to_host(state, unit)

    def _drop_unfinished(self) -> None:
        if self._draft.parts:
            self.state.report(SourceError("Unfinished statement. Missing ;?", self._draft.start))
            self._draft.parts = []

    def _module_end(self, unit: Unit, location: Location) -> ModuleEnd:
        self._drop_unfinished()
        while self._draft.interrupted:
            self._resume()
            self._drop_unfinished()
        self.state.instruction_location = location
        match = _MODULE_END.match(self.state.expand(unit.text))
        assert match
        kind = match[1].lower()
        if kind not in _MODULE_KINDS:
            raise PreprocessorError(f"Unrecognized module terminator: {match[1]}")
        if match[4] == "":
            self.state.report(PreprocessorError("Improper ending of . instruction"))
        return ModuleEnd(kind, (match[2] or "").strip(" \t"), match[3] or "", location)

    def _next_module(self, end: ModuleEnd) -> None:
        state = self.state
        self._modules += 1
        state.substitution.built_in["CMODULE_"] = str(self._modules)
        if end.kind == "clear":
            state.clear(self._initial_values)

    def _missing_end(self, in_string: bool) -> ModuleEnd:
        if in_string:
            raise PreprocessorError('Unbalanced ". Runaway string')
        if any(block.kind == "do" for block in self.state.blocks):
            raise PreprocessorError("Missing #enddo")
        self.state.host.message(" --> Warning: .end instruction generated")
        return ModuleEnd("end", "", "", self.location)


def _as_compiler_input(statement: str) -> str:
    """The statement as #preout shows it: a comma after the keyword and between names, and no other blanks."""
    parts = statement.split('"')
    parts[0] = re.sub(r"^([A-Za-z]+) +(?![ ,])", r"\1,", parts[0])
    parts[::2] = [re.sub(r"(?<=[\w\]]) +(?=[\w$\[])", ",", part).replace(" ", "") for part in parts[::2]]
    return '"'.join(parts).replace("**", "^")
