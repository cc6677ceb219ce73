"""Keeping the formulas of statements that recur from module to module, since building one costs more than most uses.

The compiler gives a recurring statement the same IR again, so a node is known by its identity.
"""

from __future__ import annotations

from formc.hints import Any
from formc.runtime.algebra.formulas import Formula

_MOST_REMEMBERED = 50_000


class RecurringFormulas:
    def __init__(self, state: tuple[Any, ...]) -> None:
        self.state = state
        # A node is kept from its second use on, and the pair keeps it alive so that its identity stays its own.
        self._known: dict[tuple[int, int], tuple[Any, Any] | None] = {}

    def formula(self, node: Any, slots: int, worker: Any) -> Any:
        key = (id(node), slots)
        if known := self._known.get(key):
            return known[1]
        formula = Formula(node, worker, slots)
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        self._known[key] = (node, formula) if key in self._known and formula.is_lasting else None
        return formula


def recurring_formulas(environment: Any) -> RecurringFormulas:
    """Those that were built under the present state of all that decides how a constant is written out."""
    state = (
        environment.revision,
        environment.sort_mode,
        environment.has_dummies,
        environment.shared.get("adder"),  # it changes with the PolyFun and the Modulus
        environment.polyfun,
    )
    formulas = environment.shared.get("formulas")
    if formulas is None or formulas.state != state:
        formulas = environment.shared["formulas"] = RecurringFormulas(state)
    return formulas
