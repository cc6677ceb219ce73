"""The front end as the session drives it: statements go in one at a time, and IR comes out.

    compiler = Compiler(report=print)
    for statement in statements_of_a_module:
        if directive := compiler.add(statement):
            ...                                  # act on it now
    body = compiler.finish_module(location)
    if not compiler.failures:
        ...                                      # tell the runtime `compiler.take_declarations()`, run `body`

No method raises on a faulty statement. It is reported and counted, and compiling goes on.

`compiler.names` serves the rest of the session: `snapshot()` at `.global` and `restore()` at `.store`,
`forget_expression()` after a drop, `find()` for the preprocessor, and for stored expressions `of_kind()` to list
the variables and `declare()` to bring one back under a new rank. `.clear` takes a new Compiler.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from formc.hints import Any, NamedTuple
from formc.transpiler.blocks import Blocks, Closing, OneLine
from formc.transpiler.ir.flow import Body, Statement
from formc.transpiler.ir.nodes import Declaration, Node
from formc.transpiler.names import Names, Variable
from formc.transpiler.scope import Scope, split_keyword
from formc.transpiler.source import Location, SourceError, SourceStatement
from formc.transpiler.statements.keywords import Category, find_resolver
from formc.transpiler.syntax.reader import ReportedError
from formc.transpiler.syntax.text import tidy

T = TypeVar("T")

# The IR of a statement takes some fifty times the room of its text.
_MOST_REMEMBERED_TEXT = 8_000_000


class _Resolved(NamedTuple):
    category: Category
    action: Any
    uses: tuple[tuple[str, Variable | None], ...]  # it holds while these names still mean the same


class Compiler:
    def __init__(self, report: Callable[[str], None], is_defined: Callable[[str], bool] = lambda name: True) -> None:
        """`report` gets each error and warning as a line. `is_defined` knows the preprocessor's variables."""
        self.names = Names()
        self.scope = Scope(self.names, is_defined)
        self.failures = 0  # the number of faulty statements so far
        self.show_warnings = True
        self.checks_order = True  # of the kinds of statements in a module
        self._report = report
        self._blocks = Blocks()
        self._stage = 0
        self._last_location = Location("", 0)
        self._suspended: list[tuple[Blocks, int]] = []  # the modules that an #inside has interrupted
        self._resolved: dict[str, _Resolved] = {}
        self._resolved_size = 0
        self._resolved_changes = 0

    def add(self, statement: SourceStatement) -> Statement | None:
        """Compile the module's next statement. A directive is returned; an executable statement joins the body."""
        self._last_location = statement.location
        return self._guarded(statement.location, self._add, statement.text, statement.location)

    def finish_module(self, location: Location) -> Body:
        """The module's executable statements. `location` is that of the instruction which ends it."""
        while self._suspended:
            self.fail(SourceError("#inside without #endinside"), location)
            self._blocks, self._stage = self._suspended.pop()
        blocks, self._blocks, self._stage = self._blocks, Blocks(), 0
        return self._finish(blocks, location)

    def take_declarations(self) -> list[Declaration]:
        """Those that are new or changed since the last call. Any statement may declare, through AutoDeclare."""
        return self.names.take_news()

    def fail(self, error: SourceError, location: Location) -> None:
        """Report and count a faulty statement, also one that the session found fault with."""
        error.location = error.location or location
        self._report(str(error))
        self.failures += 1

    # For the preprocessor. Each gives None after an error.

    def formula(self, text: str, location: Location) -> Node | None:
        return self._guarded(location, self.scope.formula, tidy(text))

    def assignment(self, text: str, location: Location) -> Statement | None:
        """`#$x = 1;` has the text "$x = 1", and gives an AssignDollar."""
        resolved = self._guarded(location, self._resolve, text)
        return Statement(resolved.action, location, text) if resolved else None

    def open_inside(self, dollars: str, location: Location) -> None:
        """`#inside $a,$b`: the statements added from here to `close_inside` are its body, not the module's."""
        self._suspended.append((self._blocks, self._stage))
        self._blocks, self._stage = Blocks(), 0
        self.add(SourceStatement(f"inside {dollars}", location))

    def close_inside(self, location: Location) -> Statement | None:
        """`#endinside` gives the Inside statement, to be run once."""
        if not self._suspended:
            self.fail(SourceError("#endinside without #inside"), location)
            return None
        self.add(SourceStatement("endinside", location))
        body = self._finish(self._blocks, location)
        self._blocks, self._stage = self._suspended.pop()
        return body[0] if body and not self.failures else None

    def _finish(self, blocks: Blocks, location: Location) -> Body:
        unclosed = blocks.unclosed()
        for opening in unclosed:
            block = opening.action.block
            place = f"{self._last_location} --> " if block == "repeat" else ""  # FORM blames a line only for this one
            self._report(f"{place}End{block} statement missing for the {block} at {opening.location}")
        if unclosed:
            self.failures += 1
            return ()
        return self._guarded(location, blocks.finish) or ()

    def _add(self, text: str, location: Location) -> Statement | None:
        if not text.strip(" \t\n,"):
            return None
        action = self._resolve(text, in_module=True).action
        if action is None:
            return None
        if type(action) is OneLine:
            self._blocks.add(Statement(action.head, location, text))
            try:
                return self._add(action.rest, location)
            finally:
                self._blocks.add(Statement(Closing(action.head.block), location, text))
        statement = Statement(action, location, text)
        if hasattr(action, "directive"):
            return statement
        self._blocks.add(statement)
        return None

    def _resolve(self, text: str, in_module: bool = False) -> _Resolved:
        if known := self._recall(text):
            if in_module:
                self._advance(known.category)
            return known
        keyword, rest = split_keyword(tidy(text).lstrip(","))
        if in_module:
            self._advance(keyword.category)
        names, scope = self.names, self.scope
        scope.uses.clear()
        scope.reusable = True
        before = (names.one_offs, names.changes)
        action = find_resolver(keyword.area, keyword.name)(rest, scope)
        resolved = _Resolved(keyword.category, action, tuple(scope.uses.items()))
        # Reusing a statement skips its resolver, which is right only if running it again would have no effect.
        if scope.reusable and before == (names.one_offs, names.changes) and not (scope.errors or scope.warnings):
            self._resolved[text] = resolved
            self._resolved_size += len(text)
        return resolved

    def _recall(self, text: str) -> _Resolved | None:
        if self._resolved_changes != self.names.changes or self._resolved_size > _MOST_REMEMBERED_TEXT:
            self._resolved.clear()
            self._resolved_size, self._resolved_changes = 0, self.names.changes
        known = self._resolved.get(text)
        if known and known.uses and any(self.names.find(name) != variable for name, variable in known.uses):
            return None
        return known

    def _advance(self, category: Category) -> None:
        """The statement is still resolved when out of order, so that the names it declares cause no more errors."""
        if self._stage > category.latest and self.checks_order:
            self.scope.errors.append(
                f"{category.name} out of order. The order in a module is: declarations, specifications,"
                " definitions, statements, output control statements"
            )
        elif self._stage < category.stage:
            self._stage = category.stage

    def _guarded(self, location: Location, work: Callable[..., T], *arguments: Any) -> T | None:
        scope, result = self.scope, None
        try:
            result = work(*arguments)
        except ReportedError:
            pass
        except SourceError as error:
            scope.errors.append(error.message)
            location = error.location or location
        except RecursionError:
            scope.errors.append("The statement is nested too deeply")
        if scope.warnings:
            for message in scope.warnings if self.show_warnings else ():
                self._report(f"{location} --> Warning: {message}")
            scope.warnings.clear()
        if not scope.errors:
            return result
        for message in scope.errors:
            self._report(f"{location} --> {message}")
        scope.errors.clear()
        self.failures += 1
        return None
