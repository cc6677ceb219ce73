"""`formc -o` and `--emit-cython`: compile the shapes that a survey finds in a program, or that a run has found hot.

Faults are raised as SourceError or BuildError.
"""

from __future__ import annotations

import os
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from formc.build_tools.cache import Batch, cache_folder, cached_batches, interface, make_ready
from formc.build_tools.kernels import compile_front, compile_units
from formc.build_tools.toolchain import BuildError
from formc.library import Library, library_trailer
from formc.options import Options
from formc.survey import survey
from formc.tiers.progress import compiling
from formc.transpiler.kernels.emitting import emit_kernels
from formc.transpiler.kernels.lowering import Unit
from formc.transpiler.preprocessor import Sources
from formc.transpiler.preprocessor.sources import SHIPPED
from formc.transpiler.source import SourceError

if TYPE_CHECKING:
    from formc.session import Session

# A program with more shapes has the others compiled while it runs, if they turn out to matter.
MOST_SHAPES = 1000


def check_target(options: Options) -> None:
    if options.program.endswith(".so"):
        raise SourceError(f"{options.program} is already compiled")
    if options.output is None:
        return
    if not options.output.endswith(".so"):
        raise SourceError("the name of a library must end in .so")
    if not os.access(os.path.dirname(options.output) or ".", os.W_OK | os.X_OK):
        raise SourceError(f"Cannot write {options.output}: its folder is missing or not writable")


def build(options: Options, sources: Sources | None = None) -> list[str]:
    """Runs nothing. Returns the faults that a run will meet."""
    check_target(options)
    sources = sources or Sources(options.program, options.path, options.include_path)
    found = survey(sources, options)
    _write(options, sources, found.units)
    return found.faults


def build_trained(options: Options, session: Session) -> None:
    """After the session has run under `options.train`."""
    _write(options, session.sources, session.tiers.hot_units())


def _write(options: Options, sources: Sources, units: list[Unit]) -> None:
    units = [] if options.tier == "generic" else units[:MOST_SHAPES]
    if options.emit_cython is not None:
        _write_whole(Path(options.emit_cython, f"{_module_name(options.program)}_kernels.pyx"), emit_kernels(units))
    if options.output is not None:
        with compiling(len(units)):
            front, batches = _compile(_module_name(options.output), units)
        own = {path: text for path, text in sources.record.items() if not path.startswith(SHIPPED + os.sep)}
        shapes = {shape: batch.name for shape, batch in batches.items()}
        images = dict(batches.values())
        library = Library(options.program, own, sources.folders, options.defines, interface(), images, shapes)
        _write_whole(Path(options.output), front + library_trailer(library))


def _module_name(path: str) -> str:
    name = re.sub(r"\W", "_", os.path.basename(path).partition(".")[0], flags=re.ASCII)
    return name if name.isidentifier() else f"form_{name}"


def _compile(name: str, units: list[Unit]) -> tuple[bytes, dict[str, Batch]]:
    """The library's own extension module, and the batch of each shape."""
    with tempfile.TemporaryDirectory(prefix="formc-") as scratch, ThreadPoolExecutor(1) as pool:
        folder = cache_folder() if make_ready(cache_folder()) else os.path.join(scratch, interface())
        front = pool.submit(compile_front, name, folder)
        try:
            compile_units(units, folder)
            return front.result(), cached_batches([unit.shape for unit in units], folder)
        except OSError as error:
            raise BuildError(f"Cannot write to the kernel cache {folder}: {error.strerror}") from None


def _write_whole(target: Path, content: str | bytes) -> None:
    """An earlier file stays as it was if this fails."""
    draft = target.with_name(f".formc-{os.urandom(6).hex()}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise SourceError(f"Cannot write {target}: {error.strerror}") from None
