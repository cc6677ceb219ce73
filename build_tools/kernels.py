"""Compiling kernels into the cache.

`python -m formc.build_tools.kernels DRAFT NICENESS` does that in the background, for the pickled units on its
standard input. It works in the folder DRAFT, which lies in the cache, and removes it.
"""

from __future__ import annotations

import hashlib
import os
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from formc.build_tools.cache import (
    DRAFT,
    KERNELS_MODULE,
    cache_folder,
    cached_batch,
    cached_batches,
    folder_of,
    keep,
    make_ready,
    prune,
    usable_cores,
)
from formc.build_tools.toolchain import BuildError, build_generated
from formc.transpiler.kernels.emitting import emit_kernels, render
from formc.transpiler.kernels.lowering import Unit

__all__ = ["cache_folder", "compile_front", "compile_units"]

MOST_UNITS = 200  # in a batch: gcc's time grows faster than its input
FEWEST_UNITS = 20  # for which another core's batch is worth its fixed cost
# With Python's stable ABI, any later Python can import a library.
FRONT_FLAGS = ("-O0", "-DCYTHON_LIMITED_API=1", "-DPy_LIMITED_API=0x030B0000")


def compile_units(units: Sequence[Unit], folder: str, scratch: str | None = None, cores: int = 0) -> None:
    """Put these units' shapes in the cache, unless they are there."""
    by_shape = {unit.shape: unit for unit in units}
    cached = cached_batches(by_shape, folder)
    if not (missing := [unit for shape, unit in by_shape.items() if shape not in cached]):
        return
    _require(folder)
    cores = cores or usable_cores()
    count = max(-(-len(missing) // MOST_UNITS), min(cores, len(missing) // FEWEST_UNITS))
    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(lambda first: _compile_batch(missing[first::count], folder, scratch), range(count)))
    prune(os.path.dirname(folder))


def compile_front(module: str, folder: str) -> bytes:
    """The extension module with which a library of this name starts. The cache keeps it as it does a batch."""
    key = hashlib.sha256(f"library {module}".encode()).hexdigest()[:24]
    if batch := cached_batch(key, folder):
        return batch.image
    _require(folder)
    with tempfile.TemporaryDirectory(prefix=DRAFT, dir=folder) as name:
        built = build_generated(render("library.pyx.j2"), module, Path(name), FRONT_FLAGS)
        image = built.read_bytes()
        keep(str(built), [key], folder)
    prune(os.path.dirname(folder))
    return image


def _require(folder: str) -> None:
    if not make_ready(folder):
        raise BuildError(f"the kernel cache {folder} is not a private, writable folder; name another in FORMC_CACHE")


def _compile_batch(units: Sequence[Unit], folder: str, scratch: str | None) -> None:
    with tempfile.TemporaryDirectory(prefix=DRAFT, dir=scratch or folder) as name:
        work = Path(name)
        (work / "formc").mkdir()
        (work / "formc" / "runtime").symlink_to(folder_of("runtime"))
        keep(str(build_generated(emit_kernels(units), KERNELS_MODULE, work)), [unit.shape for unit in units], folder)


def _serve(draft: str, niceness: int) -> None:
    import pickle
    import shutil

    os.nice(niceness)
    try:
        compile_units(pickle.load(sys.stdin.buffer), os.path.dirname(draft), draft, cores=1)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


if __name__ == "__main__":
    _serve(sys.argv[1], int(sys.argv[2]))
