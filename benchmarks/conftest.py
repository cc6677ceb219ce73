"""Ends a benchmark run with the table of FORM's times over formc's."""

from statistics import geometric_mean

import pytest

RATIOS = pytest.StashKey[dict]()


@pytest.fixture
def ratios(pytestconfig):
    return pytestconfig.stash.setdefault(RATIOS, {})


def pytest_terminal_summary(terminalreporter, config):
    for way, by_name in config.stash.get(RATIOS, {}).items():
        terminalreporter.section(f"FORM's wall time over formc's, {way}")
        for name, (form, formc) in by_name.items():
            terminalreporter.line(f"{name:14}{form:8.2f} s{formc:8.2f} s{form / formc:8.1f}")
        mean = geometric_mean(form / formc for form, formc in by_name.values())
        terminalreporter.line(f"{'geometric mean':34}{mean:8.1f}")
