"""Linking a module's statements into a chain of steps."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import groupby

from formc.hints import Any
from formc.runtime.algebra.dummies import Reserved
from formc.runtime.core.environment import runtime_class
from formc.runtime.errors import RunError, StatementError
from formc.runtime.matching.memos import memos_of
from formc.runtime.steps.recurring import recurring_formulas
from formc.runtime.steps.values import ValueRows

Step = Any  # runtime/core/steps.pxd


class Chain:
    """Owns a module's steps, and is what each one sees in its `prepare(action, chain)`."""

    def __init__(self, worker: Any) -> None:
        self.worker = worker
        self.environment = worker.environment
        self.steps: list[Step] = []  # in reverse order of their statements
        self.outermost: list[Step] = []  # the first of each statement outside loops and environments
        self.kernel_data: list[object] = []  # what the kernels' parameters point to
        self.holding: list[Step] = []  # steps that hold terms back add themselves, to be flushed
        self.errors: list[StatementError] = []
        self._formulas = recurring_formulas(self.environment)
        self.memos: list[Step] = []  # the steps that remember what rows of statements have made
        self.reserved = Reserved()  # dummy indices

        # Steps set these. Without them, terms may be generated in any order, by any worker, and combined early.
        self.observes_order = False  # prints, or draws random numbers
        self.sees_coefficients = False  # or otherwise tells one term from two that add up to it
        self.has_effects = False  # does something for a term even if that term cancels later
        self.needs_leader = False  # changes what only the session's own worker has
        self.assigned: set[int] = set()  # $-variables

        # Where the step being prepared stands.
        self.repeat_depth = 0
        self.enclosure = 0  # how many loops and environments enclose it
        self.break_targets: list[Step] = []
        self.labels: dict[str, Step] = {}
        self.redefinitions: dict[str, list[Step]] = {}
        self.when_linked: list[Callable[[], None]] = []

    def link(self, body: Sequence[Any], following: Step) -> Step:
        """Make the steps of some statements, leading on to `following`, and return the first."""
        # Limits on powers and a PolyFun act between statements, on the whole term.
        if self.enclosure or self.environment.has_power_limits or self.environment.polyfun:
            return self._link_row(reversed(body), following)
        for is_shared, row in groupby(reversed(body), key=sees_only_functions):
            following = (self._link_shared if is_shared else self._link_row)(row, following)
        return following

    def _link_row(self, backwards: Iterable[Any], following: Step) -> Step:
        return memos_of(self.worker).link(backwards, following, self, self._link_plainly)

    def _link_plainly(self, backwards: Iterable[Any], following: Step) -> Step:
        values = ValueRows()
        for statement in backwards:
            following = values.add(statement, following, self)
            if not self.enclosure:
                self.outermost.append(following)
        return following

    def _link_shared(self, backwards: Iterable[Any], following: Step) -> Step:
        end = self.keep(runtime_class("steps.sharing", "Rejoin")(), following)
        first = self._link_row(backwards, end)
        own = first
        while own.statement is None and own is not end:
            own = own.following
        share = self.keep(runtime_class("steps.sharing", "Share")(own, end), first)
        self.when_linked.append(lambda: share.allow(self.allows_holding))
        return share

    def enclose(self, body: Sequence[Any], end: Step) -> Step:
        """`link` for the body of a loop or an environment."""
        self.enclosure += 1
        first = self.link(body, end)
        self.enclosure -= 1
        return first

    def add(self, statement: Any, following: Step) -> Step:
        try:
            step = self.make(statement.action, following, statement)
        except RunError as error:
            self.errors.append(StatementError(error.message, error.location or statement.location))
            return following
        self.steps.append(step)
        if self.enclosure == 0 and (operands := batch_operands(statement.action)):
            step = self.keep(runtime_class("steps.batches", "Batch")(step, *operands, self), step)
            self.holding.append(step)
        return step

    def make(self, action: Any, following: Step, statement: Any = None) -> Step:
        kind = step_class(action.__class__)
        step = kind.__new__(kind)
        step.statement = statement
        step.lead_to(following)
        step.prepare(action, self)
        return step

    def assigns(self, dollar: int) -> None:
        self.assigned.add(dollar)

    @property
    def has_free_order(self) -> bool:
        return not (self.observes_order or self.sees_coefficients or self.assigned)

    @property
    def allows_holding(self) -> bool:
        """Whether a step may hold terms back and combine them; known once all are linked."""
        return self.has_free_order and not (self.has_effects or self.labels)

    def keep(self, step: Step, following: Step | None = None) -> Step:
        """Own a step that stands for no statement of its own."""
        if following is not None:
            step.lead_to(following)
        self.steps.append(step)
        return step

    def formula(self, node: Any, slots: int = 0) -> Any:
        formula = self._formulas.formula(node, slots, self.worker)
        self.observes_order |= formula.observes_order
        return formula


@cache
def step_class(action_class: Any) -> Any:
    kind = runtime_class(action_class.runtime, action_class.__name__)
    if kind is None:
        raise StatementError(f"The statement {action_class.__name__} is not supported")
    return kind


def sees_only_functions(statement: Any) -> bool:
    """Whether it is an `id` that does the same whatever symbols and dot products a term has."""
    if type(statement.action).__name__ != "Identify":
        return False
    for rule in statement.action.rules:
        formula = rule.match.pattern.formula
        for factor in formula.parts if formula.kind == "product" else (formula,):
            if factor.kind != "function" or rule.match.selected:
                return False
    return True


def batch_operands(action: Any) -> tuple[Any, int] | None:
    """For `id x = sum` and `Multiply sum`: the sum, and the symbol's rank or -1."""
    kind = type(action).__name__
    if kind == "Multiply":
        node, symbol = action.factor, -1
    elif kind == "Identify" and len(action.rules) == 1:
        rule = action.rules[0]
        if rule.match.pattern.formula.kind != "symbol" or rule.match.options or rule.if_match or rule.if_no_match:
            return None
        node, symbol = rule.replacement, rule.match.pattern.formula.value
    else:
        return None
    return (node, symbol) if any(part.kind in ("sum", "expression") for part in (node, *node.parts)) else None
