"""The expressions of a run, and what each module is to do with them."""

from __future__ import annotations

from collections.abc import Iterator

from formc.hints import Any, Literal
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import Location

Status = Literal[
    "active",
    "skipped",
    "dropped",
    "hiding",  # skipped in this module and hidden after it
    "into hide",  # active in this module and hidden after it
    "hidden",
    "unhiding",
    "dropped hidden",
    "stored",
    "spectator",
]


class Entry:
    """One expression. `value` is an Expression, or None before its first module has run and once it is stored."""

    def __init__(self, name: str, rank: int, is_global: bool = False) -> None:
        self.name = name
        self.rank = rank
        self.is_global = is_global
        self.status: Status = "active"
        self.value: Any = None
        self.definition: Node | None = None  # given in this module
        self.location: Location | None = None  # of the latest definition
        self.parameters: tuple[Node, ...] = ()
        self.factorized = 0  # how many factors it has, if the value is a sum over powers of factor_
        self.previous: Any = None  # the value before the last module that treated it, if that is still known
        self.flags = 0  # the user flags
        self.hide_level = 0  # how many PushHide statements were open when it was hidden

    @property
    def is_treated(self) -> bool:
        """Whether this module's statements act on it."""
        return self.status in ("active", "into hide", "unhiding")


class Catalogue:
    """Iterating gives the entries in the order of their latest definition."""

    def __init__(self) -> None:
        self._by_rank: dict[int, Entry] = {}
        self._by_name: dict[str, Entry] = {}

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._by_rank.values())

    def __getitem__(self, rank: int) -> Entry:
        return self._by_rank[rank]

    def get(self, rank: int) -> Entry | None:
        return self._by_rank.get(rank)

    def named(self, name: str) -> Entry | None:
        return self._by_name.get(name)

    def add(self, entry: Entry) -> Entry:
        """Put it last, also if it is there already."""
        self._by_rank.pop(entry.rank, None)
        self._by_rank[entry.rank] = self._by_name[entry.name] = entry
        return entry

    def remove(self, entry: Entry) -> None:
        del self._by_rank[entry.rank], self._by_name[entry.name]

    def exchange(self, first: Entry, second: Entry) -> None:
        """Swap their names, while each keeps its rank and its place."""
        first.name, second.name = second.name, first.name
        self._by_name[first.name], self._by_name[second.name] = first, second
