"""`formc prog.frm -o prog.so`, and running what it writes."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from running import FORMC, run

from formc.library import library_trailer, open_library

SAMPLES = Path(__file__).parent / "samples"

MAIN = """#ifndef `N'
#define N "3"
#endif
Off Statistics;
#include names.h
#system echo built > side-effect
L F = (1+x)^`N';
#$top = 0;
if ( count(x,1) > $top ) $top = count_(x,1);
.sort
#do i = 1,`$top'
  #call mark(`i')
#enddo
Multiply g(100000);
repeat id g(n?pos_) = g(n-1);
Print;
.end
"""
EXPECTED = "\n   F =\n      3*f(1)*g(0) + 3*f(2)*g(0) + f(3)*g(0) + g(0);\n\n"


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """Alone in its folder: the sources are gone."""
    sources, folder = tmp_path_factory.mktemp("sources"), tmp_path_factory.mktemp("library")
    (sources / "lib").mkdir()
    (sources / "prog.frm").write_text(MAIN)
    (sources / "names.h").write_text("S x,n; CF f,g;\n")
    (sources / "lib" / "mark.prc").write_text("#procedure mark(k)\nid only x^`k' = f(`k');\n#endprocedure\n")
    result = run([*FORMC, "-p", "lib", "prog.frm", "-o", folder / "prog.so"], sources)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert not (sources / "side-effect").exists()
    shutil.rmtree(sources)
    return folder / "prog.so"


@pytest.fixture
def bare(tmp_path):
    """No compiler and no cache."""
    return {**os.environ, "PATH": str(tmp_path), "FORMC_CACHE": str(tmp_path / "cache")}


def test_runs_without_sources_or_compiler(library, bare, tmp_path):
    assert run([*FORMC, "-q", library], tmp_path, env=bare).stdout == EXPECTED
    assert (tmp_path / "side-effect").read_text() == "built\n"


def test_takes_definitions_at_run_time(library, bare, tmp_path):
    assert "f(1)*g(0) + g(0);" in run([*FORMC, "-q", "-D", "N=1", library], tmp_path, env=bare).stdout


def kernels_used(program, folder):
    """In a process of its own, with an empty cache."""
    script = (
        "import io, sys; from formc.options import Options; from formc.session import Session\n"
        "session = Session(Options(sys.argv[1], quiet=True), [io.BytesIO()])\n"
        "assert session.execute() == 0; print(session.tiers.kernels_attached)"
    )
    bare = {**os.environ, "PATH": str(folder), "FORMC_CACHE": str(folder / "empty")}
    return int(run([sys.executable, "-c", script, program], folder, env=bare, check=True).stdout)


def test_brings_its_own_kernels(library, tmp_path):
    assert kernels_used(library, tmp_path) == 1


def test_is_an_extension_module(library, bare):
    script = "import prog; print(prog.run(defines={'N': 3}, quiet=True)['F'])"
    bare["PYTHONPATH"] = os.pathsep.join((str(library.parent), os.environ.get("PYTHONPATH", "")))
    result = run([sys.executable, "-c", script], bare["PATH"], env=bare)
    assert (result.returncode, result.stdout) == (0, f"{EXPECTED}3*f(1)*g(0) + 3*f(2)*g(0) + f(3)*g(0) + g(0)\n")


@pytest.mark.parametrize("damage", [lambda data: data[:-100], lambda data: data[:-60] + b"0" * 20 + data[-40:]])
def test_a_damaged_library_is_named(library, tmp_path, damage):
    (tmp_path / "bad.so").write_bytes(damage(library.read_bytes()))
    result = run([*FORMC, "bad.so"], tmp_path)
    assert result.returncode == 1
    assert "bad.so" in result.stderr
    assert "compile it again" in result.stderr


def test_a_library_from_another_python_is_named_and_runs_from_its_sources(library, bare, tmp_path):
    foreign = open_library(str(library))._replace(python=".cpython-399-sparc.so", interface="0" * 16)
    (tmp_path / "foreign.so").write_bytes(library_trailer(foreign))
    result = run([*FORMC, "-q", "foreign.so"], tmp_path, env=bare)
    assert (result.returncode, result.stdout) == (0, EXPECTED)
    assert "foreign.so was compiled for another Python" in result.stderr and "compile it again" in result.stderr


def test_a_missing_compiler_is_named_and_no_library_is_left(bare, tmp_path):
    (tmp_path / "prog.frm").write_text("S x; L F = x; id x = 2;\n.end\n")
    result = run([*FORMC, "prog.frm", "-o", "prog.so"], tmp_path, env={**bare, "CC": ""})
    assert result.returncode == 1
    assert "no C compiler was found; install" in result.stderr
    assert not (tmp_path / "prog.so").exists()


def test_training_compiles_what_was_hot_and_embeds_what_was_read(tmp_path):
    (tmp_path / "part3.h").write_text("Multiply g(300000);\nrepeat id g(n?pos_) = g(n-1);\nid g(n?,n?) = x;\n")
    (tmp_path / "prog.frm").write_text(
        "Off Statistics; S x,n; CF g;\nL F = (1+x)^2;\n.sort\n"
        "#$count = termsin_(F);\n#include part`$count'.h\nPrint;\n.end\n"
    )
    trained = run([*FORMC, "-q", "--train", "prog.frm", "-o", "prog.so"], tmp_path, check=True)
    assert "g(0) + 2*g(0)*x + g(0)*x^2" in trained.stdout
    assert len(open_library(str(tmp_path / "prog.so")).shapes) == 1
    for name in ("part3.h", "prog.frm"):
        (tmp_path / name).unlink()
    assert run([*FORMC, "-q", "prog.so"], tmp_path).stdout == trained.stdout
    assert kernels_used("prog.so", tmp_path) == 1


def test_a_training_run_that_fails_writes_no_library(tmp_path):
    (tmp_path / "prog.frm").write_text("L F = y;\n.end\n")
    assert run([*FORMC, "--train", "prog.frm", "-o", "prog.so"], tmp_path).returncode == 1
    assert not (tmp_path / "prog.so").exists()


def test_a_library_of_format_1_still_runs(bare, tmp_path):
    shutil.copy(SAMPLES / "library-1.bin", tmp_path / "old.so")
    assert run([*FORMC, "-q", "old.so"], tmp_path, env=bare).stdout == EXPECTED


def test_a_fault_that_a_run_will_meet_is_reported(tmp_path):
    (tmp_path / "bad.frm").write_text("S x;\nL F = y;\n.end\n")
    assert "bad.frm Line 2 --> Undeclared variable y" in run([*FORMC, "bad.frm", "--emit-cython", "."], tmp_path).stderr


def test_a_precompiled_header_serves_programs_with_other_declarations(tmp_path):
    (tmp_path / "down.h").write_text("S n;\n#procedure down(F)\nrepeat id `F'(n?pos_) = -`F'(n-1);\n#endprocedure\n")
    (tmp_path / "example.frm").write_text("#include down.h\nCF f;\n#call down(f)\n.end\n")
    (tmp_path / "user.frm").write_text("S a,b; CF g,h;\n#include down.h\nL F = h(300000);\n#call down(h)\n.end\n")
    assert kernels_used("user.frm", tmp_path) == 0
    run([*FORMC, "example.frm", "-o", "down.h.so"], tmp_path, check=True)
    assert kernels_used("user.frm", tmp_path) == 1


def test_the_shipped_packages_are_precompiled(tmp_path):
    """`make build` does that."""
    product = "S(R(1,2,-1,3),N)*S(R(-2,1,4),N)*S(R(2,-3),N)*S(R(7),N)"
    text = f"#include summer6.h\nL F = {product};\n#call basis(S)\n.end\n"
    (tmp_path / "user.frm").write_text(text)
    assert kernels_used("user.frm", tmp_path) > 0


def test_a_users_file_wins_over_a_shipped_one(tmp_path):
    (tmp_path / "summer6.h").write_text("#message mine\n")
    (tmp_path / "user.frm").write_text("#include summer6.h\n.end\n")
    assert run([*FORMC, "-q", "user.frm"], tmp_path).stdout == "~~~mine\n"
