"""`formc a b c`: each stage finds the global expressions of the earlier ones."""

import shutil
import sys
import sysconfig
from pathlib import Path

import pytest
from running import FORMC, run

import formc

EXAMPLE = Path(__file__).parent.parent / "examples" / "pipeline"
MPIEXEC = shutil.which("mpiexec", path=sysconfig.get_path("scripts")) or shutil.which("mpiexec")

FIRST = """Off Statistics;
Symbols x,y,n; Vectors p,q; Indices mu=n,nu=n; CFunctions f,s(symmetric); Functions A,B;
Global Early = f(x+y,p)*A*B;
.store
Off Statistics;
Symbols x,y,n; Vectors p,q; Indices mu=n,nu=n; CFunctions f,s(symmetric); Functions A,B;
Global F(x) = (x+2^70*y)^3*s(x,y)*e_(p,q,mu,nu);
Global Large = (1+x+y+p.q+f(x))^20;
Local Private = 1;
Bracket x;
"""
SECOND = """Off Statistics;
CFunctions s(symmetric),f; Vectors q,p; Symbols z,y,x;
Global G = F(z)*Early + Large[x^19];
"""
THIRD = """Off Statistics;
Symbol Private;
Local H = G + Early*Private;
Local Count = termsin_(Large);
Print;
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stages")
    for name, text in (("a", FIRST), ("b", SECOND), ("c", THIRD)):
        (folder / f"{name}.frm").write_text(f"{text}.end\n")
    run([*FORMC, "b.frm", "-o", "b.so"], folder, check=True)
    return folder


@pytest.fixture(scope="module")
def expected(folder):
    """Of the same stages, joined by Save and Load."""
    texts = (f"{FIRST}.store\nSave 1.sav;", f"Load 1.sav;\n{SECOND}.store\nSave 2.sav;", f"Load 2.sav;\n{THIRD}")
    for text in texts:
        (folder / "loading.frm").write_text(f"{text}\n.end\n")
        printed = run([*FORMC, "-q", "loading"], folder, check=True).stdout
    assert "10626;" in printed
    return printed


@pytest.mark.parametrize("options", [[], ["-w2"], ["--memory", "200k"]], ids=str)
def test_a_pipeline_prints_what_save_and_load_would(folder, expected, options):
    result = run([*FORMC, "-q", *options, "a", "b.so", "c.frm"], folder)
    assert (result.returncode, result.stdout, result.stderr) == (0, expected, "")


@pytest.mark.skipif(MPIEXEC is None, reason="there is no mpiexec")
def test_under_mpi(folder, expected):
    result = run([MPIEXEC, "-n", "2", *FORMC, "-q", "a", "b.so", "c.frm"], folder)
    assert (result.returncode, result.stdout) == (0, expected)


def test_from_python(folder, expected, capsys):
    result = formc.run(FIRST, formc.load(folder / "b.so"), folder / "c.frm")
    assert capsys.readouterr().out == expected
    assert set(result) == {"Early", "F", "Large", "G", "H", "Count"}


def test_an_input_waits_for_the_stage_that_names_it():
    result = formc.run("Global A = 2;", "Vector p; Local B = A*In;", inputs={"In": "p.p"})
    assert str(result["B"]) == "2*p.p"


def test_a_stage_can_drop_what_it_was_given():
    double = "Local Old = F;\n.sort\nDelete storage;\nGlobal F = 2*Old;"
    assert formc.run(double, double, double, inputs={"F": 1})["F"] == 8


def test_what_was_never_worked_out_does_not_pass_for_zero():
    with pytest.raises(formc.FormError, match="Undeclared variable F"):
        formc.run("Global F = 1;\n#terminate 0\n", "Local G = F;")


def test_a_pipeline_can_be_checked_without_running(folder):
    (folder / "uses.frm").write_text("Local G = Large;\n.end\n")
    result = run([*FORMC, "-q", "-c", "a", "uses"], folder)
    assert (result.returncode, result.stdout) == (0, "")


def test_a_failing_stage_ends_the_pipeline(folder):
    (folder / "bad.frm").write_text("Vector x;\nLocal G = Early;\n.end\n")
    result = run([*FORMC, "-q", "a", "bad", "c"], folder)
    assert result.returncode == 1
    assert result.stdout.startswith("bad.frm Line 2 --> Error: Conflicting types for x")
    assert "c.frm" not in result.stdout


def test_a_missing_stage_is_named_before_any_runs(folder):
    result = run([*FORMC, "a", "missing"], folder)
    assert (result.returncode, result.stdout, result.stderr) == (1, "", "formc: Cannot open file missing.frm\n")


def test_the_example():
    printed = run([*FORMC, "-q", "muons", "trace", "kinematics", "show"], EXAMPLE).stdout
    assert formc.Expression(printed.partition("=")[2]) == formc.Expression("8*(t^2+u^2)/s^2")


@pytest.mark.skipif(MPIEXEC is None, reason="there is no mpiexec")
@pytest.mark.parametrize(("mpi", "copies"), [(True, 1), (False, 2)])
def test_a_script_under_mpi(mpi, copies, tmp_path):
    script = f"""if 1:
        import formc, os
        first = formc.run("S a,b,c,d; Global F = (a+b+c+d)^60;", "Local G = F; id a = 1-b;", mpi={mpi})
        second = formc.run("Local H = G; id c = -d;", inputs=first, mpi={mpi})
        os.write(1, f"{{len(first['F'])}} {{second['H']}};".encode())
    """
    result = run([MPIEXEC, "-n", "2", sys.executable, "-c", script], tmp_path)
    assert (result.returncode, result.stdout) == (0, "39711 1;" * copies)
