"""The grammar's rarer actions: sets, wildcards, tensors and built-in functions, with their checks.

A reader serves one formula, and most formulas need none. Its methods are named after the rules in `grammar`.
"""

from __future__ import annotations

from collections.abc import Sequence

from formc.hints import TYPE_CHECKING, Any
from formc.transpiler.builtins import FUNCTIONS, GENERATED_INDEX, TERM_PARTS
from formc.transpiler.faults import ReportedError
from formc.transpiler.ir.nodes import DELTA, GAMMA, Bound, Node, Pattern, Restriction, Set, Wildcard
from formc.transpiler.source import SourceError
from formc.transpiler.syntax.builder import wildcard_node
from formc.transpiler.syntax.contraction import contracted

if TYPE_CHECKING:
    from formc.transpiler.scope import Scope

# What `gi_(1)` and `g5_(1)` add to the string `g_(1)`.
_GAMMA_ENDINGS = {FUNCTIONS["gi_"].rank: ()} | {FUNCTIONS[f"g{n}_"].rank: (Node("chirality", n),) for n in (5, 6, 7)}
_SUMS = (FUNCTIONS["sum_"].rank, FUNCTIONS["sump_"].rank)

# Stands in for an undeclared name, so that the rest of the formula is still checked. A dollar fits anywhere.
_UNKNOWN = Node("dollar", -1)


