"""Each program under programs/ prints what FORM printed for it, which `record.py` put beside it."""

import pytest
from running import FORMC, PROGRAMS, run_in_copy

CASES = sorted(path.with_suffix(".frm") for path in PROGRAMS.rglob("*.out"))


@pytest.mark.parametrize("tier", ["generic"])
@pytest.mark.parametrize("program", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_prints_what_form_prints(program, tier):
    assert run_in_copy([*FORMC, "--tier", tier], program) == program.with_suffix(".out").read_text("latin-1")
