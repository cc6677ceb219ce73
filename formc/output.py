"""Standard output and the log."""

from __future__ import annotations

from formc.hints import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from collections.abc import Sequence

DEFAULT_WIDTH = 79


class Output:
    """The streams do the buffering. Text is Latin-1, so that a program's bytes pass through unchanged."""

    def __init__(self, streams: Sequence[BinaryIO], log_only: bool = False) -> None:
        """The log, if there is one, is the last stream."""
        self.width = DEFAULT_WIDTH
        self._streams = streams
        self._usual = streams[-1:] if log_only else streams
        self._pending = False

    def write(self, text: str) -> None:
        self._send(text, self._usual)

    def write_result(self, text: str) -> None:
        """As in FORM, a printed expression reaches standard output even under -f."""
        self._send(text, self._streams)

    def write_log(self, text: str) -> None:
        """Write only to the log; without one, to standard output."""
        self._send(text, self._streams[-1:])

    def _send(self, text: str, streams: Sequence[BinaryIO]) -> None:
        data = text.encode("latin-1", "backslashreplace")
        self._pending = True
        for stream in streams:
            stream.write(data)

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
