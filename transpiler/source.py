"""Places in a program's text, and the errors that point at them."""

from __future__ import annotations

from typing import NamedTuple


class Location(NamedTuple):
    """Inside a procedure, `file` is the procedure's name, as in FORM's messages."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file} Line {self.line}"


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

    def __str__(self) -> str:
        return f"{self.location} {self.arrow} {self.message}" if self.location else self.message


class PreprocessorError(SourceError):
    """A fault in an instruction or a preprocessor variable. It ends the run at once."""

    arrow = "==>"
