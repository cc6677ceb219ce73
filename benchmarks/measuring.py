"""Timing a command, and what the benchmarks share."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from running import FORMC, essentials, form_command

WORKLOADS = sorted((Path(__file__).parent / "workloads").glob("*.frm"))
ROUNDS = int(os.environ.get("ROUNDS", "3"))
FORM = form_command()
MPIEXEC = str(Path(sys.executable).with_name("mpiexec"))


class Measurement(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str
    errors: str


# A process starts with the peak memory of its parent, so a small one starts the command.
LAUNCHER = """
import os, sys, time
report, cores, *command = sys.argv[1:]
if cores == "one":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
with open(report, "w") as file:
    print(time.perf_counter() - started, usage.ru_maxrss / 1024, file=file)
sys.exit(status != 0)
"""


def measure(command, folder, cache=None, one_core=True):
    """`cache` is the folder for kernels; by default an empty one."""
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report")
        result = subprocess.run(
            [sys.executable, "-S", "-c", LAUNCHER, report, "one" if one_core else "all", *command],
            cwd=folder,
            env={**os.environ, "FORMC_CACHE": str(cache or f"{scratch}/cache"), "FORMTMP": scratch},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="latin-1",
        )
        assert result.returncode == 0, result.stdout[-2000:] + result.stderr
        seconds, megabytes = map(float, report.read_text().split())
    return Measurement(seconds, megabytes, essentials(result), result.stderr)


def typical(command, folder, rounds=ROUNDS, **options):
    """The last of several runs, with their median time."""
    runs = [measure(command, folder, **options) for _ in range(rounds)]
    return runs[-1]._replace(seconds=median(run.seconds for run in runs))


def benchmarked(benchmark, command, folder, **options):
    """The same, and pytest-benchmark keeps the times."""
    last = benchmark.pedantic(lambda: measure(command, folder, **options), rounds=ROUNDS)
    return last._replace(seconds=benchmark.stats["median"])


def library_of(program, folder, *options):
    """The path of the library, and the seconds that it took to build."""
    library = Path(folder, f"{program.stem}.so")
    built = measure([*FORMC, "-q", *options, program.name, "-o", library], program.parent, Path(folder, "cache"))
    return library, built.seconds
