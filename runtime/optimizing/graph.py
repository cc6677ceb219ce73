"""A computation as sums and products of numbered nodes, any of which may be used many times."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

Coefficient = int | Fraction
ONE = 0  # the node of the number 1; the variables follow it


def _coefficient(pair: tuple[int, int]) -> Coefficient:
    return pair[0] if pair[1] == 1 else Fraction(*pair)


def scaling_cost(coefficient: Coefficient, node: int) -> int:
    return node != ONE and coefficient != 1 and coefficient != -1


class Graph:
    """The roots, one for each bracket, are sums that nothing else uses."""

    def __init__(self, polynomial: Any, order: list[int], shares: bool) -> None:
        sums, products, roots = polynomial.scheme(order, shares)
        self.order = order
        self.products: dict[int, list[int]] = products
        self.sums: dict[int, dict[int, Coefficient]] = {
            node: {operand: _coefficient(pair) for pair, operand in operands} for node, operands in sums.items()
        }
        self._last = max(len(order), max(sums, default=0), max(products, default=0))
        self.roots = [self.new_sum({node: _coefficient(pair)}) for pair, node in roots]

    def new_sum(self, operands: dict[int, Coefficient]) -> int:
        self._last += 1
        self.sums[self._last] = operands
        return self._last

    def new_product(self, operands: list[int]) -> int:
        self._last += 1
        self.products[self._last] = operands
        return self._last

    def operands(self, node: int) -> Iterator[int]:
        return iter(self.sums[node]) if node in self.sums else iter(self.products[node])

    def uses(self) -> Counter[int]:
        uses = Counter(operand for operands in self.sums.values() for operand in operands)
        uses.update(operand for operands in self.products.values() for operand in operands)
        return uses

    def in_order(self) -> list[int]:
        """The sums and products that the roots need, each as late as it can be and after its operands."""
        done: list[int] = []
        seen: set[int] = set()
        for root in self.roots:
            path = [(root, self.operands(root))]
            while path:
                for operand in path[-1][1]:
                    if operand not in seen and (operand in self.sums or operand in self.products):
                        seen.add(operand)
                        path.append((operand, self.operands(operand)))
                        break
                else:
                    done.append(path.pop()[0])
        return done

    def operations(self) -> tuple[int, int]:
        """The multiplications and the additions."""
        scalings = sum(scaling_cost(c, node) for operands in self.sums.values() for node, c in operands.items())
        multiplications = scalings + sum(len(operands) - 1 for operands in self.products.values())
        return multiplications, sum(len(operands) - 1 for operands in self.sums.values())

    def flatten(self, *, shared_multiples: bool = False) -> None:
        """Merge a node into the one above it where that costs nothing; on request, every plain multiple too."""
        uses = self.uses()
        for node in self.in_order():
            if node in self.sums:
                self.sums[node] = self._flat_sum(self.sums[node], uses, shared_multiples)
            else:
                self.products[node] = self._flat_product(self.products[node], uses)
        needed = set(self.in_order())
        self.sums = {node: operands for node, operands in self.sums.items() if node in needed}
        self.products = {node: operands for node, operands in self.products.items() if node in needed}

    def _flat_sum(self, operands: dict[int, Coefficient], uses: Counter[int], eager: bool) -> dict[int, Coefficient]:
        flat: dict[int, Coefficient] = {}
        for operand, factor in operands.items():
            inner = self.sums.get(operand)
            if inner is None:
                factors = self.products.get(operand, ())
                inner = {factors[0] if len(factors) == 1 else operand: 1}
            elif len(inner) == 1:
                ((node, coefficient),) = inner.items()
                if uses[operand] > 1 and scaling_cost(coefficient, node) and not eager:
                    inner = {operand: 1}
            elif uses[operand] > 1 or (
                scaling_cost(factor, operand) and sum(not scaling_cost(c, n) and n != ONE for n, c in inner.items()) > 1
            ):
                inner = {operand: 1}
            for node, coefficient in inner.items():
                flat[node] = flat.get(node, 0) + coefficient * factor
        return flat

    def _flat_product(self, operands: list[int], uses: Counter[int]) -> list[int]:
        flat: list[int] = []
        for operand in operands:
            inner = self.products.get(operand)
            if inner is not None and (uses[operand] == 1 or len(inner) == 1):
                flat += inner
            elif list((multiple := self.sums.get(operand, {})).values()) == [1]:
                flat += multiple
            else:
                flat.append(operand)
        return flat
