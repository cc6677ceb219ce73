"""The summer package against sums worked out term by term, in exact fractions."""

import random
import re
from fractions import Fraction
from functools import cache
from math import comb
from pathlib import Path

import pytest
from running import FORMC, form_command, run

PACKAGES = Path(__file__).parent.parent / "packages"


@cache
def harmonic(indices, n, strict=False):
    if not indices:
        return Fraction(1)
    if n < 1:
        return Fraction(0)
    outer = Fraction(-1 if indices[0] < 0 else 1) ** n / n ** abs(indices[0])
    return harmonic(indices, n - 1, strict) + outer * harmonic(indices[1:], n - strict, strict)


FUNCTIONS = {
    "Fraction": Fraction,
    "R": lambda *indices: tuple(map(int, indices)),
    "S": harmonic,
    "Z": lambda indices, n: harmonic(indices, n, strict=True),
    "den": lambda x: 1 / x,
    "sign": lambda x: Fraction(-1) ** x,
    "theta": lambda x: int(x >= 0),
    "bino": lambda n, k: comb(int(n), int(k)) if 0 <= k <= n else 0,
}


@cache
def python_code(formula):
    return compile(re.sub(r"\b\d+", r"Fraction(\g<0>)", formula).replace("^", "**"), "formula", "eval")


def term_value(term, names):
    """A term of the form sum1(j1,a,b)*sum2(...)*summand. A vanishing theta comes before any pole."""
    if found := re.match(r"sum\d\((\w+),([^,]+),([^)]+)\)\*", term):
        first, last = (int(term_value(limit, names)) for limit in found.group(2, 3))
        return sum(term_value(term[found.end() :], {**names, found[1]: Fraction(j)}) for j in range(first, last + 1))
    if not all(eval(python_code(theta), FUNCTIONS, names) for theta in re.findall(r"theta\([^)]*\)", term)):
        return 0
    return eval(python_code(term), FUNCTIONS, names)


def value(terms, n):
    return sum(term_value(term, {"N": Fraction(n)}) for term in terms)


def results(folder, formulas, calls, before="", command=FORMC):
    """For each formula, its terms after the calls."""
    definitions = "".join(f"Local F{number} = {formula};\n" for number, formula in enumerate(formulas))
    program = f"#-\n{before}\n#include summer6.h\nOff Statistics;\n{definitions}{calls}\nPrint;\n.end\n"
    (folder / "case.frm").write_text(program)
    result = run([*command, "-q", "-p", str(PACKAGES), "case.frm"], folder)
    assert result.returncode == 0, result.stdout + result.stderr
    bodies = re.findall(r"F\d+ =(.*?);", result.stdout, re.DOTALL)
    assert len(bodies) == len(formulas)
    return [re.split(r"(?<=[^^])(?=[-+](?![^()]*\)))", re.sub(r"[\s\\]", "", body)) for body in bodies]


def check_closed_forms(folder, formulas, calls="#call summer(3)", **options):
    for formula, terms in zip(formulas, results(folder, formulas, calls, **options), strict=True):
        assert not re.search(r"sum|bino|hs|j", "".join(terms)), formula
        for n in range(8):
            assert value(terms, n) == value([formula], n), (formula, n)


def random_sum(rng, argument, indices=(1, 1, 2, -1, -2)):
    return f"S(R({','.join(str(rng.choice(indices)) for _ in range(rng.randint(1, 2)))}),{argument})"


def random_summation(rng):
    first, last = rng.randint(-1, 3), rng.randint(-2, 2)
    choices = [
        lambda: random_sum(rng, f"j1{rng.randint(-2, 2):+}"),
        lambda: random_sum(rng, f"N-j1{rng.randint(-2, 2):+}"),
        lambda: f"den(j1{rng.randint(1, 3) - first:+})^{rng.randint(1, 2)}",
        lambda: f"den(N-j1{rng.randint(1, 3) + last:+})^{rng.randint(1, 2)}",
        lambda: rng.choice(["sign(j1)", "sign(N-j1+1)", "j1", "j1^2", "theta(j1-2)", "theta(N-j1-1)"]),
    ]
    return "*".join([f"sum1(j1,{first},N{last:+})", *(rng.choice(choices)() for _ in range(rng.randint(1, 4)))])


