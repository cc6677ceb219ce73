"""Other programs: #system, #pipe and the external channels."""

from __future__ import annotations

import os
import re
import signal
import subprocess
from collections.abc import Iterator

from formc.transpiler.preprocessor.calculator import parse_integer
from formc.transpiler.preprocessor.channels import Attributes, Channel, Channels
from formc.transpiler.preprocessor.formats import parse_format
from formc.transpiler.preprocessor.includes import listing_after
from formc.transpiler.preprocessor.sources import decode
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Unit
from formc.transpiler.source import PreprocessorError, SourceError, SourceStatement

HANDSHAKE_SECONDS = 10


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
    command = state.expand(unit.text)
    output, _ = _start(state, ["/bin/sh", "-c", command], stdout=subprocess.PIPE).communicate()
    parts, listing = [decode(output)], state.reader.listing
    state.reader.push_stream("pipe", parts, f"#pipe {command}", state.instruction_location, listing)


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
    channel.send(state.host.render(pieces, False, None))


def from_external(state: State, unit: Unit) -> None:
    match = re.fullmatch(r'([-+]?)[ \t,]*(?:"(\$?[A-Za-z]\w*)"[ \t,]*([0-9]{0,18}))?[ \t]*', state.expand(unit.text))
    if not match:
        raise Recoverable('Proper syntax is #fromexternal[+-] ["[$]name" [maxlength]]')
    sign, name, length = match.groups()
    channel = _channels(state).active()
    if not name:
        parts, listing = _answer(state, channel), listing_after(state, sign)
        state.reader.push_stream("externalchannel", parts, "#fromexternal", state.instruction_location, listing)
        return
    answer = "".join(_answer(state, channel))
    value = answer[: int(length)] if length else answer
    if name.startswith("$"):
        formula = " ".join(value.split()).rstrip(";")
        state.host.assign_dollar(SourceStatement(f"{name} = {formula}", state.instruction_location))
    else:
        state.variables.redefine(name, value)


def _answer(state: State, channel: Channel) -> Iterator[str]:
    """While formc waits, the other side may be reading its output, and may change files."""
    state.host.flush()
    for part in channel.read_answer():
        state.sources.refresh()
        yield part.replace("\r\n", "\n")
        state.host.flush()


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
