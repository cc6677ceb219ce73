"""What iterating over an expression gives."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from formc.api.expression import Expression


class Factor(NamedTuple):
    """x^2 is Factor("symbol", "x", (), 2), and f(1,x) is Factor("function", "f", (1, Expression("x")), 1).

    A "vector" has its index as an argument, if it has one. A "dot" product has a name like "p.q". Tensors and
    `d_` are functions.
    """

    kind: Literal["symbol", "function", "vector", "index", "dot"]
    name: str
    arguments: tuple[int | Expression, ...]
    power: int


class Term(NamedTuple):
    """The factors stand in the order in which FORM prints them."""

    coefficient: Fraction
    factors: tuple[Factor, ...]

    def power(self, name: str) -> int:
        """Of a symbol or dot product, or how often a function occurs; 0 if it does not."""
        return sum(factor.power for factor in self.factors if factor.name == name)
