"""The comma-separated items that most statements consist of, told apart by their shape alone."""

from __future__ import annotations

from formc.hints import Literal, NamedTuple
from formc.transpiler.syntax.text import (
    closing,
    find_outside,
    integer,
    is_integer,
    is_name,
    name_end,
    split,
    split_items,
)


class Item(NamedTuple):
    """`text` is the item as written; give it to the scope to resolve it as a formula, a set or a name."""

    kind: Literal[
        "name",  # x, [x+1], d_, or an option's word
        "dollar",  # $x
        "number",  # -3
        "string",  # "a b"; name: what is between the quotes, as written
        "set",  # {a,b}
        "range",  # 1:3; parts: both ends
        "assignment",  # loopsize=3; name: the left side; parts: both sides
        "call",  # f(1,x); name: f; parts: the arguments
        "group",  # (1,2); parts: what is in the parentheses
        "other",  # p.q, +s, x^2, or nothing at all
    ]
    text: str
    name: str = ""
    parts: tuple[Item, ...] = ()

    @property
    def word(self) -> str:
        """For comparing with the words of options, whose letter case is free."""
        return self.name.lower()

    def integer(self) -> int:
        return integer(self.text)


def items(text: str) -> list[Item]:
    """Empty items are left out. An item also ends where a blank was dropped beside a bracket: `(x)f{g,h}2` has four."""
    return [item(piece) for piece in split_items(text)]


def item(text: str) -> Item:
    last = len(text) - 1
    if is_name(text):
        return Item("name", text, text)
    if text.startswith("$") and is_name(text[1:]):
        return Item("dollar", text, text)
    if is_integer(text):
        return Item("number", text)
    if (at := find_outside(text, "=")) > 0:
        return Item("assignment", text, text[:at], (item(text[:at]), item(text[at + 1 :])))
    if (at := find_outside(text, ":")) >= 0:
        return Item("range", text, "", (item(text[:at]), item(text[at + 1 :])))
    if text.startswith('"') and closing(text, 0) == last:
        return Item("string", text, text[1:-1])
    if text.startswith("{") and closing(text, 0) == last:
        return Item("set", text)
    at = name_end(text, 0)
    if text.startswith("(", at) and closing(text, at) == last:
        inside = text[at + 1 : -1]
        return Item("call" if at else "group", text, text[:at], tuple(map(item, split(inside))))
    return Item("other", text)
