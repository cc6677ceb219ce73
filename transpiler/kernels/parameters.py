"""What a kernel reads from its table instead of having it built in, and the lines that plans consist of."""

from __future__ import annotations

import re
from collections.abc import Callable

from formc.hints import Any, Literal, NamedTuple
from formc.transpiler.ir.nodes import Function, Node

ParameterKind = Literal[
    "function",  # a rank, which becomes the function's code
    "symbol",  # a rank
    "vector",  # a rank, which becomes its slot
    "dollar",  # its number
    "expression",  # its number
    "integer",
    "word",  # a Node that is a simple argument
    "argument",  # any other Node without wildcards, as an argument
    "formula",  # a Node and the number of wildcard slots: what the runtime evaluates for the kernel
    "set",  # a Set
    "label",  # its name, which becomes its step
    "special",  # ranks of functions: whether any has a symmetry or an evaluator in this run
]
C_TYPES = {"argument": "Span", "formula": "void*", "set": "void*", "label": "void*"}

LARGEST_SIMPLE = (1 << 28) - 1


class NoKernel(Exception):
    """The statement is left to its generic step."""


class Parameter(NamedTuple):
    name: str
    kind: ParameterKind
    value: Any

    @property
    def c_type(self) -> str:
        return C_TYPES.get(self.kind, "long")


class Line(NamedTuple):
    """A call of one of the templates' macros, nested this deep."""

    macro: str
    operands: tuple[str, ...]
    depth: int = 0


# The declaration of a "function", "symbol", "vector" or "index", by rank.
Declarations = Callable[[str, int], Any]


def identifier(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:24] or "name"


class Table:
    """Each method returns the Cython expression that reads the parameter."""

    def __init__(self, declarations: Declarations, slots: int = 0) -> None:
        self._declarations = declarations
        self.consulted: dict[tuple[str, int], Any] = {}
        self.slots = slots
        self.parameters: list[Parameter] = []
        self.inert: set[int] = set()

    def declarations(self, kind: str, rank: int) -> Any:
        declaration = self.consulted[kind, rank] = self._declarations(kind, rank)
        return declaration

    def add(self, kind: ParameterKind, value: Any, label: str = "") -> str:
        """Names are shared; the others get a place each, lest equal values make another shape."""
        if label:
            for parameter in self.parameters:
                if parameter.kind == kind and parameter.value == value:
                    return f"p.{parameter.name}"
        name = f"{kind}_{identifier(label)}" if label else kind
        if not label or any(parameter.name == name for parameter in self.parameters):
            name += f"_{len(self.parameters)}"
        self.parameters.append(Parameter(name, kind, value))
        return f"p.{name}"

    def require_inert(self, rank: int) -> None:
        """The kernel is valid only while nothing evaluates this function, as a table or a PolyFun would."""
        self.inert.add(rank)

    def declaration(self, function: Node) -> Function:
        return self.declarations("function", function.value)

    def name(self, node: Node) -> str:
        assert node.kind == "function" or node.kind == "symbol" or node.kind == "vector"
        return self.add(node.kind, node.value, self.declarations(node.kind, node.value).name)

    def integer(self, value: int) -> str:
        return self.add("integer", value)

    def word(self, node: Node) -> str:
        named = node.kind in ("symbol", "vector", "index", "function")
        return self.add("word", node, self.declarations(node.kind, node.value).name if named else "")

    def formula(self, node: Node) -> str:
        return self.add("formula", (node, self.slots))


def is_simple(node: Node) -> bool:
    if node.kind == "number":
        return abs(node.value) <= LARGEST_SIMPLE
    return node.kind in ("symbol", "vector", "index")


def is_plain_dot(node: Node) -> bool:
    return node.kind == "dot" and all(part.kind == "vector" for part in node.parts)


def contains(node: Node, kinds: tuple[str, ...]) -> bool:
    return node.kind in kinds or any(contains(part, kinds) for part in node.parts)


def is_fixed(node: Node) -> bool:
    """Whether it is the same argument for every term: only names, numbers and arithmetic."""
    plain = node.kind in ("number", "symbol", "vector", "index", "dot", "sum", "product", "minus", "power")
    return plain and all(map(is_fixed, node.parts))
