"""Running FORM programs, and reducing their output to what must not depend on the implementation."""

import importlib.util
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAMS = Path(__file__).parent / "programs"
FORMC = [sys.executable, "-m", "formc"]

STATISTICS = re.compile(
    r"\nW?Time =.*\n(.*?)Terms (in output|left|active) *= *(\d+)\n(?:.*Terms left.*\n)?(.*?)Bytes.*\n"
)
WARNING = re.compile(r"^(?=.*Warning:)(.{79}\n)*.*\n", re.MULTILINE)
FAULT = re.compile(r"^\S+ Line \d+ (?:-->|==>)", re.MULTILINE)


def recorded_programs():
    return sorted(path.with_suffix(".frm") for path in PROGRAMS.rglob("*.out"))


def form_command():
    return [str(Path(importlib.util.find_spec("form_bin").origin).with_name("tform"))]


def run(command, folder, **options):
    return subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="latin-1", timeout=300, **options
    )


def essentials(result):
    """The output without times, sizes and warnings. Of a failure, only where it is first reported counts."""
    assert result.returncode >= 0, "the run crashed"
    assert "Traceback" not in result.stderr and "internal error" not in result.stderr, result.stderr
    text = WARNING.sub("", result.stdout)
    if result.returncode:
        fault = FAULT.search(text)
        return f"fails at {fault[0]}\n" if fault else "fails\n"
    return STATISTICS.sub(lambda m: f"[{m[1].strip()} {m[4].strip()} {m[3]} terms]\n" * (m[2] == "in output"), text)


def run_in_copy(command, program):
    """Run in a copy of the program's folder, since it may write files."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(program.parent, Path(scratch, "case"))
        return essentials(run([*command, "-q", program.name], folder))
