"""What the leader asks of the followers for one expression, and what they answer."""

from __future__ import annotations

from typing import Any, NamedTuple

from formc.parallel.briefing import Update
from formc.parallel.dollars import Assigned
from formc.parallel.inputs import Input, Share, definition_input
from formc.parallel.member import Member, Whereabouts


class Order(NamedTuple):
    name: int  # of the result's shares
    rank: int
    flags: int
    brackets: Any
    source: Whereabouts | None = None  # each works through its own share of it
    consume: bool = False
    definition: Any = None  # each evaluates it with its own shares of
    operands: tuple[tuple[int, Whereabouts], ...] = ()
    kept: Whereabouts | None = None  # the source under Keep Brackets
    update: Update | None = None

    def owners(self) -> set[int]:
        """Those who have work from the start."""
        return {owner for where in (self.source, *dict(self.operands).values()) if where for owner in where.owners}

    def own_inputs(self, member: Member) -> list[Input]:
        if member.number not in self.owners():
            return []
        if self.source:
            return [Share(*member.own_share(self.source), self.consume)]
        for rank, where in self.operands:
            member.worker.environment.expressions[~rank] = member.own_share(where)[0]
        return [definition_input(self.definition, member.worker)]

    def forget_operands(self, member: Member) -> None:
        for rank, _ in self.operands:
            member.worker.environment.expressions.pop(~rank, None)


class Outcome(NamedTuple):
    length: int  # of the follower's share
    mask: int
    generated: int
    dollars: dict[int, Assigned]
    redefined: dict[str, str]
    has_exit_flag: bool
    functions: tuple[int, ...]
    has_dummies: bool
    tables: Any
