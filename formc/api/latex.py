"""Expressions as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice

from formc.api.expression import Expression, split_dot
from formc.api.terms import Factor, Term
from formc.api.text import decoded, digits

_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
    psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"""
_FUNCTIONS = "sin cos tan sinh cosh tanh ln min max gcd"
_NAMES = {
    **{letter: f"\\{letter}" for letter in _GREEK.split()},
    **{f"{name}_": f"\\{name}" for name in _FUNCTIONS.split()},
    **{"i_": "i", "pi_": r"\pi", "ee_": "e", "em_": r"\gamma_{E}", "ep": r"\epsilon", "dum_": ""},
    **{"d_": r"\delta", "e_": r"\varepsilon", "theta_": r"\theta", "delta_": r"\delta"},
    **{"gamma_": r"\Gamma", "eexp_": r"\exp"},
}
_ESCAPES = str.maketrans(
    {mark: f"\\{mark}" for mark in "_#$%&{}"} | {"\\": r"\backslash ", "^": r"\hat{}", "~": r"\sim "}
)


def latex(expression: Expression, most_terms: int | None = None) -> str:
    text = " ".join(islice(_parts(expression), most_terms))
    left_out = 0 if most_terms is None or expression._portable.factorized else len(expression) - most_terms
    return rf"{text} + \ldots \text{{ ({left_out:,} more terms)}}" if left_out > 0 else text


def write_latex(expression: Expression, write: Callable[[str], object], width: int | None) -> None:
    """Lines break only between terms."""
    column = 0
    for part in _parts(expression):
        breaks = width is not None and column + len(part) >= width
        write(("\n" if breaks else " ") + part if column else part)
        column = len(part) + (0 if breaks else column + 1)


def _parts(expression: Expression) -> Iterator[str]:
    if expression._portable.factorized:
        yield from (_enclosed(latex(factor)) for factor in expression._factors())
        return
    polyfun = decoded(expression._vocabulary.conventions.polyfun)
    if not expression:
        yield "0"
    for number, term in enumerate(expression):
        signs = ("+ ", "- ") if number else ("", "-")
        yield signs[term.coefficient < 0] + _unsigned(term, polyfun)


def _unsigned(term: Term, polyfun: str) -> str:
    top, bottom = digits(abs(term.coefficient.numerator)), digits(term.coefficient.denominator)
    number = top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
    factors = [_factor(factor, polyfun) for factor in term.factors]
    return r"\, ".join(factors if factors and number == "1" else [number, *factors])


def _factor(factor: Factor, polyfun: str) -> str:
    base, needs_parentheses = _base(factor, polyfun)
    if factor.power == 1:
        return base
    return f"{_enclosed(base) if needs_parentheses else base}^{{{factor.power}}}"


def _base(factor: Factor, polyfun: str) -> tuple[str, bool]:
    """The factor without its power, and whether a power needs parentheses around it."""
    arguments = [digits(each) if isinstance(each, int) else latex(each) for each in factor.arguments]
    match factor.kind, factor.name, arguments:
        case "dot", name, _:
            return r" \cdot ".join(map(_name, split_dot(name))), True
        case "vector", name, [index]:
            return f"{_name(name)}^{{{index}}}", True
        case "function", "denom_", [bottom]:
            return rf"\frac{{1}}{{{bottom}}}", True
        case "function", "exp_", [base, exponent]:
            return f"{base if base.isalnum() else _enclosed(base)}^{{{exponent}}}", True
        case "function", "g_", [line, *matrices]:
            return f"{_enclosed(' '.join(map(_matrix, factor.arguments[1:], matrices)) or '1')}_{{{line}}}", True
        case "function", "sqrt_", [radicand]:
            return rf"\sqrt{{{radicand}}}", True
    if factor.name == polyfun and len(arguments) in (1, 2):
        is_whole = arguments[1:] in ([], ["1"])
        return (_enclosed(arguments[0]), False) if is_whole else (rf"\frac{{{arguments[0]}}}{{{arguments[1]}}}", True)
    return _name(factor.name) + (_enclosed(", ".join(arguments)) if arguments else ""), False


def _matrix(argument: int | Expression, text: str) -> str:
    factors = () if isinstance(argument, int) else next(iter(argument)).factors
    if factors and factors[0].name in ("5_", "6_", "7_"):
        return rf"\gamma_{{{factors[0].name[0]}}}"
    return rf"\not{{{text}}}" if factors and factors[0].kind == "vector" else rf"\gamma^{{{text}}}"


def _name(name: str) -> str:
    if name in _NAMES:
        return _NAMES[name]
    if numbered := re.fullmatch(r"([A-Za-z]+)([0-9]+)(?:_\??)?", name):
        return f"{_name(numbered[1])}_{{{numbered[2]}}}"
    return name if len(name) == 1 else rf"\mathrm{{{name.removesuffix('_').translate(_ESCAPES)}}}"


def _enclosed(text: str) -> str:
    return rf"\left({text}\right)"
