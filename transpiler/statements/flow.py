"""The resolvers of `ir.flow`. Those of blocks return the markers that `blocks` nests."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from formc.hints import Any
from formc.transpiler.faults import PlacedError, ReportedError
from formc.transpiler.ir import flow
from formc.transpiler.ir.markers import Closing, Divider, OneLine, Opening
from formc.transpiler.ir.nodes import Node
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.conditions import ZERO, condition, expressions
from formc.transpiler.syntax.items import item
from formc.transpiler.syntax.text import closing, integer, split, split_items

_ONE = Node("number", 1)


def _tolerant(resolver: Resolver, text: str, scope: Scope, fallback: Any) -> Any:
    """A block opens even if its heading is faulty; its end would otherwise be a second error."""
    try:
        return resolver(text, scope)
    except ReportedError:
        scope.do_not_reuse()
    except SourceError as error:
        scope.errors.append(error)
    return fallback


def _opening(block: str, heading: Resolver, text: str, scope: Scope) -> Opening:
    return Opening(block, _tolerant(heading, text, scope, flow.Repeat(())))


def _conditional(marker: Callable[[flow.Condition], Opening | Divider], text: str, scope: Scope) -> Any:
    """`(condition)`, and in the one-line form a statement after it."""
    end = _tolerant(_end_of_condition, text, scope, 0)
    head = marker(_tolerant(condition, text[1:end], scope, ZERO) if end else ZERO)
    rest = text[end + 1 :].lstrip(",") if end else ""
    return OneLine(head, rest) if rest else head


def _end_of_condition(text: str, scope: Scope) -> int:
    if not text.startswith("("):
        raise SourceError("A condition must be enclosed in parentheses")
    return closing(text, 0)


def _bare(keyword: str, action: Any, text: str, scope: Scope) -> Any:
    if text:
        scope.errors.append(PlacedError(f"No extra text allowed as part of the {keyword} statement", text))
    return action


def otherwise(text: str, scope: Scope) -> Any:
    if text[:3].lower() == "if(":
        return RESOLVERS["elseif"](text[2:], scope)
    return _bare("else", Divider("if", "else"), text, scope)


def repeat(text: str, scope: Scope) -> Opening | OneLine:
    head = Opening("repeat", flow.Repeat(()))
    return OneLine(head, text) if text else head


def do(text: str, scope: Scope) -> flow.Do:
    """$i = 1,$n,2"""
    name, limits = scope.sides(text)
    dollar = scope.dollar(name, create=True)
    values = [scope.value(limit) for limit in split(limits)]
    if len(values) not in (2, 3):
        raise SourceError("The proper syntax is: do $variable = first,last[,increment]")
    return flow.Do(dollar, values[0], values[1], values[2] if len(values) == 3 else _ONE, ())


def argument(text: str, scope: Scope) -> flow.Argument:
    return flow.Argument(scope.selections(text), ())


def inside(text: str, scope: Scope) -> flow.Inside:
    if not text:
        raise SourceError("Inside needs one or more $-variables")
    return flow.Inside(tuple(scope.dollar(name, create=True) for name in split_items(text)), ())


def in_expression(text: str, scope: Scope) -> flow.If:
    return flow.If(flow.Condition("expression", expressions(text, scope)), ())


def switch(text: str, scope: Scope) -> int:
    return scope.dollar(text)


def label_name(text: str) -> str:
    if not (text.isascii() and text.isalnum()):
        raise SourceError("A label should be an alphanumeric string")
    return text


def _string(text: str) -> str:
    quoted = item(text)
    if quoted.kind != "string":
        raise SourceError(f"Expected a string in double quotes instead of '{text}'")
    return quoted.name


def redefine(text: str, scope: Scope) -> flow.Redefine:
    name, quote, value = text.partition('"')
    name = name.rstrip(",")
    if not scope.is_defined(name):
        raise SourceError(f"There is no preprocessor variable with the name `{name}'")
    return flow.Redefine(name, _string(quote + value).replace('\\"', '"'))


def multiply(text: str, scope: Scope) -> flow.Multiply:
    side, comma, factor = text.partition(",")
    if comma and side.lower() in ("left", "right"):
        return flow.Multiply(scope.formula(factor), side.lower() == "left")
    for word in ("left", "right"):  # in `Multiply left (a+b)` the blank is gone
        if text[: len(word) + 1].lower() in (f"{word}(", f"{word}-", f"{word}+") and not scope.find(text[: len(word)]):
            return flow.Multiply(scope.formula(text[len(word) :]), word == "left")
    return flow.Multiply(scope.formula(text), False)


def assign_dollar(text: str, scope: Scope) -> flow.AssignDollar:
    name, value = scope.sides(text)
    return flow.AssignDollar(scope.dollar(name, create=True), scope.formula(value, in_assignment=True))


_HEADINGS = {"do": do, "argument": argument, "inside": inside, "inexpression": in_expression, "switch": switch}
_BARE = {
    **{f"end{block}": Closing(block) for block in (*_HEADINGS, "if", "repeat", "while", "term")},
    "term": Opening("term"),
    "sort": Divider("term", "sort"),
    "default": Divider("switch", "default"),
    "break": flow.Break(),
    "discard": flow.Discard(),
}

RESOLVERS: dict[str, Resolver] = {
    **{block: partial(_opening, block, heading) for block, heading in _HEADINGS.items()},
    **{keyword: partial(_bare, keyword, action) for keyword, action in _BARE.items()},
    "if": partial(_conditional, partial(Opening, "if")),
    "elseif": partial(_conditional, partial(Divider, "if", "elseif")),
    "while": partial(_conditional, lambda test: Opening("while", flow.While(test, ()))),
    "else": otherwise,
    "repeat": repeat,
    "case": lambda text, scope: Divider("switch", "case", integer(text)),
    "label": lambda text, scope: flow.Label(label_name(text)),
    "goto": lambda text, scope: flow.Goto(label_name(text)),
    "exit": lambda text, scope: flow.Exit(_string(text) if text else ""),
    "redefine": redefine,
    "multiply": multiply,
    "$": assign_dollar,
}
