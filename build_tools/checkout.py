"""Build formc's own extension modules in a checkout: `python -m build_tools.checkout [--packages]`.

Cython and mypy want the packages on disk as they are installed, so `build/tree/formc` mirrors that layout
with symbolic links. A module is rebuilt only when its text, an interface that it imports or the toolchain
has changed; `build/objects`, or the folder in FORMC_OBJECTS, keeps each result under the hash of those.
"""

from __future__ import annotations

import compileall
import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

from .toolchain import DIRECTIVES, EXTENSION_SUFFIX, BuildError, build_extension, c_flags

ROOT = Path(__file__).resolve().parent.parent
TREE = ROOT / "build" / "tree"
OBJECTS = Path(os.environ.get("FORMC_OBJECTS") or ROOT / "build" / "objects").absolute()
SUBPACKAGES = ("transpiler", "runtime", "templates", "packages", "build_tools")

CIMPORT = re.compile(r"^\s*from formc\.([\w.]+) cimport \(?\s*(\w+)", re.MULTILINE)
HEADER = re.compile(r'^cdef extern from "formc/([\w/]+\.h)"', re.MULTILINE)


def link_tree() -> None:
    package = TREE / "formc"
    package.mkdir(parents=True, exist_ok=True)
    wanted = {path.name: path for path in (ROOT / "formc").iterdir() if path.name != "__pycache__"}
    wanted.update({name: ROOT / name for name in SUBPACKAGES})
    for link in package.iterdir():
        if link.is_symlink() and link.name not in wanted:
            link.unlink()
    for name, path in wanted.items():
        if not (package / name).is_symlink():
            (package / name).symlink_to(os.path.relpath(path, package))


def cython_sources() -> list[Path]:
    """Relative to the root, longest first so that parallel builds end together."""
    sources = [path for folder in ("runtime", "transpiler") for path in (ROOT / folder).rglob("*.pyx")]
    return [path.relative_to(ROOT) for path in sorted(sources, key=lambda path: -path.stat().st_size)]


def module_name(source: Path) -> str:
    return ".".join(("formc", *source.with_suffix("").parts))


def inputs(source: Path) -> list[Path]:
    """The source with every interface and header that it reaches."""
    found: set[Path] = set()
    waiting = [source, source.with_suffix(".pxd")]
    while waiting:
        path = waiting.pop()
        if path in found or not (ROOT / path).is_file():
            continue
        found.add(path)
        text = (ROOT / path).read_text()
        for package, name in CIMPORT.findall(text):
            folder = Path(*package.split("."))
            waiting += [folder.with_suffix(".pxd"), folder / f"{name}.pxd"]
        waiting += map(Path, HEADER.findall(text))
    return sorted(found)


def build_module(source: Path) -> Path:
    """Bring the extension beside `source` up to date, and return it."""
    digest = hashlib.sha256(repr((EXTENSION_SUFFIX, version("cython"), DIRECTIVES, c_flags())).encode())
    for path in inputs(source):
        digest.update(f"{path}\0".encode() + (ROOT / path).read_bytes())
    built = OBJECTS / f"{module_name(source)}-{digest.hexdigest()[:20]}.so"
    with built.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not built.exists():
            print(f"building {source}", flush=True)
            with tempfile.TemporaryDirectory(dir=OBJECTS) as scratch:
                draft = Path(scratch, "module.so")
                build_extension(TREE / "formc" / source, module_name(source), draft, Path(scratch), [TREE])
                draft.replace(built)
    target = ROOT / source.with_suffix(EXTENSION_SUFFIX)
    if not target.exists() or target.read_bytes() != built.read_bytes():
        target.unlink(missing_ok=True)  # a running process may have the old file mapped
        shutil.copy(built, target)
    return target


def write_parser_tables() -> None:
    grammar, tables = (ROOT / "transpiler" / "syntax" / name for name in ("grammar.py", "tables.py"))
    if grammar.exists() and (not tables.exists() or tables.stat().st_mtime < grammar.stat().st_mtime):
        command = [sys.executable, "-m", "formc.transpiler.syntax.write_tables", str(tables)]
        if subprocess.run(command, cwd=TREE).returncode != 0:
            raise BuildError("PLY could not build the parser's tables")


def build() -> list[Path]:
    """Everything that is generated, in place; returns the extensions."""
    link_tree()
    OBJECTS.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        builds = [pool.submit(build_module, source) for source in cython_sources()]
    write_parser_tables()
    for folder in ("formc", *SUBPACKAGES):  # where Python may not write bytecode, each start would compile it anew
        compileall.compile_dir(ROOT / folder, quiet=2)
    if faults := [str(fault) for fault in (job.exception() for job in builds) if fault]:
        raise BuildError("\n".join(faults))
    return [job.result() for job in builds]


def precompile_packages() -> list[Path]:
    """`packages/precompile/summer6.frm` uses all of `summer6.h`, and becomes `summer6.h.so` beside that file."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(precompile, sorted((ROOT / "packages" / "precompile").glob("*.frm"))))


def precompile(program: Path) -> Path:
    library = ROOT / "packages" / f"{program.stem}.h.so"
    patterns = ("packages/**/*.h", "packages/**/*.prc", "packages/**/*.frm", "templates/*.j2", "runtime/**/*.pxd")
    sources = [
        path for pattern in (*patterns, "transpiler/**/*.py", "transpiler/**/*.pyx") for path in ROOT.glob(pattern)
    ]
    if not library.exists() or library.stat().st_mtime < max(path.stat().st_mtime for path in sources):
        print(f"building {library.relative_to(ROOT)}", flush=True)
        path = os.pathsep.join(filter(None, (str(TREE), os.environ.get("PYTHONPATH"))))
        environment = {**os.environ, "PYTHONPATH": path, "FORMC_CACHE": str(OBJECTS / "kernels" / program.stem)}
        command = [sys.executable, "-P", "-m", "formc", program.name, "-o", str(library)]
        if subprocess.run(command, cwd=program.parent, env=environment).returncode != 0:
            raise BuildError(f"{program.name} could not be compiled")
    return library


if __name__ == "__main__":
    try:
        build()
        if "--packages" in sys.argv:
            precompile_packages()
    except BuildError as error:
        sys.exit(str(error))
