"""Long sums and the elements of tables are held as bytes. They must give the terms that FORM gives, in its order."""

import random

import pytest
from running import FORMC, essentials, form_command, run

from formc.runtime.algebra.coded import decoded
from formc.transpiler.compiler import Compiler
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import Location, SourceError, SourceStatement

DECLARATIONS = """Off Statistics;
Symbols x,y,n,z(:3); Vectors p,q; Indices mu,nu; CFunctions f,s(symmetric),rat; Functions A,B; CTensor T;
Table t(0:1); Fill t(0) = x+1; Fill t(1) = 5;
"""
NAMES = """
    x y^3 x^-2 z z^2 n^0 7 3^2 2^-3 123456789012345678901234567890 576460752303423488 p.q p.p^2 q.p^-1 f f(x) f(-p,mu)
    f(1,-1,4000000000) f(f,x*y+1/2) f(f(y-x)) s(y,x) A(x) B T(p,nu) T(-q) p(mu) d_(mu,nu) i_ sqrt_(2)
"""
PLAIN = NAMES.split()
FACTORS = [*PLAIN, "t(0)", "f(t(1))", "fac_(3)", "x^n", "$d"]
DIVISORS = ["3", "98765432109876543210987", "x", "y^2", "(1+x)", "(2*x)", "(x+y)^2", "f(x)", "p.q"]


def term(rng, factors, nested=True):
    text = "*".join(rng.choices(factors, k=rng.randint(1, 3)))
    if nested and rng.random() < 0.3:
        inner = f"({formula(rng, ['x', 'y', '2', 'f(n)'], rng.randint(2, 3), False)})" + rng.choice(["", "", "^2"])
        text = rng.choice([f"{inner}*{text}", f"{text}*{inner}", f"{inner}*(x-n)*{text}"])
    return text + (f"/{rng.choice(DIVISORS)}" if nested and rng.random() < 0.2 else "")


def formula(rng, factors, count, nested=True):
    return "".join(rng.choice("+-") + term(rng, factors, nested) + "\n" * nested for _ in range(count))


USES = {
    "every kind of factor": lambda long: f"#$d = x+2;\nLocal F = {long(FACTORS)}; Print +s;",
    "kept as bytes": lambda long: f"Local F = {long(PLAIN)}; Print +s;",
    "order of terms": lambda long: f'Local F = (n+1)*({long(["x", "y^2", "3", "f(x+y)", "A(x)"], False)}); Print "%t";',
    "inside a function": lambda long: f"Local F = f(1,{long(['x', 'y', '3/4', 'n^2'])}); Print;",
    "wildcards": lambda long: f"Local F = A(2,p)+A(y,mu); id A(n?,nu?) = {long(['x', 'n', 'f(nu,n+1)'])}; Print +s;",
    "counter of a sum": lambda long: f"Local F = sum_(n,1,2,{long(['x', 'n', 'y^2'])}); Print +s;",
    "used again": lambda long: f"Local F = sum_(n,1,5,B(n)); Multiply {long(['x', 'y', '5'])}; Print +s;",
    "element": lambda long: f"Table u(1:1,n?); Fill u(1) = {long(['x', 'n', 't(0)'])}; Local F = u(1,3); Print +s;",
    "wildcards beyond what is decoded": lambda long: (
        f"Local F = B(2)+B(x*y)+B(1+x); id B(n?) = {long(['x', 'n', 'n^2', 'n^0', 'f(n,n+1)', '(n-y)^2'], False) * 40};"
        + "Print +s;"
    ),
    "beyond what is decoded": lambda long: (
        "PolyRatFun rat; Local F = "
        + "".join(f"+x^{n % 7}*rat({n % 11}+n*{10**15 + n},n+{n % 3})*t({n % 2})\n" for n in range(12_000))
        + "; Print +s;"
    ),
}


@pytest.mark.parametrize("use", USES)
def test_as_form(use, tmp_path):
    rng = random.Random(use)
    program = USES[use](lambda factors, nested=True: formula(rng, factors, 1200, nested))
    (tmp_path / "p.frm").write_text(f"#:MaxTermSize 200K\n{DECLARATIONS}{program}\n.end\n")
    expected = run([*form_command(), "-q", "p.frm"], tmp_path)
    assert expected.returncode == 0
    assert essentials(run([*FORMC, "-q", "p.frm"], tmp_path)) == essentials(expected)


ATOMS = "x y n 0 1 1 2 7 007 123456789012345678 9999999999999999999 p q mu p.q f A T d_ e_ g_ g5_ 5_ sqrt_ $d w [a]"


def any_formula(rng, depth):
    def primary():
        kind = rng.random() if depth else 1
        if kind < 0.2:
            return f"({any_formula(rng, depth - 1)})"
        if kind < 0.4:
            arguments = [any_formula(rng, depth - 1) for _ in range(rng.randint(0, 1))]
            arguments += rng.choices(["mu", "p", "1", "200", "-p"], k=rng.randint(0, 2))
            return f"{rng.choice(['f', 'f', 'A', 'T', 'p', 'd_', 'g_', 'sqrt_', 'x'])}({','.join(arguments)})"
        return rng.choice(ATOMS.split()[: rng.choice([11, 11, 11, None])])

    def factor():
        return primary() + (rng.choice(["^", "^-", "**"]) + primary() if rng.random() < 0.3 else "")

    signs = ["+", "-", "*", "/"] * 8 + ["*-", "+-", "^", "", "?", "."]
    return (
        rng.choice(["", "", "-", "+"])
        + factor()
        + "".join(rng.choice(signs) + factor() for _ in range(rng.randrange(3)))
    )


def test_coding_gives_the_tree_of_the_grammar_or_leaves_the_text_to_it():
    rng, compiler = random.Random(3), Compiler(print)
    for text in ["S x,y,n,[a]", "V p,q", "I mu", "CF f", "F A", "CT T", "$d = 1"]:
        compiler.add(SourceStatement(text, Location("t.frm", 1)))
    scope = compiler.scope
    pattern = scope.pattern("f(n?,q?)")

    def outcome(read, *arguments):
        try:
            return read(*arguments)
        except SourceError as error:
            return Node("string", error.message)

    coded = 0
    for _ in range(20_000):
        arguments = any_formula(rng, 2), rng.choice([None, pattern])
        compact = outcome(scope.compact_formula, *arguments)
        assert decoded(compact, Node) == outcome(scope.formula, *arguments), arguments[0]
        coded += compact.kind == "coded"
    assert coded > 5000
