"""harmpol and meltran, against numbers computed from the definitions."""

import itertools
import random
import re
from pathlib import Path

import pytest
from mpmath import mp, mpf
from polylogarithms import NEAR_ONE, constants, harmonic_sum, polylogarithm
from running import FORMC, form_command, run

PACKAGES = Path(__file__).parent.parent / "packages"
GENERIC = [*FORMC, "--tier", "generic"]
X = mpf(1) / 5


def words(weight, letters=(-1, 0, 1)):
    return list(itertools.product(letters, repeat=weight))


def sample(letters=(-1, 0, 1)):
    """Every word to weight 3, and a few of each weight to 6."""
    generator = random.Random(1)
    return [
        w
        for weight in range(1, 7)
        for w in generator.sample(words(weight, letters), len(letters) ** weight if weight < 4 else 3)
    ]


def written(word, argument="x", name="H"):
    return f"{name}(R({','.join(map(str, word))}),{argument})"


@pytest.fixture
def execute(tmp_path):
    def execute(inputs, statements, command=GENERIC, before=""):
        definitions = "".join(f"Local F{i} = {text};\n" for i, text in enumerate(inputs))
        (tmp_path / "case.frm").write_text(
            f"#-\n{before}\n#include harmpol.h\nOff statistics;\nCFunction HL;\n.global\n"
            f"{definitions}{statements}\nPrint;\n.end\n"
        )
        return run([*command, "-q", "-p", str(PACKAGES), "case.frm"], tmp_path)

    return execute


@pytest.fixture
def results(execute):
    def results(inputs, *arguments, **options):
        outcome = execute(inputs, *arguments, **options)
        assert outcome.returncode == 0, outcome.stdout + outcome.stderr
        found = re.findall(r"F\d+=(.*?);", re.sub(r"[\s\\]", "", outcome.stdout))
        assert len(found) == len(inputs)
        return found

    return results


def number(text, **values):
    names = {
        "R": lambda *indices: indices,
        "H": polylogarithm,
        "HL": polylogarithm,
        "S": harmonic_sum,
        "ln_": lambda k, x: mp.log(x) ** k,
        "sign_": lambda n: (-1) ** n,
        "sign": lambda n: (-1) ** n,
        "den": lambda n: 1 / mpf(n),
        "i_": mp.j,
        "pi_": mp.pi,
        "mpf": mpf,
        "x": X,
    }
    python = re.sub(r"/(\d+)", r"/mpf(\1)", text).translate(str.maketrans({"^": "**", "[": "(", "]": ")"}))
    return eval(python, {**names, **constants(), **values})


def close(value):
    return pytest.approx(complex(value), rel=1e-11, abs=1e-13)


def check_values(inputs, outputs, **values):
    for before, after in zip(inputs, outputs, strict=True):
        assert complex(number(after, **values)) == close(number(before, **values)), before


@pytest.mark.parametrize("name", ["hbasis", "hlog0", "htables", "invmel"])
def test_known_results(name):
    outcome = run([*GENERIC, "-q", f"{name}.frm"], Path(__file__).parent / "samples" / "harmpol")
    assert re.findall(r"check\d =(.*?);", outcome.stdout, re.DOTALL) == [" 0"] * 10


def test_products_become_single_functions(results):
    inputs = ["H(R(2,-1),x)*H(R(-3,0),x)", "H(R(1),x)^7*H(R(0),x)^2", "H(R(0,1),x)*H(R(-1),x)^2*H(R(1,0),x)"]
    outputs = results(inputs, "#call hbasis(H,x)")
    assert not any(re.search(r"x\)[*^]", text) for text in outputs)
    check_values(inputs, outputs)


def test_other_arguments_are_left_alone(results):
    assert results(["H(R(2),y)^2"], "#call hbasis(H,x)") == ["H(R(2),y)^2"]


def test_notations(results):
    assert results(["H(R(0,0,-1,1,0,1,0),x)"], "#call hcompress(H,x)") == ["H(R(-3,1,2,0),x)"]
    assert results(["H(R(-3,1,2,0),x)"], "#call hexpand(H,x)") == ["H(R(0,0,-1,1,0,1,0),x)"]


@pytest.mark.parametrize(
    "call, left_over",
    [
        ("hlog0(H,x,0)", r"0\),x"),
        ("hlog0(H,x,1)", r"1[,0]*,0\),x|ln_"),
        ("hlog1(H,x,HL,0)", r"R\(1"),
        ("hlog1(H,x,HL,1)", r"H\(R\(1|ln_"),
    ],
)
def test_logarithms_are_extracted(results, call, left_over):
    inputs = [*map(written, sample()), "H(R(1,1,2,0,0),x)*H(R(1,0),x)^2"]
    outputs = results(inputs, f"#call {call}")
    assert not any(re.search(left_over, text) for text in outputs)
    check_values(inputs, outputs)


def test_truncated_series(results):
    inputs = [*map(written, sample()), "H(R(1),x)*H(R(-2,0),x)/x^2"]
    outputs = results(inputs, "#call hseries(H,x,24)")
    assert not any("H" in text for text in outputs)
    check_values(inputs, outputs)
    assert results(["H(R(-1),x)/x+x^3"], "#call hseries(H,x,2)") == ["1-1/2*x+1/3*x^2"]


def test_whole_series(results):
    inputs = [written(word) for word in sample() if any(word)]
    outputs = results(inputs, "#call hsum(H,x,j)\nid sum(j,1,inf) = 1;")
    x = mpf(1) / 100
    for before, after in zip(inputs, outputs, strict=True):
        assert complex(sum(number(after, x=x, j=j) for j in range(1, 10))) == close(number(before, x=x)), before


