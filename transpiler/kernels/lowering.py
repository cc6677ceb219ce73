"""Which statements get kernels, and the shape by which statements share one."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence

from formc.hints import Any, NamedTuple
from formc.transpiler.ir import flow
from formc.transpiler.ir.flow import Statement
from formc.transpiler.kernels.builders import Builder, Summand, lower_monomial_power, lower_replacement
from formc.transpiler.kernels.conditions import Test, lower_condition
from formc.transpiler.kernels.matchers import Matcher, lower_match
from formc.transpiler.kernels.parameters import Declarations, NoKernel, Parameter, Table

MOST_RULES = 16  # an `id` and its `also`s
_NAME = re.compile(r"(?<=\bp\.)\w+|\b(?:wild|field)_\w+")


class Exits(NamedTuple):
    """Where an `id` sends its products, and what it returns for a term that does not match."""

    onward: str = "(<Step>step).next"
    miss: str = "PASS"


class FunctionRule(NamedTuple):
    """An `id` whose pattern has functions or wildcards."""

    matcher: Matcher
    builder: Builder
    exits: Exits
    most_matches: str  # in one term; empty if more than one are left to the generic step


class PowerRule(NamedTuple):
    """An `id` of symbols and dot products, which may go into a term several `times`."""

    matcher: Matcher
    exits: Exits
    raised: Summand | None  # the right-hand side to that power, if it is a monomial
    builder: Builder | None  # otherwise, for once
    formula: str  # and for more than once


class Filter(NamedTuple):
    """An `id` and its `also`s, of which the kernel only tells whether one may match. Most terms fail most rules."""

    matchers: tuple[Matcher, ...]  # relaxed
    exits: Exits


class Product(NamedTuple):
    builder: Builder
    left: bool
    exits: Exits = Exits()


class Branch(NamedTuple):
    """An `if` or a `while`."""

    test: Test
    discards: bool  # its body is a Discard


class Discarding(NamedTuple):
    pass


Plan = FunctionRule | PowerRule | Filter | Product | Branch | Discarding


class Unit(NamedTuple):
    """A statement, lowered. Equal shapes have equal code."""

    shape: str
    plan: Plan
    parameters: tuple[Parameter, ...]
    statement: Statement
    inert: tuple[int, ...]  # see `Table.require_inert`
    consulted: tuple[tuple[str, int, Any], ...]  # kinds, ranks and declarations: it holds while these do


def bodies_of(action: Any) -> Sequence[flow.Body]:
    if isinstance(action, flow.Term):
        return action.stages
    if isinstance(action, flow.Switch):
        return [case.body for case in action.cases]
    return [getattr(action, name) for name in ("body", "otherwise") if hasattr(action, name)]


def statements_in(body: Sequence[Statement]) -> Iterator[Statement]:
    """At any depth, each before those that it encloses."""
    for statement in body:
        yield statement
        for inner in bodies_of(statement.action):
            yield from statements_in(inner)


def units_in(body: Sequence[Statement], declarations: Declarations) -> Iterator[Unit]:
    return filter(None, (lower(statement, declarations) for statement in statements_in(body)))


def lower(statement: Statement, declarations: Declarations) -> Unit | None:
    return _lower(statement, declarations, _plan) or _lower(statement, declarations, _plan_filter)


def _lower(statement: Statement, declarations: Declarations, planner: Callable[[Any, Table], Plan]) -> Unit | None:
    table = Table(declarations)
    try:
        plan = planner(statement.action, table)
    except (NoKernel, RecursionError):
        return None
    parameters = tuple(table.parameters)
    consulted = tuple((*key, declaration) for key, declaration in table.consulted.items())
    return Unit(_shape(plan, parameters), plan, parameters, statement, tuple(table.inert), consulted)


def _plan(action: Any, table: Table) -> Plan:
    if isinstance(action, flow.Discard):
        return Discarding()
    if isinstance(action, flow.If | flow.While):
        discards = bool(action.body) and isinstance(action.body[0].action, flow.Discard)
        return Branch(lower_condition(action.condition, table), discards)
    if isinstance(action, flow.Multiply):
        builder = lower_replacement(action.factor, (), table)
        if builder.is_data:
            raise NoKernel
        return Product(builder, action.left)
    if type(action).__name__ == "Identify" and len(action.rules) == 1:
        return _plan_rule(action.rules[0], table)
    raise NoKernel


def _plan_rule(rule: Any, table: Table) -> Plan:
    wildcards = rule.match.pattern.wildcards
    table.slots = len(wildcards)
    matcher, exits = lower_match(rule.match, table), _exits(rule.if_match, rule.if_no_match, table)
    if matcher.lines or wildcards:
        builder = lower_replacement(rule.replacement, wildcards, table)
        most = "MOST_MATCHES" if len(builder.summands) == 1 else "FEW_MATCHES"
        return FunctionRule(matcher, builder, exits, "" if matcher.once or matcher.powers else most)
    if raised := lower_monomial_power(rule.replacement, table):
        return PowerRule(matcher, exits, raised, None, "")
    builder = lower_replacement(rule.replacement, (), table)
    return PowerRule(matcher, exits, None, builder, table.formula(rule.replacement))


def _plan_filter(action: Any, table: Table) -> Plan:
    if type(action).__name__ != "Identify" or len(action.rules) > MOST_RULES:
        raise NoKernel
    matchers = tuple(lower_match(rule.match, table, is_relaxed=True) for rule in action.rules)
    misses = [rule.if_no_match for rule in action.rules if rule.if_no_match is not None]
    if not any(matcher.lines for matcher in matchers) or (misses and len(matchers) > 1):
        raise NoKernel
    return Filter(matchers, _exits(None, misses[0] if misses else None, table))


def _exits(if_match: str | None, if_no_match: str | None, table: Table) -> Exits:
    exits = Exits()
    if if_match is not None:
        exits = exits._replace(onward=table.add("label", if_match))
    if if_no_match is not None:
        exits = exits._replace(miss=f"jump(step, {table.add('label', if_no_match)})")
    return exits


def _shape(plan: Plan, parameters: tuple[Parameter, ...]) -> str:
    """A hash of the plan, in which the program's own names are replaced by numbers."""
    numbers = {parameter.name: str(number) for number, parameter in enumerate(parameters)}
    text = _NAME.sub(lambda name: numbers.setdefault(name[0], str(len(numbers))), repr(plan))
    return hashlib.sha256(f"{text}{[parameter.c_type for parameter in parameters]}".encode()).hexdigest()[:24]
