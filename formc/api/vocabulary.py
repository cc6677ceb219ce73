"""What gives the words of an expression their meaning, once its run is over."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

from formc.portable import Variable
from formc.runtime.core.environment import Environment
from formc.runtime.core.worker import Worker
from formc.transpiler.builtins import FIRST_EXTRA_SYMBOL
from formc.transpiler.ir.nodes import Function


class ExtraNames(NamedTuple):
    """As much of the runtime's ExtraSymbols as printing needs."""

    name: str = "Z"
    is_array: bool = False

    def rank(self, number: int) -> int:
        return FIRST_EXTRA_SYMBOL + 1 - number


class Conventions(NamedTuple):
    """The settings of a run that its terms do not tell."""

    polyfun: str = ""  # the name of the PolyFun or PolyRatFun
    sort_mode: str = "lowfirst"
    extras: ExtraNames = ExtraNames()


class Vocabulary:
    """An expression shares it with its brackets and the arguments of its functions."""

    def __init__(self, variables: tuple[Variable, ...], conventions: Conventions) -> None:
        self.variables, self.conventions = variables, conventions

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Vocabulary, (self.variables, self.conventions)

    @cached_property
    def noncommuting(self) -> frozenset[str]:
        return frozenset(each.name for each in self.variables if isinstance(each, Function) and not each.commuting)

    @cached_property
    def environment(self) -> Any:
        environment = Environment()
        environment.shared["extrasymbols"] = self.conventions.extras
        for variable in self.variables:
            if not isinstance(variable, Function):
                environment.declare(variable)
                continue
            environment.declare(variable._replace(evaluator="", commutes_with=()))
            if variable.name == self.conventions.polyfun:
                environment.polyfun = environment.function_code(variable.rank)
        return environment

    def worker(self) -> Any:
        """A new one for each reading, so that threads may read at once, and results hold no scratch space."""
        return Worker(self.environment)
