"""Between Python's strings and a program's text, which holds one character for each byte of UTF-8."""

from __future__ import annotations

import sys
from decimal import Decimal
from typing import Protocol

_CHUNK = 1 << 16


class Writable(Protocol):
    def write(self, text: str, /) -> object: ...


def encoded(text: str) -> str:
    return text if text.isascii() else text.encode("utf-8", "surrogateescape").decode("latin-1")


def decoded(text: str) -> str:
    """What is not UTF-8 comes from a file in Latin-1."""
    try:
        return text if text.isascii() else text.encode("latin-1").decode()
    except UnicodeError:
        return text


def digits(number: int) -> str:
    """`str` refuses more than some thousands of them."""
    return f"{Decimal(number):f}"


class TextStream:
    """Takes a run's bytes, and writes them as text to a file, or else to whatever `sys.stdout` then is."""

    def __init__(self, file: Writable | None) -> None:
        self._file = file
        self._held = bytearray()

    def write(self, data: bytes) -> None:
        self._held += data
        if len(self._held) > _CHUNK and b"\n" in data:
            self._send(self._held.rfind(b"\n") + 1)

    def flush(self) -> None:
        self._send(len(self._held))
        if flush := getattr(self._target, "flush", None):
            flush()

    @property
    def _target(self) -> Writable | None:
        return sys.stdout if self._file is None else self._file

    def _send(self, size: int) -> None:
        text = decoded(self._held[:size].decode("latin-1"))
        del self._held[:size]
        if text and self._target is not None:
            self._target.write(text)
