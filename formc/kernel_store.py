"""Where a run gets its kernels: from its library, from the cache, or from a compiler that it starts."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.machinery import ExtensionFileLoader, ModuleSpec
from typing import TYPE_CHECKING, Any

from formc.build_tools.kernels import cache_folder, cached_batch, compile_units, interface
from formc.transpiler.kernels.lowering import Unit

if TYPE_CHECKING:
    from formc.library import Library

Addresses = tuple[int, ...]

# An extension cannot be unloaded, so all runs of a process share them, by module name.
_loaded: dict[str, dict[str, Addresses]] = {}


def _load(name: str, path: str) -> dict[str, Addresses]:
    if name not in _loaded:
        loader = ExtensionFileLoader(name, path)
        module = loader.create_module(ModuleSpec(name, loader, origin=path))
        loader.exec_module(module)
        _loaded[name] = module.KERNELS
    return _loaded[name]


def _load_bytes(name: str, image: bytes) -> dict[str, Addresses]:
    if name in _loaded:
        return _loaded[name]
    if hasattr(os, "memfd_create") and os.path.isdir("/proc/self/fd"):
        # It stays open: the loader would take a later file with the same number for this one.
        descriptor = os.memfd_create(name)
        with open(descriptor, "wb", closefd=False) as file:
            file.write(image)
        return _load(name, f"/proc/self/fd/{descriptor}")
    import tempfile

    with tempfile.NamedTemporaryFile(suffix=".so") as copy:
        copy.write(image)
        copy.flush()
        return _load(name, copy.name)


class KernelStore:
    def __init__(self) -> None:
        self._known: dict[str, Addresses] = {}
        self._compiler: Any = None  # the process at work in the background
        self._scratch: Any = None
        self._may_compile = True

    def add_library(self, library: Library) -> None:
        if library.interface == interface():
            for name, image in library.batches.items():
                with suppress(ImportError, OSError):  # built on another system: the generic steps do the same
                    self._known.update(_load_bytes(name, image))

    def find(self, shape: str) -> Addresses | None:
        if shape not in self._known and (path := cached_batch(shape, cache_folder())):
            with suppress(ImportError):
                self._known.update(_load(os.path.basename(path).removesuffix(".so"), path))
        return self._known.get(shape)

    def compile_now(self, units: Sequence[Unit]) -> None:
        if missing := [unit for unit in units if self.find(unit.shape) is None]:
            compile_units(missing, cache_folder())

    def is_idle(self) -> bool:
        """Whether a request can be made. After a failure, as without a C compiler, none can."""
        if self._compiler is not None and self._compiler.poll() is not None:
            self._may_compile = self._compiler.returncode == 0
            self._compiler = None
        return self._may_compile and self._compiler is None

    def request(self, units: Sequence[Unit]) -> None:
        """Have these compiled in the background; `find` has them once the store is idle again."""
        import pickle
        import subprocess
        import tempfile

        try:
            self._scratch = self._scratch or tempfile.TemporaryDirectory(prefix="formc-", ignore_cleanup_errors=True)
            path = os.path.join(self._scratch.name, "request")
            with open(path, "wb") as file:
                pickle.dump([_without_values(unit) for unit in units], file)
            self._compiler = subprocess.Popen(
                [sys.executable, "-P", "-m", "formc.build_tools.kernels", path, cache_folder()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "TMPDIR": self._scratch.name},
                process_group=0,
            )
        except OSError:
            self._may_compile = False

    def close(self) -> None:
        if self._compiler is not None:
            import signal

            with suppress(OSError):
                os.killpg(self._compiler.pid, signal.SIGKILL)
            self._compiler.wait()
        if self._scratch is not None:
            self._scratch.cleanup()


def _without_values(unit: Unit) -> Unit:
    """Code depends on no value, and a right-hand side may be huge."""
    kernels = tuple(
        kernel._replace(
            parameters=tuple(parameter._replace(value=None) for parameter in kernel.parameters),
            statement=kernel.statement._replace(action=None),
        )
        for kernel in unit.kernels
    )
    return unit._replace(kernels=kernels)
