"""Nesting a module's flat run of executable statements into blocks.

The statements that shape blocks resolve to the markers here. `if (c); a; else; b; endif;` arrives as
Opening("if", c), a, Divider("if", "else"), b, Closing("if") and leaves as If(c, (a,), (b,)).
"""

from __future__ import annotations

from formc.hints import Any, NamedTuple
from formc.transpiler.ir.flow import Body, Break, Case, Goto, If, Label, Statement, Switch, Term
from formc.transpiler.source import Location, SourceError


class Opening(NamedTuple):
    block: str  # its keyword
    head: Any = None  # the block's IR with an empty body; for `if` its condition, for `switch` its dollar


class Divider(NamedTuple):
    block: str
    keyword: str  # elseif, else, case, default or sort
    value: Any = None  # the condition of `elseif`, the number of `case`


class Closing(NamedTuple):
    block: str


class OneLine(NamedTuple):
    """`repeat id x = y`: the block closes after the statement in `rest`."""

    head: Opening | Divider
    rest: str


_ENVIRONMENTS = ("argument", "inside", "term")


class _Section(NamedTuple):
    """The statements from an Opening or a Divider up to the next marker of that block."""

    marker: Statement
    statements: list[Statement]


class Blocks:
    def __init__(self) -> None:
        self._top: list[Statement] = []
        self._open: list[list[_Section]] = []
        self._current = self._top
        self._last_inside: object = None  # the last action of the environment that has just been closed
        self._labels: dict[str, _Section | None] = {}  # each with its environment
        self._jumps: list[tuple[str, _Section | None, Location]] = []

    def add(self, statement: Statement) -> None:
        action = statement.action
        kind = type(action)
        last_inside, self._last_inside = self._last_inside, None
        if kind is Opening:
            self._open.append([])
            self._start_section(statement)
        elif kind is Divider:
            _check_divider(action, self._innermost(action.block, action.keyword))
            self._start_section(statement)
        elif kind is Closing:
            if action.block in _ENVIRONMENTS and self._current:
                self._last_inside = last_inside or self._current[-1].action
            self._close(action.block)
        else:
            self._note_control(statement)
            if last_inside is not None and hasattr(action, "after_environment"):
                self._current.append(statement._replace(action=action.after_environment(last_inside)))
            elif hasattr(action, "joined"):
                self._join(statement)
            else:
                self._current.append(statement)

    def unclosed(self) -> list[Statement]:
        """The Openings that still lack their Closing."""
        return [sections[0].marker for sections in self._open]

    def finish(self) -> Body:
        for label, environment, location in self._jumps:
            if label not in self._labels:
                raise SourceError(f"Label {label} missing", location)
            if self._labels[label] is not environment:
                raise SourceError(
                    "A jump into or out of argument, inside or a stage of term is not supported", location
                )
        return tuple(self._top)

    def _environment(self) -> _Section | None:
        """The innermost section that works on other terms than its surroundings."""
        for sections in reversed(self._open):
            if sections[0].marker.action.block in _ENVIRONMENTS:
                return sections[-1]
        return None

    def _start_section(self, marker: Statement) -> None:
        self._current = []
        self._open[-1].append(_Section(marker, self._current))

    def _is_open(self, block: str) -> bool:
        return any(sections[0].marker.action.block == block for sections in self._open)

    def _innermost(self, block: str, keyword: str) -> list[_Section]:
        if self._open and self._open[-1][0].marker.action.block == block:
            return self._open[-1]
        if self._is_open(block):
            raise SourceError(f"Illegal nesting: {keyword} inside an open {self._open[-1][0].marker.action.block}")
        raise SourceError(f"{keyword.capitalize()} statement without corresponding {block}")

    def _close(self, block: str) -> None:
        try:
            sections = self._innermost(block, f"end{block}")
        except SourceError:
            # A wrongly nested block is closed too, so that one mistake is one error.
            if depths := [depth for depth, marker in enumerate(self.unclosed()) if marker.action.block == block]:
                self._leave(depths[-1])
            raise
        self._leave(-1)
        self._current.append(_assembled(sections))

    def _leave(self, depth: int) -> None:
        del self._open[depth]
        self._current = self._open[-1][-1].statements if self._open else self._top

    def _join(self, statement: Statement) -> None:
        previous = self._current[-1] if self._current else None
        action = statement.action.joined(previous.action if previous else None)
        if previous is None:
            self._current.append(statement._replace(action=action))
        else:
            self._current[-1] = Statement(action, previous.location, f"{previous.text}; {statement.text}")

    def _note_control(self, statement: Statement) -> None:
        action = statement.action
        kind = type(action)
        if kind is Label:
            if action.name in self._labels:
                raise SourceError(f"Label {action.name} defined more than once")
            self._labels[action.name] = self._environment()
        elif kind is Break and not self._is_open("switch"):
            raise SourceError("Break statement without corresponding switch")
        for label in (action.name,) if kind is Goto else getattr(action, "jumps", ()):
            self._jumps.append((label, self._environment(), statement.location))


def _check_divider(divider: Divider, sections: list[_Section]) -> None:
    if len(sections) > 1 and sections[-1].marker.action.keyword == "else":
        raise SourceError(f"{divider.keyword.capitalize()} statement after else")


def _assembled(sections: list[_Section]) -> Statement:
    marker = sections[0].marker
    block, head = marker.action
    if block == "if":
        return _assembled_if(sections)
    if block == "switch":  # nothing can reach what stands before the first case
        cases = tuple(Case(section.marker.action.value, tuple(section.statements)) for section in sections[1:])
        action: Any = Switch(head, cases)
    elif block == "term":
        action = Term(tuple(tuple(section.statements) for section in sections))
    else:
        action = head._replace(body=tuple(sections[0].statements))
    return Statement(action, marker.location, marker.text)


def _assembled_if(sections: list[_Section]) -> Statement:
    otherwise: Body = ()
    for marker, statements in reversed(sections):
        condition = marker.action[-1]
        if condition is None:
            otherwise = tuple(statements)
        else:
            otherwise = (Statement(If(condition, tuple(statements), otherwise), marker.location, marker.text),)
    return otherwise[0]
