"""Timing a command, and what the benchmarks share."""

import os
import subprocess
import sys
import tempfile
import time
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


def measure(command, folder, cache=None, one_core=True):
    """`cache` is the folder for kernels; by default an empty one."""
    core = {min(os.sched_getaffinity(0))}
    with tempfile.TemporaryDirectory() as scratch, open(f"{scratch}/out", "w+", encoding="latin-1") as output:
        with open(f"{scratch}/err", "w+") as errors:
            started = time.perf_counter()
            process = subprocess.Popen(
                command,
                cwd=folder,
                env={**os.environ, "FORMC_CACHE": str(cache or f"{scratch}/cache"), "FORMTMP": scratch},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                preexec_fn=(lambda: os.sched_setaffinity(0, core)) if one_core else None,
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        result = subprocess.CompletedProcess(
            command, process.returncode, Path(output.name).read_text("latin-1"), Path(errors.name).read_text()
        )
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr
    return Measurement(seconds, usage.ru_maxrss / 1024, essentials(result), result.stderr)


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
