import subprocess

import pytest
from running import FORMC, run

from formc import __version__, cli
from formc.arguments import parse_arguments
from formc.options import Options


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("FORMPATH", "FORMTMP", "FORMTMPSORT", "FORM_PIPES", "FORMC_TRACEBACK"):
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("prog", Options("prog.frm")),
        ("-q -M -w4 prog.so", Options("prog.so", quiet=True, workers=4)),
        ("-w 3 --memory 1.5G --no-shell prog", Options("prog.frm", workers=3, memory=3 << 29, no_shell=True)),
        ("-w prog -z5 -t . -ts ..", Options("prog.frm", time_limit=5, temporary_folder=".", sort_folder="..")),
        ("-ll a b.so", Options("a.frm", log_file="b.log")),
        ("-d A -D B=x=y -", Options("-", defines=(("A", "1"), ("B", "x=y")))),
        ("-F a.b/prog", Options("a.b/prog.frm", log_file="a.b/prog.log", log_only=True)),
        ("-l -C mine.log prog", Options("prog.frm", log_file="mine.log")),
        ("prog.frm -o x.so --tier=generic", Options("prog.frm", output="x.so", tier="generic")),
    ],
)
def test_options(line, options):
    assert parse_arguments(line.split()).options == options


def test_an_option_wins_over_the_environment(monkeypatch):
    monkeypatch.setenv("FORMPATH", "outer")
    assert parse_arguments(["prog"]).options.path == "outer"
    assert parse_arguments(["-p", "inner", "prog"]).options.path == "inner"


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("", "no program"),
        ("-x prog", "unknown option -x"),
        ("prog -D", "needs a value"),
        ("-wx prog", "needs a number"),
        ("--tier fast prog", "--tier takes"),
        ("--memory lots prog", "not a size"),
        ("-R prog", "not supported"),
        ("--profil prog", "did you mean --profile?"),
        ("-DN=3 prog", "did you mean -D N=3?"),
        ("--train prog", "needs -o"),
        ("a b -o c.so", "only one program"),
        ("-w99999 prog", "at most 4096"),
        ("- -", "only once"),
        ("-t /no/such/folder prog", "/no/such/folder"),
    ],
)
def test_bad_usage(line, complaint, capsys):
    assert cli.main(line.split()) == 2
    assert complaint in capsys.readouterr().err


def test_an_internal_error_shows_no_traceback(monkeypatch, capsys):
    monkeypatch.setattr(cli, "parse_arguments", lambda arguments: {}["key"])
    assert cli.main(["prog"]) == 70
    assert capsys.readouterr().err.startswith("formc: internal error: KeyError")


@pytest.mark.parametrize(
    ("name", "encoding", "newline"),
    [("a.frm", "utf-8-sig", "\n"), ("a.frm", "utf-16", "\r\n"), ("a.frm", "latin-1", "\r"), ("A.FRM", "utf-8", "\n")],
)
def test_files_as_editors_save_them(name, encoding, newline, tmp_path):
    lines = ["* na\xefve", "Off Statistics;", "S x;", "L F = x+x;", "Print;", ".end"]
    (tmp_path / name).write_bytes(newline.join(lines).encode(encoding))
    assert run([*FORMC, "-q", name], tmp_path).stdout == "\n   F =\n      2*x;\n\n"


def test_the_help_fits_one_screen(capsys):
    assert cli.main(["--help"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) < 80


def test_the_version(capsys):
    assert cli.main(["-v"]) == cli.main(["-vv"]) == 0
    short, same, details, _ = capsys.readouterr().out.splitlines()
    assert short == same == f"formc {__version__}"
    assert "python-flint" in details


def test_standard_input_is_a_program(tmp_path):
    result = subprocess.run([*FORMC, "-q", "-"], input=b"#message here\n.end\n", cwd=tmp_path, capture_output=True)
    assert (result.returncode, result.stdout) == (0, b"~~~here\n")


def test_under_f_only_printed_expressions_reach_standard_output(tmp_path):
    (tmp_path / "a.frm").write_text("#message hello\nLocal F = 1; Local G = 2; Print F +f G;\n.end\n")
    assert run([*FORMC, "-f", "a"], tmp_path).stdout.split() == ["F", "=", "1;"]
    assert all(part in (tmp_path / "a.log").read_text() for part in ("~~~hello", "F =\n", "G =\n"))
