"""The tables of sums at infinity against numerical values, and their derivation."""

import re
from functools import cache
from itertools import accumulate, product
from operator import mul
from pathlib import Path

import mpmath
import pytest
from running import FORMC, form_command, run

PACKAGES = Path(__file__).parent.parent / "packages"
TERMS = 70  # of series that converge like 2^-n


@cache
def series(poles):
    """The coefficients of the iterated integral of dt/(t-pole) from 0 to x, in powers of 2x."""
    if not poles:
        return [1.0] + [0.0] * TERMS
    inner = series(poles[1:])
    if poles[0] == 0:
        return [0.0] + [inner[n] / n for n in range(1, TERMS + 1)]
    partial = accumulate(inner[:-1], lambda total, coefficient: total / (2 * poles[0]) + coefficient)
    return [0.0] + [-total / (2 * poles[0] * n) for n, total in enumerate(partial, 1)]


@cache
def polylogarithm(word):
    """H(word;1) for a convergent word, by splitting the path of integration at 1/2."""
    halves = (
        (-1) ** cut * sum(series(tuple(1 - letter for letter in reversed(word[:cut])))) * sum(series(word[cut:]))
        for cut in range(len(word) + 1)
    )
    return (-1) ** word.count(1) * sum(halves)


def harmonic_sum(word):
    """A convergent S-sum at infinity, in indices 0, 1, -1: two neighbouring variables are equal or not."""
    signs = list(accumulate((letter or 1 for letter in word), mul))
    choices = [(sign, 0) if letter else (0,) for letter, sign in zip(word[:-1], signs, strict=False)]
    words = [(*start, signs[-1]) for start in product(*choices)]
    return sum((-1) ** word.count(-1) * polylogarithm(word) for word in words)


def constants():
    values = {"ln2": mpmath.log(2), "s6": harmonic_sum((0, 0, 0, 0, -1, -1))}
    values |= {f"z{n}": mpmath.zeta(n) for n in (2, 3, 5)}
    values |= {f"li{n}half": mpmath.polylog(n, 0.5) for n in (4, 5, 6)}
    return {name: float(value) for name, value in values.items()}


def table(path, **values):
    text = re.sub(r"\s", "", re.sub(r"(?m)^\*.*", "", path.read_text())).replace("^", "**")
    elements = re.findall(r"Fill\w+\((.*?)\)=(.*?);", text)
    values |= constants()
    return {tuple(map(int, word.split(","))): eval(formula, values) for word, formula in elements}


@pytest.mark.parametrize("weight", range(1, 7))
def test_convergent_values(weight):
    sums, logarithms = (table(PACKAGES / "tables" / f"{kind}tab{weight}.h", Sinf=1e3) for kind in "sh")
    assert (len(sums), len(logarithms)) == (2 * 3 ** (weight - 1), 3**weight)
    for word in sums:
        if word[0] != 1:
            assert sums[word] == pytest.approx(harmonic_sum(word), abs=1e-10), word
            assert logarithms[word] == pytest.approx(polylogarithm(word), abs=1e-10), word


def test_divergent_sums_follow_the_finite_ones():
    """With Sinf = S(R(1),n), each entry is the sum at n, up to terms of order ln(n)^3/n."""
    n = 100_000

    @cache
    def partial_sums(word):
        if not word:
            return [1.0] * n
        zeros = next(place for place, letter in enumerate(word) if letter)
        inner = enumerate(partial_sums(word[zeros + 1 :]), 1)
        return list(accumulate(word[zeros] ** i * value / i ** (zeros + 1) for i, value in inner))

    sums = table(PACKAGES / "tables" / "stab4.h", Sinf=float(mpmath.harmonic(n)))
    for word in sums:
        if word[0] == 1:
            assert sums[word] == pytest.approx(partial_sums(word)[-1], abs=0.01), word


@pytest.mark.parametrize("command", [FORMC, form_command()], ids=["formc", "form"])
def test_the_derivation_gives_the_shipped_tables(tmp_path, command):
    result = run([*command, "-q", "-p", str(PACKAGES), "-d", "WEIGHT=5", str(PACKAGES / "derive/derive.frm")], tmp_path)
    assert result.returncode == 0, result.stdout
    for name in (f"{kind}tab{weight}.h" for kind in "sh" for weight in range(1, 6)):
        assert (tmp_path / name).read_text() == (PACKAGES / "tables" / name).read_text()


def test_tables_are_read_once_and_outlive_store(tmp_path):
    program = "#-\n#include summer6.h\n.global\n#call tables(2)\n.store\n#call tables(3)\n#call tables(1)\n"
    (tmp_path / "case.frm").write_text(program + "Off Statistics;\nLocal F = Stab2(0,1)+Stab3(0,1,1);\nPrint;\n.end\n")
    assert run([*FORMC, "-q", "case.frm"], tmp_path).stdout.split() == ["F", "=", "2*z3", "+", "z2;"]
