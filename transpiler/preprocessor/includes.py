"""#include with its folds, #reverseinclude, and the search path."""

from __future__ import annotations

import os
import re

from formc.transpiler.location import Passage
from formc.transpiler.preprocessor.limits import MAX_INCLUDE_DEPTH
from formc.transpiler.preprocessor.sources import SourceFile
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Text, Unit
from formc.transpiler.source import PreprocessorError

_ARGUMENT = re.compile(r'([-+]?)[ \t,]*(?:((?:[^ \t"\\]|\\.)+)|"([^"]+)")[ \t]*(?:#[ \t]*(.*?))?[ \t;]*')


def include(state: State, unit: Unit) -> None:
    include_file(state, state.expand(unit.text), reverse=unit.name == "reverseinclude")


def include_file(state: State, argument: str, *, reverse: bool) -> None:
    match = _ARGUMENT.fullmatch(argument)
    if not match:
        raise Recoverable("Improper syntax for file name")
    sign, name, fold = match[1], re.sub(r"\\(.)", r"\1", match[2]) if match[2] else match[3], match[4]
    reader = state.reader
    if reader.frame.open_files >= MAX_INCLUDE_DEPTH:
        raise PreprocessorError(f"Files include each other without end: the limit is {MAX_INCLUDE_DEPTH} levels")
    file = state.sources.require(name)
    text = _text_of(state, name, file, fold)
    if reverse:
        text = Text(name, Passage(file.path, _reversed(text.source, reader.comment)), reader.comment)
    instruction = f"#{'reverse' * reverse}include {name}" + ("" if fold is None else f" # {fold}")
    folder = os.path.dirname(file.path)
    reader.push_input(text, folder, instruction, state.instruction_location, listing_after(state, sign))
    reader.frame.open_files += 1


def _text_of(state: State, name: str, file: SourceFile, fold: str | None) -> Text:
    """The same Text, with the units that it has cut, for as long as the file stays the same."""
    key = name, file.path, fold, state.reader.comment
    source, text = state.included.get(key, (None, None))
    if source != file.text:
        passage = Passage(file.path, file.text) if fold is None else _fold(_text_of(state, name, file, None), fold)
        text = Text(name, passage, state.reader.comment)
        state.included[key] = file.text, text
    return text


def listing_after(state: State, sign: str) -> bool:
    """Whether to echo the input that an instruction with this + or - brings in."""
    return sign == "+" or (state.reader.listing and sign != "-")


def _fold(text: Text, name: str) -> Passage:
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
    return Passage(text.passage.path, text.source[bounds[1] : bounds[2]], text.line_at(bounds[1]))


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
