"""Results as objects: terms, brackets, text, LaTeX and SymPy."""

import io
import random
import re
from fractions import Fraction

import pytest
import sympy

import formc
from formc import Expression, Factor, Term

NAMES = "Symbols x,y,[a+b],alpha1; Vectors p,q; Indices mu,nu,ro; CFunctions f,rat; Functions A,B; Tensor T;"
MIXED = "A*B(x)*f(1,-x,2^70,1/2)^2*p.q^-2*x^3/7 - 10^30*p(mu)*d_(nu,ro)*[a+b]/(1+x) + T(p,mu)*x^y + q - 5"


def local(formula, statements=""):
    return formc.run(f"{NAMES} Local F = {formula}; {statements}")["F"]


def test_terms_have_fractions_and_factors():
    x, mu = Expression("x"), local("mu")
    assert list(local("-2/3*f(1,-x,2^70,1/2)^2*p.q^-2*x^3")) == [
        Term(
            Fraction(-2, 3),
            (
                Factor("function", "f", (1, Expression("-x"), 2**70, Expression("1/2")), 2),
                Factor("dot", "p.q", (), -2),
                Factor("symbol", "x", (), 3),
            ),
        )
    ]
    ((_, factors),) = local("p(mu)*d_(1,nu)*q/(1+x)")
    assert [(kind, name) for kind, name, _, _ in factors] == [
        ("function", "denom_"),
        ("function", "d_"),
        ("vector", "q"),
        ("vector", "p"),
    ]
    assert factors[3].arguments == (mu,)
    assert next(iter(local("f(x)"))).factors[0].arguments == (x,)
    assert [term.power("x") for term in local("1+x^2*y")] == [0, 2]


@pytest.mark.parametrize("format", ["normal", "c", "fortran", "doublefortran", "maple", "mathematica", "reduce"])
def test_text_is_what_the_program_would_write(format):
    written = io.StringIO()
    result = formc.run(f'{NAMES} Local F = {MIXED};\n.sort\nFormat {format};\n#write "%E",F\n', output=written)
    result["F"].write(narrow := io.StringIO(), format, width=60)
    solid = [re.sub(r"\n     &|\\\n|\s", "", text) for text in (written.getvalue(), narrow.getvalue())]
    assert solid[0] == solid[1] == result["F"].text(format).replace(" ", "")
    assert max(map(len, narrow.getvalue().split("\n"))) <= 60
    assert "\n" not in result["F"].text(format)


def test_its_text_reads_back_as_the_same_expression():
    mixed = local(MIXED)
    assert formc.run(f"{NAMES} Local G = F;", inputs={"F": str(mixed)})["G"] == mixed


def test_equality_and_hash_ignore_the_order_of_declarations():
    formula = "Local F = f(x+y,p.q)*g(x,y)*e_(p,q) + x*y;"
    first = formc.run(f"S x,y; V p,q; CF f,g(symmetric); {formula}")["F"]
    second = formc.run(f"S y,x; V q,p; CF g(symmetric),f; {formula}")["F"]
    assert str(first) != str(second)
    assert first == second
    assert hash(first) == hash(second)
    assert Expression("x+y") != Expression("x-y")
    assert Expression("p") != local("p")
    assert {Expression("4/2"), Expression("1/2"), Expression()} == {2, Fraction(1, 2), 0}


def test_values():
    assert (int(Expression(-3)), float(Expression("1/4")), bool(Expression("x-x"))) == (-3, 0.25, False)
    for text in ("1/2", "x", "1+x"):
        with pytest.raises(ValueError):
            int(Expression(text))


def test_brackets_by_key():
    expression = local("(1+x+y)^2*(2+f(x))", "Bracket x,y;")
    assert expression["x*y"] == expression[" y * x "] == Expression("4+2*f(x)")
    assert expression["x^9"] == expression["unknown"] == 0
    assert "x^9" not in expression.brackets()
    assert list(expression.brackets("f")) == ["f(x)", "1"]
    assert list(expression.brackets("absent")) == ["1"]
    assert list(local("x*y+y", "AntiBracket x;").brackets()) == ["y"]
    with pytest.raises(TypeError):
        expression[0]


