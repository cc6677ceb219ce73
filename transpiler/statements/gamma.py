"""Dirac algebra: Trace4, Tracen, Chisholm and UnitTrace."""

from __future__ import annotations

from formc.hints import TYPE_CHECKING, NamedTuple
from formc.transpiler.ir.nodes import IMAGINARY_UNIT, Node
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.indices import fixed_index

if TYPE_CHECKING:
    from formc.transpiler.scope import Scope

LARGEST_UNIT_TRACE = 2**28 - 1


class Trace4(NamedTuple):
    line: Node
    contract: bool = True
    symmetrize: bool = False
    trick: bool = True
    runtime = "gamma.traces"


class Tracen(NamedTuple):
    line: Node
    runtime = "gamma.traces"


class Chisholm(NamedTuple):
    line: Node
    symmetrize: bool = False
    runtime = "gamma.traces"


class UnitTrace(NamedTuple):
    value: Node  # a positive number or a symbol
    directive = "indices"


def _line_and_switches(text: str, scope: Scope, statement: str, *known: str) -> tuple[Node, dict[str, bool]]:
    """Read "nocontract,symmetrize,1"."""
    if not (items := scope.items(text)):
        raise SourceError(f"{statement} needs the index of a spin line")
    *options, last = items
    switches = {}
    for option in options:
        if option.word.removeprefix("no") not in known:
            raise SourceError(f"{statement} takes {'options and then ' if known else ''}a single index")
        switches[option.word.removeprefix("no")] = not option.word.startswith("no")
    line = scope.formula(last.text)
    if line.kind == "number":
        fixed_index(line.value)
    elif line.kind not in ("index", "dummy", "dollar"):
        raise SourceError(f"Last argument of {statement} should be an index")
    return line, switches


def trace4(text: str, scope: Scope) -> Trace4:
    line, switches = _line_and_switches(text, scope, "Trace4", "contract", "symmetrize", "trick")
    return Trace4(line, **switches)


def tracen(text: str, scope: Scope) -> Tracen:
    return Tracen(_line_and_switches(text, scope, "Tracen")[0])


def chisholm(text: str, scope: Scope) -> Chisholm:
    line, switches = _line_and_switches(text, scope, "Chisholm", "symmetrize")
    return Chisholm(line, **switches)


def unit_trace(text: str, scope: Scope) -> UnitTrace:
    value = scope.formula(text)
    if value.kind == "number" and value.value > LARGEST_UNIT_TRACE:
        raise SourceError(f"A UnitTrace above {LARGEST_UNIT_TRACE} is not supported")
    if (value.kind == "number" and value.value > 0) or (value.kind == "symbol" and value.value != IMAGINARY_UNIT):
        return UnitTrace(value)
    raise SourceError("UnitTrace needs a positive integer, or a symbol other than i_")


RESOLVERS: dict[str, Resolver] = {"trace4": trace4, "tracen": tracen, "chisholm": chisholm, "unittrace": unit_trace}
