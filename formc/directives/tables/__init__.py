"""Tables: declaring and filling them. `listing` has PrintTable, and `bases` the TableBase statement."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from formc.directives import Area
from formc.runtime.tables.table import Table
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import Location, SourceError
from formc.transpiler.statements import tables as ir

if TYPE_CHECKING:
    from formc.directives.tables.bases import Bases
    from formc.session import Session


class Directives(Area):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tables: dict[int, Any] = {}  # by the rank of the function
        self.texts: dict[Any, dict[ir.Indices, str]] = {}  # by Table: the right-hand sides as written
        self._global: set[int] = set()
        self._must_be_full: list[tuple[Any, Location]] = []
        self._with_expressions: set[tuple[Any, ir.Indices]] = set()
        self._bases: Bases | None = None
        session.environment.shared["tables"] = self.texts.keys()

    def new_table(self, shape: ir.Shape) -> Any:
        kind = Table
        if shape.match:
            from formc.runtime.tables.wildcards import PatternTable

            kind = PatternTable
        table = kind(shape, self.session.worker)
        self.texts[table] = {}
        return table

    def declare_table(self, action: ir.DeclareTable, location: Location) -> None:
        table = self.tables[action.rank] = self.new_table(action.shape)
        self.session.environment.set_evaluator(action.rank, table)
        if action.shape.must_be_full:
            self._must_be_full.append((table, location))

    def fill(self, action: ir.Fill, location: Location) -> None:
        table = self.tables[action.rank]
        for element in action.elements:
            if element.indices in table.positions:
                self.session.warn("Table element was already defined. New definition will be used", location)
        self.take_elements(table, action)

    def take_elements(self, table: Any, action: ir.Fill) -> None:
        table.observes_order |= action.observes_order
        for element in action.elements:
            self.store(table, element.indices, element.formula)
            self.texts[table][element.indices] = element.text
            if action.uses_expressions:
                self._with_expressions.add((table, element.indices))

    def store(self, table: Any, indices: ir.Indices, content: Node | bytes | None) -> None:
        table.fill(indices, content, self.session.worker)
        if table.is_awaited:
            table.is_awaited = False
            self.session.environment.revision += 1

    def fill_expression(self, action: ir.FillExpression, location: Location) -> None:
        from formc.runtime.tables.contents import labelled_brackets

        table, entry = self.tables[action.rank], self.session.catalogue.get(action.expression)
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
            text = self.texts[table][indices] = self._text_of_value(value)
            self.store(table, indices, self.session.compiler.scope.formula(text, match.pattern))
        else:
            self.store(table, indices, value)

    def text_of(self, table: Any, indices: ir.Indices) -> str | None:
        """The element as FORM input; None for a stub."""
        content = table.contents[table.positions[indices]]
        if isinstance(content, bytes):
            return self._text_of_value(content)
        return None if content is None else self.texts[table][indices]

    def _text_of_value(self, value: bytes) -> str:
        from formc.runtime.printing.printer import printer_for

        return printer_for(self.session.worker).dollar_text(value)

    def clear_tables(self, action: ir.ClearTables, location: Location) -> None:
        for rank in action.ranks:
            table = self.tables[rank]
            self.texts.pop(table.spare, None)
            self.texts[table].clear()
            table.clear()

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
            if missing := size - len(table.positions):
                count = "is one unfilled element" if missing == 1 else f"are {missing} unfilled elements"
                raise SourceError(f"In table {table.shape.name} there {count}", location)
        self.end_module()

    def end_module(self) -> None:
        """An element sees the value that an expression has at the time of its use."""
        for table, indices in self._with_expressions:
            if indices in table.positions:
                table.forget_formula(indices)

    def on_global(self) -> None:
        self._global = set(self.tables)

    def on_store(self) -> None:
        """A table that stays keeps all its elements, also those from after the `.global`."""
        for rank in set(self.tables) - self._global:
            table = self.tables.pop(rank)
            self.texts.pop(table.spare, None)
            del self.texts[table]
            self.session.environment.set_evaluator(rank, None)
        self._with_expressions = {pair for pair in self._with_expressions if pair[0] in self.texts}

    def close(self) -> None:
        if self._bases:
            self._bases.close()
