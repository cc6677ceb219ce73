"""The exceptions of the API."""

from __future__ import annotations

from collections.abc import Sequence

from formc.api.text import decoded
from formc.diagnostics import Diagnosis, diagnose
from formc.runtime.errors import RunError
from formc.transpiler.source import Location, SourceError

_MOST_SHOWN = 10


class FormError(Exception):
    """A program has failed. `str` explains all its faults; the attributes are those of the first.

    `file` and `line` are None for a fault that has no place, such as a missing library.
    """

    __module__ = "formc"

    def __init__(self, explanation: str, message: str = "", file: str | None = None, line: int | None = None) -> None:
        super().__init__(explanation)
        self.message = message or explanation
        self.file = file
        self.line = line


class Stopped(FormError):
    """The run has passed its `timeout`, or its `stop` was set."""

    __module__ = "formc"


def stopped(message: str, location: Location) -> Stopped:
    path, line = location.in_file()
    return Stopped(decoded(f"{location} --> {message}"), message, decoded(path), line)


def form_error(faults: Sequence[Diagnosis]) -> FormError:
    lines = [line for fault in faults[:_MOST_SHOWN] for line in (_headline(fault), *fault.details)]
    if len(faults) > _MOST_SHOWN:
        lines.append(f"... and {len(faults) - _MOST_SHOWN} more faults")
    explanation, first = "\n".join(map(decoded, lines)), faults[0]
    if first.location is None:
        return FormError(explanation, decoded(first.message))
    path, line = first.location.in_file()
    return FormError(explanation, decoded(first.message), decoded(path), line)


def _headline(fault: Diagnosis) -> str:
    is_placed = fault.location is None or fault.headline != fault.message
    return fault.headline if is_placed else f"{fault.location} --> {fault.message}"


class ErrorsForUsers:
    """A context in which the runtime's errors become FormError."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, SourceError | RunError):
            raise form_error([diagnose(error)]) from None
        if isinstance(error, KeyboardInterrupt | Stopped):
            raise error.with_traceback(None) from None  # it would list every step that the term was in
