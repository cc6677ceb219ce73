"""#write and its files: #create, #append, #close and #remove."""

from __future__ import annotations

import os
from functools import partial

from formc.transpiler.preprocessor.formats import parse_format
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Unit
from formc.transpiler.source import PreprocessorError


class OutputFiles:
    """Each write goes straight to the disk, so that other commands see it and a crash loses nothing."""

    def __init__(self) -> None:
        self._descriptors: dict[str, int] = {}

    def open(self, name: str, *, append: bool = False) -> int:
        """The file, opened now unless it is open already."""
        if name not in self._descriptors:
            flags = os.O_WRONLY | os.O_CREAT | (os.O_APPEND if append else os.O_TRUNC)
            try:
                self._descriptors[name] = os.open(name.encode("latin-1"), flags, 0o666)
            except (OSError, ValueError) as error:
                raise PreprocessorError(f"Cannot open file {name}: {_reason(error)}") from None
        return self._descriptors[name]

    def is_open(self, name: str) -> bool:
        return name in self._descriptors

    def write(self, name: str, text: str) -> None:
        descriptor, content = self.open(name), text.encode("latin-1")
        try:
            while content:
                content = content[os.write(descriptor, content) :]
        except OSError as error:
            raise PreprocessorError(f"Cannot write to file {name}: {_reason(error)}") from None

    def close(self, name: str) -> None:
        try:
            if name in self._descriptors:
                os.close(self._descriptors.pop(name))
        except OSError as error:  # a network's file system may report a full disk only now
            raise PreprocessorError(f"Cannot write to file {name}: {_reason(error)}") from None

    def close_all(self) -> None:
        for name in list(self._descriptors):
            self.close(name)


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def _files(state: State) -> OutputFiles:
    if state.files is None:
        state.files = OutputFiles()
    return state.files


def _split_target(text: str) -> tuple[str, str]:
    """The name in <...>, which may be missing, and the rest."""
    name, closed, rest = text.partition(">")
    return (name[1:].strip(" \t"), rest.lstrip(" \t,")) if closed and name.startswith("<") else ("", text)


def write(state: State, unit: Unit) -> None:
    name, text = _split_target(state.expand(unit.text))
    pieces, newline = parse_format(state, text)
    deliver = partial(_files(state).write, name) if name else state.host.output
    deliver(state.host.render(pieces, newline, deliver))
    if name:
        state.sources.refresh(name)


def manage_file(state: State, unit: Unit) -> None:
    name, _ = _split_target(state.expand(unit.text))
    if not name:
        raise Recoverable(f"Proper syntax is #{unit.name} <filename>")
    files = _files(state)
    files.close(name)
    if unit.name == "remove":
        _remove(name)
    elif unit.name != "close":
        files.open(name, append=unit.name == "append")
    if unit.name != "close":
        state.sources.refresh(name)


def _remove(name: str) -> None:
    try:
        os.remove(name.encode("latin-1"))
    except FileNotFoundError:
        pass
    except (OSError, ValueError) as error:
        raise PreprocessorError(f"Cannot remove file {name}: {_reason(error)}") from None
