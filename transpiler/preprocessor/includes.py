"""#include with its folds, #reverseinclude, and the search path."""

from __future__ import annotations

import os
import re

from formc.transpiler.preprocessor.reader import Frame
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Text, Unit
from formc.transpiler.source import PreprocessorError

_ARGUMENT = re.compile(r'([-+]?)[ \t,]*((?:[^ \t"\\]|\\.)+)[ \t]*(?:#[ \t]*(.*?))?[ \t;]*')


def include(state: State, unit: Unit) -> None:
    include_file(state, state.expand(unit.text), reverse=unit.name == "reverseinclude")


def include_file(state: State, argument: str, *, reverse: bool) -> None:
    match = _ARGUMENT.fullmatch(argument)
    if not match:
        raise Recoverable("Improper syntax for file name")
    sign, name, fold = match[1], re.sub(r"\\(.)", r"\1", match[2]), match[3]
    reader = state.reader
    file = state.sources.require(name)
    frame = Frame(reader.text_of(name, file.path, file.text), os.path.dirname(file.path))
    if fold is not None:
        start, end = _fold(frame.text, fold)
        source = frame.text.source[start:end]
        frame = Frame(reader.text_of(name, f"{file.path}#{fold}", source, frame.text.line_at(start)), frame.folder)
    if reverse:
        frame = Frame(Text(name, _reversed(frame.text.source, reader.comment), reader.comment), frame.folder)
    reader.push_input(frame, listing_after(state, sign))


def listing_after(state: State, sign: str) -> bool:
    """Whether to echo the input that an instruction with this + or - brings in."""
    return sign == "+" or (state.reader.listing and sign != "-")


def _fold(text: Text, name: str) -> tuple[int, int]:
    """From after the opening line to after the closing line, which FORM echoes."""
    bounds = [0]
    for bracket in "[]":
        marker = re.compile(rf"#\{bracket}[ \t]*{re.escape(name)}[ \t]*:")
        for match in marker.finditer(text.source, bounds[-1]):
            line = text.source.rfind("\n", 0, match.start()) + 1
            if match.start() == line + 3 and text.source[line] == text.comment:
                bounds.append(text.end_of_line(line))
                break
        else:
            missing = "fold" if bracket == "[" else "the end of fold"
            raise PreprocessorError(f"Cannot find {missing} {name} in file {text.name}")
    return bounds[1], bounds[2]


def _reversed(source: str, comment: str) -> str:
    """The statements, instructions and comments in reverse order. Folds still open before they close."""
    mark = re.escape(comment)
    whole_line = rf"^(?:{mark}|[ \t]*[#.])(?:\\\n|.)*|(?<=;)[ \t]*{mark}.*"
    statement = rf'(?:"[^"]*"|\n{mark}.*|[^;"\n]|\n)+;?'
    items = [item for item in re.findall(rf"{whole_line}|\n|{statement}", source, re.M) if item.strip()]
    for index, item in enumerate(items):
        if item[0] == comment and item[3:5] in ("#[", "#]"):
            items[index] = item[:4] + ("]" if item[4] == "[" else "[") + item[5:]
        elif item.lstrip(" \t")[0] == comment:
            items[index] = item.lstrip(" \t")
    return "".join([item + "\n" for item in reversed(items)])


def extend_path(state: State, unit: Unit) -> None:
    """#appendpath and #prependpath take a folder relative to the current file."""
    folder = state.expand(unit.text).strip(' \t"')
    if not folder:
        raise Recoverable(f"#{unit.name} needs a folder")
    state.sources.add_folder(os.path.join(state.reader.frame.folder, folder), first=unit.name == "prependpath")
