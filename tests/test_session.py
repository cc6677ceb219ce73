"""Whole runs: errors and exit codes, logs, interruptions, and the files of Save and Load."""

import resource
import shutil
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from running import FORMC, run

SAMPLES = Path(__file__).parent / "samples"
ENDLESS = "Symbol x; Local F = x;\n#message started\nLabel 1; Goto 1;\n.end\n"


@pytest.fixture
def formc(tmp_path):
    def run_text(text, *options):
        (tmp_path / "t.frm").write_text(text)
        result = run([*FORMC, *(options or ["-q"]), "t.frm"], tmp_path)
        assert result.stderr == ""
        return result

    return run_text


def test_all_errors_are_reported_and_counted_and_no_later_module_runs(formc):
    result = formc("Symbol x;\nLocal F = x+y;\nid z = 1;\n.sort\nLocal G = u;\nPrint;\n.end\n")
    assert result.returncode == 3
    assert [line for line in result.stdout.splitlines()[:-1] if not line.startswith(" ")] == [
        f"t.frm Line {line} --> Undeclared variable {name}" for line, name in ((2, "y"), (3, "z"), (5, "u"))
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Local F = F+1;", "Undeclared variable F"),
        ("Local F = 1;\n#if isnumerical(F)\n#endif", "needs a .sort"),
        ("PopHide;", "without corresponding PushHide"),
        ("Index i; Bracket i;", "Illegal bracket request for i"),
        ("On nothing;", "Unrecognized option in ON statement"),
        ("On checkpoint;", "not supported"),
        ("On properorder;", "not supported"),
        ("ModuleOption sum;", "which $-variables"),
        ("Global F = 1;\n.store\nGlobal F = 2;", "overwrite a stored expression"),
        ("Symbol x; Global F = x;\n.store\nCFunction x; Local G = F;", "Conflicting types for x"),
        ("Symbol x; Global F(x) = x;\n.store\nSymbol x; Local G = F(x,x);", "don't match"),
        ("Local F = 1; ToSpectator F;", "not an active spectator"),
        ("Load missing.sav;", "Cannot open file missing.sav"),
        ("Load t.frm;", "not a file of saved expressions"),
        ("Save a.sav F;", "Cannot find expression F"),
        ("Save no/folder.sav;", "Cannot write file"),
        ("Symbol x; Local F = x; id x = 1/(x-x);", "Division by zero"),
    ],
)
def test_faults(formc, text, message):
    result = formc(f"{text}\n.end\n")
    assert result.returncode == 1
    assert message in result.stdout.replace("\n", "")


def test_allwarnings_reports_a_replaced_expression(formc):
    text = "Local F = 1;\n.sort\nLocal F = 2;\n.sort\nOn allwarnings;\nLocal F = 3;\nLocal G = 4;\n.end\n"
    warnings = [line for line in formc(text).stdout.splitlines() if "Warning" in line]
    assert warnings == ["t.frm Line 6 --> Warning: Expression is replaced by new definition"]


def test_printtable_plus_f_goes_only_to_the_log(formc, tmp_path):
    result = formc("Table t(1:1);\nFill t(1) = 5;\nPrintTable +f t;\n.end\n", "-q", "-l")
    assert "Fill" not in result.stdout
    assert "Fill t(1) = + 5;" in (tmp_path / "t.log").read_text()


def test_terminate_gives_its_code(formc):
    assert formc("#terminate 7\n").returncode == 7


def test_the_exit_flag_stops_all_further_running(formc):
    result = formc('Local F = 1;\nSetExitFlag;\nPrint "%t";\n.sort\nPrint "again";\n.end\n')
    assert (result.returncode, result.stdout) == (0, " + 1\n")


def test_clearflag_clears_the_flag_that_it_names(formc):
    tests = "if (flag(1)) Multiply 2; if (flag(2)) Multiply 3; if (flag(3)) Multiply 5;"
    assert " 10;" in formc(f"Local F = 1; SetFlag 1,2,3; ClearFlag 2; {tests} Print;\n.end\n").stdout


def test_check_only_runs_nothing(formc):
    result = formc("Local F = 1; Print;\n.end\n", "-q", "-c")
    assert (result.returncode, result.stdout) == (0, "")


