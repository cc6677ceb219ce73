"""Tables and table bases."""

from __future__ import annotations

import re
from functools import partial

from formc.hints import Literal, NamedTuple
from formc.transpiler.builtins import FUNCTIONS
from formc.transpiler.ir.flow import Match
from formc.transpiler.ir.nodes import Function, Node
from formc.transpiler.names import Variable
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.syntax.items import integer, item, items
from formc.transpiler.syntax.text import split

STUB_RANK = FUNCTIONS["tbl_"].rank
Indices = tuple[int, ...]
Unfilled = Literal["strict", "relax", "zerofill", "onefill"]

_UNFILLED: dict[str, Unfilled] = {"strict": "strict", "relax": "relax", "zerofill": "zerofill", "onefill": "onefill"}
_RANGE = re.compile(r"([-+]*\d+):([-+]*\d+)")
_INDICES = re.compile(r"(?:-?\d{1,9},)*-?\d{1,9}")
_RANDOM = re.compile(r"(?i)random_|ranperm_")
_BASE = re.compile(r'"([^"]+)",?([A-Za-z]*),?(.*)')


class Shape(NamedTuple):
    """What a table's declaration says."""

    name: str
    commuting: bool
    sparse: bool
    dimensions: int
    bounds: tuple[tuple[int, int], ...]  # of a dense table
    arguments: str  # those after the indices, as written
    match: Match | None  # the same, as a pattern on tbl_
    unfilled: Unfilled  # what an element is that no Fill has defined
    checks_bounds: bool
    must_be_full: bool  # by the end of the module that declares it
    stub_rank: int = STUB_RANK


class DeclareTable(NamedTuple):
    rank: int
    shape: Shape
    directive = "tables"


class Element(NamedTuple):
    indices: Indices
    formula: Node
    text: str


class Fill(NamedTuple):
    rank: int
    elements: tuple[Element, ...]
    expressions: tuple[int, ...]  # the ranks of those that it mentions
    observes_order: bool
    directive = "tables"


class FillExpression(NamedTuple):
    rank: int
    expression: int
    labels: tuple[Node, ...]  # one symbol for each dimension, or one function
    directive = "tables"


class ClearTables(NamedTuple):
    ranks: tuple[int, ...]
    directive = "tables"


class PrintTable(NamedTuple):
    rank: int
    single_terms: bool
    log_only: bool
    file: str | None
    append: bool
    directive = "tables"


class TableBase(NamedTuple):
    file: str
    command: str
    tables: tuple[tuple[int, Indices | None], ...] = ()  # with the indices of a single element
    option: bool = False  # `readonly` after open; for on and off, which of them
    directive = "tables"


class TestUse(NamedTuple):
    tables: tuple[Node, ...]
    stub_rank: int = STUB_RANK
    runtime = "tables.stubs"


class Apply(NamedTuple):
    tables: tuple[Node, ...]
    most: int | None
    stub_rank: int = STUB_RANK
    runtime = "tables.stubs"


def declare_table(text: str, scope: Scope, *, commuting: bool) -> DeclareTable:
    *words, table = [item(piece) for piece in split(text) if piece] or [item("")]
    if table.kind != "call":
        raise SourceError("Illegal definition of table")
    options = [word.text.lower() for word in words]
    for option in options:
        if option not in ("sparse", "check", *_UNFILLED):
            raise SourceError(f"Illegal option in table definition: '{option}'")
    if old := scope.find(table.name):
        if old.table is not None:
            raise SourceError("Redefinition of an existing table is not allowed.")
        if old.kind == "function":
            scope.warn(f"Table now declares its function. The earlier declaration of {table.name} is obsolete")
    shape = _shape(table.name, [part.text for part in table.parts], options, commuting, scope)
    return DeclareTable(scope.declare_function(Function(table.name, 0, commuting), table=shape).rank, shape)


