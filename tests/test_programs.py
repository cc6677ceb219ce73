"""Each program under programs/ prints what FORM printed for it, which `record.py` put beside it."""

import pytest
from running import FORMC, recorded_programs, run_in_copy

each_program = pytest.mark.parametrize(
    "program", recorded_programs(), ids=lambda path: f"{path.parent.name}/{path.stem}"
)


def check(program, tier):
    assert run_in_copy([*FORMC, "--tier", tier], program) == program.with_suffix(".out").read_text("latin-1")


@each_program
def test_generic_tier(program):
    check(program, "generic")


@each_program
def test_compiled_tier(program, warm_cache):
    check(program, "compiled")
