"""`--profile`: adding up what the runtime's Meters measure, and the table that ends the run."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable

from formc.hints import Any, NamedTuple
from formc.runtime.kernels.metering import Meter
from formc.transpiler.source import Location

MOST_ROWS = 20
LEAST_SHARE = 0.002
WIDEST_TEXT = 60
STANDING_IN = ("Share", "Memo")  # steps that do the work of the statements that they lead to

Place = tuple[str, str]  # a statement's file and line, and its text


class Usage(NamedTuple):
    seconds: float = 0.0
    terms_in: int = 0
    terms_out: int = 0
    extra: int = 0  # a module's runs, or the terms that a statement's kernel dealt with

    def plus(self, other: Usage) -> Usage:
        return Usage(self[0] + other[0], self[1] + other[1], self[2] + other[2], self[3] + other[3])


class Readings(NamedTuple):
    """Of one worker in one module."""

    reading: float
    sorting: float
    statements: list[tuple[Place, Usage]]


def readings_of(meter: Any) -> Readings:
    reading, sorting, rows = meter.readings()
    found: dict[int, tuple[Place, Usage]] = {}
    for step, seconds, arrivals, growth, compiled in rows:
        if (statement := _statement_of(step)) is None:
            sorting += seconds
            continue
        if statement is not step.statement:
            arrivals = growth = 0
        place, known = found.get(id(statement), ((str(statement.location), statement.text), Usage()))
        # A statement may have several steps, which the same terms pass.
        terms_in = max(known.terms_in, arrivals)
        terms_out = terms_in + known.terms_out - known.terms_in + growth
        found[id(statement)] = place, Usage(known.seconds + seconds, terms_in, terms_out, known.extra + compiled)
    return Readings(reading, sorting, list(found.values()))


def _statement_of(step: Any) -> Any:
    """None for a step that ends a body, where terms are added up."""
    while step.statement is None and type(step).__name__ in STANDING_IN:
        step = step.following
    return step.statement


class Profile:
    def __init__(self, started: float) -> None:
        self._started = self._since = started
        self._outside = self._printing = self._reading = self._sorting = 0.0
        self._modules: dict[str, Usage] = {}
        self._statements: dict[str, tuple[str, Usage]] = {}  # the rounds of a #do share a line, and so a row
        self._meter: Any = None
        self._location = ""
        self._has_followers = False

    def _lap(self) -> float:
        earlier, self._since = self._since, time.perf_counter()
        return self._since - earlier

    def open_module(
        self, module: Any, location: Location | None, on_alarm: Callable[[int, int], None] | None, first_alarm: int
    ) -> Any:
        self._outside += self._lap()
        self._location = str(location or "")
        self._meter = Meter(module, on_alarm, first_alarm)
        return self._meter

    def restart_module(self) -> None:
        """The time since it was opened went to compiling."""
        self._outside += self._lap()
        self._meter.restart()

    def count(self, terms_in: int, terms_out: int) -> None:
        self._meter.end_expression()
        self._add_module(Usage(0.0, terms_in, terms_out))

    def close_module(self) -> None:
        self._add_module(Usage(self._lap(), extra=1))
        self._add(readings_of(self._meter))
        self._meter = None

    def end_printing(self) -> None:
        self._printing += self._lap()

    def add(self, readings: Readings) -> None:
        """A follower's."""
        self._has_followers = True
        self._add(readings)

    def _add_module(self, usage: Usage) -> None:
        self._modules[self._location] = self._modules.get(self._location, Usage()).plus(usage)

    def _add(self, readings: Readings) -> None:
        self._reading += readings.reading
        self._sorting += readings.sorting
        for (location, text), usage in readings.statements:
            key = f"{location}\n{text[:2].lower()}"  # a one-line `if` and its statement stay apart
            text, known = self._statements.get(key, (text, Usage()))
            self._statements[key] = text, known.plus(usage)

    def table(self) -> str:
        self._outside += self._lap()
        phases = {
            "preprocessing and compiling": self._outside,
            "reading and defining expressions": self._reading,
            "statements": sum(usage.seconds for _, usage in self._statements.values()),
            "sorting": self._sorting,
            "printing": self._printing,
        }
        elapsed, work = self._since - self._started, sum(phases.values())
        note = "; phases and statements add up the time of all workers" * self._has_followers
        modules = [(usage, f"{usage.extra:,}", location) for location, usage in self._modules.items()]
        statements = [
            (usage, _tier(usage), f"{key.rpartition(chr(10))[0]}: {_excerpt(text)}")
            for key, (text, usage) in self._statements.items()
        ]
        lines = [
            f"\nProfile of {elapsed:.2f} s{note}\n",
            f"{'seconds':>9} {'share':>5}  phase",
            *(f"{_time(seconds, work)}  {name}" for name, seconds in phases.items()),
            *_rows("runs", "module, by its last line", modules, elapsed),
            *_rows("tier", "statement", statements, work),
        ]
        return "\n".join(lines) + "\n"


def _time(seconds: float, total: float) -> str:
    return f"{seconds:9.3f} {seconds / max(total, 1e-9):5.0%}"


def _rows(extra: str, title: str, rows: Iterable[tuple[Usage, str, str]], total: float) -> list[str]:
    ranked = sorted(rows, key=lambda row: (-row[0].seconds, -row[0].terms_in))
    if len(ranked) > MOST_ROWS:
        ranked = [row for row in ranked[:MOST_ROWS] if row[0].seconds >= LEAST_SHARE * total]
    lines = [
        f"{_time(usage.seconds, total)} {usage.terms_in:14,} {usage.terms_out:14,} {value:>8}  {place}"
        for usage, value, place in ranked
    ]
    heading = f"\n{'seconds':>9} {'share':>5} {'terms in':>14} {'terms out':>14} {extra:>8}  {title}"
    return [heading, *lines] if lines else []


def _tier(usage: Usage) -> str:
    if not usage.extra:
        return "generic"
    return "kernel" if usage.extra >= 0.9 * usage.terms_in else "both"


def _excerpt(text: str) -> str:
    text = "".join(letter if " " <= letter <= "~" else "?" for letter in " ".join(text[:1000].split()))
    return text if len(text) <= WIDEST_TEXT else text[: WIDEST_TEXT - 3] + "..."
