"""InParallel: whole expressions go to different workers, and each result stays where it was made."""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING, Any, NamedTuple

from formc.catalogue import Entry
from formc.parallel.crew import Crew
from formc.parallel.member import plain_brackets
from formc.parallel.orders import Order
from formc.parallel.post import LEADER, Message
from formc.runtime.expressions.expression import Expression
from formc.runtime.parallel.spread import Spread

if TYPE_CHECKING:
    from formc.session import Session

_ORDERS_AHEAD = 2  # so that a follower need not wait for the leader's next pause
_QUESTIONS = ("termsin_", "sizeof_", "firstterm_", "firstbracket_")  # these see the results of earlier expressions


class Result(NamedTuple):
    value: Any
    terms_in: int
    generated: int


def chosen_entries(session: Session, module: Any) -> list[Entry]:
    plan = session.module
    ranks: set[int] = set()
    for statement in plan.in_parallel:
        named = {entry.rank for entry in plan.treated} if statement.ranks is None else set(statement.ranks)
        ranks = ranks | named if statement.on else ranks - named
    if module.chain.assigned or plan.keeps_brackets or not ranks:
        return []
    if any(question in text.lower() for text in plan.texts for question in _QUESTIONS):
        return []
    return [entry for entry in plan.treated if entry.rank in ranks and _is_whole(entry)]


def _is_whole(entry: Entry) -> bool:
    return entry.definition is not None or not isinstance(entry.value, Spread) or len(entry.value.where.owners) == 1


class Apart:
    def __init__(self, session: Session, crew: Crew, module: Any) -> None:
        self._session, self._crew, self._module = session, crew, module
        self._waiting: deque[tuple[Entry, Any]] = deque()  # the longest last
        self._ordered: dict[int, deque[tuple[Entry, Any, int]]] = {}  # by follower, with the results' names
        self._results: dict[int, Result] = {}

    def run(self, tasks: list[tuple[Entry, Any]], new_collector: Any) -> dict[int, Result]:
        """Each entry comes with its source. The results go by rank."""
        session, crew = self._session, self._crew
        with crew.running(session) as member:
            self._member = member
            self._update = crew.brief(session, self._module.body)
            self._ordered = {follower: deque() for follower in member.others}
            member.handlers["outcome"] = self._on_outcome
            try:
                self._hand_out(tasks)
                with member.attentive():
                    while self._waiting:
                        self._run_here(*self._waiting.popleft(), new_collector)
                        member.poll()
                while any(self._ordered.values()):
                    self._on_outcome(member.receive(("outcome",)))
            finally:
                del member.handlers["outcome"]
        return self._results

    def _hand_out(self, tasks: list[tuple[Entry, Any]]) -> None:
        if self._update:
            self._member.announce("update", self._update)
        for entry, source in sorted(tasks, key=lambda task: _length(task[1])):
            if isinstance(source, Spread) and source.where.owners != (LEADER,):
                self._order(source.where.owners[0], entry, source)
            else:
                self._waiting.append((entry, source))
        for follower in list(self._ordered) * _ORDERS_AHEAD:
            self._supply(follower)

    def _supply(self, follower: int) -> None:
        if len(self._waiting) > 1 and len(self._ordered[follower]) < _ORDERS_AHEAD:
            self._order(follower, *self._waiting.pop())

    def _order(self, follower: int, entry: Entry, source: Any) -> None:
        order = Order(self._crew.new_number(), entry.rank, entry.flags, plain_brackets(self._session.module.bracketing))
        if isinstance(source, Expression):
            order = order._replace(source=self._crew.locate(source))
        else:
            order = order._replace(definition=source)
        self._ordered[follower].append((entry, source, order.name))
        self._member.send(follower, "whole order", order)

    def _run_here(self, entry: Entry, source: Any, new_collector: Any) -> None:
        session = self._session
        session.worker.flags = entry.flags
        value = self._module.run(source, entry.rank, session.module.bracketing, new_collector(entry))
        self._member.generated += session.worker.generated
        self._results[entry.rank] = Result(value, _length(source), session.worker.generated)

    def _on_outcome(self, message: Message) -> None:
        session, outcome = self._session, message.data
        entry, source, name = self._ordered[message.sender].popleft()
        self._crew.take_outcome(session, outcome)
        nothing = Expression()
        nothing.describe(session.module.bracketing, session.worker)
        value = self._crew.spread(name, nothing, {message.sender: outcome}, [message.sender])
        self._results[entry.rank] = Result(value, _length(source), outcome.generated)
        self._supply(message.sender)


def _length(source: Any) -> int:
    return len(source) if isinstance(source, Expression) else 1
