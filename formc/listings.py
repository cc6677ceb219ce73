"""What `On names` and `On setup` print."""

from __future__ import annotations

import textwrap

from formc.catalogue import Entry
from formc.hints import TYPE_CHECKING, Any
from formc.settings import Settings
from formc.transpiler.ir.nodes import Function, Index, Node, Set, Symbol

if TYPE_CHECKING:
    from formc.session import Session

_STATUS_WORDS = {
    "skipped": "-skipped",
    "dropped": "-dropped",
    "hiding": "-hidden",
    "into hide": "-into hide",
    "hidden": "-hidden",
    "dropped hidden": "-dropped",
}
_SYMMETRY_WORDS = {"cyclic": "cyclesymmetric", "rcyclic": "rcyclesymmetric"}


def list_setup(settings: Settings) -> str:
    """formc has no buffers to size, so there is only what the program and the setup file gave."""
    lines = [f"   {name}: {value}\n" for name, value in sorted(settings.setup.items())]
    return "\n The setup parameters are:\n" + "".join(lines)


def list_names(session: Session, with_builtins: bool) -> str:
    def declared(kind: str) -> list[Any]:
        variables = session.compiler.names.of_kind(kind)
        hidden = "?" if with_builtins else ("_", "?")
        return [found.declaration for found in variables if not found.name.endswith(hidden)]

    environment, functions = session.environment, declared("function")
    printed = session.area("printing").requests if session.has_area("printing") else ()
    groups = {
        "Symbols": [" ".join(map(_symbol, declared("symbol")))],
        "Indices": [" ".join(_index(index, environment) for index in declared("index"))],
        "Vectors": [" ".join(vector.name for vector in declared("vector"))],
        "Functions": [" ".join(_function(function) for function in functions if not function.commuting)],
        "Commuting Functions": [" ".join(_function(function) for function in functions if function.commuting)],
        "Sets": [_set(members, environment) for members in declared("set")],
        "Expressions": [" ".join(map(_expression, session.catalogue))],
        "Expressions to be printed": [" ".join(entry.name for entry in session.catalogue if entry.rank in printed)],
        "Dollar variables": [" ".join(dollar.name for dollar in declared("dollar"))],
    }
    lines = [""]
    for title, rows in groups.items():
        if any(rows):
            lines.append(f" {title}")
        for row in rows:
            lines += textwrap.wrap(
                row, session.output.width, initial_indent="   ", subsequent_indent="   ", break_on_hyphens=False
            )
    return "\n".join(lines) + "\n"


def _symbol(symbol: Symbol) -> str:
    limits = ["" if limit is None else str(limit) for limit in (symbol.lowest, symbol.highest)]
    cycle = f"#={symbol.cycle}" if symbol.cycle else ""
    return symbol.name + cycle + (f"({':'.join(limits)})" if any(limits) else "")


def _index(index: Index, environment: Any) -> str:
    dimensions = [_leaf(node, environment) for node in (index.dimension, index.extra_dimension) if node]
    return index.name if dimensions == ["4"] else f"{index.name}={':'.join(dimensions)}"


def _function(function: Function) -> str:
    symmetry = _SYMMETRY_WORDS.get(function.symmetry, function.symmetry)
    return function.name + ("(Tensor)" if function.tensor else "") + (f"({symmetry})" if symmetry else "")


def _set(members: Set, environment: Any) -> str:
    bounds = [f"{bound.comparison}{bound.value}" for bound in members.bounds]
    return " ".join([f"{members.name}:", *bounds, *(_leaf(node, environment) for node in members.elements)])


def _expression(entry: Entry) -> str:
    if entry.status in ("stored", "spectator"):
        return f"{entry.name}({entry.status})"
    return f"{entry.name}({'global' if entry.is_global else 'local'}{_STATUS_WORDS.get(entry.status, '')})"


def _leaf(node: Node, environment: Any) -> str:
    if node.kind in ("symbol", "vector", "index", "function"):
        return getattr(environment, f"{node.kind}_declarations")[node.value].name
    if node.kind in ("minus", "dot"):
        return "-" * (node.kind == "minus") + ".".join(_leaf(part, environment) for part in node.parts)
    return str(node.value)
