"""The table of declared names: what each stands for, and what has changed in it."""

from __future__ import annotations

from collections.abc import Callable

from formc.hints import Any, NamedTuple
from formc.transpiler import builtins
from formc.transpiler.ir.nodes import (
    FIRST_USER_FUNCTION,
    Declaration,
    Dimension,
    Dollar,
    ExpressionName,
    Function,
    Index,
    Node,
    Set,
    Symbol,
    Vector,
)
from formc.transpiler.source import SourceError

Named = Symbol | Vector | Index | Function | Dollar | ExpressionName | Set

KINDS: dict[type, Any] = {
    Symbol: "symbol",
    Vector: "vector",
    Index: "index",
    Function: "function",
    Dollar: "dollar",
    ExpressionName: "expression",
    Set: "set",
}


class Variable(NamedTuple):
    """What a name stands for. A dollar's name includes its `$`."""

    name: str
    kind: str  # one of KINDS' values
    node: Node  # the name as a formula; one object serves all its uses
    declaration: Any  # a Symbol, Vector, Index, Function, Dollar, ExpressionName or Set
    table: Any = None  # for a table, what its declaration left here

    @property
    def rank(self) -> int:
        return self.declaration.rank


class Snapshot(NamedTuple):
    """The declarations at one moment. Expressions and dollars are not in it, as they outlive a `.store`."""

    names: frozenset[str]
    next_ranks: dict[str, int]
    prefixes: dict[str, Named]
    dimension: Dimension


def with_article(kind: str) -> str:
    return f"an {kind}" if kind[0] in "aeiou" else f"a {kind}"


