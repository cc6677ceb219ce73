"""What the command line, or a call from Python, asks of a run."""

from __future__ import annotations

import os

from formc.hints import NamedTuple

_MOST_WORKERS = 4096
_UNITS = {"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40}
_ENVIRONMENT = {"path": "FORMPATH", "temporary_folder": "FORMTMP", "sort_folder": "FORMTMPSORT"}


class Options(NamedTuple):
    program: str  # "prog.frm" (the extension is already added), "prog.so", or "-" for standard input
    quiet: bool = False  # -q: no banner, echo or closing time line
    statistics: bool = True  # whether they are on at first
    defines: tuple[tuple[str, str], ...] = ()  # -D name=value
    path: str | None = None  # -p, or else FORMPATH; folders are separated by colons
    include_path: str | None = None  # -I
    setup_file: str | None = None  # -S
    setup_folder: str | None = None  # -s
    temporary_folder: str | None = None  # -t, or else FORMTMP
    sort_folder: str | None = None  # -ts, or else FORMTMPSORT; without one, sorts use `temporary_folder`
    log_file: str | None = None  # -l, -ll, -f, -F, -C: all output goes to this file too
    log_only: bool = False  # -f, -F: and to standard output only what `Print` without +f prints
    check_only: bool = False  # -c: compile every module, run none
    preprocess_only: bool = False  # -y
    wall_clock: bool = False  # -W: statistics show the elapsed time
    total_size: bool = False  # -T
    time_limit: int = 0  # -z, in seconds
    workers: int = 0  # -w
    memory: int = 0  # --memory, in bytes; 0 for the default share of the machine
    mpi: bool = False  # look whether a launcher of MPI has started this process
    no_shell: bool = False  # --no-shell: refuse #system, #pipe and #external
    pipes: str | None = None  # -pipe, or else FORM_PIPES: descriptors of channels that the parent opened
    tier: str = "auto"  # --tier auto, generic or compiled
    profile: bool = False  # --profile
    train: bool = False  # --train: with -o, run the program and compile its hot shapes
    output: str | None = None  # -o: the library to build
    emit_cython: str | None = None  # --emit-cython: the folder for the generated source


def with_extension(name: str) -> str:
    """As in FORM, a program may be named without its `.frm`."""
    return name if name == "-" or name.endswith(".so") or name.lower().endswith(".frm") else f"{name}.frm"


def from_environment() -> dict[str, str | None]:
    """The fields that FORM's environment variables set."""
    return {field: os.environ.get(name) or None for field, name in _ENVIRONMENT.items()}


def check(options: Options) -> None:
    """Raises ValueError at the start, rather than an error when a long run first needs the disk or its threads."""
    if options.workers > _MOST_WORKERS:
        raise ValueError(f"there can be at most {_MOST_WORKERS} threads")
    for folder in filter(None, (options.temporary_folder, options.sort_folder)):
        if not (os.path.isdir(folder) and os.access(folder, os.W_OK | os.X_OK)):
            raise ValueError(f"the folder {folder} for temporary files is missing or not writable")


def parse_size(text: str) -> int:
    """The bytes in "4096", "256M" or "1.5GB". The units are powers of 1024."""
    number = text.strip().lower().removesuffix("ib").removesuffix("b")
    unit = _UNITS.get(number[-1:], 1)
    number = number[:-1].rstrip() if unit > 1 else number
    if not (number.isascii() and number.replace(".", "", 1).isdigit() and 1 <= float(number) * unit < 1 << 62):
        raise ValueError(f"{text!r} is not a size such as 256M or 4G")
    return int(float(number) * unit)
