"""Other programs: #system, #pipe and the external channels."""

from __future__ import annotations

import os
import re
import select
import signal
import subprocess
from contextlib import suppress

from formc.hints import NamedTuple
from formc.transpiler.location import Passage
from formc.transpiler.preprocessor.calculator import parse_integer
from formc.transpiler.preprocessor.formats import parse_format
from formc.transpiler.preprocessor.includes import listing_after
from formc.transpiler.preprocessor.sources import decode
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Text, Unit
from formc.transpiler.source import PreprocessorError, SourceError, SourceStatement

HANDSHAKE_SECONDS = 10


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

    def read_answer(self) -> str:
        """Everything before the next prompt."""
        lines = []
        while (line := self.read_line()) not in ("", self.prompt + "\n"):
            lines.append(line)
        return "".join(lines)

    def _receive(self) -> None:
        data = os.read(self._reading, 1 << 16)
        self._received += data
        self._has_ended = not data

    def close(self) -> None:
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


def _channels(state: State) -> Channels:
    if state.channels is None:
        state.channels = Channels()
    return state.channels


def _check_permission(state: State, unit: Unit) -> None:
    if state.no_shell:
        raise PreprocessorError(f"#{unit.name} is refused because of --no-shell", state.instruction_location)


def _start(
    state: State,
    words: list[str],
    stdin: int | None = None,
    stdout: int | None = None,
    stderr: int | None = None,
    daemon: bool = False,
) -> subprocess.Popen[bytes]:
    state.host.flush()
    state.sources.refresh()
    try:
        command = [word.encode("latin-1") for word in words]
        return subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=daemon)
    except (OSError, ValueError, IndexError) as error:
        raise PreprocessorError(f"Cannot start {' '.join(words)}: {error}") from None


def system(state: State, unit: Unit) -> None:
    _check_permission(state, unit)
    command = state.expand(unit.text)
    goes_on = command.startswith(("-e ", "-e\t"))
    code = _start(state, ["/bin/sh", "-c", command[3:] if goes_on else command]).wait()
    if goes_on:
        state.built_in.values["SYSTEMERROR_"] = str(code << 8 if code >= 0 else -code)  # as wait(2) has it
    elif code:
        raise PreprocessorError("System call returned with error condition")


def pipe(state: State, unit: Unit) -> None:
    _check_permission(state, unit)
    output, _ = _start(state, ["/bin/sh", "-c", state.expand(unit.text)], stdout=subprocess.PIPE).communicate()
    _read_as_input(state, unit, "pipe", decode(output), state.reader.listing)


def _read_as_input(state: State, unit: Unit, name: str, source: str, listing: bool) -> None:
    reader = state.reader
    text, instruction = Text(name, Passage(name, source), reader.comment), f"#{unit.name} {unit.text}".rstrip()
    reader.push_input(text, reader.frame.folder, instruction, state.instruction_location, listing)


def start_external(state: State, unit: Unit) -> None:
    _check_permission(state, unit)
    match = re.fullmatch(r'(?:"([A-Za-z]\w*)"[ \t,]*)?(.+)', state.expand(unit.text), re.S)
    if not match:
        raise Recoverable("#external needs a command")
    channels = _channels(state)
    attributes = channels.attributes
    words = match[2].split() if attributes.shell == "noshell" else [*attributes.shell.split(), match[2]]
    errors = None if attributes.stderr == "terminal" else _open_for_errors(attributes.stderr)
    (their_input, writing), (reading, their_output) = os.pipe(), os.pipe()
    channel = Channel(reading, writing, channels.prompt)
    number = channels.add(channel)
    try:
        channel.process = _start(
            state, words, stdin=their_input, stdout=their_output, stderr=errors, daemon=attributes.daemon
        )
    finally:
        for descriptor in (their_input, their_output, errors):
            if descriptor is not None:
                os.close(descriptor)
    channel.attributes = attributes
    if match[1]:
        state.variables.redefine(match[1], str(number))


