"""Starting on a program, going from module to module, and ending."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable, Iterator

from formc.transpiler.location import Passage
from formc.transpiler.preprocessor.assembler import Assembler
from formc.transpiler.preprocessor.host import Host
from formc.transpiler.preprocessor.outline import DO_BLOCK, IF_BLOCK, SWITCH_BLOCK
from formc.transpiler.preprocessor.sources import SourceFile, Sources, as_latin_1, as_program_text, decode
from formc.transpiler.preprocessor.state import State
from formc.transpiler.preprocessor.text import Text
from formc.transpiler.source import Location, ModuleEnd, PreprocessorError, SourceError, SourceStatement

Item = SourceStatement | ModuleEnd
_CLOSERS = {DO_BLOCK: "#enddo", IF_BLOCK: "#endif", SWITCH_BLOCK: "#endswitch"}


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
        no_shell: bool = False,
        workers: int = 0,
    ) -> None:
        self.state = State(sources, host, quiet)
        self.state.shows_output = preprocess_only
        self.state.no_shell = no_shell
        self.state.built_in.values["NTHREADS_"] = str(workers + 1)  # FORM counts its master too
        self.listeners: list[Callable[[], object]] = []  # called every few milliseconds of reading; they may raise
        self._assembler = Assembler(self.state, _calling(self.listeners))
        self._setup_file, self._setup_folder = setup_file, setup_folder
        self._pipes = pipes
        self._modules = 0  # until the first text is opened
        self._initial_values: dict[str, str] = {}
        for name, value in defines:
            self.state.variables.define(as_latin_1(name), as_latin_1(value))

    def __iter__(self) -> Iterator[Item]:
        self._open(as_program_text(self.state.sources.program), self.state.sources.main())
        return self._items(self._missing_end)

    def read(self, content: bytes, name: str = "<input>") -> Iterator[Item]:
        """The items of one more text, up to its end or its `.end`. It must close all that it opens."""
        name = as_program_text(name)
        self.state.sources.refresh()
        self.recover()
        self._open(name, SourceFile(name, decode(content)))
        return self._items(self._check_closed)

    def recover(self) -> None:
        """Give up the text being read, with its open blocks and their variables, and forget its faults."""
        self.state.unwind()
        self.state.faults, self.state.ends_in_block = 0, False
        self._assembler.forget()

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

    def _open(self, name: str, program: SourceFile) -> None:
        state = self.state
        state.settings_end = 0
        if not self._modules:
            self._start(name, program)
        text = Text(name, Passage(program.path, program.text), state.reader.comment)
        state.reader.start(text, os.path.dirname(program.path))

    def _start(self, name: str, program: SourceFile) -> None:
        state = self.state
        self._count_module()
        state.built_in.values.update(DATE_=time.ctime(), NAME_=name)
        self._read_settings(program)
        self._initial_values = {name: variable.value for name, variable in state.variables.visible.items()}
        if self._pipes:
            from formc.transpiler.preprocessor.external import open_inherited

            open_inherited(state, self._pipes)
        state.reader.set_listing(True)

    def _read_settings(self, program: SourceFile) -> None:
        """The program's own lines win over the environment, and that over the setup file."""
        setup = self._setup()
        if setup.text or "#:" in program.text or any(name.startswith(b"FORM_") for name in os.environb):
            from formc.transpiler.preprocessor import settings

            settings.read_setup_file(self.state, setup)
            settings.read_environment(self.state)
            self.state.settings_end = settings.read_program_head(self.state, program)

    def _setup(self) -> SourceFile:
        in_folder = self._setup_folder and os.path.join(self._setup_folder, "form.set")
        for path in filter(None, ("form.set", self._setup_file, in_folder, os.environ.get("FORMSETUP"))):
            if (text := self.state.sources.read(as_program_text(path))) is not None:
                return SourceFile(as_program_text(path), text)
            if path == self._setup_file:
                self.state.host.message(f"Could not open setup file {as_program_text(path)}")
        return SourceFile("", "")

    def _items(self, last_items: Callable[[], Iterable[Item]]) -> Iterator[Item]:
        try:
            for item in self._assembler:
                yield item
                if type(item) is ModuleEnd:
                    if item.kind == "end":
                        return
                    self._count_module()
                    if item.kind == "clear":
                        self._clear()
            yield from last_items()
        except SourceError as error:
            self.state.explained(error)
            raise

    def _count_module(self) -> None:
        self._modules += 1
        self.state.built_in.values["CMODULE_"] = str(self._modules)

    def _clear(self) -> None:
        """After `.clear`, reading goes on in the program's own file, and only the setup is left."""
        state = self.state
        state.unwind()
        state.procedures.clear()
        state.procedure_extension = state.settings.get("procedureextension") or "prc"
        state.variables.visible.clear()
        for name, value in self._initial_values.items():
            state.variables.define(name, value)
        if state.settings.get("resettimeonclear", "on").lower() != "off":
            state.built_in.clock_start = state.built_in.timer_start = time.process_time()

    def _missing_end(self) -> list[Item]:
        self._check_string()
        if any(block.kind == DO_BLOCK for block in self.state.blocks):
            raise PreprocessorError("Missing #enddo")
        self.state.host.message(" --> Warning: .end instruction generated")
        return [ModuleEnd("end", "", "", self.location)]

    def _check_closed(self) -> list[Item]:
        self._check_string()
        if self.state.blocks:
            raise PreprocessorError(f"Missing {_CLOSERS[self.state.blocks[-1].kind]}")
        if self.state.ends_in_block:
            raise PreprocessorError("Missing #endif")
        if fault := self._assembler.unfinished():
            raise fault
        return []

    def _check_string(self) -> None:
        if self._assembler.in_string:
            fault = PreprocessorError('Unbalanced ". Runaway string')
            fault.instruction = self._assembler.unfinished().location
            raise fault


def _calling(listeners: list[Callable[[], object]]) -> Callable[[], None]:
    def pause() -> None:
        for listener in listeners:
            listener()

    return pause
