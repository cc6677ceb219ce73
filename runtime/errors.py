"""The errors that the runtime raises."""

from __future__ import annotations

from contextvars import ContextVar

# The Worker of the module that this thread runs.
WITNESS: ContextVar[object] = ContextVar("witness", default=None)


class RunError(Exception):
    """A fault that ends the run. `location` is that of the statement at work, once it is known."""

    def __init__(self, message: str, location: object = None) -> None:
        super().__init__(message)
        self.message = message
        self.location = location
        self.statement: str | None = None  # the text of that statement
        self.term = _term_at_work()  # and of the term that it had received


class StatementError(RunError):
    """A fault found while a statement's step is prepared, which to the user is a compile error."""


def _term_at_work() -> str | None:
    worker = WITNESS.get()
    if worker is None:
        return None
    WITNESS.set(None)  # printing it may fail too
    try:
        from formc.runtime.expressions.witness import term_at_work

        return term_at_work(worker)
    except (RunError, MemoryError, RecursionError):
        return None
    finally:
        WITNESS.set(worker)
