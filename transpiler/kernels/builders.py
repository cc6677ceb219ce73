"""Turning a right-hand side into code that writes each of its terms straight into the output.

Short sums are multiplied out here. What has no inline form stays data: a Formula that the runtime evaluates in
its place. A long right-hand side is left to the generic step.
"""

from __future__ import annotations

from itertools import product
from math import prod

from formc.hints import NamedTuple
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, Node, Wildcard
from formc.transpiler.kernels.integers import MOST_BITS, Arithmetic, Integer
from formc.transpiler.kernels.matchers import wildcard_names
from formc.transpiler.kernels.parameters import Line, NoKernel, Table, contains, is_plain_dot, is_simple

MOST_SUMMANDS = 24
MOST_NODES = 600
MOST_POWERS = 8  # as in runtime/kernels/building.pxd
MINUS_ONE = Node("number", -1)


class Summand(NamedTuple):
    lines: tuple[Line, ...]
    places: tuple[str, ...]  # where its functions start


class Builder(NamedTuple):
    summands: tuple[Summand, ...]
    reorders: bool  # its terms are not those of the generic step in their order, though their sum is the same
    is_data: bool = False


def lower_replacement(node: Node, wildcards: tuple[Wildcard, ...], table: Table) -> Builder:
    expansion = _Expansion(Arithmetic(wildcards, wildcard_names(wildcards), table))
    # A kernel may arrive in the middle of a module, when expressions no longer have their old values.
    if _size(node) > MOST_NODES or contains(node, ("expression", "bracket", "coded")):
        raise NoKernel
    if (summands := expansion.summands(node)) is not None:
        lowered = tuple(_Writer(expansion.arithmetic).summand(factors) for factors in summands)
        return Builder(lowered, expansion.reorders)
    return Builder((Summand((Line("formula", (table.formula(node),)),), ()),), reorders=False, is_data=True)


def lower_monomial_power(node: Node, table: Table) -> Summand | None:
    """An integer times symbols and dot products, to the power `times`; None for any other right-hand side."""
    factors = node.parts if node.kind == "product" else (node,)
    if len(factors) > MOST_POWERS or not all(
        _is_base(factor) or (factor.kind == "number" and is_simple(factor)) for factor in factors
    ):
        return None
    lines = [
        Line(factor.kind, (*_names(factor, table), "times"))
        if _is_base(factor)
        else Line("scale_by_power", (table.integer(factor.value), "times"))
        for factor in factors
    ]
    return Summand(tuple(lines), ())


def _is_base(node: Node) -> bool:
    return node.kind == "symbol" or is_plain_dot(node)


def _names(base: Node, table: Table) -> list[str]:
    return [table.name(name) for name in base.parts or (base,)]


def _size(node: Node) -> int:
    count, waiting = 0, [node]
    while waiting and count <= MOST_NODES:
        count += 1
        parts = waiting.pop().parts
        waiting += parts[: MOST_NODES + 1]
    return count


class _Expansion:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.reorders = False

    def summands(self, node: Node) -> list[tuple[Node, ...]] | None:
        """The factors of each term; None if there are too many."""
        if node.kind == "sum" and self.arithmetic.bits(node) <= MOST_BITS:
            self.reorders = True
        elif node.kind in ("sum", "product", "minus"):
            parts = []
            for part in node.parts:
                if (summands := self.summands(part)) is None:
                    return None
                parts.append(summands)
            if (sum if node.kind == "sum" else prod)(map(len, parts)) > MOST_SUMMANDS:
                return None
            if node.kind == "sum":
                return [summand for part in parts for summand in part]
            # Sums that stay data are expanded after these, wherever they stand.
            has_sums = sum(contains(part, ("sum", "wildcard", "dollar")) for part in self.loose(node))
            self.reorders |= has_sums > 1 and any(len(part) > 1 for part in parts)
            sign = (MINUS_ONE,) if node.kind == "minus" else ()
            return [sum(choice, sign) for choice in product(*parts)]
        return [(node,)]

    def loose(self, node: Node) -> list[Node]:
        """The factors that are not plain functions."""
        return [part for part in node.parts if part.kind != "function" or part.value < FIRST_USER_FUNCTION]


