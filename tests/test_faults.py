"""What a compile error says besides FORM's line, the limits on nesting, and damaged programs."""

import subprocess
import sys
from pathlib import Path

import pytest
from running import FORMC, run

from formc.transpiler.compiler import Compiler
from formc.transpiler.source import Location, SourceStatement

DECLARATIONS = ["Symbols x,x1,alpha", "CFunction f", "Vector p", "Table t(1:2)"]
DEEPEST = 5000


def compile_(*statements):
    faults = []
    compiler = Compiler(faults.append)
    for line, text in enumerate([*DECLARATIONS, *statements], 1):
        compiler.add(SourceStatement(text, Location("t.frm", line)))
    return compiler, faults


@pytest.mark.parametrize(
    ("marked", "meant"),
    [
        ("Local F = x + «alpah»", "alpha"),
        ("Local F = x1 * «X1»", "x1"),
        ("Local F = alpha + «al»", None),
        ("«Lokal» F = 1", "local"),
        ("«Prnit»", "print"),
        ("«Frobnicate» x", None),
        ("On «Statistcs»", "statistics"),
        ("Format «Fortarn»", "fortran"),
        ("id «onse» f(x?) = 1", "once"),
        ("if ( 1 && «cuont»(x,1) ) Discard", "count"),
        ("if (1)  id x = x ^ 2 «^» 3", None),
        ("Multiply (x) * «(» x + f(1)", None),
        ("Multiply x + 1«)»", None),
        ("Multiply 2 + «p.x» + 3", None),
        ("Multiply x + «1 / 0»", None),
        ("Multiply x «@» x", None),
        ("Symmetrize «x»", None),
        ("Fill t(«x») = 1", None),
        ("SetFlag «99999999999»", None),
    ],
)
def test_the_place_and_the_near_name(marked, meant):
    _, (fault,) = compile_(marked.replace("«", "").replace("»", ""))
    assert fault == f"t.frm Line 5 --> {fault.message}"
    assert fault.span == (marked.index("«"), marked.index("»") - 1)
    assert fault.hint == (f"Did you mean {meant}?" if meant else "")


def test_the_line_at_fault_is_found_in_a_long_statement(tmp_path):
    lines = ["Symbol x; Local F = 1", *["  + 2*x^3", "* a comment; or two"] * 20_000, "\t+ x*y + x;", ".end\n"]
    (tmp_path / "p.frm").write_text("\n".join(lines))
    first, shown, carets, *_ = run([*FORMC, "-q", "p.frm"], tmp_path).stdout.splitlines()
    assert first == "p.frm Line 1 --> Undeclared variable y"
    assert shown.split("|")[0].strip() == "40002" and shown[carets.index("^")] == "y"


def test_only_the_first_of_many_faults_are_explained():
    _, faults = compile_(*["Mulitply x"] * 200)
    assert [bool(fault.hint) for fault in faults] == [True] * 50 + [False] * 150
    assert (faults[-1], faults[-1].location.line) == ("t.frm Line 204 --> Unrecognized statement Mulitply", 204)


def test_a_faulty_module_can_be_abandoned():
    compiler, faults = compile_("repeat", "Multiply y")
    compiler.abandon_module()
    for text in ("Symbol z", "Multiply z"):
        compiler.add(SourceStatement(text, Location("t.frm", 9)))
    assert len(compiler.finish_module(Location("t.frm", 10))) == 1
    assert (compiler.failures, len(faults)) == (0, 1)
    compiler.add(SourceStatement("Multiply y", Location("t.frm", 11)))
    assert faults[1].message == "Undeclared variable y"


def nest(opening, depth, core):
    return opening * depth + core + ")" * depth


# Each gives `F = 1` at any depth.
NESTINGS = {
    "sums": lambda n: f"Local F = {nest('1-x*(', n, 'G')}; id x = 0;",
    "functions": lambda n: f"Local F = {nest('f(1-', n, 'x')}; id f(x?) = 1;",
    "replacement": lambda n: f"Local F = f(0); id f(x?) = {nest('1-x*(', n - 1, 'G*count_(x,1)^2')};",
    "pattern": lambda n: f"Local F = {nest('f(', n // 4, '1')}; id {nest('f(', n // 4, 'x?')} = x;",
    "element": lambda n: f"Table t(1:1); Fill t(1) = {nest('1-x*(', n, '1')}; Local F = t(1); id x = 0;",
    "brackets in a condition": lambda n: f"Local F = x; if {nest('(', n, '1')} id x = 1;",
    "operators": lambda n: f"Local F = x; if (1{' && 1' * n}) id x = 1;",
    "blocks": lambda n: f"Local F = x; {'if (1);' * n} id x = 1; {'endif;' * n}",
    "one line": lambda n: f"Local F = x; {'if (1) ' * n} id x = 1;",
    "elseif": lambda n: f"Local F = x; if (0); {'elseif (0);' * (n - 2)} else; id x = 1; endif;",
    "environments": lambda n: f"Local F = x; {'term;' * n} id x = 1; {'endterm;' * n}",
}


def nested_program(kind, depth):
    stored = "Off Statistics; Symbol x; CFunction f;\n.global\nGlobal G = 1;\n.store\n"
    return f"{stored}{NESTINGS[kind](depth)}\nPrint;\n.end\n"


@pytest.mark.parametrize("kind", NESTINGS)
def test_nesting_works_up_to_its_limit(kind, tmp_path):
    (tmp_path / "p.frm").write_text(nested_program(kind, DEEPEST))
    result = run([*FORMC, "-q", "p.frm"], tmp_path)
    assert (result.stdout.split(), result.stderr) == (["F", "=", "1;"], "")
    (tmp_path / "p.frm").write_text(nested_program(kind, 100_000))
    result = run([*FORMC, "-q", "p.frm"], tmp_path)
    assert result.returncode > 0 and not result.stderr
    assert f"nested more than {DEEPEST} deep" in result.stdout.splitlines()[0]


IN_A_SMALL_THREAD = """
import gc, sys, threading
import formc
from test_faults import NESTINGS, nested_program

def work():
    for kind in NESTINGS:
        for depth in (10, 80, 90, 3000):
            try:
                print(formc.run(nested_program(kind, depth).replace("Print;", ""))["F"])
            except formc.FormError as error:
                print("refused" if "stack of this thread" in str(error) else error)

limit = sys.getrecursionlimit()
threading.stack_size(1 << 20)
thread = threading.Thread(target=work)
thread.start()
thread.join()
gc.collect()
print(sys.getrecursionlimit() - limit)
"""


def test_a_small_stack_is_no_crash():
    program = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n{IN_A_SMALL_THREAD}"
    *answers, raised_by = subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()
    assert answers[::4] == ["1"] * len(NESTINGS) and set(answers) <= {"1", "refused"}
    assert raised_by == "0"


def test_damaged_programs_give_errors_and_not_crashes():
    result = run([sys.executable, str(Path(__file__).parent / "fuzz" / "parser.py"), "--cases", "200"], None)
    assert result.stdout == "0 of 200 cases failed\n"
