"""The run's clocks, and the lines that report times and sizes."""

from __future__ import annotations

import time

from formc import __version__
from formc.hints import Any
from formc.settings import Settings

_BYTES_IN_A_WORD = 4
_LABEL_WIDTH = 24


class Clock:
    def __init__(self) -> None:
        self._processor_start = time.process_time()
        self._wall_start = time.perf_counter()

    @property
    def processor(self) -> float:
        return time.process_time() - self._processor_start

    @property
    def wall(self) -> float:
        return time.perf_counter() - self._wall_start

    def line(self) -> str:
        return f"  {self.processor:.2f} sec out of {self.wall:.2f} sec\n"


def banner() -> str:
    return f"{f'formc {__version__}':<49}Run: {time.ctime()}\n"


def size_in_bytes(expression: Any) -> int:
    """What FORM would need for the expression, without its compression."""
    return _BYTES_IN_A_WORD * (1 + expression.weight())


def block(name: str, label: str, counts: tuple[int, int, int, int], clock: Clock, settings: Settings) -> str:
    """The counts are those of the input terms, the generated terms, the output terms and the bytes."""
    read, generated, kept, size = counts
    by_wall = settings.is_on("wtimestats")
    seconds = clock.wall if by_wall else clock.processor
    label = label[-_LABEL_WIDTH:]
    if settings.is_on("shortstatistics"):
        line = f"{seconds:10.2f}s {read:8}> {generated:9}--> {kept:9}: {size:9} {name} {label and f'{label:>24}'}"
        return f"{line[:79]}\n{line[79:]}\n" if len(line) > 79 else f"{line}\n"
    start = f"WTime = {seconds:10.2f} sec" if by_wall else f"Time = {seconds:10.2f} sec"
    lines = [
        f"{start:<24} Generated terms = {generated:10}",
        f"{name:>16}{'':8} Terms in output = {kept:10}",
        f"{label:>24} Bytes used      = {size:10}",
    ]
    if settings.is_on("humanstatistics"):
        units = (_rounded(generated, 1000, "  "), _rounded(kept, 1000, "  "), _rounded(size, 1024, "iB"))
        lines = [line + unit for line, unit in zip(lines, units, strict=True)]
    return "\n" + "\n".join(lines) + "\n"


def _rounded(count: int, base: int, suffix: str) -> str:
    scaled, prefixes = count / base, "KMGTPE"
    while scaled >= base and len(prefixes) > 1:
        scaled, prefixes = scaled / base, prefixes[1:]
    return f"  ({'<1' if scaled < 0.5 else round(scaled):>3} {prefixes[0]}{suffix})"
