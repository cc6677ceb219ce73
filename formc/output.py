"""Standard output and the log."""

from __future__ import annotations

from collections.abc import Sequence
from typing import BinaryIO

DEFAULT_WIDTH = 79


class Output:
    """The streams do the buffering. Text is Latin-1, so that a program's bytes pass through unchanged."""

    def __init__(self, streams: Sequence[BinaryIO]) -> None:
        """The log, if there is one, is the last stream."""
        self.width = DEFAULT_WIDTH
        self._streams = streams
        self._pending = False

    def write(self, text: str) -> None:
        data = text.encode("latin-1", "backslashreplace")
        self._pending = True
        for stream in self._streams:
            stream.write(data)

    def write_log(self, text: str) -> None:
        """Write only to the log; without one, to standard output."""
        self._pending = True
        self._streams[-1].write(text.encode("latin-1", "backslashreplace"))

    def message(self, text: str) -> None:
        """Write lines that, like FORM's messages, are cut hard at the line width."""
        for line in text.split("\n"):
            for start in range(0, len(line) or 1, self.width):
                self.write(line[start : start + self.width] + "\n")

    def flush(self) -> None:
        if self._pending:
            self._pending = False
            for stream in self._streams:
                stream.flush()
