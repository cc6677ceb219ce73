"""Printing expressions at the end of a module, the Format statement, and text for the preprocessor."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from formc.directives import Area
from formc.hints import TYPE_CHECKING, Any
from formc.runtime.algebra.formulas import evaluate
from formc.runtime.errors import StatementError
from formc.runtime.printing.printer import printer_for
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.catalogue import Entry
    from formc.session import Session
    from formc.transpiler.preprocessor import Piece
    from formc.transpiler.statements.printing import Format, PrintExpressions, Request

_FORTRAN_WIDTH = 72
_PRINTABLE = ("active", "unhiding")
_RESTORED_AT_STORE = ("language", "spaces", "digits", "suffix", "all_float", "function_powers")


class Directives(Area):
    order = 100

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.printer = printer_for(session.worker)
        self.printer.deliver = self._deliver
        self.requests: dict[int, Request] = {}  # of this module, by the expression's rank
        self._global_style = self.printer.style
        self._take_setup()

    def _take_setup(self) -> None:
        setup = self.session.settings.setup
        if (lines := setup.get("continuationlines", "").strip()).isdecimal():
            self.printer.restyle(continuation_lines=min(int(lines), 1 << 30))
        if dot := setup.get("dotchar", "").strip():
            self.printer.restyle(dot=dot[0])

    def _take_switches(self) -> None:
        indents = not self.session.settings.is_on("nospacesinnumbers")
        if indents != self.printer.style.indents_numbers:
            self.printer.restyle(indents_numbers=indents)

    # Statements

    def format(self, action: Format, location: Location) -> None:
        changes = dict(action.changes)
        if "width" in changes and self.printer.style.language == "fortran":  # as in FORM, this ends double precision
            changes |= {"suffix": ".", "all_float": False}
        if action.narrows:
            changes["width"] = min(self.printer.style.width, _FORTRAN_WIDTH)
        self.printer.restyle(**changes)
        self.session.output.width = self.printer.style.width

    def print_expressions(self, action: PrintExpressions, location: Location) -> None:
        catalogue = self.session.catalogue
        for name, request in action.requests:
            entry = None if name is None else catalogue.named(name)
            if name is not None and not (entry and entry.status in _PRINTABLE):
                self._refuse(name, location)
                continue
            for chosen in [entry] if entry else catalogue:
                if request is None:
                    self.requests.pop(chosen.rank, None)
                elif chosen.status in _PRINTABLE:
                    self.requests[chosen.rank] = request

    def _refuse(self, name: str, location: Location) -> None:
        """For an expression that exists, this is only a remark."""
        message = f"{name} is not the name of an active expression"
        variable = self.session.compiler.names.find(name)
        if variable is None or variable.kind != "expression":
            raise SourceError(message)
        self.session.output.message(f"{location} --> {message}")

    # Hooks

    def before_module(self) -> None:
        self._take_switches()

    def after_module(self) -> None:
        write = None
        for entry in self.session.catalogue if self.requests else ():
            if request := self.requests.get(entry.rank):
                output = self.session.output
                write = output.write_log if request.log_only else output.write_result
                self._print(entry, request, write)
        if write and self.printer.style.spaces:
            write("\n")

    def _print(self, entry: Entry, request: Request, write: Callable[[str], None]) -> None:
        session = self.session
        if session.has_area("optimizing") and session.area("optimizing").options.active:
            session.area("optimizing").print_code(entry, write)
            return
        names = [self.printer.dollar_text(evaluate(node, session.worker)) for node in entry.parameters]
        parameters = f"({','.join(names)})" if names else ""
        write("\n")
        self.printer.print_expression(
            entry.value, entry.name, parameters, write, request.spread, request.counts, entry.factorized
        )

    def end_module(self) -> None:
        self.requests.clear()

    def on_global(self) -> None:
        self._global_style = self.printer.style

    def on_store(self) -> None:
        self.printer.restyle(**{field: getattr(self._global_style, field) for field in _RESTORED_AT_STORE})

    def _writer(self, log_only: bool) -> Callable[[str], None]:
        return self.session.output.write_log if log_only else self.session.output.write

    def _deliver(self, text: str, file: str | None, log_only: bool) -> None:
        files = self.session.preprocessor.state.files
        if file is None:
            self._writer(log_only)(text)
        elif files is None or not files.is_open(file):
            raise StatementError(f"File {file} in print statement is not open. Open it first with #write or #append")
        else:
            files.write(file, text)

    # For the preprocessor

    def dollar_text(self, name: str, factor: int | None) -> str | None:
        value = self._dollar(name, factor)
        return None if value is None else self.printer.dollar_text(value)

    def _dollar(self, name: str, factor: int | None) -> bytes | None:
        variable = self.session.compiler.names.find(name)
        return None if variable is None else self.printer.dollar_value(variable.rank, factor)

    def terms(self, expression: str) -> Sequence[str] | None:
        entry = self.session.catalogue.named(expression)
        value = None if entry is None else self.session.value_of(entry)
        if value is not None and value.bracketing is not None:
            value = self.session.run(None, source=value)
        return None if value is None else self.printer.term_texts(value)

    def render(self, pieces: Sequence[Piece], newline: bool, deliver: Callable[[str], None] | None) -> str:
        self._take_switches()
        writing = self.printer.writing(deliver)
        for piece in pieces:
            if not piece.code:
                writing.literal(piece.text)
            elif piece.code == "$":
                self._write_dollar(writing, piece.text)
            elif piece.code in "eE":
                self._write_expression(writing, piece)
            elif piece.code == "O":
                self.session.area("optimizing").write_steps(writing, min(_number(piece.modifier) or 3, 30))
            else:
                self._write_extra_symbols(writing, piece)
        return writing.finish(newline)

    def _write_extra_symbols(self, writing: Any, piece: Piece) -> None:
        extras: Any = self.session.environment.shared.get("extrasymbols")
        definitions = [] if extras is None else extras.definitions
        wanted = _number(piece.text or piece.modifier)
        if wanted > len(definitions):
            raise SourceError(f"There is no extra symbol {wanted}")
        if wanted:
            writing.value(definitions[wanted - 1], extras.rank(wanted) if piece.code == "X" else None)
            return
        for number, value in enumerate(definitions, 1):
            writing.assignment(" " * 4, extras.rank(number), value)

    def _write_dollar(self, writing: Any, reference: str) -> None:
        name, factor = reference, None
        stem, _, number = reference.removesuffix("]").rpartition("[")
        if len(stem) > 1 and number.isdecimal():
            name, factor = stem, int(number)
        value = self._dollar(name, factor)
        if value is None:
            raise SourceError(f"#write instruction: {name} has not been defined")
        writing.dollar(value)

    def _write_expression(self, writing: Any, piece: Piece) -> None:
        name, target = piece.text, "_"
        if name.endswith(")"):
            name, _, target = name[:-1].rpartition("(")
        entry = self.session.catalogue.named(name)
        if entry is None or entry.value is None or entry.status in ("stored", "spectator"):
            raise SourceError(f"{name} is not an active expression; it may need a .sort first")
        writing.expression(entry.value, target, "+" in piece.modifier, piece.code == "e")


def _number(modifier: str) -> int:
    return int(modifier.strip("+-") or 0)
