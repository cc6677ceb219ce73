"""Feeds the preprocessor damaged programs: `python tests/fuzz/preprocessor.py [--cases N] [--seed FIRST]`.

Each case is read as a program, surveyed, and given in two parts to an interactive preprocessor. All that may come of
it are items and FORM's errors. A second program, of the instructions that reach into a run, is run in full. No command
is started, and files are touched only in a scratch folder.
"""

import argparse
import contextlib
import io
import os
import random
import re
import sys
import tempfile
import traceback
from pathlib import Path
from unittest import mock

sys.path.insert(0, str(Path(__file__).parent.parent))

from preprocessor_host import FakeHost, IgnorantHost

import formc
from formc.transpiler.preprocessor import Preprocessor, Sources, Terminate, survey
from formc.transpiler.source import SourceError, SourceStatement

ATOMS = """1 2 0 -1 17 x f(x) a,b `a' `b' `i' `i++' `a`i'' `~a' `!a' `m(1,x)'
    `$n' `$n++' `$n[$n]' 'a' 'a`i'' `e'     {`i'+1} {2^3} {1/2} {7%3} {4!} {9^/} {8^%} {a,b} {{1}-{2-3}}
    x1,...,x3 x3?,...,x`i'? a1:...:a2 <a-1>-...+<a+1> <f(1)>+...+<f(3)> 1*...*3 "t" "`a'"
    [a+b] `CMODULE_' `toupper_(x)' `keepleft_(abc,2)' * + ; \\" \\\\"""
ONE_LINERS = """#define a "@"|#redefine a "@"|#redefine i "@"|#define b|#undefine a|#define m(x,y) "`~x'@`~y'"
    |#message @|#define s "@;@\\n#message @\\n"|#define s "#message @"|#define s "*"|#call p(@)|#call q(@,@)|#call r
    |#call p,@|#include a.h|#include- a.h # fold|#reverseinclude a.h|#breakdo|#continuedo|#breakdo 2|#$n = 3;
    |#$n = @;|.sort|.sort(a=b):@;|.store|.clear|#-|#+|* @|\t@\\|#write "@%s%$",@,$n|#write <out> "@"|#close <out>
    |#remove <out>|#create <a.h>|#append <@>|#write "%f",a.h|#include out|#commentchar %|#commentchar *
    |#addseparator +|#rmseparator ,|#preout on|#show a|#inside $n|#endinside|#system @|#pipe @|#external @
    |#toexternal "@"|#fromexternal|#prompt @|#setexternalattr kill=@|#rmexternal @|#appendpath @|#procedureextension h
    |#`s'|`s'|#: define a "@"|#: workspace @|#namespace n|#endnamespace|#terminate @|#reset timer"""
BLOCKS = """#if ?~#endif|#if ?~#else~#endif|#if ?~#elseif ?~#endif|#ifdef `a'~#endif|#ifndef `u'~#else~#endif
    |#do i = 1,3~#enddo|#do i = 3,`i',-1~#enddo|#do i = {@,@}~#enddo|#do i = 1,$n~#enddo|#procedure t(a)~#endprocedure
    |#switch @~#case 1~#break~#case @~#default~#endswitch"""
