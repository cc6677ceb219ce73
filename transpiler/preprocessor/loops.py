"""#do. A loop is not copied: its end moves the reader back to its beginning."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from formc.transpiler.preprocessor.calculator import evaluate, parse_integer
from formc.transpiler.preprocessor.state import Block, Recoverable, State
from formc.transpiler.preprocessor.substitution import Undefined
from formc.transpiler.preprocessor.text import Unit
from formc.transpiler.source import PreprocessorError

_HEAD = re.compile(r"([A-Za-z][A-Za-z0-9]*)[ \t]*(=?)[ \t]*")
_IMPROPER = "Improper syntax in do loop instruction"


class Loop(Block):
    __slots__ = ("body", "depth", "faults", "listing", "name", "values")

    def __init__(self, state: State, name: str, values: Iterator[str]) -> None:
        super().__init__("do")
        self.name = name
        self.values = values
        self.depth = state.reader.depth
        self.body = state.reader.frame.position
        self.listing = state.reader.listing
        self.faults = state.faults


def begin_loop(state: State, unit: Unit) -> None:
    state.reader.leave_spent_values()
    try:
        name, values = parse_loop(state, state.expand(unit.text))
        first = next(values, None)
    except Recoverable:
        skip_body(state)
        raise
    if first is None:
        skip_body(state)
    else:
        enter(state, name, first, values)


def enter(state: State, name: str, first: str, values: Iterator[str]) -> Loop:
    loop = Loop(state, name, values)
    state.blocks.append(loop)
    state.variables.define(name, first)
    return loop


def parse_loop(state: State, text: str) -> tuple[str, Iterator[str]]:
    """The name of the variable, and its values."""
    head = _HEAD.match(text)
    if not head or not head[2]:
        raise Recoverable(_IMPROPER if head else "Improper name for do loop variable")
    field = text[head.end() :].rstrip(" \t;")
    if field.startswith("{") and field.endswith("}"):
        return head[1], iter(state.split(field[1:-1]))
    bounds = field.split(",")
    if len(bounds) in (2, 3) and not field.startswith("["):
        return head[1], _count(state, head[1], *bounds)
    terms = state.host.terms(field) if field[:1].isalpha() or field.startswith("[") else None
    if terms is None:
        raise Recoverable(_IMPROPER)
    return head[1], iter(terms)


def _count(state: State, name: str, first: str, last: str, increment: str = "1") -> Iterator[str]:
    """Each round goes on from the variable's present value, and reads the $-variables among the bounds anew."""
    value = _bound(state, first, "first")()
    limit, stride = _bound(state, last, "second"), _bound(state, increment, "third")
    visible = state.variables.visible
    step = stride()
    while (limit() - value) * step >= 0:  # with an increment of zero, only #breakdo ends it
        text = str(value)
        yield text
        variable = visible.get(name)
        if variable and variable.value is not text and (redefined := parse_integer(variable.value)) is not None:
            value = redefined
        step = stride()
        value += step


def _bound(state: State, text: str, ordinal: str) -> Callable[[], int]:
    text = text.strip(" \t")
    if not text.startswith("$"):
        constant = evaluate(text)
        if constant is None:
            raise Recoverable(_IMPROPER)
        return lambda: constant

    def current() -> int:
        try:
            number = parse_integer(state.substitution.dollar(text).replace(" ", ""))
        except Undefined:
            raise PreprocessorError(f"{text} is undefined in {ordinal} parameter in #do instruction") from None
        if number is None:
            raise PreprocessorError(f"{text} does not evaluate to an integer in {ordinal} parameter in #do instruction")
        return number

    return current


def end_loop(state: State, unit: Unit) -> None:
    loop = state.innermost("do", "#enddo without #do")
    assert isinstance(loop, Loop)
    reader = state.reader
    while reader.depth > loop.depth and reader.frame.is_value:
        reader.pop()
    if reader.depth != loop.depth:
        raise PreprocessorError("#do and its #enddo must stand in the same file, procedure or variable")
    _next_round(state, loop)


def _next_round(state: State, loop: Loop) -> None:
    """The reader stands after the #enddo."""
    if state.faults > loop.faults:
        state.host.message("++++Errors in Loop")
        value = None
    else:
        value = next(loop.values, None)
    if value is None:
        _finish(state, loop)
    else:
        state.variables.redefine(loop.name, value)
        state.reader.set_listing(False)
        state.reader.jump(loop.body)


def _finish(state: State, loop: Loop) -> None:
    state.blocks.pop()
    state.variables.undefine(loop.name)
    state.reader.set_listing(loop.listing)


def skip_body(state: State) -> None:
    """Move, without an echo, past the #enddo of the loop that is open here."""
    frame = state.reader.frame
    marker = frame.text.outline.next_marker("do", frame.position)
    if marker is None or marker.position >= frame.end:
        raise missing_end(frame.text.line_at(frame.position))
    state.reader.jump(frame.text.end_of_line(marker.position))


def missing_end(line: int) -> PreprocessorError:
    return PreprocessorError(f"Missing #enddo, Should match line {line}")


def leave_round(state: State, unit: Unit) -> None:
    """#breakdo and #continuedo."""
    loop = enclosing_loop(state, unit)
    if loop is None:
        return
    while state.blocks[-1] is not loop:
        inner = state.blocks.pop()
        if isinstance(inner, Loop):
            state.variables.undefine(inner.name)
    while state.reader.depth > loop.depth:
        state.reader.pop()
    state.reader.jump(loop.body)
    skip_body(state)
    if unit.name == "breakdo":
        _finish(state, loop)
    else:
        _next_round(state, loop)


def enclosing_loop(state: State, unit: Unit) -> Loop | None:
    """The loop that #breakdo or #continuedo names by its level; None for level 0."""
    levels = parse_integer(state.expand(unit.text).strip(" \t;") or "1")
    if levels is None or levels < 0:
        raise Recoverable(f"Improper syntax of #{unit.name} instruction")
    loops = [block for block in state.blocks if isinstance(block, Loop)]
    if not loops:
        raise Recoverable(f"#{unit.name} without #do")
    if levels > len(loops):
        raise PreprocessorError(f"Too many loop levels requested in #{unit.name} instruction")
    if levels == 0:
        return None
    if any(block.kind == "procedure" for block in state.blocks[state.blocks.index(loops[-levels]) :]):
        raise Recoverable(f"Trying to jump out of a procedure with a #{unit.name} instruction")
    return loops[-levels]
