"""Statements about stored expressions and spectators."""

from __future__ import annotations

from functools import partial

from formc.hints import NamedTuple
from formc.transpiler.ir.nodes import Node
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.expressions import Define
from formc.transpiler.syntax.text import integer


class Save(NamedTuple):
    file: str
    names: tuple[str, ...]  # none means all
    directive = "storage"


class Load(NamedTuple):
    file: str
    names: tuple[str, ...]
    directive = "storage"


class DeleteStorage(NamedTuple):
    directive = "storage"


class DeleteExtraSymbols(NamedTuple):
    kept: int
    directive = "storage"


class CreateSpectator(NamedTuple):
    rank: int
    name: str
    directive = "storage"


class EmptySpectator(NamedTuple):
    rank: int
    name: str
    remove: bool
    directive = "storage"


class CopySpectator(NamedTuple):
    rank: int
    name: str
    definition: Define
    directive = "storage"


class ToSpectator(NamedTuple):
    rank: int
    name: str
    runtime = "storage.collecting"


def _transfer(kind: type[Save | Load], text: str, scope: Scope) -> Save | Load:
    if text.startswith('"'):
        file, _, rest = text[1:].partition('"')
    else:
        file, _, rest = text.partition(",")
    if not file:
        raise SourceError(f"The {kind.__name__} statement needs the name of a file")
    return kind(file, tuple(name.text for name in scope.items(rest)))


def _delete(text: str, scope: Scope) -> DeleteStorage | DeleteExtraSymbols:
    word, above, number = text.lower().partition(">")
    if word == "storage" and not above:
        return DeleteStorage()
    if word == "extrasymbols":
        return DeleteExtraSymbols(integer(number) if above else 0)
    raise SourceError(f"Unknown option: {text}")


def _create_spectator(text: str, scope: Scope) -> CreateSpectator:
    """The file's name is checked but not used, as spectators stay in memory."""
    parts = scope.items(text)
    if [part.kind for part in parts] != ["name", "string"]:
        raise SourceError('The proper syntax is: CreateSpectator name,"file"')
    return CreateSpectator(scope.declare_expression(parts[0].text), parts[0].text)


def _spectator(name: str, scope: Scope) -> int:
    variable = scope.find(name)
    if variable is None or variable.kind != "expression":
        raise SourceError(f"{name} is not a spectator.")
    return variable.rank


def _empty_spectator(remove: bool, text: str, scope: Scope) -> EmptySpectator:
    return EmptySpectator(_spectator(text, scope), text, remove)


def _copy_spectator(text: str, scope: Scope) -> CopySpectator:
    name, source = scope.sides(text)
    rank = _spectator(source, scope)
    return CopySpectator(rank, source, Define(scope.declare_expression(name), name, Node("expression", rank), False))


RESOLVERS: dict[str, Resolver] = {
    "save": partial(_transfer, Save),
    "load": partial(_transfer, Load),
    "delete": _delete,
    "createspectator": _create_spectator,
    "emptyspectator": partial(_empty_spectator, False),
    "removespectator": partial(_empty_spectator, True),
    "copyspectator": _copy_spectator,
    "tospectator": lambda text, scope: ToSpectator(_spectator(text, scope), text),
}