def random_binomial_summation(rng):
    first, last = rng.randint(0, 2), rng.randint(-1, 1)
    variable, lowest = rng.choice([("j1", first), ("N-j1", -last)])
    choices = [
        lambda: random_sum(rng, f"{variable}{rng.randint(-1, 2):+}", (1, 2)),
        lambda: f"den({variable}{rng.randint(1, 3) - lowest:+})^{rng.randint(1, 2)}",
        lambda: rng.choice(["j1", "j1^2"]),
    ]
    binomial = rng.choice(["bino(N,j1)", "bino(N,j1)", "bino(N,N-j1)", "bino(N+1,j1+1)", "bino(N+2,j1)"])
    factors = [rng.choice(choices)() for _ in range(rng.randint(0, 3))]
    return "*".join([f"sum1(j1,{first},N{last:+})*sign(j1)", binomial, *factors])


NESTED = [
    "sum1(j1,1,N)*sum2(j2,1,j1-1)*den(j2)*den(j1-j2)*S(R(-1),j2)*den(j1+1)",
    "sum1(j1,0,N)*sum2(j2,2,j1)*den(j2-1)*S(R(1),j1-j2)*sign(j1)",
    "sum1(j1,1,N)*sum2(j2,j1,N)*den(j2)^2*S(R(1),j2+1)*den(j1)",
    "sum1(j1,1,N)*sum2(j2,j1+2,N)*j2*S(R(-1),j2)*den(j1)",
    "sum1(j1,1,N)*sum2(j2,1,N-j1)*den(j2)*sign(j2)*den(j1)",
    "sum1(j1,1,N)*sum2(j2,1,j1)*sum3(j3,1,j2+1)*den(j3)*den(j2)*sign(j2)*j1",
    "sum1(j1,1,N)*sum2(j2,0,j1)*sign(j2)*bino(j1,j2)*S(R(2),j2)*den(j2+1)",
    "sum1(j1,1,3)*sum2(j2,1,N)*den(j2)*S(R(1),j1)*j1^-2",
    "sum1(j1,1,N)*den(-j1-1)*den(j1-N-1)*j1^-2",
    "sum1(j1,1,N)*den(2*j1-j1)*S(R(1),N+2)*sign(2*j1)",
    "sum1(j1,1,N)*S(R(2,-1,1,2),j1+1)*S(R(-2,1),N-j1)*den(j1)^2",
]


@pytest.mark.parametrize("draw", [random_summation, random_binomial_summation])
def test_single_sums(tmp_path, draw):
    rng = random.Random(1)
    check_closed_forms(tmp_path, [draw(rng) for _ in range(40)], "#call summer(1)")


def test_nested_sums(tmp_path):
    check_closed_forms(tmp_path, NESTED)


def test_under_form_itself(tmp_path):
    rng = random.Random(2)
    formulas = [draw(rng) for draw in (random_summation, random_binomial_summation) for _ in range(8)]
    check_closed_forms(tmp_path, NESTED[:7] + formulas, command=form_command())


def test_earlier_declarations_do_not_matter(tmp_path):
    before = "Indices i,k,m;\nVectors x,y,n;\nFunctions j,a,b;\nSymbol N;\nAutoDeclare Vector h;"
    check_closed_forms(tmp_path, NESTED[:3], before=before)


