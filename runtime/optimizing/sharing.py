"""Greedy sharing: a pair of operands that several sums or products have is computed once.

s = a + 2*b + c         z = a + 2*b
t = 3*a + 6*b + d       s = z + c,  t = 3*z + d
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import gcd

from formc.runtime.optimizing.graph import Coefficient, Graph, scaling_cost

_REACH = 40  # an operand is paired with this many after it, lest a long sum take quadratic time

SumPattern = tuple[tuple[int, Coefficient], ...]


def share_pairs(graph: Graph, is_late: Callable[[], bool]) -> None:
    graph.flatten(shared_multiples=True)
    for rounds in ((_share_products, _share_sums), (_share_multiples,)):
        while sum(share(graph) for share in rounds):
            graph.flatten()
            if is_late():
                return


def _pairs(operands: list[int]) -> Iterator[tuple[int, int]]:
    for position, left in enumerate(operands, 1):
        for right in operands[position : position + _REACH]:
            yield left, right


def _share_products(graph: Graph) -> int:
    places: dict[tuple[int, int], list[int]] = defaultdict(list)
    for node, operands in graph.products.items():
        for pair in set(_pairs(sorted(operands))):
            places[pair].append(node)
    saved = 0
    for (left, right), nodes in sorted(places.items(), key=lambda item: -len(item[1])):
        if len(nodes) < 2:
            break
        holders = [graph.products[node] for node in nodes]
        holders = [factors for factors in holders if right in factors and factors.count(left) > (left == right)]
        if len(holders) > 1:
            shared = graph.new_product([left, right])
            for factors in holders:
                factors.remove(left)
                factors[factors.index(right)] = shared
            saved += len(holders) - 1
    return saved


def _quotient(top: Coefficient, bottom: Coefficient) -> Coefficient:
    return top // bottom if top % bottom == 0 else Fraction(top, bottom)


def _share_sums(graph: Graph) -> int:
    places: dict[SumPattern, list[int]] = defaultdict(list)
    candidates: dict[tuple[int, int], list[int]] = defaultdict(list)
    for node, operands in graph.sums.items():
        for pair in _pairs(sorted(operands)):
            candidates[pair].append(node)
    for (left, right), nodes in candidates.items():
        for node in nodes if len(nodes) > 1 else ():
            a, b = graph.sums[node][left], graph.sums[node][right]
            common = _quotient(gcd(a.numerator, b.numerator), gcd(a.denominator, b.denominator)) * (1 if a > 0 else -1)
            places[(left, _quotient(a, common)), (right, _quotient(b, common))].append(node)
    return _share_patterns(graph, places)


def _share_multiples(graph: Graph) -> int:
    places: dict[SumPattern, list[int]] = defaultdict(list)
    for node, operands in graph.sums.items():
        for operand, coefficient in operands.items():
            if scaling_cost(coefficient, operand):
                places[((operand, max(coefficient, -coefficient)),)].append(node)
    return _share_patterns(graph, places)


def _share_patterns(graph: Graph, places: dict[SumPattern, list[int]]) -> int:
    """Each place held a multiple of its pattern when they were listed; it still does if it has all the operands."""
    saved = 0
    for pattern, nodes in sorted(places.items(), key=lambda item: -len(item[1])):
        if len(nodes) < 2:
            break
        first, scale = pattern[0]
        holders = [graph.sums[node] for node in nodes if all(operand in graph.sums[node] for operand, _ in pattern)]
        factors = [_quotient(holder[first], scale) for holder in holders]
        before = sum(_cost([(operand, holder[operand]) for operand, _ in pattern]) for holder in holders)
        gain = before - _cost(list(pattern)) - sum(factor not in (1, -1) for factor in factors)
        if gain > 0 and len(holders) > 1:
            shared = graph.new_sum(dict(pattern))
            for holder, factor in zip(holders, factors, strict=True):
                for operand, _ in pattern:
                    del holder[operand]
                holder[shared] = factor
            saved += gain
    return saved


def _cost(operands: list[tuple[int, Coefficient]]) -> int:
    return len(operands) - 1 + sum(scaling_cost(coefficient, node) for node, coefficient in operands)
