"""Messages between workers: by reference within a process, and through a Link between ranks.

Workers are numbered from 0, the leader, rank by rank. Messages from one worker to another keep their order.
"""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from threading import Lock
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from formc.parallel.member import Member
    from formc.parallel.mpi import Link

LEADER = 0

# MPI's own waiting spins, which would take the processor from a rank that shares it. This yields, and then naps.
_SPIN_SECONDS = 0.002
_LONGEST_NAP = 0.002


class Message(NamedTuple):
    kind: str
    sender: int
    run: int  # the sender's count of runs, by which late messages are known
    data: Any = None
    terms: Any = None  # a Terms, which the sender has given up


class Mailbox:
    """Not a SimpleQueue, whose `get` waits for ever if its time runs out at the wrong moment."""

    def __init__(self) -> None:
        self.messages: deque[Message] = deque()
        self._bell = Lock()

    def put(self, message: Message) -> None:
        self.messages.append(message)
        with suppress(RuntimeError):  # it has rung already
            self._bell.release()

    def get(self, timeout: float = 0) -> Message | None:
        """It may give up early."""
        if timeout and not self.messages:
            self._bell.acquire(timeout=timeout)
        return self.messages.popleft() if self.messages else None


class Post:
    """The mailboxes of one process."""

    def __init__(self, threads: int, link: Link | None) -> None:
        self.threads, self.link = threads, link
        self.size = threads * (link.size if link else 1)
        self.local = range(first := threads * (link.rank if link else 0), first + threads)
        self.members: dict[int, Member] = {}
        self._boxes = {number: Mailbox() for number in self.local}
        self._sending: dict[int, deque[Any]] = {number: deque() for number in self.local}

    def send(self, receivers: Iterable[int], message: Message) -> None:
        self.start_sending(receivers, message)
        self.finish_sending(message.sender)

    def start_sending(self, receivers: Iterable[int], message: Message) -> None:
        """A long message to another rank may move only while its sender looks for post."""
        remote = []
        for receiver in receivers:
            if receiver not in self.local:
                remote.append(divmod(receiver, self.threads))
                continue
            self._boxes[receiver].put(message)
            if receiver != message.sender and receiver in self.members:
                self.members[receiver].worker.hurry()
        if remote:
            assert self.link is not None
            self._sending[message.sender].append(self.link.send(remote, message))

    def finish_sending(self, sender: int) -> None:
        while self._count_unsent(sender):  # the receiver may be sending too
            if not self._fetch(sender):
                os.sched_yield()

    def backlog(self, sender: int, receiver: int) -> int:
        return len(self._boxes[receiver].messages) if receiver in self.local else self._count_unsent(sender)

    def _count_unsent(self, sender: int) -> int:
        sending = self._sending[sender]
        while sending and self.link and self.link.has_sent(sending[0]):
            sending.popleft()
        return len(sending)

    def take(self, number: int, timeout: float) -> Message | None:
        box = self._boxes[number]
        if self.link is None:
            return box.get(timeout)
        start = time.perf_counter()
        while True:
            if box.messages or self._fetch(number):
                return box.get()
            waited = time.perf_counter() - start
            if waited >= timeout:
                return None
            if waited < _SPIN_SECONDS:
                os.sched_yield()
            elif message := box.get(min(waited / 64, _LONGEST_NAP)):
                return message

    def _fetch(self, number: int) -> bool:
        assert self.link is not None
        if message := self.link.poll(number % self.threads):
            self._boxes[number].put(message)
        return message is not None