@pytest.mark.parametrize("seed", range(3))
def test_brackets_add_up_to_the_whole(seed):
    chance = random.Random(seed)
    objects = ["x", "y^-1", "p.q", "f(x)", "f(1,y)", "3/7", "2^80"]
    formula = "+".join("*".join(chance.choices(objects, k=4)) for _ in range(30))
    whole = local(f"({formula})^2")
    brackets = whole.brackets(*chance.sample(["x", "y", "p.q", "f"], 2))
    total = "+".join(f"{key}*B{number}" for number, key in enumerate(brackets))
    inputs = {f"B{number}": contents for number, contents in enumerate(brackets.values())}
    assert formc.run(f"{NAMES} Local F = {total};", inputs=inputs)["F"] == whole


def test_factorised_expressions_and_polyratfun():
    x, y = sympy.symbols("x y")
    factorised = local("2*x^2-2*y^2", "Factorize;")
    assert str(factorised) == "(-2)*(y - x)*(y + x)"
    assert factorised.to_sympy().expand() == 2 * x**2 - 2 * y**2
    rational = formc.run(f"{NAMES} PolyRatFun rat; Local F = y*rat(1,x)+y*rat(1,x+1);")["F"]
    assert str(rational) == "y*rat(2*x + 1,x^2 + x)"
    assert sympy.cancel(rational.to_sympy() - y / x - y / (x + 1)) == 0
    assert rational.text("latex") == r"\frac{2\, x + 1}{x^{2} + x}\, y"


def test_extra_symbols_keep_their_names():
    result = formc.run(f"{NAMES} ExtraSymbols array,W; Local F = f(x)*y; ToPolynomial;")
    assert str(result["F"]) == "y*W(1)"
    assert str(result["F"].brackets("y")["y"]) == "W(1)"


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("0", "0"),
        ("g_(1,5_,p,mu)", r"\left(\gamma_{5} \not{p} \gamma^{\mu}\right)_{1}"),
        ("-1+x^2/2", r"-1 + \frac{1}{2}\, x^{2}"),
        ("p.q^2*alpha1*pi_", r"\left(p \cdot q\right)^{2}\, \pi\, \alpha_{1}"),
        ("p(mu)*f(-2,x)/(1+y)", r"\frac{1}{1 + y}\, f\left(-2, x\right)\, p^{\mu}"),
    ],
)
def test_latex(formula, latex):
    assert local(formula).text("latex") == latex


def test_a_long_expression_is_cut_short_for_display():
    expression = local("(1+x+y)^30")
    assert "(296 more terms)" in expression._repr_latex_()
    assert repr(expression).startswith("<Expression of 496 terms: 1 + 30*y")
    assert len(repr(expression)) < 500
    huge_term = local("f((1+x+y)^70)")
    assert huge_term._repr_latex_() is None
    assert len(repr(huge_term)) < 2100


def test_sympy_makes_the_round_trip():
    x, y, odd, greek = sympy.symbols("x y x_1 λ")
    a, b = sympy.symbols("A B", commutative=False)
    f = sympy.Function("f")
    for value in (
        sympy.Rational(-3, 7) * x**-2 * odd + greek**3 + sympy.I * sympy.pi,
        sympy.sin(x) ** 2 * sympy.exp(y) + sympy.log(1 + x) + f(x, -2, f(y)),
        sympy.sqrt(x) / (1 + y) + x**y + 2**x + sympy.sqrt(1 + y) ** 3,
        a * b - b * a,
        sympy.Integer(7) ** 6000 * x,
        sympy.Integer(0),
    ):
        assert sympy.expand(Expression(value).to_sympy() - value) == 0
    assert Expression(sympy.Poly(x**2 - 1)) == Expression("x^2-1")
    assert sympy.sympify(Expression("x+1")) == x + 1


def test_sympy_names_take_the_kinds_that_the_program_gives_them():
    p, q, mu = sympy.Function("p"), sympy.Function("q"), sympy.Symbol("mu")
    result = formc.run("Vectors p,q; Index mu; Local G = F;", inputs={"F": p(mu) * q(mu)})
    assert result["G"].to_sympy() == sympy.Symbol("p.q")


@pytest.mark.parametrize("text", ["0.5*x", "Integral(x, x)", "oo", "x > 1"])
def test_what_form_cannot_hold_is_refused(text):
    with pytest.raises(ValueError, match="no notation"):
        Expression(sympy.sympify(text))