def _shape(name: str, fields: list[str], options: list[str], commuting: bool, scope: Scope) -> Shape:
    sparse = "sparse" in options
    bounds: list[tuple[int, int]] = []
    if sparse and fields and fields[0].startswith("<"):
        raise SourceError("A table with a variable number of indices is not supported")
    if sparse and not (fields and fields[0].isdigit()):
        raise SourceError("First argument in a sparse table must be a number of dimensions")
    while not sparse and len(bounds) < len(fields) and (limits := _RANGE.fullmatch(fields[len(bounds)])):
        bounds.append((integer(limits[1]), integer(limits[2])))
    arguments = ",".join(fields[1 if sparse else len(bounds) :])
    unfilled = _UNFILLED[next((option for option in reversed(options) if option in _UNFILLED), "strict")]
    return Shape(
        name,
        commuting,
        sparse,
        dimensions=integer(fields[0]) if sparse else len(bounds),
        bounds=tuple(bounds),
        arguments=arguments,
        match=Match(scope.pattern(f"tbl_({arguments})")) if arguments else None,
        unfilled="relax" if sparse and unfilled == "strict" else unfilled,
        checks_bounds="check" in options or unfilled in ("zerofill", "onefill"),
        must_be_full="strict" in options and unfilled == "strict" and not sparse,
    )


def _table(name: str, scope: Scope) -> Variable:
    variable = scope.find(name)
    if variable is None or variable.table is None:
        raise SourceError(f"{name} should be a previously declared table")
    return variable


def _element(text: str, scope: Scope) -> tuple[Variable, Indices]:
    """The left-hand side of a Fill."""
    name, _, field = text.partition("(") if not text.startswith("[") else _after_brackets(text)
    table = _table(name, scope)
    field = field.removesuffix(")")
    if _INDICES.fullmatch(field):
        indices = tuple(map(int, field.split(",")))
    elif all(item(piece).kind == "number" for piece in split(field)):
        indices = tuple(map(integer, split(field)))
    else:
        raise SourceError("Table arguments in fill statement should be numbers")
    if len(indices) != table.table.dimensions:
        raise SourceError(f"Incorrect number of table arguments in fill statement. Should be {table.table.dimensions}")
    for number, (lowest, highest) in enumerate(table.table.bounds):
        if not lowest <= indices[number] <= highest:
            raise SourceError(f"Value {indices[number]} for argument {number + 1} of table out of bounds")
    return table, indices


def _after_brackets(text: str) -> tuple[str, str, str]:
    """`str.partition` at the parenthesis, for a name such as [a(b)]."""
    end = text.rfind("]") + 1
    return text[:end], "(", text[end + 1 :]


def fill(text: str, scope: Scope) -> Fill:
    left, right = scope.sides(text)
    table, first = _element(left, scope)
    shape: Shape = table.table
    formulas = split(right) or [""]
    if shape.sparse and len(formulas) > 1:
        raise SourceError("In sparse tables one can fill only one element at a time")
    scope.do_not_reuse()  # a Fill hardly ever recurs, and there may be very many
    elements = []
    indices: Indices | None = first
    for formula in formulas:
        if indices is None:
            scope.warn("The Fill statement has more elements than the table has room for")
            break
        elements.append(Element(indices, scope.formula(formula, shape.match and shape.match.pattern), formula))
        indices = _following(indices, shape) if len(formulas) > 1 else None
    expressions = tuple(used.rank for used in scope.uses.values() if used and used.kind == "expression")
    if expressions or "$" in right:
        scope.warn("An expression or $-variable in a Fill statement is looked up only when the element is used")
    return Fill(table.rank, tuple(elements), expressions, "_" in right and bool(_RANDOM.search(right)))


def _following(indices: Indices, shape: Shape) -> Indices | None:
    """The last index runs fastest."""
    for place in reversed(range(len(indices))):
        if indices[place] < shape.bounds[place][1]:
            return (*indices[:place], indices[place] + 1, *(lowest for lowest, _ in shape.bounds[place + 1 :]))
    return None


