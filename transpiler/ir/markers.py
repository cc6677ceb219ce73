"""What the statements that shape blocks resolve to, until `blocks` has nested them."""

from __future__ import annotations

from formc.hints import Any, NamedTuple


class Opening(NamedTuple):
    block: str  # its keyword
    head: Any = None  # the block's IR with an empty body; for `if` its condition, for `switch` its dollar


class Divider(NamedTuple):
    block: str
    keyword: str  # elseif, else, case, default or sort
    value: Any = None  # the condition of `elseif`, the number of `case`


class Closing(NamedTuple):
    block: str


class OneLine(NamedTuple):
    """`repeat id x = y`: the block closes after the statement in `rest`."""

    head: Opening | Divider
    rest: str
