"""PolyFun, PolyRatFun, factors and division on seeded random polynomials, against python-flint and identities."""

import random
import re
from fractions import Fraction
from math import prod

import pytest
from flint import fmpz_mpoly_ctx
from running import FORMC, run

HEADER = "Off statistics;\nSymbols x,y,z,n;\nCFunctions f,g,rat;\nFunctions A,B;\n"
RING = fmpz_mpoly_ctx.get(("x", "y", "z"), "lex")
ONE = RING.constant(1)


def formc(tmp_path, body):
    (tmp_path / "case.frm").write_text(f"{HEADER}{body}\nPrint;\n.end\n")
    return run([*FORMC, "-q", "case.frm"], tmp_path)


def printed(tmp_path, body):
    result = formc(tmp_path, body)
    assert result.returncode == 0, result.stdout + result.stderr
    return dict(part.split("=") for part in re.sub(r"[\s\\]", "", result.stdout).split(";")[:-1])


def parsed(text):
    terms = {}
    for sign, digits, symbols in re.findall(r"([-+]?)(?=\w)(\d*)([^-+]*)", text):
        powers = {name: int(power or 1) for name, power in re.findall(r"([xyz])\^?(\d*)", symbols)}
        terms[tuple(powers.get(name, 0) for name in "xyz")] = int(sign + (digits or "1"))
    return RING.from_dict(terms)


def polynomial(draw, variables, terms=3, degree=2):
    result = 0 * ONE
    while result == 0:
        for _ in range(terms):
            powers = prod((x ** draw.randint(0, degree) for x in RING.gens()[:variables]), start=ONE)
            result += draw.choice([1, -1, 2, -3, 5, 2**62, -(3**45)]) * powers
    return result


@pytest.mark.parametrize(("variables", "terms", "degree"), [(1, 2, 1), (1, 4, 6), (3, 3, 2), (1, 5, 700), (3, 25, 5)])
def test_fractions_add_up_in_lowest_terms(tmp_path, variables, terms, degree):
    """The longer denominators are not factorised, so their common factors must be found by GCDs."""
    draw = random.Random(degree)
    pool = [polynomial(draw, variables, terms, degree) for _ in range(4)]
    rounds = [[(draw.choice(pool), prod(draw.choices(pool, k=2))) for _ in range(count)] for count in (3, 1)]
    numerator, denominator = ONE, ONE
    body = "PolyRatFun rat;\nLocal F = 1;\n"
    for fractions in rounds:
        body += f"Multiply {'+'.join(f'rat({above},{below})' for above, below in fractions)};\n.sort\n"
        common = prod(below for _, below in fractions)
        numerator *= sum(above * (common / below) for above, below in fractions)
        denominator *= common
    above, below = map(parsed, printed(tmp_path, body)["F"][4:-1].split(","))
    assert above * denominator == below * numerator
    assert above.gcd(below) == 1
    assert below.leading_coefficient() > 0


@pytest.mark.parametrize(
    "watcher", ["", "id rat(x?,y?) = rat(x,y);", "Multiply replace_(x,y); Multiply replace_(y,x);"]
)
def test_a_recursion_has_its_value_whoever_looks(tmp_path, watcher):
    body = f"""PolyRatFun rat;
        Local F = f(12);
        repeat;
            id f(n?{{>1}}) = f(n-1)*rat(n,n+x) - 2*f(n-2)*rat(x-1,n+2*x);
            if (match(f(n?{{>1}}))); {watcher} endif;
        endrepeat;
        id f(n?) = n + 1;
        .sort
        Multiply replace_(x,3/7);"""
    x, values = Fraction(3, 7), [1, 2]
    for n in range(2, 13):
        values.append(values[-1] * n / (n + x) - 2 * values[-2] * (x - 1) / (n + 2 * x))
    assert printed(tmp_path, body)["F"] == f"rat({values[-1].numerator},{values[-1].denominator})"


def test_a_polyfun_multiplies_like_a_sum(tmp_path):
    draw = random.Random(1)
    sums = [polynomial(draw, 3) for _ in range(6)]
    body = "PolyFun f;\nLocal F = 1;\n"
    body += "".join(f"Multiply f({a}) + 2*f({b})*f({b});\n.sort\n" for a, b in zip(sums[:3], sums[3:], strict=True))
    expected = prod(a + 2 * b * b for a, b in zip(sums[:3], sums[3:], strict=True))
    assert parsed(printed(tmp_path, body)["F"][2:-1]) == expected


def test_factors_are_irreducible_and_multiply_back(tmp_path):
    draw = random.Random(2)
    products = [prod(polynomial(draw, draw.randint(1, 3)) for _ in range(3)) for _ in range(20)]
    body = "".join(f"Local F{number} = f({value});\n" for number, value in enumerate(products)) + "FactArg f;"
    for text, value in zip(printed(tmp_path, body).values(), products, strict=True):
        factors = [parsed(factor) for factor in text[2:-1].split(",")]
        assert prod(factors) == value
        assert all([power for _, power in factor.factor()[1]] == [1] for factor in factors if not factor.is_constant())


def test_division_and_gcds(tmp_path):
    draw = random.Random(3)
    cases = [[polynomial(draw, draw.randint(1, 3)) for _ in range(3)] for _ in range(20)]
    body = "".join(
        f"Local G{number} = gcd_({a * c},{b * c});\n"
        f"Local D{number} = mul_(div_({a * c},{b}),{b}) + rem_({a * c},{b});\n"
        for number, (a, b, c) in enumerate(cases)
    )
    found = printed(tmp_path, body)
    for number, (a, b, c) in enumerate(cases):
        assert parsed(found[f"G{number}"]) ** 2 == (a * c).gcd(b * c) ** 2
        assert parsed(found[f"D{number}"]) == a * c


def test_divergence_keeps_the_deepest_pole_and_never_cancels(tmp_path):
    body = "PolyRatFun rat(divergence,x);\nLocal F = rat(3,x+x^2) - rat(1+y,x^2) + f(1) - f(1);"
    assert printed(tmp_path, body)["F"] == "f(1)*rat(1,1)+rat(1,x^2)"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("PolyRatFun rat; Local F = rat(1,x-x);", "Division by zero"),
        ("PolyRatFun rat; Local F = rat(1,x);\n.sort\nMultiply replace_(x,0);", "Division by zero"),
        ("PolyRatFun rat; Local F = rat(f(1),x);", "symbols only"),
        ("PolyRatFun rat; Local F = rat(1,2,3);", "more than two arguments"),
        ("PolyRatFun rat; Local F = rat(x^2000000000,y)^2;", "A power is too large"),
        ("PolyRatFun rat(expand,x,2); Local F = rat(1,x+y);", "denominator of an expanded"),
        ("PolyRatFun rat; Modulus 7; Local F = 1;", "not supported"),
        ("Modulus,alsovectors,7;", "Unrecognized option"),
        ("Modulus 6; Local F = 1/2;", "no inverse"),
        ("Local F = inverse_(1+x,1-x^2);", "inverse does not exist"),
        ("Local F = gcd_(A*B+1,A+x);", "noncommuting"),
        ("LocalFactorized F = x*;", "Line 5"),
        ("LocalFactorized F = x*y;\n.sort\nLocal G = F;", "factorized expression inside"),
        ("LocalFactorized F = x*y;\n.sort\nid factor_ = 1;", "power of factor_"),
    ],
)
def test_faults_are_reported(tmp_path, body, message):
    result = formc(tmp_path, body)
    assert result.returncode == 1
    assert message in result.stdout.replace("\n", "")
