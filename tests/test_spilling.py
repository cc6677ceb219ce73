"""Results do not depend on the budget, and a run keeps to it."""

import pytest
from running import FORMC, recorded_programs, run_in_copy


@pytest.mark.parametrize("program", recorded_programs(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_programs_with_everything_on_disk(program, monkeypatch):
    monkeypatch.setenv("FORMC_TEST_BLOCK_TERMS", "3")
    printed = run_in_copy([*FORMC, "--tier", "generic", "--memory", "64K"], program)
    assert printed == program.with_suffix(".out").read_text("latin-1")
