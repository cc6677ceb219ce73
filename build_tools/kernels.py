"""Compiling kernels into the cache, and finding them there.

The cache has a folder for each runtime interface. It holds extension modules, each a batch of kernels, and
for each shape a symbolic link to the batch that has it. Files appear by renaming, so jobs can share it.

`python -m formc.build_tools.kernels REQUEST CACHE` compiles a pickled list of units in the background.
"""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from formc.transpiler.kernels.lowering import Unit

BATCH_UNITS = 200  # gcc's time grows faster than its input


def _folder_of(package: str) -> str:
    """In an editable installation, the packages do not lie inside each other."""
    return import_module(f"formc.{package}").__path__[0]


@cache
def interface() -> str:
    """A hash of all that a compiled kernel depends on."""
    digest = hashlib.sha256(EXTENSION_SUFFIXES[0].encode())
    for package, ending in (("runtime", ".pxd"), ("templates", ".j2"), ("transpiler.kernels", ".py")):
        for parent, folders, names in os.walk(_folder_of(package)):
            folders.sort()
            for name in sorted(names):
                if name.endswith(ending):
                    with open(os.path.join(parent, name), "rb") as file:
                        digest.update(file.read())
    return digest.hexdigest()[:16]


def cache_folder() -> str:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(os.environ.get("FORMC_CACHE") or os.path.join(home, "formc"), interface())


def cached_batch(shape: str, folder: str) -> str | None:
    """The path of the extension that has this shape."""
    try:
        path = os.path.join(folder, os.readlink(os.path.join(folder, shape)))
    except OSError:
        return None
    return path if os.path.exists(path) else None


def compile_units(units: Sequence[Unit], folder: str, scratch: str | None = None) -> None:
    """Put these units' shapes in the cache, unless they are there."""
    from concurrent.futures import ThreadPoolExecutor

    missing = list({unit.shape: unit for unit in units if not cached_batch(unit.shape, folder)}.values())
    count = -(-len(missing) // BATCH_UNITS)
    os.makedirs(folder, mode=0o700, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda first: _compile_batch(missing[first::count], folder, scratch), range(count)))


def _compile_batch(units: Sequence[Unit], folder: str, scratch: str | None) -> None:
    import shutil
    import tempfile
    from pathlib import Path

    from formc.build_tools.toolchain import build_extension
    from formc.transpiler.kernels.emitting import emit_kernels

    module = "kernels_" + hashlib.sha256(" ".join(unit.shape for unit in units).encode()).hexdigest()[:24]
    draft = Path(folder, f"{module}.{os.getpid()}.draft")
    with tempfile.TemporaryDirectory(prefix="formc-", dir=scratch) as name:
        work = Path(name)
        (work / "formc").mkdir()
        (work / "formc" / "runtime").symlink_to(_folder_of("runtime"))
        (work / "kernels.pyx").write_text(emit_kernels(units))
        build_extension(work / "kernels.pyx", module, work / "kernels.so", work, [work])
        shutil.copyfile(work / "kernels.so", draft)
    draft.replace(Path(folder, f"{module}.so"))
    for unit in units:
        draft.symlink_to(f"{module}.so")
        draft.replace(Path(folder, unit.shape))


if __name__ == "__main__":
    import pickle

    os.nice(10)
    with open(sys.argv[1], "rb") as request:
        compile_units(pickle.load(request), sys.argv[2], os.path.dirname(sys.argv[1]))
