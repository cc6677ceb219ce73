"""The triple dot operator.

a1+...+a3                 a1+a2+a3
<f(1,3)>-...+<f(3,1)>     f(1,3)-f(2,2)+f(3,1)
"""

from __future__ import annotations

import re
from functools import lru_cache

from formc.transpiler.source import SourceError

MAX_LENGTH = 10**7  # of a range: beyond it, a slip of the finger would fill the memory

_OPERATORS = "+-*/,:"
_NUMBER = re.compile(r"([-+]?[0-9]+)")
_LAST_NAME_REVERSED = re.compile(r"(\??)([0-9]+)([A-Za-z0-9]*)")
_NAME = re.compile(r"[A-Za-z0-9]*\??")


@lru_cache(maxsize=4096)
def expand_in_statement(text: str) -> str:
    """Outside strings, blanks mean nothing beside an operator and stand for a comma between names."""
    if " ..." in text or "... " in text or " ,..." in text or re.search(r" [-+*/:]\.\.\.|\.\.\.[-+*/,:] ", text):
        parts = text.split('"')
        parts[::2] = [_close_up(part) for part in parts[::2]]
        text = '"'.join(parts)
    return expand_dots(text)


def _close_up(text: str) -> str:
    def operators(match: re.Match[str]) -> str:
        return f"{match[1] or ','}...{match[2] or ','}" if match[0] != "..." else "..."

    return re.sub(r" *([-+*/,:]?) *\.\.\. *([-+*/,:]?) *", operators, text)


def expand_dots(text: str) -> str:
    """Dots that do not follow an operator are left alone, as in a message that ends in them."""
    done: list[str] = []
    start = 0  # of what is not yet in `done`
    search = 1
    while (dots := text.find("...", search)) >= 0:
        search = dots + 3
        if text[dots - 1] not in _OPERATORS:
            continue
        separators = _separators(text[dots - 1], text[dots + 3 : dots + 4])
        before = text[start : dots - 1]
        if before.endswith(">"):
            kept, items, start = _pattern_range(before, text, dots + 4)
            search = start
        else:
            # The last name stays in the text, since it may begin another range.
            kept, items, start, search = _name_range(before, text, dots + 4)
        done.append(kept)
        done.extend([item + separators[index % 2] for index, item in enumerate(items[:-1])])
        done.append(items[-1])
    return "".join(done) + text[start:]


def _separators(first: str, second: str) -> str:
    if first + second not in ("++", "--", "+-", "-+", "**", "//", ",,", "::"):
        raise SourceError("Improper operators for ...")
    return (first + second).replace(":", ".")


def _name_range(before: str, text: str, start: int) -> tuple[str, list[str], int, int]:
    left = _LAST_NAME_REVERSED.match(before[::-1])
    if not left:
        raise SourceError("No first number in ... operator")
    mark, first, stem = left[1], left[2][::-1], left[3][::-1]
    right = _NAME.match(text, start)
    assert right
    if right[0].endswith("?") != bool(mark):
        raise SourceError("Improper use of ? in ... operator")
    last = right[0].removesuffix("?")[len(stem) :]
    if not right[0].startswith(stem) or not last[:1].isdigit() or before[: -left.end()].endswith(("$", "_")):
        raise SourceError("No second number in ... operator")
    if not last.isdigit():
        raise SourceError("Illegal object after ... construction")
    numbers = _numbers(first, last)
    return before[: -left.end()], [f"{stem}{number}{mark}" for number in numbers[:-1]] + [""], start, right.end()


def _pattern_range(before: str, text: str, start: int) -> tuple[str, list[str], int]:
    opening = before.rfind("<")
    pattern = before[opening + 1 : -1]
    end = start
    for _ in range(pattern.count(">") + 1):
        end = text.find(">", end) + 1
        if not end:
            break
    if opening < 0 or not end or not text.startswith("<", start):
        raise SourceError("Improper use of ... operator.")
    left, right = _NUMBER.split(_squeeze(pattern)), _NUMBER.split(_squeeze(text[start + 1 : end - 1]))
    if left[::2] != right[::2]:
        raise SourceError("Improper use of ... operator.")
    template, ranges = "", []
    for index, (first, last) in enumerate(zip(left, right, strict=True)):
        if index % 2 == 0 or len(numbers := _numbers(first, last)) == 1:
            template += first.replace("%", "%%")
        else:
            template += "%d" if first[0].isdigit() and last[0].isdigit() else "%+d"
            ranges.append(numbers)
    if len({len(numbers) for numbers in ranges}) > 1:
        raise SourceError("Improper synchronization of numbers in ... operator")
    return before[:opening], [template % row for row in zip(*ranges, strict=True)] or [template % ()], end


def _squeeze(pattern: str) -> str:
    return re.sub(r"(?<=\w) +(?=\w)", ",", pattern).replace(" ", "") if " " in pattern else pattern


def _numbers(first: str, last: str) -> range:
    if first == last:
        return range(1) if len(first) > 100 else range(int(first), int(first) + 1)
    if max(len(first), len(last)) > 100 or abs(int(last) - int(first)) > MAX_LENGTH:
        raise SourceError("The range of the ... operator is too long")
    step = 1 if int(last) >= int(first) else -1
    return range(int(first), int(last) + step, step)
