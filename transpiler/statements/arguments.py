"""The statements that work on the functions and arguments of one term. Transform has a module of its own."""

from __future__ import annotations

import re
from functools import partial

from formc.hints import TYPE_CHECKING, Literal, NamedTuple
from formc.transpiler.ir.flow import Selection
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.transform import transform
from formc.transpiler.syntax.text import closing, integer, name_end

if TYPE_CHECKING:
    from formc.transpiler.scope import Scope

Choice = Literal["all", "first", "last", "equal", "containing"]


class SplitArg(NamedTuple):
    selections: tuple[Selection, ...]
    choice: Choice  # which terms are split off
    term: Node | None = None
    runtime = "arguments.splitting"


class Normalize(NamedTuple):
    selections: tuple[Selection, ...]
    term: Node | None  # the one whose coefficient becomes 1; by default the first
    power: int  # of that coefficient, to multiply the whole term with
    runtime = "arguments.splitting"


class Symmetrize(NamedTuple):
    function: Node
    symmetry: str
    groups: tuple[tuple[int, ...], ...]  # of argument numbers; none means every argument by itself
    arity: int  # the number of arguments that the function must have, or 0
    lenient: bool  # groups that reach beyond the last argument are left out
    runtime = "arguments.symmetrizing"


class ChainIn(NamedTuple):
    function: Node  # a function or a dollar
    runtime = "arguments.rewriting"


class ChainOut(NamedTuple):
    function: Node
    runtime = "arguments.rewriting"


class Denominators(NamedTuple):
    function: int
    runtime = "arguments.rewriting"


class Shuffle(NamedTuple):
    function: Node
    once: bool
    merging: int  # the sign of a stuffle; 0 for a shuffle
    runtime = "arguments.shuffling"


class ConvertIndices(NamedTuple):
    functions: tuple[int, ...]
    implodes: bool
    runtime = "arguments.notations"


class DropCoefficient(NamedTuple):
    runtime = "arguments.parts"


class DropSymbols(NamedTuple):
    runtime = "arguments.parts"


class PutInside(NamedTuple):
    function: int
    variables: tuple[Node, ...]  # none means the whole term
    anti: bool
    runtime = "arguments.parts"


def _selections(text: str, scope: Scope) -> tuple[Selection, ...]:
    selections = scope.selections(text)
    if any(position.kind != "number" for selection in selections for position in selection.positions):
        raise SourceError("Illegal parameters in statement")
    return selections


def _chosen_term(text: str, scope: Scope) -> tuple[Choice, Node | None, str]:
    """The `(term)` or `((term))` with which the text may start, and the rest."""
    if not text.startswith("("):
        return "all", None, text
    end = closing(text, 0)
    doubled = text.startswith("((") and closing(text, 1) == end - 1
    term = scope.formula(text[2 : end - 1] if doubled else text[1:end])
    if term.kind == "sum":
        raise SourceError("There should be only one term between ()")
    return "containing" if doubled else "equal", term, text[end + 1 :]


def split_arg(text: str, scope: Scope) -> SplitArg:
    choice, term, rest = _chosen_term(text, scope)
    return SplitArg(_selections(rest, scope), choice, term)


def split_end(choice: Choice, text: str, scope: Scope) -> SplitArg:
    if text.startswith("("):
        raise SourceError(f"Illegal () entry in split{choice}arg statement")
    return SplitArg(_selections(text, scope), choice)


def normalize(text: str, scope: Scope) -> Normalize:
    power = 1
    if scale := re.match(r"\^([-+]*\d+),?", text):
        power, text = integer(scale[1]), text[scale.end() :]
    choice, term, rest = _chosen_term(text, scope)
    if term == Node("number", 0):
        term, power = None, 0
    if "^" in rest:
        raise SourceError("Illegal parameters in statement")
    return Normalize(_selections(rest, scope), term, 0 if choice == "containing" else power)


