"""Keeping the followers' environments equal to the leader's: a Briefer says what is new, and each Mirror takes it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from formc.parallel.labour import take_discoveries
from formc.parallel.member import Member, Whereabouts
from formc.parallel.recurring import Dispatch, Pickled, Receiver, Sender
from formc.runtime.core.environment import Environment
from formc.runtime.expressions.expression import Expression
from formc.runtime.parallel import mirroring
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, Node

if TYPE_CHECKING:
    from formc.session import Session

_KINDS = ("symbol", "vector", "index", "function", "dollar", "expression")
_SHARED = ("settings", "unit_trace")
_LONG_TEXT = 1 << 20
_STORED_CALL = FIRST_USER_FUNCTION - 1


class Listed(NamedTuple):
    """As much of a catalogue's entry as termsin_ and its kind read."""

    value: Any
    definition: bool | None
    factorized: int


class Update(NamedTuple):
    """What can change between the expressions of a module."""

    dollars: dict[int, tuple[Any, ...]]
    catalogue: dict[int, Listed]
    functions: tuple[int, ...]
    has_dummies: bool
    keeps_brackets: bool


class Briefing(NamedTuple):
    is_first: bool  # of an environment
    declarations: list[Any]
    switches: tuple[Any, ...]
    shared: dict[str, Any]
    tables: Any
    polynomials: Any
    revision: int
    expressions: dict[int, Any]  # Whereabouts, or a definition
    stored: list[int]
    update: Update
    body: Dispatch | Pickled


class Briefer:
    """For one environment of the leader. `locate` gives an Expression's Whereabouts."""

    def __init__(self, environment: Any, locate: Callable[[Any], Whereabouts]) -> None:
        self.environment = environment
        self._locate = locate
        self._declared: dict[str, list[Any]] = {}
        self._tables: dict[int, Any] = {}
        self._dollars: list[Any] = []
        self._listed: dict[int, Any] = {}
        self._statements = Sender()

    def briefing(self, session: Session, body: Any) -> Briefing:
        environment = self.environment
        is_first, tables, polynomials = not self._declared, None, None
        if "tables" in environment.shared:
            from formc.runtime.tables.mirror import table_news

            tables = table_news(environment, self._tables)
        if session.has_area("polynomials") or "extrasymbols" in environment.shared:
            from formc.directives.polynomials.following import briefing

            polynomials = briefing(session)
        return Briefing(
            is_first,
            self._new_declarations(),
            mirroring.switches(environment),
            {name: environment.shared.get(name) for name in _SHARED},
            tables,
            polynomials,
            environment.revision,
            {rank: self._located(value) for rank, value in _visible_expressions(session, body).items()},
            [entry.rank for entry in session.catalogue if entry.status == "stored"],
            self.update(session),
            Dispatch(body, self._statements),
        )

    def update(self, session: Session) -> Update:
        environment = self.environment
        versions = mirroring.dollar_versions(environment)
        known = self._dollars + [None] * (len(versions) - len(self._dollars))
        changed = [number for number, version in enumerate(versions) if version != known[number]]
        self._dollars = versions
        entries = [entry for entry in session.catalogue if self._listed.get(entry.rank, ()) is not entry.value]
        self._listed.update((entry.rank, entry.value) for entry in entries)
        return Update(
            {number: mirroring.dollar_state(environment, number) for number in changed},
            {
                entry.rank: Listed(self._located(entry.value), entry.definition is not None or None, entry.factorized)
                for entry in entries
            },
            mirroring.loaded_functions(environment),
            environment.has_dummies,
            bool(environment.shared.get("keeps brackets")),
        )

    def forget_dollars(self, numbers: set[int]) -> None:
        """The followers have values of their own for these."""
        self._dollars = [None if number in numbers else version for number, version in enumerate(self._dollars)]

    def end_module(self) -> None:
        self._listed.clear()

    def _located(self, value: Any) -> Any:
        return self._locate(value) if isinstance(value, Expression) else value

    def _new_declarations(self) -> list[Any]:
        news = []
        for kind in _KINDS:
            present, known = getattr(self.environment, f"{kind}_declarations"), self._declared.get(kind, [])
            if present != known or kind not in self._declared:
                known = known + [None] * (len(present) - len(known))
                news += [new for new, old in zip(present, known, strict=True) if new != old]
                self._declared[kind] = list(present)
        return [*news, *filter(None, [self.environment.shared.get("dimension")])]


def _visible_expressions(session: Session, body: Any) -> dict[int, Any]:
    """Long definitions would cost every rank their size, so then only those go that something reads."""
    visible = session.environment.expressions
    if sum(map(len, session.module.texts)) < _LONG_TEXT:
        return visible
    from formc.runtime.tables.mirror import expressions_in_tables

    read = expressions_in_tables(session.environment)
    waiting = [*body, *(value for value in visible.values() if isinstance(value, Node))]
    waiting += [entry.definition for entry in session.module.treated]
    while waiting:
        tree = waiting.pop()
        if isinstance(tree, Node) and tree.kind in ("expression", "bracket"):
            read.add(tree.value)
        if isinstance(tree, tuple | list):
            waiting += tree
    return {rank: value for rank, value in visible.items() if rank in read or not isinstance(value, Node)}


class Mirror:
    """A follower's environment."""

    def __init__(self) -> None:
        self.environment = Environment()
        self.environment.shared["catalogue"] = {}
        self.polynomials: Any = None
        self.statements = Receiver()

    def take(self, briefing: Briefing, member: Member) -> None:
        environment = self.environment
        for declaration in briefing.declarations:
            environment.declare(declaration)
        mirroring.set_switches(environment, briefing.switches)
        environment.shared.update(briefing.shared)
        environment.expressions.update({rank: _seen(value, member) for rank, value in briefing.expressions.items()})
        if briefing.tables is not None:
            from formc.runtime.tables.mirror import take_table_news

            take_table_news(member.worker, briefing.tables)
        if briefing.polynomials is not None:
            from formc.directives.polynomials.following import Follower

            self.polynomials = self.polynomials or Follower(environment)
            self.polynomials.take(briefing.polynomials)
        environment.revision = briefing.revision
        self.update(briefing.update, member)
        if _STORED_CALL in briefing.update.functions:
            for rank in environment.expressions.keys() & briefing.stored:
                environment.evaluator(_STORED_CALL).offer(rank, environment.expressions[rank], member.worker)

    def update(self, update: Update, member: Member) -> None:
        environment = self.environment
        self._forget_answers()
        for number, state in update.dollars.items():
            mirroring.set_dollar_state(environment, number, state)
        for rank, listed in update.catalogue.items():
            environment.shared["catalogue"][rank] = listed._replace(value=_seen(listed.value, member))
        environment.shared["keeps brackets"] = update.keeps_brackets
        take_discoveries(environment, update.functions, update.has_dummies)

    def table_report(self) -> Any:
        if "tables" not in self.environment.shared:
            return None
        from formc.runtime.tables.mirror import table_report

        return table_report(self.environment)

    def end_module(self) -> None:
        """Let go of all expressions."""
        environment = self.environment
        self._forget_answers()
        environment.expressions.clear()
        environment.shared["catalogue"].clear()
        if self.polynomials:
            self.polynomials.end_module()
        if "tables" in environment.shared:
            from formc.runtime.tables.mirror import forget_expressions

            forget_expressions(environment)

    def _forget_answers(self) -> None:
        for evaluator in self.environment.shared.get("questions", ()):
            evaluator.forget()


def _seen(value: Any, member: Member) -> Any:
    return member.view(value) if isinstance(value, Whereabouts) else value
