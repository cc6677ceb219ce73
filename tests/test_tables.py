"""Faults of tables, and the files of table bases. Programs that succeed are in tests/programs/tables."""

import shutil
from pathlib import Path

import pytest
from running import FORMC, essentials, form_command, run

SAMPLE = Path(__file__).parent / "samples" / "table-base-1.tbl"
MAKE = 'Table sparse,t(1,n?);\nFill t(1) = n^2;\nTableBase "a.tbl" create;\nTableBase "a.tbl" addto t;\n'
READ = 'TableBase "a.tbl" open;\nTableBase "a.tbl" enter;\nLocal F = t(1,3)+t(2,x);\nApply;\nPrint;\n'


@pytest.fixture
def formc(tmp_path):
    def run_program(program, command=FORMC):
        (tmp_path / "p.frm").write_text(f"Off Statistics; Symbols x,n;\n{program}\n.end\n")
        return run([*command, "-q", "p.frm"], tmp_path)

    return run_program


def assert_fails(result, message):
    assert essentials(result).startswith("fails")
    assert message in result.stdout.replace("\n", "")


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("Table t(1:2); Local F = t(2);", "Element in table is undefined      t(2)"),
        ("Table check,relax,t(1:2,1:2); Local F = t(1,3);", "Table boundary check. Argument 2"),
        ("Table strict,t(1:3); Fill t(1) = 1;", "Line 2 --> In table t there are 2 unfilled elements"),
        ("Table t(1:2); Fill t(3) = 1;", "Value 3 for argument 1 of table out of bounds"),
        ("Local F = 1; Table t(1:2);\n.sort\nFill t(1) = 1;", "out of order"),
        ("Table sparse,t(1); Fill t(x) = 1;", "should be numbers"),
        ("Table t(1:1); Fill t(1) = 1+t(1); Local F = t(1);", "deep"),
        ("Table t(1:1); Local F = x;\n.sort\nFillExpression t = F(x);", "without brackets"),
        ('TableBase "a.tbl" load;', "No open tablebase"),
        ('TableBase "no/a.tbl" create;', "Cannot use the table base"),
        (MAKE + 'TableBase "a.tbl" open,readonly; TableBase "a.tbl" addto t;', "read only"),
    ],
)
def test_faults(formc, program, message):
    assert_fails(formc(program), message)


def test_a_base_of_the_first_format_is_read(formc, tmp_path):
    shutil.copy(SAMPLE, tmp_path / "a.tbl")
    assert formc(READ).stdout.split() == ["F", "=", "9", "+", "20*x;"]


def test_adding_a_loaded_table_keeps_the_formulas(formc):
    formc(MAKE)
    formc('TableBase "a.tbl" open; TableBase "a.tbl" load; Fill t(2) = n; TableBase "a.tbl" addto t;')
    assert formc(READ).stdout.split() == ["F", "=", "9", "+", "x;"]


def test_a_base_made_by_form_is_named_as_such_and_left_alone(formc, tmp_path):
    formc(MAKE, form_command())
    before = (tmp_path / "a.tbl").read_bytes()
    assert_fails(formc(READ), "a table base of FORM's")
    assert (tmp_path / "a.tbl").read_bytes() == before


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"some text", "is not a table base"),
        (lambda data: data[:1500], "Cannot use the table base"),
        (lambda data: data[:63] + b"\x09" + data[64:], "later version"),
    ],
)
def test_a_damaged_base(formc, tmp_path, damage, message):
    (tmp_path / "a.tbl").write_bytes(damage(SAMPLE.read_bytes()))
    assert_fails(formc(READ), message)
