"""Results do not depend on the budget, and a run keeps to it."""

import contextlib
import gc
import io
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from running import FORMC, essentials, recorded_programs, run, run_in_copy

from formc.budget import memory_allowed
from formc.options import Options
from formc.session import Session

MANY_TERMS = ("packed", "heavy", "copies", "series")
needs_proc = pytest.mark.skipif(not Path("/proc/self").exists(), reason="needs /proc")


@pytest.mark.parametrize("program", recorded_programs(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_programs_with_everything_on_disk(program, monkeypatch):
    terms, memory = ("100", "300K") if program.stem in MANY_TERMS else ("3", "100")
    monkeypatch.setenv("FORMC_TEST_BLOCK_TERMS", terms)
    printed = run_in_copy([*FORMC, "--tier", "generic", "--memory", memory], program)
    assert printed == program.with_suffix(".out").read_text("latin-1")


LARGE = """Off Statistics; S a,b,c,d,e,x; CF f,g;
L F = (a+b/3+c+d^-1+f(x+1,2)+2^40*x)^11;
L H = (1+a-c+x)^14;
B x;
.sort
Hide F;
L G = F[x]*(1+e) - F[x^2] + H;
L Many = (1+a+b+c+x)^12;
G Kept(a) = F - F[1];
.sort
id c = c + x;
B a,b,c;
.sort
Drop G,H,Many;
G Found = sum_(e,0,13,Many[a^e*b^2*c] - Many[c^e]*(1+d) + G[a*b^e]) + Many[x] + Many[1] + firstbracket_(Many);
B a,x;
.sort
Keep Brackets;
id a = 1 + x;
B b,c,d,f;
.sort
Collect g;
id g(x?) = x;
AB b;
.store
Save big.sav;
.clear
Off Statistics; S x,d,c,b,a; CF f;
Load big.sav;
L R = Kept(b) + Kept(x)*d + Found;
id f(?y) = 2;
B a;
Print;
.sort
#write <r.txt> "%E", R
.end
"""
ENDLESS = {
    "many terms": "CF f; S n; L F = f(1); repeat id f(n?) = f(2*n) + f(2*n+1);",
    "one term": "CF f; L F = f(1); repeat id f(?a) = f(?a,?a);",
    "a polynomial": "S x; CF rat; PolyRatFun rat; L F = rat(1+2^100000*x,1)^400;",
}


def formc(text, folder, *options, **more):
    (folder / "case.frm").write_text(text)
    return run([*FORMC, "-q", "--tier", "generic", *options, "case.frm"], folder, **more)


def test_each_use_of_an_expression_streams(tmp_path, monkeypatch):
    roomy = essentials(formc(LARGE, tmp_path)), (tmp_path / "r.txt").read_text()
    monkeypatch.setenv("FORMC_TEST_BLOCK_TERMS", "50")
    assert (essentials(formc(LARGE, tmp_path, "--memory", "100K")), (tmp_path / "r.txt").read_text()) == roomy
    assert roomy[0].count("\n") > 500


@needs_proc
@pytest.mark.measures_memory
def test_a_sort_keeps_to_the_budget(tmp_path):
    def peak(power, *options):
        result = formc(f"{many_terms(power)}#system grep VmHWM /proc/$PPID/status\n.end\n", tmp_path, *options)
        return int(result.stdout.split()[1]) >> 10

    assert peak(13, "--memory", "16M") < peak(1) + 18 < peak(13) / 2


def many_terms(power):
    return f"Off Statistics; S x1,...,x10; L F = (x1+...+x10)^{power}; B x7;\n.sort\n"


@pytest.mark.measures_memory
@pytest.mark.parametrize("kind", ENDLESS)
def test_what_cannot_spill_ends_the_run(kind, tmp_path):
    result = formc(f"{ENDLESS[kind]}\n.end\n", tmp_path, "--memory", "8M")
    assert result.returncode == 1
    assert "memory" in result.stdout


BUDGETS_AROUND_BALLAST = """
from formc.budget import Budget

earlier = Budget(1 << 20)
ballast = b"x" * (400 << 20)
print(Budget(1 << 20).is_overdrawn(), Budget(1 << 20).is_overdrawn(len(ballast)), earlier.is_overdrawn())
earlier.resume()
print(earlier.is_overdrawn())
"""


@pytest.mark.measures_memory
def test_what_the_process_held_before_does_not_count(tmp_path):
    """In a new process, since this one may give back what earlier tests took."""
    result = run([sys.executable, "-c", BUDGETS_AROUND_BALLAST], tmp_path)
    assert result.stdout.split() == ["False", "True", "True", "False"]


def test_a_full_disk_is_named_and_leaves_saved_files_whole(tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    saving = "S x1,...,x10; G F = (x1+...+x10)^{};\n.store\nSave f.sav;\n.end\n"
    (tmp_path / "scratch").mkdir()
    assert formc(saving.format(2), tmp_path).returncode == 0
    saved = (tmp_path / "f.sav").read_bytes()
    for options, named in ((["--memory", "100K"], "temporary file in scratch"), ([], "Cannot write file f.sav")):
        result = formc(saving.format(9), tmp_path, "-t", "scratch", *options, preexec_fn=limit_files)
        assert result.returncode == 1
        assert named in result.stdout
        assert (tmp_path / "f.sav").read_bytes() == saved
        assert sorted(path.name for path in tmp_path.rglob("*")) == ["case.frm", "f.sav", "scratch"]


@needs_proc
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_file_is_private_and_goes_with_the_process(ending, tmp_path):
    (tmp_path / "scratch").mkdir()
    (tmp_path / "case.frm").write_text(f"{many_terms(40)}.end\n")
    command = [*FORMC, "-q", "--tier", "generic", "--memory", "1M", "-t", "scratch", "case.frm"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            status = open_file_in(tmp_path / "scratch", process)
            process.send_signal(ending)
            assert process.wait(60) != 0
        finally:
            process.kill()
    assert (status.st_nlink, status.st_mode & 0o777) == (0, 0o600)
    assert not list((tmp_path / "scratch").iterdir())


def open_file_in(folder, process):
    while process.poll() is None:
        for link in Path(f"/proc/{process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                if link.readlink().parent == folder:
                    return link.stat()
        time.sleep(0.02)
    raise AssertionError("the run made no file")


def test_space_in_the_file_is_used_again_and_given_back(tmp_path):
    (tmp_path / "case.frm").write_text(many_terms(7) + "Multiply 2;\n.sort\n" * 20 + ".end\n")
    options = Options(str(tmp_path / "case.frm"), quiet=True, memory=100_000, temporary_folder=str(tmp_path))
    session = Session(options, [io.BytesIO()])
    store = session.budget.store
    assert session.execute() == 0
    assert 0 < store.file.length < store.file.written / 5
    del session
    gc.collect()
    assert (store.file.length, store.resident) == (0, 0)


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/job/step\n", {"job/memory.max": "5000", "job/step/memory.max": "max", "memory.max": "9000"}),
        ("0::/elsewhere\n", {"memory.max": "5000"}),
        ("3:cpu:/a\n2:memory,pids:/job\n", {"memory/job/memory.limit_in_bytes": "5000", "a/memory.max": "1"}),
    ],
    ids=["version 2", "container", "version 1"],
)
def test_the_limit_of_a_cgroup_counts(membership, files, tmp_path):
    assert memory_allowed(str(tmp_path)) > 1 << 28
    contents = {"proc/self/cgroup": membership} | {f"sys/fs/cgroup/{name}": f"{text}\n" for name, text in files.items()}
    for name, text in contents.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert memory_allowed(str(tmp_path)) == 5000
