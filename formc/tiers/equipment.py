"""Lowering the statements that much work reaches, and getting the kernels of their shapes.

What a kernel saves goes with the *work* that reaches its step: the number and length of the terms. Each expense
waits until the work so far would have paid for it, at some 10 ns a unit. That is a guess, so while the expenses
are above a hundredth of the run, each needs several times as much work behind it.
"""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence

from formc.build_tools.cache import Batch, interface, usable_cores
from formc.hints import Any
from formc.options import Options
from formc.runtime.errors import RunError
from formc.tiers.following import Fitting, News
from formc.tiers.kernel_store import KernelStore
from formc.transpiler.ir.flow import Statement
from formc.transpiler.kernels.lowering import Unit, lower
from formc.transpiler.kernels.parameters import Declarations

WORK_TO_LOWER = 200_000  # a statement
WORK_TO_LOWER_AGAIN = 25_000  # on a line that has had a kernel
WORK_TO_COMPILE = 12_000_000  # a shape
WORK_TO_START = 150_000_000  # the compiler
FREE_SECONDS = 0.01
FREE_SHARE = 0.01
THRIFT = 15
SPARE_CORE_DISCOUNT = 30
PATIENCE_SECONDS = 1.0  # a run that is over sooner starts no compiler
MOST_REQUESTED = 24
MOST_REMEMBERED = 20_000
LEAST_TRAINED_SHARE = 2e-4

_Line = tuple[str, int, str]  # a file, a line, and which of a one-line `if` and its statement


def _line_of(statement: Statement) -> _Line:
    return statement.location.file, statement.location.line, type(statement.action).__name__


def declarations_of(environment: Any) -> Declarations:
    return lambda kind, rank: getattr(environment, f"{kind}_declarations")[rank]


class _Record:
    """Of a statement, which may recur in many modules."""

    __slots__ = ("action", "is_lowered", "unit", "work")

    def __init__(self, action: Any) -> None:
        self.action = action
        self.work = 0
        self.is_lowered = False
        self.unit: Unit | None = None

    def holds_for(self, action: Any, declarations: Declarations) -> bool:
        consulted = self.unit.consulted if self.unit else ()
        try:
            is_same = self.action is action or self.action == action
        except RecursionError:
            return False
        return is_same and all(declarations(kind, rank) == declaration for kind, rank, declaration in consulted)


class Bulletin:
    """What the leader has attached, for its followers. Each entry has a number, and `edition` is the latest."""

    def __init__(self) -> None:
        self.edition = 0
        self._module = 0
        self._batches: dict[str, tuple[int, Batch]] = {}
        self._fittings: list[tuple[int, Fitting]] = []

    def post(self, fitting: Fitting, batch: Batch) -> None:
        self._batches.setdefault(batch.name, (self.edition + 1, batch))
        self._fittings.append((self.edition + 1, fitting))
        self.edition += 1

    def end_module(self) -> None:
        if self._fittings:
            self._fittings = []
            self._module += 1
            self.edition += 1

    def since(self, seen: int) -> News:
        edition = self.edition
        batches = tuple(batch for number, batch in list(self._batches.values()) if number > seen)
        fittings = tuple(fitting for number, fitting in self._fittings if number > seen)
        return News(edition, self._module, interface(), batches, fittings)


