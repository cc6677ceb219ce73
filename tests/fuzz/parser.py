"""Feeds formc damaged copies of the recorded programs: `python tests/fuzz/parser.py [--cases N] [--seed FIRST]`.

Each case is compiled and run for a moment, in a process of its own and in a scratch folder. All that may come of it is
output and FORM's errors. Whatever could touch a file or start a command is taken out.
"""

import argparse
import functools
import os
import random
import re
import signal
import sys
import tempfile
import traceback
from pathlib import Path

from formc import cli
from formc.runtime.errors import RunError

PROGRAMS = Path(__file__).parent.parent / "programs"
TOKEN = re.compile(r"\s+|\$?[A-Za-z]\w*|\d+|.")
HARMLESS = "do enddo define redefine if else elseif endif procedure endprocedure call inside endinside factdollar"
RISKY = re.compile(
    rf"#(?!\$|(?:{HARMLESS.replace(' ', '|')})\b)|^\s*(?:sa\w*|loa\w*)\b|tablebase|printtable.*>|<\w*[./]",
    re.IGNORECASE | re.MULTILINE,
)
ODDITIES = """
    ( ) [ ] { } , ; . ? ! ^ * / + - = < > : " _ $ && ?a $x 0 -1 ^0 ^-1 () [0] [1] {} ,, 5_ N1_? N99999999_? \xe9 \xb2
    268435456 2147483647 2147483648 -2147483648 4611686018427387904 99999999999999999999999 ^2147483647 ^-2147483647
    ^4294967297 ^(1/2) sum_ replace_ exp_ denom_ d_ e_ g_ g5_ i_ term_ coeff_ count_ reverse_ tbl_ table_ pos_ Z1_
"""
RUNNING_SECONDS = 0.3
PATIENCE_SECONDS = 30


@functools.cache
def originals():
    texts = [path.read_text("latin-1") for path in sorted(PROGRAMS.rglob("*.frm"))]
    return [TOKEN.findall(re.sub(r"(?m)^\*.*\n", "", text)) for text in texts if not RISKY.search(text)]


def kind(token):
    return "name" if token[0].isalpha() else "number" if token.isdigit() else token[0]


def statement_around(tokens, at):
    start = end = at
    while start and tokens[start - 1] != ";":
        start -= 1
    while end < len(tokens) - 1 and tokens[end] != ";":
        end += 1
    return slice(start, end + 1)


def keyword_place(tokens, at):
    start = statement_around(tokens, at).start
    return start + (tokens[start].isspace() and start + 1 < len(tokens))


def damage(generator, tokens, program):
    places = [place for place, token in enumerate(tokens) if not token.isspace()]
    if not places:
        return
    at = generator.choice(places)
    donor = generator.choice([program, generator.choice(originals())])
    place = generator.randrange(len(donor))
    alike = [token for token in tokens + program + ODDITIES.split() if kind(token) == kind(tokens[at])]
    match generator.randrange(9):
        case 0:
            del tokens[at : at + generator.randint(1, 4)]
        case 1:
            tokens.insert(at, generator.choice(ODDITIES.split()))
        case 2:
            tokens[at] = generator.choice(ODDITIES.split())
        case 3:
            tokens[at:at] = donor[place : place + generator.randint(1, 8)]
        case 4:
            tokens[statement_around(tokens, at)] = donor[statement_around(donor, place)]
        case 5:
            tokens[keyword_place(tokens, at)] = donor[keyword_place(donor, place)]
        case _:
            tokens[at] = generator.choice(alike)


def damaged_statements(generator, tokens):
    """The first module's statements and then many damaged ones, since compiling goes on after an error."""
    statements = [re.split(r"(?m)^\s*[.#]", "".join(tokens))[0]]
    for _ in range(300):
        statement = tokens[statement_around(tokens, generator.randrange(len(tokens)))]
        for _ in range(generator.randint(1, 3)):
            damage(generator, statement, tokens)
        text = "".join(statement).strip("; \n")
        if not re.search(r"""[#`'{}";]|^\s*[.*]|\.\.\.""", re.sub(r'"[^"`\n]*"|\{[^{}`]*\}', "", text), re.MULTILINE):
            statements.append(f"{text};")
    return "\n".join(text for text in statements if not RISKY.search(text)) + "\n.end\n"


def case(seed):
    generator = random.Random(seed)
    while True:
        tokens = list(generator.choice(originals()))
        if seed % 10 == 0:
            text = damaged_statements(generator, tokens)
        else:
            for _ in range(generator.choice([1, 1, 2, 6])):
                damage(generator, tokens, tokens)
            text = "".join(tokens)
        if not RISKY.search(text.replace(";", ";\n")):
            return text


def expire(*_):
    signal.setitimer(signal.ITIMER_VIRTUAL, RUNNING_SECONDS)
    raise RunError("The case has had its time")


def run_case(folder):
    """In a child process, whose exit code is 0 if all is well."""
    os.chdir(folder)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(os.open("errors", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)
    os.environ["FORMC_TRACEBACK"] = "1"
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    signal.signal(signal.SIGVTALRM, expire)
    signal.setitimer(signal.ITIMER_VIRTUAL, RUNNING_SECONDS)
    signal.setitimer(signal.ITIMER_PROF, PATIENCE_SECONDS)  # its signal ends the process
    try:
        cli.main(["-q", "--no-shell", "--tier", "generic", "--memory", "1G", "-t", folder, "case.frm"])
    except RunError:
        pass
    except BaseException:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        os.write(2, traceback.format_exc().encode())
        return 2
    return 0


def fault_of(text, folder):
    """What went wrong, or None."""
    Path(folder, "case.frm").write_text(text, "latin-1")
    if (child := os.fork()) == 0:
        try:
            os._exit(run_case(folder))
        finally:
            os._exit(0)  # its time has run out just now
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code < 0:
        return "It does not answer" if code == -signal.SIGPROF else f"It crashed with {signal.Signals(-code).name}"
    return Path(folder, "errors").read_text("latin-1") if code == 2 else None


def preload():
    """So that no child has to import formc."""
    import pkgutil

    import formc

    for module in pkgutil.walk_packages(formc.__path__, "formc."):
        if re.match(r"formc\.(command|directives|runtime|transpiler\.statements)", module.name):
            __import__(module.name)


def faults(seeds):
    """Each seed that fails, with the reason."""
    preload()
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            if fault := fault_of(case(seed), folder):
                yield seed, fault


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show", action="store_true", help="print the program of that seed")
    options = parser.parse_args()
    if options.show:
        sys.stdout.buffer.write(case(options.seed).encode("latin-1"))
        return 0
    count = 0
    for seed, fault in faults(range(options.seed, options.seed + options.cases)):
        print(f"seed {seed}: {fault}", flush=True)
        count += 1
    print(f"{count} of {options.cases} cases failed")
    return int(count > 0)


if __name__ == "__main__":
    sys.exit(main())
