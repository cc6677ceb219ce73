"""Stored expressions, Save and Load, and spectators."""

from __future__ import annotations

import re

from formc.catalogue import Entry
from formc.directives import Area
from formc.hints import TYPE_CHECKING, Any
from formc.portable import Arrival, Portable, bring_back, declare_variables, make_portable
from formc.runtime.errors import RunError
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, ExpressionName, Function, Node
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.session import Session
    from formc.transpiler.statements import storage as ir

# No program can name this function. See `runtime/storage/calls.pyx`.
_CALL = Function("stored_", FIRST_USER_FUNCTION - 1, commuting=False, evaluator="storage.builtins:StoredCall")
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*|\[")


class Directives(Area):
    order = -20

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.stored: dict[int, Portable] = {}
        self._arrived: dict[int, Arrival] = {}  # those used since the last .store
        self._spectators: dict[int, Any] = session.environment.shared.setdefault("spectators", {})
        self._global_spectators: set[int] = set()
        session.compiler.names.on_use_of_expression = self._declare_variables

    # Storing

    def on_global(self) -> None:
        self._global_spectators = set(self._spectators)

    def on_store(self) -> None:
        session = self.session
        for entry in list(session.catalogue):
            if entry.status == "stored" or entry.rank in self._global_spectators:
                continue
            if entry.is_global:
                self._store(entry)
            else:
                self.forget(entry)
        session.environment.expressions.clear()
        self._arrived.clear()

    def _store(self, entry: Entry) -> None:
        if entry.value is None:  # its module did not run, and no later one will
            portable = Portable(entry.name, (), (), entry.parameters)
        else:
            portable = make_portable(entry.name, entry.value, entry.parameters, entry.factorized, self.session.worker)
        self.stored[entry.rank] = portable
        entry.status, entry.value, entry.previous, entry.definition = "stored", None, None, None

    def forget(self, entry: Entry) -> None:
        for table in (self.stored, self._arrived, self._spectators):
            table.pop(entry.rank, None)
        self._global_spectators.discard(entry.rank)
        self.session.area("expressions").forget(entry)

    def delete_storage(self, action: ir.DeleteStorage, location: Location) -> None:
        for rank in list(self.stored):
            self.forget(self.session.catalogue[rank])

    def delete_extra_symbols(self, action: ir.DeleteExtraSymbols, location: Location) -> None:
        self.session.area("polynomials").delete_extra_symbols(action.kept)

    def save(self, action: ir.Save, location: Location) -> None:
        from formc import savefile

        if not (self.session.compiler.failures or self.session.halted):
            savefile.save(action.file, _chosen(list(self.stored.values()), action.names, "the storage"))

    def load(self, action: ir.Load, location: Location) -> None:
        from formc import savefile

        session = self.session
        for portable in _chosen(savefile.load(action.file, session.worker, action.names), action.names, action.file):
            self.adopt(portable)
            if not session.options.quiet:
                session.output.write(f" {portable.name} loaded\n")

    def adopt(self, portable: Portable) -> None:
        session = self.session
        if session.compiler.names.find(portable.name):
            raise SourceError(f"Conflicting name: {portable.name}")
        rank = session.compiler.names.declare(ExpressionName(portable.name, 0)).rank
        entry = session.catalogue.add(Entry(portable.name, rank, is_global=True))
        entry.status, entry.factorized = "stored", portable.factorized
        self.stored[rank] = portable

    # Using what is stored

    def _declare_variables(self, rank: int) -> None:
        """The statements that follow may use the names of a stored expression without declaring them."""
        if rank in self.stored and rank not in self._arrived:
            try:
                declare_variables(self.stored[rank], self.session.compiler.names)
            except RunError as conflict:
                raise SourceError(conflict.message) from None

    def before_module(self) -> None:
        plan = self.session.module
        words = {word for text in plan.texts for word in _WORD.findall(text)} if self.stored else ()
        if not any(portable.name in words or portable.name[0] in words for portable in self.stored.values()):
            return
        visible = self.session.environment.expressions
        for entry in self.session.catalogue:
            if entry.definition is not None:
                entry.definition = self.bring_in(entry.definition)
                if isinstance(visible.get(entry.rank), Node):
                    visible[entry.rank] = self.bring_in(visible[entry.rank])
        plan.body = [self.bring_in(statement) for statement in plan.body]

    def bring_in(self, tree: Any) -> Any:
        """Any IR, with its stored expressions made visible, and their arguments in a form that the runtime knows."""
        if not (self.stored and isinstance(tree, tuple)):
            return tree
        parts = [self.bring_in(part) for part in tree]
        if any(new is not old for new, old in zip(parts, tree, strict=True)):
            tree = tree._make(parts) if hasattr(tree, "_make") else tuple(parts)
        if isinstance(tree, Node) and tree.kind in ("expression", "bracket") and tree.value in self.stored:
            arrival = self.arrival(tree.value)
            if tree.kind == "expression" and tree.parts:
                return self._call(tree, arrival)
        return tree

    def arrival(self, rank: int) -> Arrival:
        session = self.session
        if rank not in self._arrived:
            if self.stored[rank].factorized:
                session.area("polynomials")
            self._arrived[rank] = bring_back(self.stored[rank], session.compiler.names, session.worker)
            session.environment.expressions[rank] = self._arrived[rank].value
        return self._arrived[rank]

    def _call(self, node: Node, arrival: Arrival) -> Node:
        if len(node.parts) != len(arrival.parameters):
            raise RunError(f"Parameters of expression {self.stored[node.value].name} don't match.")
        environment = self.session.environment
        environment.declare(_CALL)
        environment.function_code(_CALL.rank)
        environment.evaluator(_CALL.rank).offer(node.value, arrival.value, self.session.worker)
        pairs = [part for pair in zip(arrival.parameters, node.parts, strict=True) for part in pair]
        return Node("function", _CALL.rank, (Node("number", node.value), *pairs))

    # Spectators

    def create_spectator(self, action: ir.CreateSpectator, location: Location) -> None:
        from formc.runtime.storage.collecting import Spectator

        if self.session.catalogue.get(action.rank):
            raise SourceError(f"The name {action.name} has been used already.")
        self.session.catalogue.add(Entry(action.name, action.rank)).status = "spectator"
        self._spectators[action.rank] = Spectator()

    def empty_spectator(self, action: ir.EmptySpectator, location: Location) -> None:
        self._spectator(action.rank, action.name).empty()
        if action.remove:
            self.forget(self.session.catalogue[action.rank])

    def copy_spectator(self, action: ir.CopySpectator, location: Location) -> None:
        session = self.session
        session.environment.expressions[action.rank] = self._spectator(action.rank, action.name).contents(
            session.worker
        )
        session.area("expressions").define(action.definition, location)

    def end_module(self) -> None:
        for rank in self._spectators:
            self.session.environment.expressions.pop(rank, None)

    def _spectator(self, rank: int, name: str) -> Any:
        if rank not in self._spectators:
            raise SourceError(f"{name} is not a spectator.")
        return self._spectators[rank]


def _chosen(portables: list[Portable], names: tuple[str, ...], place: str) -> list[Portable]:
    by_name = {portable.name: portable for portable in portables}
    for name in names:
        if name not in by_name:
            raise SourceError(f"Cannot find expression {name} in {place}")
    return [by_name[name] for name in dict.fromkeys(names)] if names else portables
