"""Running one complete module over the expressions that it treats."""

from __future__ import annotations

import time

from formc import statistics
from formc.catalogue import Entry
from formc.hints import TYPE_CHECKING, Any
from formc.runtime.errors import RunError, StatementError
from formc.transpiler.source import SourceError

if TYPE_CHECKING:
    from formc.session import Session

# From this many terms on, it pays to free an expression while it is read.
_LARGE = 20_000


class Execution:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.plan = session.module
        self._shared: Any = None  # the module as the crew runs it, if there is one

    def run_module(self) -> None:
        session, plan = self.session, self.plan
        assert plan.end is not None
        plan.treated = [entry for entry in session.catalogue if entry.is_treated]
        for area in session.areas:
            session.attempt(plan.end.location, area.before_module)
        if session.compiler.failures or not (module := self._linked()) or not self._treat_all(module):
            return
        session.last_treated = plan.treated
        session.take_redefinitions()
        for area in session.areas:
            area.after_module()
        session.tiers.after_module()
        if session.settings.is_on("totalsize"):
            size = sum(statistics.size_in_bytes(entry.value) for entry in session.catalogue if entry.value is not None)
            session.largest_size = max(session.largest_size, size)

    def _linked(self) -> Any:
        """The module's steps, or None after reporting their faults."""
        session = self.session
        started = time.perf_counter()
        module = session.link(self.plan.body)
        for error in module.errors:
            session.compiler.fail(SourceError(error.message), error.location)
        if session.crew:
            from formc.parallel.leading import SharedModule

            self._shared = SharedModule(session, session.crew, module, time.perf_counter() - started)
        return None if module.errors else module

    def _treat_all(self, module: Any) -> bool:
        session, plan = self.session, self.plan
        assert plan.end is not None
        session.tiers.equip(module, plan.end.location)
        try:
            if self._shared:
                self._shared.run_apart(self._source, self._collector)
            return all(self._treat(entry, module) for entry in plan.treated)
        finally:
            if session.crew:
                session.crew.end_module(session)
            session.tiers.finish(module)

    def _treat(self, entry: Entry, module: Any) -> bool:
        """Returns whether the run goes on."""
        session = self.session
        session.output.flush()
        session.worker.flags = entry.flags
        try:
            result = self._result(entry, module)
        except StatementError as error:  # in the definition, which is only read now
            session.compiler.fail(SourceError(error.message), entry.location or session.preprocessor.location)
            return False
        except RunError as error:
            if error.location is None and entry.definition is not None:
                error.location = entry.location
            raise
        if session.environment.shared.get("exit flag"):
            session.halted = True
            return False
        entry.flags = session.worker.flags
        session.tiers.count(session.worker.input_number, len(result))
        session.report(entry, result, session.worker.generated)
        for area in session.areas:
            result = area.after_expression(entry, result)
        entry.value = result
        return True

    def _result(self, entry: Entry, module: Any) -> Any:
        is_new = entry.definition is not None
        is_large = not is_new and len(entry.value) >= _LARGE
        remembers = not is_new and (not is_large or self.session.area("expressions").are_changes_watched())
        consume = is_large and not remembers and not self._may_be_read(entry)
        entry.previous = entry.value if remembers else None
        source, collector, plan = self._source(entry), self._collector(entry), self.plan
        if self._shared:
            result = self._shared.run(entry, source, collector, consume)
        else:
            result = module.run(
                source, entry.rank, plan.bracketing, collector, keep_brackets=plan.keeps_brackets, consume=consume
            )
        if result is entry.value:
            entry.previous = result
        return result

    def _source(self, entry: Entry) -> Any:
        source = entry.value if entry.definition is None else entry.definition
        for area in self.session.areas:
            source = area.before_expression(entry, source)
        return source

    def _collector(self, entry: Entry) -> Any:
        for area in self.session.areas:
            if (collector := area.collector(entry)) is not None:
                return collector
        return None

    def _may_be_read(self, entry: Entry) -> bool:
        """Whether anything could ask for the old value during this module. It errs towards yes."""
        session = self.session
        return (
            entry.name in session.mentioned_for_good
            or self.plan.has_exchange
            or any(entry.name in text for text in self.plan.texts)
            or session.has_area("optimizing")
        )
