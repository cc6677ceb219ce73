"""#if and #switch. A branch that is not taken is jumped over, so the main loop never sees it."""

from __future__ import annotations

import re

from formc.transpiler.preprocessor.conditions import holds
from formc.transpiler.preprocessor.outline import Marker
from formc.transpiler.preprocessor.state import Block, State
from formc.transpiler.preprocessor.text import REFERENCE, Text, Unit
from formc.transpiler.source import PreprocessorError, SourceError

_LEADING_REFERENCE = re.compile(r"\n[ \t]*`")


def test(state: State, name: str, text: str) -> bool:
    """The condition of #if, #elseif, #ifdef or #ifndef."""
    if name in ("ifdef", "ifndef"):
        return bool(state.substitution.expand(text, optional=True).strip(" \t")) == (name == "ifdef")

    def query(function: str, subject: str) -> int:
        if function == "isdefined":
            return state.substitution.is_defined(subject)
        return state.host.query(function, subject)

    return holds(state.expand(text), query)


def begin_if(state: State, unit: Unit) -> None:
    state.blocks.append(Block("if"))
    taken = test(state, unit.name, unit.text)
    while not taken:
        branch = skip(state, "if")
        if branch is None or branch.name == "endif":
            state.blocks.pop()
            return
        condition = condition_of(branch)
        taken = condition is None or test(state, "if", condition)


def condition_of(branch: Unit) -> str | None:
    """The condition of #elseif or of `#else if`; None for a plain #else."""
    if branch.name == "elseif":
        return branch.text
    return branch.text[2:] if branch.text[:2].lower() == "if" else None


def leave_branch(state: State, unit: Unit) -> None:
    """#else or #elseif at the end of the branch that was taken."""
    if not state.innermost("if", f"#{unit.name} without corresponding #if").surveyed:
        skip(state, "if", closing=True)
        state.blocks.pop()


def end_if(state: State, unit: Unit) -> None:
    state.innermost("if", "#endif without corresponding #if")
    state.blocks.pop()


def skip(state: State, kind: str, *, closing: bool = False) -> Unit | None:
    """Read past the next marker of the innermost block of this kind. None if the program ends first."""
    reader = state.reader
    while True:
        frame = reader.frame
        marker = frame.text.outline.next_marker(kind, frame.position, closing=closing)
        if marker and marker.position < frame.end:
            reader.advance(marker.position)
            return reader.unit()
        if not _leave_frame(state):
            return None


def _leave_frame(state: State) -> bool:
    """A block may go on after the file or the variable that opened it, but not after a procedure."""
    reader = state.reader
    reader.advance(reader.frame.end)
    block = state.blocks[-1]
    if not reader.pop():
        return False
    if not state.blocks or state.blocks[-1] is not block:
        raise PreprocessorError(f"Missing #end{block.kind}")
    return True


def begin_switch(state: State, unit: Unit) -> None:
    select_case(state, state.expand(unit.text))


def select_case(state: State, label: str) -> None:
    """Move to the first #case with this label, or to a #default that comes before it."""
    wanted = _label(label)
    state.blocks.append(Block("switch"))
    reader = state.reader
    while True:
        frame = reader.frame
        cases, stop = _case_table(frame.text, frame.position)
        position = cases.get(wanted, stop)
        if position >= frame.end:
            if not _leave_frame(state):
                return
            continue
        reader.advance(position)
        found = reader.unit()
        if found.kind == REFERENCE:
            _read_cases_in_variable(state, found)
        elif found.name == "endswitch":
            state.blocks.pop()
            return
        elif found.name == "default" or _label(state.expand(found.text)) == wanted:
            return


def _case_table(text: Text, start: int) -> tuple[dict[str, int], int]:
    """The positions of the literal cases from here on, up to the first line that needs more than a look-up."""
    outline = text.outline
    if start not in outline.case_tables:
        cases: dict[str, int] = {}
        position = start
        while True:
            marker = outline.next_marker("switch", position)
            stop = marker.position if marker else len(text.source)
            if (reference := _leading_reference(text, position, stop, marker)) is not None:
                stop = reference
                break
            if marker is None or marker.name != "case":
                break
            case = text.cut(stop)
            if "'" in case.text or "{" in case.text:
                break
            cases.setdefault(_label(case.text), stop)
            position = case.end
        outline.case_tables[start] = cases, stop
    return outline.case_tables[start]


def _leading_reference(text: Text, start: int, stop: int, marker: Marker | None) -> int | None:
    """The first variable that begins a line, outside any inner #switch: its value may hold a #case."""
    for match in _LEADING_REFERENCE.finditer(text.source, max(start - 1, 0), stop):
        if text.outline.next_marker("switch", match.end()) == marker:
            return match.end() - 1
    return None


def _read_cases_in_variable(state: State, reference: Unit) -> None:
    substitution = state.substitution
    if reference.text.endswith(("++'", "--'")):
        return
    try:
        value = substitution.value(substitution.nested_name(reference.text, 0)[0])
    except SourceError:
        return  # it may exist only in the case that this line belongs to
    if "#" in value:
        state.reader.push_value(value, reference)


def _label(text: str) -> str:
    text = text.strip(" \t;")
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text


def fall_through(state: State, unit: Unit) -> None:
    """#case or #default, reached from the case above."""
    state.innermost("switch", f"{unit.name.capitalize()} without corresponding Switch")


def break_switch(state: State, unit: Unit) -> None:
    if not state.innermost("switch", "Break without corresponding Switch").surveyed:
        skip(state, "switch", closing=True)
        state.blocks.pop()


def end_switch(state: State, unit: Unit) -> None:
    state.innermost("switch", "EndSwitch without corresponding Switch")
    state.blocks.pop()
