"""The Transform statement: `Transform f,explode(1,last),replace(2,last-1)=(0,1,1,0),encode(1,last):base=2`."""

from __future__ import annotations

import re

from formc.hints import TYPE_CHECKING, Any, NamedTuple
from formc.transpiler.builtins import FUNCTIONS
from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError
from formc.transpiler.syntax.text import closing, integer, name_end, split

if TYPE_CHECKING:
    from formc.transpiler.scope import Scope


class Limit(NamedTuple):
    """One end of a range: an argument's number, or how far it stands before the last."""

    from_end: bool
    number: Node  # a number or a dollar


class Transformation(NamedTuple):
    operation: str  # the name of its class in the runtime
    limits: tuple[Limit, ...]
    details: tuple[Any, ...] = ()  # what that class's `prepare` reads


class Transform(NamedTuple):
    functions: tuple[int, ...]  # none means all
    transformations: tuple[Transformation, ...]
    runtime = "arguments.transforming"


_PLAIN = {
    name.lower(): name
    for name in (
        "AddArgs",
        "Dedup",
        "DropArgs",
        "Explode",
        "HToZ",
        "Implode",
        "MulArgs",
        "Reverse",
        "SelectArgs",
        "ZToH",
    )
} | {"tosumnotation": "Implode", "tointegralnotation": "Explode"}
_GENERIC_ARGUMENTS = ("xarg_", "parg_", "iarg_", "farg_")
_NUMBER = r"\d+|\$[A-Za-z][A-Za-z0-9]*"


def _listing(nodes: list[Node]) -> Node:
    """Any formulas as one, in a function that does nothing."""
    return Node("function", FUNCTIONS["farg_"].rank, tuple(nodes))


class _Reader:
    def __init__(self, text: str, scope: Scope) -> None:
        self.text, self.scope, self.at = text, scope, 0

    def accept(self, pattern: str) -> re.Match[str] | None:
        if found := re.compile(pattern, re.IGNORECASE).match(self.text, self.at):
            self.at = found.end()
        return found

    def expect(self, pattern: str, complaint: str) -> re.Match[str]:
        if found := self.accept(pattern):
            return found
        raise SourceError(complaint)

    def group(self) -> list[str]:
        """What stands between the next parentheses."""
        start = self.at
        self.expect(r"\(", "Illegal syntax in Transform statement")
        self.at = closing(self.text, start) + 1
        return split(self.text[start + 1 : self.at - 1])

    def number(self, text: str) -> Node:
        return Node("dollar", self.scope.dollar(text)) if text.startswith("$") else Node("number", integer(text))

    def functions(self) -> tuple[int, ...]:
        """The names and sets before the first word that a range follows."""
        while self.at < len(self.text):
            if self.text[self.at] == "{":
                end = closing(self.text, self.at) + 1
            else:
                end = name_end(self.text, self.at)
                if end == self.at or self.text.startswith(("(", "<", ">", "+", "-"), end):
                    break
            self.at = end
            self.accept(",*")
        return self.scope.functions(self.text[: self.at])

    def limit(self, text: str) -> Limit:
        if text.lower() == "first":
            return Limit(False, Node("number", 1))
        if last := re.fullmatch(f"last(?:-({_NUMBER}))?", text, re.IGNORECASE):
            return Limit(True, self.number(last[1] or "0"))
        if not re.fullmatch(_NUMBER, text):
            raise SourceError(f"Illegal limit '{text}' of a range in Transform statement")
        return Limit(False, self.number(text))

    def limits(self) -> tuple[Limit, ...]:
        limits = tuple(map(self.limit, self.group()))
        if len(limits) != 2:
            raise SourceError("A range in a Transform statement should have two limits")
        return limits

    def transformation(self) -> Transformation:
        word = self.expect("[a-z]+", "Illegal syntax in Transform statement")[0].lower()
        if word in _PLAIN:
            return Transformation(_PLAIN[word], self.limits())
        if word in ("encode", "decode"):
            return Transformation(word.capitalize(), self.limits(), self.base())
        if word in ("islyndon", "tolyndon"):
            direction = -1 if self.expect("[<>+-]?", "")[0] in (">", "+") else 1
            return Transformation("Lyndon", self.limits(), (word == "tolyndon", direction, *self.verdicts()))
        if word == "cycle":
            return Transformation("Cycle", self.limits(), self.steps())
        if word == "replace":
            return Transformation("Replace", self.limits(), self.replacements())
        if word == "permute":
            return Transformation("Permute", (), self.cycles())
        known = (*_PLAIN, "encode", "decode", "islyndon", "tolyndon", "cycle", "replace", "permute")
        raise PlacedError(f"Unknown transformation inside a Transform statement: {word}", word, known=known)

    def base(self) -> tuple[Node]:
        complaint = "A range in this type of transform statement should be followed by :base=number"
        return (self.number(self.expect(f":base=({_NUMBER})", complaint)[1]),)

    def steps(self) -> tuple[int, Node]:
        found = self.expect(f"=([-+])({_NUMBER})", "Cycle in a Transform statement should be followed by =+/-number/$")
        return 1 if found[1] == "+" else -1, self.number(found[2])

    def values(self) -> list[str]:
        self.expect("=", "A range in this type of transform statement should be followed by =")
        return self.group()

    def verdicts(self) -> list[Node]:
        values = self.values()
        if len(values) != 2:
            raise SourceError("A test for a Lyndon word should be followed by =(yes,no)")
        return [self.scope.formula(value) for value in values]

    def replacements(self) -> tuple[Node, Node, Node, bool]:
        """The pairs for whole arguments, for kinds of arguments and for names, and whether they may change."""
        values = self.values()
        if not values or len(values) % 2:
            raise SourceError("Replace in a Transform statement needs pairs of arguments")
        wholes: list[Node] = []
        kinds: list[Node] = []
        names: list[Node] = []
        for old, new in zip(values[::2], values[1::2], strict=True):
            node = self.scope.formula(old)
            is_name = node.kind in ("symbol", "vector", "index", "function") and not node.parts
            pairs = kinds if old.lower() in _GENERIC_ARGUMENTS else names if is_name else wholes
            pairs += node, self.scope.formula(new)
        return _listing(wholes), _listing(kinds), _listing(names), any("$" in value for value in values)

    def cycles(self) -> tuple[Node, bool]:
        """The argument numbers with a 0 after each cycle, and whether they may change."""
        places: list[Node] = []
        while not places or self.accept(r",?(?=\()"):
            cycle = [self.number(text) for text in self.group()]
            if any(place.kind == "number" and place.value < 1 for place in cycle):
                raise SourceError("Illegal argument number in permute")
            places += *cycle, Node("number", 0)
        return _listing(places), any(place.kind == "dollar" for place in places)


def transform(text: str, scope: Scope) -> Transform:
    reader = _Reader(text, scope)
    functions = reader.functions()
    transformations: list[Transformation] = []
    while not transformations or reader.at < len(text):
        transformations.append(reader.transformation())
        reader.accept(",*")
    return Transform(functions, tuple(transformations))
