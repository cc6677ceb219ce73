"""coeff_, num_, den_, count_, term_ and dimension_, whose meaning depends on where they stand.

The first three behave as symbols: they take powers, and refer to the term that they end up in. In the assignment of
a $-variable, they all refer to the term that the statement received. So `1/num_` is written as coeff_(1,0,-1), that
is coeff_(part, in an assignment, power), and in an assignment term_ as term_(1) and count_(x,1) as count_(x,1,0).
dimension_ gets the arguments of a count_ of all the variables that were declared with a dimension.
"""

from __future__ import annotations

from formc.transpiler.builtins import FUNCTIONS, LATER
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError

_PARTS = {FUNCTIONS[name].rank: part for part, name in enumerate(("coeff_", "num_", "den_"))}
_TERM = Node("function", FUNCTIONS["term_"].rank)
_COUNT = FUNCTIONS["count_"].rank
_DIMENSION = FUNCTIONS["dimension_"].rank
_ONE = Node("number", 1)
_SEE_THEIR_TERM = {_COUNT, _DIMENSION, FUNCTIONS["coeff_"].rank, FUNCTIONS["replace_"].rank}
_MOST_COPIES = 1000


def lower_dimension(node: Node, weights: tuple[Node, ...], inside: bool = False) -> Node:
    """`inside` says that the node is part of an argument or a power, where there is no term to measure."""
    if node.kind == "function" and node.value == _DIMENSION:
        if inside or node.parts:
            raise SourceError("dimension_ with arguments, in an argument or in a power is not supported")
        return node._replace(parts=weights) if weights else Node("number", 0)
    inside |= node.kind not in ("sum", "product", "minus")
    return node._replace(parts=tuple(lower_dimension(part, weights, inside) for part in node.parts))


def _is_part(node: Node) -> bool:
    return node.kind == "function" and node.value in _PARTS and not node.parts


def _sees_its_term(node: Node) -> bool:
    if node.kind == "function":
        return node.value in _SEE_THEIR_TERM
    return node.kind in ("sum", "product", "minus") and any(map(_sees_its_term, node.parts))


def _copies(base: Node, count: int) -> Node:
    """A power as a product, since the base of a power is worked out apart from the term."""
    if count > _MOST_COPIES:
        raise SourceError(f"A power above {_MOST_COPIES} of count_, replace_ or a sum with coeff_ is not supported")
    return Node("product", None, (Node("product", None, (base, _ONE)),) * count)


def _raised(base: Node, power: Node, in_assignment: bool) -> Node:
    if _is_part(base):
        details = (Node("number", _PARTS[base.value]), Node("number", int(in_assignment)), power)
        return Node("function", FUNCTIONS["coeff_"].rank, details)
    if base.kind == "product" and power.kind == "number" and any(map(_is_part, base.parts)):
        return base._replace(parts=tuple(_raised(factor, power, in_assignment) for factor in base.parts))
    base = lower_term_parts(base, in_assignment)
    if not in_assignment and power.kind == "number" and power.value > 1 and _sees_its_term(base):
        return _copies(base, power.value)
    return Node("power", None, (base, power))


def _after_counting(factor: Node) -> Node:
    """count_ does not see a division by a $-variable: `count_($x,1)/$x` differentiates."""
    if factor.kind != "power" or factor.parts[0].kind != "dollar":
        return factor
    exponent = factor.parts[1]
    return Node("function", LATER.rank, (factor,)) if exponent.kind == "number" and exponent.value < 0 else factor


def lower_term_parts(node: Node, in_assignment: bool) -> Node:
    if not node.parts and node.kind != "function":
        return node
    if _is_part(node):
        return _raised(node, _ONE, in_assignment)
    if node.kind == "power":
        return _raised(node.parts[0], lower_term_parts(node.parts[1], in_assignment), in_assignment)
    if node == _TERM:
        return _TERM._replace(parts=(_ONE,)) if in_assignment else node
    # As an argument by itself, term_ is only the name of a function.
    parts = [
        part if part == _TERM and node.kind == "function" else lower_term_parts(part, in_assignment)
        for part in node.parts
    ]
    if in_assignment and node.kind == "function" and node.value in (_COUNT, _DIMENSION):
        parts.append(Node("number", 0))
    if not in_assignment and node.kind == "product" and any(part[:2] == ("function", _COUNT) for part in parts):
        parts = [_after_counting(part) for part in parts]
    return Node(node.kind, node.value, tuple(parts))
