"""Tables and table bases."""

from __future__ import annotations

from functools import partial

from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.flow import Match
from formc.transpiler.ir.nodes import Function
from formc.transpiler.ir.tables import (
    Apply,
    ClearTables,
    DeclareTable,
    FillExpression,
    Indices,
    PrintTable,
    Shape,
    TableBase,
    TestUse,
    Unfilled,
)
from formc.transpiler.names import Variable
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.fills import element_named, fill, table_named
from formc.transpiler.syntax.items import item, items
from formc.transpiler.syntax.text import integer, is_integer, split

_UNFILLED: dict[str, Unfilled] = {"strict": "strict", "relax": "relax", "zerofill": "zerofill", "onefill": "onefill"}


def declare_table(text: str, scope: Scope, *, commuting: bool) -> DeclareTable:
    *words, table = [item(piece) for piece in split(text) if piece] or [item("")]
    if table.kind != "call":
        raise SourceError("Illegal definition of table")
    options = [word.text.lower() for word in words]
    for option in options:
        if option not in ("sparse", "check", *_UNFILLED):
            raise PlacedError(
                f"Illegal option in table definition: '{option}'", option, known=("sparse", "check", *_UNFILLED)
            )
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
    for field in () if sparse else fields:
        lowest, _, highest = field.partition(":")
        if not (is_integer(lowest) and is_integer(highest)):
            break
        bounds.append((integer(lowest), integer(highest)))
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


def fill_expression(text: str, scope: Scope) -> FillExpression:
    left, right = scope.sides(text)
    table, source = table_named(left, scope), item(right)
    if source.kind != "call" or not source.parts:
        raise SourceError(f"{right} should be an active expression with arguments")
    labels = tuple(scope.demand(part.text, "symbol", "function").node for part in source.parts)
    kinds = [label.kind for label in labels]
    if kinds != ["function"] and kinds != ["symbol"] * table.table.dimensions:
        raise SourceError(f"This table needs {table.table.dimensions} symbols for its array indices")
    return FillExpression(table.rank, scope.demand(source.name, "expression").rank, labels)


def clear_tables(text: str, scope: Scope, *, only_sparse: bool) -> ClearTables:
    tables = [table_named(entry.text, scope) for entry in items(text)]
    if not tables:
        raise SourceError("The statement needs at least one table")
    return ClearTables(tuple(_sparse(table).rank if only_sparse else table.rank for table in tables))


def _sparse(table: Variable) -> Variable:
    if not table.table.sparse:
        raise SourceError(f"{table.name} should be a sparse table")
    return table


def print_table(text: str, scope: Scope) -> PrintTable:
    import re

    match = re.fullmatch(r"((?:[-+][fsFS],?)*)([^>]+?),?(?:(>>?),?(.+))?", text)
    if not match:
        raise SourceError("Proper syntax is PrintTable [+f] [+s] table [> file]")
    options = {letter.lower(): sign == "+" for sign, letter in re.findall(r"([-+])(\w)", match[1])}
    rank = table_named(match[2], scope).rank
    return PrintTable(rank, options.get("s", False), options.get("f", False), match[4], match[3] == ">>")


def table_base(text: str, scope: Scope) -> TableBase:
    import re

    match = re.fullmatch(r'"([^"]+)",?([A-Za-z]*),?(.*)', text)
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
        return TableBase(
            file, command, tuple((_sparse(table_named(entry.text, scope)).rank, None) for entry in items(rest))
        )
    raise SourceError(f"Unrecognized option in TableBase statement: {command} {rest}".rstrip())


def _addition(text: str, scope: Scope) -> tuple[int, Indices | None]:
    table, indices = element_named(text, scope) if text.endswith(")") else (table_named(text, scope), None)
    return _sparse(table).rank, indices


def test_use(text: str, scope: Scope) -> TestUse:
    return TestUse(tuple(_sparse(table_named(entry.text, scope)).node for entry in items(text)))


def apply(text: str, scope: Scope) -> Apply:
    entries = items(text)
    most = entries.pop(0).integer() if entries and entries[0].kind == "number" else None
    return Apply(tuple(_sparse(table_named(entry.text, scope)).node for entry in entries), most)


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
