"""What the preprocessor makes of a program's text, and the errors that point at places in it."""

from __future__ import annotations

from formc.hints import NamedTuple
from formc.transpiler.location import Location as Location


class SourceStatement(NamedTuple):
    """One statement after preprocessing, without its semicolon."""

    text: str
    location: Location


class ModuleEnd(NamedTuple):
    """`.sort(polyfun=f):step 3;` has the kind "sort", the options "polyfun=f" and the label "step 3"."""

    kind: str
    options: str
    label: str
    location: Location


class SourceError(Exception):
    """A fault in a statement. Whoever knows the statement fills in a missing location."""

    arrow = "-->"

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.location = location
        self.instruction: Location | None = None  # the faulty one; as in FORM, `location` is then the line after it

    @property
    def culprit(self) -> Location | None:
        """The place whose source line and chain explain the fault."""
        return self.instruction or self.location

    def __str__(self) -> str:
        return f"{self.location} {self.arrow} {self.message}" if self.location else self.message


class PreprocessorError(SourceError):
    """A fault in an instruction or a preprocessor variable. It ends the run at once."""

    arrow = "==>"
