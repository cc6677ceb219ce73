"""Tables: declaring and filling them. `listing` has PrintTable, and `bases` the TableBase statement."""

from __future__ import annotations

from formc.directives import Area
from formc.hints import TYPE_CHECKING, Any
from formc.runtime.tables.table import forget_expressions, install, new_table
from formc.transpiler.ir import tables as ir
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.directives.tables.bases import Bases
    from formc.session import Session


class Directives(Area):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tables: dict[int, Any] = session.environment.shared.setdefault("tables", {})  # by the function's rank
        self._global: set[int] = set()
        self._must_be_full: list[tuple[Any, Location]] = []
        self._bases: Bases | None = None
        session.compiler.shortcuts[ir.Fill] = self.fill

    def table(self, rank: int) -> Any:
        if rank not in self.tables:  # its declaration was at fault, yet has declared the name
            shape = next(found.table for found in self.session.compiler.names.of_kind("function") if found.rank == rank)
            self.session.declare_news()
            install(rank, new_table(shape, self.session.worker), self.session.environment)
        return self.tables[rank]

    def declare_table(self, action: ir.DeclareTable, location: Location) -> None:
        table = new_table(action.shape, self.session.worker)
        install(action.rank, table, self.session.environment)
        if action.shape.must_be_full:
            self._must_be_full.append((table, location))

    def fill(self, action: ir.Fill, location: Location) -> None:
        table = self.tables.get(action.rank) or self.table(action.rank)
        if refilled := table.take(action, self.session.worker):
            for _ in range(refilled):
                self.session.warn("Table element was already defined. New definition will be used", location)

    def fill_expression(self, action: ir.FillExpression, location: Location) -> None:
        from formc.runtime.tables.contents import labelled_brackets

        table, entry = self.table(action.rank), self.session.catalogue.get(action.expression)
        if entry is None or entry.value is None or entry.status == "stored":
            raise SourceError("FillExpression needs an active expression")
        if len(entry.value) == 0:
            return
        if entry.value.bracketing is None:
            raise SourceError("Illegal attempt to put an expression without brackets in a table")
        shape: ir.Shape = table.shape
        for indices, value in labelled_brackets(entry.value, action.labels, shape.dimensions, self.session.worker):
            if all(lowest <= index <= highest for index, (lowest, highest) in zip(indices, shape.bounds, strict=False)):
                self._store_value(table, indices, value)

    def _store_value(self, table: Any, indices: ir.Indices, value: bytes) -> None:
        match = table.shape.match
        if match and match.pattern.wildcards:
            # Read anew, the names of the table's wildcards stand for their values.
            text = self._text_of_value(value)
            formula = self.session.compiler.scope.compact_formula(text, match.pattern)
            table.fill(indices, formula, text, self.session.worker)
        else:
            table.fill(indices, value, None, self.session.worker)

    def text_of(self, table: Any, indices: ir.Indices) -> str | None:
        """The element as FORM input; None for a stub."""
        position = table.positions[indices]
        content = table.contents[position]
        return self._text_of_value(content) if isinstance(content, bytes) else table.texts[position]

    def _text_of_value(self, value: bytes) -> str:
        from formc.runtime.printing.printer import printer_for

        return printer_for(self.session.worker).dollar_text(value)

    def clear_tables(self, action: ir.ClearTables, location: Location) -> None:
        for rank in action.ranks:
            self.table(rank).clear()

    def print_table(self, action: ir.PrintTable, location: Location) -> None:
        from formc.directives.tables.listing import print_table

        print_table(self, action)

    def table_base(self, action: ir.TableBase, location: Location) -> None:
        from formc.directives.tables.bases import Bases

        self._bases = self._bases or Bases(self)
        self._bases.carry_out(action, location)

    def before_module(self) -> None:
        declared, self._must_be_full = self._must_be_full, []
        for table, location in declared:
            size = 1
            for lowest, highest in table.shape.bounds:
                size *= max(highest - lowest + 1, 0)
            if missing := size - len(table.contents):
                count = "is one unfilled element" if missing == 1 else f"are {missing} unfilled elements"
                raise SourceError(f"In table {table.shape.name} there {count}", location)
        self.end_module()

    def end_module(self) -> None:
        """An element sees the value that an expression has at the time of its use."""
        forget_expressions(self.session.environment)

    def on_global(self) -> None:
        self._global = set(self.tables)

    def on_store(self) -> None:
        """A table that stays keeps all its elements, also those from after the `.global`."""
        for rank in set(self.tables) - self._global:
            install(rank, None, self.session.environment)

    def close(self) -> None:
        if self._bases:
            self._bases.close()
