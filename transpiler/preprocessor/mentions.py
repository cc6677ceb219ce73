"""Reading the files that a program names in branches which a survey did not take, since -D may switch them on."""

from __future__ import annotations

import glob
import os
import re

from formc.transpiler.preprocessor.sources import Sources

MAX_GUESSED_BYTES = 64 << 20  # of all files whose names are known only in part

_MENTION = re.compile(
    r"""#(?i:(include|reverseinclude|call|appendpath|prependpath|procedureextension))[-+]?[ \t,]+"?([^\s;"]+)"""
    r"""|#(?i:write)[^"\n]*"[^"\n]*%f[^"\n]*"(.*)"""
)


def read_mentioned_files(sources: Sources, extension: str, procedures: set[str]) -> None:
    """Add them to `sources.record`. A variable in a name stands for anything: part`i'.h finds part1.h and part2.h."""
    names: set[str] = set()
    calls: set[str] = set()
    extensions = {extension, "prc"}
    scanned: set[str] = set()
    budget = MAX_GUESSED_BYTES
    while new := [path for path in sources.record if path not in scanned]:
        scanned.update(new)
        for path in new:
            for kind, name in _mentions(sources.record[path]):
                if kind.endswith("path"):
                    sources.add_folder(os.path.join(os.path.dirname(path), name), first=False)
                elif kind == "procedureextension":
                    extensions.add(name)
                elif kind == "call":
                    calls.add(re.split("[({]", name)[0])
                else:
                    names.add(name)
        wanted = names | {f"{call}.{ending}" for call in calls - procedures for ending in extensions}
        for name in sorted(wanted):
            budget -= _read_matching(sources, name, budget)


def _mentions(source: str) -> list[tuple[str, str]]:
    found = []
    for match in _MENTION.finditer(source):
        if source[source.rfind("\n", 0, match.start()) + 1] == "*":
            continue
        if match[1]:
            found.append((match[1].lower(), _as_pattern(match[2])))
        else:
            found += [("include", _as_pattern(word)) for word in re.findall(r'[^\s,;"]+', match[3])]
    return found


def _as_pattern(name: str) -> str:
    while (shorter := re.sub(r"`[^`']*'|\{[-+*/%^()0-9]*\}", "*", name)) != name:
        name = shorter
    return name


def _read_matching(sources: Sources, pattern: str, budget: int) -> int:
    """The result is the size of the files that were read on a guess."""
    if "*" not in pattern:
        sources.find(pattern)
        return 0
    if not os.path.basename(pattern).strip("*"):
        return 0  # it would match every file
    spent = 0
    for folder in sources.search_path():
        literal = os.path.join(folder, pattern).split("*")
        for found in sorted(glob.glob("*".join(map(glob.escape, literal)).encode("latin-1"))):
            path = found.decode("latin-1")
            if os.path.isfile(found) and os.path.normpath(path) not in sources.record:
                size = os.path.getsize(found)
                if spent + size <= budget:
                    spent += size
                    sources.read(path)
    return spent
