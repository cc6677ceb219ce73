"""The TableBase statement. A loaded element is a stub; its formula, once entered, waits in the table's spare."""

from __future__ import annotations

import os

from formc.directives.tables import base_file
from formc.directives.tables.base_file import BaseFile, Heading, spelled
from formc.hints import TYPE_CHECKING, Any
from formc.runtime.tables.table import new_table
from formc.transpiler.ir.tables import Indices, TableBase
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.directives.tables import Directives


class Bases:
    def __init__(self, area: Directives) -> None:
        self._area = area
        self._session = area.session
        self._open: dict[str, BaseFile] = {}

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()

    def carry_out(self, action: TableBase, location: Location) -> None:
        try:
            if action.command in ("create", "open"):
                self._open_base(action, location)
            elif action.file in self._open:
                self._work_on(self._open[action.file], action, location)
            else:
                raise SourceError(f"No open tablebase with the name {action.file}")
        except base_file.FAULTS as error:
            reason = getattr(error, "strerror", None) or error
            raise SourceError(f"Cannot use the table base {action.file}: {reason}") from None

    def _open_base(self, action: TableBase, location: Location) -> None:
        if action.file in self._open:
            self._open.pop(action.file).close()
        candidates = [
            os.fsdecode(os.path.join(folder, action.file).encode("latin-1"))
            for folder in self._session.sources.search_path()
        ]
        path = next(filter(os.path.exists, candidates), None) if action.command == "open" else None
        if path is None:
            if action.option:
                raise SourceError(f"Trying to open non-existent TableBase in readonly mode: {action.file}")
            path = candidates[0]
            base_file.create(path)
        base = self._open[action.file] = BaseFile(path, read_only=action.option)
        for heading in base.headings():
            self._table_for(heading, location)

    def _table_for(self, heading: Heading, location: Location) -> Any:
        """The program's table of that name, which is declared now if need be."""
        scope = self._session.compiler.scope
        variable = scope.names.find(heading.name)
        if variable is None or variable.table is None:
            keyword = "table" if heading.commuting else "ntable"
            action = self._resolve(f"{keyword},sparse,{heading.unfilled},{_declaration(heading)}")
            self._area.declare_table(action, location)
            return self._area.table(action.rank)
        if not variable.table.sparse or variable.table.dimensions != heading.dimensions:
            raise SourceError(f"The table {heading.name} differs from the one in the table base")
        return self._area.table(variable.rank)

    def _resolve(self, statement: str) -> Any:
        scope = self._session.compiler.scope
        scope.uses.clear()
        try:
            action = scope.statement(statement)
        except SourceError as error:
            reason = (scope.errors[0] if scope.errors else error).message
            raise SourceError(f"{reason}, in the table base") from None
        finally:
            scope.errors.clear()
            scope.warnings.clear()
        self._session.declare_news()
        return action

    def _work_on(self, base: BaseFile, action: TableBase, location: Location) -> None:
        if action.command == "compress":
            base.compresses = action.option
        elif action.command == "audit":
            for heading in base.headings():
                lines = [f"    {heading.name}({spelled(indices)})" for indices in base.indices(heading.name)]
                self._session.output.message("\n".join([f"Table,sparse,{_declaration(heading)}", *lines]))
        elif action.command == "addto":
            self._add(base, action)
        else:
            chosen = {self._area.table(rank).shape.name for rank, _ in action.tables}
            for heading in base.headings():
                if heading.name in chosen or not chosen:
                    self._bring_in(base, self._table_for(heading, location), action.command)

    def _bring_in(self, base: BaseFile, table: Any, command: str) -> None:
        """`load` makes the missing stubs, `enter` all stubs and formulas, `use` the formulas that are wanted."""
        if command == "use":
            entered = table.spare.positions if table.spare else ()
            self._enter(base, table, [indices for indices in table.wanted() if indices not in entered])
            return
        listed = base.indices(table.shape.name)
        for indices in listed:
            if command == "enter" or indices not in table.positions:
                table.fill(indices, None, None, self._session.worker)
        if command == "enter":
            self._enter(base, table, listed)

    def _enter(self, base: BaseFile, table: Any, wanted: list[Indices]) -> None:
        name = table.shape.name
        for indices in wanted:
            text = base.formula(name, indices)
            if text is not None:
                table.spare = table.spare or new_table(table.shape, self._session.worker)
                table.spare.take(self._resolve(f"fill,{name}({spelled(indices)})={text}"), self._session.worker)

    def _add(self, base: BaseFile, action: TableBase) -> None:
        if base.read_only:
            raise SourceError(f"Tablebase with the name {action.file} opened in read only mode")
        present = {heading.name: heading for heading in base.headings()}
        additions = []
        for rank, single in action.tables:
            table = self._area.table(rank)
            shape = table.shape
            heading = Heading(shape.name, shape.dimensions, shape.arguments, shape.commuting, shape.unfilled)
            if shape.name not in present:
                self._session.output.message(f"We add the name {shape.name}")
            if present.setdefault(shape.name, heading).dimensions != shape.dimensions:
                raise SourceError(f"The table {shape.name} differs from the one in the table base")
            if single is not None and single not in table.positions:
                raise SourceError(f"Element {spelled(single)} has not been defined")
            texts = {
                indices: self._text(table, indices) for indices in (table.positions if single is None else [single])
            }
            additions.append((heading, {indices: text for indices, text in texts.items() if text is not None}))
        base.add(additions)

    def _text(self, table: Any, indices: Indices) -> str | None:
        """A stub is never written: it would take the place of the formula that it stands for."""
        text = self._area.text_of(table, indices)
        if text is None and table.spare and indices in table.spare.positions:
            return self._area.text_of(table.spare, indices)
        return text


def _declaration(heading: Heading) -> str:
    return f"{heading.name}({heading.dimensions}{',' if heading.arguments else ''}{heading.arguments})"
