"""A quick slice of the random programs. `python tests/generator.py 0 5000` runs many more."""

import pytest
from generator import compare


@pytest.mark.parametrize(("tier", "seeds"), [("generic", range(300)), ("compiled", range(300, 325))])
def test_random_programs_print_what_form_prints(tier, seeds):
    accepted, reports = compare(seeds, [tier])
    assert accepted > 0.9 * len(seeds)
    assert not reports, "\n\n".join(reports)
