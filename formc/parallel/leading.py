"""The leader's part in running one module's expressions with a crew.

Each run starts on the leader alone, unless its input is spread, and calls the followers in once it has lasted long
enough. So small modules pay nothing, and no size has to be guessed.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from formc.catalogue import Entry
from formc.parallel import tuning
from formc.parallel.apart import Apart, Result, chosen_entries
from formc.parallel.collective import sort_together
from formc.parallel.crew import Crew
from formc.parallel.definitions import Splitter
from formc.parallel.dispatcher import Dispatcher
from formc.parallel.dollars import combine
from formc.parallel.inputs import Brackets, Definition, Input, Share, definition_input
from formc.parallel.labour import Labour
from formc.parallel.member import Member, plain_brackets
from formc.parallel.orders import Order
from formc.parallel.post import LEADER
from formc.runtime.errors import RunError
from formc.runtime.expressions.expression import Expression
from formc.runtime.parallel.spread import Spread

if TYPE_CHECKING:
    from formc.session import Session

_PATIENCE_PER_LINK = 3  # threads link one after another, under the GIL


class SharedModule:
    """Stands in for the runtime's Module while there is a crew."""

    def __init__(self, session: Session, crew: Crew, module: Any, link_seconds: float) -> None:
        self._session, self._crew, self._module, self._link_seconds = session, crew, module, link_seconds
        self._may_share = _may_share(session, module)
        self._results: dict[int, Result] = {}

    def run_apart(self, source_of: Callable[[Entry], Any], collector_of: Callable[[Entry], Any]) -> None:
        """The expressions under InParallel, ahead of the others."""
        session, module = self._session, self._module
        if self._may_share and session.module.in_parallel:
            tasks = [(entry, source_of(entry)) for entry in chosen_entries(session, module)]
            bracketing = session.module.bracketing
            tasks = [task for task in tasks if not module.leaves_alone(task[1], bracketing, collector_of(task[0]))]
            if len(tasks) > 1:
                self._results = Apart(session, self._crew, module).run(tasks, collector_of)

    def run(self, entry: Entry, source: Any, collector: Any, consume: bool) -> Any:
        session, module, plan = self._session, self._module, self._session.module
        self._crew.release()
        if result := self._results.pop(entry.rank, None):
            session.worker.input_number, session.worker.generated = result.terms_in, result.generated
            return result.value
        if self._may_share and not module.leaves_alone(source, plan.bracketing, collector):
            return Lead(session, self._crew, module, self._link_seconds).run(entry, source, collector, consume)
        consume &= not isinstance(source, Spread)
        return module.run(
            source, entry.rank, plan.bracketing, collector, keep_brackets=plan.keeps_brackets, consume=consume
        )


def _may_share(session: Session, module: Any) -> bool:
    chain, plan, settings = module.chain, session.module, session.settings
    if chain.observes_order or chain.needs_leader or plan.is_serial:
        return False
    has_options = all(_option_of(session, number) for number in chain.assigned)
    return has_options and settings.is_on("parallel") and settings.is_on("threads")


def _option_of(session: Session, number: int) -> str | None:
    name = session.environment.dollar_declarations[number].name
    return session.module.dollar_options.get(name)


class Lead:
    """One expression's run."""

    def __init__(self, session: Session, crew: Crew, module: Any, link_seconds: float) -> None:
        self._session, self._crew, self._module = session, crew, module
        wait = 0.0 if crew.is_briefed or tuning.IS_FORCED else _PATIENCE_PER_LINK * link_seconds * crew.post.threads
        self._deadline = time.perf_counter() + tuning.ALONE + wait
        self._dispatcher: Dispatcher | None = None
        self._kept: Any = None

    def run(self, entry: Entry, source: Any, collector: Any, consume: bool) -> Any:
        module, bracketing = self._module, self._session.module.bracketing
        with self._crew.running(self._session) as member:
            self._member = member
            collector = module.begin(entry.rank, bracketing, collector)
            self._order = Order(member.run, entry.rank, entry.flags, plain_brackets(bracketing))
            try:
                inputs = self._divide(source, consume)
                return self._result(member, inputs, collector)
            except RunError as error:
                module.blame(error)
                raise
            finally:
                module.end()
                self._order.forget_operands(member)
                if self._dispatcher:
                    self._dispatcher.close()

    def _divide(self, source: Any, consume: bool) -> list[Input]:
        """Completes the order, and returns the leader's inputs."""
        self._terms_in = 1
        if not isinstance(source, Expression):
            return self._divide_definition(source)
        if self._session.module.keeps_brackets and source.bracketing is not None:
            self._kept, self._terms_in = source, self._module.count_brackets(source)
            return [Brackets(source, 0, self._terms_in)]
        self._terms_in = len(source)
        if not isinstance(source, Spread):
            return [Share(source, 0, consume)]
        if len(source) < tuning.FEWEST_SPREAD_TERMS and not source.polyfun:  # whose values would be spelled out
            return [Share(source, 0, False)]
        self._order = self._order._replace(source=source.where, consume=consume)
        return self._order.own_inputs(self._member)

    def _divide_definition(self, node: Any) -> list[Input]:
        environment = self._session.environment
        if self._module.chain.assigned:
            return [Definition(node)]
        splitter = Splitter(environment)
        shared, own = splitter.split(node) if self._crew.has_spread_expressions else (None, node)
        if shared is None:
            return [definition_input(node, self._session.worker)]
        operands = tuple((rank, environment.expressions[rank].where) for rank in splitter.ranks)
        self._order = self._order._replace(definition=shared, operands=operands)
        return self._order.own_inputs(self._member) + ([Definition(own)] if own else [])

    def _result(self, member: Member, inputs: list[Input], collector: Any) -> Any:
        session, bracketing = self._session, self._session.module.bracketing
        with Labour(member, self._module, self._kept) as labour:
            labour.on_pause = self._on_pause
            labour.inputs += inputs
            if self._order.owners() - {LEADER}:
                self._call_in()
            batch = labour.work()
            if batch is not None or self._dispatcher:
                self._call_in()
                labour.cooperate(batch)
                own, owners = sort_together(member, collector, bracketing, labour.seconds)
        session.worker.input_number = self._terms_in
        if not self._dispatcher:
            return collector.finish(bracketing, session.worker)
        messages = [member.receive(("outcome",)) for _ in member.others]
        outcomes = sorted((message.sender, message.data) for message in messages)
        for _, outcome in outcomes:
            session.worker.generated += outcome.generated
            self._crew.take_outcome(session, outcome)
        if self._module.chain.assigned:
            options = {number: _option_of(session, number) or "" for number in self._module.chain.assigned}
            combine(options, labour.tally.report(), [outcome.dollars for _, outcome in outcomes], session.worker)
        return self._crew.spread(self._order.name, own, dict(outcomes), owners)

    def _on_pause(self, now: float, is_urgent: bool) -> None:
        if self._dispatcher:
            self._dispatcher.tick(now)
            self._crew.send_kernels(self._session)
        elif is_urgent or now > self._deadline:
            self._call_in()

    def _call_in(self) -> None:
        if self._dispatcher:
            return
        member, crew = self._member, self._crew
        update = crew.brief(self._session, self._module.body)
        kept = None if self._kept is None else crew.locate(self._kept)
        member.announce("order", self._order._replace(update=update, kept=kept))
        self._dispatcher = Dispatcher(member, set(member.others) - self._order.owners())
