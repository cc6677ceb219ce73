"""Kernels: which statements get them, what they share, and how they reach a run."""

import io
import os
import shutil
import time

import pytest
from running import FORMC, PROGRAMS, essentials, run

from formc.options import Options
from formc.session import Session
from formc.survey import survey
from formc.transpiler.kernels.emitting import emit_kernels
from formc.transpiler.preprocessor import Sources

DECLARATIONS = "Off Statistics; S x,y,n,m; CF f,g;\n"
# Long enough to be sampled, and to show whether a loop's depth is bounded by anything but memory.
COUNTDOWN = DECLARATIONS + "L F = f(`N',0);\nrepeat id f(n?pos_,m?) = f(n-1,m+2);\nPrint;\n.end\n"


def write(folder, text):
    path = folder / "program.frm"
    path.write_text(text)
    return str(path)


def units_of(folder, text):
    path = write(folder, text)
    return survey(Sources(path), Options(path)).units


def run_here(path, **options):
    output = io.BytesIO()
    session = Session(Options(str(path), quiet=True, **options), [output])
    assert session.execute() == 0, output.getvalue()
    return output.getvalue().decode(), session.tiers.kernels_attached


@pytest.mark.parametrize(("name", "count"), [("rules", 15), ("options", 25)])
def test_every_rule_of_the_kernel_programs_runs_as_a_kernel(name, count):
    program = PROGRAMS / "kernels" / f"{name}.frm"
    assert run_here(program, tier="compiled") == (program.with_suffix(".out").read_text(), count)
    assert run_here(program, tier="generic") == (program.with_suffix(".out").read_text(), 0)


def test_statements_that_differ_in_names_and_constants_share_a_shape(tmp_path):
    rounds = "#do i = 2,9\nid f(n?,`i') = `i'*g(n+`i')*x^`i';\nid g(m?,`i') = 7*f(m+100)*y^3;\n#enddo\n.end\n"
    assert len(units_of(tmp_path, DECLARATIONS + rounds)) == 1
    assert len(units_of(tmp_path, DECLARATIONS + "id f(n?) = g(n);\nid f(n?) = g(n,n);\n.end\n")) == 2


def test_a_long_right_hand_side_never_becomes_code(tmp_path):
    [unit] = units_of(tmp_path, DECLARATIONS + "id f(n?) = <g(n,1)>+...+<g(n,2000)>;\n.end\n")
    assert [parameter.name for parameter in unit.parameters] == ["function_f"]


def test_generated_code_cites_its_line_and_uses_the_programs_names(tmp_path):
    text = emit_kernels(units_of(tmp_path, DECLARATIONS + "S [a\xe9 b];\nid f(n?,?a) = g(?a,n+1)*[a\xe9 b];\n.end\n"))
    assert "Line 3: id f(n?,?a)" in " ".join(text.replace("#", " ").split())
    assert "take_symbol(&arguments1, &m.wild_n, search)" in text
    assert "write_integer(out, (integer(m.wild_n) + 1), w)" in text
    assert text.isascii()


@pytest.mark.parametrize("tier", ["generic", "compiled"])
def test_a_repeat_goes_millions_of_rounds_deep(tmp_path, tier):
    output, _ = run_here(write(tmp_path, COUNTDOWN), tier=tier, defines=(("N", "3000000"),))
    assert "f(0,6000000);" in output


def test_a_repeat_that_prints_goes_a_million_rounds_deep(tmp_path):
    text = COUNTDOWN.replace("Print;", 'Print "%t";')
    assert run([*FORMC, "-q", "-D", "N=1000000", write(tmp_path, text)], tmp_path).stdout == " + f(0,2000000)\n"


def test_cached_kernels_are_swapped_into_a_running_module(tmp_path):
    path = write(tmp_path, COUNTDOWN)
    run_here(path, tier="compiled", defines=(("N", "1"),))
    assert run_here(path, defines=(("N", "1"),))[1] == 0
    output, attached = run_here(path, defines=(("N", "1000000"),))
    assert "f(0,2000000);" in output
    assert attached == 1


def test_a_kernel_is_dropped_when_its_statement_recurs_under_other_declarations(tmp_path):
    module = "L F = g(2,1)*f(300000,0);\nrepeat id f(n?pos_,m?)*g(2,1) = f(n-1,m+1)*g(2,1);\nPrint;\n.store\n"
    path = write(tmp_path, "Off Statistics;\n.global\n" + f"S n,m; CF f,g;\n{module}S n,m; CF f,g(s);\n{module}.end\n")
    expected = run_here(path, tier="compiled")[0]
    assert "f(0,300000)*g(2,1)" in expected and "f(0,300000)*g(1,2)" in expected
    assert run_here(path) == (expected, 2)


def test_the_short_rounds_of_a_loop_get_a_kernel_together(tmp_path):
    module = "Multiply f(5000,`i');\nrepeat id f(n?pos_,`i') = f(n-1,`i');\nid f(0,n?) = 1;\n.sort\n"
    rounds = f"#do i = 2,60\n{module}#enddo\n"
    path = write(tmp_path, f"{DECLARATIONS}L F = x;\n{rounds}Print;\n.end\n")
    expected = run_here(path, tier="compiled")[0]
    output, attached = run_here(path)
    assert output == expected == "\n   F =\n      x;\n\n"
    assert attached > 0


def test_a_hot_shape_is_compiled_in_the_background(tmp_path, monkeypatch):
    monkeypatch.setenv("FORMC_CACHE", str(tmp_path / "cache"))
    waits_for_a_kernel = f"""{DECLARATIONS}L F = 1;
        #do round = 1,1
          Multiply f(200000,0,0,0);
          repeat id f(n?pos_,0,m?,0) = f(n-1,0,m+3,0);
          id f(0,0,600000,0) = 1;
          .sort
          #pipe if [ -n "$(find {tmp_path}/cache -maxdepth 2 -type l 2>/dev/null)" ] || [ $(date +%s) -gt {int(time.time()) + 400} ]; then echo '#define DONE'; fi
          #ifndef `DONE'
            #redefine round "0"
          #endif
        #enddo
        Print;
        .end\n"""  # noqa: E501
    result = run([*FORMC, "-q", write(tmp_path, waits_for_a_kernel)], tmp_path)
    assert essentials(result) == "\n   F =\n      1;\n\n"
    assert any(path.is_symlink() for path in (tmp_path / "cache").glob("*/*"))


def test_without_a_compiler_only_the_compiled_tier_fails(tmp_path):
    command = [*FORMC, "-q", "-D", "N=8000000", write(tmp_path, COUNTDOWN)]
    bare = {**os.environ, "PATH": str(tmp_path), "CC": "", "FORMC_CACHE": str(tmp_path / "cache")}
    assert shutil.which("cc", path=bare["PATH"]) is None
    assert "f(0,16000000);" in run(command, tmp_path, env=bare).stdout
    refused = run([*command, "--tier", "compiled"], tmp_path, env=bare)
    assert refused.returncode == 1
    assert "no C compiler" in refused.stdout
