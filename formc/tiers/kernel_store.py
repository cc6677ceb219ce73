"""Where a run gets its kernels: from its libraries, from the cache, or from a compiler that it starts."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.machinery import ExtensionFileLoader, ModuleSpec

from formc.build_tools.cache import DRAFT, KERNELS_MODULE, Batch, cache_folder, cached_batch, interface, make_ready
from formc.hints import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from formc.library import Library
    from formc.transpiler.kernels.lowering import Unit


class Loaded(NamedTuple):
    address: int
    batch: Batch


# By shape. An extension cannot be unloaded, so all runs of a process share these, and none loads a shape twice.
loaded: dict[str, Loaded] = {}
_tried: set[str] = set()


def load(batch: Batch) -> None:
    """A batch from another system may not load; then the generic steps do the same work."""
    if batch.name not in _tried:
        with suppress(ImportError, OSError):
            for shape, address in _kernels_in(batch.image).items():
                loaded.setdefault(shape, Loaded(address, batch))
        _tried.add(batch.name)


def _kernels_in(image: bytes) -> dict[str, int]:
    if hasattr(os, "memfd_create") and os.path.isdir("/proc/self/fd"):
        # It stays open: the loader would take a later file with the same number for this one.
        descriptor = os.memfd_create(KERNELS_MODULE)
        with open(descriptor, "wb", closefd=False) as file:
            file.write(image)
        return _kernels_at(f"/proc/self/fd/{descriptor}")
    import tempfile

    with tempfile.NamedTemporaryFile(suffix=".so") as copy:
        copy.write(image)
        copy.flush()
        return _kernels_at(copy.name)


def _kernels_at(path: str) -> dict[str, int]:
    loader = ExtensionFileLoader(KERNELS_MODULE, path)
    module = loader.create_module(ModuleSpec(KERNELS_MODULE, loader, origin=path))
    loader.exec_module(module)
    return module.KERNELS


class KernelStore:
    def __init__(self) -> None:
        self._folder = cache_folder()
        self._offered: dict[str, Batch] = {}  # by the libraries, for each shape
        self._absent: set[str] = set()  # from the cache, when the compiler last ended
        self._compiler: Any = None  # the process at work in the background
        self._draft = ""
        self._stand_in: Any = None  # a temporary folder, where the cache cannot be used
        self._may_compile = True

    def add_library(self, library: Library) -> bool:
        """Returns whether its kernels fit this formc."""
        if library.interface == interface():
            self._offered.update((shape, Batch(name, library.batches[name])) for shape, name in library.shapes.items())
        return library.interface == interface() or not library.batches

    def find(self, shape: str) -> Loaded | None:
        if shape not in loaded and shape in self._offered:
            load(self._offered[shape])
        if shape not in loaded and shape not in self._absent:
            if batch := cached_batch(shape, self._folder):
                load(batch)
            self._absent.add(shape)
        return loaded.get(shape)

    def compile_now(self, units: Sequence[Unit]) -> None:
        if missing := [unit for unit in units if self.find(unit.shape) is None]:
            from formc.build_tools.kernels import compile_units
            from formc.tiers.progress import compiling

            with compiling(len({unit.shape for unit in missing})):
                compile_units(missing, self._writable_folder())
            self._absent.clear()

    def _writable_folder(self) -> str:
        if not make_ready(self._folder):
            import tempfile

            self._stand_in = tempfile.TemporaryDirectory(prefix="formc-", ignore_cleanup_errors=True)
            self._folder = os.path.join(self._stand_in.name, interface())
            make_ready(self._folder)
        return self._folder

    def is_idle(self) -> bool:
        """Whether a request can be made. After a failure, as without a C compiler, none can."""
        if self._compiler is not None and self._compiler.poll() is not None:
            self._may_compile = self._compiler.returncode == 0
            self._compiler = None
            self._absent.clear()
        return self._may_compile and self._compiler is None

    def request(self, units: Sequence[Unit], niceness: int) -> None:
        """Have these compiled in the background; `find` has them once the store is idle again."""
        import pickle
        import subprocess
        import tempfile

        try:
            self._draft = tempfile.mkdtemp(prefix=DRAFT, dir=self._writable_folder())
            with tempfile.TemporaryFile(dir=self._draft) as request:
                pickle.dump([_without_values(unit) for unit in units], request)
                request.seek(0)
                self._compiler = subprocess.Popen(
                    [sys.executable, "-P", "-m", "formc.build_tools.kernels", self._draft, str(niceness)],
                    stdin=request,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env={**os.environ, "TMPDIR": self._draft},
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
            self._compiler = None
        if self._draft:
            import shutil

            shutil.rmtree(self._draft, ignore_errors=True)
        if self._stand_in is not None:
            self._stand_in.cleanup()


def _without_values(unit: Unit) -> Unit:
    """Code depends on no value, and a right-hand side may be huge."""
    parameters = tuple(parameter._replace(value=None) for parameter in unit.parameters)
    return unit._replace(parameters=parameters, statement=unit.statement._replace(action=None), consulted=())
