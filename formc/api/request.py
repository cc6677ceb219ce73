"""The keyword arguments of a run: checking them, and turning them into what a Pipeline takes."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Iterable, Mapping
from numbers import Rational
from typing import Any, Protocol, TypedDict

from formc.api.errors import stopped
from formc.api.expression import Expression
from formc.api.text import TextStream, Writable, digits, encoded
from formc.inputs import Input, Written
from formc.options import Options, check, from_environment, parse_size
from formc.session import Session

Path = str | os.PathLike[str]

_EXPRESSION_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*|\[.+\]")


class Flag(Protocol):
    def is_set(self) -> bool: ...


class RunOptions(TypedDict, total=False):
    """`docs/python.md` describes them."""

    defines: Mapping[str, object] | None
    inputs: Mapping[str, object] | None
    workers: int
    memory: int | str | None
    path: Path | Iterable[Path] | None
    temporary_folder: Path | None
    output: Writable | None
    quiet: bool
    shell: bool
    timeout: float | None
    stop: Flag | None
    mpi: bool


class Request:
    def __init__(self, given: RunOptions) -> None:
        if unknown := sorted(given.keys() - RunOptions.__annotations__.keys()):
            raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(RunOptions.__annotations__)}")
        if (output := given.get("output")) is not None and not hasattr(output, "write"):
            raise TypeError(f"output must be a file that is open for text, not {type(output).__name__}")
        self.options = _options(given)
        self.inputs = as_inputs(given.get("inputs"))
        self.streams: list[Any] = [TextStream(given.get("output"))]
        self._timeout, self._stop = given.get("timeout"), given.get("stop")
        self.restart_clock()

    def restart_clock(self) -> None:
        self._deadline = None if self._timeout is None else time.monotonic() + self._timeout

    def supervise(self, session: Session) -> None:
        def check_stop(step: Any = None) -> None:
            is_late = self._deadline is not None and time.monotonic() > self._deadline
            if is_late or (self._stop is not None and self._stop.is_set()):
                location = step.statement.location if step and step.statement else session.preprocessor.location
                raise stopped(
                    f"The time limit of {self._timeout} seconds has passed" if is_late else "Stopped", location
                )

        if self._timeout is not None or self._stop is not None:
            session.watch(check_stop)


def as_inputs(values: Mapping[str, object] | None) -> list[Input]:
    return [_input(name, value) for name, value in (values or {}).items()]


def _input(name: str, value: object) -> Input:
    if not (isinstance(name, str) and _EXPRESSION_NAME.fullmatch(name)):
        raise ValueError(f"{name!r} is not a name that an expression can have")
    name = encoded(name)
    if isinstance(value, Expression):
        return value._as_input(name)
    if isinstance(value, str):
        return Written(name, encoded(value))
    if isinstance(value, Rational):
        return Written(name, f"{digits(int(value.numerator))}/{digits(int(value.denominator))}")
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic):
        from formc.api.symbolic import from_sympy

        return from_sympy(name, value)
    raise TypeError(f"an input is an Expression, text, an int, a Fraction or from SymPy; not {type(value).__name__}")


def _options(given: RunOptions) -> Options:
    fields: dict[str, Any] = from_environment()
    if (path := given.get("path")) is not None:
        fields["path"] = ":".join(os.fspath(each) for each in ([path] if isinstance(path, str | os.PathLike) else path))
    if (folder := given.get("temporary_folder")) is not None:
        fields.update(temporary_folder=os.fspath(folder), sort_folder=None)
    memory, quiet = given.get("memory"), given.get("quiet", True)
    options = Options(
        "",
        quiet=quiet,
        statistics=not quiet,
        defines=tuple((encoded(name), _definition(value)) for name, value in (given.get("defines") or {}).items()),
        workers=_workers(given.get("workers", 1)),
        memory=0 if memory is None else parse_size(str(memory)),
        no_shell=not given.get("shell", True),
        mpi=given.get("mpi", False),
        **fields,
    )
    check(options)
    return options


def _definition(value: object) -> str:
    return digits(int(value)) if isinstance(value, int) else encoded(str(value))


def _workers(count: int) -> int:
    if not isinstance(count, int) or count < 1:
        raise ValueError(f"workers must be a positive integer, not {count!r}")
    return count if count > 1 else 0  # as without -w
