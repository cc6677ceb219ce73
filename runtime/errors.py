"""The errors that the runtime raises."""

from __future__ import annotations


class RunError(Exception):
    """A fault that ends the run. `location` is that of the statement at work, once it is known."""

    def __init__(self, message: str, location: object = None) -> None:
        super().__init__(message)
        self.message = message
        self.location = location
        self.statement: str | None = None  # the text of that statement
        self.term: str | None = None  # and of the term that it had received


class StatementError(RunError):
    """A fault found while a statement's step is prepared, which to the user is a compile error."""
