"""The leader's side of a parallel run: starting and stopping the followers, and keeping them informed."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import TYPE_CHECKING, Any

from formc.options import Options
from formc.parallel.briefing import Briefer
from formc.parallel.labour import take_discoveries
from formc.parallel.member import Member, Whereabouts, describe
from formc.parallel.orders import Outcome
from formc.parallel.post import LEADER, Message, Post
from formc.runtime.errors import RunError
from formc.runtime.expressions.writer import ExpressionWriter
from formc.runtime.parallel.spread import Spread

if TYPE_CHECKING:
    from threading import Thread

    from formc.parallel.mpi import Link
    from formc.session import Session

_SECONDS_TO_STOP = 3.0  # for a follower inside one long call of FLINT, which cannot be interrupted
_NUMBERS = count(1)  # of runs and shares; ranks outlive a crew, and must not mistake its late messages


class Lease:
    """When it dies, the shares of that name are released."""

    def __init__(self, name: int, released: list[int]) -> None:
        self._name, self._released = name, released

    def __del__(self) -> None:
        self._released.append(self._name)


class Crew:
    """Nothing is started until a module needs it."""

    def __init__(self, options: Options, link: Link | None) -> None:
        if link is not None and not link.allows_threads:
            raise RunError("An MPI library without MPI_THREAD_SERIALIZED is not supported")
        self.post = Post(max(options.workers, 1), link)
        self.is_briefed = False  # on the present module
        self._options = options
        self._member: Member | None = None
        self._threads: list[Thread] | None = None
        self._is_stuck = False
        self._briefer: Briefer | None = None
        self._located: dict[int, Whereabouts] = {}  # the leader's own expressions, by id, for one module
        self._released: list[int] = []
        self._kernels_seen = 0

    def member(self, session: Session) -> Member:
        if self._member is None:
            self._member = Member(self.post, LEADER, session.worker)
            self._member.handlers["failed"] = self._raise_failure
        self._member.worker = session.worker
        return self._member

    @property
    def has_spread_expressions(self) -> bool:
        return self._member is not None and len(self._member.shares) > len(self._located)

    def new_number(self) -> int:
        return next(_NUMBERS)

    # Modules

    def brief(self, session: Session, body: Any) -> Any:
        """Have the followers link the module. If they already have, returns the Update for their next order."""
        if self._is_stuck:
            raise RunError("A worker has not stopped since an earlier error")
        if self._threads is None:
            self._start(session)
        if self._briefer is None or self._briefer.environment is not session.environment:
            self._briefer = Briefer(session.environment, self.locate)
        self.send_kernels(session)
        if self.is_briefed:
            return self._briefer.update(session)
        self.is_briefed = True
        self.member(session).announce("briefing", self._briefer.briefing(session, body))
        return None

    def send_kernels(self, session: Session) -> None:
        if news := session.tiers.news(self._kernels_seen):
            self._kernels_seen = news.seen
            self.member(session).announce("kernels", news)

    def take_outcome(self, session: Session, outcome: Outcome) -> None:
        """What a follower's terms have done besides making a result."""
        environment = session.environment
        take_discoveries(environment, outcome.functions, outcome.has_dummies)
        environment.redefined.update(outcome.redefined)
        if outcome.has_exit_flag:
            environment.shared["exit flag"] = True
        if outcome.tables:
            from formc.runtime.tables.mirror import take_table_report

            take_table_report(environment, outcome.tables)
        if self._briefer is not None:
            self._briefer.forget_dollars(set(outcome.dollars))

    def end_module(self, session: Session) -> None:
        if self.is_briefed:
            member, wants_reports = self.member(session), self._options.profile or self._options.train
            member.announce("end of module", wants_reports)
            for _ in member.others if wants_reports else ():
                session.tiers.merge(member.receive(("kernel report",)).data)
        self._forget_module()

    def _forget_module(self) -> None:
        self.is_briefed = False
        if self._member is not None:
            for where in self._located.values():
                del self._member.shares[where.name]
        self._located.clear()
        if self._briefer is not None:
            self._briefer.end_module()

    @contextmanager
    def running(self, session: Session) -> Iterator[Member]:
        """One run. If anything goes wrong, all followers have stopped before the error is raised."""
        member = self.member(session)
        if member.failure:  # between two runs
            self._abort(member)
        member.run = self.new_number()
        try:
            yield member
        except BaseException:
            if self.is_briefed:
                self._abort(member)
            raise

    def _raise_failure(self, message: Message) -> None:
        assert self._member is not None
        error = self._member.failure = message.data
        if isinstance(error, RunError) and error.location is None:
            error.location = ""  # so that the leader's own statement is not blamed
        raise error

    def _abort(self, member: Member) -> None:
        self._briefer, self._is_stuck, member.failure = None, True, None
        member.handlers["failed"] = lambda message: None  # one message is enough
        self._released += range(member.run, self.new_number())
        member.run = self.new_number()
        member.announce("abort")
        deadline, waiting = time.monotonic() + _SECONDS_TO_STOP, len(member.others)
        while waiting and time.monotonic() < deadline:
            waiting -= member.poll(("aborted",), 0.1) is not None
        self._is_stuck = waiting > 0
        member.handlers["failed"] = self._raise_failure
        self._forget_module()

    # Expressions

    def locate(self, expression: Any) -> Whereabouts:
        """How the followers can read it during this module."""
        if isinstance(expression, Spread):
            return expression.where
        if id(expression) not in self._located:
            assert self._member is not None
            where = describe(self.new_number(), [LEADER], [len(expression)], expression.mask, expression)
            self._located[id(expression)], self._member.shares[where.name] = where, expression
        return self._located[id(expression)]

    def spread(self, name: int, own: Any, outcomes: dict[int, Outcome], owners: Iterable[int]) -> Any:
        """The result that consists of the shares of these workers, in this order. `own` is the leader's."""
        assert self._member is not None
        counts, mask = {}, own.mask
        for number in owners:
            if length := len(own) if number == LEADER else outcomes[number].length:
                counts[number] = length
        for outcome in outcomes.values():
            mask |= outcome.mask
        if counts.keys() <= {LEADER}:
            return own
        self._member.shares[name] = own
        result = self._member.view(describe(name, counts, counts.values(), mask, own))
        result.lease, result.collector = Lease(name, self._released), getattr(own, "collector", None)
        return result

    def release(self) -> None:
        """Free the shares of the expressions that are gone."""
        if self._released and self._member is not None and self._threads is not None:
            names = [self._released.pop() for _ in range(len(self._released))]
            self._member.announce("release", names)
            for name in names:
                self._member.shares.pop(name, None)

    def keep(self, expression: Any) -> Any:
        """The same expression in a form that outlives the crew."""
        if not isinstance(expression, Spread):
            return expression
        assert self._member is not None
        worker = self._member.clerk()
        writer = ExpressionWriter(expression.bracketing, worker)
        for terms in expression.pieces(worker):
            writer.add(terms)
        kept = writer.finish()
        kept.revision, kept.sort_mode, kept.polyfun = expression.where.state
        return kept

    # Starting and stopping

    def _start(self, session: Session) -> None:
        from formc.parallel.follower import Follower, start_threads

        self._threads = []
        if link := self.post.link:
            options = self._options._replace(sort_folder=session.budget.store.file.folder)  # the setup may name one
            sending = link.send([(rank, 0) for rank in range(1, link.size)], Message("open", LEADER, 0, options))
            while not link.has_sent(sending):
                time.sleep(0)
        self.member(session)
        followers = [Follower(self.post, number, self._options, session.budget) for number in self.post.local[1:]]
        self._threads = start_threads(followers)

    def close(self) -> None:
        if self._threads is None or self._member is None:
            return
        if self._is_stuck and self.post.link:
            self.post.link.is_stuck = True
            return
        wants_accounts = self._options.profile and not (self._is_stuck or self._member.failure)
        self._member.announce("close", wants_accounts)
        if wants_accounts:
            from formc.parallel.accounts import print_accounts

            print_accounts(self._member)
        for thread in () if self._is_stuck else self._threads:
            thread.join()
        self._threads = None
        self._member.shares.clear()
        self.post.members.clear()
