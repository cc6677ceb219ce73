"""Splitting a definition that is linear in expressions which are spread, so that their terms need not travel.

In `Local G = x*F + F[y] + H^2;` each worker takes `x*F + F[y]` with its own share of F. The leader adds `H^2`.
A node with the value `~rank` stands for the worker's share.
"""

from __future__ import annotations

from typing import Any

from formc.runtime.parallel.spread import Spread
from formc.transpiler.ir.nodes import Node

REFERENCES = ("expression", "bracket")


class Splitter:
    def __init__(self, environment: Any) -> None:
        self._environment = environment
        self.ranks: set[int] = set()  # whose shares are used

    def split(self, node: Node) -> tuple[Node | None, Node | None]:
        """What every worker takes, and what the leader takes besides."""
        if node.kind in REFERENCES:
            is_spread = isinstance(self._environment.expressions.get(node.value), Spread)
            if is_spread and all(is_plain(part, self._environment) for part in node.parts):
                self.ranks.add(node.value)
                return node._replace(value=~node.value), None
        elif node.kind == "sum":
            shared, own = (tuple(filter(None, side)) for side in zip(*map(self.split, node.parts), strict=True))
            if shared:
                return node._replace(parts=shared), node._replace(parts=own) if own else None
        elif node.kind in ("product", "minus"):
            places = [place for place, factor in enumerate(node.parts) if not is_plain(factor, self._environment)]
            if len(places) == 1:
                shared_factor, own_factor = self.split(node.parts[places[0]])
                return _with_factor(node, places[0], shared_factor), _with_factor(node, places[0], own_factor)
        return None, node


def is_plain(node: Node, environment: Any) -> bool:
    """Whether it reads no expression, and draws no random numbers."""
    if node.kind == "function":
        environment.function_code(node.value)
        if getattr(environment.evaluator(node.value), "observes_order", False):
            return False
    return node.kind not in REFERENCES and all(is_plain(part, environment) for part in node.parts)


def _with_factor(product: Node, place: int, factor: Node | None) -> Node | None:
    return factor and product._replace(parts=(*product.parts[:place], factor, *product.parts[place + 1 :]))
