"""What the leader and the followers have in common: waiting for messages, and the shares of expressions they keep."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any, NamedTuple

from formc.parallel.post import Message, Post
from formc.runtime.core.worker import Worker
from formc.runtime.expressions.brackets import Bracketing
from formc.runtime.expressions.expression import Expression
from formc.runtime.parallel.spread import Spread

_LONGEST_WAIT = 0.1  # between looks for an interrupt
_TIMELESS = frozenset(("question", "failed", "abort", "kernels"))  # these belong to no run

Chore = Callable[[], bool] | None  # it does a little work, and tells whether there is more


class Aborted(Exception):
    """The leader has given up the run."""


class Whereabouts(NamedTuple):
    """An expression as a row of shares, each kept by its owner under `name`."""

    name: int
    owners: tuple[int, ...]
    counts: tuple[int, ...]
    mask: int
    state: tuple[int, int, int]  # the revision, the sort mode and the PolyFun
    brackets: Any


def describe(name: int, owners: Iterable[int], counts: Iterable[int], mask: int, model: Any) -> Whereabouts:
    """`model` is an Expression with the same state and brackets."""
    state = (model.revision, model.sort_mode, model.polyfun)
    return Whereabouts(name, tuple(owners), tuple(counts), mask, state, plain_brackets(model.bracketing))


def plain_brackets(bracketing: Any) -> Any:
    return bracketing and (bracketing.nodes, bracketing.anti)


class Member:
    def __init__(self, post: Post, number: int, worker: Any) -> None:
        self.post, self.number, self.worker = post, number, worker
        self.others = [other for other in range(post.size) if other != number]
        self.run = 0
        self.generated = 0  # terms, in all shared runs
        self.packing_seconds = 0.0  # for one term with a PolyFun, in the latest gift
        self.failure: Exception | None = None  # a follower's, which the leader raises until it has stopped them all
        self.shares: dict[int, Any] = {}
        # Messages of these kinds are dealt with whenever they arrive.
        self.handlers: dict[str, Callable[[Message], None]] = {"question": self._answer}
        self._early: list[Message] = []
        self._clerk: Any = None
        self._tickets = count()
        post.members[number] = self

    def send(self, receiver: int, kind: str, data: Any = None, terms: Any = None) -> None:
        self.post.send((receiver,), Message(kind, self.number, self.run, data, terms))

    def start_sending(self, receiver: int, kind: str, terms: Any) -> None:
        """Unlike `send`, this does not wait until they have left."""
        self.post.start_sending((receiver,), Message(kind, self.number, self.run, None, terms))

    def announce(self, kind: str, data: Any = None, terms: Any = None) -> None:
        """To all others, who must only read it."""
        self.post.send(self.others, Message(kind, self.number, self.run, data, terms))

    def tell_all(self, kind: str, data: Any = None, terms: Any = None) -> None:
        """Likewise, and to itself."""
        self.post.send(range(self.post.size), Message(kind, self.number, self.run, data, terms))

    def receive(self, kinds: Collection[str], meanwhile: Chore = None) -> Message:
        while meanwhile:
            if message := self.poll(kinds):
                return message
            if not meanwhile():
                break
        while not (message := self.poll(kinds, _LONGEST_WAIT)):
            pass
        return message

    def poll(self, kinds: Collection[str] = (), timeout: float = 0) -> Message | None:
        """The first message of one of these kinds. Others wait for their turn, unless their run is over."""
        if self.failure:
            raise self.failure
        if self._early:
            self._early = [message for message in self._early if message.run >= self.run]
            for position, early in enumerate(self._early):
                if early.kind in kinds:
                    return self._early.pop(position)
                if early.kind in self.handlers and early.run == self.run:
                    self.handlers[early.kind](self._early.pop(position))
                    return self.poll(kinds, timeout)
        deadline = time.perf_counter() + timeout
        while message := self.post.take(self.number, max(deadline - time.perf_counter(), 0) if timeout else 0):
            if message.kind in _TIMELESS:
                self.handlers[message.kind](message)
            elif message.run >= self.run:
                if message.kind in kinds:
                    return message
                if message.kind in self.handlers and message.run == self.run:
                    self.handlers[message.kind](message)
                else:
                    self._early.append(message)
        return None

    @contextmanager
    def attentive(self) -> Iterator[None]:
        """Deal with messages at the worker's pauses."""

        def listener(step: object) -> None:
            self.poll()

        self.worker.listeners.append(listener)
        try:
            yield
        finally:
            self.worker.listeners.remove(listener)

    # Expressions that are spread

    def clerk(self) -> Any:
        """A second Worker, since a question may come while the first has all its scratch space in use."""
        if self._clerk is None or self._clerk.environment is not self.worker.environment:
            self._clerk = Worker(self.worker.environment)
            self._clerk.budget = self.worker.budget
        return self._clerk

    def bracketing(self, brackets: Any) -> Any:
        return brackets and Bracketing(brackets[0], self.worker.environment, brackets[1])

    def view(self, where: Whereabouts) -> Any:
        """The whole expression. Nothing is fetched until someone reads its terms."""
        spread = Spread(where, self)
        spread.count, spread.mask, spread.bracketing = sum(where.counts), where.mask, self.bracketing(where.brackets)
        spread.revision, spread.sort_mode, spread.polyfun = where.state
        return spread

    def own_share(self, where: Whereabouts) -> tuple[Any, int]:
        """With the number of terms before it."""
        if self.number not in where.owners:
            return Expression(), 0
        return self.shares[where.name], sum(where.counts[: where.owners.index(self.number)])

    def shares_at_hand(self, where: Whereabouts) -> list[Any] | None:
        """The shares themselves, if this thread may read them while their owners work."""
        if not all(owner in self.post.local for owner in where.owners):
            return None
        shares = [self.post.members[owner].shares[where.name] for owner in where.owners]
        return shares if where.owners == (self.number,) or all(type(share) is Expression for share in shares) else None

    def ask(self, owners: Iterable[int], name: int, method: str, *arguments: Any) -> list[Any]:
        """Have each owner call a method of its share."""
        answers: dict[int, Any] = {}
        for owner in owners:
            answers[ticket := next(self._tickets)] = None
            self.send(owner, "question", (ticket, name, method, arguments))
        missing = set(answers)
        while missing:
            message = self.receive(("answer",))
            ticket, value = message.data
            if ticket in missing:
                missing.remove(ticket)
                answers[ticket] = value if message.terms is None else message.terms
        return list(answers.values())

    def _answer(self, question: Message) -> None:
        ticket, name, method, arguments = question.data
        share = self.shares[name]
        value = share.weight() if method == "weight" else getattr(share, method)(*arguments, self.clerk())
        data, terms = (None, value) if method == "piece" else (value, None)
        self.post.send((question.sender,), Message("answer", self.number, question.run, (ticket, data), terms))
