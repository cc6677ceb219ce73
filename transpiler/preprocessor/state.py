"""What the instructions work on."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from formc.transpiler.preprocessor.calculator import calculate
from formc.transpiler.preprocessor.host import Host
from formc.transpiler.preprocessor.reader import Reader
from formc.transpiler.preprocessor.sources import Sources
from formc.transpiler.preprocessor.substitution import Substitution
from formc.transpiler.preprocessor.templates import Filler
from formc.transpiler.preprocessor.variables import Variables
from formc.transpiler.source import Location, PreprocessorError, SourceError

if TYPE_CHECKING:
    from formc.transpiler.preprocessor.external import Channels
    from formc.transpiler.preprocessor.procedures import Procedure
    from formc.transpiler.preprocessor.writing import OutputFiles

NESTING = "Illegal nesting of #if, #do, #procedure and/or #switch"


class Recoverable(PreprocessorError):
    """A faulty instruction after which reading goes on, so that one run shows further faults."""


class Block:
    """An open #if, #switch, #do or procedure."""

    __slots__ = ("kind", "surveyed")

    def __init__(self, kind: str, surveyed: bool = False) -> None:
        self.kind = kind
        self.surveyed = surveyed  # a survey passes through all of its branches


class State:
    def __init__(self, sources: Sources, host: Host, quiet: bool) -> None:
        self.sources = sources
        self.host = host
        self.reader = Reader(host.output, quiet)
        self.variables = Variables()
        self.filler = Filler(self.variables.visible)
        self.substitution = Substitution(self.variables, host, self.reader, self.filler)
        self.blocks: list[Block] = []
        self.procedures: dict[str, Procedure] = {}
        self.filed_procedures: dict[str, tuple[str, Procedure]] = {}  # by path, with the text that each came from
        self.procedure_extension = "prc"
        self.separators = ",|"
        self.settings: dict[str, str] = {}
        self.settings_end = 0  # in the program, the position after its #: lines
        self.shows_output = False  # #preout
        self.open_namespaces = 0
        self.faults = 0
        self.instruction_location = Location("", 0)
        self.files: OutputFiles | None = None
        self.channels: Channels | None = None
        self.has_alarm = False

    def clear(self, initial_values: dict[str, str]) -> None:
        """After `.clear`, reading goes on in the program's own file, and only the setup is left."""
        while self.reader.depth:
            calls = [index for index, block in enumerate(self.blocks) if block.kind == "procedure"]
            del self.blocks[calls[-1] + 1 if calls else 0 :]
            self.reader.pop()
        self.blocks.clear()
        self.procedures.clear()
        self.procedure_extension = self.settings.get("procedureextension") or "prc"
        self.variables.visible.clear()
        for name, value in initial_values.items():
            self.variables.define(name, value)
        if self.settings.get("resettimeonclear", "on").lower() != "off":
            self.substitution.clock_start = self.substitution.timer_start = time.process_time()

    def expand(self, text: str, delay: bool = False) -> str:
        """An instruction's text after variables, the calculator and dots."""
        try:
            text = self.substitution.expand(text, delay)
            if "{" in text:
                text = calculate(text)
        except SourceError as error:
            error.location = error.location or self.instruction_location
            raise
        if "..." in text:
            from formc.transpiler.preprocessor.dots import expand_dots

            try:
                text = expand_dots(text)
            except SourceError as error:
                error.location = self.instruction_location
                self.report(error)
        return text.lstrip(" \t")

    def report(self, error: SourceError) -> None:
        error.location = error.location or self.reader.location
        self.faults += 1
        self.host.fault(error)

    def innermost(self, kind: str, complaint: str) -> Block:
        """The block that an instruction of this kind belongs to."""
        if self.blocks and self.blocks[-1].kind == kind:
            return self.blocks[-1]
        raise Recoverable(NESTING if any(block.kind == kind for block in self.blocks) else complaint)

    def split(self, text: str) -> list[str]:
        """The arguments of #call or the list of #do. Brackets do not protect a separator; a backslash does."""
        if "\\" not in text:
            for separator in self.separators[1:]:
                text = text.replace(separator, self.separators[0])
            return text.split(self.separators[0]) if self.separators else [text]
        items = [""]
        characters = iter(text)
        for character in characters:
            if character in self.separators:
                items.append("")
            else:
                items[-1] += next(characters, "") if character == "\\" else character
        return items
