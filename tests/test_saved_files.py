"""Saved files that are damaged below their compression give a message."""

import re
import sys
from pathlib import Path

from running import run


def test_damaged_files_are_refused_or_harmless(tmp_path):
    result = run([sys.executable, str(Path(__file__).parent / "fuzz" / "saved.py"), "--cases", "60"], tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
    assert 20 < int(re.search(r"(\d+) refused", result.stdout)[1]) < 60
