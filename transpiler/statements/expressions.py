"""Statements about whole expressions: their definitions, statuses, brackets and user flags."""

from __future__ import annotations

from functools import partial

from formc.hints import NamedTuple
from formc.transpiler.ir.nodes import Node
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.syntax.items import Item, item
from formc.transpiler.syntax.text import find_outside, is_name, split_items

USER_FLAGS = 32
_STATUS_KEYWORDS = "drop ndrop skip nskip hide nhide unhide nunhide intohide nintohide"


class Define(NamedTuple):
    rank: int
    name: str
    value: Node
    is_global: bool
    parameters: tuple[Node, ...] = ()
    directive = "expressions"


class ChangeScope(NamedTuple):
    """`Global F,G;` without a right-hand side."""

    names: tuple[str, ...]
    is_global: bool
    directive = "expressions"


class ChangeStatus(NamedTuple):
    keyword: str
    ranks: tuple[int, ...] | None  # None for all expressions
    directive = "expressions"


class PushHide(NamedTuple):
    directive = "expressions"


class PopHide(NamedTuple):
    directive = "expressions"


class Bracket(NamedTuple):
    nodes: tuple[Node, ...]
    anti: bool
    directive = "expressions"


class KeepBrackets(NamedTuple):
    directive = "expressions"


class Collect(NamedTuple):
    function: int
    directive = "expressions"


class ChangeFlags(NamedTuple):
    mask: int  # flag n is bit n - 1
    on: bool
    runtime = "storage.flags"


def definition(text: str, scope: Scope, is_global: bool) -> Define | ChangeScope:
    at = find_outside(text, "=")
    if at < 0:
        return ChangeScope(tuple(name.text for name in scope.items(text)), is_global)
    head = item(text[:at].strip(","))
    if head.kind not in ("name", "call"):
        raise SourceError(f"Illegal name for an expression: '{head.text}'")
    # The name comes second, so that a new expression cannot be defined by itself.
    try:
        parameters = tuple(_parameter(part, scope) for part in head.parts if part.text)
        value = scope.formula(text[at + 1 :])
    finally:
        rank = scope.declare_expression(head.name)
    return Define(rank, head.name, value, is_global, parameters)


def _parameter(part: Item, scope: Scope) -> Node:
    if part.kind != "name":
        raise SourceError(f"Illegal name for an expression's argument: '{part.text}'")
    return scope.demand(part.text, "symbol", "vector", "index", "function").node


def named_expressions(text: str, scope: Scope) -> tuple[int, ...]:
    """The ranks in a list of expressions. As in FORM, a name that stands for nothing is passed over."""
    ranks = []
    for name in scope.items(text):
        if name.kind != "name":
            raise SourceError(f"Improper name for an expression: '{name.text}'")
        if scope.find(name.text):
            ranks.append(scope.demand(name.text, "expression").rank)
    return tuple(ranks)


def _status(keyword: str, text: str, scope: Scope) -> ChangeStatus:
    return ChangeStatus(keyword, named_expressions(text, scope) if text else None)


def _bare(action: PushHide | PopHide, text: str, scope: Scope) -> PushHide | PopHide:
    if text:
        raise SourceError(f"The {type(action).__name__} statement takes no arguments")
    return action


def _bracket(anti: bool, text: str, scope: Scope) -> Bracket:
    """The + and - that ask for an index or for none make no difference: brackets always have one."""
    return Bracket(bracket_nodes(text[1:] if text.startswith(("+", "-")) else text, scope), anti)


def bracket_nodes(text: str, scope: Scope) -> tuple[Node, ...]:
    nodes = []
    for piece in split_items(text):
        if is_name(piece):
            node = scope.names.leaves.get(piece) or scope.lookup(piece).node
            fits = node.kind in ("symbol", "vector", "function", "set")
        else:
            node = scope.formula(piece)
            fits = node.kind == "dot" and node.parts[0].kind == node.parts[1].kind == "vector"
        if not fits:
            raise SourceError(f"Illegal bracket request for {piece}")
        nodes.append(node)
    return tuple(nodes)


def _keep(text: str, scope: Scope) -> KeepBrackets:
    if text.lower() != "brackets":
        raise SourceError(f"Unknown option: '{text}'")
    return KeepBrackets()


def _collect(text: str, scope: Scope) -> Collect:
    """The second function and the percentage concern brackets too large for a term, which here do not exist."""
    parts = scope.items(text)
    if len(parts) > 1 and parts[-1].kind == "number":
        parts.pop()
    if not 1 <= len(parts) <= 2:
        raise SourceError("Collect takes a function, and perhaps a second one and a percentage")
    functions = [scope.lookup(part.text) for part in parts]
    for function in functions:
        if function.kind != "function" or function.declaration.tensor:
            raise SourceError(f"{function.name} should be a regular function")
    return Collect(functions[0].rank)


def _flags(on: bool, text: str, scope: Scope) -> ChangeFlags:
    numbers = {part.integer() for part in scope.items(text)}
    for number in numbers:
        if not 1 <= number <= USER_FLAGS:
            raise SourceError(f"Flag number {number} outside the permitted range 1-{USER_FLAGS}")
    return ChangeFlags(sum(1 << number - 1 for number in numbers), on)


RESOLVERS: dict[str, Resolver] = {
    "local": partial(definition, is_global=False),
    "global": partial(definition, is_global=True),
    **{keyword: partial(_status, keyword) for keyword in _STATUS_KEYWORDS.split()},
    "pushhide": partial(_bare, PushHide()),
    "pophide": partial(_bare, PopHide()),
    "brackets": partial(_bracket, False),
    "antibrackets": partial(_bracket, True),
    "keep": _keep,
    "collect": _collect,
    "setflag": partial(_flags, True),
    "clearflag": partial(_flags, False),
}
