"""Cutting source text into units, each at most once however often a loop or procedure passes over it.

    id f(`i++') = 1;    TEXT "id f("    REFERENCE "`i++'"    LAST ") = 1"
    id f(`i') = 1;      LAST with a template, or else the three units as above

A unit begins wherever the previous one ended, and takes in the comments and empty lines before it.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from formc.transpiler.preprocessor.templates import Template
from formc.transpiler.source import Location, SourceStatement

if TYPE_CHECKING:
    from formc.transpiler.preprocessor.outline import Outline

# The kinds up to REFERENCE add to a statement without ending it.
TEXT = 0
OPEN_STRING = 1  # a part of a string that goes on after this unit
REFERENCE = 2  # a preprocessor variable with its quotes
LAST = 3  # the part of a statement before its semicolon
INSTRUCTION = 4
ASSIGNMENT = 5  # the # of `#$a = 1;`
MODULE_END = 6

_NAME = re.compile(r"([-+:]|[A-Za-z0-9]*)[ \t,]*")
_INSTRUCTION = re.compile(r'(?:[^\n"\\]++|\\.|"(?:[^"\\]++|\\.)*+"|["\\])*+', re.S)
_STRING = re.compile(r"""(?:[^"`'\\]++|\\.?|'(?![$A-Za-z][\w\[\]]*[`']))*+""", re.S)
_SIMPLE_REFERENCE = re.compile(r"`[^`'\n]*'|'[$A-Za-z][\w\[\]]*'")
_OLD_NESTED_REFERENCE = re.compile(r"'[$A-Za-z][\w\[\]]*`")  # the old notation opens with a plain quote
_syntaxes: dict[str, _Syntax] = {}


class _Syntax:
    """The patterns that depend on the comment character."""

    def __init__(self, comment: str) -> None:
        mark = re.escape(comment)
        self.lead = re.compile(rf"(?:{mark}[^\n]*+\n?|[ \t]*+\n)*+[ \t]*+").match
        # A statement's text runs on until something needs a closer look; a line that starts with # or . does.
        self.plain = re.compile(rf"""(?:[^;\n"`'\\]++|\n(?![ \t]*+[#.`'])(?:{mark}[^\n]*+)?)*+""").match
        # The same with simple variables in it. Their number is bounded, as a run that cannot be filled is cut again.
        plain = rf"""(?:[^;\n"`'\\]++|\n(?![ \t]*+[#.'])(?:{mark}[^\n]*+)?)*+"""
        self.run = re.compile(rf"(?:{plain}`\w++'){{1,64}}+").match
        self.comment_line = re.compile(rf"\n{mark}[^\n]*")
        self.tail = re.compile(rf"[ \t;]*+(?:{mark}[^\n]*+)?\n?").match


class Unit:
    __slots__ = ("end", "finished", "kind", "location", "name", "start", "stepwise", "template", "text")

    def __init__(self, kind: int, text: str, start: int, end: int, location: Location, name: str = "") -> None:
        self.kind = kind
        self.text = text
        self.start = start  # of the text itself, after the comments
        self.end = end
        self.location = location
        self.name = name  # of an instruction, in lower case
        self.finished: SourceStatement | None = None  # what a LAST unit yields when it is a whole statement
        self.template: Template | None = None
        self.stepwise: Unit | None = None  # what to read instead, if the template cannot be filled


class Text:
    """A file, a procedure, or a variable's value that must be read as input."""

    __slots__ = ("_counted", "_line", "_outline", "_syntax", "comment", "counts_lines", "name", "source", "units")

    def __init__(self, name: str, source: str, comment: str, first_line: int = 1, counts_lines: bool = True) -> None:
        self.name = name
        self.source = source
        self.counts_lines = counts_lines
        # By position; inside a string, by the complement of the position.
        self.units: dict[int, Unit] = {}
        self._counted = 0
        self._line = first_line
        self._outline: Outline | None = None
        self.use_comment(comment)

    def use_comment(self, comment: str) -> None:
        if comment not in _syntaxes:
            _syntaxes[comment] = _Syntax(comment)
        self.comment = comment
        self._syntax = _syntaxes[comment]
        self.units.clear()

    @property
    def outline(self) -> Outline:
        if self._outline is None:
            from formc.transpiler.preprocessor.outline import Outline

            self._outline = Outline(self.source)
        return self._outline

    def line_at(self, position: int) -> int:
        if self.counts_lines:
            if position >= self._counted:
                self._line += self.source.count("\n", self._counted, position)
            else:
                self._line -= self.source.count("\n", position, self._counted)
            self._counted = position
        return self._line

    def location_at(self, position: int) -> Location:
        return Location(self.name, self.line_at(position))

    def end_of_line(self, position: int) -> int:
        """The position after the next newline."""
        return self.source.find("\n", position) + 1 or len(self.source)

    def context(self, position: int) -> str:
        """One character that, put before a value, makes it read as it would at this position."""
        before = self.source[position - 1] if position else "\n"
        if before == "\n":
            return before
        start = position
        while start and self.source[start - 1] in " \t":
            start -= 1
        return ";" if not start or self.source[start - 1] in "\n;" else "'"

    def cut(self, position: int) -> Unit:
        """The unit at this position, outside a string."""
        unit = self.units[position] = self._cut(position, whole=True)
        return unit

    def stepwise(self, position: int) -> Unit:
        """The same, but ending before the first variable."""
        unit = self.units.get(position) or self.cut(position)
        if unit.template is None:
            return unit
        unit.stepwise = unit.stepwise or self._cut(position, whole=False)
        return unit.stepwise

    def _cut(self, position: int, whole: bool) -> Unit:
        source = self.source
        start = position
        if not position or source[position - 1] == "\n":
            start = _end(self._syntax.lead(source, position))
            at_start = True
        else:
            at_start = source[position - 1] in " \t;" and self.context(position) == ";"
            while at_start and source.startswith((" ", "\t"), start):
                start += 1
        first = source[start : start + 1]
        if at_start and source.startswith("#$", start):
            unit = Unit(ASSIGNMENT, "", start, start + 1, self.location_at(start))
        elif first == "#" and at_start:
            unit = self._instruction(start)
        elif first == "." and at_start and not source.startswith("...", start):
            unit = self._module_end(start)
        elif whole and (run := self._syntax.run(source, start)):
            unit = self._plain(start, run.end(), start > position)
            unit.template = Template(unit.text)
        elif first in "`'\"\\" and start > position:
            unit = Unit(TEXT, " ", position, start, self.location_at(position))
        elif first == '"':
            unit = self._string(start, start + 1)
        elif first in "`'":
            unit = self._reference(start)
        elif first == "\\":
            unit = self._escape(start)
        else:
            unit = self._plain(start, start, start > position)
        return unit

    def cut_in_string(self, position: int) -> Unit:
        unit = self._string(position, position)
        if unit.end == position:
            unit = self._reference(position)
        self.units[~position] = unit
        return unit

    def _plain(self, start: int, scanned: int, after_blank: bool) -> Unit:
        source = self.source
        end = _end(self._syntax.plain(source, scanned))
        text = source[start:end]
        stop = source[end : end + 1]
        if stop == ";":
            end = _end(self._syntax.tail(source, end))
        if "\n" in text:
            if "\n" + self.comment in text:
                text = self._syntax.comment_line.sub("", text)
            text = text.replace("\n", " ")
        if stop == "\n":
            end += 1
            text += " "
        text = text.replace("\t", " ")
        return Unit(
            LAST if stop == ";" else TEXT, " " + text if after_blank else text, start, end, self.location_at(start)
        )

    def _string(self, start: int, inside: int) -> Unit:
        end = _end(_STRING.match(self.source, inside))
        closed = self.source.startswith('"', end)
        text = join_continued(self.source[start : end + closed])
        return Unit(TEXT if closed else OPEN_STRING, text, start, end + closed, self.location_at(start))

    def _escape(self, start: int) -> Unit:
        source = self.source
        if not source.startswith("\n", start + 1):
            return Unit(TEXT, source[start : start + 2], start, min(start + 2, len(source)), self.location_at(start))
        # The next line goes on at once, and its first character has no special meaning.
        end = start + 2
        while source.startswith((" ", "\t"), end):
            end += 1
        text = source[end] if source.startswith(("#", ".", self.comment), end) else ""
        return Unit(TEXT, text, start, end + len(text), self.location_at(start))

    def _reference(self, start: int) -> Unit:
        location = self.location_at(start)
        if simple := _SIMPLE_REFERENCE.match(self.source, start):
            return Unit(REFERENCE, simple[0], start, simple.end(), location, simple[0][1:-1])
        if self.source[start] == "'" and not _OLD_NESTED_REFERENCE.match(self.source, start):
            return Unit(TEXT, "'", start, start + 1, location)
        end = reference_end(self.source, start) or self.end_of_line(start)
        return Unit(REFERENCE, join_continued(self.source[start:end]).rstrip("\n"), start, end, location)

    def _instruction(self, start: int) -> Unit:
        end = _end(_INSTRUCTION.match(self.source, start))
        name, text = split_instruction(join_continued(self.source[start + 1 : end]))
        return Unit(INSTRUCTION, text, start, min(end + 1, len(self.source)), self.location_at(start), name)

    def _module_end(self, start: int) -> Unit:
        end = self.end_of_line(start)
        semicolon = self.source.find(";", start, end)
        text = self.source[start + 1 : end if semicolon < 0 else semicolon + 1].rstrip("\n")
        return Unit(MODULE_END, text, start, end, self.location_at(start))


def split_instruction(line: str) -> tuple[str, str]:
    """The name, in lower case, and the text of an instruction without its #."""
    head = _NAME.match(line)
    assert head
    return head[1].lower(), line[head.end() :].rstrip(";")


def join_continued(text: str) -> str:
    """A backslash at the end of a line removes the line break and the next line's indentation."""
    return re.sub(r"\\\n[ \t]*", "", text) if "\\\n" in text else text


def reference_end(text: str, start: int) -> int:
    """The position after the quote that closes the backquote at `start`, or 0 if the line has none."""
    depth, position = 1, start + 1
    while depth:
        quote = text.find("'", position)
        if quote < 0 or text.count("\n", position, quote) != text.count("\\\n", position, quote):
            return 0
        depth += text.count("`", position, quote) - 1
        position = quote + 1
    return position


def _end(match: re.Match[str] | None) -> int:
    """The end of a match that cannot fail."""
    assert match
    return match.end()
