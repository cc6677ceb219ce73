"""Linking a module's statements into a chain of steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from formc.runtime.algebra.formulas import Formula
from formc.runtime.core.environment import runtime_class
from formc.runtime.errors import RunError, StatementError

Step = Any  # runtime/core/steps.pxd


class Chain:
    """Owns a module's steps, and is what each one sees in its `prepare(action, chain)`."""

    def __init__(self, worker: Any) -> None:
        self.worker = worker
        self.environment = worker.environment
        self.steps: list[Step] = []  # in reverse order of their statements
        self.holding: list[Step] = []  # steps that hold terms back add themselves, to be flushed
        self.errors: list[StatementError] = []

        # Steps set these. Without them, terms may be generated in any order and combined early.
        self.observes_order = False  # prints, or assigns a $-variable
        self.has_effects = False  # does something for a term even if that term cancels later

        # Where the step being prepared stands.
        self.repeat_depth = 0
        self.enclosure = 0  # how many loops and environments enclose it
        self.break_targets: list[Step] = []
        self.labels: dict[str, Step] = {}
        self.when_linked: list[Callable[[], None]] = []

    def link(self, body: Sequence[Any], following: Step) -> Step:
        """Make the steps of some statements, leading on to `following`, and return the first."""
        for statement in reversed(body):
            following = self.add(statement, following)
        return following

    def add(self, statement: Any, following: Step) -> Step:
        action = statement.action
        try:
            kind = runtime_class(action.runtime, type(action).__name__)
            if kind is None:
                raise StatementError(f"The statement {type(action).__name__} is not supported")
            step = kind.__new__(kind)
            step.statement = statement
            step.lead_to(following)
            step.prepare(action, self)
        except RunError as error:
            self.errors.append(StatementError(error.message, error.location or statement.location))
            return following
        self.steps.append(step)
        return step

    def keep(self, step: Step, following: Step | None = None) -> Step:
        """Own a step that stands for no statement of its own."""
        if following is not None:
            step.lead_to(following)
        self.steps.append(step)
        return step

    def formula(self, node: Any, slots: int = 0) -> Any:
        formula = Formula(node, self.worker, slots)
        self.observes_order |= formula.observes_order
        return formula
