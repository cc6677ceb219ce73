"""One line on a terminal that says what is taking long. It is drawn at the cursor, and erased before any output."""

from __future__ import annotations

import _thread
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from formc.hints import Any
from formc.transpiler.source import Location

PATIENCE_SECONDS = 1.5
REDRAW_SECONDS = 0.25
ERASE = "\x1b[K"
DRAW = "\x1b7\x1b[?7l{}\x1b[K\x1b[?7h\x1b8"  # without wrapping, and with the cursor put back


class Progress:
    """Its own thread draws, since a long sort or product never pauses."""

    def __init__(self) -> None:
        self._drawing = _thread.allocate_lock()
        self._is_open = _thread.allocate_lock()  # held while the thread shall live
        self._describe: Callable[[], str] | None = None
        self._since = 0.0
        self._is_shown = False

    def begin(self, describe: Callable[[], str]) -> None:
        """Nothing is drawn while the description is empty."""
        self._since, self._describe = time.monotonic(), describe
        if not self._is_open.locked():
            self._is_open.acquire()
            _thread.start_new_thread(self._keep_drawing, ())

    def open_module(self, module: Any, location: Location | None) -> None:
        """Output may appear between a module's expressions, and at any time if it has a Print statement."""
        worker, place = module.chain.worker, f"the module that ends at {location}" if location else "a module"
        if not any(type(step).__name__ == "PrintText" for step in module.chain.steps):
            self.begin(lambda: f"{place}, {worker.generated:,} terms" if worker.expression >= 0 else "")

    def hide(self) -> None:
        """For a while: output is about to follow."""
        with self._drawing:
            self._since = time.monotonic()
            if self._is_shown:
                self._is_shown = False
                _write(ERASE)

    def end(self) -> None:
        self._describe = None
        self.hide()

    def close(self) -> None:
        self.end()
        if self._is_open.locked():
            self._is_open.release()

    def _keep_drawing(self) -> None:
        while not self._is_open.acquire(timeout=REDRAW_SECONDS):
            with self._drawing:
                describe, seconds = self._describe, time.monotonic() - self._since
                if describe is not None and seconds > PATIENCE_SECONDS and (task := describe()) and _is_watched():
                    self._is_shown = True
                    text = "".join(letter if " " <= letter <= "~" else "?" for letter in task)
                    _write(DRAW.format(f"formc: {seconds:.0f} s in {text}"))


def _is_watched() -> bool:
    """A job in the background must not draw over its user's typing."""
    if os.environ.get("TERM") == "dumb":
        return False
    try:
        return os.tcgetpgrp(sys.stderr.fileno()) == os.getpgrp()
    except (OSError, ValueError):  # it is not this process's controlling terminal
        return True


def _write(text: str) -> None:
    with suppress(OSError, ValueError):
        sys.stderr.write(text)
        sys.stderr.flush()


@contextmanager
def compiling(count: int) -> Iterator[None]:
    progress = Progress()
    if sys.stderr is not None and sys.stderr.isatty():
        progress.begin(lambda: f"compiling {count} kernel{'s' * (count != 1)}")
    try:
        yield
    finally:
        progress.close()
