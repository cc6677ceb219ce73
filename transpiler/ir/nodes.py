"""Formulas, patterns and declarations, with every name resolved.

`2*f(x)/y` is product(number 2, function f (symbol x), power(symbol y, number -1)).
"""

from __future__ import annotations

from formc.hints import Any, Literal, NamedTuple

Kind = Literal[
    "number",  # value: an integer of any size and sign; also a fixed index
    "symbol",  # value: rank
    "vector",  # value: rank
    "index",  # value: rank
    "dummy",  # value: the n of Nn_?
    "chirality",  # value: 5, 6 or 7, for 5_, 6_ and 7_ in a gamma string
    "function",  # value: rank; parts: arguments. Tensors, tables, d_ and bare names too
    "call",  # parts: a wildcard, dollar or element that stands for a function or vector, then arguments
    "dot",  # parts: two vectors
    "component",  # parts: a vector, and an index or vector
    "sum",  # parts: the terms as written
    "product",  # parts: the factors as written; a/b is a * b^-1
    "minus",  # parts: what is negated
    "power",  # parts: base, exponent
    "wildcard",  # value: its slot in the pattern's wildcards, on either side of the statement
    "field",  # value: the slot of an argument field
    "dollar",  # value: its number
    "dollar_factor",  # value: the dollar's number; parts: which factor, 0 for their count
    "expression",  # value: its number; parts: the arguments of a stored expression
    "bracket",  # value: the expression's number; parts: what stands outside the bracket
    "set",  # value: a Set
    "element",  # value: a Set; parts: the position, from 1
    "string",  # value: text, where a built-in function takes it
    "coded",  # value: bytes, for a table's element or a run of terms in a long sum; see `syntax/coding.pyx`
]


class Node(NamedTuple):
    kind: Kind
    value: Any = None
    parts: tuple[Node, ...] = ()


class Bound(NamedTuple):
    """One limit of a range set: `>=3` is Bound(">=", 3)."""

    comparison: str
    value: int


class Set(NamedTuple):
    """A list of elements, a range of numbers, or a built-in set such as `pos_`, known by its name."""

    name: str
    elements: tuple[Node, ...] = ()
    bounds: tuple[Bound, ...] = ()
    builtin: bool = False


class Restriction(NamedTuple):
    """The set behind a wildcard's question mark. Its elements may be other wildcards: `x?!{y?}`."""

    set: Set
    excluded: bool = False
    position: int | None = None  # the slot that `x?set[n]` binds to the element's position
    partner: Set | None = None  # in `x?set?partner`, x stands for the partner's element on the right


class Wildcard(NamedTuple):
    kind: Literal["symbol", "vector", "index", "function", "field"]
    name: str
    rank: int  # of the variable whose name it borrows; for a field, its order of appearance
    restrictions: tuple[Restriction, ...] = ()
    dollar: int | None = None  # `x?$k`


class Pattern(NamedTuple):
    """A left-hand side. A wildcard's slot is its place in `wildcards`."""

    formula: Node
    wildcards: tuple[Wildcard, ...]


class Symbol(NamedTuple):
    name: str
    rank: int
    lowest: int | None = None  # a term with a power outside these limits vanishes
    highest: int | None = None
    cycle: int = 0  # `x#=n` gives n: x^n is 1. `x#=-n` gives -n: x^n is -1
    weight: int = 0  # `x{d=2}`: what each power of it adds to dimension_


class Vector(NamedTuple):
    name: str
    rank: int
    weight: int = 0


class Index(NamedTuple):
    name: str
    rank: int
    dimension: Node  # a number or a symbol; the number 0 switches contraction off
    extra_dimension: Node | None = None  # the symbol for dimension - 4 in `mu=n:n4`


class Function(NamedTuple):
    name: str
    rank: int
    commuting: bool
    tensor: bool = False
    symmetry: Literal["", "symmetric", "antisymmetric", "cyclic", "rcyclic"] = ""
    fewest: int | None = None  # a function with a number of arguments outside these limits vanishes
    most: int | None = None
    evaluator: str = ""  # for a built-in that evaluates: "module:Class" below `formc.runtime`
    commutes_with: tuple[int, ...] = ()  # the ranks that CommuteInSet lets it pass
    weight: int = 0


class Dollar(NamedTuple):
    name: str
    rank: int


class ExpressionName(NamedTuple):
    name: str
    rank: int


class Dimension(NamedTuple):
    """The default dimension, which dummy indices have."""

    dimension: Node
    extra_dimension: Node | None = None


Declaration = Symbol | Vector | Index | Function | Dollar | ExpressionName | Dimension

# The runtime knows these ranks too (`runtime/core/terms.pxd`).
IMAGINARY_UNIT = 0
DELTA, POWER, DENOMINATOR, GAMMA, LEVI_CIVITA = 19, 20, 21, 23, 37
FIRST_USER_FUNCTION = 150
