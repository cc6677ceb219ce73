"""What a resolver may ask of the compiler: formulas, patterns, names and sets, all from text.

    def chain_in(text: str, scope: Scope) -> ChainIn:
        return ChainIn(scope.demand(text, "function").rank)

Every method raises `SourceError` on text that does not fit. `syntax.text` has the means to cut up text of an
unusual shape: `split`, `closing`, `find_outside` and `name_end`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from formc.hints import Any
from formc.transpiler import builtins
from formc.transpiler.faults import PlacedError, ReportedError
from formc.transpiler.ir.flow import Selection
from formc.transpiler.ir.nodes import Dollar, ExpressionName, Function, Node, Pattern, Set, Symbol
from formc.transpiler.names import Names, Variable, with_article
from formc.transpiler.nesting import Headroom
from formc.transpiler.reading import Reading
from formc.transpiler.source import SourceError
from formc.transpiler.statements.keywords import find_resolver, split_keyword
from formc.transpiler.syntax.items import Item, items
from formc.transpiler.syntax.reader import PatternReader, Reader
from formc.transpiler.syntax.text import find_outside, is_name


class Scope(Reading):
    def __init__(self, names: Names, is_defined: Callable[[str], bool]) -> None:
        super().__init__(names)
        self.is_defined = is_defined  # whether the preprocessor has a variable of that name
        self.headroom = Headroom()

        # About the statement at hand. The compiler reads and resets them.
        self.errors: list[SourceError] = []
        self.warnings: list[str] = []

    # Formulas and patterns

    def reader(self, pattern: Pattern | None) -> Reader:
        return Reader(self, pattern)

    def pattern(self, text: str) -> Pattern:
        """`pattern("f(x?pos_,?a)*p?.q")`. It is one term, without a coefficient other than a sign."""
        return PatternReader(self).read_pattern(text)

    def sides(self, text: str) -> tuple[str, str]:
        """`sides("f(x?{>=0})=x")` gives the texts "f(x?{>=0})" and "x"."""
        at = find_outside(text, "=")
        if at < 0:
            raise SourceError("The statement needs an = sign")
        return text[:at], text[at + 1 :]

    # Lists

    def items(self, text: str) -> list[Item]:
        """`items('f,-2,1:3,{a,b},"s",size=4,g(1,x)')` gives seven `Item`s, with no name looked up yet."""
        return items(text)

    def value(self, text: str) -> Node:
        """An integer, a dollar or a dollar's factor: `value("-2")`, `value("$n")`, `value("$x[0]")`."""
        node = self.formula(text)
        if not text or node.kind not in ("number", "dollar", "dollar_factor"):
            raise SourceError(f"Expected a number or a $-variable instead of '{text}'")
        return node

    def set(self, text: str) -> Set:
        """`set("pos_")`, `set("indices")`, `set("{a,b}")`, `set("{>0,<5}")`."""
        if is_name(text):
            return self.demand(text, "set").declaration
        return Reader(self).read_set(text)

    def functions(self, text: str) -> tuple[int, ...]:
        """The ranks of functions given by name or in sets: `functions("f,{g,h},others")`."""
        ranks: list[int] = []
        for item in items(text):
            node = self.lookup(item.text).node if item.kind == "name" else Node("set", self.set(item.text))
            members = node.value.elements if node.kind == "set" else (node,)
            if not members or any(member.kind != "function" for member in members):
                raise SourceError(f"{item.text} is not a function or a set of functions")
            ranks += [member.value for member in members]
        return tuple(ranks)

    def selections(self, text: str) -> tuple[Selection, ...]:
        """`selections("2,f,1,{g,h}")`: the second argument of any function, the first of f, and all of g and h.

        An empty text gives the one Selection of everything. Options, such as SplitArg's `(x)`, are cut off first.
        """
        groups: list[tuple[tuple[int, ...], list[Node]]] = []
        for item in items(text):
            if item.kind == "number" and item.integer() < 0:
                raise SourceError(f"Illegal argument number {item.text}")
            if item.kind in ("number", "dollar"):
                groups = groups or [((), [])]
                groups[-1][1].append(self.value(item.text))
            else:
                groups.append((self.functions(item.text), []))
        return tuple(
            Selection(functions, () if Node("number", 0) in positions else tuple(positions))  # 0 means all
            for functions, positions in groups or [((), [])]
        )

    # Names

    def lookup(self, name: str) -> Variable:
        """`lookup("x1")`, of whatever kind. AutoDeclare may declare it; otherwise it must exist."""
        if variable := self.find(name):
            if variable.name in builtins.UNSUPPORTED:
                raise SourceError(f"{variable.name} is not supported")
            return variable
        if name.startswith("$"):
            raise PlacedError(f"Undefined variable {name}", name, known=self._names_like(name))
        if not is_name(name):
            raise SourceError(f"Illegal name: '{name}'")
        if variable := self.names.autodeclare(name):
            del self.uses[name]
            return variable
        if name not in self.names.undeclared:
            self.names.undeclared.add(name)
            self.errors.append(PlacedError(f"Undeclared variable {name}", name, known=self._names_like(name)))
        raise ReportedError

    def _names_like(self, name: str) -> Iterator[str]:
        for other in self.names.variables:
            if other[0] not in "(?" and (other[0] == "$") == (name[0] == "$"):
                yield other

    def demand(self, name: str, *kinds: str) -> Variable:
        """`demand("p", "vector").rank`; `demand("F", "expression")`; `demand("t", "function").table`.

        The kinds are symbol, vector, index, function (tensors and tables too), set, expression and dollar.
        """
        variable = self.lookup(name)
        if variable.kind not in kinds:
            raise PlacedError(f"{name} is not {' or '.join(map(with_article, kinds))}", name)
        return variable

    def dollar(self, name: str, create: bool = False) -> int:
        """The number of `dollar("$x")`. A statement that gives it a value may `create` it."""
        variable = self.names.variables.get(name)
        if variable and variable.kind == "dollar":
            return variable.node.value
        if not (name.startswith("$") and is_name(name[1:])):
            raise SourceError(f"Illegal name for a $-variable: '{name}'")
        return (self.names.declare(Dollar(name, 0)) if create else self.lookup(name)).rank

    # Declaring

    def declare_expression(self, name: str) -> int:
        """The number of the expression in `Local F = ...`, whether new or not. A name keeps its number for good."""
        variable = self.uses[name] = self.names.declare(ExpressionName(checked_name(name), 0))
        return variable.rank

    def declare_symbol(self, name: str) -> Variable:
        """`declare_symbol("x")`. A symbol that exists keeps its properties."""
        old = self.names.find(name)
        return old if old and old.kind == "symbol" else self.names.declare(Symbol(checked_name(name), 0))

    def declare_function(self, function: Function, table: Any = None) -> Variable:
        """`declare_function(Function("t", 0, commuting=True, evaluator=...), table=shape).rank`.

        The rank is filled in. `table` is any immutable value; it comes back as `demand("t", "function").table`,
        and lives as long as the name. Declaring the name again replaces it.
        """
        checked_name(function.name)
        return self.names.declare(function, table)

    def name_extra_symbols(self, name: str, array: bool) -> None:
        """From here on `Y1_` is the first extra symbol. Their notation as an array, `Y(1)`, is only for output."""
        self.names.extra_symbol_stem = name
        self.do_not_reuse()

    # The statement itself

    def statement(self, text: str) -> Any:
        """The IR of a statement inside this one: `statement("id,x=y")`. It cannot open or close a block."""
        keyword, rest = split_keyword(text)
        return find_resolver(keyword.area, keyword.name)(rest, self)

    def warn(self, message: str) -> None:
        """`warn("Empty set")` prints `file Line N --> Warning: Empty set`."""
        self.warnings.append(message)

    def do_not_reuse(self) -> None:
        """Have this statement resolved anew when it recurs, because its resolver read something outside the scope."""
        self.reusable = False


def checked_name(name: str) -> str:
    """`name`, if a program may declare it."""
    if not is_name(name) or ("_" in name and not name.startswith("[")):
        raise SourceError(f"Illegally formed name '{name}'")
    return name
