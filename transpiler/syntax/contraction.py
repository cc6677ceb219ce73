"""A pattern's named indices contract as those of a term do: `T(mu,nu?)*p(mu)` is the pattern `T(p,nu?)`."""

from __future__ import annotations

from collections.abc import Callable
from itertools import permutations

from formc.transpiler.ir.nodes import DELTA, Node

Test = Callable[[Node], bool]


def contracted(term: Node, is_summed: Test, is_vector: Test) -> Node:
    """`is_summed` says whether a node is a named index whose dimension is not 0."""
    if term.kind == "minus":
        return term._replace(parts=(contracted(term.parts[0], is_summed, is_vector),))
    if term.kind != "product":
        return term
    factors = list(term.parts)
    while _contract_once(factors, is_summed, is_vector):
        pass
    return factors[0] if len(factors) == 1 else term._replace(parts=tuple(factors))


def _is_pair(factor: Node, is_vector: Test) -> bool:
    """A component or a d_."""
    if len(factor.parts) != 2 or any(part.kind == "field" for part in factor.parts):
        return False
    return (
        factor.kind == "component"
        or factor[:2] == ("function", DELTA)
        or (factor.kind == "call" and is_vector(factor.parts[0]))
    )


def _pair(first: Node, second: Node, is_vector: Test) -> Node:
    if is_vector(second):
        first, second = second, first
    if not is_vector(first):
        return Node("function", DELTA, (first, second))
    if is_vector(second):
        return Node("dot", None, (first, second))
    return Node("component" if first.kind == "vector" else "call", None, (first, second))


def _replaced(factor: Node, index: Node, partner: Node, is_vector: Test) -> Node:
    parts = list(factor.parts)
    parts[parts.index(index)] = partner
    return _pair(parts[0], parts[1], is_vector) if _is_pair(factor, is_vector) else factor._replace(parts=tuple(parts))


def _contract_once(factors: list[Node], is_summed: Test, is_vector: Test) -> bool:
    for giver, pair in enumerate(factors):
        if not _is_pair(pair, is_vector):
            continue
        for index, partner in permutations(pair.parts):
            for taker, factor in enumerate(factors if is_summed(index) else ()):
                if taker != giver and factor.kind in ("function", "call", "component") and index in factor.parts:
                    factors[taker] = _replaced(factor, index, partner, is_vector)
                    del factors[giver]
                    return True
    return False
