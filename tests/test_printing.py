"""Line breaking against FORM, on random expressions."""

import re

import pytest
from random_printing import FORMATS, program
from running import FORMC, form_command, run

SEEDS = range(5)


def has_known_difference(text):
    """FORM leaves the continuation marks out of the first lines of Fortran that has one term on a line."""
    return "ortran" in text and "Print +s" in text


@pytest.mark.parametrize("language", FORMATS)
def test_random_expressions_print_as_in_form(tmp_path, language):
    pytest.importorskip("form_bin")
    compared = 0
    for seed in SEEDS:
        text = program(seed, language)
        if not has_known_difference(text):
            (tmp_path / "case.frm").write_text(text)
            expected = run([*form_command(), "-q", "case.frm"], tmp_path)
            assert expected.returncode == 0
            assert run([*FORMC, "-q", "case.frm"], tmp_path).stdout == expected.stdout, text
            compared += 1
    assert compared


def test_long_output_is_whole(tmp_path):
    (tmp_path / "case.frm").write_text("Off statistics;\nSymbols a,b,c,d;\nLocal F = (a+b+c+d)^30;\nPrint;\n.end\n")
    lines = run([*FORMC, "-q", "case.frm"], tmp_path).stdout.splitlines()
    assert max(map(len, lines)) < 79
    terms = "".join(map(str.strip, lines)).partition("=")[2].split("+")
    assert sum(int(re.match(r"\s*(\d*)", term)[1] or 1) for term in terms) == 4**30


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("Print G;", "not the name of an active expression"),
        ('Print "%$";', "More $ variables"),
        ('Print <none.txt> "%t";', "is not open"),
        ('Print "%r";', "not supported"),
        ("Format 256;", "linesize"),
        ("Format cobol;", "Unrecognized option"),
        ('#write "%e", G', "not an active expression"),
        ('#write "%3x"', "no extra symbol"),
        ('#add x: "y"', "open dictionary"),
        ("#usedictionary none", "no dictionary"),
        ('#opendictionary d\n#add x+1: "y"', "not a declared variable"),
    ],
)
def test_faults(tmp_path, statement, message):
    (tmp_path / "case.frm").write_text(f"Symbol x;\nLocal F = x;\n{statement}\n.end\n")
    result = run([*FORMC, "-q", "case.frm"], tmp_path)
    assert result.returncode != 0
    assert message in result.stdout.replace("\n", "")
    assert "Line" in result.stdout