def _open_for_errors(name: str) -> int:
    try:
        return os.open(name.encode("latin-1"), os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
    except (OSError, ValueError) as error:
        raise PreprocessorError(f"Cannot open file {name}: {error}") from None


def to_external(state: State, unit: Unit) -> None:
    channel = _channels(state).active()
    pieces, _ = parse_format(state, state.expand(unit.text))
    channel.send(state.host.render(pieces, False, "external channel"))


def from_external(state: State, unit: Unit) -> None:
    match = re.fullmatch(r'([-+]?)[ \t,]*(?:"(\$?[A-Za-z]\w*)"[ \t,]*([0-9]{0,18}))?[ \t]*', state.expand(unit.text))
    if not match:
        raise Recoverable('Proper syntax is #fromexternal[+-] ["[$]name" [maxlength]]')
    sign, name, length = match.groups()
    channel = _channels(state).active()
    state.host.flush()
    answer = channel.read_answer()
    state.sources.refresh()
    if not name:
        _read_as_input(state, unit, "external", answer, listing_after(state, sign))
        return
    value = answer[: int(length)] if length else answer
    if name.startswith("$"):
        formula = " ".join(value.split()).rstrip(";")
        state.host.assign_dollar(SourceStatement(f"{name} = {formula}", state.instruction_location))
    else:
        state.variables.redefine(name, value)


def set_prompt(state: State, unit: Unit) -> None:
    channels = _channels(state)
    channels.prompt = state.expand(unit.text)
    if channels.current in channels.open:
        channels.active().prompt = channels.prompt


def set_external(state: State, unit: Unit) -> None:
    channels = _channels(state)
    number = parse_integer(state.expand(unit.text))
    if number is None or number not in channels.open:
        raise Recoverable("setexternal: invalid number")
    channels.current = number


def remove_external(state: State, unit: Unit) -> None:
    channels = _channels(state)
    text = state.expand(unit.text).strip(" \t")
    number = parse_integer(text) if text else channels.current
    if number is None:
        raise Recoverable("rmexternal: invalid number")
    if text and number == 0:
        channels.close_all()
    elif number in channels.open:
        channels.open.pop(number).close()


def set_attributes(state: State, unit: Unit) -> None:
    channels = _channels(state)
    for setting in state.expand(unit.text).split(","):
        name, _, value = (part.strip(" \t") for part in setting.partition("="))
        channels.attributes = _with_attribute(channels.attributes, name.lower(), value)


def _with_attribute(attributes: Attributes, name: str, value: str) -> Attributes:
    number = parse_integer(value)
    if name == "kill" and number is not None and 0 <= number < signal.NSIG:
        return attributes._replace(kill=number)
    if name == "killall" and value.lower() in ("true", "false"):
        return attributes._replace(killall=value.lower() == "true")
    if name == "daemon" and value.lower() in ("true", "false"):
        return attributes._replace(daemon=value.lower() == "true")
    if name == "shell" and value:
        return attributes._replace(shell=value)
    if name == "stderr" and value:
        return attributes._replace(stderr=value)
    raise Recoverable(f"Invalid attribute of an external channel: {name}={value}")


def open_inherited(state: State, descriptors: str) -> None:
    """The channels of `-pipe r,w,...`: formc sends its process number, and the parent answers "that,its own"."""
    if not re.fullmatch(r"[0-9]{1,6},[0-9]{1,6}(,[0-9]{1,6},[0-9]{1,6})*", descriptors):
        raise SourceError("-pipe takes pairs of file descriptors, separated by commas")
    numbers = [int(word) for word in descriptors.split(",")]
    built_in = state.built_in.values
    for count, (reading, writing) in enumerate(zip(numbers[::2], numbers[1::2], strict=True), 1):
        try:
            channel = Channel(reading, writing, "")
            channel.send(f"{os.getpid()}\n")
            answer = channel.read_line(HANDSHAKE_SECONDS)
        except OSError as error:
            raise SourceError(f"Cannot use the descriptors {reading},{writing}: {error.strerror}") from None
        if not re.fullmatch(rf"{os.getpid()},[0-9]+\n", answer):
            raise SourceError(f"No proper answer on the channel {reading},{writing}")
        built_in[f"PIPE{count}_"] = str(_channels(state).add(channel))
        built_in["PIPES_"] = str(count)
