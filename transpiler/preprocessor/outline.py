"""Where the blocks of a text begin and end, so that a branch which is not taken costs one look-up."""

from __future__ import annotations

import re
from bisect import bisect_left
from typing import NamedTuple

_MARKER = re.compile(
    r"#((?i:if|ifdef|ifndef|elseif|else|endif|do|enddo|switch|case|default|endswitch|procedure|endprocedure))"
    r"(?![A-Za-z0-9])"
)
_FAMILY = {
    name: family
    for family, names in {
        "if": "if ifdef ifndef elseif else endif",
        "do": "do enddo",
        "switch": "switch case default endswitch",
        "procedure": "procedure endprocedure",
    }.items()
    for name in names.split()
}
_OPENERS = frozenset(("if", "ifdef", "ifndef", "do", "switch", "procedure"))


class Marker(NamedTuple):
    name: str
    position: int  # of the #, which is the first character on its line


class _Family:
    """The markers of one kind of block. Kinds nest independently, so a stray marker upsets only its own."""

    def __init__(self) -> None:
        self.markers: list[Marker] = []
        self.positions: list[int] = []
        self.closers: dict[int, int] = {}  # from a marker's index to that of the end of its block
        self.open: list[list[int]] = [[]]

    def add(self, name: str, position: int) -> None:
        index = len(self.markers)
        self.markers.append(Marker(name, position))
        self.positions.append(position)
        if name in _OPENERS:
            self.open.append([index])
        elif not name.startswith("end"):
            self.open[-1].append(index)
        else:
            self.closers.update(dict.fromkeys(self.open.pop(), index))
            self.open = self.open or [[]]


class Outline:
    def __init__(self, source: str) -> None:
        self._families = {family: _Family() for family in _FAMILY.values()}
        # What `branches` has learnt about the cases that follow a position.
        self.case_tables: dict[int, tuple[dict[str, int], int]] = {}
        for match in _MARKER.finditer(source):
            position = match.start()
            if not source[source.rfind("\n", 0, position) + 1 : position].strip(" \t;"):
                name = match[1].lower()
                self._families[_FAMILY[name]].add(name, position)

    def next_marker(self, kind: str, position: int, *, closing: bool = False) -> Marker | None:
        """The next marker of the block that is open at this position; with `closing`, its last one."""
        family = self._families[kind]
        markers = family.markers
        index = bisect_left(family.positions, position)
        while index < len(markers) and markers[index].name in _OPENERS:
            index = family.closers.get(index, len(markers)) + 1
        if closing and index < len(markers) and not markers[index].name.startswith("end"):
            index = family.closers.get(index, len(markers))
        return markers[index] if index < len(markers) else None
