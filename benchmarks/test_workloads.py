"""Each workload under FORM and then under formc, whose output must be the same."""

import functools
import os
import shutil
import sys
import time
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from running import FORMC, essentials, form_command, run

WORKLOADS = sorted((Path(__file__).parent / "workloads").glob("*.frm"))
ROUNDS = 3


@functools.cache
def reference(program):
    """FORM's output, and the median of its times."""
    times = []
    for _ in range(ROUNDS):
        started = time.perf_counter()
        result = run([*form_command(), "-q", program.name], program.parent)
        times.append(time.perf_counter() - started)
    return essentials(result), sorted(times)[ROUNDS // 2]


@pytest.mark.parametrize("way", ["from a library", "from source with an empty cache"])
@pytest.mark.parametrize("program", WORKLOADS, ids=lambda path: path.stem)
def test_workload(program, way, benchmark, ratios, tmp_path):
    expected, form_seconds = reference(program)
    environment = {**os.environ, "FORMC_CACHE": str(tmp_path / "cache")}
    target = program
    if way == "from a library":
        target = tmp_path / "program.so"
        run([*FORMC, program, "-o", target], tmp_path, env=environment, check=True)
    benchmark.group = way
    result = benchmark.pedantic(
        lambda: run([*FORMC, "-q", target], tmp_path, env=environment),
        setup=lambda: shutil.rmtree(tmp_path / "cache", ignore_errors=True),
        rounds=ROUNDS,
    )
    assert essentials(result) == expected
    benchmark.extra_info["form_seconds"] = form_seconds
    ratios.setdefault(way, {})[program.stem] = (form_seconds, benchmark.stats["median"])
