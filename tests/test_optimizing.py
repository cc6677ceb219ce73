"""Optimized code is checked by evaluating it."""

import random
import re
from fractions import Fraction

import pytest
from running import FORMC, run

NAMES = ("a", "b", "c", "d", "e")
DECLARATIONS = "Off statistics;\nSymbols a,b,c,d,e,u;\nCFunction f;\nFormat 255;\n"
LEVELS = (
    "O1", "O2", "O3,mctsnumexpand=2*20", "O4,saiter=50", "O1,method=none,hornerdirection=backward",
    "O2,scheme=(d,a),timelimit=100",
)  # fmt: skip


@pytest.fixture
def output(tmp_path):
    def output_of(text, code=0):
        (tmp_path / "case.frm").write_text(DECLARATIONS + text + "\n.end\n")
        result = run([*FORMC, "-q", "case.frm"], tmp_path)
        assert result.returncode == code, result.stdout + result.stderr
        return result.stdout

    return output_of


def random_sum(rng):
    coefficients = ("1", "1", "2", "3", "6", "1/2", "4/3", str(3**50))
    factors = (*NAMES, *NAMES, "1", "a^5", "b^2", "1/c", "f(d)")
    return "".join(
        f"{rng.choice('+-')}{rng.choice(coefficients)}*{rng.choice(factors)}*{rng.choice(factors)}"
        for _ in range(rng.randint(1, 4))
    )


def random_polynomial(rng):
    return "+".join(f"({random_sum(rng)})^{rng.randint(1, 4)}*({random_sum(rng)})" for _ in range(rng.randint(1, 3)))


def value_of(formula, values):
    python = re.sub(r"(?<![\w^])(?<!\^-)\d+", r"Fraction(\g<0>)", formula).replace("^", "**")
    return eval(python, {"Fraction": Fraction, "f": lambda x: x * x + 7}, values)


def execute(code, values):
    for statement in re.sub(r"[\s\\]", "", code).split(";")[:-1]:
        target, formula = statement.split("=")
        values[target] = value_of(formula, values)
    return values


def random_point(rng):
    return {name: Fraction(rng.randint(1, 10**6), rng.randint(1, 10**6)) for name in (*NAMES, "u")}


@pytest.mark.parametrize("level", LEVELS)
def test_printed_code_has_the_value_of_the_expression(output, level):
    rng = random.Random(level)
    formulas = [random_polynomial(rng) for _ in range(25)] + ["0", "-3/2", "a", "2*a*b"]
    definitions = "".join(f"Local F{number} = {formula};\n" for number, formula in enumerate(formulas))
    point = random_point(rng)
    values = execute(output(f"{definitions}Format {level};\nPrint;"), dict(point))
    assert [values[f"F{number}"] for number in range(len(formulas))] == [value_of(f, point) for f in formulas]


@pytest.mark.parametrize("level", LEVELS)
def test_brackets_are_optimized_together(output, level):
    rng = random.Random(level)
    formulas = [random_polynomial(rng) for _ in range(4)]
    total = "+".join(f"u^{power}*({formula})" for power, formula in enumerate(formulas))
    parts = "".join(f"Local P{power} = F[u^{power}];\n" for power in range(4))
    writes = "".join(f'#write "P{power} = %e", P{power}\n' for power in range(4))
    text = output(
        f'Local F = {total};\nBracket u;\n.sort\nFormat {level};\n#optimize F\n#write "%O"\nBracket u;\n.sort\n'
        f"{parts}.sort\n{writes}"
    )
    point = random_point(rng)
    values = execute(text, dict(point))
    assert [values[f"P{power}"] for power in range(4)] == [value_of(formula, point) for formula in formulas]


def test_the_variables_describe_the_code(output):
    text = output(
        "Local F = (a+2*b+3*c+f(d))^6;\n.sort\nFormat O2;\n#optimize F\n"
        "#write \"`optimminvar_' `optimmaxvar_' `optimvalue_' `optimscheme_'\"\n#write \"%OF=%e\", F"
    )
    heading, code = text.split("\n", 1)
    first, last, operations, scheme = heading.split()
    assigned = [int(number) for number in re.findall(r"Z(\d+)_=", code)]
    assert set(assigned) == set(range(int(first), int(last) + 1))
    assert len(set(assigned)) < len(assigned), "no temporary is used again"
    assert set(scheme.split(",")) == {"a", "b", "c", "Z1_"}
    binary = len(re.findall(r"\*|(?<=\w) [-+] ", code))
    assert int(operations) == binary + sum(int(power) - 1 for power in re.findall(r"\^(\d+)", code))


def test_higher_levels_need_fewer_operations(output):
    program = "".join(
        f"Local F{number} = (a+2*b-c)^4*(d+e)^3+(a-e)^5;\n.sort\nFormat {level};\n#optimize F{number}\n"
        '#write "`optimvalue_\'"\n#clearoptimize\n.sort\n'
        for number, level in enumerate(("O1,method=none", "O1", "O2", "O4"))
    )
    plain, shared, greedy, searched = map(int, output(program).split())
    assert plain > shared > greedy >= searched


def test_debug_output_undoes_the_optimization(output):
    formula = random_polynomial(random.Random(1))
    text = output(
        f"Local F = {formula};\nLocal G = F;\n.sort\nFormat O2,debugflag=on;\nExtraSymbols array w;\n#optimize F\n"
        '#write "%e", F\n#write "%O"'
    )
    result, statements = text.split(";", 1)
    check = output(f"CFunction w;\nLocal D = {result} - ({formula});\n{statements}\nPrint;")
    assert check.split() == ["D", "=", "0;"]


def test_skipped_numbers_are_not_used_again(output):
    text = output(
        'Local F = (a+b)^3;\nLocal G = (a+c)^3;\n.sort\nFormat O1;\n#optimize F\n#write "`optimmaxvar_\'"\n'
        "#skipextrasymbols {`optimmaxvar_'-`optimminvar_'+1}\n#optimize G\n#write \"`optimminvar_'\""
    )
    last, following = map(int, text.split())
    assert following == last + 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Format O5;", "Unknown optimization level"),
        ("Format O1,method=best;", "Illegal option"),
        ("Format O1;\nLocal F = a;\n#optimize F", "may need a .sort"),
        ("Format O1;\nLocal F = (a+b)^3;\n.sort\n#optimize F\nToPolynomial;", "#clearoptimize"),
    ],
)
def test_faults(output, text, message):
    assert message in output(text, code=1)
