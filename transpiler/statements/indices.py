"""Statements about indices: sums, dummies, loops, tensors, e_ and the metric."""

from __future__ import annotations

import re

from formc.hints import TYPE_CHECKING, NamedTuple
from formc.transpiler.builtins import HIGHEST_FIXED_INDEX
from formc.transpiler.ir.nodes import LEVI_CIVITA, Node
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.syntax.items import Item
from formc.transpiler.syntax.text import integer, split

if TYPE_CHECKING:
    from formc.transpiler.scope import Scope

ANY_SIZE = 2**31 - 1


class Sum(NamedTuple):
    """Each part is one index with its values, or some indices without any, which become dummies."""

    parts: tuple[tuple[tuple[Node, ...], tuple[int, ...]], ...]
    runtime = "indices.summing"


class Renumber(NamedTuple):
    exhaustive: bool
    runtime = "indices.renumbering"


class TryReplace(NamedTuple):
    names: tuple[Node, ...]  # name, replacement, name, replacement, ...
    runtime = "indices.summing"


class Contract(NamedTuple):
    size: int  # how many slots the tensors have; 0 for any number
    keep: int | None  # how many tensors to leave; None contracts one pair
    runtime = "indices.epsilons"


class ToVector(NamedTuple):
    """One is the vector and the other the tensor. With $-variables, which is which shows only at run time."""

    first: Node
    second: Node
    runtime = "indices.tensors"


class ToTensor(NamedTuple):
    first: Node
    second: Node
    squares: bool
    functions: bool
    excluded: tuple[int, ...]  # the ranks of the vectors whose dot products stay
    runtime = "indices.tensors"


class LoopSearch(NamedTuple):
    function: int
    arguments: int
    smallest: int
    largest: int
    included: Node | None


class FindLoop(NamedTuple):
    search: LoopSearch
    runtime = "indices.loops"


class ReplaceLoop(NamedTuple):
    search: LoopSearch
    result: int
    runtime = "indices.loops"


class FixIndex(NamedTuple):
    values: tuple[tuple[int, int], ...]
    directive = "indices"


def fixed_index(value: int) -> int:
    if not 0 <= value <= HIGHEST_FIXED_INDEX:
        raise SourceError(f"{value} is not a fixed index")
    return value


def _index(text: str, scope: Scope) -> Node:
    return Node("dollar", scope.dollar(text)) if text.startswith("$") else scope.demand(text, "index").node


def sum_(text: str, scope: Scope) -> Sum:
    indices: list[tuple[Node, tuple[int, ...]]] = []
    for item in scope.items(text):
        if item.kind == "number" and indices:
            indices[-1] = (indices[-1][0], (*indices[-1][1], fixed_index(item.integer())))
        else:
            indices.append((_index(item.text, scope), ()))
    parts: list[tuple[tuple[Node, ...], tuple[int, ...]]] = []
    for index, values in indices:
        joined = parts.pop()[0] if parts and not (values or parts[-1][1]) else ()
        parts.append(((*joined, index), values))
    return Sum(tuple(parts))


def renumber(text: str, scope: Scope) -> Renumber:
    if text not in ("", "0", "1"):
        raise SourceError(f"Illegal argument in Renumber statement: '{text}'")
    return Renumber(text == "1")


def try_replace(text: str, scope: Scope) -> TryReplace:
    names = tuple(scope.formula(piece) for piece in split(text) if piece)
    if len(names) % 2:
        raise SourceError("Odd number of arguments in TryReplace")
    for name, replacement in zip(names[::2], names[1::2], strict=True):
        if name.kind == "vector" and replacement.kind == "minus":
            replacement = replacement.parts[0]
        if name.kind not in ("symbol", "vector", "index", "function") or name.parts or replacement.parts:
            raise SourceError("Illegal object in TryReplace")
        if name.kind != replacement.kind:
            raise SourceError("Illegal combination of objects in TryReplace")
    return TryReplace(names)


def contract(text: str, scope: Scope) -> Contract:
    match = re.fullmatch(r"(?::,*(\d+),*)?(\d+)?", text)
    if match is None:
        raise SourceError("Illegal number in contract statement")
    return Contract(integer(match[1] or "0"), integer(match[2]) if match[2] else None)


