"""Wildcards and the counters of sums reach into the expressions that a formula uses.

If F holds x, then `id f(x?) = F` puts the value of x into F. So F is written as `(renamed)(F,x,x?)`.
The runtime drops the names that F turns out not to hold.
"""

from __future__ import annotations

from collections.abc import Sequence

from formc.transpiler.builtins import FUNCTIONS, RENAMED
from formc.transpiler.ir.nodes import Node, Wildcard

_SUMS = {FUNCTIONS[name].rank for name in ("sum_", "sump_")}
_TAKE_A_NAME = {
    FUNCTIONS[name].rank for name in ("factorin_", "firstbracket_", "firstterm_", "numfactors_", "sizeof_", "termsin_")
}


def reach_into_expressions(formula: Node, wildcards: Sequence[Wildcard]) -> Node:
    pairs = [
        (Node(wildcard.kind, wildcard.rank), Node("wildcard", slot))
        for slot, wildcard in enumerate(wildcards)
        if wildcard.kind != "field"
    ]
    return _reach(formula, tuple(node for pair in pairs for node in pair))


def _reach(node: Node, pairs: tuple[Node, ...]) -> Node:
    if node.kind in ("expression", "bracket"):
        return Node("function", RENAMED.rank, (node, *pairs)) if pairs else node
    if not node.parts or (node.kind == "function" and node.value in _TAKE_A_NAME):
        return node
    parts = [_reach(part, pairs) for part in node.parts]
    if node.kind == "function" and node.value in _SUMS and node.parts[0].kind in ("symbol", "index"):
        parts[-1] = _reach(node.parts[-1], (node.parts[0], node.parts[0], *pairs))
    return node._replace(parts=tuple(parts))
