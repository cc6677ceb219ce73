"""The kernel cache: a folder for each runtime interface, with extension modules and a symbolic link for each shape.

An extension is a *batch* of kernels, named by the hash of its content. Files appear by renaming, so jobs can share
the cache and be killed at any time. It holds code that will run, so a file counts only if it and its folder belong
to this user alone, and it is whole.
"""

from __future__ import annotations

import hashlib
import os
import re
import stat
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES

from formc.hints import NamedTuple

MOST_BYTES = 256 << 20
ABANDONED_SECONDS = 24 * 3600
KERNELS_MODULE = "formc_kernels"  # the name of every batch, as Python sees it
DRAFT = "draft-"  # starts the name of a folder in which a compiler works

_CIMPORT = re.compile(rb"\nfrom formc\.runtime\.([\w.]+) cimport")


class Batch(NamedTuple):
    name: str
    image: bytes


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def folder_of(package: str) -> str:
    """In an editable installation, the packages do not lie inside each other."""
    return import_module(f"formc.{package}").__path__[0]


@cache
def interface() -> str:
    """A hash of all that a compiled kernel depends on: its generator, and the runtime's files that it reaches."""
    digest = hashlib.sha256(EXTENSION_SUFFIXES[0].encode())
    paths = [
        os.path.join(folder_of(package), name)
        for package, ending in (("templates", ".j2"), ("transpiler.kernels", ".py"))
        for name in sorted(os.listdir(folder_of(package)))
        if name.endswith(ending)
    ]
    for path in paths:  # it grows
        with open(path, "rb") as file:
            digest.update(content := file.read())
        for module in _CIMPORT.findall(content):
            if (reached := os.path.join(folder_of("runtime"), *module.decode().split(".")) + ".pxd") not in paths:
                paths.append(reached)
    return digest.hexdigest()[:16]


def name_of(image: bytes) -> str:
    return "kernels_" + hashlib.sha256(interface().encode() + image).hexdigest()[:24]


def cache_folder() -> str:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.abspath(os.path.join(os.environ.get("FORMC_CACHE") or os.path.join(home, "formc"), interface()))


def _is_private(status: os.stat_result) -> bool:
    return status.st_uid == os.geteuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def is_trusted(folder: str) -> bool:
    try:
        status = os.lstat(folder)
    except OSError:
        return False
    return stat.S_ISDIR(status.st_mode) and _is_private(status)


def make_ready(folder: str) -> bool:
    """Whether batches can be kept there."""
    with suppress(OSError):
        os.makedirs(os.path.dirname(folder), mode=0o700, exist_ok=True)
        os.mkdir(folder, 0o700)
    return is_trusted(folder) and os.access(folder, os.W_OK | os.X_OK)


def cached_batch(shape: str, folder: str) -> Batch | None:
    try:
        path = os.path.join(folder, name := os.readlink(os.path.join(folder, shape)))
        if not is_trusted(folder):
            return None
        with open(path, "rb") as file:
            image = file.read() if _is_private(os.fstat(file.fileno())) else b""
    except OSError:
        return None
    if f"{name_of(image)}.so" != name:
        return None
    with suppress(OSError):
        os.utime(path)  # the least recently used go first
    return Batch(name.removesuffix(".so"), image)


def cached_batches(shapes: Iterable[str], folder: str) -> dict[str, Batch]:
    """By shape, for those that the cache has. Each batch is read once."""
    found: dict[str, Batch] = {}
    read: dict[str, Batch | None] = {}
    for shape in shapes:
        with suppress(OSError):
            if (name := os.readlink(os.path.join(folder, shape))) not in read:
                read[name] = cached_batch(shape, folder)
            if batch := read[name]:
                found[shape] = batch
    return found


def keep(path: str, shapes: Iterable[str], folder: str) -> None:
    """Move an extension in, from a draft folder."""
    with open(path, "rb") as file:
        name = f"{name_of(file.read())}.so"
    os.chmod(path, 0o600)
    os.replace(path, os.path.join(folder, name))
    for shape in shapes:
        os.symlink(name, path)
        os.replace(path, os.path.join(folder, shape))


def prune(root: str, most_bytes: int = MOST_BYTES) -> None:
    """Delete what killed jobs left, and the batches beyond the bound. Nothing is touched that formc did not name."""
    import shutil

    folders = [entry.path for entry, _ in _entries(root, "[0-9a-f]{16}") if is_trusted(entry.path)]
    for folder in folders:
        for entry, status in _entries(folder, rf"{DRAFT}\w+"):
            if time.time() - status.st_mtime > ABANDONED_SECONDS:
                shutil.rmtree(entry.path, ignore_errors=True)
    batches = [found for folder in folders for found in _entries(folder, r"kernels_[0-9a-f]{24}\.so")]
    thinned = set()
    for entry, status in sorted(batches, key=lambda found: -found[1].st_mtime_ns):
        most_bytes -= status.st_size
        if most_bytes < 0:
            thinned.add(os.path.dirname(entry.path))
            with suppress(OSError):
                os.unlink(entry.path)
    for folder in thinned:
        for entry, _ in _entries(folder, "[0-9a-f]{24}"):
            with suppress(OSError):
                if not os.path.exists(entry.path):
                    os.unlink(entry.path)
        if os.path.basename(folder) != interface():
            with suppress(OSError):
                os.rmdir(folder)


def _entries(folder: str, pattern: str) -> Iterator[tuple[os.DirEntry[str], os.stat_result]]:
    """Another job may be deleting them."""
    entries = []
    with suppress(OSError):
        entries = list(os.scandir(folder))
    for entry in entries:
        if re.fullmatch(pattern, entry.name):
            with suppress(OSError):
                yield entry, entry.stat(follow_symlinks=False)
