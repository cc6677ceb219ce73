"""Unrolling a pattern into loops and tests.

`f(x?,?a)*g(x?)*y^2` becomes a loop over the functions f, with a test for each argument, around a loop over
the functions g; and a look at the power of y. It finds the match that the generic search finds first.
"""

from __future__ import annotations

from functools import cmp_to_key

from formc.hints import NamedTuple
from formc.transpiler.ir.flow import Match
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, Node, Wildcard
from formc.transpiler.kernels.parameters import (
    LARGEST_SIMPLE,
    Line,
    NoKernel,
    Table,
    contains,
    identifier,
    is_fixed,
    is_simple,
)

MOST_LINES = 120


class Power(NamedTuple):
    """A power of a symbol, for which `first` is "0", or of a dot product."""

    first: str
    second: str
    wanted: str
    is_dot: bool


class Matcher(NamedTuple):
    wildcards: tuple[str, ...]  # the names of their slots
    candidates: tuple[str, ...]
    cursors: tuple[str, ...]
    lengths: tuple[str, ...]
    lines: tuple[Line, ...]  # none if the pattern has no functions
    powers: tuple[Power, ...]
    once: bool


def lower_match(match: Match, table: Table) -> Matcher:
    if not set(match.options) <= {"once", "many", "multi", "disorder"} or match.selected:
        raise NoKernel
    formula, wildcards = match.pattern
    factors = formula.parts if formula.kind == "product" else (formula,)
    calls = [factor for factor in factors if factor.kind == "function"]
    powers = [_base_and_exponent(factor) for factor in factors if factor.kind != "function"]
    if len({_identity(base) for base, _ in powers}) < len(powers):
        raise NoKernel
    search = _Search(wildcards, table)
    search.lower(calls, "disorder" in match.options)
    return Matcher(
        search.names,
        tuple(search.candidates),
        tuple(search.cursors),
        tuple(search.lengths),
        tuple(search.lines),
        tuple(_lower_power(base, exponent, table) for base, exponent in powers),
        "once" in match.options,
    )


def _identity(base: Node) -> object:
    return (base.kind, base.value, *sorted(base.parts))


def _base_and_exponent(factor: Node) -> tuple[Node, int]:
    base, exponent = factor.parts if factor.kind == "power" else (factor, Node("number", 1))
    is_plain = base.kind == "symbol" or (base.kind == "dot" and all(part.kind == "vector" for part in base.parts))
    if not is_plain or exponent.kind != "number" or not 0 < abs(exponent.value) <= LARGEST_SIMPLE:
        raise NoKernel
    return base, exponent.value


def _lower_power(base: Node, exponent: int, table: Table) -> Power:
    wanted = "1" if exponent == 1 else table.integer(exponent)
    if base.kind == "symbol":
        declaration = table.declarations("symbol", base.value)
        if base.value == 0 or declaration.cycle:
            raise NoKernel
        return Power("0", table.name(base), wanted, False)
    first, second = sorted(base.parts)
    return Power(table.name(first), table.name(second), wanted, True)


def wildcard_names(wildcards: tuple[Wildcard, ...]) -> tuple[str, ...]:
    names = [f"{'field' if each.kind == 'field' else 'wild'}_{identifier(each.name)}" for each in wildcards]
    return tuple(name if names.count(name) == 1 else f"{name}_{slot}" for slot, name in enumerate(names))


