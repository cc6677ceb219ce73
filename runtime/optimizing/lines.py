"""A graph as assignments to temporaries, each of which is used again once its value is no longer needed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any, NamedTuple

from formc.runtime.optimizing.graph import ONE, Coefficient, Graph

Powers = tuple[tuple[int, int], ...]  # of symbols, by rank
Terms = list[tuple[Coefficient, Powers]]


class Code(NamedTuple):
    assignments: list[tuple[int, Terms]]  # to the temporaries, which count from 1
    result: Terms
    temporaries: int


def write_code(graph: Graph, polynomial: Any, rank_of_temporary: Callable[[int], int]) -> Code:
    return _Writer(graph, polynomial, rank_of_temporary).code()


class _Writer:
    def __init__(self, graph: Graph, polynomial: Any, rank_of_temporary: Callable[[int], int]) -> None:
        self.graph = graph
        self.outsides: list[Powers] = polynomial.outsides
        self.rank_of_temporary = rank_of_temporary
        self.ranks = dict(enumerate(polynomial.ranks, 1))  # of the symbol that holds each node's value
        self.holders: dict[int, int] = {}  # the temporary of each node that has one
        self.free: list[int] = []
        self.temporaries = 0
        self.uses = graph.uses()
        # A product that only one sum needs is written there.
        self.inline = {node for terms in graph.sums.values() for node in terms if self.uses[node] == 1}
        self.inline &= graph.products.keys()
        has_brackets = any(self.outsides)
        self.in_result = {root for root in graph.roots if not has_brackets or self._is_atom(root)}

    def _is_atom(self, root: int) -> bool:
        """Programs write `factor * %e` for a bracket, so it must hold just a number or a signed name."""
        operands = self.graph.sums[root]
        return len(operands) == 1 and all(
            node == ONE or (abs(coefficient) == 1 and node not in self.inline) for node, coefficient in operands.items()
        )

    def code(self) -> Code:
        assignments = []
        for node in self.graph.in_order():
            if node not in self.inline and node not in self.in_result:
                terms = self._terms(node)
                assignments.append((self._allocate(node), terms))
        result: Terms = []
        for root, outside in zip(self.graph.roots, self.outsides, strict=True):
            inside = self._terms(root) if root in self.in_result else [(1, ((self.ranks[root], 1),))]
            result += [(coefficient, outside + powers) for coefficient, powers in inside]
        return Code(assignments, result, self.temporaries)

    def _terms(self, node: int) -> Terms:
        if node in self.graph.products:
            return [(1, self._powers(self.graph.products[node]))]
        return [
            (coefficient, self._powers(self.graph.products[operand] if operand in self.inline else [operand]))
            for operand, coefficient in self.graph.sums[node].items()
        ]

    def _powers(self, factors: list[int]) -> Powers:
        """Reading a node for the last time frees its temporary."""
        for node in factors:
            self.uses[node] -= 1
            if not self.uses[node] and node in self.holders:
                heappush(self.free, self.holders.pop(node))
        return tuple(Counter(self.ranks[node] for node in factors if node != ONE).items())

    def _allocate(self, node: int) -> int:
        if not self.free:
            self.temporaries += 1
            self.free.append(self.temporaries)
        temporary = self.holders[node] = heappop(self.free)
        self.ranks[node] = self.rank_of_temporary(temporary)
        return temporary