def test_the_log_has_the_banner_the_echo_and_the_closing_line(formc, tmp_path):
    lines = formc("Off statistics;\n.end\n", "-l").stdout.splitlines()
    assert lines[0].startswith("formc ")
    assert lines[1:3] == ["    Off statistics;", "    .end"]
    assert " sec out of " in lines[3]
    assert (tmp_path / "t.log").read_text().splitlines() == lines


def test_a_large_expression_is_kept_for_whatever_still_reads_it(formc):
    start = "Off statistics; Symbols a,b,c,d,e;\nLocal F = (a+b+c+d+e)^25;\n.sort\n"
    result = formc(f"{start}Local G = F;\nMultiply 2;\n.sort\nDrop;\nLocal H = F-G;\nPrint;\n.end\n")
    assert result.stdout.split() == ["H", "=", "0;"]


def test_the_time_limit(formc):
    result = formc(ENDLESS, "-q", "-z", "1")
    assert result.returncode == 1
    assert "time limit" in result.stdout


@pytest.mark.measures_memory
def test_running_out_of_memory_inside_the_arithmetic_keeps_the_output(tmp_path):
    growth = "#do i = 1,100\nMultiply 2^(2^27);\n#enddo\n"
    (tmp_path / "t.frm").write_text(f'#write <note.txt> "kept"\nLocal F = 1;\n{growth}.end\n')
    limit = (400 << 20, 400 << 20)
    result = run([*FORMC, "-q", "t.frm"], tmp_path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit))
    assert result.returncode == 1
    assert "Out of memory" in result.stdout
    assert (tmp_path / "note.txt").read_text() == "kept\n"


@contextmanager
def start(text, folder):
    (folder / "t.frm").write_text(text)
    with subprocess.Popen(
        [*FORMC, "-q", "t.frm"],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits "ignore"
    ) as process:
        try:
            yield process
            process.wait(timeout=60)
        finally:
            process.kill()


def test_an_interrupt_ends_a_module(tmp_path):
    with start(ENDLESS, tmp_path) as process:
        assert process.stdout.readline() == b"~~~started\n"
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1] == b"formc: interrupted\n"
    assert process.returncode == 130


def test_a_closed_pipe_ends_the_run_quietly(tmp_path):
    with start("Symbols a,b,c,d; Local F = (a+b+c+d)^50; Print;\n.end\n", tmp_path) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_a_file_of_version_1_loads(formc, tmp_path):
    """The sample is what `samples/saved_v1.frm` wrote; that program also gives the expected values."""
    shutil.copy(SAMPLES / "saved_v1.sav", tmp_path)
    definitions = (SAMPLES / "saved_v1.frm").read_text().partition("Bracket")[0].replace("Global ", "Local Own")
    check = "Local D1 = F-OwnF; Local D2 = G(y,q)-(2*y)^2*q.q; Local D3 = H[x]-1-y;\nPrint D1,D2,D3;\n.end\n"
    result = formc(f"Off statistics; Symbol y; Vector q; Load saved_v1.sav;\n{definitions}{check}")
    assert result.stdout.split() == ["D1", "=", "0;", "D2", "=", "0;", "D3", "=", "0;"]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[:-5], "is damaged"),
        (lambda data: data[:36], "is damaged"),
        (lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:], "is damaged"),
        (lambda data: data[:24] + b"\x02" + data[25:], "has version 2"),
        (lambda data: b"\xff" * 8 + data, "was saved by FORM"),
    ],
)
def test_a_file_that_cannot_be_loaded_is_named_for_what_it_is(formc, tmp_path, spoil, message):
    (tmp_path / "a.sav").write_bytes(spoil((SAMPLES / "saved_v1.sav").read_bytes()))
    result = formc("Load a.sav;\n.end\n")
    assert result.returncode == 1
    assert message in result.stdout


def test_a_faulty_program_leaves_a_saved_file_alone(formc, tmp_path):
    (tmp_path / "a.sav").write_text("old")
    assert formc("Global F = y;\n.store\nSave a.sav;\n.end\n").returncode == 1
    assert (tmp_path / "a.sav").read_text() == "old"
