"""Factorised expressions. `entry.factorized` is the number of factors, of which those that are zero have no terms."""

from __future__ import annotations

import formc.runtime.polynomials.factorized as factorized
from formc.catalogue import Entry
from formc.hints import TYPE_CHECKING, Any
from formc.runtime.expressions.brackets import Bracketing
from formc.transpiler.builtins import SYMBOLS
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import Location, SourceError
from formc.transpiler.statements import polynomials as ir

if TYPE_CHECKING:
    from formc.session import Session

_FACTOR = Node("symbol", next(symbol.rank for symbol in SYMBOLS if symbol.name == "factor_"))
_MOST_REPEATS = 1_000_000


class Factors:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.worker = session.worker
        self.bracketing = Bracketing((_FACTOR,), session.environment)
        self.marks: dict[int, ir.MarkFactorization] = {}  # by rank, for this module
        self.old_counts: dict[int, int] = {}  # of the values that right-hand sides see in this module

    def mark(self, action: ir.MarkFactorization) -> None:
        for rank in [entry.rank for entry in self.session.catalogue] if action.ranks is None else action.ranks:
            if action.keyword in ("factorize", "unfactorize"):
                self.marks[rank] = action
            elif rank in self.marks and f"n{self.marks[rank].keyword}" == action.keyword:
                del self.marks[rank]

    def end_module(self) -> None:
        self.marks.clear()
        self.old_counts = {entry.rank: entry.factorized for entry in self.session.catalogue if entry.factorized}

    def define(self, action: ir.DefineFactorized, location: Location) -> None:
        factors = [factor for written in action.factors for factor in self._spread(written)]
        terms = (Node("product", None, (_numbered(number), factor)) for number, factor in enumerate(factors, 1))
        definition = action.definition._replace(value=Node("sum", None, tuple(terms)))
        self.session.area("expressions").define(definition, location).factorized = len(factors)

    def _spread(self, node: Node) -> list[Node]:
        """A power counts as that many factors, and a factorised expression as its own."""
        if node.kind == "power" and node.parts[1].kind == "number" and 1 < node.parts[1].value <= _MOST_REPEATS:
            return self._spread(node.parts[0]) * int(node.parts[1].value)
        if node.kind == "expression" and node.value in self.old_counts:
            return [Node("bracket", node.value, (_numbered(n + 1),)) for n in range(self.old_counts[node.value])]
        return [node]

    def check_definitions(self) -> None:
        for entry in self.session.module.treated if self.old_counts else ():
            if entry.definition is not None and self._uses_factorized(entry.definition):
                message = "Attempt to put a factorized expression inside an unfactorized expression"
                raise SourceError(message, entry.location)

    def _uses_factorized(self, node: Node) -> bool:
        if node.kind == "expression":
            return node.value in self.old_counts
        return node.kind in ("sum", "product", "minus", "power") and any(map(self._uses_factorized, node.parts))

    def after_expression(self, entry: Entry, result: Any) -> Any:
        if entry.factorized and result.bracketing != self.bracketing:
            result = self.session.run(entry, (), self.bracketing, result)
        if entry.factorized:
            entry.factorized = max(entry.factorized, factorized.last_factor(result, self.session.worker))
        mark = self.marks.get(entry.rank)
        if mark is None or (mark.keyword == "unfactorize" and not entry.factorized):
            return result
        if entry.factorized:
            factors = factorized.written_factors(result, entry.factorized, self.worker)
        else:
            factors = [factorized.as_factor(result, self.worker)]
        if mark.keyword == "unfactorize":
            return self._multiplied_out(entry, factors)
        return self._factorized(entry, factors, mark.keeps_zero)

    def _factorized(self, entry: Entry, factors: list[bytes], keeps_zero: bool) -> Any:
        others = [factor for factor in factors if factor != factorized.ZERO]
        factors = [factorized.ZERO] if len(others) < len(factors) else []
        if others and (keeps_zero or not factors):
            factors += factorized.irreducible_factors(others, self.worker)
        entry.factorized = len(factors)
        result = factorized.assemble(factors, True, self.bracketing, self.worker)
        self._report(entry, result, len(result), "factorize")
        return result

    def _multiplied_out(self, entry: Entry, factors: list[bytes]) -> Any:
        """Neighbours are multiplied in rounds, each with its statistics."""
        entry.factorized = 0
        if factorized.ZERO in factors:
            factors = [factorized.ZERO] * len(factors)
        while True:
            pairs = [factors[first : first + 2] for first in range(0, len(factors), 2)]
            sizes = [[*map(factorized.count_terms, pair), 1] for pair in pairs]
            factors = [factorized.product(pair, self.worker) for pair in pairs]
            is_last = len(factors) == 1
            result = factorized.assemble(
                factors, not is_last, self.session.module.bracketing if is_last else None, self.worker
            )
            self._report(entry, result, sum(size[0] * size[1] for size in sizes), "unfactorize")
            if is_last:
                return result

    def _report(self, entry: Entry, result: Any, generated: int, label: str) -> None:
        module, end = self.session.module, self.session.module.end
        module.end = end and end._replace(label=label)
        self.session.report(entry, result, generated)
        module.end = end


def _numbered(number: int) -> Node:
    return Node("power", None, (_FACTOR, Node("number", number)))
