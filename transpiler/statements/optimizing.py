"""The options of `Format O1` to `Format O4`."""

from __future__ import annotations

import re

from formc.hints import Any, NamedTuple
from formc.transpiler.source import SourceError
from formc.transpiler.syntax.text import closing, split


class Optimization(NamedTuple):
    active: bool = True
    horner: str = "occurrence"
    direction: str = "forwardorbackward"
    method: str = "greedy"
    iterations: int = 1000
    repeats: int = 1
    keep: int = 10
    search_seconds: float = 0  # 0 is no limit
    greedy_seconds: float = 0
    scheme: tuple[str, ...] = ()
    stats: bool = False
    print_scheme: bool = False
    debug: bool = False
    directive = "optimizing"


_LEVELS = {
    "o0": Optimization(active=False),
    "o1": Optimization(method="cse"),
    "o2": Optimization(),
    "o3": Optimization(horner="mcts"),
    "o4": Optimization(horner="sa"),
    "optimize": Optimization(horner="mcts"),
}
_CHOICES = {
    "horner": ("horner", ("occurrence", "mcts", "sa")),
    "hornerdirection": ("direction", ("forward", "backward", "forwardorbackward", "forwardandbackward")),
    "method": ("method", ("none", "cse", "greedy", "csegreedy")),
}
_SWITCHES = {"stats": "stats", "printscheme": "print_scheme", "debugflag": "debug"}
_COUNTS = {"mctsnumexpand": "iterations", "saiter": "iterations", "mctsnumrepeat": "repeats", "mctsnumkeep": "keep"}
_TIMES = {"mctstimelimit": "search_seconds", "greedytimelimit": "greedy_seconds"}
# These tune searches that formc does its own way.
_WITHOUT_EFFECT = ("mctsconstant", "mctsdecaymode", "samaxt", "samint", "greedyminnum", "greedymaxperc")
_OPTION = re.compile(r",*(\w+)=([^,(]*)")


def optimization(level: str, text: str) -> Optimization:
    if level not in _LEVELS:
        raise SourceError(f"Unknown optimization level {level.upper()}")
    changes: dict[str, Any] = {}
    while text.strip(","):
        option = _OPTION.match(text)
        if not option:
            raise SourceError(f"Illegal option in Format,Optimize statement: {text.lstrip(',')}")
        name, text = option[1].lower(), text[option.end() :]
        if name == "scheme" and text.startswith("(") and not option[2]:
            end = closing(text, 0)
            changes["scheme"], text = tuple(filter(None, split(text[1:end]))), text[end + 1 :]
        else:
            changes |= _option(name, option[2].lower())
    return _LEVELS[level]._replace(**changes)


def _option(name: str, value: str) -> dict[str, Any]:
    is_number = re.fullmatch(r"[0-9]{1,9}(\.[0-9]*)?|\.[0-9]+", value)
    if name in _CHOICES and value in _CHOICES[name][1]:
        return {_CHOICES[name][0]: value}
    if name in _SWITCHES and value in ("on", "off"):
        return {_SWITCHES[name]: value == "on"}
    if name in _COUNTS and is_number and value.isdecimal():
        return {_COUNTS[name]: int(value)}
    if name == "mctsnumexpand" and (product := re.fullmatch(r"([0-9]{1,9})\*([0-9]{1,9})", value)):
        return {"repeats": int(product[1]), "iterations": int(product[2])}
    if name in _TIMES and is_number:
        return {_TIMES[name]: float(value)}
    if name == "timelimit" and is_number:
        return dict.fromkeys(_TIMES.values(), float(value) / 2)
    if name in _WITHOUT_EFFECT and is_number:
        return {}
    raise SourceError(f"Illegal option in Format,Optimize statement: {name}={value}")
