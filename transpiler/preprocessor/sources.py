"""Finding and reading a program's files, from the disk or from the record that a compiled library holds."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from typing import NamedTuple

from formc.transpiler.source import SourceError


class SourceFile(NamedTuple):
    path: str
    text: str


class Sources:
    """Every program, include, procedure and setup file passes through here.

    `record` maps the path of each file read so far to its text, and `folders` is the search path that the command
    line gave. `Sources(program, embedded=record, embedded_folders=folders)` serves the same files once they are gone.
    A file on the disk wins over its embedded copy only if it changed after this object was made.
    """

    def __init__(
        self,
        program: str,
        path: str | None = None,
        include_path: str | None = None,
        embedded: Mapping[str, str] | None = None,
        embedded_folders: tuple[str, ...] = (),
    ) -> None:
        self.program = program
        self.record: dict[str, str] = {}
        self.include_folders = split_path(include_path)
        self.path_folders = split_path(path) + list(embedded_folders)
        self.folders = tuple(self.include_folders + self.path_folders)
        self._embedded = embedded or {}
        self._stamps = {name: _stamp(name) for name in self._embedded}

    def main(self) -> SourceFile:
        if self.program == "-" and "-" not in self._embedded:
            self.record["-"] = sys.stdin.buffer.read().decode("latin-1")
            return SourceFile("-", self.record["-"])
        found = self.find(self.program)
        if found is None:
            raise SourceError(f"Cannot open file {self.program}")
        return found

    def find(self, name: str) -> SourceFile | None:
        """Look in the current folder, then along the search path."""
        folders = [] if os.path.isabs(name) else self.include_folders + self.path_folders
        for path in [name] + [os.path.join(folder, name) for folder in folders]:
            text = self.read(path)
            if text is not None:
                return SourceFile(path, text)
        return None

    def read(self, path: str) -> str | None:
        """The text of exactly this path, or None if there is no such file."""
        key = os.path.normpath(path)
        if key in self._embedded and _stamp(key) == self._stamps[key]:
            text = self._embedded[key]
        else:
            try:
                with open(path.encode("latin-1", "surrogateescape"), "rb") as file:
                    text = file.read().decode("latin-1")
            except (OSError, ValueError):
                return None
        self.record[key] = text
        return text


def split_path(path: str | None) -> list[str]:
    return [folder for folder in (path or "").split(":") if folder]


def _stamp(path: str) -> tuple[int, int, int] | None:
    try:
        status = os.stat(path.encode("latin-1", "surrogateescape"))
    except OSError:
        return None
    return status.st_ino, status.st_ctime_ns, status.st_size