class Names:
    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self.prefixes: dict[str, Named] = {}  # of AutoDeclare, each with the declaration that its names copy
        self.dimension = Dimension(Node("number", 4))
        self.extra_symbol_stem = "Z"
        self.count_extra_symbols: Callable[[], int] = lambda: 0  # the session connects this to the run
        self.on_use_of_expression: Callable[[int], None] | None = None  # and this, once there is a storage
        self.highest_fixed_index = builtins.HIGHEST_FIXED_INDEX
        self.undeclared: set[str] = set()  # reported already

        # For the parser's inner loop. Left out are the names whose uses the reader must see, such as expressions.
        self.leaves: dict[str, Node] = {}
        self.tensors: set[int] = set()

        self.one_offs = 0  # counts the declarations that must not be skipped when their statement recurs
        self.changes = 0  # counts the events after which a resolved statement may mean something else

        self._spellings: dict[Node, str] = {}
        self._news: list[Declaration] = [self.dimension]
        self._next_ranks = {
            "symbol": len(builtins.SYMBOLS),
            "vector": len(builtins.VECTORS),
            "index": len(builtins.INDICES),
            "function": FIRST_USER_FUNCTION,
        }
        self._numbers: dict[str, dict[str, int]] = {"expression": {}, "dollar": {}}
        for group in (builtins.SYMBOLS, builtins.VECTORS, builtins.INDICES, builtins.FUNCTIONS.values(), builtins.SETS):
            for declaration in group:
                self._enter(declaration)
        for name in builtins.UNSUPPORTED + builtins.TERM_PARTS:
            del self.leaves[name]

    def find(self, name: str) -> Variable | None:
        """Built-in names, which end in an underscore, may be in any letter case."""
        return self.variables.get(name.lower() if name.endswith("_") else name)

    def find_extra_symbol(self, name: str) -> Node | None:
        """`Z1_`, if the run has made that many."""
        digits = name[len(self.extra_symbol_stem) : -1]
        if name.endswith("_") and name.startswith(self.extra_symbol_stem) and digits.isdigit() and len(digits) < 9:
            number = int(digits)
            if 1 <= number <= self.count_extra_symbols():
                return Node("symbol", builtins.FIRST_EXTRA_SYMBOL + 1 - number)
        return None

    def name_of(self, leaf: Node) -> str:
        """The name of a symbol, vector, index, function or dollar."""
        if leaf not in self._spellings:
            raise SourceError("An extra symbol cannot be used here")
        return self._spellings[leaf]

    def autodeclare(self, name: str) -> Variable | None:
        """Declare a new name as the longest of AutoDeclare's prefixes that it starts with."""
        if "_" not in name:
            for length in range(len(name), 0, -1):
                if model := self.prefixes.get(name[:length]):
                    return self.declare(model._replace(name=name))
        return None

    def declare(self, declaration: Named, table: Any = None) -> Variable:
        """Add a name or change its properties. The rank in `declaration` is replaced by the name's own."""
        name, kind = declaration.name, KINDS[type(declaration)]
        old = self.variables.get(name)
        if old is not None:
            _check_redeclaration(old, declaration, table)
            if isinstance(declaration, Function) and not declaration.commuting and not declaration.commutes_with:
                declaration = declaration._replace(commutes_with=old.declaration.commutes_with)
        if not isinstance(declaration, Set):
            declaration = declaration._replace(rank=old.rank if old else self._new_rank(name, kind))
        if kind == "set" or table is not None:
            self.one_offs += 1
        if old is None and isinstance(declaration, Symbol | Vector | Function) and declaration.weight:
            self.changes += 1  # of dimension_
        if old is not None:
            if old.declaration == declaration and old.table == table:
                return old
            self.changes += 1
        return self._enter(declaration, table)

    def add_prefix(self, model: Named) -> None:
        old = self.prefixes.get(model.name)
        if old is not None and type(old) is not type(model):
            raise SourceError(f"{model.name} has been declared as {with_article(KINDS[type(old)])} already")
        self.prefixes[model.name] = model
        self.one_offs += 1

    def set_dimension(self, dimension: Dimension) -> None:
        if dimension != self.dimension:
            self.dimension = dimension
            self.changes += 1
            self._news.append(dimension)

    def forget_expression(self, name: str) -> None:
        """Free the name of a dropped expression. If it comes back as an expression, it has its old number."""
        if name in self.variables and self.variables[name].kind == "expression":
            del self.variables[name]

    def exchange_expressions(self, first: str, second: str) -> None:
        """Swap their numbers. Statements resolved before then go on meaning the same terms."""
        numbers = self._numbers["expression"]
        numbers[first], numbers[second] = numbers[second], numbers[first]
        for name in (first, second):
            self._enter(ExpressionName(name, numbers[name]))

    def take_news(self) -> list[Declaration]:
        """The declarations made or changed since the last call; the first call has the built-in ones.

        After `restore` ranks are given out again, so a later declaration replaces an earlier one of its rank.
        """
        news, self._news = self._news, []
        return news

    def of_kind(self, kind: str) -> list[Variable]:
        """Built-in names included, in order of declaration."""
        return [variable for variable in self.variables.values() if variable.kind == kind]

    def weights(self) -> tuple[Node, ...]:
        """Each variable that was declared with a dimension, followed by that number."""
        pairs = ((found.node, getattr(found.declaration, "weight", 0)) for found in self.variables.values())
        return tuple(part for node, weight in pairs if weight for part in (node, Node("number", weight)))

    def snapshot(self) -> Snapshot:
        names = frozenset(name for name, variable in self.variables.items() if variable.kind not in self._numbers)
        return Snapshot(names, dict(self._next_ranks), dict(self.prefixes), self.dimension)

    def restore(self, snapshot: Snapshot) -> None:
        """Remove the names declared since. The others keep the properties that they have now."""
        for name, variable in list(self.variables.items()):
            if variable.kind not in self._numbers and name not in snapshot.names:
                self.changes += 1
                self._remove(variable)
        self._next_ranks = dict(snapshot.next_ranks)
        self.prefixes = dict(snapshot.prefixes)
        self.set_dimension(snapshot.dimension)

    def _new_rank(self, name: str, kind: str) -> int:
        if (numbers := self._numbers.get(kind)) is not None:
            return numbers.setdefault(name, len(numbers))
        self._next_ranks[kind] += 1
        return self._next_ranks[kind] - 1

    def _enter(self, declaration: Named, table: Any = None) -> Variable:
        name, kind = declaration.name, KINDS[type(declaration)]
        if isinstance(declaration, Set):
            node = Node("set", declaration)
        else:
            node = Node(kind, declaration.rank)
            self._news.append(declaration)
        if kind not in ("expression", "set"):
            self.leaves[name] = node
            self._spellings[node] = name
        if isinstance(declaration, Function) and declaration.tensor:
            self.tensors.add(declaration.rank)
        variable = self.variables[name] = Variable(name, kind, node, declaration, table)
        return variable

    def _remove(self, variable: Variable) -> None:
        del self.variables[variable.name]
        self.leaves.pop(variable.name, None)
        if variable.kind == "function":
            self.tensors.discard(variable.rank)


def _check_redeclaration(old: Variable, new: Named, table: Any) -> None:
    if isinstance(new, ExpressionName) and old.kind != "expression":
        raise SourceError(f"The name {old.name} of the expression is also the name of a variable")
    if old.kind != KINDS[type(new)]:
        raise SourceError(f"{old.name} has been declared as {with_article(old.kind)} already")
    if isinstance(new, Set):
        raise SourceError(f"There is already a set with the name {old.name}")
    if isinstance(new, Function):
        if new.tensor != old.declaration.tensor:
            change = "Function {} changed to tensor" if new.tensor else "Tensor {} changed to function"
            raise SourceError(change.format(old.name))
        if old.table is not None and table is None:
            raise SourceError(f"{old.name} has been declared as a table already")
