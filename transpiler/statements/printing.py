"""Print in its three forms, NPrint, Format and FunPowers."""

from __future__ import annotations

from formc.hints import TYPE_CHECKING, Any, NamedTuple
from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.syntax.text import name_end, split

if TYPE_CHECKING:
    from formc.transpiler.scope import Scope


class Request(NamedTuple):
    """How to print an expression. `spread` counts the letters of +s, +ss or +sss."""

    spread: int = 0
    counts: bool = False  # Print[]
    log_only: bool = False


class PrintExpressions(NamedTuple):
    """Pairs of an expression's name, or None for all, and its request, or None to withdraw that."""

    requests: tuple[tuple[str | None, Request | None], ...]
    directive = "printing"


class PrintText(NamedTuple):
    """Each part is literal text after an empty code, a Node after `$`, or one of the codes t, T and W with nothing."""

    parts: tuple[tuple[str, Any], ...]
    newline: bool
    file: str | None
    log_only: bool
    runtime = "printing.statements"


class Format(NamedTuple):
    """New values for fields of the runtime's Style."""

    changes: tuple[tuple[str, Any], ...]
    narrows: bool = False  # lines become at most as long as those of Fortran
    directive = "printing"


_WIDTHS = range(39, 256)
_DIGITS = range(3, 101)

_FIXED_POINT = {"suffix": "", "all_float": False}
FORMATS: dict[str, dict[str, Any]] = {
    "": {"language": "maple", "spaces": True, **_FIXED_POINT},
    "normal": {"language": "normal", "digits": 0, **_FIXED_POINT},
    "maple": {"language": "maple", **_FIXED_POINT},
    "mathematica": {"language": "mathematica", **_FIXED_POINT},
    "reduce": {"language": "reduce", **_FIXED_POINT},
    "c": {"language": "c", "suffix": ".", "all_float": False},
    "fortran": {"language": "fortran", "suffix": ".", "all_float": False},
    "fortran90": {"language": "fortran90", "suffix": ".", "all_float": False},
    "doublefortran": {"language": "fortran", "suffix": ".D0", "all_float": False},
    "quadfortran": {"language": "fortran", "suffix": ".Q0", "all_float": False},
    "quadruplefortran": {"language": "fortran", "suffix": ".Q0", "all_float": False},
    "pfortran": {"language": "pfortran", "suffix": ".D0", "all_float": False},
    "allfloat": {"all_float": True},
    "rational": {"language": "normal", "digits": 0, **_FIXED_POINT},
    "spaces": {"spaces": True},
    "nospaces": {"spaces": False},
}


def print_(text: str, scope: Scope) -> PrintExpressions | PrintText:
    request, file, rest = _options(text, Request())
    if rest.startswith('"'):
        return _print_text(rest, request, file, scope)
    return _requests(text, Request(), scope)


def print_brackets(text: str, scope: Scope) -> PrintExpressions:
    return _requests(text, Request(counts=True), scope)


def nprint(text: str, scope: Scope) -> PrintExpressions:
    return PrintExpressions(tuple((name, None) for name, _ in _requests(text, Request(), scope).requests))


def _options(text: str, request: Request) -> tuple[Request, str | None, str]:
    """The request after the options at the start of the text, the file that they name, and the rest of the text."""
    file = None
    while True:
        option, text = _next_option(text)
        sign, letters = option[:1], option[1:].lstrip(",").lower()
        if not option:
            break
        if sign == "<":
            file = option[1:-1]
        elif letters == "f":
            request = request._replace(log_only=sign == "+")
        else:
            request = request._replace(spread=len(letters) if sign == "+" else min(request.spread, len(letters) - 1))
    return request, file, text.lstrip(",")


def _next_option(text: str) -> tuple[str, str]:
    """The +s, -f or <file> that the text starts with, if any, and the rest."""
    text = text.lstrip(",")
    end = text.find(">") + 1 if text.startswith("<") else 0
    if text.startswith(("+", "-")):
        start = len(text) - len(text[1:].lstrip(","))
        end = name_end(text, start)
        end = end if text[start:end].lower() in ("f", "s", "ss", "sss") else 0
    return text[:end], text[end:]


