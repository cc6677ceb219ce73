"""A small program must not wait for Python's slow modules, so formc has named tuples of its own."""

import pickle
import sys
from typing import NamedTuple

import pytest
from running import run

from formc import hints

SLOW = {"typing", "re", "enum", "dataclasses", "pathlib", "subprocess", "threading", "fractions", "jinja2", "Cython"}
PROGRAM = """#define N "2"
Off Statistics;
Symbols x,y; CFunction f; Vector p; Index mu; Table t(1:1);
Fill t(1) = x+1;
Local F = (x+y)^`N'*f(1)*p(mu)*t(1);
if (count(x,1) > 0) id f(x?pos_) = sig_(x)+1;
.sort
#do i = 1,2
repeat id x*y = `i';
#enddo
Bracket x;
Print +s;
.end
"""
SCRIPT = """import sys
before = set(sys.modules)
from formc.cli import main
assert main(["-q", "p.frm"]) == 0
print(*set(sys.modules) - before, file=sys.stderr)
"""


def test_a_small_program_loads_no_slow_module(tmp_path):
    (tmp_path / "p.frm").write_text(PROGRAM)
    loaded = set(run([sys.executable, "-c", SCRIPT], tmp_path).stderr.split())
    assert "formc.session" in loaded and not loaded & SLOW


class Usual(NamedTuple):
    name: str
    rank: int = 3
    runtime = "steps"


class Own(hints.NamedTuple):
    name: str
    rank: int = 3
    runtime = "steps"


@pytest.mark.parametrize("kind", [Usual, Own])
def test_named_tuples_behave_alike(kind):
    record = kind(name="x")
    assert (record, record.rank, record.runtime, kind._fields) == (("x", 3), 3, "steps", ("name", "rank"))
    assert record._replace(rank=4) == kind._make(["x", 4]) == ("x", 4)
    assert record._asdict() == {"name": "x", "rank": 3}
    assert repr(pickle.loads(pickle.dumps(record))) == f"{kind.__name__}(name='x', rank=3)"
    with pytest.raises(TypeError):
        kind()
    with pytest.raises((TypeError, ValueError)):
        record._replace(size=1)
