"""Two ways to keep the time limit of `#timeoutafter`. `set` has `expire` called after some seconds; 0 cancels that."""

from __future__ import annotations

import time

from formc.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable


class Timer:
    """It needs no signal, and so works in any thread, but only when the run pauses."""

    def __init__(self, watch: Callable[[Callable[..., None]], None]) -> None:
        self._watch = watch
        self._limit: tuple[float, Callable[..., None]] | None = None

    def set(self, seconds: int, expire: Callable[..., None]) -> None:
        self._limit = (time.monotonic() + seconds, expire) if seconds else None
        self._watch(self._look)

    def cancel(self) -> None:
        self._limit = None

    def _look(self, *_: object) -> None:
        if (limit := self._limit) and time.monotonic() > limit[0]:
            self._limit = None
            limit[1]()


class Alarm:
    """For the command, which owns its process. A signal also ends the wait for another program."""

    _is_set = False

    def set(self, seconds: int, expire: Callable[..., None]) -> None:
        import signal

        signal.signal(signal.SIGALRM, expire)
        signal.alarm(seconds)
        self._is_set = seconds > 0

    def cancel(self) -> None:
        if self._is_set:
            self.set(0, lambda *_: None)
