"""Conversations with other processes."""

from __future__ import annotations

import os
import select
import subprocess
from collections.abc import Iterator
from contextlib import suppress

from formc.hints import NamedTuple
from formc.transpiler.preprocessor.state import Recoverable
from formc.transpiler.source import PreprocessorError

_OPENERS = ("#if", "#do", "#switch", "#procedure")
_CLOSERS = ("#endif", "#enddo", "#endswitch", "#endprocedure")
# The other side may wait for the effect of such a line, or the line changes how the channel is read.
_URGENT = (".", "#prompt", "#toexternal", "#fromexternal", "#setexternal", "#rmexternal")


class Attributes(NamedTuple):
    kill: int = 9
    killall: bool = True
    daemon: bool = True
    shell: str = "/bin/sh -c"
    stderr: str = "/dev/null"


class Channel:
    """Both directions of a conversation with another process."""

    def __init__(self, reading: int, writing: int, prompt: str) -> None:
        self.prompt = prompt
        self.process: subprocess.Popen[bytes] | None = None
        self.attributes = Attributes(kill=0)
        self._reading, self._writing = reading, writing
        self._received = bytearray()
        self._has_ended = False
        os.set_blocking(writing, False)

    def send(self, text: str) -> None:
        """Answers are collected meanwhile, or two full pipes would make both sides wait for ever."""
        data = memoryview(text.encode("latin-1"))
        while data:
            readable, writable, _ = select.select([] if self._has_ended else [self._reading], [self._writing], [])
            if readable:
                self._receive()
            if writable:
                try:
                    data = data[os.write(self._writing, data) :]
                except BlockingIOError:
                    continue
                except OSError as error:
                    raise PreprocessorError(f"Cannot write to the external channel: {error.strerror}") from None

    def read_line(self, timeout: float | None = None) -> str:
        """With its newline; empty when the other side has ended or the time is up."""
        searched = 0
        while (end := self._received.find(b"\n", searched)) < 0 and not self._has_ended:
            searched = len(self._received)
            if not select.select([self._reading], [], [], timeout)[0]:
                return ""
            self._receive()
        length = end + 1 or len(self._received)
        line = self._received[:length].decode("latin-1")
        del self._received[:length]
        return line

    def read_answer(self) -> Iterator[str]:
        """Everything before the next prompt, in parts that can each be carried out before the next has come."""
        lines = []
        depth, in_string = 0, False
        while (line := self.read_line()) not in ("", self.prompt + "\n"):
            lines.append(line)
            head = "" if in_string else line.lstrip(" \t")[:14].lower()
            if '"' in line and not (head and line[0] == "*"):
                in_string ^= (line.count('"') - line.count('\\"')) % 2 == 1
            if head.startswith(("#", ".")):
                depth += head.startswith(_OPENERS) and not head.startswith("#procedureext")
                depth -= depth > 0 and head.startswith(_CLOSERS)
                if head.startswith(_URGENT) and not (depth or in_string or line.endswith("\\\n")):
                    yield "".join(lines)
                    lines.clear()
        yield "".join(lines)

    def _receive(self) -> None:
        data = os.read(self._reading, 1 << 16)
        self._received += data
        self._has_ended = not data

    def close(self) -> None:
        self._has_ended = True
        self._received.clear()
        os.close(self._reading)
        os.close(self._writing)
        if self.process is None or not self.attributes.kill:
            return
        # A command that is no daemon shares formc's own process group, which must not get the signal.
        send = os.killpg if self.attributes.killall and self.attributes.daemon else os.kill
        with suppress(OSError, subprocess.TimeoutExpired):
            send(self.process.pid, self.attributes.kill)
            self.process.wait(timeout=1)


class Channels:
    def __init__(self) -> None:
        self.open: dict[int, Channel] = {}
        self.current = 0
        self.prompt = ""
        self.attributes = Attributes()

    def add(self, channel: Channel) -> int:
        self.current = min(set(range(1, len(self.open) + 2)) - set(self.open))
        self.open[self.current] = channel
        return self.current

    def active(self) -> Channel:
        if self.current not in self.open:
            raise Recoverable("No current external channel")
        return self.open[self.current]

    def close_all(self) -> None:
        while self.open:
            self.open.popitem()[1].close()
