"""What the preprocessor sees of a session. Most requests go on to the area that owns them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from formc.hints import TYPE_CHECKING
from formc.runtime.algebra.formulas import evaluate
from formc.runtime.errors import RunError, StatementError
from formc.transpiler.ir.nodes import Node
from formc.transpiler.preprocessor import Piece
from formc.transpiler.source import Location, SourceError, SourceStatement

if TYPE_CHECKING:
    from formc.session import Session

_INSTRUCTIONS = {
    "dictionaries": "add closedictionary opendictionary usedictionary",
    "expressions": "endinside exchange inside",
    "functions": "setrandom",
    "optimizing": "clearoptimize optimize skipextrasymbols",
    "polynomials": "factdollar",
    "settings": "printtimes sortreallocate",
}
_VARIABLES = {
    "expressions": "ACTIVEEXPRNAMES NUMACTIVEEXPRS UNCHANGED ZERO",
    "optimizing": "OPTIMMAXVAR OPTIMMINVAR OPTIMSCHEME OPTIMVALUE",
    "polynomials": "EXTRASYMBOLS OLDNUMEXTRASYMBOLS",
}
_AREA_OF_INSTRUCTION = {name: area for area, names in _INSTRUCTIONS.items() for name in names.split()}
_AREA_OF_VARIABLE = {name: area for area, names in _VARIABLES.items() for name in names.split()}


class SessionHost:
    """See `transpiler.preprocessor.Host`."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def output(self, text: str) -> None:
        self._session.output.write(text)

    def message(self, text: str) -> None:
        self._session.output.message(text)

    def fault(self, error: SourceError) -> None:
        self._session.complain(error)
        self._session.compiler.failures += 1

    def flush(self) -> None:
        self._session.output.flush()

    def setting(self, name: str, value: str) -> None:
        self._session.settings.take_parameter(name, value)
        self._session.apply_settings()

    def variable(self, name: str) -> str | None:
        stem, underscore, _ = name.partition("_")
        area = _AREA_OF_VARIABLE.get(stem) if underscore else None
        return self._session.area(area).variable(name) if area else None

    def dollar_text(self, name: str, factor: int | None) -> str | None:
        self._session.declare_news()
        return self._session.area("printing").dollar_text(name, factor)

    def assign_dollar(self, statement: SourceStatement) -> None:
        session = self._session
        session.mention(statement.text)
        assignment = session.compiler.assignment(statement.text, statement.location)
        if assignment is None:
            session.preprocessor.note_error()
            return
        try:
            if session.reduces_dollars():
                session.run(None, [session.with_stored(assignment)], source=Node("number", 1))
                return
            value = session.with_stored(assignment.action.value)
            session.declare_news()
            session.environment.set_dollar(assignment.action.dollar, evaluate(value, session.worker))
        except StatementError as error:
            session.compiler.fail(SourceError(error.message), statement.location)
        except RunError as error:
            error.location = error.location or statement.location
            raise

    def query(self, function: str, name: str) -> int:
        self._session.mention(name)
        self._session.declare_news()
        return self._session.area("expressions").query(function, name)

    def terms(self, expression: str) -> Sequence[str] | None:
        self._session.mention(expression)
        return self._session.area("printing").terms(expression)

    def limit_time(self, seconds: int, expire: Callable[..., None]) -> None:
        self._session.timer.set(seconds, expire)

    def render(self, pieces: Sequence[Piece], newline: bool, deliver: Callable[[str], None] | None) -> str:
        self._session.declare_news()
        return self._session.area("printing").render(pieces, newline, deliver)

    def instruction(self, name: str, text: str, location: Location) -> None:
        area = _AREA_OF_INSTRUCTION.get(name)
        handler = getattr(self._session.area(area), f"instruction_{name}", None) if area else None
        if handler is None:
            raise SourceError(f"#{name} is not supported", location)
        self._session.declare_news()
        handler(text, location)
