import pytest
from running import FORMC, run

from formc import cli
from formc.options import Options


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("FORMPATH", "FORMTMP", "FORM_PIPES", "FORMC_TRACEBACK"):
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("prog", Options("prog.frm")),
        ("-q -M -w4 prog.so", Options("prog.so", quiet=True, workers=4)),
        ("-d A -D B=x=y -", Options("-", defines=(("A", "1"), ("B", "x=y")))),
        ("-F a.b/prog", Options("a.b/prog.frm", log_file="a.b/prog.log", log_only=True)),
        ("-l -C mine.log prog", Options("prog.frm", log_file="mine.log")),
        ("prog.frm -o x.so --tier=generic", Options("prog.frm", output="x.so", tier="generic")),
    ],
)
def test_options(line, options):
    assert cli.parse_arguments(line.split()) == options


def test_an_option_wins_over_the_environment(monkeypatch):
    monkeypatch.setenv("FORMPATH", "outer")
    assert cli.parse_arguments(["prog"]).path == "outer"
    assert cli.parse_arguments(["-p", "inner", "prog"]).path == "inner"


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("", "no program"),
        ("-x prog", "unknown option -x"),
        ("prog -D", "needs a value"),
        ("-wx prog", "needs a number"),
        ("--tier fast prog", "--tier takes"),
        ("--memory lots prog", "not a size"),
        ("a.so b.so", "not supported"),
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