class Reader:
    """Reads a right-hand side, where the names of the pattern's wildcards stand for their values."""

    def __init__(self, scope: Scope, pattern: Pattern | None = None) -> None:
        self.scope = scope
        self.wildcards: Sequence[Wildcard] = pattern.wildcards if pattern else ()
        self._replaced = pattern.formula if pattern else None
        self._highest_index = scope.names.highest_fixed_index
        self.has_unknown = False
        self._has_sets = False
        self._has_sums = False
        self._expressions: dict[int, None] = {}  # their ranks, in order of appearance
        self._term_parts: list[str] = []
        self._loose_chiralities = 0
        self._loose_counters: set[Node] = set()  # the n of `set[n]`, until a `sum_(n,...)` around it is seen

    def read(self, text: str) -> Node:
        return self._checked(self.scope.parse(text, self))

    def read_set(self, text: str) -> Set:
        formula = self.scope.parse(text, self)
        if self.has_unknown:
            raise ReportedError
        if formula.kind != "set":
            raise SourceError(f"{text} is not a set")
        return formula.value

    def finish_value(self, formula: Node, in_assignment: bool) -> Node:
        """Check and lower a right-hand side for which the builder has needed this reader."""
        self._checked(formula)
        names = self.scope.names
        if self._expressions and (self.wildcards or self._has_sums):
            from formc.transpiler.reaching import reach_into_expressions

            formula = reach_into_expressions(formula, self.wildcards)
        if names.on_use_of_expression:
            for rank in self._expressions:
                names.on_use_of_expression(rank)
        if self._term_parts:
            from formc.transpiler.term_parts import lower_dimension, lower_term_parts

            if "dimension_" in self._term_parts:
                formula = lower_dimension(formula, names.weights())
            formula = lower_term_parts(formula, in_assignment)
        return formula

    def _checked(self, formula: Node) -> Node:
        if self.has_unknown:
            raise ReportedError
        if self._loose_chiralities:
            raise SourceError("5_, 6_ and 7_ can only be used inside g_")
        if self._loose_counters:
            raise SourceError("The index of a set must be a number, a wildcard symbol or a $-variable")
        if self._has_sets:
            _check_places_of_sets(formula)
        return formula

    def _kind(self, node: Node) -> str:
        """What kind of variable `node` will be once wildcards and set elements have their values."""
        if node.kind == "wildcard":
            return self.wildcards[node.value].kind
        if node.kind == "element":
            kinds = [self._kind(member) for member in node.value.elements]
            return next((kind for kind in kinds if kind != "number"), "index")
        if node.kind == "minus" and self._kind(node.parts[0]) in ("vector", "dollar"):
            return "vector"
        return "dollar" if node.kind == "dollar_factor" else node.kind

    # Names

    def name(self, name: str) -> Node:
        if extra := self.scope.names.find_extra_symbol(name):
            self.scope.do_not_reuse()  # it may be deleted
            return extra
        try:
            name, kind, node, *_ = self.scope.lookup(name)
        except ReportedError:
            self.has_unknown = True
            return _UNKNOWN
        self._has_sets |= kind == "set"
        if kind == "expression":
            self._expressions[node.value] = None
        elif name in TERM_PARTS:
            self._term_parts.append(name)
        return node

    def dummy(self, number: int) -> Node:
        return Node("dummy", number)

    def chirality(self, number: int) -> Node:
        self._loose_chiralities += 1
        return Node("chirality", number)

    def generated_index(self) -> Node:
        if self._replaced is None or self._kind(self._replaced) != "vector":
            raise SourceError("The generated index ? is only allowed in the substitution of a vector")
        return Node("index", GENERATED_INDEX.rank)

    def subscript(self, name: str, position: Node) -> Node:
        head = self.name(name)
        if head.kind == "set":
            return self.element(head.value, position)
        if head.kind == "dollar":
            return Node("dollar_factor", head.value, (position,))
        if head.kind == "expression":
            return Node("bracket", head.value, (position,))
        raise SourceError(f"{name} is not a set, an expression or a $-variable, so [] cannot follow it")

    def is_function(self, wildcard: Node) -> bool:
        return self._kind(wildcard) == "function"

    def dot(self, left: Node, right: Node) -> Node:
        for side, which in ((left, "first"), (right, "second")):
            if self._kind(side) not in ("vector", "dollar"):
                raise SourceError(f"Illegal {which} element in dotproduct")
        return Node("dot", None, (left, right))

    # Functions

    def call(self, head: Node, arguments: tuple[Node, ...]) -> Node:
        if head.kind == "function":
            return self._special_function(head.value, arguments)
        if head.kind == "expression":
            return head._replace(parts=arguments)
        kind = self._kind(head)
        if kind not in ("function", "vector", "dollar") or head.kind == "minus":
            raise SourceError("Illegal use of function arguments")
        if not arguments:
            return head
        if kind != "vector":
            return Node("call", None, (head, *arguments))
        if len(arguments) > 1:
            raise SourceError("Illegal argument for vector")
        self._check_slot(arguments[0], "Illegal argument for vector")
        return Node("component" if head.kind == "vector" else "call", None, (head, *arguments))

    def _special_function(self, rank: int, arguments: tuple[Node, ...]) -> Node:
        """A tensor or a built-in function."""
        if rank in _SUMS and arguments:
            self._has_sums = True
            if arguments[0].kind == "wildcard":
                raise SourceError("Parameter of sum function is already a wildcard")
            self._loose_counters.discard(arguments[0])
        if rank not in self.scope.names.tensors:
            return Node("function", rank, arguments)
        for argument in arguments:
            self._check_slot(argument, "Illegal object in tensor")
        if rank == DELTA and len(arguments) != 2 and all(part.kind != "field" for part in arguments):
            raise SourceError("d_ needs two arguments")
        if rank == GAMMA:
            self._loose_chiralities -= sum(argument.kind == "chirality" for argument in arguments)
        elif rank in _GAMMA_ENDINGS and arguments:
            return Node("function", GAMMA, (arguments[0], *_GAMMA_ENDINGS[rank], *arguments[1:]))
        return Node("function", rank, arguments)

    def _check_slot(self, node: Node, complaint: str) -> None:
        if node.kind == "number":
            if not 0 <= node.value <= self._highest_index:
                raise SourceError(f"{complaint}: fixed indices run from 0 to {self._highest_index}")
        elif self._kind(node) not in ("index", "vector", "dummy", "dollar", "field", "chirality"):
            raise SourceError(complaint)

    # Sets

    def named_set(self, name: str) -> Set:
        variable = self.scope.names.variables.get(name)
        if variable and variable.kind == "set":
            return variable.declaration
        try:
            return self.scope.demand(name, "set").declaration
        except ReportedError:
            self.has_unknown = True
            return Set(name, (_UNKNOWN,))

    def bound(self, comparison: str, limit: Node) -> Bound:
        if limit.kind != "number":
            raise SourceError("The limits of a ranged set must be integers")
        return Bound(comparison, limit.value)

    def literal_set(self, members: list[Any]) -> Set:
        bounds = tuple(member for member in members if isinstance(member, Bound))
        elements = tuple(member for member in members if isinstance(member, Node))
        if bounds and elements:
            raise SourceError("Definition of ranged set contains illegal objects")
        self._check_members(elements)
        return Set("", elements, bounds)

    def _check_members(self, elements: tuple[Node, ...]) -> None:
        kinds = {self._kind(element) for element in elements} - {"dollar"}
        if "dummy" in kinds:
            kinds = kinds - {"dummy"} | {"index"}
        if not kinds <= {"number", "symbol", "index", "vector", "function", "set"} or any(
            element.kind == "function" and element.parts for element in elements
        ):
            raise SourceError("Illegal object in list of set elements")
        if kinds == {"number", "index"}:
            fits = all(0 <= element.value <= self._highest_index for element in elements if element.kind == "number")
        else:
            fits = len(kinds) < 2 or kinds == {"number", "symbol"}
        if not fits:
            raise SourceError("The members of a set must all have the same type")

    def set_node(self, members: Set) -> Node:
        self._has_sets = True
        return Node("set", members)

    def element(self, members: Set, position: Node) -> Node:
        if position.kind == "number":
            if not 1 <= position.value <= len(members.elements):
                raise SourceError(f"Illegal element {position.value} in set")
            return members.elements[position.value - 1]
        if not members.elements:
            raise SourceError("This type of set has no numbered elements")
        if position.kind == "symbol":
            self._loose_counters.add(position)
        elif self._kind(position) not in ("symbol", "dollar"):
            raise SourceError("The index of a set must be a number, a wildcard symbol or a $-variable")
        return Node("element", members, (position,))

    def inside_set(self, members: Set) -> Restriction:
        return Restriction(members)

    def outside_set(self, members: Set) -> Restriction:
        return Restriction(members, excluded=True)

    def partnered_set(self, members: Set, partner: Set) -> Restriction:
        if not members.elements or not partner.elements:
            raise SourceError("This type of set is not allowed in this wildcard construction")
        return Restriction(members, partner=partner)

    # Wildcards

    def field(self, name: str, dollar: str | None = None) -> Node:
        for slot, wildcard in enumerate(self.wildcards):
            if wildcard.name == name and wildcard.kind == "field" and not dollar:  # `?a` and `a?` are different
                return Node("field", slot)
        raise SourceError(f"Undefined argument list variable {name}")

    def wildcard(self, name: str, restriction: Restriction | None = None) -> Node:
        raise SourceError(f"The wildcard {name}? can only be used in a pattern")

    def numbered_in_set(self, members: Set, position: Node) -> Restriction:
        raise SourceError("A wildcard can only be used in a pattern")

    def captured_in_set(self, members: Set, name: str, dollar: str) -> Restriction:
        raise SourceError("A wildcard can only be used in a pattern")


