"""Choosing the order of a Horner scheme's variables, and the best graph among the orders chosen."""

from __future__ import annotations

from collections.abc import Callable
from random import Random
from time import monotonic
from typing import Any

from formc.runtime.optimizing.graph import Graph
from formc.runtime.optimizing.sharing import share_pairs

_GREEDY_BUDGET = 100_000  # operations, over all the schemes that go on to greedy sharing


def best_graph(polynomial: Any, options: Any, fixed: list[int]) -> Graph:
    """`options` is the IR of the Format statement, and `fixed` the variables of its Scheme option."""
    is_late = _deadline(options.search_seconds)
    orders = _by_occurrence(polynomial, options.direction, fixed)
    if options.horner != "occurrence" and not fixed and len(orders[0]) > 1:
        orders = _local_search(polynomial, orders, options, is_late)
    is_late = _deadline(options.greedy_seconds)
    graphs = []
    for order in orders:
        graphs.append(Graph(polynomial, order, shares=options.method != "none"))
        graphs[-1].flatten()
        if "greedy" in options.method and not is_late():
            graphs.append(Graph(polynomial, order, shares=True))
            share_pairs(graphs[-1], is_late)
        graphs = [min(graphs, key=lambda graph: sum(graph.operations()))]
    return graphs[0]


def _deadline(seconds: float) -> Callable[[], bool]:
    end = monotonic() + seconds
    return lambda: bool(seconds) and monotonic() > end


def _by_occurrence(polynomial: Any, direction: str, fixed: list[int]) -> list[list[int]]:
    rest = sorted(set(range(len(polynomial.ranks))) - set(fixed), key=polynomial.ranks.__getitem__)
    forward = sorted(rest, key=lambda variable: -polynomial.occurrences[variable])
    if fixed or direction == "forward":
        return [fixed + forward]
    return [forward[::-1]] if direction == "backward" else [forward, forward[::-1]]


def _local_search(
    polynomial: Any, starts: list[list[int]], options: Any, is_late: Callable[[], bool]
) -> list[list[int]]:
    """Swap or move a variable, and keep the change unless it costs more. A dead end is left by starting afresh."""
    rng = Random(0)
    costs = {tuple(order): polynomial.cost(order) for order in starts}
    current = min(costs, key=costs.__getitem__)
    patience, idle = 2 * len(current) ** 2, 0
    for _ in range(options.iterations * options.repeats):
        if is_late():
            break
        order = list(current)
        source, target = rng.sample(range(len(order)), 2)
        if idle > patience:
            rng.shuffle(order)
        elif rng.random() < 0.5:
            order[source], order[target] = order[target], order[source]
        else:
            order.insert(target, order.pop(source))
        trial = tuple(order)
        if trial not in costs:
            costs[trial] = polynomial.cost(order)
        moves = idle > patience or costs[trial] <= costs[current]
        idle = 0 if idle > patience or costs[trial] < costs[current] else idle + 1
        if moves:
            current = trial
    ranked = sorted(costs, key=costs.__getitem__)
    keep = max(1, min(options.keep, _GREEDY_BUDGET // (costs[ranked[0]] + 1)))
    return [list(order) for order in ranked[:keep]]
