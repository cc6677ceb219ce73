"""The survey that `formc -o` makes of a program."""

import os

import pytest
from preprocessor_host import IgnorantHost, statements_of

from formc.transpiler.preprocessor import Sources
from formc.transpiler.preprocessor import survey as survey_module
from formc.transpiler.preprocessor.survey import Survey


@pytest.fixture
def survey(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(survey_module, "MAX_STEPS", 5000)

    def run(program, files=()):
        for name, text in {"main.frm": program + "\n.end\n", **dict(files)}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        sources, host = Sources("main.frm"), IgnorantHost()
        found = statements_of(Survey(sources, host))
        assert found.pop() == ".end"
        assert host.printed == ""
        return found, sources.record

    return run


@pytest.mark.parametrize(
    ("program", "statements"),
    [
        ("#do i = 1,3\nx`i';\n#enddo", ["x1", "x2", "x3"]),
        ("#do i = 5,`$n'\nx`i';\n#enddo", ["x1"]),
        ("#do t = F\nx*`t';\n#enddo", ["x*1"]),
        ("#if 0\na;\n#elseif termsin(F) > 1\nb;\n#elseif 0\nc;\n#else\nd;\n#endif", ["b", "c", "d"]),
        ("#switch `$n'\n#case 1\na;\n#break\n#default\nb;\n#endswitch", ["a", "b"]),
        ("#define n \"`$n'\"\n#if `n' == 7\na;\n#endif", ["a"]),
        ('#define n "0"\nredefine n "1";\n#if `n\'\na;\n#endif', ['redefine n "1"', "a"]),
        ("#if `$n'\n#terminate\n.end\n#endif\na;", [".sort", "a"]),
        ("#do i = 1,9\n#if `$n'\n#breakdo\n#endif\nx`i';\n#enddo", ["x1"]),
        ("#foo\n#include none.h\n#call none\n#message {1/0}\nx`U';", ["x1"]),
    ],
)
def test_statements_met(survey, program, statements):
    assert survey(program)[0] == statements


def test_nothing_is_run_or_written(survey):
    survey('#system touch a\n#pipe touch b\n#write <c> "x"\n#create <d>\n#external touch e\n#remove <main.frm>')
    assert os.listdir() == ["main.frm"]


@pytest.mark.parametrize(
    "program",
    [
        '#do i = 1,1\n#redefine i "0"\n#enddo',
        "#do i = 1,10^9\n#do j = 1,10^9\n#do k = 1,10^9\n#enddo\n#enddo\n#enddo",
        "#procedure p(n)\n#call p({`n'+1})\n#call p({`n'+2})\n#endprocedure\n#call p(1)",
        "#include a.h",
        "#do i = 1,2\n#breakdo",
        "#define a \"`~a';`~a';\"\n`a'",
    ],
)
def test_it_ends_where_the_program_would_not(survey, program):
    assert survey(program + "\nlast;", {"a.h": "#include a.h\n#include a.h\n"})[0][-1] == "last"


def test_files_are_read_in_branches_that_a_definition_could_switch_on(survey):
    wanted = {"a.h": "#appendpath lib\n#call p(1)\n", "lib/p.prc": "#include part`i'.h\n", "part2.h": "", "f.txt": ""}
    program = "#ifdef `X'\n#include a.h\n#write \"%f\",f.txt\n#include `ANY'\n#endif\n*#include other.h"
    assert set(survey(program, {**wanted, "other.h": ""})[1]) == {"main.frm", *wanted}