class _Search:
    def __init__(self, wildcards: tuple[Wildcard, ...], table: Table) -> None:
        self.wildcards = wildcards
        self.table = table
        self.names = wildcard_names(wildcards)
        self.bound: set[int] = set()
        self.lines: list[Line] = []
        self.candidates: list[str] = []
        self.cursors: list[str] = []
        self.lengths: list[str] = []
        self.depth = 0

    def line(self, macro: str, *operands: str) -> None:
        self.lines.append(Line(macro, operands, self.depth))
        if len(self.lines) > MOST_LINES:
            raise NoKernel

    @staticmethod
    def fresh(stem: str, names: list[str]) -> str:
        names.append(f"{stem}{len(names) + 1}")
        return names[-1]

    def lower(self, calls: list[Node], disorder: bool) -> None:
        string = [call for call in calls if not self.table.declaration(call).commuting]
        commuting = sorted((call for call in calls if call not in string), key=cmp_to_key(self.compare))
        if disorder and (len(string) < 2 or len({call.value for call in string}) > 1):
            raise NoKernel
        for number, call in enumerate(string + commuting):
            self.lower_call(call, is_neighbour=0 < number < len(string))
        if len(self.bound) < len(self.wildcards):
            raise NoKernel
        if disorder:
            neighbours = zip(self.candidates, self.candidates[1 : len(string)], strict=False)
            self.line("require", " or ".join(f"is_disordered({left}, {right})" for left, right in neighbours))
        if calls:
            self.line("succeed", self.used())

    def used(self) -> str:
        return " | ".join(f"{candidate}.bit" for candidate in self.candidates) or "0"

    def compare(self, left: Node, right: Node) -> int:
        """The order of a normalised pattern, in the cases in which it is plain."""
        if left.value != right.value:
            return left.value - right.value
        for first, second in zip(left.parts, right.parts, strict=False):
            if first != second:
                if first.kind == second.kind == "number":
                    return first.value - second.value
                if first.kind != second.kind or first.kind not in ("wildcard", "field"):
                    raise NoKernel
                if self.wildcards[first.value].kind != self.wildcards[second.value].kind:
                    raise NoKernel
                return self.wildcards[first.value].rank - self.wildcards[second.value].rank
        return len(left.parts) - len(right.parts)

    def head(self, call: Node) -> str:
        declaration = self.table.declaration(call)
        if call.value < FIRST_USER_FUNCTION or declaration.symmetry:
            raise NoKernel
        if declaration.tensor and not all(self.fits_tensor(part) for part in call.parts):
            raise NoKernel
        return self.table.name(call)

    def fits_tensor(self, node: Node) -> bool:
        if node.kind == "wildcard":
            return self.wildcards[node.value].kind in ("index", "vector")
        return node.kind in ("field", "index", "vector")

    def lower_call(self, call: Node, is_neighbour: bool) -> None:
        code, used = self.head(call), self.used()
        candidate = self.fresh("function", self.candidates)
        if is_neighbour:
            self.line("neighbour", candidate, self.candidates[-2], code)
        else:
            self.line("each_function", candidate, code, used)
            self.depth += 1
        cursor = self.fresh("arguments", self.cursors)
        self.line("open_arguments", cursor, candidate)
        self.lower_arguments(call.parts, cursor, is_nested=False)

    def lower_arguments(self, arguments: tuple[Node, ...], cursor: str, is_nested: bool) -> None:
        for position, argument in enumerate(arguments):
            later = arguments[position + 1 :]
            if argument.kind in ("wildcard", "field") and argument.value in self.bound:
                self.line("take_same", cursor, f"m.{self.names[argument.value]}")
            elif argument.kind == "field":
                cursor = self.lower_field(argument.value, later, cursor, is_nested)
                if not later:
                    return
            elif argument.kind == "wildcard":
                self.lower_wildcard(argument.value, cursor)
            elif argument.kind == "function":
                inner = self.fresh("arguments", self.cursors)
                self.line("take_call", cursor, self.head(argument), inner)
                self.lower_arguments(argument.parts, inner, is_nested=True)
            elif is_simple(argument):
                self.line("take_word", cursor, self.table.word(argument))
            elif is_fixed(argument):
                self.line("take_same", cursor, self.table.add("argument", argument))
            else:
                raise NoKernel
        self.line("attempt", f"is_used_up({cursor})")

    def lower_field(self, slot: int, later: tuple[Node, ...], cursor: str, is_nested: bool) -> str:
        """Returns the cursor for the later arguments."""
        value = self.bind(slot)
        singles = sum(argument.kind != "field" for argument in later)
        if not later:
            self.line("take_rest", cursor, value)
        elif singles == len(later):
            self.line("take_all_but", cursor, str(singles), value)
        elif is_nested:  # FORM does not come back for another choice there
            raise NoKernel
        else:
            remaining = self.fresh("arguments", self.cursors)
            self.line("each_length", self.fresh("length", self.lengths), cursor, str(singles), remaining, value)
            self.depth += 1
            return remaining
        return cursor

    def lower_wildcard(self, slot: int, cursor: str) -> None:
        wildcard = self.wildcards[slot]
        if wildcard.kind == "function":
            raise NoKernel
        value = self.bind(slot)
        self.line("take_wildcard", wildcard.kind, cursor, value)
        for members, excluded, position, partner in wildcard.restrictions:
            varies = any(contains(element, ("wildcard", "dollar", "dollar_factor")) for element in members.elements)
            if varies or position is not None or partner is not None:
                raise NoKernel
            self.line("exclude" if excluded else "include", self.table.add("set", members, members.name), value)

    def bind(self, slot: int) -> str:
        if self.wildcards[slot].dollar is not None:
            raise NoKernel
        self.bound.add(slot)
        return f"m.{self.names[slot]}"
