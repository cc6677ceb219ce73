"""Unrolling a pattern into loops and tests.

`f(x?,?a)*g(x?)*y^2` becomes a loop over the functions f, with a test for each argument, around a loop over
the functions g; and a look at the power of y. It finds the match that the generic search finds first.

A *relaxed* matcher leaves out the tests that it cannot make. It finds a match in every term that has one, and
perhaps in others, so it serves to keep terms from the generic step.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cmp_to_key

from formc.hints import NamedTuple
from formc.transpiler.ir.flow import Match
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, IMAGINARY_UNIT, Node, Restriction, Wildcard
from formc.transpiler.kernels.parameters import (
    LARGEST_SIMPLE,
    Line,
    NoKernel,
    Table,
    contains,
    identifier,
    is_fixed,
    is_plain_dot,
    is_simple,
)

MOST_LINES = 120
MOST_REPEATS = 4  # of a function that stands to a power


class Power(NamedTuple):
    """A power of a symbol, for which `first` is "0", or of a dot product."""

    first: str
    second: str
    wanted: str
    times: str  # how often it goes into the term; this gives a wildcard power its value


class Matcher(NamedTuple):
    wildcards: tuple[str, ...]  # the names of their slots
    cells: tuple[str, ...]  # hold the values that are not among a term's words
    candidates: tuple[str, ...]
    cursors: tuple[str, ...]
    lengths: tuple[str, ...]
    lines: tuple[Line, ...]  # none if the pattern has no functions
    powers: tuple[Power, ...]
    once: bool


def lower_match(match: Match, table: Table, is_relaxed: bool = False) -> Matcher:
    options = set() if is_relaxed else set(match.options)
    if not options <= {"once", "only", "many", "multi", "disorder"} or (match.selected and not is_relaxed):
        raise NoKernel
    formula, wildcards = match.pattern
    factors = list(_factors(formula, 1))
    if any(not 0 < power <= MOST_REPEATS for factor, power in factors if factor.kind == "function"):
        raise NoKernel
    calls = [factor for factor, power in factors if factor.kind == "function" for _ in range(power)]
    others = [(factor, power) for factor, power in factors if factor.kind != "function"]
    search = _Search(wildcards, table, is_relaxed)
    search.lower(calls, "disorder" in options)
    powers = tuple(search.lower_power(factor, power, "only" in options) for factor, power in others)
    if len({power[:2] for power in powers}) < len(powers) or not factors:
        raise NoKernel
    has_wild_powers = any(factor.kind == "power" for factor, _ in others)
    if not is_relaxed and (len(search.bound) < len(wildcards) or (has_wild_powers and "many" in options)):
        raise NoKernel
    once = bool(options & {"once", "only"}) or (has_wild_powers and not calls)
    variables = (search.names, search.cells, search.candidates, search.cursors, search.lengths)
    names, cells, candidates, cursors, lengths = map(tuple, variables)
    return Matcher(names, cells, candidates, cursors, lengths, tuple(search.lines), powers, once)


def _factors(node: Node, power: int) -> Iterator[tuple[Node, int]]:
    """With their powers, as far as those are numbers."""
    if node.kind == "product":
        for part in node.parts:
            yield from _factors(part, power)
    elif node.kind == "power" and node.parts[1].kind == "number":
        yield from _factors(node.parts[0], power * node.parts[1].value)
    elif node.kind == "power" and node.parts[1].kind == "minus":
        yield node._replace(parts=(node.parts[0], node.parts[1].parts[0])), -power
    elif node != Node("number", 1):
        yield node, power


def wildcard_names(wildcards: tuple[Wildcard, ...]) -> tuple[str, ...]:
    names = [f"{'field' if each.kind == 'field' else 'wild'}_{identifier(each.name)}" for each in wildcards]
    return tuple(name if names.count(name) == 1 else f"{name}_{slot}" for slot, name in enumerate(names))


class _Search:
    def __init__(self, wildcards: tuple[Wildcard, ...], table: Table, is_relaxed: bool) -> None:
        self.wildcards = wildcards
        self.table = table
        self.is_relaxed = is_relaxed
        self.names = wildcard_names(wildcards)
        self.bound: set[int] = set()
        self.lines: list[Line] = []
        self.cells: list[str] = []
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

    def leave_out(self) -> None:
        """A test has no code."""
        if not self.is_relaxed:
            raise NoKernel

    def lower(self, calls: list[Node], disorder: bool) -> None:
        string = [call for call in calls if not self.table.declaration(call).commuting]
        commuting = [call for call in calls if call not in string]
        if self.is_relaxed:  # those that give wildcards their values go first
            commuting.sort(key=lambda call: bool(self.table.declaration(call).symmetry))
        else:
            commuting.sort(key=cmp_to_key(self.compare))
        if disorder and (len(string) < 2 or len({call.value for call in string}) > 1):
            raise NoKernel
        for number, call in enumerate(string + commuting):
            self.lower_call(call, is_neighbour=0 < number < len(string))
        if disorder:
            neighbours = zip(self.candidates, self.candidates[1 : len(string)], strict=False)
            self.line("require", " or ".join(f"is_disordered({left}, {right})" for left, right in neighbours))
        if calls:
            self.line("succeed", self.used())

    def lower_power(self, factor: Node, power: int, is_exact: bool) -> Power:
        base, exponent = factor.parts if factor.kind == "power" else (factor, None)
        if base.kind == "symbol" and base.value != IMAGINARY_UNIT and not self.table.declarations(*base[:2]).cycle:
            first, second = "0", self.table.name(base)
            present = f"<long>power_of_symbol(term, {second})"
        elif is_plain_dot(base):
            first, second = map(self.table.name, sorted(base.parts))
            present = f"count_dot(term, {first}, {second})"
        else:
            raise NoKernel
        if not 0 < abs(power) <= (LARGEST_SIMPLE if exponent is None else 1):
            raise NoKernel
        if exponent is None:
            wanted = "1" if power == 1 else self.table.integer(power)
            times = f"<long>({present} == {wanted})" if is_exact else f"times_in({present}, {wanted})"
            return Power(first, second, wanted, times)
        if exponent.kind != "wildcard" or exponent.value in self.bound:
            raise NoKernel
        sign, value = "-" * (power < 0), self.bind_integer(exponent.value)
        tests = [f"bind_power({sign}{present}, &m.{self.fresh('cell', self.cells)}, &{value}, search)"]
        for restriction in self.wildcards[exponent.value].restrictions:
            if restriction.position is not None:
                raise NoKernel
            tests += self.tests_of(restriction, value)
        return Power(first, second, f"{sign}integer({value})", f"<long>({' and '.join(tests)})")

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

    def head(self, call: Node, may_be_symmetric: bool = False) -> str:
        declaration = self.table.declaration(call)
        if call.value < FIRST_USER_FUNCTION or (declaration.symmetry and not may_be_symmetric):
            raise NoKernel
        if declaration.tensor and not all(self.fits_tensor(part) for part in call.parts):
            raise NoKernel
        return self.table.name(call)

    def fits_tensor(self, node: Node) -> bool:
        if node.kind == "wildcard":
            return self.wildcards[node.value].kind in ("index", "vector")
        return node.kind in ("field", "index", "vector")

    def lower_call(self, call: Node, is_neighbour: bool) -> None:
        code, used = self.head(call, self.is_relaxed), self.used()
        candidate = self.fresh("function", self.candidates)
        if is_neighbour:
            self.line("neighbour", candidate, self.candidates[-2], code)
        else:
            self.line("each_function", candidate, code, used)
            self.depth += 1
        cursor = self.fresh("arguments", self.cursors)
        self.line("open_arguments", cursor, candidate)
        if symmetry := self.table.declaration(call).symmetry:
            self.lower_unordered(call.parts, cursor, symmetry)
        else:
            self.lower_arguments(call.parts, cursor, is_nested=False)

    def lower_unordered(self, arguments: tuple[Node, ...], cursor: str, symmetry: str) -> None:
        """Tests their number, and that those which are known occur."""
        singles = [argument for argument in arguments if argument.kind != "field"]
        if not all(argument.kind == "wildcard" or is_simple(argument) for argument in singles):
            raise NoKernel
        if len(singles) < len(arguments) and "symmetric" in symmetry:  # the generic step reports it
            raise NoKernel
        if not (known := [each for each in singles if each.kind != "wildcard" or each.value in self.bound]):
            raise NoKernel  # nearly every term would get through
        for argument in known:
            is_wild = argument.kind == "wildcard"
            first = f"m.{self.names[argument.value]}.start[0]" if is_wild else self.table.word(argument)
            self.line("attempt", f"may_have({cursor}, {first})")
        self.line("require", f"count_left({cursor}) {'==' if len(singles) == len(arguments) else '>='} {len(singles)}")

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
            length, total = self.fresh("length", self.lengths), self.fresh("total", self.lengths)
            self.line("each_length", length, total, cursor, str(singles), remaining, value)
            self.depth += 1
            return remaining
        return cursor

    def lower_wildcard(self, slot: int, cursor: str) -> None:
        wildcard = self.wildcards[slot]
        if wildcard.kind == "function":
            raise NoKernel
        value = self.bind(slot)
        self.line("take_wildcard", wildcard.kind, cursor, value)
        for restriction in wildcard.restrictions:
            for test in self.tests_of(restriction, value):
                self.line("require", test)

    def tests_of(self, restriction: Restriction, value: str) -> list[str]:
        members, excluded, position, partner = restriction
        if any(contains(element, ("dollar", "dollar_factor")) for element in members.elements):
            raise NoKernel
        if partner is not None:
            self.leave_out()
        if any(contains(element, ("wildcard",)) for element in members.elements):
            self.leave_out()
            return []
        table = self.table.add("set", members, members.name)
        if position is None:
            return [f"{'not ' * excluded}in_set({table}, {value})"]
        if excluded or self.wildcards[position].restrictions or (self.is_relaxed and position not in self.bound):
            raise NoKernel
        if position in self.bound:
            return [f"is_at_position({table}, {value}, m.{self.names[position]})"]
        cell = self.fresh("cell", self.cells)
        return [f"find_position({table}, {value}, &m.{cell}, &{self.bind_integer(position)})"]

    def bind_integer(self, slot: int) -> str:
        if self.wildcards[slot].kind != "symbol":
            raise NoKernel
        return self.bind(slot)

    def bind(self, slot: int) -> str:
        if self.wildcards[slot].dollar is not None:
            self.leave_out()
        self.bound.add(slot)
        return f"m.{self.names[slot]}"
