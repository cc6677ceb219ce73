"""A worker that waits for the leader's orders: a thread of the leader's process, or of another rank."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from formc.budget import Budget
from formc.options import Options
from formc.parallel import worker_budget
from formc.parallel.accounts import account_of
from formc.parallel.briefing import Briefing, Mirror, Update
from formc.parallel.collective import sort_together
from formc.parallel.labour import Labour
from formc.parallel.member import Aborted, Member
from formc.parallel.orders import Order, Outcome
from formc.parallel.post import LEADER, Message, Post
from formc.runtime.core.worker import Worker
from formc.runtime.errors import RunError
from formc.runtime.expressions.module import Module
from formc.runtime.flint.exhaustion import on_exhaustion
from formc.runtime.parallel.mirroring import loaded_functions
from formc.tiers.following import Follower as Kernels

if TYPE_CHECKING:
    from formc.parallel.mpi import Link

_STACK_BYTES = 128 << 20  # as deep as the leader's
_ORDERS = ("briefing", "update", "order", "whole order", "end of module", "release", "close")


class Follower:
    def __init__(self, post: Post, number: int, options: Options, budget: Budget) -> None:
        self._budget = budget
        self._mirror = Mirror()
        self._member = member = Member(post, number, Worker(self._mirror.environment))
        self._kernels = Kernels(options)
        self._module: Any = None
        self._has_failed = False  # and waits for the leader to give up the run
        member.handlers.update(abort=self._on_abort, kernels=lambda message: self._kernels.take(message.data))

    def serve(self) -> None:
        """Until the crew is closed."""
        member = self._member
        while True:
            try:
                message = member.receive(_ORDERS)
                member.run = message.run
                if message.kind == "close":
                    if message.data:
                        member.send(LEADER, "account", account_of(member))
                    return
                if message.kind == "release" or not self._has_failed:
                    getattr(self, f"_on_{message.kind.replace(' ', '_')}")(message.data)
            except Aborted:
                self._on_end_of_module(False)
                self._has_failed = False
                member.send(LEADER, "aborted")
            except Exception as error:
                self._has_failed = True
                member.send(LEADER, "failed", _travelling(error))

    def _on_abort(self, message: Message) -> None:
        self._member.run = message.run
        raise Aborted

    def _on_release(self, names: list[int]) -> None:
        for name in names:
            self._member.shares.pop(name, None)

    def _on_briefing(self, briefing: Briefing) -> None:
        member = self._member
        if briefing.is_first:
            self._mirror = Mirror()
            member.worker = Worker(self._mirror.environment)
            self._budget.equip(member.worker)
        self._mirror.take(briefing, member)
        self._module = Module(self._mirror.statements.body_of(briefing.body), member.worker)
        if self._module.errors:
            raise self._module.errors[0]
        self._kernels.equip(self._module)

    def _on_end_of_module(self, wants_report: bool) -> None:
        self._kernels.finish(self._module)
        self._module = None
        self._mirror.end_module()
        if wants_report:
            self._member.send(LEADER, "kernel report", self._kernels.report())

    def _on_update(self, update: Update) -> None:
        self._mirror.update(update, self._member)

    def _on_order(self, order: Order) -> None:
        member, module = self._member, self._module
        bracketing = member.bracketing(order.brackets)
        collector = module.begin(order.rank, bracketing, self._prepare(order))
        try:
            with Labour(member, module, order.kept and member.view(order.kept)) as labour:
                labour.inputs += order.own_inputs(member)
                labour.cooperate(labour.work(), has_reported=member.number not in order.owners())
                share, _ = sort_together(member, collector, bracketing, labour.seconds)
        except RunError as error:
            module.blame(error)
            raise
        finally:
            module.end()
            self._tidy(order)
        self._report(share, labour.tally.report(), order.name)

    def _on_whole_order(self, order: Order) -> None:
        """An expression of its own, under InParallel."""
        member = self._member
        where = order.source
        source = order.definition if where is None else member.view(where)
        if where and where.owners == (member.number,):
            source = member.shares[where.name]
        try:
            with member.attentive():
                result = self._module.run(source, order.rank, member.bracketing(order.brackets), self._prepare(order))
        finally:
            self._tidy(order)
        member.generated += member.worker.generated
        self._report(result, {}, order.name)

    def _prepare(self, order: Order) -> Any:
        """Returns the collector."""
        if order.update:
            self._on_update(order.update)
        self._member.worker.flags = order.flags
        return self._mirror.polynomials.collector() if self._mirror.polynomials else None

    def _tidy(self, order: Order) -> None:
        order.forget_operands(self._member)
        if self._mirror.polynomials:
            self._mirror.polynomials.end_run()

    def _report(self, share: Any, dollars: dict[int, Any], name: int) -> None:
        member, environment = self._member, self._mirror.environment
        if len(share):
            member.shares[name] = share
        outcome = Outcome(
            len(share),
            share.mask,
            member.worker.generated,
            dollars,
            dict(environment.redefined),
            environment.shared.pop("exit flag", False),
            loaded_functions(environment),
            environment.has_dummies,
            self._mirror.table_report(),
        )
        environment.redefined.clear()
        member.send(LEADER, "outcome", outcome)


def _travelling(error: Exception) -> Exception:
    """The error in a form that can be pickled, and that does not hold this worker's terms."""
    if isinstance(error, RunError | MemoryError | OSError):
        return error.with_traceback(None)
    if os.environ.get("FORMC_TRACEBACK"):
        sys.excepthook(type(error), error, error.__traceback__)
    return RuntimeError(f"{type(error).__name__} in a worker: {error}")


def start_threads(followers: Iterable[Follower]) -> list[threading.Thread]:
    threads = [threading.Thread(target=follower.serve, name="formc worker", daemon=True) for follower in followers]
    usual = threading.stack_size(_STACK_BYTES)
    try:
        for thread in threads:
            thread.start()
    except RuntimeError as error:
        raise RunError(f"The system does not allow {len(threads) + 1} workers: {error}") from None
    finally:
        threading.stack_size(usual)
    return threads


def serve_leader(link: Link) -> None:
    """The life of every rank but the first: one crew after another."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 300_000))  # as deep as the leader's compiler allows
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the leader gets it too, and ends the job
    gate = Post(1, link)
    while True:
        message = gate.take(link.rank, 60)
        if message is not None and message.kind == "quit":
            return
        if message is not None and message.kind == "open":
            options: Options = message.data
            post = Post(max(options.workers, 1), link)
            budget = worker_budget(options)
            on_exhaustion(_end_job, budget.is_overdrawn)
            for thread in start_threads([Follower(post, number, options, budget) for number in post.local]):
                thread.join()


def _end_job() -> None:
    print("formc: out of memory, or a number or polynomial is too large", file=sys.stderr, flush=True)
    os._exit(1)
