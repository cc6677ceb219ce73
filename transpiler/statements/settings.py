"""On, Off and their older spellings, and the options of one module."""

from __future__ import annotations

from functools import partial

from formc.hints import NamedTuple
from formc.transpiler.faults import PlacedError
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.expressions import named_expressions
from formc.transpiler.syntax.items import Item
from formc.transpiler.syntax.text import integer

# A keyword may be cut short; the first one here that it starts is meant.
_SWITCHES = """
    compress checkpoint insidefirst propercount stats statistics shortstats shortstatistics names allnames warnings
    allwarnings highfirst lowfirst powerfirst setup codes tokens properorder threadloadbalancing threads threadstats
    threadsortfilesynch fewerstats fewerstatistics finalstats parallel processstats oldparallelstats
    nospacesinnumbers indentspace totalsize oldfactarg oldgcd oldprfsign memdebugflag innertest wtimestats
    sortreallocate backtrace flint humanstats humanstatistics grccverbose sortverbose
"""
_SYNONYMS = {f"{stem}stats": f"{stem}statistics" for stem in ("", "short", "fewer", "human")}
_TAKE_A_NUMBER = ("fewerstatistics", "indentspace")
_NOT_SUPPORTED = ("checkpoint", "codes", "properorder", "sortverbose", "tokens")
_DOLLAR_OPTIONS = ("local", "maximum", "minimum", "sum")
_MODULE_OPTIONS = ("inparallel", "noparallel", "notinparallel", "parallel", "polyfun", "polyratfun")


class Switch(NamedTuple):
    keywords: tuple[str, ...]
    on: bool
    directive = "settings"


class InParallel(NamedTuple):
    ranks: tuple[int, ...] | None  # None for all expressions
    on: bool
    directive = "settings"


class ModuleOptions(NamedTuple):
    polyfun: tuple[str, tuple[int, ...]] | None  # "polyfun" or "polyratfun", and the functions
    dollars: tuple[tuple[str, str], ...]  # a $-variable's name, and what parallel workers are to do with it
    is_serial: bool = False
    in_parallel: InParallel | None = None
    directive = "settings"


class SetExitFlag(NamedTuple):
    runtime = "storage.flags"


def _switch(on: bool, text: str, scope: Scope) -> Switch:
    keywords: list[str] = []
    pending = scope.items(text)[::-1]
    while pending:
        word = pending.pop().text.lower()
        keyword = next((keyword for keyword in _SWITCHES.split() if keyword.startswith(word)), None)
        if keyword is None:
            raise PlacedError(
                f"Unrecognized option in {'ON' if on else 'OFF'} statement: {word}", word, known=_SWITCHES.split()
            )
        keyword = _SYNONYMS.get(keyword, keyword)
        if on and keyword in _NOT_SUPPORTED:
            raise SourceError(f"On {keyword} is not supported")
        if keyword == "compress" and pending and pending[-1].word in ("gzip", "zstd"):
            pending.pop()
        if keyword in ("compress", *_TAKE_A_NUMBER) and pending and pending[-1].kind == "number":
            pending.pop()
        keywords.append(keyword)
    return Switch(tuple(keywords), on)


def _old_switch(keyword: str, text: str, scope: Scope) -> Switch:
    """`Compress on;`"""
    word = text.lower().partition(",")[0]
    if word not in ("on", "off", "gzip", "zstd"):
        raise SourceError(f"Unknown option: '{text}', on or off expected")
    return Switch((keyword,), word != "off")


def _bucket_size(text: str, scope: Scope) -> None:
    if integer(text.lstrip("=")) < 1:
        raise SourceError("The bucket size must be positive")


def _in_parallel(on: bool, text: str, scope: Scope) -> InParallel:
    return InParallel(named_expressions(text, scope) if text else None, on)


def module_options(text: str, scope: Scope) -> ModuleOptions:
    polyfun, dollars, is_serial, in_parallel = None, [], False, None
    pending = scope.items(text.replace("=", ","))[::-1]
    while pending:
        word = pending.pop().text.lower()
        option = next((option for option in _DOLLAR_OPTIONS if len(word) > 2 and option.startswith(word)), None)
        if option:
            dollars += [(name, option) for name in _dollars(option, pending, scope)]
        elif word in ("polyfun", "polyratfun"):
            polyfun = (word, _functions(pending, 1 if word == "polyfun" else 2, scope))
        elif word in ("inparallel", "notinparallel"):
            in_parallel = _in_parallel(word == "inparallel", ",".join(name.text for name in pending), scope)
            break
        elif word == "processbucketsize":
            _bucket_size(pending.pop().text if pending else "", scope)
        elif word in ("parallel", "noparallel"):
            is_serial = word == "noparallel"
        else:
            raise PlacedError(f"Unrecognized module option: {word}", word, known=(*_DOLLAR_OPTIONS, *_MODULE_OPTIONS))
    return ModuleOptions(polyfun, tuple(dollars), is_serial, in_parallel)


def _dollars(option: str, pending: list[Item], scope: Scope) -> list[str]:
    if not pending or pending[-1].kind != "dollar":
        raise SourceError(f"The module option {option} should mention which $-variables")
    names = []
    while pending and pending[-1].kind == "dollar":
        name = pending.pop().text
        if scope.find(name):
            names.append(name)
        else:
            scope.warn(f"Undefined $-variable in module option; option ignored: {name}")
    return names


def _functions(pending: list[Item], most: int, scope: Scope) -> tuple[int, ...]:
    ranks: list[int] = []
    while pending and len(ranks) < most and (not ranks or scope.find(pending[-1].text)):
        function = scope.demand(pending.pop().text, "function")
        if function.declaration.tensor or not function.declaration.commuting:
            raise SourceError(f"{function.name} should be a regular commuting function")
        ranks.append(function.rank)
    return tuple(ranks)


def _set_exit_flag(text: str, scope: Scope) -> SetExitFlag:
    if text:
        raise SourceError("The SetExitFlag statement takes no arguments")
    return SetExitFlag()


RESOLVERS: dict[str, Resolver] = {
    "on": partial(_switch, True),
    "write": partial(_switch, True),
    "off": partial(_switch, False),
    "nwrite": partial(_switch, False),
    **{keyword: partial(_old_switch, keyword) for keyword in ("compress", "insidefirst", "propercount")},
    "metric": lambda text, scope: None,  # the manual gives it no effect
    "processbucketsize": _bucket_size,
    "threadbucketsize": _bucket_size,
    "inparallel": partial(_in_parallel, True),
    "notinparallel": partial(_in_parallel, False),
    "moduleoption": module_options,
    "setexitflag": _set_exit_flag,
}
