"""What the command prints below FORM's line for a fault."""

import pytest
from running import FORMC, run


@pytest.fixture
def printed(tmp_path):
    def run_text(text, **others):
        for name, content in {"t_frm": f"{text}\n.end\n", **others}.items():
            (tmp_path / name.replace("_", ".")).write_text(content, encoding="utf-8")
        result = run([*FORMC, "-q", "t"], tmp_path)
        assert (result.returncode, result.stderr) == (1, "")
        *lines, last = result.stdout.encode("latin-1").decode().splitlines()
        assert last.startswith("Program terminating at")
        return lines

    return run_text


def test_the_line_the_caret_a_near_name_and_the_chain(printed):
    procedure = "#procedure p(k)\nid x = 1 +\n  2*mas;\n#endprocedure\n"
    assert printed("Symbols x,mass;\n#include a.h", a_h="#do i = 3,4\n#call p(`i')\n#enddo\n", p_prc=procedure) == [
        "p Line 2 --> Undeclared variable mas",
        "    3 |   2*mas;",
        "      |     ^^^",
        "    Did you mean mass?",
        "    in p.prc line 2",
        "    from #call p(3), at a.h line 2",
        "    from #do i = 3, at a.h line 1",
        "    from #include a.h, at t.frm line 2",
        "++++Errors in Loop",
    ]


def test_a_fault_in_what_a_variable_stands_for_is_shown_below_the_source(printed):
    assert printed('#define V "mas"\nSymbol x;\nLocal F = x+`V\';')[1:] == [
        "    3 | Local F = x+`V';",
        "    = | Local F = x+mas",
        "      |             ^^^",
    ]


def test_a_run_time_error_names_its_statement_and_term(printed):
    text = "Symbols x,n; CFunction f;\nLocal F = f(1)+3*f(2)*x;\n#do i = 2,2\nid f(n?) = 1/(n-`i');\n#enddo"
    assert printed(text) == [
        "Division by zero during normalization",
        "    4 | id f(n?) = 1/(n-`i');",
        "      | ^",
        "    in the statement: id f(n?) = 1/(n-2);",
        "    on the term: 3*f(2)*x",
        "    from #do i = 2, at t.frm line 3",
    ]


def test_a_faulty_instruction_is_shown_though_form_names_the_next_line(printed):
    assert printed("Symbol x;\n  #include missing.h\nLocal F = x;")[1:] == [
        "    2 |   #include missing.h",
        "      |            ^^^^^^^^^",
    ]


def test_the_caret_counts_characters_and_not_bytes(printed):
    _, line, carets = printed("Symbol [αβγ]; Local F = [αβγ]+unknown;")
    assert line[carets.index("^") :] == "unknown;"
    assert carets.count("^") == len("unknown")


def test_long_lines_and_chains_are_cut(printed):
    recursion = "#procedure p(n)\n#if `n' > 0\n#call p({`n'-1})\n#else\n"
    lines = printed(f"Symbol x;\n{recursion}Local F = {'x+' * 5000}y{'+x' * 5000};\n#endif\n#endprocedure\n#call p(99)")
    assert lines[1][lines[2].index("^")] == "y"
    assert max(map(len, lines)) < 120
    assert "    ... and 90 more" in lines


@pytest.mark.parametrize(
    ("line", "piece"), [("Local F = 1+`Name';", "Name"), ("Local F = 1 \u2212 2;", "\u2212"), ("#$a = 1+name;", "name")]
)
def test_the_caret_of_a_fault_that_the_preprocessor_meets(printed, line, piece):
    assert printed(line)[1:3] == [f"    1 | {line}", f"      | {' ' * line.index(piece)}{'^' * len(piece)}"]


def test_a_missing_program_has_no_line(tmp_path):
    result = run([*FORMC, "-q", "absent"], tmp_path)
    assert (result.returncode, result.stdout) == (1, "Cannot open file absent.frm\n")
