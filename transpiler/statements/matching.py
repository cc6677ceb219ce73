"""`id` and its relatives."""

from __future__ import annotations

from typing import NamedTuple

from formc.transpiler.ir.flow import Match
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError


class Rule(NamedTuple):
    """One `id` or `also`. With `id all`, the match's options are "all" and perhaps "normalize"."""

    match: Match
    replacement: Node
    if_match: str | None = None  # a label
    if_no_match: str | None = None
    most: int = 0  # the limit of `id all(n)`; 0 for none


class Identify(NamedTuple):
    """An `id` with the `also`s that follow it."""

    rules: tuple[Rule, ...]
    runtime = "matching.identify"


class Also(NamedTuple):
    """Exists only until the compiler joins it to the statement before it."""

    rule: Rule

    def joined_to(self, previous: object) -> Identify:
        """The action that takes the place of the previous statement's."""
        if not isinstance(previous, Identify):
            raise SourceError("An also statement must follow an id or another also")
        if "all" in previous.rules[0].match.options or "all" in self.rule.match.options:
            raise SourceError("The option all cannot be combined with also")
        return Identify((*previous.rules, self.rule))
