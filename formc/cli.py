"""The `formc` command: FORM's options and formc's own, parsed by hand because FORM's spelling fits no library."""

from __future__ import annotations

import gc
import os
import sys
from typing import Any

from formc import __version__
from formc.options import Options, parse_size

USAGE = """\
usage: formc [options] prog[.frm]    run a program ("-" reads standard input)
       formc prog.frm -o prog.so     compile it; nothing is run
       formc [options] prog.so       run a compiled program

  -q, -si            print no banner, input echo or closing time
  -d, -D name[=text] define a preprocessor variable (default 1)
  -p, -I folders     search these folders for include and procedure files
  -l, -ll, -L        copy the output to prog.log
  -f, -F             write the output only to prog.log
  -C file            name the log file
  -s folder, -S file take the setup from folder/form.set, or from this file
  -t, -ts folder     keep temporary files here
  -c                 check the program without running its modules
  -y                 print the preprocessor's output and run nothing
  -z seconds         stop the run after this time
  -W                 show elapsed time in the statistics
  -wN                accepted; the run uses one worker
  -pipe r,w[,r,w]    use channels opened by the parent process
  -v                 print the version
  --tier TIER        auto (default), generic or compiled
  --emit-cython DIR  write the generated Cython to this folder; nothing is run
"""

TIERS = ("auto", "generic", "compiled")
_SWITCHES = {
    "-q": "quiet",
    "-si": "quiet",
    "-c": "check_only",
    "-y": "preprocess_only",
    "-W": "wall_clock",
    "-T": "total_size",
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
_ENVIRONMENT = {"path": "FORMPATH", "temporary_folder": "FORMTMP", "sort_folder": "FORMTMPSORT", "pipes": "FORM_PIPES"}
_LOGS = ("-l", "-ll", "-L", "-f", "-F")
_WITHOUT_EFFECT = ("-M", "-Z")  # both concern FORM's own temporary files
_NOT_SUPPORTED = ("-R",)


class UsageError(Exception):
    """The command line makes no sense."""


def parse_arguments(arguments: list[str]) -> Options:
    fields: dict[str, Any] = {field: os.environ.get(name) for field, name in _ENVIRONMENT.items()}
    programs: list[str] = []
    pending = arguments[::-1]
    while pending:
        word = pending.pop()
        if word == "-" or not word.startswith("-"):
            programs.append(word)
            continue
        if word.startswith("--") and "=" in word:
            word, _, value = word.partition("=")
            pending.append(value)
        _take_option(word, pending, fields)
    if not programs:
        raise UsageError("no program was named")
    if len(programs) > 1:
        raise UsageError("a pipeline of several programs is not supported")
    if fields.get("tier", "auto") not in TIERS:
        raise UsageError(f"--tier takes one of {', '.join(TIERS)}")
    program = (
        programs[0] if programs[0] == "-" or programs[0].lower().endswith((".frm", ".so")) else programs[0] + ".frm"
    )
    if fields.pop("logs", False):
        fields.setdefault("log_file", ("stdin" if program == "-" else program.rpartition(".")[0]) + ".log")
    return Options(program, **fields)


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
        try:
            fields["memory"] = parse_size(_value(word, pending))
        except ValueError as error:
            raise UsageError(f"--memory: {error}") from None
    elif word.startswith("-w"):
        follows = word == "-w" and pending and pending[-1].isdecimal()
        fields["workers"] = _count("-w", pending.pop() if follows else word[2:] or "0")
    elif word.startswith("-z"):
        fields["time_limit"] = _count("-z", word[2:] or _value(word, pending))
    elif word in _NOT_SUPPORTED:
        raise UsageError(f"the option {word} is not supported")
    elif word not in _WITHOUT_EFFECT:
        raise UsageError(f"unknown option {word}")


def _value(option: str, pending: list[str]) -> str:
    if not pending:
        raise UsageError(f"the option {option} needs a value")
    return pending.pop()


def _count(option: str, text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise UsageError(f"the option {option} needs a number, not {text!r}")
    return int(text)


def _definition(text: str) -> tuple[str, str]:
    # Program text is Latin-1, so that the value's bytes pass through unchanged.
    name, equals, value = os.fsencode(text).decode("latin-1").partition("=")
    if not name:
        raise UsageError("-D needs the name of a variable")
    return name, value if equals else "1"


def _run(arguments: list[str]) -> int:
    if "-h" in arguments or "--help" in arguments:
        sys.stdout.write(USAGE)
        return 0
    if {"-v", "-vv", "--version"}.intersection(arguments):
        print(f"formc {__version__}")
        return 0
    options = parse_arguments(arguments)._replace(mpi=True)
    gc.set_threshold(200_000, 20, 20)  # the IR is a great many tuples that live long and form no cycles
    if options.output is not None or options.emit_cython is not None:
        from formc.building import build_library

        return build_library(options)
    from formc.session import run_program

    return run_program(options)


def main(arguments: list[str] | None = None) -> int:
    """The exit code. No traceback reaches the user, unless FORMC_TRACEBACK is set."""
    try:
        return _run(sys.argv[1:] if arguments is None else arguments)
    except UsageError as error:
        return _fail(f"{error}\nTry `formc --help`.", 2)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:
        # The reader left; keep the interpreter's last flush from complaining about it.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("FORMC_TRACEBACK"):
            raise
        if isinstance(error, MemoryError):
            return _fail("out of memory", 1)
        if isinstance(error, OSError):
            return _fail(str(error), 1)
        return _fail(f"internal error: {type(error).__name__}: {error}\nSet FORMC_TRACEBACK=1 to see where.", 70)


def _fail(message: str, code: int) -> int:
    print(f"formc: {message}", file=sys.stderr)
    return code
