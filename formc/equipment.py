"""Lowering the statements of the running module, and attaching the kernels of their shapes."""

from __future__ import annotations

import time
from collections import Counter
from typing import Any

from formc.kernel_store import KernelStore
from formc.options import Options
from formc.runtime.errors import RunError
from formc.runtime.kernels.linking import attach, is_inert, parameter_table
from formc.transpiler.ir.flow import Repeat, Statement
from formc.transpiler.kernels.lowering import Unit, lower, statements_in, units_in
from formc.transpiler.kernels.parameters import Declarations
from formc.transpiler.preprocessor import Sources

EXTRA_PER_PAUSE = 2  # statements looked at besides the one at work
HOT_SAMPLES = 8
MOST_REQUESTED = 24


def declarations_of(environment: Any) -> Declarations:
    return lambda kind, rank: getattr(environment, f"{kind}_declarations")[rank]


class Equipment:
    def __init__(self) -> None:
        self.store = KernelStore()
        self.attached = 0
        self._samples: Counter[str] = Counter()  # of the shapes that have no kernel yet
        self._wanted: dict[str, Unit] = {}
        self._is_awaited = False
        self._is_busy = False
        self._module: Any = None
        self._steps: dict[int, Any] = {}  # these three by the id of a statement
        self._loops: dict[int, Statement] = {}
        self._units: dict[int, Unit | None] = {}  # None once there is nothing more to do
        self._unseen: list[Statement] = []

    def enter_module(self, module: Any) -> None:
        if module is self._module:
            return
        self._module = module
        # A statement's own step is made before any other that cites it.
        self._steps = {id(step.statement): step for step in reversed(module.chain.steps) if step.statement}
        self._unseen = list(statements_in(module.body))[::-1]
        repeats = [statement for statement in self._unseen if isinstance(statement.action, Repeat)]
        self._loops = {id(inner): statement for statement in repeats for inner in statement.action.body}
        self._units = {}

    def leave_module(self) -> None:
        self._module, self._steps, self._loops, self._units, self._unseen = None, {}, {}, {}, []

    def compile_ahead(self, options: Options) -> None:
        """All that a survey finds, since one batch compiles much sooner than one for each module."""
        from formc.survey import survey

        if options.program.endswith(".frm"):
            self._compile(survey(Sources(options.program, options.path, options.include_path), options).units)

    def equip_all(self) -> None:
        units = list(units_in(self._module.body, declarations_of(self._module.chain.environment)))
        self._compile(units)
        for unit in units:
            self._attach(unit)

    def equip_until(self, deadline: float) -> None:
        """With the kernels that are at hand."""
        while self._unseen and time.perf_counter() < deadline:
            self._consider(self._unseen.pop())

    def _compile(self, units: list[Unit]) -> None:
        from formc.build_tools.toolchain import BuildError

        try:
            self.store.compile_now(units)
        except (BuildError, OSError) as error:
            raise RunError(f"The kernels could not be compiled: {error}") from None

    def sample(self, step: Any, may_compile: bool) -> None:
        if self._is_busy:  # working out a parameter may pause too
            return
        self._is_busy = True
        try:
            statement = step.statement
            if self._steps.get(id(statement)) is step and (unit := self._consider(statement)):
                self._samples[unit.shape] += 1
                self._wanted[unit.shape] = unit
            for _ in range(min(EXTRA_PER_PAUSE, len(self._unseen))):
                self._consider(self._unseen.pop())
            if may_compile and self.store.is_idle():
                self._turn_to_compiler()
        finally:
            self._is_busy = False

    def _consider(self, statement: Statement) -> Unit | None:
        """Returns the statement's unit if that still lacks its kernels."""
        loop = self._loops.get(id(statement))
        waiting = self._consider(loop) if loop else None
        if waiting and any(kernel.statement is statement for kernel in waiting.kernels):
            return waiting
        if id(statement) not in self._units:
            self._units[id(statement)] = unit = lower(statement, declarations_of(self._module.chain.environment))
            if unit:
                self._attach(unit)
        return self._units[id(statement)]

    def _attach(self, unit: Unit) -> None:
        addresses = self.store.find(unit.shape)
        if addresses is None:
            return
        self._units.update((id(kernel.statement), None) for kernel in unit.kernels)
        chain = self._module.chain
        if not all(is_inert(rank, chain.environment) for kernel in unit.kernels for rank in kernel.inert):
            return
        try:
            tables = [parameter_table(kernel.parameters, chain) for kernel in unit.kernels]
        except RunError:  # the generic step reports it, if a term ever gets that far
            return
        for kernel, address, table in zip(unit.kernels, addresses, tables, strict=True):
            attach(self._steps[id(kernel.statement)], address, table)
            self.attached += 1

    def _turn_to_compiler(self) -> None:
        if self._is_awaited:
            self._is_awaited = False
            for unit in filter(None, list(self._units.values())):
                self._attach(unit)
        ranked = [shape for shape, _ in self._samples.most_common(MOST_REQUESTED)]
        if ranked and self._samples[ranked[0]] >= HOT_SAMPLES:
            if missing := [self._wanted[shape] for shape in ranked if self.store.find(shape) is None]:
                self.store.request(missing)
                self._is_awaited = True
            for shape in ranked:
                del self._samples[shape], self._wanted[shape]
