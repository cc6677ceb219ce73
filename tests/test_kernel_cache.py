"""The kernel cache, and what reaches the compilers."""

import os
import subprocess
import time
from pathlib import Path

import pytest
from running import FORMC, run

import formc
from formc.build_tools.cache import cached_batch, interface, keep, make_ready, prune
from formc.tiers import kernel_store

PROGRAM = "Off Statistics; S n; CF f;\nL F = f(5);\nrepeat id f(n?pos_) = n*f(n-1);\nPrint;\n.end\n"
EXPECTED = "\n   F =\n      120*f(0);\n\n"
COMPILED = [*FORMC, "-q", "--tier", "compiled", "prog.frm"]
SHAPE = "a" * 24


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "cache" / interface()
    assert make_ready(str(path))
    return path


def put(folder, shape=SHAPE, image=b"kernels"):
    (folder / "new").write_bytes(image)
    keep(str(folder / "new"), [shape], str(folder))
    return (folder / shape).resolve()


def with_cache(folder):
    (folder.parent.parent / "prog.frm").write_text(PROGRAM)
    return {**os.environ, "FORMC_CACHE": str(folder.parent)}


def test_the_cache_is_private(folder):
    batch = put(folder)
    assert cached_batch(SHAPE, str(folder)).image == b"kernels"
    assert [path.stat().st_mode & 0o077 for path in (folder.parent, folder, batch)] == [0, 0, 0]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda batch: batch.chmod(0o666),
        lambda batch: batch.parent.chmod(0o777),
        lambda batch: batch.write_bytes(b"kern"),
        lambda batch: batch.unlink(),
    ],
)
def test_a_batch_that_others_could_write_or_that_is_not_whole_is_ignored(folder, spoil):
    spoil(put(folder))
    assert cached_batch(SHAPE, str(folder)) is None


def test_another_users_cache_is_ignored(folder, monkeypatch):
    put(folder)
    monkeypatch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
    assert cached_batch(SHAPE, str(folder)) is None
    assert not make_ready(str(folder))


def test_a_run_does_without_a_cache_that_is_not_private(folder, tmp_path):
    folder.chmod(0o777)
    (tmp_path / "tmp").mkdir()
    assert run(COMPILED, tmp_path, env={**with_cache(folder), "TMPDIR": str(tmp_path / "tmp")}).stdout == EXPECTED
    assert list(folder.iterdir()) == list((tmp_path / "tmp").iterdir()) == []


def test_pruning_takes_the_least_recently_used_and_nothing_of_the_users(folder):
    shapes = [digit * 24 for digit in "123"]
    for age, shape in enumerate(shapes):
        os.utime(put(folder, shape, shape.encode() * 4), (age, age))
    assert cached_batch(shapes[0], str(folder))
    for name in ("draft-old", "draft-new", "notes"):
        (folder / name).mkdir()
    os.utime(folder / "draft-old", (0, 0))
    os.utime(folder / "notes", (0, 0))
    prune(str(folder.parent), most_bytes=200)
    left = {path.name for path in folder.iterdir() if path.suffix != ".so"}
    assert left == {shapes[0], shapes[2], "draft-new", "notes"}
    assert len(list(folder.glob("*.so"))) == 2


def test_jobs_share_the_cache_though_one_is_killed(folder, tmp_path):
    options = {"cwd": tmp_path, "env": with_cache(folder), "stdout": subprocess.PIPE, "process_group": 0, "text": True}
    with subprocess.Popen(COMPILED, **options) as victim:
        while not list(folder.glob("draft-*/module.pyx")) and victim.poll() is None:
            time.sleep(0.01)
        os.killpg(victim.pid, 9)
    jobs = [subprocess.Popen(COMPILED, **options) for _ in range(2)]
    assert [job.communicate(timeout=600)[0] for job in jobs] == [EXPECTED, EXPECTED]
    assert run(COMPILED, tmp_path, env={**options["env"], "CC": "absent"}).stdout == EXPECTED


def test_names_and_paths_stay_text(tmp_path):
    odd = "-o \"a' $(touch x) `touch x`;*\n#\\"
    home = tmp_path / odd / "*" / odd
    home.mkdir(parents=True)
    name = "[*/'''\xe9%s#]"
    text = f"Off Statistics; S n,{name}; CF f;\nL F = f(2);\nid f(n?) = {name}^n;\nPrint;\n.end\n"
    (home / f"{odd}.frm").write_text(text, encoding="latin-1")
    (home / "cython.py").write_text("open('x', 'w')")
    environment = {**os.environ, "FORMC_CACHE": odd, "TMPDIR": str(home), "PYTHONSAFEPATH": ""}
    built = run([*FORMC, f"./{odd}.frm", "-o", f"{odd}.so", "--emit-cython", "-e"], home, env=environment)
    assert (built.returncode, built.stderr) == (0, "")
    bare = {**environment, "FORMC_CACHE": "empty", "CC": "absent"}
    result = run([*FORMC, "-q", "--tier", "compiled", f"./{odd}.so"], home, env=bare)
    assert result.stdout == f"\n   F =\n      {name}^2;\n\n"
    assert not list(tmp_path.rglob("x"))
    [source] = (home / "-e").iterdir()
    assert [line for line in source.read_text().splitlines() if "touch" in line and line[0] != "#"] == []


def test_repeated_runs_load_nothing_anew():
    def state():
        return len(kernel_store.loaded), Path("/proc/self/maps").read_text().count("formc_kernels")

    program = formc.compile("S n,m; CF f; L F = f(300000,1); repeat id f(n?pos_,m?) = f(n-1,-m)*m;")
    assert str(program.run()["F"]) == "f(0,1)"
    first = state()
    for _ in range(5):
        program.run()
    assert state() == first and min(first) > 0
