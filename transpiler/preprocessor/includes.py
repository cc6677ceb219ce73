"""#include with its folds, #reverseinclude, and the search path."""

from __future__ import annotations

import os

from formc.transpiler.location import Passage
from formc.transpiler.preprocessor.limits import MAX_INCLUDE_DEPTH
from formc.transpiler.preprocessor.sources import SourceFile
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Text, Unit
from formc.transpiler.source import PreprocessorError


def include(state: State, unit: Unit) -> None:
    include_file(state, state.expand(unit.text), reverse=unit.name == "reverseinclude")


def include_file(state: State, argument: str, *, reverse: bool) -> None:
    sign, name, fold = _parse(argument)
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


def _parse(argument: str) -> tuple[str, str, str | None]:
    """`- name # fold`. A blank in the name needs a backslash before it, or quotes around the name."""
    sign = argument[0] if argument.startswith(("-", "+")) else ""
    rest = argument[len(sign) :].lstrip(" \t,")
    if rest.startswith('"') and '"' in rest[1:]:
        name, _, rest = rest[1:].partition('"')
    else:
        name, rest = _first_word(rest)
    rest = rest.strip(" \t;")
    if not name or rest[:1] not in ("", "#"):
        raise Recoverable("Improper syntax for file name")
    return sign, name, rest[1:].lstrip(" \t") if rest else None


def _first_word(text: str) -> tuple[str, str]:
    word = ""
    characters = iter(text)
    for character in characters:
        if character in " \t":
            break
        word += next(characters, "") if character == "\\" else character
    return word, "".join(characters)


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
    start = _after_fold_line(text, "[", name, 0)
    end = _after_fold_line(text, "]", name, start)
    return Passage(text.passage.path, text.source[start:end], text.line_at(start))


def _after_fold_line(text: Text, bracket: str, name: str, position: int) -> int:
    """Such a line is a comment with the # in its fourth column: `*--#[ name :`."""
    source = text.source
    while (mark := source.find("#" + bracket, position)) >= 0:
        position = text.end_of_line(mark)
        if mark >= 3 and source.rfind("\n", 0, mark) == mark - 4 and source[mark - 3] == text.comment:
            label = source[mark + 2 : position].lstrip(" \t")
            if label.startswith(name) and label[len(name) :].lstrip(" \t").startswith(":"):
                return position
    missing = "fold" if bracket == "[" else "the end of fold"
    raise PreprocessorError(f"Cannot find {missing} {name} in file {text.name}")


def _reversed(source: str, comment: str) -> str:
    """The statements, instructions and comments in reverse order. Folds still open before they close."""
    import re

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
