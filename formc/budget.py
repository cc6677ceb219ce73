"""The memory that a run may use, and how it is divided.

Blocks of expressions get three tenths of it, and each sort a third; past that, both go to a temporary file.
The rest is for what cannot spill. A run that passes the budget by far all the same is ended.
"""

from __future__ import annotations

import os
import sys
import time

from formc.hints import Any
from formc.runtime.errors import RunError
from formc.runtime.spilling.store import Store, return_free_memory

_DEFAULT_SHARE = 0.6  # of what the machine allows
_LARGEST_ALLOWANCE = 16 << 30  # a table counts its words in 32 bits
_MARGIN = 256 << 20  # for the interpreter, the program's text and its steps, however small the budget is
_SLACK = 4 << 20
_SECONDS_BETWEEN_LOOKS = 0.02
_PAGE = os.sysconf("SC_PAGE_SIZE")


class Budget:
    """`size` is in bytes, or 0 for a share of what the machine allows. `folder` is for the temporary file."""

    def __init__(self, size: int = 0, folder: str | None = None) -> None:
        self.size = size or int(os.environ.get("FORMC_TEST_MEMORY", 0)) or int(_DEFAULT_SHARE * memory_allowed())
        self.folder = folder or "."
        self.store = Store(self.size * 3 // 10, self.folder, int(os.environ.get("FORMC_TEST_BLOCK_TERMS", 0)))
        self.allowance = min(self.size // 3, _LARGEST_ALLOWANCE)
        self._watch = _Watch(self.size)

    def share(self, threads: int) -> Budget:
        """For one of so many workers of this process. They have one store, and divide what sorts may take."""
        share = object.__new__(Budget)
        vars(share).update(vars(self), allowance=self.allowance // threads)
        return share

    def part(self, processes: int) -> Budget:
        """For one of so many processes on this machine."""
        return Budget(max(self.size // processes, 1), self.folder)

    def equip(self, worker: Any) -> None:
        """Put the worker under this budget, and under no other."""
        worker.budget, worker.allowance = self.store, self.allowance
        worker.limit_scratch(self._watch.ceiling)
        worker.listeners[:] = [*(each for each in worker.listeners if not isinstance(each, _Watch)), self._watch]

    def is_overdrawn(self, wanted: int = 0) -> bool:
        return self._watch.is_overdrawn(wanted)

    def resume(self) -> None:
        """The process has done other work since the run last did, and what that took does not count."""
        self._watch.held_before = max(self._watch.held_before, memory_in_use() - self.store.resident)


class _Watch:
    """A worker's listener, which ends the run when the process has grown far beyond the budget."""

    def __init__(self, size: int) -> None:
        self.ceiling = size + size // 4 + _MARGIN
        self.held_before = memory_in_use()
        self._size = size
        self._tolerated = size * 3 // 4  # before free memory is given back
        self._next_look = 0.0

    def is_overdrawn(self, wanted: int) -> bool:
        if (used := memory_in_use() - self.held_before) > self._tolerated:
            return_free_memory()
            used = memory_in_use() - self.held_before
            self._tolerated = max(self._size * 3 // 4, min(used + self._size // 8 + _SLACK, self.ceiling))
        return used + wanted > self.ceiling

    def __call__(self, step: object) -> None:
        if (now := time.monotonic()) >= self._next_look:
            self._next_look = now + _SECONDS_BETWEEN_LOOKS
            if self.is_overdrawn(0):
                raise RunError(
                    f"Out of memory: what cannot go to disk has outgrown the budget of {-(-self._size >> 20)} MB.\n"
                    "Is there an endless repeat? If not, allow more with --memory"
                )


def memory_in_use() -> int:
    """Bytes of this process that are resident and belong to no file; without /proc, the most that ever were."""
    if fields := _text("/proc/self/statm").split():
        return (int(fields[1]) - int(fields[2])) * _PAGE
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def memory_allowed(root: str = "") -> int:
    """The machine's memory, or the lowest limit of this process's cgroups and those above them."""
    limits = [os.sysconf("SC_PHYS_PAGES") * _PAGE]
    for line in _text(f"{root}/proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:
            limits += _limits(f"{root}/sys/fs/cgroup", path, "memory.max")
        elif "memory" in controllers.split(","):
            limits += _limits(f"{root}/sys/fs/cgroup/memory", path, "memory.limit_in_bytes")
    return min(limits)


def _limits(mount: str, path: str, name: str) -> list[int]:
    steps = path.rstrip("/").split("/")
    texts = [_text("/".join((mount, *steps[1:depth], name))).strip() for depth in range(1, len(steps) + 1)]
    return [int(text) for text in texts if text.isdecimal()]


def _text(path: str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
