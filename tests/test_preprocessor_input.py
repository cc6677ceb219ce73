"""Files as people save them, hostile and huge input, the chains of locations, and text that comes piece by piece."""

import os
import pickle

import pytest
from fuzz import preprocessor as fuzz
from preprocessor_host import FakeHost, preprocess, statements_of
from running import FORMC, run

from formc.transpiler.preprocessor import Preprocessor, Sources
from formc.transpiler.source import Location, SourceError


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def as_saved(text, encoding="utf-8"):
    return text.encode(encoding).decode("latin-1")


def first_fault(program, **options):
    """Whether or not reading goes on after it."""
    try:
        return preprocess(program, **options)[1].faults[0]
    except SourceError as error:
        return str(error)


FILES = {
    "my prog.frm": '#: workspace 1M\n* Größe\n#include "a b/é.h" # f\n#call p(1\\\n 2)\nPrint "é";\n.end\n',
    "a b/é.h": '*--#[ f :\n#appendpath .\n#define v "x"\n#if `v\' == "x"\n  Symbol\n  `v\';\n#endif\n*--#] f :\n',
    "a b/p.prc": "#procedure p(n)\nLocal F = `n';  * \u2212 \u201ca\u201d\n#endprocedure\n",
}
SAVED = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace("  ", "\t").replace("#if ", "#if\t").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.rstrip().encode() + b"\x1a",
    "joined": lambda text: text.replace("\n#call", "\n\ufeff#call").encode(),
    **{
        name: lambda text, name=name: text.replace("\n", "\r\n").encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be")
    },
}


@pytest.mark.parametrize("saved", SAVED)
def test_every_way_of_saving_gives_the_same_statements(tmp_path, saved):
    (tmp_path / "a b").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_bytes(SAVED[saved](text))
    found = statements_of(Preprocessor(Sources("my prog.frm"), FakeHost()))
    assert [" ".join(text.split()) for text in found] == ["Symbol x", "Local F = 12", as_saved('Print "é"'), ".end"]


def test_names_of_files_keep_their_blanks_and_bytes():
    found, _ = preprocess('#write <a \xff$(b).h> "x;"\n#close <a \xff$(b).h>\n#include a\\ \xff$(b).h')
    assert (found, os.listdir(b".")) == (["x"], [b"a \xff$(b).h"])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize(
    ("program", "line", "name"),
    [
        ("Local F = a\n* \u2013\n + b\n \u2013 c\n + d;", 4, "typographic dash (U+2013)"),
        ("\nSymbol\u00a0x;", 2, "non-breaking space (U+00A0)"),
        ("Print \u201cx\u201d;", 1, "typographic quote (U+201C)"),
        ("#do i = 1,2\nid x\u2018i\u2019 = 1;\n#enddo", 2, "typographic quote (U+2018)"),
        ("#do i = 1,2\nid x`i\u2019 = 1;\n#enddo", 3, "typographic quote (U+2019)"),
        ("#define a \u201c1\u201d", 2, "typographic quote (U+201C)"),
        ("#if 0\n#elseif 1 > \u20131\n#endif", 2, "typographic dash (U+2013)"),
        ("#do\u00a0i = 1,2\n#enddo", 3, "non-breaking space (U+00A0)"),
        ("\u00a0#message a", 1, "non-breaking space (U+00A0)"),
        ('#define m "\u20131"\n\nid x = `m\';', 3, "typographic dash (U+2013)"),
        ("Symbols x1,\u2026,x4;", 1, "typographic ellipsis (U+2026)"),
    ],
)
def test_a_lookalike_is_named(program, line, name, encoding):
    fault = first_fault(as_saved(program, encoding))
    assert fault.startswith(f"main.frm Line {line} ") and name in fault


def test_a_lookalike_is_harmless_in_comments_strings_and_bracketed_names():
    program = '* \u2212\n#message \u2019\nPrint "\u2212";  * \u00a0\nS [a\u2212b];\nSave a\u2013b.sav;'
    found, host = preprocess(as_saved(program))
    assert found == [as_saved(text) for text in ('Print "\u2212"', "S [a\u2212b]", "Save a\u2013b.sav")]
    assert host.faults == []


def test_the_command_names_a_typographic_minus(tmp_path):
    (tmp_path / "a.frm").write_text("Symbol x;\nLocal F = 1\n\u2212 x;\n.end\n", "utf-8")
    result = run([*FORMC, "-q", "a.frm"], tmp_path)
    assert result.returncode and "a.frm Line 3 --> Found a typographic minus (U+2212)" in result.stdout


@pytest.mark.parametrize("instruction", ["system", "system -e", "pipe", "external", 'external "v"', "`s'"])
def test_no_shell_starts_nothing(instruction):
    program = f'#define s "SYSTEM"\n#setexternalattr shell=noshell\n#{instruction} touch made'
    assert "Line 3 ==> #" in (fault := first_fault(program, no_shell=True)) and "--no-shell" in fault
    assert os.listdir() == []


def test_the_command_takes_no_shell(tmp_path):
    (tmp_path / "a.frm").write_text("#system touch made\n.end\n")
    result = run([*FORMC, "-q", "--no-shell", "a.frm"], tmp_path)
    assert result.returncode and "refused" in result.stdout and not os.path.exists("made")


