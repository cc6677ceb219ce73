"""The PyPI package python-form, which drives FORM over pipes, with formc as its executable."""

import form
import pytest
from running import FORMC


@pytest.fixture
def link():
    with form.open(FORMC) as opened:
        yield opened


def test_expressions_and_variables_are_read(link):
    link.write("AutoDeclare Vector p;\nLocal F = g_(0,p1,...,p4);\ntrace4,0;\n.sort")
    assert link.read("F") == "4*p1.p2*p3.p4-4*p1.p3*p2.p4+4*p1.p4*p2.p3"
    link.write('Symbols a,b;\n#$n = termsin_(F);\n#$x = 3*(a+b)^2*(a-b);\n#factdollar $x\n#define A "text"')
    assert link.read("$n", "`A'", "$x[]") == ["3", "text", "(b-a)*(b+a)*(b+a)*(-3)"]


def test_a_conversation_of_many_modules_and_long_texts(link):
    link.write("Symbol x;\nLocal F = " + "+x\n" * 100_000 + ";\n.sort")
    for number in range(1, 30):
        link.write("#do i = 1,2\nid x = x+1;\n.sort\n#enddo")
        assert link.read("F") == f"{200_000 * number}+100000*x"


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("Local F = y;\n.sort", "F", "Line 3 --> Undeclared variable y"),
        ("", "`Q'", "Undefined preprocessor variable Q"),
    ],
)
def test_a_fault_becomes_an_exception(link, text, name, message):
    link.write(text)
    with pytest.raises(form.FormError, match=message):
        link.read(name)
