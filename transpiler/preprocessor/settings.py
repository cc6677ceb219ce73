"""Setup parameters, from form.set, the environment and the #: lines that open a program.

Buffer sizes are checked and ignored.
"""

from __future__ import annotations

import os
from collections.abc import Iterator

from formc.transpiler.location import Location, Origin, Passage
from formc.transpiler.preprocessor.definitions import assign_variable
from formc.transpiler.preprocessor.loading import load
from formc.transpiler.preprocessor.sources import SourceFile
from formc.transpiler.preprocessor.state import State
from formc.transpiler.source import SourceError

_NUMERICAL = """bracketindexsize compresssize constindex continuationlines filepatches functionlevels hidesize
    indentspace jumpratio largepatches largesize maxnumbersize maxtermsize maxwildcards numstorecaches parentheses
    processbucketsize scratchsize sizestorecache smallextension smallsize sortiosize subfilepatches sublargepatches
    sublargesize subsmallextension subsmallsize subsortiosize subtermsinsmall termsinsmall threadbucketsize threads
    threadscratchoutsize threadscratchsize workspace"""
_OTHERS = """commentchar define dotchar incdir insidefirst nospacesinnumbers nwritefinalstatistics
    nwriteprocessstatistics nwritestatistics nwritethreadstatistics oldgcd oldorder oldparallelstatistics path
    polygcdchoice procedureextension resettimeonclear sorttype tempdir tempsortdir threadloadbalancing
    threadsortfilesynch totalsize wtimestats"""
_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_MULTIPLIERS = {"k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}


def read_setup_file(state: State, file: SourceFile) -> None:
    for line, location, _ in _lines(file):
        if line[:1].isalpha():
            _read(state, line, "Setup file", location)


def read_environment(state: State) -> None:
    """FORM_PATH sets the parameter `path`, and so on."""
    for name in f"{_NUMERICAL} {_OTHERS}".split():
        variable = f"FORM_{name.upper()}"
        if value := os.environb.get(variable.encode()):
            _read(state, f"{name} {value.decode('latin-1')}", "Setup in environment", Location(variable, 1))


def read_program_head(state: State, program: SourceFile) -> int:
    """Apply the #: lines that come before all but comments and #-. The result is where they end."""
    end = 0
    for line, location, line_end in _lines(program):
        if line.startswith("#:"):
            _read(state, line[2:].strip(" \t"), "Setups in .frm file", location)
            end = line_end
        elif line.strip(" \t") and not line.startswith(("*", state.reader.comment, "#-")):
            break
    return end


def _lines(file: SourceFile) -> Iterator[tuple[str, Location, int]]:
    origin, number, end = Origin(Passage(file.path, file.text)), 1, 0
    while (line := (location := Location(file.path, number, origin)).source_line()) is not None:
        number, end = number + 1, end + len(line) + 1
        yield line, location, end


def _read(state: State, line: str, origin: str, location: Location) -> None:
    state.instruction_location = location
    try:
        _apply(state, line, origin)
    except SourceError as error:
        error.instruction = location
        load("typography").add_hint(error, line, state.reader.comment)
        raise


def _apply(state: State, line: str, origin: str) -> None:
    keyword, text = _split_off(_LETTERS, line)
    name, text = keyword.lower(), text.lstrip(" \t=,")
    if not line:
        return
    if name not in _NUMERICAL.split() and name not in _OTHERS.split():
        raise SourceError(f"{origin}: Keyword not recognized: {keyword}")
    text = state.expand(text)
    if name == "define":
        assign_variable(state, text, redefine=True)
        return
    value = text.replace("\t", " ").partition(" ")[0]
    if name in _NUMERICAL.split():
        digits, unit = _split_off("0123456789", value.lower())
        if not 0 < len(digits) <= 30:
            raise SourceError(f"{origin}: Numerical value expected for parameter {name}")
        value = str(int(digits) * _MULTIPLIERS.get(unit[:1], 1))
    _take(state, name, value)


def _split_off(characters: str, text: str) -> tuple[str, str]:
    rest = text.lstrip(characters)
    return text[: len(text) - len(rest)], rest


def _take(state: State, name: str, value: str) -> None:
    sources = state.sources
    if name == "commentchar" and value:
        state.reader.set_comment(value[0])
    elif name == "procedureextension" and value:
        state.procedure_extension = value
    elif name in ("incdir", "path"):
        sources.prepend_path(value, for_includes=name == "incdir")
    elif name == "tempsortdir" and value and not os.path.isdir(value.encode("latin-1")):
        raise SourceError(f"The folder {value} for temporary files does not exist")
    state.settings[name] = value
    state.host.setting(name, value)
