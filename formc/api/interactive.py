"""A run that takes its program a module at a time, and goes on after a mistake."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Self, Unpack

from formc import session as engine
from formc.api.checkpoint import Checkpoint
from formc.api.errors import ErrorsForUsers, form_error
from formc.api.expression import Expression
from formc.api.request import Request, RunOptions, as_inputs
from formc.api.results import missing, readable_entries, summary, take_dollars, take_expression
from formc.api.text import encoded
from formc.stage import Stage
from formc.transpiler.source import ModuleEnd


class Session(Mapping[str, Expression]):
    """Takes FORM text piece by piece, and maps names to the expressions of the moment.

        with formc.Session() as session:
            session.run("Symbol x; Local F = (1+x)^2;")
            session.run("id x = 2;")
            assert session["F"] == 9

    The options are those of `formc.run`; `timeout` holds for each call.
    """

    __module__ = "formc"
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(self, **options: Unpack[RunOptions]) -> None:
        self._request = request = Request(options)
        self._lock = threading.RLock()
        self._calls = 0
        self._taken: dict[str, Expression] = {}  # since the latest call
        with ErrorsForUsers():
            self._engine = engine.Session(
                request.options._replace(program="<input>"), request.streams, Stage("<input>")
            )
        self._closer = weakref.finalize(self, _close, self._engine)
        request.supervise(self._engine)
        self._engine.inputs, request.inputs = request.inputs, []
        with ErrorsForUsers():
            self._engine.take_inputs()

    def run(self, text: str, inputs: Mapping[str, object] | None = None) -> None:
        """Run one or more modules; the last needs no `.sort`. `inputs` replace stored expressions of their names.

        A fault raises FormError. Then, and after an interrupt, the expressions and $-variables are as they were
        before the faulty module, and the rest of the text is dropped.
        """
        given, content = as_inputs(inputs), encoded(text).encode("latin-1")
        with ErrorsForUsers(), self._open() as session:
            self._calls += 1
            self._taken.clear()
            self._request.restart_clock()
            session.budget.resume()
            session.inputs, session.faults, session.halted = given, [], False
            session.environment.shared.pop("exit flag", None)
            self._checkpoint = Checkpoint(session)
            is_done = False
            try:
                if session.exit_code(lambda: self._take(content)):
                    raise form_error(session.faults)
                is_done = not session.module.texts  # else `#terminate 0` has cut a module short
            finally:
                if not is_done:
                    self._checkpoint.restore()
                del self._checkpoint
                session.output.flush()

    def _take(self, content: bytes) -> None:
        session = self._engine
        session.take_inputs()
        self._checkpoint = Checkpoint(session)
        for item in session.preprocessor.read(content, f"<input {self._calls}>"):
            if not session.compiler.failures:
                session.take((item,))
            if session.compiler.failures:
                return
            if isinstance(item, ModuleEnd):
                self._checkpoint = Checkpoint(session)
        if session.module.texts and not session.compiler.failures:
            session.take((ModuleEnd("sort", "", "", session.preprocessor.location),))

    @property
    def dollars(self) -> Mapping[str, Expression]:
        """The $-variables that have a value now, by their names without the $."""
        with self._open() as session:
            return take_dollars(session)

    def __getitem__(self, name: str) -> Expression:
        with ErrorsForUsers(), self._open() as session:
            if name not in self._taken:
                if (entry := readable_entries(session).get(name)) is None:
                    raise missing(name, self)
                self._taken[name] = take_expression(entry, session)
            return self._taken[name]

    def __contains__(self, name: object) -> bool:
        return name in list(self)

    def __iter__(self) -> Iterator[str]:
        with self._open() as session:
            return iter(readable_entries(session))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return f"<Session: {summary(self) if self._closer.alive else 'closed'}>"

    def close(self) -> None:
        """Close its files and end its threads. Expressions that were taken from it stay valid."""
        with self._lock:
            self._taken.clear()
            self._closer()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @contextmanager
    def _open(self) -> Iterator[engine.Session]:
        with self._lock:
            if not self._closer.alive:
                raise ValueError("the session is closed")
            yield self._engine


def _close(session: engine.Session) -> None:
    try:
        session.close()
    finally:
        session.release()
