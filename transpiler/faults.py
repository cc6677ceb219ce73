"""What the compiler says of a faulty statement: FORM's line, the place at fault, and what may have been meant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

from formc.transpiler.source import Location, SourceError

Span = tuple[int, int]

# A statement as written, as preprocessed and as tidied differs only in these. The other characters are "solid".
_GAPS = " \t\r\n,"
_WITHOUT_GAPS = str.maketrans("", "", _GAPS)
_LONGEST_NAME = 200


class PlacedError(SourceError):
    """A fault in `piece`, which is some text of the tidied statement; with `span`, in that part of the piece."""

    def __init__(
        self, message: str, piece: str, span: Span | None = None, known: Iterable[str] = (), hint: str = ""
    ) -> None:
        """`known` are the names or words that could stand there; it is read only if a hint is wanted."""
        super().__init__(message)
        self.piece, self.span, self.known, self.hint = piece, span, known, hint


class ReportedError(SourceError):
    """The statement uses an undeclared name, which is reported only the first time."""

    def __init__(self) -> None:
        super().__init__("Undeclared variable")


class Fault(str):
    """An error or a warning. As a string it is the line that FORM would print."""

    message = statement = hint = ""
    location: Location | None = None
    span: Span | None = None  # in `statement`
    is_warning = False

    @property
    def line(self) -> int:
        """The number of the line that `excerpt` shows."""
        written = self._as_written
        return (self.location.line if self.location else 0) + (written[0] if written else 0)

    def excerpt(self, width: int = 100) -> tuple[str, str] | None:
        """A line of the source, or else of the preprocessed statement, and one with carets under the place at fault."""
        _, text, (start, end) = self._as_written or (0, self.statement, self.span or (0, 0))
        if not text:
            return None
        left = max(min(start - width // 2, len(text) - width), 0)
        shown = text[left : left + width].translate(str.maketrans("\t\r\n", "   ")).rstrip()
        shown = ("..." + shown[3:] if left else shown) + ("..." if text[left + width :].strip() else "")
        return shown, " " * (start - left) + "^" * max(min(end, left + width) - start, 1)

    @cached_property
    def _as_written(self) -> tuple[int, str, Span] | None:
        """How many lines below the statement's first the place is, that line, and the place in it."""
        solid = _solid(self.statement)
        start, end = self.span or (0, 0)
        first, size = len(_solid(self.statement[:start])), len(_solid(self.statement[start:end]))
        done = 0
        for offset, line in enumerate(_source_lines(self.location)):
            if (offset and line.lstrip(" \t").startswith("#")) or (offset and line.startswith("*")):
                continue
            before = _start_in(line, solid) if offset == 0 else 0
            written = _solid(line[before:].partition(";")[0]) if before >= 0 else "\n"
            if not solid.startswith(written, done):
                break
            if first < done + len(written) or done + len(written) == len(solid):
                return offset, line, _solid_span(line, before, first - done, size)
            done += len(written)
        return None


def new_fault(error: SourceError, statement: str, is_warning: bool = False) -> Fault:
    fault = Fault(error)
    fault.message, fault.location = error.message, error.culprit
    fault.statement, fault.is_warning = statement, is_warning
    fault.span = None if is_warning else _place(error, statement)
    if isinstance(error, PlacedError):
        word = error.piece[slice(*error.span or (None,))]
        fault.hint = _near_name(word, error.known) if error.known else error.hint
    return fault


def brief_fault(error: SourceError, is_warning: bool = False) -> Fault:
    """Only FORM's line, since explaining takes long in a long file."""
    fault = Fault(error)
    fault.message, fault.is_warning = error.message, is_warning
    fault.location = error.culprit and Location(error.culprit.file, error.culprit.line)
    return fault


def _near_name(name: str, known: Iterable[str]) -> str:
    """The hint for a misspelt name, or "" if none comes close."""
    from difflib import get_close_matches

    alike = {other.lower(): other for other in known if abs(len(other) - len(name)) < 3}
    if name in alike.values() or len(name) > _LONGEST_NAME:
        return ""
    found = get_close_matches(name.lower(), alike, 1, 0.65 if len(name) > 2 else 0.5)
    return f"Did you mean {alike[found[0]]}?" if found else ""


def _solid(text: str) -> str:
    return text.translate(_WITHOUT_GAPS)


def _source_lines(location: Location | None) -> Iterator[str]:
    """From the location's own on."""
    if location is None or location.origin is None:
        return iter(())
    passage = location.origin.passage
    return islice(passage.source.split("\n"), max(location.line - passage.first_line, 0), None)


def _start_in(line: str, solid: str) -> int:
    """Where the statement starts in a line that may hold several; or -1."""
    pieces, start = line.split(";"), 0
    for number, piece in enumerate(pieces, 1):
        written = _solid(piece)
        if written and (solid.startswith(written) if number == len(pieces) else solid == written):
            return start
        start += len(piece) + 1
    return -1


def _after_solid(text: str, start: int, count: int) -> int:
    """The place of the solid character that has `count` others between `start` and it."""
    while count > 0 and start < len(text):
        start, count = start + count, count - len(_solid(text[start : start + count]))
    while start < len(text) and text[start] in _GAPS:
        start += 1
    return min(start, len(text))


def _solid_span(text: str, start: int, skipped: int, size: int) -> Span:
    first = _after_solid(text, start, skipped)
    return first, min(_after_solid(text, first, size - 1) + 1, len(text))


def _place(error: SourceError, statement: str) -> Span | None:
    from formc.transpiler.syntax.text import tidy

    tidied = tidy(statement)
    span = None
    if isinstance(error, PlacedError):
        pieces, span = [error.piece], error.span
    else:  # most messages quote what is wrong, or begin or end with it
        words = error.message.split()
        pieces = error.message.split("'")[1:2] + words[:1] + words[-1:]
    for piece in filter(None, pieces):
        at = _find_whole(tidied, piece)
        if at < 0 and isinstance(error, PlacedError) and piece.isascii():  # options are read in lower case
            at = _find_whole(tidied.lower(), piece)
        if at >= 0:
            start, end = span or (0, len(piece))
            return _solid_span(statement, 0, len(_solid(tidied[: at + start])), len(_solid(piece[start:end])))
    return None


def _find_whole(text: str, piece: str) -> int:
    """Not as part of a longer name, and as the keyword only if it stands nowhere else."""
    at = text.find(piece, 1)
    while at > 0:
        before, after = text[at - 1 : at + 1], text[at + len(piece) - 1 : at + len(piece) + 1]
        if not any(len(pair) == 2 and pair.replace("_", "a").replace("$", "a").isalnum() for pair in (before, after)):
            return at
        at = text.find(piece, at + 1)
    return 0 if text.startswith(piece) else -1
