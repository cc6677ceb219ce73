"""`--profile`, and progress on a terminal."""

import os
import pty
import re
import subprocess
import sys

import pytest
from running import FORMC, run

PROGRAM = """Off Statistics;
S x,y,n; CF f,g;
L F = f(1)+f(2)+f(3)+g(x+y);
id f(n?{1,2}) = g(n)+g(-n)+x;
argument g;
  id y = 1+x+x^2;
endargument;
if ( count(x,1) > 0 ) Discard;
Print;
.end
"""
ROW = re.compile(r"^ *([\d.]+) +\d+% +([\d,]+) +([\d,]+) +(\w+)  prog.frm Line (\d+)(?:: (\w+).*)?$", re.MULTILINE)


def profile(folder, text, *options):
    (folder / "prog.frm").write_text(text)
    result = run([*FORMC, "-q", "--profile", *options, "prog.frm"], folder)
    return result, {(int(line), word.lower()): rest for *rest, line, word in ROW.findall(result.stderr)}


@pytest.mark.parametrize(("tier", "label"), [("generic", "generic"), ("compiled", "kernel")])
def test_terms_are_counted_by_module_and_statement(tmp_path, tier, label):
    result, rows = profile(tmp_path, PROGRAM, "--tier", tier)
    assert result.stdout == run([*FORMC, "-q", "prog.frm"], tmp_path).stdout
    assert rows[10, ""][1:] == ["1", "6", "1"]
    assert rows[4, "id"][1:] == ["3", "7", label]
    assert rows[5, "argument"][1:] == ["5", "5", "generic"]
    assert rows[6, "id"][1:] == ["1", "3", label]
    for phase in ("preprocessing and compiling", "sorting", "printing"):
        assert re.search(rf"\d%  {phase}\n", result.stderr)


def test_one_slow_term_outweighs_many_quick_ones(tmp_path):
    text = "S n; CF f,g;\nL F = f(20000)*g(7);\nrepeat id f(n?pos_) = f(n-1);\nid g(n?) = mod_(n^20000000,11);\n.end\n"
    _, rows = profile(tmp_path, text)
    assert next(place for place in rows if place[1]) == (4, "id")


def test_a_run_that_fails_still_has_its_profile(tmp_path):
    result, rows = profile(tmp_path, "S n; CF f;\nL F = f(0);\nid f(n?) = 1/n;\n.end\n")
    assert result.returncode == 1
    assert rows[3, "id"][1] == "1"


ENDLESS = "S n; CF f;\nL F = f(1);\nrepeat id f(n?) = f(-n);\n.end\n"


def test_progress_shows_on_a_terminal_and_is_erased(tmp_path):
    (tmp_path / "prog.frm").write_text(ENDLESS)
    screen, terminal = pty.openpty()
    command = [*FORMC, "-q", "--tier", "generic", "-z", "60", "prog.frm"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, cwd=tmp_path, stdout=terminal, stderr=terminal, env=environment) as job:
        os.close(terminal)
        shown = b""
        while b"terms" not in shown:
            shown += os.read(screen, 1000)
        job.send_signal(2)
        while b"interrupted" not in shown:
            shown += os.read(screen, 1000)
    os.close(screen)
    assert b"s in the module that ends at prog.frm Line 4" in shown
    assert shown.rpartition(b"\x1b8")[2].startswith(b"\x1b[K")


def test_progress_shows_nowhere_else(tmp_path):
    (tmp_path / "prog.frm").write_text(ENDLESS)
    script = "import sys, formc.cli, formc.tiers.progress as p; p.PATIENCE_SECONDS = 0; sys.exit(formc.cli.main())"
    result = run([sys.executable, "-c", script, "-q", "--tier", "generic", "-z", "1", "prog.frm"], tmp_path)
    assert "time limit" in result.stdout
    assert "\x1b" not in result.stdout + result.stderr
