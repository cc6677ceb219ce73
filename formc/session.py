"""Running a program: gathering each module's statements, and running it over the expressions."""

from __future__ import annotations

from typing import Any

from formc.catalogue import Catalogue, Entry
from formc.options import Options
from formc.plan import Plan
from formc.transpiler.source import Location, SourceError


class Session:
    """See `formc.directives.Area` for what an area may use."""

    environment: Any
    worker: Any
    compiler: Any
    output: Any
    settings: Any
    catalogue: Catalogue
    module: Plan

    def area(self, name: str) -> Any:
        raise SourceError("running a program is not supported")

    def warn(self, text: str, location: Location | None = None) -> None:
        raise SourceError("running a program is not supported")

    def run(self, entry: Entry, body: Any = (), bracketing: Any = None, source: Any = None) -> Any:
        raise SourceError("running a program is not supported")

    def report(self, entry: Entry, result: Any, generated: int) -> None:
        raise SourceError("running a program is not supported")


def run_program(options: Options) -> int:
    raise SourceError("running a program is not supported")
