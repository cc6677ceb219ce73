"""Seeded property tests of sorting and of the packed arithmetic, against FORM and against plain expansion."""

import random

import pytest
from running import FORMC, essentials, form_command, run

import formc

DECLARATIONS = "Off Statistics; S s1,...,s300; V v1,...,v120; I i1,...,i150; CF f1,...,f120; F n1,...,n120; CT T;\n"


def outputs(text, folder, *commands):
    (folder / "case.frm").write_text(text)
    return [essentials(run([*command, "-q", "case.frm"], folder)) for command in commands]


def name(rng, stem, count):
    """Mostly the first few, so that terms agree for long; else ranks that need long keys."""
    return f"{stem}{rng.randint(1, 3) if rng.random() < 0.8 else rng.randint(1, count)}"


def number(rng):
    """FORM misorders integers that differ by 2^31 or more."""
    return rng.choice([rng.randint(-3, 3), rng.randint(-300, 300), rng.randint(-(2**30), 2**30)])


def argument(rng, depth):
    choices = [
        str(number(rng)),
        name(rng, "s", 300),
        name(rng, "v", 120),
        "-" + name(rng, "v", 120),
        name(rng, "f", 120),
    ]
    if depth and rng.random() < 0.4:
        return "+".join(f"{number(rng)}/{rng.randint(1, 9)}*{factor(rng, depth - 1)}" for _ in range(rng.randint(1, 2)))
    return rng.choice(choices)


def factor(rng, depth):
    power = rng.choice([1, 1, 2, -1, 200, -40, 70000])
    arguments = ",".join(argument(rng, depth) for _ in range(rng.randint(0, 2)))
    return rng.choice(
        [
            f"{name(rng, 's', 300)}^{power}",
            f"{name(rng, 's', 300)}^{power}",
            f"{name(rng, 'v', 120)}.{name(rng, 'v', 120)}^{power}",
            f"{name(rng, 'f', 120)}({arguments})",
            f"{name(rng, 'n', 120)}({arguments})",
            f"T({name(rng, 'v', 120)},{name(rng, 'i', 150)})",
        ]
    )


@pytest.mark.parametrize("mode", ["LowFirst", "HighFirst", "PowerFirst"])
def test_terms_sort_as_in_form(mode, tmp_path):
    rng = random.Random(mode)
    terms = "\n+".join("*".join(factor(rng, 2) for _ in range(rng.randint(1, 3))) for _ in range(1500))
    text = f"{DECLARATIONS}On {mode};\nL F = 1+{terms};\nPrint +s;\n.sort\nB s1,f2,v1;\nPrint;\n.end\n"
    ours, theirs = outputs(text, tmp_path, FORMC, form_command())
    assert ours.count("\n") > 1000
    assert ours == theirs


def polynomial(rng, count):
    def term():
        powers = "*".join(f"{base}^({rng.randint(-1, 2)})" for base in rng.sample(["x", "y", "t", "p.q"], 2))
        return f"({rng.choice([1, -2, 3, 2**64 + 1])})/{rng.choice([1, 1, 2, 7])}*{powers}"

    return "(" + "+".join(term() for _ in range(count)) + ")"


@pytest.mark.parametrize("seed", range(4))
def test_packed_arithmetic_equals_plain_expansion(seed, tmp_path):
    """A $-assignment makes the order of terms visible, which switches packing off."""
    rng = random.Random(seed)
    modules = [
        f"L F = {polynomial(rng, 7)}^4*{polynomial(rng, 8)}*t + {polynomial(rng, 20)}*{polynomial(rng, 20)}*f(1);",
        f"id x = {polynomial(rng, 3)};",
        f"Multiply {polynomial(rng, 5)};",
    ]
    head = "Off Statistics; S x,y,t(:5); V p,q; CF f;\n"
    programs = [
        head + "".join(f"{module}{extra}\n.sort\n" for module in modules) + "Print;\n.end\n" for extra in ("", "$a=1;")
    ]
    packed, plain = (outputs(text, tmp_path, FORMC)[0] for text in programs)
    assert packed.count("\n") > 100
    assert packed == plain


DENSE = {
    "a few large coefficients": ("(1+x+y)^50", "(3-x+2*y)^50"),
    "large and of both signs": ("(2-3*x+y)^52", "(1+2*x-2*y)^50"),
    "too wide for one array": ("(1+x)*sum_(k,0,270,(k-99)*y^k)*(1+t^300)*sum_(k,0,11,(k+1)*t^k)", "A*(1-2*x)"),
}


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("kind", DENSE)
def test_a_dense_product_has_the_value_of_its_factors(kind, workers):
    first, second = DENSE[kind]
    text = f"""S x,y,t,k; L A = {first};\n.sort\nL B = {second};\n.sort\nL AB = A*B;\n.sort
        id x = 3; id y = -2; id t = 5;\n.sort\nL Difference = AB - A*B;"""
    result = formc.run(text, workers=workers)
    assert len(result["AB"]) == 1 and len(result["Difference"]) == 0
