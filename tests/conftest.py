"""All tests share one kernel cache of their own, under build/."""

import fcntl
import os
import signal
from pathlib import Path

import pytest
from running import recorded_programs

from formc.build_tools.kernels import cache_folder, compile_units
from formc.options import Options
from formc.survey import survey
from formc.transpiler.preprocessor import Sources

CACHE = Path(__file__).parent.parent / "build" / "test-cache"
os.environ["FORMC_CACHE"] = str(CACHE)


@pytest.fixture(scope="session")
def warm_cache():
    """The kernels of all recorded programs, in a few batches instead of one for each."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        found = [survey(Sources(str(path), str(path.parent)), Options(str(path))) for path in recorded_programs()]
        compile_units([unit for findings in found for unit in findings.units], cache_folder())


@pytest.fixture(scope="session", autouse=True)
def interruptible():
    """A job in a shell's background ignores Ctrl-C, and the commands that tests interrupt would inherit that."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
