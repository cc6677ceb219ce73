"""What is said of a fault: FORM's line, and below it the source, a hint, and the instructions that led there.

prog.frm Line 3 --> Undeclared variable mu1
    3 | id p(mu1) = 1;
      |      ^^^
    Did you mean mu?
    from #do i = 2, at prog.frm line 2
"""

from __future__ import annotations

import re

from formc.hints import NamedTuple
from formc.runtime.errors import RunError
from formc.transpiler.faults import Fault, new_fault
from formc.transpiler.source import Location, SourceError

_WIDTH = 100
_LINKS_AT_EACH_END = 5
_INDENT = "    "


class Diagnosis(NamedTuple):
    headline: str  # as FORM prints it
    message: str
    location: Location | None
    details: tuple[str, ...]  # the lines below the headline


def diagnose(fault: str | SourceError | RunError) -> Diagnosis:
    if isinstance(fault, RunError):
        return _of_run_error(fault)
    if isinstance(fault, SourceError):
        fault = new_fault(fault, "")
    if not isinstance(fault, Fault):
        return Diagnosis(fault, fault, None, ())
    details = (*_excerpt(fault), *filter(None, [fault.hint]), *_chain(fault.location))
    return Diagnosis(str(fault), fault.message, fault.location, _indented(details))


def _of_run_error(error: RunError) -> Diagnosis:
    location = error.location if isinstance(error.location, Location) else None
    fault = Fault(error.message)
    fault.location = location
    details = _excerpt(fault, error.statement or "")
    if error.statement:
        details.append(f"in the statement: {_cut(error.statement)};")
    if error.term:
        details.append(f"on the term: {_cut(error.term).removeprefix('+ ')}")
    return Diagnosis(error.message, error.message, location, _indented((*details, *_chain(location))))


def _excerpt(fault: Fault, statement: str = "") -> list[str]:
    """The source line with carets. If only the preprocessed statement shows the place, that follows it."""
    location = fault.location
    if location is None:
        return []
    excerpt = fault.excerpt(_WIDTH) if fault.statement else None
    offset = fault.line - location.line if excerpt else 0
    number, written = location.in_file()[1] + offset, (location.source_line(offset) or "").replace("\t", " ")
    if excerpt is None:
        piece = "" if statement else _named_in(fault.message, written)
        return _numbered(number, *_pointed_at(written, statement or piece, len(piece))) if written else []
    shown, carets = excerpt
    if not written or shown == written.rstrip() or (len(written) > _WIDTH and shown.strip(". ") in written):
        return _numbered(number, shown, carets)
    piece = shown[carets.index("^") : len(carets)] if fault.span else ""
    if not fault.span or written.count(piece) == 1 == fault.statement.count(piece):
        return _numbered(number, *_pointed_at(written, piece, len(piece)))
    return [_numbered(number, *_pointed_at(written, ""))[0], *_numbered(number, shown, carets, "=")]


def _named_in(message: str, line: str) -> str:
    """The character that the message gives the code of, or else its last word, if the line has that once."""
    if code := re.search(r"\(U\+([0-9A-F]{4})\)", message):
        piece = chr(int(code[1], 16)).encode().decode("latin-1")
        return piece if piece in line else ""
    word = message.rpartition(" ")[2]
    return word if word and line.count(word) == 1 and re.search(rf"(?<!\w){re.escape(word)}(?!\w)", line) else ""


def _numbered(number: int, line: str, carets: str, label: str = "") -> list[str]:
    width = len(str(number))
    return [f"{label or number:>{width}} | {line}", f"{'':{width}} | {_aligned(line, carets)}"]


def _pointed_at(line: str, piece: str, size: int = 1) -> tuple[str, str]:
    """With carets where the piece starts, or else the line."""
    start = line.find(piece) if piece else -1
    start = start if start >= 0 else len(line) - len(line.lstrip())
    left = start - _WIDTH // 2 if start + size > _WIDTH else 0
    shown = "..." + line[left + 3 : left + _WIDTH] if left > 0 else line[:_WIDTH]
    return shown.rstrip() + "..." * (len(line) > left + _WIDTH), " " * (start - max(left, 0)) + "^" * max(size, 1)


def _aligned(line: str, carets: str) -> str:
    """A character of UTF-8 takes several bytes, but one column."""
    if line.isascii():
        return carets
    try:
        line.encode("latin-1").decode()
    except UnicodeError:
        return carets
    return "".join(mark for byte, mark in zip(line + " ", carets, strict=False) if not "\x80" <= byte < "\xc0")


def _chain(location: Location | None) -> list[str]:
    if location is None:
        return []
    links = location.chain()
    hidden = len(links) - 2 * _LINKS_AT_EACH_END
    if hidden > 1:
        del links[_LINKS_AT_EACH_END:-_LINKS_AT_EACH_END]
    lines = [f"from {_cut(instruction)}, at {_place(place)}" for instruction, place in links]
    if hidden > 1:
        lines.insert(_LINKS_AT_EACH_END, f"... and {hidden:,} more")
    is_named = location.in_file() == (location.file, location.line)
    return lines if is_named else [f"in {_place(location)}", *lines]


def _place(location: Location) -> str:
    path, line = location.in_file()
    return f"{path} line {line}"


def _cut(text: str) -> str:
    shown = " ".join(filter(None, text[: 20 * _WIDTH].replace("\n", " ").split(" ")))
    return shown if len(shown) <= 2 * _WIDTH else f"{shown[: 2 * _WIDTH]}..."


def _indented(lines: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(_INDENT + line for line in lines)
