"""An expression that carries its own names, so that it can pass a `.store`, or go to another run."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from formc.hints import Any, NamedTuple
from formc.runtime.errors import RunError
from formc.runtime.expressions.brackets import Bracketing
from formc.runtime.storage.renumbering import KINDS, pack, unpack
from formc.transpiler.ir.nodes import Function, Index, Node, Symbol, Vector
from formc.transpiler.names import Names

Variable = Symbol | Vector | Index | Function
Ranks = dict[tuple[str, int], int]  # from a kind and an old rank to the new one

KIND_OF: dict[type, str] = {Symbol: "symbol", Vector: "vector", Index: "index", Function: "function"}


class Portable(NamedTuple):
    """All ranks in it are those of its own `variables`."""

    name: str
    variables: tuple[Variable, ...]  # by kind, symbols first, and then by rank
    pieces: Sequence[bytes]  # of whole terms; see `runtime.storage.keeping`
    parameters: tuple[Node, ...] = ()
    brackets: tuple[Node, ...] | None = None
    anti: bool = False  # the brackets are those of an AntiBracket statement
    factorized: int = 0  # the number of factors


class Arrival(NamedTuple):
    value: Any  # an Expression
    parameters: tuple[Node, ...]


def make_portable(name: str, value: Any, parameters: tuple[Node, ...], factorized: int, worker: Any) -> Portable:
    environment = worker.environment
    pieces, ranks = pack(value, worker)
    brackets = None if value.bracketing is None else tuple(_spread(value.bracketing.nodes))
    _note((*parameters, *(brackets or ())), ranks)
    for index in map(environment.index_declarations.__getitem__, ranks["index"]):
        _note(filter(None, (index.dimension, index.extra_dimension)), ranks)
    variables = [getattr(environment, f"{kind}_declarations")[rank] for kind in KINDS for rank in sorted(ranks[kind])]
    anti = brackets is not None and value.bracketing.anti
    return Portable(name, tuple(variables), pieces, parameters, brackets, anti, factorized)


def declare_variables(portable: Portable, names: Names) -> Ranks:
    """Declare those that are missing."""
    ranks: Ranks = {}
    for variable in portable.variables:
        ranks[KIND_OF[type(variable)], variable.rank] = _present_rank(variable, ranks, names)
    return ranks


def bring_back(portable: Portable, names: Names, worker: Any) -> Arrival:
    """The expression under the present declarations."""
    ranks = declare_variables(portable, names)
    for declaration in names.take_news():
        worker.environment.declare(declaration)
    bracketing = None
    if portable.brackets is not None:
        nodes = tuple(_renamed(node, ranks) for node in portable.brackets)
        bracketing = Bracketing(nodes, worker.environment, portable.anti)
    value = unpack(portable.pieces, ranks, bracketing, worker)
    return Arrival(value, tuple(_renamed(node, ranks) for node in portable.parameters))


def _present_rank(variable: Variable, ranks: Ranks, names: Names) -> int:
    if present := names.find(variable.name):
        changes_tensor = getattr(variable, "tensor", None) != getattr(present.declaration, "tensor", None)
        if changes_tensor or present.kind != KIND_OF[type(variable)]:
            raise RunError(f"Error: Conflicting types for {variable.name}")
        return present.rank
    if isinstance(variable, Index):
        extra = variable.extra_dimension and _renamed(variable.extra_dimension, ranks)
        variable = variable._replace(dimension=_renamed(variable.dimension, ranks), extra_dimension=extra)
    elif isinstance(variable, Function):
        variable = variable._replace(evaluator="", commutes_with=())  # a table comes back as a plain function
    return names.declare(variable).rank


def _spread(nodes: Iterable[Node]) -> Iterable[Node]:
    for node in nodes:
        yield from (part for part in node.value.elements if part.kind != "number") if node.kind == "set" else (node,)


def _note(nodes: Iterable[Node], ranks: dict[str, set[int]]) -> None:
    for node in nodes:
        if node.kind in ranks:
            ranks[node.kind].add(node.value)
        _note(node.parts, ranks)


def _renamed(node: Node, ranks: Ranks) -> Node:
    value = ranks[node.kind, node.value] if node.kind in KINDS else node.value
    return Node(node.kind, value, tuple(_renamed(part, ranks) for part in node.parts))
