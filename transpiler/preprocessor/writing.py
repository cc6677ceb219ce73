"""#write and its files: #create, #append, #close and #remove."""

from __future__ import annotations

import os
import re
from typing import BinaryIO

from formc.transpiler.preprocessor.host import Piece
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Unit
from formc.transpiler.source import PreprocessorError

_FILE = re.compile(r"<([^>]*)>[ \t,]*")
_FORMAT_ITEM = re.compile(r'[^\\%"]+|\\.?|%([-+]?[0-9]*\+?)([^"\\]?)|"', re.S)
_NAME = re.compile(r"[ \t,]*((?:\$?(?:\[.*?\](?=[ \t,;(]|$)|[\w]+))(?:\[.*?\]+|\([^)]*\))?)")
_WORD = re.compile(r'[ \t,]*(?:"((?:[^"\\]|\\.)*)"|((?:[^,\\]|\\.)*))', re.S)
_ESCAPES = {"n": "\n", "t": "\t", "b": "\\"}


class OutputFiles:
    """Each write goes straight to the disk, so that other commands see it and a crash loses nothing."""

    def __init__(self) -> None:
        self._open: dict[str, BinaryIO] = {}

    def open(self, name: str, *, append: bool = False) -> BinaryIO:
        """The file, opened now unless it is open already."""
        if name not in self._open:
            flags = os.O_WRONLY | os.O_CREAT | (os.O_APPEND if append else os.O_TRUNC)
            try:
                descriptor = os.open(name.encode("latin-1"), flags, 0o666)
            except (OSError, ValueError) as error:
                raise PreprocessorError(f"Cannot open file {name}: {_reason(error)}") from None
            self._open[name] = os.fdopen(descriptor, "wb")
        return self._open[name]

    def is_open(self, name: str) -> bool:
        return name in self._open

    def write(self, name: str, text: str) -> None:
        file = self.open(name)
        try:
            file.write(text.encode("latin-1"))
            file.flush()
        except OSError as error:
            raise PreprocessorError(f"Cannot write to file {name}: {_reason(error)}") from None

    def close(self, name: str) -> None:
        from contextlib import suppress

        if name in self._open:
            with suppress(OSError):  # only after a failed write, which was reported
                self._open.pop(name).close()

    def close_all(self) -> None:
        for name in list(self._open):
            self.close(name)


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def _files(state: State) -> OutputFiles:
    if state.files is None:
        state.files = OutputFiles()
    return state.files


def write(state: State, unit: Unit) -> None:
    text = state.expand(unit.text)
    name = ""
    if target := _FILE.match(text):
        name, text = target[1].strip(" \t"), text[target.end() :]
    pieces, newline = parse_format(state, text)
    result = state.host.render(pieces, newline, name or None)
    if name:
        _files(state).write(name, result)
        state.sources.refresh(name)
    else:
        state.host.output(result)


def manage_file(state: State, unit: Unit) -> None:
    target = _FILE.match(state.expand(unit.text))
    name = target[1].strip(" \t") if target else ""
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


def parse_format(state: State, text: str) -> tuple[list[Piece], bool]:
    """The pieces of `"format" arguments`, and whether a newline ends them."""
    if not text.startswith('"'):
        raise Recoverable("No format string present")
    items, rest = _split_format(text)
    arguments = _Arguments(rest)
    newline = not items or items[-1][0] != "%"
    pieces: list[Piece] = []
    for item in items if newline else items[:-1]:
        piece = _piece(state, item, arguments)
        if not piece.code and pieces and not pieces[-1].code:
            piece = Piece("", pieces.pop().text + piece.text)
        pieces.append(piece)
    return pieces, newline


def _split_format(text: str) -> tuple[list[re.Match[str]], str]:
    # FORM halves double backslashes before it reads the escapes, so that \\n is a newline too.
    halved = text.replace("\\\\", "\\")
    items: list[re.Match[str]] = []
    for item in _FORMAT_ITEM.finditer(halved, 1):
        if item[0] == '"':
            return items, text.split('"', halved.count('"', 0, item.end()))[-1]
        items.append(item)
    raise Recoverable("The format string has no closing quote")


class _Arguments:
    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0

    def name(self) -> str:
        match = _NAME.match(self._text, self._position)
        self._position = match.end() if match else self._position
        return match[1] if match else ""

    def word(self) -> str:
        match = _WORD.match(self._text, self._position)
        assert match
        self._position = match.end()
        return re.sub(r"\\(.)", r"\1", match[2] if match[1] is None else match[1])


def _piece(state: State, item: re.Match[str], arguments: _Arguments) -> Piece:
    text, modifier, code = item[0], item[1], item[2]
    if text[0] == "\\":
        return Piece("", _ESCAPES.get(text[1:], text[1:]))
    if text[0] != "%":
        return Piece("", text)
    if code in ("$", "e", "E"):
        name = arguments.name()
        if not name or name.startswith("$") != (code == "$"):
            raise Recoverable(f"{'$-variable' if code == '$' else 'expression name'} expected in #write instruction")
        return Piece(code, _with_factor_number(state, name) if code == "$" else name, modifier)
    if code in ("X", "O"):
        return Piece(code, "", modifier)
    if code == "x" and modifier.isdigit():
        return Piece(code, modifier)
    if text == "%%":
        return Piece("", "%")
    if text == "%s":
        return Piece("", arguments.word())
    if text == "%f":
        return Piece("", state.sources.require(arguments.word().strip(" \t")).text)
    raise Recoverable("Illegal control sequence in format string in #write instruction")


def _with_factor_number(state: State, reference: str) -> str:
    """$a[$i] becomes $a[2]."""
    name, nested, index = reference.partition("[$")
    return f"{name}[{state.substitution.dollar('$' + index[:-1]).strip()}]" if nested else reference