CONDITIONS = """0|1|`i' == 1|(`i' > 1) && ("`a'" != "x")|@ <= @|`e' == 1|exists($n)|isdefined(a)|(@)|-- 1 = +1"""
HEAD = """#define a "x"\n#define a1 "y"\n#define b "2"\n#define e ""\n#define i "1"\n#define s "#undefine u"
#define m(x,y) "`~y'-`~x'"\n#$n = 2;\n"""
RUN_HEAD = """Symbols x,y;\nCFunction f;\nGlobal S = y;\n.store\nSymbols x,y;\nCFunction f;\nLocal F = (x+y)^3+f(x);
Local Z = 0;\n#$n = 2;\n#$p = x^2-y^2;\n#factdollar $p\n#opendictionary d\n#closedictionary\n.sort\n"""
# Here @E mostly stands for an expression, @D for a $-variable, @N for a number and @V for a value.
RUN_ATOMS = {
    "E": "F F F Z S",
    "D": "$n $p $p $p[1] $p[$n]",
    "N": "0 1 2 3 40 99999999999",
    "V": "x y f f(x) x^2 1/2 2 `$p' `$p[2]' `$n++' `$p--' `ZERO_F' `UNCHANGED_' `OPTIMVALUE_' `ACTIVEEXPRNAMES_'",
    "J": """U d $u $p[0] $p[9] F(a) [a] -1 "t" `ZERO_U' `OPTIMSCHEME_' `EXTRASYMBOLS_' on""",
}
RUN_LINES = """#write "%e",@E|#write "%+E%$",@E,@D|#write <out> "a%s%X%",@V|#write "%@Nx"|#write "%@NO%@NX"|#message @V
    |#exchange @E,@E|#exchange @D,@D|#factdollar @D|#optimize @E|#clearoptimize|#skipextrasymbols @N|#setrandom @N
    |#printtimes|#$n = @V;|#$p = @V*@E;|#inside @D\nid x = @V;\n#endinside|#inside @D|#endinside|#usedictionary d
    |#opendictionary d\n#add @V: "@V"\n#closedictionary|#usedictionary d (@J,@J)|#do t = @E\n#$n = `t';\n#enddo|.sort
    |#do i = @D,@N\n#breakdo\n#enddo|#if termsin(@E)\n#endif|#if maxpowerof(@V) > minpowerof(@V)\n#endif|.global|.store
    |#if isnumerical(@D) && isfactorized(@E) && exists(@J) && sizeof(@E)\n#endif|.sort(@J=@V):@V;|.clear|Format C;
    |#sortreallocate|#timeoutafter @N|Format O1;|Drop @E;|Local F = @V;|Print <out> "%t";|ToPolynomial;|Bracket @V;"""
SETTINGS = """constindex commentchar dotchar indentspace continuationlines sorttype threads tempdir define path
    procedureextension nospacesinnumbers maxtermsize insidefirst"""
DAMAGE = [*"`'\"\\{}()[]<>;,.#*$~!?=&|%^:\n\t\r \0\xff\xb2\xdf\xb5\xa0\x85", "...", "9" * 19, "9" * 5000]
DAMAGE += [text.encode().decode("latin-1") for text in "\u2212\u2019\u201c\u00a0\ufeff\u03b1"]


class Endless(Exception):
    """The case may well loop for ever, as FORM would."""


def text_of(generator, template, depth=0):
    """In a template, @ stands for an atom, ? for a condition and ~ for some lines."""

    def fill(hole):
        if hole[0] == "@":
            return generator.choice(ATOMS.split())
        if hole[0] == "?":
            return text_of(generator, generator.choice(CONDITIONS.split("|")))
        return "\n" + lines(generator, depth + 1)

    return re.sub(r"[@?]|(?<!`)~", fill, template.strip(" \n"))


def lines(generator, depth):
    kinds = ["@ @;", "@@;  * @", "@", " id @ = @; @;", ONE_LINERS, ONE_LINERS, *[BLOCKS] * (3 - depth)]
    templates = [generator.choice(generator.choice(kinds).split("|")) for _ in range(generator.randrange(5 - depth))]
    return "".join(text_of(generator, template, depth) + "\n" for template in templates)


def damaged(generator, text):
    for _ in range(generator.choice([0, 0, 0, 1, 2, 6])):
        at = generator.randrange(len(text) + 1)
        insertion = generator.choice(["", generator.choice(DAMAGE), text[generator.randrange(at + 1) :][:20]])
        text = text[:at] + insertion + text[at + generator.choice([0, 0, 1, 9]) :]
    return text


