"""Running Cython and the C compiler: the one way in which runtime modules and kernels are built."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

EXTENSION_SUFFIX: str = sysconfig.get_config_var("EXT_SUFFIX")

DIRECTIVES = (
    "language_level=3,boundscheck=False,wraparound=False,cdivision=True,initializedcheck=False,"
    "auto_pickle=False,binding=False"
)


class BuildError(Exception):
    """Cython or the C compiler is missing, or failed."""


def c_compiler() -> list[str] | None:
    """The command in CC, or else the compiler that built Python, or else any `cc`."""
    candidates = [os.environ["CC"]] if os.environ.get("CC") else [sysconfig.get_config_var("CC") or "cc", "cc"]
    for candidate in candidates:
        command = shlex.split(candidate)
        if command and shutil.which(command[0]):
            return command
    return None


def c_flags() -> list[str]:
    # Terms are words with wider values laid over them, which strict aliasing would forbid.
    flags = ["-O2", "-g0", "-fPIC", "-fwrapv", "-fno-strict-aliasing", "-fvisibility=hidden", "-DNDEBUG", "-w"]
    linking = ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
    return [*flags, *linking, *shlex.split(os.environ.get("FORMC_CFLAGS", ""))]


def build_extension(
    source: Path, module: str, target: Path, scratch: Path, includes: Sequence[Path], flags: Sequence[str] = ()
) -> None:
    """Compile one Cython file. `includes` are searched for .pxd files and for C headers."""
    compiler = c_compiler()
    if compiler is None:
        raise BuildError("no C compiler was found; install gcc or clang, or name one in CC")
    c_file = scratch / f"{module}.c"
    paths = [f"-I{folder}" for folder in includes]
    cython = [sys.executable, "-m", "cython", "-X", DIRECTIVES, "--module-name", module, *paths]
    _run([*cython, str(source), "-o", str(c_file)])
    _run([*compiler, *c_flags(), *flags, f"-I{sysconfig.get_path('include')}", *paths, str(c_file), "-o", str(target)])


def _run(command: list[str]) -> None:
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    if result.returncode != 0:
        raise BuildError(f"{shlex.join(command[:3])} failed:\n{(result.stdout + result.stderr)[:20000]}")
