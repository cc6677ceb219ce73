"""Which statements get kernels, and the shape by which statements share one."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from formc.transpiler.ir import flow
from formc.transpiler.ir.flow import Statement
from formc.transpiler.kernels.builders import Builder, Summand, lower_monomial_power, lower_replacement
from formc.transpiler.kernels.conditions import Test, lower_condition
from formc.transpiler.kernels.matchers import Matcher, lower_match
from formc.transpiler.kernels.parameters import Declarations, NoKernel, Parameter, Table

MOST_FUSED = 16  # statements of one `repeat`


class FunctionRule(NamedTuple):
    """An `id` whose pattern has functions."""

    matcher: Matcher
    builder: Builder


class PowerRule(NamedTuple):
    """An `id` of symbols and dot products, which may go into a term several `times`."""

    matcher: Matcher
    raised: Summand | None  # the right-hand side to that power, if it is a monomial
    builder: Builder | None  # otherwise, for once
    formula: str  # and for more than once


class Product(NamedTuple):
    builder: Builder
    left: bool


class Branch(NamedTuple):
    """An `if` or a `while`."""

    test: Test
    discards: bool  # its body is a Discard


class Discarding(NamedTuple):
    pass


class Loop(NamedTuple):
    """A `repeat`. The unit's further kernels are the statements of its body that it runs itself."""

    fused: tuple[bool, ...]  # for each statement of the body


Plan = FunctionRule | PowerRule | Product | Branch | Discarding | Loop


class Kernel(NamedTuple):
    plan: Plan
    parameters: tuple[Parameter, ...]
    statement: Statement
    inert: tuple[int, ...] = ()  # see `Table.require_inert`


class Unit(NamedTuple):
    """Kernels that are compiled, and given to their steps, together. Equal shapes have equal code."""

    shape: str
    kernels: tuple[Kernel, ...]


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
    covered: set[int] = set()
    for statement in statements_in(body):
        if id(statement) not in covered and (unit := lower(statement, declarations)):
            covered.update(id(kernel.statement) for kernel in unit.kernels)
            yield unit


def lower(statement: Statement, declarations: Declarations) -> Unit | None:
    kernels: tuple[Kernel, ...]
    if isinstance(statement.action, flow.Repeat):
        kernels = _lower_repeat(statement, declarations)
    else:
        kernel = _lower_one(statement, declarations)
        kernels = (kernel,) if kernel else ()
    return Unit(_shape(kernels), kernels) if kernels else None


def _lower_repeat(statement: Statement, declarations: Declarations) -> tuple[Kernel, ...]:
    body = statement.action.body
    if len(body) > MOST_FUSED:
        return ()
    lowered = [_lower_one(each, declarations) if _rewrites(each.action) else None for each in body]
    loop = Kernel(Loop(tuple(kernel is not None for kernel in lowered)), (), statement)
    return (loop, *filter(None, lowered)) if any(lowered) else ()


def _rewrites(action: Any) -> bool:
    return type(action).__name__ in ("Identify", "Multiply")


def _lower_one(statement: Statement, declarations: Declarations) -> Kernel | None:
    table = Table(declarations)
    try:
        return Kernel(_plan(statement.action, table), tuple(table.parameters), statement, tuple(table.inert))
    except (NoKernel, RecursionError):
        return None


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
    if _rewrites(action) and len(action.rules) == 1:
        return _plan_rule(action.rules[0], table)
    raise NoKernel


def _plan_rule(rule: Any, table: Table) -> Plan:
    if rule.if_match is not None or rule.if_no_match is not None:
        raise NoKernel
    wildcards = rule.match.pattern.wildcards
    table.slots = len(wildcards)
    matcher = lower_match(rule.match, table)
    if matcher.lines:
        return FunctionRule(matcher, lower_replacement(rule.replacement, wildcards, table))
    if raised := lower_monomial_power(rule.replacement, table):
        return PowerRule(matcher, raised, None, "")
    return PowerRule(matcher, None, lower_replacement(rule.replacement, (), table), table.formula(rule.replacement))


def _shape(kernels: tuple[Kernel, ...]) -> str:
    """A hash of the plans, in which the program's own names are replaced by numbers."""
    digest = hashlib.sha256()
    for kernel in kernels:
        numbers = {parameter.name: str(number) for number, parameter in enumerate(kernel.parameters)}
        plan = re.sub(
            r"(?<=\bp\.)\w+|\b(?:wild|field)_\w+",
            lambda name, numbers=numbers: numbers.setdefault(name[0], str(len(numbers))),  # type: ignore[misc]
            repr(kernel.plan),
        )
        digest.update(f"{plan}{[parameter.c_type for parameter in kernel.parameters]}".encode())
    return digest.hexdigest()[:24]
