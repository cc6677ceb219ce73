"""The preprocessor alone, on a host without a run. Whole programs are in tests/programs/preprocessor."""

import os
import random
import threading

import pytest
from preprocessor_host import FakeHost, preprocess, statements_of

from formc.transpiler.preprocessor import Preprocessor, Sources, Terminate
from formc.transpiler.preprocessor.calculator import calculate
from formc.transpiler.source import Location, SourceError


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def preprocessor_of(program, host, **options):
    return Preprocessor(Sources("main.frm", embedded={"main.frm": program}), host, **options)


@pytest.mark.parametrize(
    ("program", "statements"),
    [
        ("a; b; * c; d;\n* e;\nf\n* g\nh;", ["a", "b", "f h"]),
        ("12\\\n   34;", ["1234"]),
        ('p "a;\n#b";', ['p "a;\n#b"']),
        ("a\r\n* b\r\nc;\r", ["a c"]),
        ("#define a \"x\"\n`a'\n* comment\n`a';", ["x x"]),
        ('#define a "x;y"\n`a\'z "`a\'";', ["x", 'yz "x;y"']),
        ("#define i \"1\"\n#define a2 \"z\"\n`i++'`a`i''`a{`i'}'`i--'`i';", ["1zz21"]),
        ("#define m(a,b) \"`~b'-`~a'\"\n`m(1,`m(2,3)')';", ["3-2-1"]),
        ("a1,...,a3,...,a1 <f(-1,3)>-...+<f(1,1)>;", ["a1,a2,a3,a2,a1 f(-1,3)-f(+0,2)+f(+1,1)"]),
        ("x1? , ... , x3?;", ["x1?,x2?,x3?"]),
        ("a\n#do i = 3,1,-1\n+`i'\n#enddo\n;", ["a +3 +2 +1"]),
        ("#$n = 9;\n#do i = 1,$n\n`i';\n#$n = 2;\n#enddo", ["1", "2"]),
        ("#do i = {a\\,b|c,}\n[`i'];\n#enddo", ["[a,b]", "[c]", "[]"]),
        ("#procedure p(a,?b,c)\n`c' `?b' `a';\n#endprocedure\n#call p(1,2,3,4)", ["4 2,3 1"]),
        ("#define c(n) \"\n#case `~n'\nx`~n';\n#break\n\"\n#switch 2\n`c(1)'\n`c(2)'\n#endswitch", ["x2"]),
        ("a\n#$n = 1\n+2;\n#inside $n\nb;\n#endinside\n+`$n';", ["b", "a +3"]),
        ('#define a " y"\nx`a\';', ["x y"]),
        ("#define i \"1\"\n#define n1 \"a\"\n#redefine n1 \"'n`i''b\"\n'n`i'' \"'n`i''\";", ['ab "ab"']),
        ('#define t "*"\n' + "a`t'" * 600 + "a;", ["a*" * 600 + "a"]),
        ("#commentchar %\na\n% b\n*c;", ["a *c"]),
    ],
)
def test_statements(program, statements):
    found, host = preprocess(program)
    assert [" ".join(text.split(" ")).replace("  ", " ") for text in found] == statements
    assert host.faults == []


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("a\n`U';", "main.frm Line 2 ==> Undefined preprocessor variable U"),
        ("#message `U'", "main.frm Line 1 ==> Undefined preprocessor variable U"),
        ("\n#include none.h", "main.frm Line 3 ==> LocateFile: Cannot find file none.h"),
        ("#procedure p\n\n`U'\n#endprocedure\n#call p", "p Line 3 ==> Undefined preprocessor variable U"),
        ("#message {1/0}", "Division by zero"),
        ("#define a \"`~a'\"\n#message `a'", "defined in terms of itself"),
        ('a "b;', "Runaway string"),
        ("#do i = 2,1", "Missing #enddo"),
        ("#: nosuch 1", "Keyword not recognized: nosuch"),
        ('#write <no/folder> "a"', "Cannot open file no/folder"),
        ("#system exit 3", "System call returned with error condition"),
    ],
)
def test_fatal_faults(program, message):
    with pytest.raises(SourceError) as caught:
        preprocess(program)
    assert message in str(caught.value)


def test_reading_goes_on_after_a_lesser_fault_but_nothing_is_written():
    found, host = preprocess('#foo\na\n.sort\n#do i = 1,2,x\n#enddo\n#write <out> "x"\nb1,...,c2;\nd;')
    assert found == [".sort", "d"]
    assert [fault.split(" ", 3)[2] for fault in host.faults] == ["2", "2", "6", "7"]
    assert not os.path.exists("out")


def test_nothing_is_read_before_it_is_asked_for():
    host = FakeHost()
    preprocessor = preprocessor_of('#define v "1"\na;\n.sort\n#message `v\'\nb;\n.end\nc;\n', host)
    items = iter(preprocessor)
    assert next(items) == ("a", Location("main.frm", 2))
    assert next(items).kind == "sort"
    assert host.printed.endswith("    .sort\n")
    preprocessor.redefine("v", "2")
    assert [item[0] for item in items] == ["b", "end"]
    assert host.printed.endswith("~~~2\n    b;\n    .end\n")