def test_summit_takes_arguments_in_two_parts(tmp_path):
    [terms] = results(tmp_path, ["sum(j,1,N)*S(R(2,1),1,j)*S(R(-1),N,-j)*den(2,j)*sign(0,j)"], "#call summit()")
    assert value(terms, 6) == value(["sum1(j,1,N)*S(R(2,1),1+j)*S(R(-1),N-j)*den(2+j)*sign(j)"], 6)


def test_other_sums_stay(tmp_path):
    formulas = [
        "sum1(j1,1,N)*S(R(1),j1+1)*den(2*j1+1)*j1^2",
        "sum1(j1,1,N)*S(R(1),N-j1)*x^j1*theta(j1-2)",
        "sum1(j1,1,N)*den(j1+x)*j1^-1*sign(j1)",
        "sum1(j1,0,N)*bino(N,j1)*S(R(1),j1)",
        "sum1(j1,0,N)*sign(j1)*bino(N,j1)*S(R(-1),j1)",
        "sum1(j1,0,N)*sign(j1)*bino(N,j1)*S(R(1),j1)*S(R(1),N-j1)",
        "sum1(j1,1,N)*sum2(j2,1,j1)*H(R(1),j2)*den(j1)",
        "sum1(j1,1,N)*S(R(m),j1)/(j1+x)",
        "theta(x)*den(x+1)*den(x+2)*S(R(1),N+1)",
    ]
    assert results(tmp_path, formulas, "#call summer(2)") == results(tmp_path, formulas, "")


def test_sums_to_infinity(tmp_path):
    known = {
        "sum1(j1,1,inf)*S(R(1),j1)*den(j1)*den(j1+1)": "z2",
        "sum1(j1,1,inf)*S(R(1),j1)^2*den(j1)^2": "17/10*z2^2",
        "sum1(j1,0,inf)*sign(j1)*den(j1+2)": "1-ln2",
        "sum1(j1,1,inf)*j1^2*den(j1+1)^2*den(j1+2)^2": "5*z2-8",
        "sum1(j1,1,inf)*sum2(j2,j1+1,inf)*den(j2)^2*den(j1)": "z3",
    }
    formulas = [f"{summation}-({result})" for summation, result in known.items()]
    assert results(tmp_path, formulas, "#call summer(2)\n#call subinf(S,4)") == [["0"]] * len(known)


@pytest.mark.parametrize(
    ("call", "gone"),
    [
        ("basis(S)", r",N\).*,N\)"),
        ("synchronize(S)", r"\),-?\d\+N"),
        ("StoZ(S,Z)", "S"),
        ("subesses(S)", r"\),-?\d+\)"),
    ],
)
def test_rewriting_keeps_the_value(tmp_path, call, gone):
    rng = random.Random(3)
    arguments = ["N", "N", "N", "N+2", "N-3", "0", "7"]
    formulas = ["*".join(random_sum(rng, rng.choice(arguments)) for _ in range(3)) for _ in range(12)]
    for formula, terms in zip(formulas, results(tmp_path, formulas, f"#call {call}"), strict=True):
        assert not any(re.search(gone, term) for term in terms), formula
        assert [value(terms, n) for n in range(6)] == [value([formula], n) for n in range(6)], formula


def test_z_sums_become_s_sums(tmp_path):
    [terms] = results(tmp_path, ["Z(R(2,-1,-3,1),N)"], "#call ZtoS(Z,S)")
    assert "Z" not in "".join(terms)
    assert value(terms, 7) == harmonic((2, -1, -3, 1), 7, strict=True)


def test_the_examples_of_the_manual(tmp_path):
    manual = (PACKAGES.parent / "docs" / "packages.md").read_text()
    examples = re.findall(r"(?m)^\| `(\w+\(.*?\))` \|.* `([^`]*)` \| `([^`]*)` \|$", manual)
    assert len(examples) >= 11
    for call, example, result in examples:
        calls = f".sort\n#call {call}\n.sort\nLocal F0 = F0 - ({result});"
        assert results(tmp_path, [example], calls) == [["0"]], example
