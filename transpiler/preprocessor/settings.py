"""Setup parameters, from form.set and from the #: lines that open a program. Buffer sizes are checked and ignored."""

from __future__ import annotations

import os
import re

from formc.transpiler.preprocessor.instructions import assign_variable
from formc.transpiler.preprocessor.sources import split_path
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
_MULTIPLIERS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}


def read_setup_file(state: State, source: str) -> None:
    for line in source.splitlines():
        if line[:1].isalpha():
            _apply(state, line, "Setup file")


def read_program_head(state: State, source: str) -> int:
    """Apply the #: lines that come before all but comments and #-. The result is where they end."""
    end = 0
    for match in re.finditer(r".*\n?", source):
        line = match[0].rstrip("\r\n")
        if line.startswith("#:"):
            _apply(state, line[2:].strip(" \t"), "Setups in .frm file")
            end = match.end()
        elif line.strip(" \t") and not line.startswith(("*", state.reader.comment, "#-")):
            break
    return end


def _apply(state: State, line: str, origin: str) -> None:
    match = re.match(r"([A-Za-z]*)[ \t=,]*(.*)", line)
    assert match
    name, text = match[1].lower(), match[2]
    if not line:
        return
    if name not in _NUMERICAL.split() and name not in _OTHERS.split():
        raise SourceError(f"{origin}: Keyword not recognized: {match[1]}")
    text = state.expand(text)
    if name == "define":
        assign_variable(state, text, redefine=True)
        return
    value = (text.split() or [""])[0]
    if name in _NUMERICAL.split():
        number = re.match(r"([0-9]{1,30})([kmgt]?)", value.lower())
        if not number:
            raise SourceError(f"{origin}: Numerical value expected for parameter {name}")
        value = str(int(number[1]) * _MULTIPLIERS[number[2]])
    _take(state, name, value)


def _take(state: State, name: str, value: str) -> None:
    sources = state.sources
    if name == "commentchar" and value:
        state.reader.set_comment(value[0])
    elif name == "procedureextension" and value:
        state.procedure_extension = value
    elif name == "incdir":
        sources.include_folders = split_path(value) + sources.include_folders
    elif name == "path":
        sources.path_folders = split_path(value) + sources.path_folders
    elif name in ("tempdir", "tempsortdir") and value and not os.path.isdir(value.encode("latin-1")):
        raise SourceError(f"The folder {value} for temporary files does not exist")
    state.settings[name] = value
    state.host.setting(name, value)