def test_the_echo_shows_a_loop_once_and_no_procedure():
    program = "#procedure p\n#message p\n#endprocedure\n#do i = 1,2\n#call p\n#enddo\n#-\na;\n#+\n*" + "x" * 80
    lines = program.split("\n")
    expected = [f"    {line}" for line in lines[:5]] + ["~~~p", "    #enddo", "~~~p", "    #-"]
    expected += ["    *" + "x" * 79, "    x", "    .end"]
    assert preprocess(program, quiet=False)[1].printed.splitlines() == expected


def test_module_end_has_options_and_label():
    end = next(iter(preprocessor_of(".Sort(polyfun=f):step {1+2};\n", FakeHost())))
    assert end[:3] == ("sort", "polyfun=f", "step 3")


def test_terminate_carries_its_code():
    with pytest.raises(Terminate) as caught:
        preprocess("#terminate 7")
    assert caught.value.code == 7


def test_the_program_overrides_the_setup_file(tmp_path):
    (tmp_path / "form.set").write_text('* a comment\nDotChar %\nWorkSpace 2M\ndefine A "1"\nPath lib\n')
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "p.prc").write_text("#procedure p\n`A';\n#endprocedure\n")
    found, host = preprocess("#-\n#: dotchar @\n#call p")
    assert found == ["1"]
    assert host.settings == {"dotchar": "@", "workspace": "2000000", "path": "lib"}


def test_the_sources_of_the_setup_rank_as_in_form(tmp_path, monkeypatch):
    (tmp_path / "folder").mkdir()
    files = ["form.set", "named", "folder/form.set", "other"]
    for name in files:
        (tmp_path / name).write_text(f'define A "{name}"\nDotChar 1\nSortType 1\nOldOrder 1\n')
    for name, value in {"FORMSETUP": "other", "FORM_SORTTYPE": "2", "FORM_OLDORDER": "2"}.items():
        monkeypatch.setenv(name, value)
    for name in files:
        found, host = preprocess("#: oldorder 3\n`A';", setup_file="named", setup_folder="folder")
        assert (found, host.settings) == ([name], {"dotchar": "1", "sorttype": "2", "oldorder": "3"})
        assert ("Could not open setup file named" in host.printed) == (name in files[2:])
        os.remove(name)


def test_a_record_stands_in_for_deleted_files(tmp_path):
    files = {"main.frm": "#include a.h\n.end\n", "lib/a.h": "#appendpath sub\n#call p\n"}
    files["lib/sub/p.prc"] = "#procedure p\nx;\n#endprocedure\n"
    (tmp_path / "lib" / "sub").mkdir(parents=True)
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    sources = Sources("main.frm", path="lib")
    statements_of(Preprocessor(sources, FakeHost()))
    assert sources.record == files
    for name in files:
        os.remove(name)
    later = Sources("main.frm", embedded=sources.record, embedded_folders=sources.folders)
    assert statements_of(Preprocessor(later, FakeHost())) == ["x", ".end"]


@pytest.mark.parametrize("change", ['#write <a.h> "new;"', '#system echo "new;" > a.h'])
def test_only_a_file_changed_by_the_run_wins_over_its_embedded_copy(tmp_path, change):
    (tmp_path / "a.h").write_text("edited before the run;")
    embedded = {"main.frm": f"#include a.h\n{change}\n#include a.h\n.end\n", "a.h": "old;\n"}
    assert statements_of(Preprocessor(Sources("main.frm", embedded=embedded), FakeHost())) == ["old", "new", ".end"]


def test_a_long_message_to_an_echoing_command_does_not_block():
    long = "a" * 300_000
    assert preprocess(f'#external cat\n#toexternal "{long};\\n\\n"\n#fromexternal')[0] == [long]


def test_an_answer_is_carried_out_as_it_comes(tmp_path):
    first = "#prompt END\n#do i = 1,2\nx`i';\n.sort\n#enddo\n\na\n" + '#toexternal "b;\\nEND\\n"\n'
    (tmp_path / "first").write_text(first)
    found, _ = preprocess("#external cat first -\n#fromexternal")
    assert found == ["x1", ".sort", "x2", ".sort", "a b"]


def test_channels_opened_by_the_parent():
    (reading, to_formc), (from_formc, writing) = os.pipe(), os.pipe()

    def parent():
        with open(from_formc) as incoming, open(to_formc, "w", buffering=1) as outgoing:
            outgoing.write(f"{incoming.readline().strip()},1\n")
            outgoing.write(f"got {incoming.readline().strip()};\n\n")

    thread = threading.Thread(target=parent)
    thread.start()
    program = "#setexternal `PIPE1_'\n#toexternal \"`PIPES_'\\n\"\n#fromexternal"
    assert preprocess(program, pipes=f"{reading},{writing}")[0] == ["got 1"]
    thread.join()


def test_the_calculator_agrees_with_python_on_sums_and_products():
    generator = random.Random(1)

    def sum_of(depth):
        if depth == 0:
            return str(generator.randrange(20))
        return f"({sum_of(depth - 1)}){generator.choice('+-*')}{sum_of(generator.randrange(depth))}"

    for _ in range(300):
        text = sum_of(3)
        assert calculate(f"{{{text}}}") == str(eval(text))