def symmetrize(symmetry: str, text: str, scope: Scope) -> Symmetrize:
    end = name_end(text, 0)
    function = scope.demand(text[:end], "function").node
    colon = re.match(r":(\d*)", text[end:])
    arity = integer(colon[1]) if colon and colon[1] else 0
    if colon and colon[1] and not arity:
        scope.warn("Restriction to zero arguments removed")
    groups = tuple(
        tuple(part.integer() for part in (item.parts if item.kind == "group" else (item,)))
        for item in scope.items(text[end + (colon.end() if colon else 0) :])
    )
    if len(set(map(len, groups))) > 1 or () in groups:
        raise SourceError("All groups should have the same number of arguments")
    for number in (number for group in groups for number in group):
        if number < 1 or 0 < arity < number:
            raise SourceError(f"Illegal argument number: {number}")
    return Symmetrize(function, symmetry, groups, arity, lenient=bool(colon and not colon[1]))


def _function_or_dollar(text: str, scope: Scope) -> Node:
    return scope.demand(text, "function", "dollar").node


def _regular_function(name: str, statement: str, scope: Scope) -> int:
    variable = scope.demand(name, "function")
    if variable.declaration.tensor or variable.table is not None:
        raise SourceError(f"{statement} statement needs one regular function for its argument")
    return variable.rank


def shuffle(text: str, scope: Scope, merging: int = 0) -> Shuffle:
    once = text.lower().startswith("once,")
    return Shuffle(_function_or_dollar(text[5:] if once else text, scope), once, merging)


def stuffle(text: str, scope: Scope) -> Shuffle:
    if not text.endswith(("+", "-")):
        raise SourceError(
            "Stuffle should have a single function or $variable for its argument, followed by either + or -"
        )
    return shuffle(text[:-1].rstrip(","), scope, 1 if text[-1] == "+" else -1)


def put_inside(anti: bool, text: str, scope: Scope) -> PutInside:
    end = name_end(text, 0)
    function = _regular_function(text[:end], "PutInside", scope)
    variables = []
    for item in scope.items(text[end:]):
        node = scope.formula(item.text)
        if node.kind != "dot" and (node.kind not in ("symbol", "vector", "function") or node.parts):
            raise SourceError(f"Illegal variable request for {item.text} in PutInside/AntiPutInside statement")
        variables.append(node)
    if anti and not variables:
        raise SourceError("AntiPutInside needs inside information.")
    return PutInside(function, tuple(variables), anti)


def _bare(action: DropCoefficient | DropSymbols, text: str, scope: Scope) -> DropCoefficient | DropSymbols:
    if text:
        raise SourceError(f"Illegal argument in {type(action).__name__} statement: '{text}'")
    return action


RESOLVERS: dict[str, Resolver] = {
    "antiputinside": partial(put_inside, True),
    "antisymmetrize": partial(symmetrize, "antisymmetric"),
    "argexplode": lambda text, scope: ConvertIndices(scope.functions(text), implodes=False),
    "argimplode": lambda text, scope: ConvertIndices(scope.functions(text), implodes=True),
    "chainin": lambda text, scope: ChainIn(_function_or_dollar(text, scope)),
    "chainout": lambda text, scope: ChainOut(_function_or_dollar(text, scope)),
    "cyclesymmetrize": partial(symmetrize, "cyclic"),
    "denominators": lambda text, scope: Denominators(_regular_function(text, "Denominators", scope)),
    "dropcoefficient": partial(_bare, DropCoefficient()),
    "dropsymbols": partial(_bare, DropSymbols()),
    "merge": shuffle,
    "normalize": normalize,
    "putinside": partial(put_inside, False),
    "rcyclesymmetrize": partial(symmetrize, "rcyclic"),
    "shuffle": shuffle,
    "splitarg": split_arg,
    "splitfirstarg": partial(split_end, "first"),
    "splitlastarg": partial(split_end, "last"),
    "stuffle": stuffle,
    "symmetrize": partial(symmetrize, "symmetric"),
    "transform": transform,
}
