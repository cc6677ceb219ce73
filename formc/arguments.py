"""The words of a command line: FORM's options and formc's own, read by hand because FORM's spelling fits no library."""

from __future__ import annotations

import os

from formc.hints import Any, NamedTuple
from formc.options import Options, check, from_environment, parse_size, with_extension

TIERS = ("auto", "generic", "compiled")
_SWITCHES = {
    "-q": "quiet",
    "-si": "quiet",
    "-c": "check_only",
    "-y": "preprocess_only",
    "-W": "wall_clock",
    "-T": "total_size",
    "-h": "holds",
    "--no-shell": "no_shell",
    "--train": "train",
    "--profile": "profile",
}
_VALUES = {
    "-p": "path",
    "-I": "include_path",
    "-S": "setup_file",
    "-s": "setup_folder",
    "-t": "temporary_folder",
    "-ts": "sort_folder",
    "-C": "log_file",
    "-pipe": "pipes",
    "-o": "output",
    "--tier": "tier",
    "--emit-cython": "emit_cython",
}
_LOGS = ("-l", "-ll", "-L", "-f", "-F")
_WITHOUT_EFFECT = ("-M", "-Z")  # both concern FORM's own temporary files
_LONG_WITH_VALUE = ("--tier", "--emit-cython", "--memory")


class UsageError(Exception):
    """The command line makes no sense."""


class Command(NamedTuple):
    programs: tuple[str, ...]
    options: Options  # its `program` is the first
    holds: bool = False  # -h: wait for a key at the end


def parse_arguments(arguments: list[str]) -> Command:
    fields: dict[str, Any] = {**from_environment(), "pipes": os.environ.get("FORM_PIPES")}
    programs: list[str] = []
    pending = arguments[::-1]
    while pending:
        word = pending.pop()
        name, equals, value = word.partition("=")
        if word == "-" or not word.startswith("-"):
            programs.append(with_extension(word))
        elif equals and name in _LONG_WITH_VALUE:
            _take_option(name, [value], fields)
        else:
            _take_option(word, pending, fields)
    if not programs:
        raise UsageError("no program was named")
    if fields.pop("logs", False):
        last = programs[-1]
        fields.setdefault("log_file", ("stdin" if last == "-" else last.rpartition(".")[0]) + ".log")
    holds = fields.pop("holds", False)
    return _checked(Command(tuple(programs), Options(programs[0], **fields), holds))


def _checked(command: Command) -> Command:
    programs, options, _ = command
    builds = options.output is not None or options.emit_cython is not None
    if options.tier not in TIERS:
        raise UsageError(f"--tier takes one of {', '.join(TIERS)}")
    if options.train and not builds:
        raise UsageError("--train needs -o and the name of a library")
    if builds and len(programs) > 1:
        raise UsageError("only one program can be compiled at a time")
    if options.pipes and len(programs) > 1:
        raise UsageError("-pipe with several programs is not supported")
    if programs.count("-") > 1:
        raise UsageError("standard input can be read only once")
    try:
        check(options)
    except ValueError as error:
        raise UsageError(str(error)) from None
    return command


def _take_option(word: str, pending: list[str], fields: dict[str, Any]) -> None:
    if word in _SWITCHES:
        fields[_SWITCHES[word]] = True
    elif word in _VALUES:
        fields[_VALUES[word]] = _value(word, pending)
    elif word in ("-d", "-D"):
        fields["defines"] = (*fields.get("defines", ()), _definition(_value(word, pending)))
    elif word in _LOGS:
        fields["logs"] = True
        fields["log_only"] = fields.get("log_only", False) or word in ("-f", "-F")
    elif word == "--memory":
        fields["memory"] = _size(_value(word, pending))
    elif word[:2] in ("-w", "-m"):
        follows = len(word) == 2 and pending and pending[-1].isdecimal()
        fields["workers"] = _count(word[:2], pending.pop() if follows else word[2:] or "0")
    elif word.startswith("-z"):
        fields["time_limit"] = _count("-z", word[2:] or _value(word, pending))
    elif word == "-R":
        raise UsageError("the option -R is not supported")
    elif word not in _WITHOUT_EFFECT:
        raise UsageError(f"unknown option {word}{_suggestion(word)}")


def _suggestion(word: str) -> str:
    from difflib import get_close_matches

    long_ones = [name for name in (*_SWITCHES, *_LONG_WITH_VALUE) if name.startswith("--")]
    meant = get_close_matches(word, long_ones, 1, 0.75)
    if not meant and word[:2] in (*_VALUES, "-d", "-D"):
        meant = [f"{word[:2]} {word[2:]}"]
    return f"; did you mean {meant[0]}?" if meant else ""


def _value(option: str, pending: list[str]) -> str:
    if not pending:
        raise UsageError(f"the option {option} needs a value")
    return pending.pop()


def _count(option: str, text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise UsageError(f"the option {option} needs a number, not {text!r}")
    return int(text)


def _size(text: str) -> int:
    try:
        return parse_size(text)
    except ValueError as error:
        raise UsageError(f"--memory: {error}") from None


def _definition(text: str) -> tuple[str, str]:
    # Program text is Latin-1, so that the value's bytes pass through unchanged.
    name, equals, value = os.fsencode(text).decode("latin-1").partition("=")
    if not name:
        raise UsageError("-D needs the name of a variable")
    return name, value if equals else "1"
