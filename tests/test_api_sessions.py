"""Sessions, which take a program piece by piece and survive its mistakes."""

import pytest

import formc

START = """
    Symbols x,y; CFunctions f,rat;
    Global Stored = x+2;
    .store
    Symbols x,y; CFunctions f,rat;
    Local F = x+y+f(1,2); Local G = x*y; Local Hidden = 7;
    #$n = 5;
    id f(?a$field) = f(?a);
    .sort
    Hide Hidden;
"""


def state(session):
    return [{name: str(value) for name, value in values.items()} for values in (session, session.dollars)]


@pytest.fixture
def session():
    with formc.Session() as session:
        session.run(START)
        yield session


def test_everything_lasts_from_call_to_call(session, capsys):
    session.run('#define K "3"\n#procedure twice\nMultiply 2;\n#endprocedure')
    before = session["G"]
    session.run("#call twice\n.sort\nid x = `K'*$n;\n.end")
    session.run("Print G;")
    assert (str(before), str(session["G"]), session["Hidden"]) == ("x*y", "30*y", 7)
    assert capsys.readouterr().out.split() == ["G", "=", "30*y;"]


@pytest.mark.parametrize(
    "mistake",
    [
        "id x = z;",
        "Local New = 1; Local F = 2; Local Bad = z;",
        "Drop F; Unhide Hidden; Global G; id x = (;",
        "Delete storage; nonsense;",
        "repeat; id x = 1;",
        "if (count(x,1) > 0); Multiply 2",
        "#do i = 1,3\nMultiply 2;",
        "#if 1\nMultiply 2;",
        "Multiply 2;\n#include missing.h",
        "Multiply 2;\n#call missing",
        "Multiply 2;\n#terminate 1",
        "#$n = 6;\nLocal New = Stored; $field = 1; Multiply 2; if (expression(G)) id x = 1/(y-y); Bracket x; Print;",
    ],
)
def test_a_mistake_changes_nothing(session, mistake, capsys):
    before = state(session)
    for _ in range(2):
        with pytest.raises(formc.FormError):
            session.run(mistake)
        assert state(session) == before
    session.run("Symbol New; Local H = Stored*Hidden*f($field)*New; Multiply $n;")
    assert session["H"] == formc.Expression("35*(x+2)*f(1,2)*New")
    assert session["G"] == formc.Expression("5*x*y")
    assert capsys.readouterr().out == ""


def test_the_modules_before_the_faulty_one_count(session):
    with pytest.raises(formc.FormError) as caught:
        session.run("Multiply 2;\n.sort\nMultiply 3; id z = 1;\n.sort\nMultiply 5;")
    assert (caught.value.file, caught.value.line) == ("<input 2>", 3)
    assert str(session["G"]) == "2*x*y"


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("coefficients", ["", "PolyRatFun rat;", "Modulus 101;"])
def test_a_large_expression_survives_a_failure_halfway(workers, coefficients):
    with formc.Session(workers=workers) as session:
        session.run(f"Symbols a,b,c,d,e,x; CFunction rat; {coefficients} Local F = (a+b+c+d+e)^25*rat(1,x);")
        before = session["F"]
        with pytest.raises(formc.FormError, match="Division by zero"):
            session.run("Multiply 2; id a^20 = 1/(x-x);")
        session.run("Multiply 3; Multiply 1/3;")
        assert session["F"] == before


def test_a_timeout_holds_for_each_call():
    with formc.Session(timeout=0.5) as session:
        session.run("Symbol x; Local F = x;")
        with pytest.raises(formc.Stopped):
            session.run("Multiply 2; Label 1; Goto 1;")
        session.run("repeat id x = 3;")
        assert session["F"] == 3


def test_an_input_replaces_the_one_before():
    with formc.Session(inputs={"In": "x"}) as session:
        session.run("Symbol x; Local F = In;")
        for value in ("x+1", 2, session["F"]):
            session.run("Local F = F*In;", inputs={"In": value})
        assert session["F"] == formc.Expression("2*x^2*(x+1)")
        with pytest.raises(formc.FormError, match="Conflicting name"):
            session.run("", inputs={"x": 1})


def test_clear_starts_afresh(session):
    with pytest.raises(formc.FormError):
        session.run(".clear\nLocal F = x;")
    session.run("Vector x; Local F = x.x;")
    assert state(session) == [{"F": "x.x"}, {}]


def test_expressions_outlive_a_closed_session(session):
    kept = session["G"]
    session.close()
    assert str(kept) == "x*y"
    with pytest.raises(ValueError, match="closed"):
        session.run("Print;")