def _requests(text: str, request: Request, scope: Scope) -> PrintExpressions:
    requests: list[tuple[str | None, Request]] = []
    while True:
        ends_with_options = bool(_next_option(text)[0])
        request, file, text = _options(text, request)
        if file is not None:
            raise SourceError("Only a Print statement with a format string can name a file")
        if not text:  # options that no name follows ask for all expressions
            return PrintExpressions(tuple(requests) if requests and not ends_with_options else ((None, request),))
        end = name_end(text, 0)
        if not end:
            raise PlacedError("Illegal object in (n)print statement", text, (0, 1))
        requests.append((text[:end], request))
        text = text[end:]


def _print_text(text: str, request: Request, file: str | None, scope: Scope) -> PrintText:
    template, quote, rest = text[1:].rpartition('"')
    if not quote:
        raise SourceError("The string of the print statement has no closing quote")
    template = "\\".join(piece.replace("\\", "") for piece in template.split("\\\\"))  # a backslash quotes what follows
    dollars = [_dollar(piece, scope) for piece in split(rest) if piece]
    parts: list[tuple[str, Any]] = []
    last, *pieces = template.split("%")
    for piece in pieces:
        if piece.startswith(("$", "t", "T", "w", "W", "r")):
            parts += [("", last), _part(piece[0], dollars)]
            last = piece[1:]
        else:
            last += f"%{piece}"
    if dollars:
        raise SourceError("More $ variables provided than asked for")
    parts.append(("", last.removesuffix("%")))
    return PrintText(tuple(part for part in parts if part != ("", "")), not last.endswith("%"), file, request.log_only)


def _dollar(text: str, scope: Scope) -> Node:
    if not text.startswith("$"):
        raise PlacedError("Illegal object in print statement", text)
    return scope.value(text)


def _part(code: str, dollars: list[Node]) -> tuple[str, Any]:
    if code == "r":
        raise SourceError("Printing FORM's internal notation with %r is not supported")
    if code != "$":
        return ("", "0") if code == "w" else (code, None)
    if not dollars:
        raise SourceError("More $ variables asked for than provided")
    return code, dollars.pop(0)


def format_(text: str, scope: Scope) -> Any:
    word, _, rest = text.partition(",")
    word = word.lower()
    if word == "optimize" or (len(word) == 2 and word[0] == "o" and word[1].isdecimal()):
        from formc.transpiler.statements.optimizing import optimization

        return optimization(word, rest)
    if word.isdigit() and not rest:
        return Format((("width", _width(word, scope)),))
    if word == "float":
        return Format((("digits", _digits(rest, scope)),))
    if word == "floatprecision":
        raise SourceError("Format FloatPrecision is not supported")
    if word not in FORMATS or (rest and (word != "fortran90" or "," in rest)):
        raise PlacedError(f"Unrecognized option in format statement: {text}", word, known=filter(None, FORMATS))
    changes = FORMATS[word] | ({"suffix": rest, "all_float": True} if rest else {})
    return Format(tuple(changes.items()), narrows=word == "nospaces" or "fortran" in word)


def _width(digits: str, scope: Scope) -> int:
    if len(digits) > 9 or not 0 < int(digits) <= _WIDTHS[-1]:
        raise SourceError(f"Illegal value for linesize: {digits}")
    if int(digits) not in _WIDTHS:
        scope.warn(f"Too small value for linesize corrected to {_WIDTHS[0]}")
    return max(int(digits), _WIDTHS[0])


def _digits(text: str, scope: Scope) -> int:
    if len(text) > 9 or (text and not text.isdecimal()):
        raise SourceError(f"Illegal number of digits in format statement: {text}")
    digits = min(max(int(text or 10), _DIGITS[0]), _DIGITS[-1])
    if text and digits != int(text):
        scope.warn(f"Float format value corrected to {digits}")
    return digits


def funpowers(text: str, scope: Scope) -> Format:
    word = text.lower()
    for option in ("nofunpowers", "commutingonly", "allfunpowers"):
        if word and option.startswith(word):
            return Format((("function_powers", option),))
    raise SourceError(f"Unrecognized option in FunPowers statement: {text}")


RESOLVERS: dict[str, Resolver] = {
    "print": print_,
    "print[]": print_brackets,
    "nprint": nprint,
    "format": format_,
    "funpowers": funpowers,
}
