"""What the command line asks for."""

from __future__ import annotations

import re
from typing import NamedTuple

_UNITS = {"": 1, "k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40}


class Options(NamedTuple):
    program: str  # "prog.frm" (the extension is already added), "prog.so", or "-" for standard input
    quiet: bool = False  # -q: no banner, echo or closing time line
    defines: tuple[tuple[str, str], ...] = ()  # -D name=value
    path: str | None = None  # -p, or else FORMPATH; folders are separated by colons
    include_path: str | None = None  # -I
    setup_file: str | None = None  # -S
    setup_folder: str | None = None  # -s
    temporary_folder: str | None = None  # -t, or else FORMTMP
    sort_folder: str | None = None  # -ts, or else FORMTMPSORT; without one, sorts use `temporary_folder`
    log_file: str | None = None  # -l, -ll, -f, -F, -C: all output goes to this file too
    log_only: bool = False  # -f, -F: and none to standard output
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


def parse_size(text: str) -> int:
    """The bytes in "4096", "256M" or "1.5GB". The units are powers of 1024."""
    size = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]{1,9})?) ?([kmgt]?)(?:i?b)?", text.strip().lower())
    if not size or not 1 <= float(size[1]) * _UNITS[size[2]] < 1 << 62:
        raise ValueError(f"{text!r} is not a size such as 256M or 4G")
    return int(float(size[1]) * _UNITS[size[2]])
