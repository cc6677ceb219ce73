"""The condition of an `if` or `while` as one C expression on integers."""

from __future__ import annotations

from formc.hints import NamedTuple
from formc.transpiler.ir.flow import Condition, Match, Weight
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, Node
from formc.transpiler.kernels.matchers import Matcher, lower_match
from formc.transpiler.kernels.parameters import NoKernel, Table, is_simple

CONNECTIVES = {"&&": "and", "||": "or"}
ZERO = Condition("value", Node("number", 0))
LARGEST_WEIGHT = 1 << 20
MOST_WEIGHTS = 64


class Dollar(NamedTuple):
    variable: str
    parameter: str


class Test(NamedTuple):
    text: str
    dollars: tuple[Dollar, ...]  # the kernel declines unless these hold integers
    matchers: tuple[Matcher, ...]  # the text has the outcome of each as `matches1`, `matches2`, ...


class _Lowering:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.dollars: list[Dollar] = []
        self.matchers: list[Matcher] = []

    def truth(self, condition: Condition) -> str:
        if condition.kind == "match":
            return self.match(condition.value)
        if condition.kind in CONNECTIVES:
            return f"({f' {CONNECTIVES[condition.kind]} '.join(map(self.truth, condition.parts))})"
        if condition.kind == "expression":
            ranks = [self.table.add("expression", rank) for rank in condition.value]
            return f"({' or '.join(f'w.expression == {rank}' for rank in ranks) or False})"
        if not condition.parts:
            return f"({self.number(condition)} != 0)"
        left, right = condition.parts
        if left.kind == "match" and right == ZERO and condition.kind in ("==", "!=", ">"):
            return f"(not {self.truth(left)})" if condition.kind == "==" else self.truth(left)
        if right.kind == "multipleof":
            divisor = self.number(Condition("value", Node("number", right.value)))
            return f"({self.number(left)} % {divisor} {condition.kind} 0)"
        return f"({self.number(left)} {condition.kind} {self.number(right)})"

    def number(self, condition: Condition) -> str:
        if condition.kind == "count" and len(condition.value) <= MOST_WEIGHTS:
            return f"({' + '.join(map(self.weight, condition.value)) or 0})"
        if condition.kind == "expression" or condition.parts:
            return f"<long>{self.truth(condition)}"
        if condition.kind == "value" and condition.value.kind == "number" and is_simple(condition.value):
            return self.table.integer(condition.value.value)
        if condition.kind == "value" and condition.value.kind == "dollar":
            self.dollars.append(
                Dollar(f"dollar{len(self.dollars) + 1}", self.table.add("dollar", condition.value.value))
            )
            return self.dollars[-1].variable
        raise NoKernel

    def weight(self, weight: Weight) -> str:
        target = weight.target
        if abs(weight.weight) > LARGEST_WEIGHT:
            raise NoKernel
        if target.kind == "symbol":
            count = f"<long>power_of_symbol(term, {self.table.name(target)})"
        elif target.kind == "dot":
            count = f"count_dot(term, {', '.join(map(self.table.name, target.parts))})"
        elif target.kind == "function" and target.value >= FIRST_USER_FUNCTION:
            count = f"count_functions(term, {self.table.name(target)})"
        else:
            raise NoKernel
        return f"{self.table.integer(weight.weight)} * {count}"

    def match(self, match: Match) -> str:
        self.matchers.append(lower_match(match, self.table))
        return f"matches{len(self.matchers)}"


def lower_condition(condition: Condition, table: Table) -> Test:
    lowering = _Lowering(table)
    text = lowering.truth(condition)
    return Test(text, tuple(lowering.dollars), tuple(lowering.matchers))
