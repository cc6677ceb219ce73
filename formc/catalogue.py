"""The expressions of a run, and what each module is to do with them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal

from formc.transpiler.ir.nodes import Node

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
    """One expression. `value` is an Expression, or None before its first module has run."""

    def __init__(self, name: str, rank: int, is_global: bool = False) -> None:
        self.name = name
        self.rank = rank
        self.is_global = is_global
        self.status: Status = "active"
        self.value: Any = None
        self.definition: Node | None = None  # given in this module
        self.parameters: tuple[Node, ...] = ()
        self.factorized = False  # the value is a sum over powers of factor_; a new definition resets this
        self.unchanged = False  # by the last module that treated it
        self.flags = 0  # the user flags
        self.hide_level = 0  # of the PushHide that hid it

    @property
    def is_treated(self) -> bool:
        """Whether this module's statements act on it."""
        return self.status in ("active", "into hide", "unhiding")


class Catalogue:
    """Iterating gives the entries in the order of their first definition."""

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
        self._by_rank[entry.rank] = self._by_name[entry.name] = entry
        return entry

    def remove(self, entry: Entry) -> None:
        del self._by_rank[entry.rank], self._by_name[entry.name]
