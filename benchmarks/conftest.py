"""Ends a benchmark run with its tables, which also go to build/bench.json for the chart."""

import json
from pathlib import Path
from statistics import geometric_mean

import pytest

TABLES = pytest.StashKey[dict]()
RECORD = Path(__file__).parent.parent / "build" / "bench.json"


@pytest.fixture
def record(pytestconfig):
    """record(table, row, column=value, ...). Columns that end in "ratio" or "gain" get a geometric mean."""

    def add(table, row, **columns):
        pytestconfig.stash.setdefault(TABLES, {}).setdefault(table, {}).setdefault(row, {}).update(columns)

    return add


def markdown(rows):
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    means = {
        column: geometric_mean(row[column] for row in rows.values() if column in row)
        for column in columns
        if column.endswith(("ratio", "gain")) and len(rows) > 1
    }
    yield f"| | {' | '.join(column.replace('_', ' ') for column in columns)} |"
    yield "|---|" + "---:|" * len(columns)
    for name, row in [*rows.items(), *([("geometric mean", means)] if means else [])]:
        cells = [f"{row[column]:.{0 if row[column] >= 100 else 2}f}" if column in row else "" for column in columns]
        yield f"| {name} | {' | '.join(cells)} |"


def pytest_terminal_summary(terminalreporter, config):
    tables = config.stash.get(TABLES, {})
    for title, rows in tables.items():
        terminalreporter.section(title)
        for line in markdown(rows):
            terminalreporter.line(line)
    if tables:
        earlier = json.loads(RECORD.read_text()) if RECORD.exists() else {}
        RECORD.write_text(json.dumps(earlier | tables, indent=1))
