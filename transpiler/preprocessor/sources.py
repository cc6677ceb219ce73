"""Finding and reading a program's files, from the disk or from the record that a compiled library holds."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Mapping

from formc import packages
from formc.hints import NamedTuple
from formc.transpiler.source import PreprocessorError, SourceError

# The packages that come with formc are looked at last, so that a user's file of the same name wins.
SHIPPED = os.fsencode(packages.__path__[0]).decode("latin-1")


class SourceFile(NamedTuple):
    path: str
    text: str


class Sources:
    """Every program, include, procedure and setup file passes through here.

    `record` maps the path of each file read so far to its text, and `folders` is the search path that the command
    line gave. `Sources(program, embedded=record, embedded_folders=folders)` serves the same files once they are gone.
    A file on the disk wins over its embedded copy only if it changed after this object was made.

    Paths are Latin-1 like all program text, except those from the command line and the environment.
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
        self.include_folders = split_path(as_program_text(include_path or ""))
        self.path_folders = split_path(as_program_text(path or "")) + list(embedded_folders)
        self.folders = tuple(self.include_folders + self.path_folders)
        self._embedded = {name: _with_newlines(as_latin_1(text)) for name, text in (embedded or {}).items()}
        self._stamps = {name: _stamp(name) for name in self._embedded}
        self._seen: dict[str, str | None] = {}  # since the last `refresh`
        self._found: dict[str, SourceFile] = {}  # the same, by name, while the search path stays
        self._last_changed: str | None = None  # if nothing was read since, a further change of it needs no work

    def main(self) -> SourceFile:
        if self.program == "-" and "-" not in self._embedded:
            self.record["-"] = decode(sys.stdin.buffer.read())
            return SourceFile("-", self.record["-"])
        name = as_program_text(self.program)
        found = self.find(name)
        if found is None:
            raise SourceError(f"Cannot open file {name}")
        return found

    def search_path(self) -> list[str]:
        return ["", *self.include_folders, *self.path_folders, SHIPPED]

    def add_folder(self, folder: str, *, first: bool) -> None:
        self._found.clear()
        if first or folder not in self.path_folders:
            others = [other for other in self.path_folders if other != folder]
            self.path_folders = [folder, *others] if first else [*others, folder]

    def prepend_path(self, path: str, *, for_includes: bool) -> None:
        self._found.clear()
        if for_includes:  # FORM forgets the earlier folders; here they come last
            self.include_folders, self.path_folders = split_path(path), self.path_folders + self.include_folders
        else:
            self.path_folders[:0] = split_path(path)

    def find(self, name: str) -> SourceFile | None:
        """Look in the current folder, then along the search path."""
        for folder in self.search_path():
            path = os.path.join(folder, name)
            text = self.read(path)
            if text is not None:
                return SourceFile(path, text)
        return None

    def require(self, name: str) -> SourceFile:
        found = self._found.get(name) or self.find(name)
        if found is None:
            raise PreprocessorError(f"LocateFile: Cannot find file {name}")
        self._found[name] = found
        return found

    def read(self, path: str) -> str | None:
        """The text of exactly this path, or None if there is no such file."""
        if path not in self._seen:
            self._last_changed = None
            key = os.path.normpath(path)
            unchanged = key in self._embedded and _stamp(key) == self._stamps[key]
            text = self._seen[path] = self._embedded[key] if unchanged else _read(path)
            if text is not None:
                self.record[key] = text
        return self._seen[path]

    def refresh(self, path: str | None = None) -> None:
        """The program has changed this file, or has run a command that may have changed any."""
        if path is not None and path == self._last_changed:
            return
        self._last_changed = path
        self._found.clear()
        if path is None:
            self._seen.clear()
            return
        if self._embedded:
            self._embedded.pop(os.path.normpath(path), None)
        name = path.rpartition("/")[2]
        for seen in [seen for seen in self._seen if seen.endswith(name)]:
            del self._seen[seen]


def split_path(path: str) -> list[str]:
    return [folder for folder in path.split(":") if folder]


def as_program_text(name: str) -> str:
    """A name from the command line or the environment, with one character for each byte."""
    return os.fsencode(name).decode("latin-1")


def as_latin_1(text: str) -> str:
    """Program text stays as it is; a text with any later character becomes its bytes in UTF-8."""
    return text if text.isascii() or max(text) <= "\xff" else text.encode(errors="replace").decode("latin-1")


def _read(path: str) -> str | None:
    try:
        with open(path.encode("latin-1"), "rb") as file:
            return decode(file.read())
    except (OSError, ValueError):
        return None


def decode(content: bytes) -> str:
    """Bytes pass through unchanged, but for what editors add: a byte-order mark, UTF-16, or lines that end in CR."""
    if encoding := _wide_encoding(content):
        content = content.decode(encoding, "replace").encode()
    while content.startswith(codecs.BOM_UTF8):
        content = content[3:]
    if not content.isascii():  # files that were joined have kept their marks
        content = content.replace(b"\n" + codecs.BOM_UTF8, b"\n")
    return _with_newlines(content.removesuffix(b"\x1a").decode("latin-1"))  # old editors end a file with Ctrl-Z


def _wide_encoding(content: bytes) -> str | None:
    """A program begins with a mark or with ASCII, so the zeros among its first bytes give UTF-16 and UTF-32 away."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    zeros = "".join("x" if byte else "0" for byte in content[:4])
    return {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _with_newlines(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _stamp(path: str) -> tuple[int, int, int] | None:
    try:
        status = os.stat(path.encode("latin-1"))
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_ctime_ns, status.st_size