class _Writer:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.table = arithmetic.table
        self.lines: list[Line] = []
        self.places: list[str] = []
        self.functions: list[int] = []
        self.powers = 0

    def line(self, macro: str, *operands: str) -> None:
        self.lines.append(Line(macro, operands))

    def summand(self, factors: tuple[Node, ...]) -> Summand:
        for factor in factors:
            self.factor(factor)
        if self.functions:
            self.line("raw_if", self.table.add("special", tuple(sorted(set(self.functions))), self.names()))
        return Summand(tuple(self.lines), tuple(self.places))

    def names(self) -> str:
        return "_".join(self.table.declarations("function", rank).name for rank in sorted(set(self.functions)))

    def guarded(self, macro: str, value: Integer, node: Node, fallback: str, *operands: str) -> None:
        if value.guard:
            self.line("when", value.guard)
            self.lines.append(Line(macro, (*operands, value.text), 1))
            self.line("otherwise")
            self.lines.append(Line(fallback, (self.table.formula(node),), 1))
        else:
            self.line(macro, *operands, value.text)

    def factor(self, node: Node) -> None:
        base, exponent = node.parts if node.kind == "power" else (node, Node("number", 1))
        if exponent == MINUS_ONE and base.kind == "power" and _is_base(base.parts[0]):
            base, exponent = base.parts[0], Node("minus", None, base.parts[1:])
        if node == MINUS_ONE:
            self.line("negate")
        elif self.arithmetic.bits(node) <= MOST_BITS:
            if node != Node("number", 1):
                self.guarded("scale", self.arithmetic.lower(node), node, "formula")
        elif exponent == MINUS_ONE and self.arithmetic.bits(base) <= MOST_BITS:
            self.guarded("divide", self.arithmetic.lower(base), node, "formula")
        elif _is_base(base) and self.arithmetic.bits(exponent) < 31 and self.powers < MOST_POWERS:
            self.powers += 1
            self.guarded(base.kind, self.arithmetic.lower(exponent), node, "formula", *_names(base, self.table))
        elif self.is_written_inline(node):
            self.functions.append(node.value)
            place = self.open("open_function", node)
            self.line("close_function", place)
        else:
            self.line("formula", self.table.formula(node))

    def is_written_inline(self, node: Node) -> bool:
        is_users = node.kind == "function" and node.value >= FIRST_USER_FUNCTION
        return is_users and not any(part.kind == "set" or self.is_reverse(part) for part in node.parts)

    def is_normal_as_written(self, function: Node) -> bool:
        declared = self.table.declaration(function)
        return not (declared.tensor or declared.symmetry) and declared.fewest is None and declared.most is None

    def is_reverse(self, node: Node) -> bool:
        return node.kind == "function" and self.table.declaration(node).name == "reverse_"

    def open(self, macro: str, function: Node) -> str:
        place = f"place{len(self.places) + 1}"
        self.places.append(place)
        self.line(macro, place, self.table.name(function))
        for argument in function.parts:
            self.argument(argument)
        return place

    def argument(self, node: Node) -> None:
        if node.kind in ("wildcard", "field"):
            self.line("span", f"m.{self.arithmetic.names[node.value]}")
        elif is_simple(node):
            self.line("word", self.table.word(node))
        elif self.arithmetic.bits(node) <= MOST_BITS:
            self.guarded("integer", self.arithmetic.lower(node), node, "formula_argument")
        elif self.is_written_inline(node) and self.is_normal_as_written(node):
            self.table.require_inert(node.value)
            self.line("close_inner", self.open("open_inner", node))
        else:
            self.line("formula_argument", self.table.formula(node))
