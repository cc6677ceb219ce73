"""What the command line asks for."""

from __future__ import annotations

from typing import NamedTuple


class Options(NamedTuple):
    program: str  # "prog.frm" (the extension is already added), "prog.so", or "-" for standard input
    quiet: bool = False  # -q: no banner, echo or closing time line
    defines: tuple[tuple[str, str], ...] = ()  # -D name=value
    path: str | None = None  # -p, or else FORMPATH; folders are separated by colons
    include_path: str | None = None  # -I
    setup_file: str | None = None  # -S
    setup_folder: str | None = None  # -s
    temporary_folder: str | None = None  # -t, or else FORMTMP
    log_file: str | None = None  # -l, -ll, -f, -F, -C: all output goes to this file too
    log_only: bool = False  # -f, -F: and none to standard output
    check_only: bool = False  # -c: compile every module, run none
    preprocess_only: bool = False  # -y
    wall_clock: bool = False  # -W: statistics show the elapsed time
    total_size: bool = False  # -T
    time_limit: int = 0  # -z, in seconds
    workers: int = 0  # -w
    pipes: str | None = None  # -pipe, or else FORM_PIPES: descriptors of channels that the parent opened
    tier: str = "auto"  # --tier auto, generic or compiled
    output: str | None = None  # -o: the library to build
    emit_cython: str | None = None  # --emit-cython: the folder for the generated source