def files_of(seed):
    generator = random.Random(seed)
    files = {
        "main.frm": f"#procedure p(a)\n{lines(generator, 2)}#endprocedure\n"
        f"#procedure q(i,?b)\n{lines(generator, 2)}#endprocedure\n{lines(generator, 0)}{lines(generator, 0)}.end\n",
        "a.h": f"{lines(generator, 2)}*--#[ fold :\n{lines(generator, 2)}*--#] fold :\n",
        "r.prc": f"#procedure r\n{lines(generator, 1)}#endprocedure\n",
    }
    files = {name: damaged(generator, text) for name, text in files.items()}
    files["main.frm"] = HEAD * (generator.random() < 0.95) + files["main.frm"]
    if re.search("(?i)write|append|create|remove", "".join(files.values())):
        files = {name: text.replace("/", "%") for name, text in files.items()}  # no name can leave the folder
    return files if generator.random() < 0.9 else {name: text.rstrip("\n") for name, text in files.items()}


def program_of(seed):
    generator = random.Random(seed)
    templates = [generator.choice(RUN_LINES.split("|")).strip(" \n") + "\n" for _ in range(generator.randint(1, 5))]
    setting = f"#: {generator.choice(SETTINGS.split())} @N\n" * (generator.random() < 0.2)

    def fill(hole):
        kind = hole[1] if generator.random() < 0.85 else generator.choice(list(RUN_ATOMS))
        return generator.choice(RUN_ATOMS[kind].split())

    head, body = (re.sub("@(.)", fill, text) for text in (setting, "".join(templates)))
    body = damaged(generator, body) if generator.random() < 0.3 else body
    return head + RUN_HEAD + (body.replace("/", "%") if "<" in body else body) + "\n.end\n"


def give_up():
    raise Endless


def check_place(location):
    for place in [location, *(outer for _, outer in location.chain()[:5])]:
        assert place.in_file()[1] >= 1
        assert "\n" not in (place.source_line() or "")


def check_items(items):
    try:
        for number, item in enumerate(items()):
            if number < 100:  # in a recursion, the chains grow long
                check_place(item.location)
            if isinstance(item, SourceStatement):
                assert item.text and item.text == item.text.strip(" ")
    except SourceError as error:
        assert error.message
        check_place(error.culprit)
    except (Terminate, Endless):
        pass


def check(seed):
    files = files_of(seed)
    parts = files["main.frm"].encode("latin-1").split(b"\n.sort")
    with scratch_folder(), mock.patch.object(survey, "MAX_STEPS", 2000):
        for name, text in files.items():
            Path(name).write_bytes(text.encode("latin-1"))
        check_items(survey.Survey(Sources("main.frm"), IgnorantHost()).__iter__)
        assert sorted(os.listdir()) == sorted(files)
        with contextlib.closing(Preprocessor(Sources("main.frm"), FakeHost(), no_shell=True)) as preprocessor:
            preprocessor.listeners.append(give_up)
            check_items(preprocessor.__iter__)
            for part in parts:
                check_items(lambda part=part: preprocessor.read(part))
            assert [item.text for item in preprocessor.read(b"last;")] == ["last"] or changes_comments(files)
        Path("run.frm").write_bytes(program_of(seed).encode("latin-1"))
        with contextlib.suppress(formc.FormError):
            formc.run(Path("run.frm"), shell=False, timeout=10, output=io.StringIO(), temporary_folder=".")


def changes_comments(files):
    return any("commentchar" in text for text in files.values())


@contextlib.contextmanager
def scratch_folder():
    """The environment is emptied too, since its variables could spell a path."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), mock.patch.dict(os.environ, clear=True):
        yield


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    options = parser.parse_args()
    failures = 0
    for seed in range(options.seed, options.seed + options.cases):
        try:
            check(seed)
        except Exception:
            failures += 1
            print(f"seed {seed}: {files_of(seed)!r}\n{program_of(seed)!r}\n{traceback.format_exc()}", flush=True)
    print(f"{options.cases} cases, {failures} failures")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