def fill_expression(text: str, scope: Scope) -> FillExpression:
    left, right = scope.sides(text)
    table, source = _table(left, scope), item(right)
    if source.kind != "call" or not source.parts:
        raise SourceError(f"{right} should be an active expression with arguments")
    labels = tuple(scope.demand(part.text, "symbol", "function").node for part in source.parts)
    kinds = [label.kind for label in labels]
    if kinds != ["function"] and kinds != ["symbol"] * table.table.dimensions:
        raise SourceError(f"This table needs {table.table.dimensions} symbols for its array indices")
    return FillExpression(table.rank, scope.demand(source.name, "expression").rank, labels)


def clear_tables(text: str, scope: Scope, *, only_sparse: bool) -> ClearTables:
    tables = [_table(entry.text, scope) for entry in items(text)]
    if not tables:
        raise SourceError("The statement needs at least one table")
    return ClearTables(tuple(_sparse(table).rank if only_sparse else table.rank for table in tables))


def _sparse(table: Variable) -> Variable:
    if not table.table.sparse:
        raise SourceError(f"{table.name} should be a sparse table")
    return table


def print_table(text: str, scope: Scope) -> PrintTable:
    match = re.fullmatch(r"((?:[-+][fsFS],?)*)([^>]+?),?(?:(>>?),?(.+))?", text)
    if not match:
        raise SourceError("Proper syntax is PrintTable [+f] [+s] table [> file]")
    options = {letter.lower(): sign == "+" for sign, letter in re.findall(r"([-+])(\w)", match[1])}
    rank = _table(match[2], scope).rank
    return PrintTable(rank, options.get("s", False), options.get("f", False), match[4], match[3] == ">>")


def table_base(text: str, scope: Scope) -> TableBase:
    match = _BASE.fullmatch(text)
    if not match:
        raise SourceError('Proper syntax is TableBase "file" command')
    file, command, rest = match[1], match[2].lower(), match[3]
    if command in ("on", "off") and rest.lower() == "compress":
        return TableBase(file, "compress", option=command == "on")
    if command == "open" and rest.lower() == "readonly":
        return TableBase(file, command, option=True)
    if command in ("create", "open", "audit") and not rest:
        return TableBase(file, command)
    if command == "addto" and rest:
        return TableBase(file, command, tuple(_addition(entry.text, scope) for entry in items(rest)))
    if command in ("load", "enter", "use"):
        return TableBase(file, command, tuple((_sparse(_table(entry.text, scope)).rank, None) for entry in items(rest)))
    raise SourceError(f"Unrecognized option in TableBase statement: {command} {rest}".rstrip())


def _addition(text: str, scope: Scope) -> tuple[int, Indices | None]:
    table, indices = _element(text, scope) if text.endswith(")") else (_table(text, scope), None)
    return _sparse(table).rank, indices


def test_use(text: str, scope: Scope) -> TestUse:
    return TestUse(tuple(_sparse(_table(entry.text, scope)).node for entry in items(text)))


def apply(text: str, scope: Scope) -> Apply:
    entries = items(text)
    most = entries.pop(0).integer() if entries and entries[0].kind == "number" else None
    return Apply(tuple(_sparse(_table(entry.text, scope)).node for entry in entries), most)


RESOLVERS: dict[str, Resolver] = {
    "table": partial(declare_table, commuting=True),
    "ctable": partial(declare_table, commuting=True),
    "ntable": partial(declare_table, commuting=False),
    "fill": fill,
    "fillexpression": fill_expression,
    "cleartable": partial(clear_tables, only_sparse=False),
    "deallocatetable": partial(clear_tables, only_sparse=True),
    "printtable": print_table,
    "tablebase": table_base,
    "testuse": test_use,
    "apply": apply,
}
