"""`formc -o` and `--emit-cython`: survey a program without running it, and compile the shapes that it has."""

from __future__ import annotations

import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from formc.build_tools.kernels import cache_folder, cached_batch, compile_units, interface
from formc.build_tools.toolchain import BuildError, build_extension
from formc.library import Library, library_trailer
from formc.options import Options
from formc.survey import survey
from formc.transpiler.kernels.emitting import emit_kernels, render
from formc.transpiler.kernels.lowering import Unit
from formc.transpiler.preprocessor import Sources
from formc.transpiler.preprocessor.sources import SHIPPED
from formc.transpiler.source import SourceError

# A program with more shapes has the others compiled while it runs, if they turn out to matter.
MOST_SHAPES = 1000


def build_library(options: Options) -> int:
    try:
        return _build(options)
    except (SourceError, BuildError) as error:
        print(f"formc: {error}", file=sys.stderr)
        return 1


def _build(options: Options) -> int:
    if options.program.endswith(".so"):
        raise SourceError(f"{options.program} is already compiled")
    if options.output is not None and not options.output.endswith(".so"):
        raise SourceError("the name of a library must end in .so")
    sources = Sources(options.program, options.path, options.include_path)
    found = survey(sources, options)
    for fault in found.faults:
        print(f"formc: warning: {fault}", file=sys.stderr)
    units = [] if options.tier == "generic" else found.units[:MOST_SHAPES]
    if options.emit_cython is not None:
        folder = Path(options.emit_cython)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{_module_name(options.program)}_kernels.pyx").write_text(emit_kernels(units))
    if options.output is not None:
        _write_library(Path(options.output), options, sources, units)
    return 0


def _module_name(path: str) -> str:
    name = re.sub(r"\W", "_", os.path.basename(path).partition(".")[0], flags=re.ASCII)
    return name if name[:1].isalpha() else f"form_{name}"


def _write_library(target: Path, options: Options, sources: Sources, units: list[Unit]) -> None:
    with tempfile.TemporaryDirectory(prefix="formc-") as name, ThreadPoolExecutor(1) as pool:
        work = Path(name)
        (work / "library.pyx").write_text(render("library.pyx.j2"))
        module = pool.submit(
            build_extension, work / "library.pyx", _module_name(target.name), work / "stub.so", work, []
        )
        batches = _compile_batches(units, work)
        module.result()
        image = (work / "stub.so").read_bytes()
    own = {path: text for path, text in sources.record.items() if not path.startswith(SHIPPED + os.sep)}
    library = Library(options.program, own, sources.folders, options.defines, interface(), batches)
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        draft.write_bytes(image + library_trailer(library))
        draft.replace(target)
    except OSError as error:
        draft.unlink(missing_ok=True)
        raise SourceError(f"Cannot write {target}: {error.strerror}") from None


def _compile_batches(units: list[Unit], work: Path) -> dict[str, bytes]:
    folder = cache_folder()
    try:
        compile_units(units, folder)
    except OSError:  # the cache cannot be written
        compile_units(units, folder := str(work / "cache"))
    paths = {Path(path) for unit in units if (path := cached_batch(unit.shape, folder))}
    return {path.stem: path.read_bytes() for path in sorted(paths)}
