"""What a run leaves: its expressions and its $-variables, taken out of the session that had them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from formc.api.expression import Expression
from formc.api.text import decoded
from formc.api.vocabulary import Conventions, ExtraNames, Vocabulary
from formc.catalogue import Entry
from formc.inputs import has_value, portable_of
from formc.portable import Portable
from formc.runtime.reading.pieces import polyfun_rank, value_piece
from formc.runtime.storage.renumbering import KINDS
from formc.session import Session
from formc.transpiler.builtins import FUNCTIONS


class Result(Mapping[str, Expression]):
    """The expressions that a run ended with, by name. It can be the `inputs` of another."""

    __module__ = "formc"

    def __init__(self, expressions: Mapping[str, Expression], dollars: Mapping[str, Expression]) -> None:
        self._expressions = expressions
        self._dollars = dollars

    @property
    def dollars(self) -> Mapping[str, Expression]:
        """The $-variables that have a value, by their names without the $."""
        return self._dollars

    def __getitem__(self, name: str) -> Expression:
        if name not in self._expressions:
            raise missing(name, self)
        return self._expressions[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._expressions)

    def __len__(self) -> int:
        return len(self._expressions)

    def __repr__(self) -> str:
        return f"<Result: {summary(self)}>"


def missing(name: str, expressions: Mapping[str, Expression]) -> KeyError:
    error = KeyError(name)
    is_dollar = str(name).startswith("$")
    error.add_note(f"Try .dollars[{name[1:]!r}]." if is_dollar else f"The run has {summary(expressions)}.")
    return error


def summary(expressions: Mapping[str, Expression]) -> str:
    names = list(expressions)
    return ", ".join(names[:20]) + f" and {len(names) - 20} more" * (len(names) > 20) if names else "no expression"


def readable_entries(session: Session) -> dict[str, Entry]:
    return {decoded(entry.name): entry for entry in session.catalogue if has_value(entry)}


def take_result(session: Session) -> Result:
    expressions = {name: take_expression(entry, session) for name, entry in readable_entries(session).items()}
    return Result(expressions, take_dollars(session))


def take_expression(entry: Entry, session: Session) -> Expression:
    portable = portable_of(entry, session)
    expression = Expression._of(portable, Vocabulary(portable.variables, _conventions(session)))
    if entry.value is not None:
        expression._count = len(entry.value)
    return expression


def take_dollars(session: Session) -> dict[str, Expression]:
    session.declare_news()
    environment = session.environment
    values = {dollar.name: environment.dollar(dollar.rank) for dollar in session.compiler.names.of_kind("dollar")}
    if not values:
        return {}
    variables = tuple(each for kind in KINDS for each in getattr(environment, f"{kind}_declarations") if each)
    whole = Expression._of(Portable("", variables, ()), Vocabulary(variables, _conventions(session)))
    nameless = environment.function_code(FUNCTIONS["dum_"].rank)
    return {
        decoded(name[1:]): whole._part((value_piece(value, nameless, session.worker),))
        for name, value in values.items()
        if value is not None
    }


def _conventions(session: Session) -> Conventions:
    environment = session.environment
    polyfun = environment.function_declarations[polyfun_rank(environment)].name if environment.polyfun else ""
    extras = environment.shared.get("extrasymbols")
    names = ExtraNames() if extras is None else ExtraNames(extras.name, extras.is_array)
    return Conventions(polyfun, session.settings.sort_mode, names)
