"""The leader's view of who has work. It brings idle workers and busy ones together, and sees when all are done.

A giver reports each gift before it reports being idle itself, and an idle worker says how many gifts it has had.
So a worker is idle if that number is up to date, and when all are, no gift is on its way.
"""

from __future__ import annotations

import time
from collections.abc import Iterable

from formc.parallel import tuning
from formc.parallel.member import Member
from formc.parallel.post import Message


class Dispatcher:
    def __init__(self, member: Member, idle: Iterable[int]) -> None:
        self._member = member
        self._size = member.post.size
        self._given = [0] * self._size
        self._reports: dict[int, tuple[int, int | None]] = dict.fromkeys(idle, (0, None))  # gifts, waiting batch
        self._asked: dict[int, int] = {}  # whom each idle worker waits for
        self._turn = 0
        self._asked_at = 0.0
        member.handlers.update(idle=self._on_idle, gave=self._on_gave)
        self._dispatch()

    def close(self) -> None:
        del self._member.handlers["idle"], self._member.handlers["gave"]

    def tick(self, now: float) -> None:
        """Some workers have nothing to give for a long time, so others are asked too."""
        if self._asked and now - self._asked_at > tuning.BEFORE_ASKING_ANOTHER:
            if self._size - len(self._asked) > 1:
                self._asked.clear()
            self._dispatch()

    def _on_idle(self, message: Message) -> None:
        self._reports[message.sender] = message.data
        self._asked = {taker: giver for taker, giver in self._asked.items() if giver != message.sender}
        self._dispatch()

    def _on_gave(self, message: Message) -> None:
        self._given[message.data] += 1
        self._dispatch()

    def _dispatch(self) -> None:
        idle = {number for number, (gifts, _) in self._reports.items() if gifts == self._given[number]}
        busy = [number for number in range(self._size) if number not in idle]
        if not busy:
            self._call_next_stage()
            return
        self._asked = {taker: giver for taker, giver in self._asked.items() if taker in idle and giver not in idle}
        self._asked_at = time.perf_counter()
        takers: dict[int, list[int]] = {}
        for taker in sorted(idle - self._asked.keys()):
            self._turn += 1
            self._asked[taker] = giver = busy[self._turn % len(busy)]
            takers.setdefault(giver, []).append(taker)
        for giver, its_takers in takers.items():
            self._member.send(giver, "wanted", its_takers)

    def _call_next_stage(self) -> None:
        """The first batch that waits anywhere, or else the sort."""
        batch = min((batch for _, batch in self._reports.values() if batch is not None), default=None)
        self._reports.clear()
        self._asked.clear()
        self._member.tell_all("stage", batch)