@pytest.mark.parametrize(
    ("program", "limit"),
    [
        ("#procedure p\n#call p\n#endprocedure\n#call p", "100000 levels"),
        ('#write <a.h> "#include a.h"\n#include a.h', "1000 levels"),
        ("#define m(a) \"`~m(`~a')'\"\n#message `m(1)'", "500 levels"),
        ("#define a \"`~a'+1\"\nx`a';", "500 levels"),
        ("x" + "`a" * 502 + "'" * 502 + ";", "500 levels"),
        ("#if " + "(" * 501, "500 levels"),
        ("x{" + "(" * 501 + "};", "500 levels"),
        ("S x1,...,x10000002;", "10000000 steps"),
        ("S " + "x" * 1000 + "1,...," + "x" * 1000 + "1000000;", "250000000 characters"),
        ("#do i = 1,2^63\n#enddo", "2^63-1"),
        *[(f"x{{{text}}};", "2^63-1") for text in ("2^63", "21!", "2^62+2^62", "-2^62*3", "9" * 19 + "-1", "2^(2^62)")],
    ],
    ids=lambda text: text[:20],
)
def test_a_limit_is_stated(program, limit):
    assert f"the limit is {limit}" in first_fault(program)


def test_what_lies_within_the_limits_works():
    deep = "#procedure p(n)\n#if `n' > 0\n#call p({`n'-1})\n#else\nx;\n#endif\n#endprocedure\n#call p(99000)\n"
    sums = "{" * 5000 + "1" + "+1}" * 5000 + ";{" + "(" * 500 + "20!" + ")" * 500 + "};{(-2)^63/2};"
    hidden = "\n#do i = 1,300000\n#define a\n#enddo"
    assert preprocess(deep + sums + hidden)[0] == ["x", "5001", "2432902008176640000", str(-(2**62))]


def test_values_on_a_long_line_do_not_pile_up():
    preprocessor = Preprocessor(Sources("-"), FakeHost())
    items = preprocessor.read(b'#define b "2"\n#define a "`~b\'"\n' + b"+`a'" * 3000 + b";" + b" " * 2000 + b"x;\n")
    assert (next(items).text, preprocessor.state.reader.depth) == ("+2" * 3000, 1)


def test_a_lone_number_beyond_64_bits_is_cut_with_a_warning():
    found, host = preprocess(f"{{{2**64 + 5}}};")
    assert found == ["5"] and "Warning: A number in {} has more than 64 bits" in host.printed


def test_a_listener_can_stop_a_loop_without_statements():
    preprocessor = Preprocessor(Sources("-"), FakeHost())
    preprocessor.listeners.append(fuzz.give_up)
    with pytest.raises(fuzz.Endless):
        list(preprocessor.read(b"#do i = 1,2,0\n#enddo\n"))


def test_a_location_leads_to_its_line_and_chain():
    files = {
        "main.frm": "* head\n#include a.h\n#do k = {u,v}\n  #call p(`k')\n#enddo\nlast;\n.end\n",
        "a.h": "\n\n#procedure p(a)\n#do i = 1,2\n  x`a'\n  + `i';\n#enddo\n#endprocedure\nfirst;\n",
    }
    first, *inner, last, _ = (item.location for item in Preprocessor(Sources("main.frm", embedded=files), FakeHost()))
    assert first.chain() == [("#include a.h", Location("main.frm", 2))]
    assert (last.chain(), last.source_line()) == ([], "last;")
    place = inner[2]
    assert (str(place), place.in_file()) == ("p Line 3", ("a.h", 5))
    assert (place.source_line(), place.source_line(1), place.source_line(9)) == ("  x`a'", "  + `i';", None)
    assert [(text, outer.source_line()) for text, outer in place.chain()] == [
        ("#do i = 1", "#do i = 1,2"),
        ("#call p(v)", "  #call p(`k')"),
        ("#do k = v", "#do k = {u,v}"),
    ]
    assert {*inner, pickle.loads(pickle.dumps(place))} == {Location("p", 3)}


@pytest.mark.parametrize("line", ["#: nosuch 1", "#: workspace `u'", ".sorrt", "x`u'"])
def test_the_culprit_is_the_faulty_line(line):
    with pytest.raises(SourceError) as caught:
        preprocess(f"* a comment\n{line}\n\n")
    assert (caught.value.culprit, caught.value.culprit.source_line()) == (Location("main.frm", 2), line)


def test_the_culprit_of_a_faulty_instruction_is_the_instruction():
    with pytest.raises(SourceError) as caught:
        preprocess("#do i = 7,8\n#include none.h\n#enddo")
    assert (caught.value.location.line, caught.value.culprit.source_line()) == (3, "#include none.h")
    assert caught.value.culprit.chain()[0][0] == "#do i = 7"


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (b"#do a = 1,2\n#call p(`a')\n#call q(5)\n#enddo\n", "Undefined preprocessor variable nothing"),
        (b"#do a = 1,2\n", "Missing #enddo"),
        (b"#if 1\n", "Missing #endif"),
        (b"#if 0\n", "Missing #endif"),
        (b"#switch 1\n#case 2\n", "Missing #endswitch"),
        (b"unfinished", "Unfinished statement"),
        (b"#$n = 1\n", "Unfinished statement"),
        (b'Print "a', "Runaway string"),
    ],
)
def test_more_text_can_follow_a_mistake(mistake, message):
    preprocessor = Preprocessor(Sources("-"), FakeHost())
    head = b"#define a \"kept\"\n#procedure p(b)\n`a'`b';\n#endprocedure\n#procedure q(a)\nx`nothing'\n#endprocedure\n"
    assert [item[0] for item in preprocessor.read(head + b"one;\n.sort\n")] == ["one", "sort"]
    with pytest.raises(SourceError, match=message):
        list(preprocessor.read(mistake))
    preprocessor.recover()
    assert [item[0] for item in preprocessor.read(b"#call p(`CMODULE_')\n.end\nunread;")] == ["kept2", "end"]


def test_damaged_programs_give_only_errors():
    for seed in range(300):
        fuzz.check(seed)
