"""The state of an interactive session between two modules, to which it returns if the next one fails."""

from __future__ import annotations

from formc.plan import Plan
from formc.runtime.reading.pieces import is_one_argument
from formc.session import Session
from formc.transpiler.ir.nodes import ExpressionName


class Checkpoint:
    """Values never change, so it only has to hold on to them."""

    def __init__(self, session: Session) -> None:
        session.declare_news()
        self._session, self._environment = session, session.environment
        self._entries = [(entry, dict(vars(entry))) for entry in session.catalogue]
        self._visible = dict(session.environment.expressions)
        self._stored = dict(session.area("storage").stored) if session.has_area("storage") else {}
        self._unread = dict(session.unread)
        ranks = (dollar.rank for dollar in session.compiler.names.of_kind("dollar"))
        self._dollars = {rank: session.environment.dollar(rank) for rank in ranks}
        session.mentioned_for_good.update(entry.name for entry in session.catalogue)  # so none is freed as it is read

    def restore(self) -> None:
        session = self._session
        session.preprocessor.recover()
        session.compiler.abandon_module()
        session.tiers.finish(None)
        session.environment.redefined.clear()
        if session.environment is self._environment:  # else `.clear` has just left nothing to restore
            self._restore_expressions()
            self._restore_dollars()
        for area in session.areas:
            area.abandon_module()
            area.end_module()
        session.module = Plan()

    def _restore_expressions(self) -> None:
        session = self._session
        catalogue, names = session.catalogue, session.compiler.names
        for entry in list(catalogue):
            if entry.status == "stored":
                session.area("storage").forget(entry)
            else:
                catalogue.remove(entry)
        for variable in names.of_kind("expression"):
            names.forget_expression(variable.name)
        for entry, state in self._entries:
            vars(entry).update(state, name=entry.name)  # an #exchange stays
            catalogue.add(entry)
            names.declare(ExpressionName(entry.name, 0))
        if self._stored:
            session.area("storage").stored.update(self._stored)
        session.environment.expressions.clear()
        session.environment.expressions.update(
            (rank, value) for rank, value in self._visible.items() if rank not in self._stored
        )
        session.unread = dict(self._unread)

    def _restore_dollars(self) -> None:
        for rank, value in self._dollars.items():
            if value is not None and self._environment.dollar(rank) != value:
                self._environment.set_dollar(rank, value, not is_one_argument(value))
