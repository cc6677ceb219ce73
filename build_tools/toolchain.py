"""Running Cython and the C compiler: the one way in which runtime modules and kernels are built."""

from __future__ import annotations

import os
import shlex
import shutil
import signal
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
# Starting a module takes as long to optimise as ten kernels do, and happens once.
GENERATED_FLAGS = ("-pipe", "-DCYTHON_COMPRESS_STRINGS=0", '-DCYTHON_SMALL_CODE=__attribute__((optimize("O0")))')
_CYTHON = (sys.executable, "-P", "-m", "cython")


class BuildError(Exception):
    """Cython or the C compiler is missing, or failed."""


def c_compiler() -> list[str] | None:
    """The command in CC, or else the compiler that built Python, or else any `cc`."""
    candidates = [os.environ["CC"]] if os.environ.get("CC") else [sysconfig.get_config_var("CC") or "cc", "cc"]
    for candidate in candidates:
        try:
            command = shlex.split(candidate)
        except ValueError:  # a quote is open
            continue
        if command and (path := shutil.which(command[0])):
            return [os.path.abspath(path), *command[1:]]
    return None


def c_flags() -> list[str]:
    # Terms are words with wider values laid over them, which strict aliasing would forbid.
    flags = ["-O2", "-g0", "-fPIC", "-fwrapv", "-fno-strict-aliasing", "-fvisibility=hidden", "-DNDEBUG", "-w"]
    linking = ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
    return [*flags, *linking, *shlex.split(os.environ.get("FORMC_CFLAGS", ""))]


def build_extension(source: Path, module: str, target: Path, scratch: Path, includes: Sequence[Path]) -> None:
    """Compile one Cython file. `includes` are searched for .pxd files and for C headers."""
    compiler = _compile_command()
    c_file = scratch / f"{module}.c"
    paths = [f"-I{folder}" for folder in includes]
    _run([*_CYTHON, "-X", DIRECTIVES, "--module-name", module, *paths, str(source), "-o", str(c_file)])
    _run([*compiler, *paths, str(c_file), "-o", str(target)])


def build_generated(text: str, module: str, folder: Path, flags: Sequence[str] = ()) -> Path:
    """Compile Cython that formc wrote. The tools run in the folder, so that no path gets into a command or the C."""
    compiler = _compile_command()
    (folder / "module.pyx").write_text(text)
    arguments = ["-X", f"{DIRECTIVES},emit_code_comments=False", f"--module-name={module}", "-I.", "module.pyx"]
    try:
        _run([sys.executable, "-P", str(Path(__file__).with_name("cythonizing.py")), *arguments], folder)
    except BuildError:
        _run([*_CYTHON, *arguments], folder)
    _run([*compiler, *GENERATED_FLAGS, *flags, "-I.", "module.c", "-o", "module.so"], folder)
    return folder / "module.so"


def _compile_command() -> list[str]:
    compiler, headers = c_compiler(), sysconfig.get_path("include")
    if compiler is None:
        named = f" (CC is {os.environ['CC']})" if os.environ.get("CC") else ""
        raise BuildError(f"no C compiler was found{named}; install gcc or clang, or name one in CC")
    if not os.path.exists(os.path.join(headers, "Python.h")):
        raise BuildError(f"Python's headers are not in {headers}; install them (python3-dev or python3-devel)")
    return [*compiler, *c_flags(), f"-I{headers}"]


def _run(command: list[str], folder: Path | None = None) -> None:
    try:
        result = subprocess.run(
            command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
        )
    except OSError as error:
        raise BuildError(f"{command[0]} cannot be run: {error.strerror}") from None
    if result.returncode == -signal.SIGINT:
        raise KeyboardInterrupt
    if result.returncode != 0:
        raise BuildError(f"{shlex.join(command[:4])} failed:\n{(result.stdout + result.stderr)[:20000]}")