class Equipment:
    def __init__(self, options: Options, started: float) -> None:
        self.store = KernelStore()
        self.bulletin = Bulletin()
        self.attached = 0
        self._is_training = options.train
        self._has_spare_core = usable_cores() > max(options.workers, 1)
        self._started = started
        self._records: dict[str, _Record] = {}  # by text
        self._unlowered: Counter[_Line] = Counter()  # work
        self._served: set[_Line] = set()  # where a kernel has been attached
        self._work: Counter[str] = Counter()  # these two by shape, for those that lack a kernel
        self._wanted: dict[str, Unit] = {}
        self._next_look = 0.0
        self._spent = 0.0  # seconds

    @property
    def thrift(self) -> int:
        """What to multiply the thresholds by."""
        allowed = FREE_SECONDS + FREE_SHARE * (time.perf_counter() - self._started)
        return THRIFT if self._spent > allowed and not self._is_training else 1

    def equip_all(self, watch: Any) -> None:
        declarations = declarations_of(watch.chain.environment)
        statements = [(position, watch.statement(position)) for position in range(len(watch.steps))]
        units = {position: unit for position, each in statements if each and (unit := lower(each, declarations))}
        self.compile_now(list(units.values()))
        for position, _ in statements:
            if position not in units or not self._attach(watch, position, units[position]):
                watch.ignore(position)

    def compile_now(self, units: Sequence[Unit]) -> None:
        from formc.build_tools.toolchain import BuildError

        try:
            self.store.compile_now(units)
        except (BuildError, OSError) as error:
            raise RunError(f"The kernels could not be compiled: {error}") from None

    def count(self, watch: Any, position: int, work: int, is_running: bool) -> None:
        """So much more work has reached this step."""
        start = time.perf_counter()
        self._count(watch, position, work, is_running)
        self._spent += time.perf_counter() - start

    def _count(self, watch: Any, position: int, work: int, is_running: bool) -> None:
        statement = watch.statement(position)
        record = statement and self._record(statement, work, declarations_of(watch.chain.environment))
        if record and not record.is_lowered:
            return
        if not record or not (unit := record.unit):
            watch.ignore(position)
        elif self._is_training or self.store.find(unit.shape) is None:
            self._work[unit.shape] += record.work
            self._wanted.setdefault(unit.shape, unit)
            record.work = 0
            self._turn_to_compiler()
        elif is_running and not self._attach(watch, position, unit):
            watch.ignore(position)

    def hot_units(self) -> list[Unit]:
        """After training; the hottest first."""
        least = LEAST_TRAINED_SHARE * self._work.total()
        return [self._wanted[shape] for shape, work in self._work.most_common() if work >= least]

    def _record(self, statement: Statement, work: int, declarations: Declarations) -> _Record:
        record = self._records.get(statement.text)
        if record is None or not record.holds_for(statement.action, declarations):
            if len(self._records) > MOST_REMEMBERED:
                self._records.clear()
            record = self._records[statement.text] = _Record(statement.action)
        record.work += work
        if not record.is_lowered and (self._is_training or self._is_due(statement, record, work)):
            record.is_lowered, record.unit = True, lower(statement, declarations)
        return record

    def _is_due(self, statement: Statement, record: _Record, work: int) -> bool:
        """The rounds of a #do loop have different texts but mostly one shape, so a line's work adds up too."""
        line = _line_of(statement)
        self._unlowered[line] += work
        is_due_again = line in self._served and record.work >= WORK_TO_LOWER_AGAIN * self.thrift
        if not is_due_again and self._unlowered[line] < WORK_TO_LOWER * self.thrift:
            return False
        record.work = max(record.work, self._unlowered.pop(line))
        return True

    def _attach(self, watch: Any, position: int, unit: Unit) -> bool:
        fitting = Fitting(position, unit.statement.text, unit.shape, unit.parameters, unit.inert)
        kernel = self.store.find(unit.shape)
        if kernel is None or not fitting.attach(watch, kernel.address):
            return False
        self.attached += 1
        self._served.add(_line_of(unit.statement))
        self.bulletin.post(fitting, kernel.batch)
        return True

    def _turn_to_compiler(self) -> None:
        now = time.perf_counter()
        if self._is_training or now < max(self._next_look, self._started + PATIENCE_SECONDS):
            return
        self._next_look = now + 0.02
        if not self.store.is_idle():
            return
        discount = SPARE_CORE_DISCOUNT if self._has_spare_core else 1
        hot = {
            shape: work for shape, work in self._work.most_common(MOST_REQUESTED) if work * discount >= WORK_TO_COMPILE
        }
        for shape in [shape for shape in hot if self.store.find(shape)]:
            del hot[shape], self._work[shape], self._wanted[shape]
        if hot and sum(hot.values()) * discount >= WORK_TO_START + WORK_TO_COMPILE * len(hot):
            self.store.request([self._wanted[shape] for shape in hot], niceness=10 if self._has_spare_core else 0)
            for shape in hot:
                del self._work[shape]