class PatternReader(Reader):
    """Reads a left-hand side. Here only `x?` is the wildcard; a bare `x` is the variable itself."""

    wildcards: list[Wildcard]

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        self.wildcards = []
        self._slots: dict[str, int] = {}

    def read_pattern(self, text: str) -> Pattern:
        formula = self.read(text)
        term = formula.parts[0] if formula.kind == "minus" else formula
        if term.kind == "sum":
            raise SourceError("The left-hand side should be one term only")
        for factor in term.parts if term.kind == "product" else ():
            base = factor.parts[0] if factor.kind == "power" and factor.parts[1].kind == "number" else factor
            if base.kind == "number" and abs(base.value) != 1:
                raise SourceError("Coefficient in the left-hand side")
        if self.wildcards:  # the runtime brings a pattern without any to normal form
            formula = contracted(formula, self._is_summed, lambda node: self._kind(node) == "vector")
        return Pattern(formula, tuple(self.wildcards))

    def _is_summed(self, node: Node) -> bool:
        names = self.scope.names
        return node.kind == "index" and names.variables[names.name_of(node)].declaration.dimension != Node("number", 0)

    def _slot(self, key: str, wildcard: Wildcard) -> int:
        slot = self._slots.setdefault(key, len(self.wildcards))
        if slot == len(self.wildcards):
            self.wildcards.append(wildcard)
        return slot

    def field(self, name: str, dollar: str | None = None) -> Node:
        rank = sum(wildcard.kind == "field" for wildcard in self.wildcards)
        node = Node("field", self._slot(f"?{name}", Wildcard("field", name, rank)))
        return self.capture(node, dollar) if dollar else node

    def wildcard(self, name: str, restriction: Restriction | None = None) -> Node:
        slot = self._slots.get(name)
        if slot is None:
            variable = self.scope.names.leaves.get(name) or self.name(name)
            if variable is _UNKNOWN:
                return variable
            kind = variable.kind
            if kind != "symbol" and kind != "vector" and kind != "index" and kind != "function":
                raise SourceError(f"{name} cannot be a wildcard")
            slot = self._slot(name, Wildcard(kind, name, variable.value, (restriction,) if restriction else ()))
        elif restriction and restriction not in (old := self.wildcards[slot]).restrictions:
            self.wildcards[slot] = old._replace(restrictions=(*old.restrictions, restriction))
        return wildcard_node(slot)

    def capture(self, wildcard: Node, dollar: str) -> Node:
        number = self.scope.dollar(dollar, create=True)
        if wildcard is not _UNKNOWN and self.wildcards[wildcard.value].dollar != number:
            kind, name, rank, restrictions, _ = self.wildcards[wildcard.value]
            self.wildcards[wildcard.value] = Wildcard(kind, name, rank, restrictions, number)
        return wildcard

    def numbered_in_set(self, members: Set, position: Node) -> Restriction:
        if position is _UNKNOWN:
            return Restriction(members)
        if not members.elements:
            raise SourceError("This type of set is not allowed in this wildcard construction")
        if position.kind == "symbol":
            position = self.wildcard(self.scope.names.name_of(position))
        if position.kind != "wildcard" or self._kind(position) != "symbol":
            raise SourceError("The position of a wildcard in its set must be given to a symbol")
        return Restriction(members, position=position.value)

    def captured_in_set(self, members: Set, name: str, dollar: str) -> Restriction:
        """x?set[n$k]"""
        return self.numbered_in_set(members, self.capture(self.wildcard(name), dollar))


def _check_places_of_sets(formula: Node) -> None:
    """A whole set can only be an argument."""
    waiting = [Node("sum", None, (formula,))]
    while waiting:
        node = waiting.pop()
        if node.kind not in ("function", "call") and any(part.kind == "set" for part in node.parts):
            raise SourceError("A set can only be used with an index, or as the argument of a function")
        waiting += node.parts