@pytest.mark.parametrize(
    "procedure, y, letters",
    [("honeminus", 1 - X, (0, 1)), ("hratio", (1 - X) / (1 + X), (-1, 0, 1)), ("hinverse", 1 / X, (-1, 0, 1))],
)
def test_transformations(results, procedure, y, letters):
    inputs = [*(written(word, "y") for word in sample(letters)), "H(R(2),y)*H(R(1),y)^2"]
    outputs = results(inputs, f"#call {procedure}(H,y,x)")
    assert not any("y" in text for text in outputs)
    check_values(inputs, outputs, y=y)


def test_negative_indices_stay_under_one_minus_x(results):
    assert results(["H(R(1,-1),1-x)", "H(R(1),1-x)"], "#call honeminus(H,1-x,x)") == ["H(R(1,-1),1-x)", "-H(R(0),x)"]


def test_values_at_one(results):
    inputs = [written(word, 1) for word in sample() if word[0] != 1 and len(word) != 3]
    outputs = results([*inputs, "H(R(1,1),1)-Sinf^2/2+z2/2"], "#call hvalues(H)")
    assert outputs.pop() == "0"
    assert not any("H" in text for text in outputs)
    check_values(inputs, outputs)


@pytest.mark.parametrize(
    "text, integrand",
    [
        ("H(R(1,-1,0),x)/[1+x]", lambda x, n: x**n * polylogarithm((1, -1, 0), x) / (1 + x)),
        ("x*ln_(1-x)*ln_(2,x)", lambda x, n: x ** (n + 1) * mp.log(1 - x) * mp.log(x) ** 2),
        ("1/(1-x)/(1+x)/x", lambda x, n: (x ** (n - 1) / (1 + x) - 0.5) / (1 - x)),
        (
            "H(R(1),x)^2*H(R(-2,1),x)/[1-x]",
            lambda x, n: (x**n * polylogarithm((-2, 1), x) - polylogarithm((-2, 1), 1)) * mp.log(1 - x) ** 2 / (1 - x),
        ),
    ],
)
def test_mellin_transform_is_the_integral(results, text, integrand):
    (output,) = results([text], "#call hmellin(H,x,S,N)")
    for n in (2, 3):
        assert complex(number(output, N=n)) == close(
            mp.quad(lambda x, n=n: integrand(x, n), [0, NEAR_ONE], maxdegree=3)
        )


def test_inverse_undoes_the_transform(results):
    kernels = [f"{written(word)}/[1{sign}x]" for word in sample() if len(word) < 6 for sign in "+-"]
    inputs = [f"{text}-y*{text}" for text in [*kernels, "1/[1-x]", "1/[1+x]", "x^3*H(R(-1,0),x)/[1+x]"]]
    statements = "if (count(y,1)) Multiply replace_(x,x1,[1-x],x2,[1+x],x3);\n#call hmellin(H,x,S,N)\n"
    statements += "#call invmel(S,N,H,x)\n#call hexpand(H,x)\nMultiply replace_(y,1,x1,x,x2,[1-x],x3,[1+x]);"
    assert set(results(inputs, statements)) == {"0"}


def test_transform_undoes_the_inverse(results):
    inputs = ["S(R(2,-1,1,-2),N)", "S(R(-1),N)*S(R(1,2),N)", "sign_(N)*S(R(-2,1),N+1)", "S(R(1),N)^3"]
    outputs = results(inputs, "#call invmel(S,N,H,x)\n#call hmellin(H,x,S,N)")
    for n in (3, 4):
        check_values(inputs, outputs, N=n)


@pytest.mark.parametrize("command", [GENERIC, form_command()], ids=["formc", "form"])
@pytest.mark.parametrize(
    "text, call",
    [
        ("H(R(1),x)/[1-x]^2", "hmellin(H,x,S,N)"),
        ("H(R(1),x^2)/[1-x]", "hmellin(H,x,S,N)"),
        ("H(R(n),x)", "hbasis(H,x)"),
        ("S(R(n,1),N)", "invmel(S,N,H,x)"),
        ("S(R(1),N)/N", "invmel(S,N,H,x)"),
        ("S(R(1),N)*S(R(1),N+1)", "invmel(S,N,H,x)"),
    ],
)
def test_unsupported_terms_end_the_run(execute, command, text, call):
    outcome = execute([text], f"#call {call}", command)
    assert outcome.returncode == 1 and "not supported" in outcome.stdout


@pytest.mark.parametrize("command", [GENERIC, form_command()], ids=["formc", "form"])
def test_tables_outlive_a_store(results, command):
    statements = "#call invmel(S,N,H,x)\n.store\nLocal F0 = H(R(2),1)+H(R(3),1);\n#call hvalues(H)"
    assert results(["S(R(2),N)"], statements, command) == ["z3+z2"]


def test_form_gives_the_same_whatever_is_declared(results):
    inputs = ["S(R(1,-2,1),N)", "H(R(1,-2),y)", "H(R(1,0,0),y1)", "H(R(-1,1,0),y2)"]
    calls = ["invmel(S,N,H,t)", "hmellin(H,t,S,N)", "hratio(H,y,t)", "honeminus(H,y1,t)", "hinverse(H,y2,t)"]
    calls += ["hlog1(H,t,HL,1)", "hseries(H,t,3)"]
    statements = "".join(f"#call {call}\n" for call in calls)
    before = "Symbol t;\nVectors a,b,k,n;\nIndex j;\nAutoDeclare Vector h;"
    assert results(inputs, statements, before=before) == results(inputs, statements, form_command(), before)