def _vector_and_tensor(items: list[Item], scope: Scope, statement: str) -> tuple[Node, Node]:
    nodes, kinds = [], []
    for item in items:
        if item.kind == "dollar":
            nodes.append(Node("dollar", scope.dollar(item.text)))
            continue
        variable = scope.demand(item.text, "vector", "function")
        if variable.kind == "function" and not variable.declaration.tensor:
            raise SourceError(f"{item.text} is not a vector or a tensor")
        nodes.append(variable.node)
        kinds.append(variable.kind)
    if len(nodes) != 2 or len(set(kinds)) < len(kinds):
        raise SourceError(f"{statement} statement needs a vector and a tensor")
    return nodes[0], nodes[1]


def to_vector(text: str, scope: Scope) -> ToVector:
    return ToVector(*_vector_and_tensor(scope.items(text), scope, "ToVector"))


def _vectors(text: str, scope: Scope) -> list[int]:
    node = Node("set", scope.set(text)) if text.startswith("{") else scope.lookup(text).node
    members = node.value.elements if node.kind == "set" else (node,)
    if not members or any(member.kind != "vector" for member in members):
        raise SourceError(f"{text} is not a vector or a set of vectors")
    return [member.value for member in members]


def to_tensor(text: str, scope: Scope) -> ToTensor:
    # Blanks beside an exclamation mark are gone, as beside any operator.
    items = scope.items(text.replace("!", ",!,"))
    options = iter(items[:-2])
    words, excluded = set(), []
    for option in options:
        if option.text == "!" and (vectors := next(options, None)):
            excluded += _vectors(vectors.text, scope)
        elif option.word in ("nosquare", "functions"):
            words.add(option.word)
        else:
            raise SourceError(f"Unrecognized option in ToTensor statement: '{option.text}'")
    first, second = _vector_and_tensor(items[-2:], scope, "ToTensor")
    return ToTensor(first, second, "nosquare" not in words, "functions" in words, tuple(excluded))


def _loop_options(pieces: list[str], *known: str) -> dict[str, tuple[str, str]]:
    """The relation and the value of each option, under its full name."""
    options = {}
    for piece in pieces:
        match = re.fullmatch(r"([A-Za-z]+)([=<])(.+)", piece)
        name = next((name for name in (*known, "include") if match and name.startswith(match[1].lower())), None)
        if match is None or name is None or name in options or (match[2] == "<" and name != "loopsize"):
            raise SourceError(f"Illegal option for a loop: '{piece}'")
        options[name] = (match[2], match[3])
    if missing := [name for name in known if name not in options]:
        raise SourceError(f"The option {missing[0]} is missing")
    return options


def _loop_search(name: str, options: dict[str, tuple[str, str]], scope: Scope) -> LoopSearch:
    function = scope.demand(name, "function")
    if function.declaration.symmetry not in ("symmetric", "antisymmetric") and function.rank != LEVI_CIVITA:
        raise SourceError(f"{name} should be a (anti)symmetric function or tensor")
    relation, size = options["loopsize"]
    if relation == "=" and size.lower() == "all":
        smallest, largest = 2, ANY_SIZE
    elif integer(size) < 2:
        raise SourceError("loopsize should be at least 2")
    else:
        smallest, largest = (2, integer(size) - 1) if relation == "<" else (integer(size), integer(size))
    arguments = integer(options["arguments"][1])
    if arguments < 2:
        raise SourceError("The number of arguments should be at least 2")
    included = _index(options["include"][1], scope) if "include" in options else None
    return LoopSearch(function.rank, arguments, smallest, largest, included)


def find_loop(text: str, scope: Scope) -> FindLoop:
    name, *pieces = split(text) or [""]
    return FindLoop(_loop_search(name, _loop_options(pieces, "arguments", "loopsize"), scope))


def replace_loop(text: str, scope: Scope) -> ReplaceLoop:
    name, *pieces = split(text) or [""]
    options = _loop_options(pieces, "arguments", "loopsize", "outfunction")
    return ReplaceLoop(_loop_search(name, options, scope), scope.demand(options["outfunction"][1], "function").rank)


def fix_index(text: str, scope: Scope) -> FixIndex:
    items = scope.items(text)
    if any(item.kind != "range" for item in items):
        raise SourceError("Proper syntax is: FixIndex,number:value[,number:value];")
    return FixIndex(tuple((fixed_index(item.parts[0].integer()), item.parts[1].integer()) for item in items))


RESOLVERS: dict[str, Resolver] = {
    "contract": contract,
    "fixindex": fix_index,
    "renumber": renumber,
    "replaceloop": replace_loop,
    "sum": sum_,
    "totensor": to_tensor,
    "tovector": to_vector,
    "tryreplace": try_replace,
}
CONDITIONS: dict[str, Resolver] = {"findloop": find_loop}
