"""Small random FORM programs, and a comparison of FORM and formc's tiers on them.

    python tests/generator.py 0 5000                  compare on the seeds from 0 up to 5000
    python tests/generator.py 0 5000 --tiers generic  leave the compiled tier out
    python tests/generator.py 17 18 --show            print the program of one seed

A case is one expression and a few statements. Patterns are made from the expression's own terms, so that most of
them match, and right-hand sides record the wildcards' values, so that a different match shows. Many cases share
one program, since starting and compiling take longer than running them.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parent))
from running import FORMC, form_command

DECLARATIONS = """Off statistics;
Symbols x,y,z,a,b,c,n,m;
Vectors p,q,r,u,v,w;
Indices mu,nu,ro,i,j,k,si=0,ta=0,ka=0;
CFunctions f,g,h,fs(symmetric),fa(antisymmetric),fc(cyclic),fr(rcyclic),R,f1,f2;
Functions A,B,C,S,A1,A2;
Tensors T,U,Ts(symmetric),Ta(antisymmetric),Tc(cyclic),Tr(rcyclic),T1;
Set xyz:x,y,z;
Set abc:a,b,c;
Set pqr:p,q,r;
Set fgh:f,g,h;
"""

NAMES = {
    "symbol": ["x", "y", "z"],
    "vector": ["p", "q", "r"],
    "index": ["mu", "nu", "ro"],
    "free": ["si", "ta", "ka"],  # never contracted, so it does no harm that they occur thrice
}
WILDCARDS = {
    "symbol": ["a", "b", "c", "n", "m"],
    "vector": ["u", "v", "w"],
    "index": ["i", "j", "k"],
    "commuting": ["f1", "f2"],
    "noncommuting": ["A1", "A2"],
    "tensor": ["T1"],
    "field": ["?a", "?b", "?c", "?d"],
}
RESTRICTIONS = {
    "number": ["pos_", "pos0_", "neg0_", "int_", "odd_", "even_", "number_", "{>1}", "{<3}", "{1,2}", "!{0,1}"],
    "symbol": ["xyz", "{x,y}", "!{x,1}", "symbol_", "!number_", "xyz?abc"],
    "vector": ["pqr", "{p,q}", "!{p}", "vector_"],
    "index": ["index_", "!{mu,si}"],
    "commuting": ["fgh", "{f,g}", "!{f}"],
}
FAMILIES = {
    "commuting": ["f", "f", "g", "h"],
    "noncommuting": ["A", "A", "B", "C"],
    "tensor": ["T", "U"],
    "symmetric": ["fs", "fa"],
    "cyclic": ["fc", "fr"],
    "symmetric tensor": ["Ts", "Ta", "e_"],
    "cyclic tensor": ["Tc", "Tr"],
    "gamma": ["g_"],
}
THEMES = [
    ["symbol", "symbol", "dot"],
    ["commuting"],
    ["commuting", "commuting", "symbol"],
    ["commuting", "symbol", "dot"],
    ["noncommuting"],
    ["noncommuting", "noncommuting", "commuting", "symbol"],
    ["tensor", "tensor", "commuting", "dot"],
    ["symmetric", "commuting"],
    ["cyclic", "commuting"],
    ["symmetric tensor", "tensor"],
    ["cyclic tensor", "symmetric tensor"],
    ["gamma", "noncommuting", "symbol"],
    ["component", "dot", "tensor"],
    ["delta", "dot", "tensor"],  # with components too, FORM misses matches
]


class Piece(NamedTuple):
    """A factor or an argument. Functions, dot products and components have parts."""

    kind: str
    text: str
    parts: tuple = ()
    power: int = 1


def spell(piece, name=None, parts=None, power=None):
    name = name or piece.text
    parts = [spell(part) for part in piece.parts] if parts is None else parts
    if piece.kind == "dot":
        text = ".".join(parts)
    elif piece.kind == "component":
        text = f"{parts[0]}({parts[1]})"
    else:
        text = f"{name}({','.join(parts)})" if parts else name
    power = piece.power if power is None else power
    return text if power == 1 else f"{text}^{power}"


class TermMaker:
    def __init__(self, chance):
        self.chance = chance
        self.theme = chance.choice(THEMES)
        self.argument_kinds = chance.choice(
            [["number"], ["number", "number", "symbol"], ["number", "symbol", "sum", "nested"], ["vector", "index"],
             ["number", "symbol", "vector", "minus", "index", "sum", "vectors", "nested"]]
        )  # fmt: skip

    def name(self, kind):
        return Piece(kind, self.chance.choice(NAMES[kind]))

    def argument(self, depth=0):
        kind = self.chance.choice(self.argument_kinds)
        if kind == "nested" and depth < 2:
            arguments = tuple(self.argument(depth + 1) for _ in range(self.chance.randint(1, 3)))
            return Piece("commuting", self.chance.choice("fg"), arguments)
        if kind in NAMES:
            return self.name(kind)
        texts = {"sum": ["x+1", "x*y", "1/2", "-x", "y-z", "p.q"], "minus": ["-p", "-q"], "vectors": ["p+q", "2*r"]}
        if kind in texts:
            return Piece(kind, self.chance.choice(texts[kind]))
        return Piece("number", str(self.chance.choice([-2, -1, 0, 1, 1, 2, 2, 3, 4])))

    def slots(self, count, kinds=("vector", "index")):
        return tuple(self.name(self.chance.choice(kinds)) for _ in range(count))

    def factor(self):
        kind, count = self.chance.choice(self.theme), self.chance.choice([1, 1, 2, 2, 3, 4])
        power = self.chance.choice([-2, -1, 1, 1, 1, 2, 3, 5])
        if kind == "symbol":
            return self.name(kind)._replace(power=power)
        if kind == "dot":
            return Piece(kind, "", self.slots(2, ["vector"]), power)
        if kind == "component":
            return Piece(kind, "", (self.name("vector"), Piece("index", self.chance.choice(NAMES["free"]))))
        if kind == "delta":
            return Piece(kind, "d_", tuple(Piece("index", name) for name in self.chance.sample(NAMES["free"], 2)))
        name = self.chance.choice(FAMILIES[kind])
        if kind == "gamma":
            return Piece(kind, name, (Piece("line", "1"), *self.slots(count)))
        if kind == "cyclic tensor":
            return Piece(kind, name, self.slots(count, ["index"]))
        return Piece(
            kind, name, self.slots(count) if "tensor" in kind else tuple(self.argument() for _ in range(count))
        )

    def term(self):
        return [self.factor() for _ in range(self.chance.randint(1, 5))]


class RuleMaker:
    """Makes one pattern from some factors of a term, and a right-hand side for it."""

    def __init__(self, chance):
        self.chance = chance
        self.unused = {kind: chance.sample(names, len(names)) for kind, names in WILDCARDS.items()}
        self.standing_for = {}
        self.used = {}  # the kind of what each wildcard was made for
        self.wildness = chance.choice([0.0, 0.5, 0.8, 1.0, 1.0])

    def wildcard(self, kind, piece, restricts=True):
        """The text of a wildcard for this piece, or None. Equal pieces often share one."""
        if self.chance.random() >= self.wildness:
            return None
        if (kind, piece) in self.standing_for and self.chance.random() < 0.6:
            return self.standing_for[kind, piece] + "?"
        if not self.unused[kind]:
            return None
        rivals = [name for name in self.used if name in WILDCARDS[kind]]
        name = self.standing_for[kind, piece] = self.unused[kind].pop()
        self.used[name] = piece.kind
        if restricts and piece.kind in RESTRICTIONS and (piece.kind != "vector" or kind == "vector"):
            if self.chance.random() < 0.25:
                return f"{name}?{self.chance.choice(RESTRICTIONS[piece.kind])}"
            if rivals and kind == "symbol" and self.chance.random() < 0.1:
                return f"{name}?!{{{rivals[0]}?}}"
        return name + "?"

    def argument(self, piece, in_function):
        if piece.kind == "line":
            return piece.text
        if piece.parts and self.chance.random() < 0.6:
            return self.function(piece, may_be_wild=False)
        kind = {"vector": "vector", "minus": "vector", "vectors": "vector", "index": "index"}.get(piece.kind, "symbol")
        if kind == "vector" and in_function and self.chance.random() < 0.2:
            kind = "index"
        return self.wildcard(kind, piece) or spell(piece)

    def function(self, piece, may_be_wild=True):
        order = list(piece.parts)
        if "symmetric" in piece.kind:
            self.chance.shuffle(order)
        if "cyclic" in piece.kind:
            order = order[1:] + order[:1]
        most_fields = {"commuting": 3, "noncommuting": 3, "tensor": 3, "cyclic": 1, "cyclic tensor": 1}.get(
            piece.kind, 0
        )
        for _ in range(self.chance.randint(0, most_fields) if self.chance.random() < 0.4 else 0):
            start = self.chance.randint(0, len(order))
            order[start : start + self.chance.randint(0, 2)] = [None]
        if piece.kind == "gamma":
            order = order[:1] + order[self.chance.randint(1, len(order) - 1) :][:2]
        parts = [self.argument(part, True) if part else self.field() for part in order]
        name = None
        if may_be_wild and piece.kind in WILDCARDS and self.chance.random() < 0.12:
            name = self.wildcard(piece.kind, piece._replace(parts=()))
        return spell(piece, name, [part for part in parts if part])

    def field(self):
        if not self.unused["field"]:
            return None
        name = self.unused["field"].pop()
        self.used[name] = "field"
        return name

    def factor(self, piece):
        if piece.kind in FAMILIES:
            return self.function(piece)
        name = self.wildcard("symbol", piece._replace(power=1)) if piece.kind == "symbol" else None
        parts = [self.argument(part, False) for part in piece.parts]
        if piece.kind not in ("symbol", "dot"):
            return spell(piece, name, parts)
        power = self.chance.choice([piece.power, 1 if piece.power > 0 else -1])
        if self.chance.random() < 0.3:
            power = self.wildcard("symbol", Piece("number", str(piece.power)), restricts=name is None) or power
        return spell(piece, name, parts, power)

    def pattern(self, term):
        size = min(len(term), self.chance.choice([1, 1, 1, 2, 2, 3]))
        start = self.chance.randint(0, len(term) - size)
        distinct = {}
        for number, piece in enumerate(term[start : start + size]):
            is_power = piece.kind in ("symbol", "dot")
            distinct[(piece.text, frozenset(piece.parts)) if is_power else number] = piece
        return "*".join(self.factor(piece) for piece in distinct.values())

    def replacement(self):
        names = list(self.used)
        record = f"{self.chance.choice('RRS')}({','.join(f'{name},0' for name in names) or '0'})"
        scalars = [name for name in names if name in WILDCARDS["symbol"]] or ["y"]
        first, second = self.chance.choice(scalars), self.chance.choice(scalars)
        others = ["z", "2*y", "1/3", "B", f"({first}+1)*g({second}-1)", f"f({first}*{second})", f"{first}^2", "-x/y"]
        others += [f"{name}.p" for name in names if name in WILDCARDS["vector"]]
        others += [f"h({name},1)" for name in names if name in WILDCARDS["field"]]
        other = self.chance.choice(others)
        return self.chance.choice([record, record, f"{record}+{other}", f"{record}*({other}+z)", f"{other}*{record}"])


class Case:
    def __init__(self, seed):
        self.seed = seed
        self.chance = chance = random.Random(seed)
        maker = TermMaker(chance)
        self.terms = [maker.term() for _ in range(chance.randint(1, 4))]
        self.terms.append(self.terms[0] + self.terms[-1])
        coefficients = ["+", "-", "+2*", "-1/2*"]
        self.expression = "".join(chance.choice(coefficients) + "*".join(map(spell, term)) for term in self.terms)
        self.statements = [self.statement() for _ in range(chance.choice([1, 1, 2]))]

    def rule(self, options=("", "", "", "", "once ", "once ", "only ")):
        maker = RuleMaker(self.chance)
        pattern = maker.pattern(self.chance.choice(self.terms))
        return f"{self.chance.choice(options)}{pattern} = {maker.replacement()};"

    def condition(self):
        pattern = RuleMaker(self.chance).pattern(self.chance.choice(self.terms))
        return self.chance.choice([f"match({pattern})", f"match({pattern}) > 1", "count(x,1,f,2,p,1) > 1"])

    def statement(self):
        label = f"l{self.seed}n{self.chance.randrange(10**6)}"
        makers = [
            *[lambda: f"id {self.rule()}"] * 10,
            lambda: f"id {self.rule()} also {self.rule()}",
            lambda: f"id {self.rule(['disorder ', 'select xyz ', 'select pqr '])}",
            lambda: f"if ({self.condition()}); multiply a; else; id {self.rule()} endif;",
            lambda: f"id if{self.chance.choice(['', 'no'])}match->{label} {self.rule()} multiply b; label {label};",
            lambda: f"argument f,A; id {self.rule()} endargument;",
            lambda: self.chance.choice(LOOPS),
            lambda: self.chance.choice(VECTOR_RULES),
        ]
        return self.chance.choice(makers)()


# Each of these ends, since it shortens something.
LOOPS = [
    "repeat id f(?a,n?pos_,?b) = f(?a,n-1,?b)*x;",
    "repeat id once f(?a)*f(?b) = f(?a,?b);",
    "repeat id A(n?,m?,?a) = A(n+m,?a)+B(n)*A(m,?a);",
    "repeat id disorder A(?a)*A(?b) = A(?b)*A(?a)+z;",
    "repeat id g(n?{>1},?a) = g(n-1,?a)+n*g(n-2,?a);",
    "repeat id x^2 = x+y;",
    "repeat; id T(?a,i?,?b)*U(?c,i?,?d) = T(?a,?d,?c,?b); id f(n?neg_,?a) = -f(n+1,?a); endrepeat;",
    "while (count(x,1) > 1); id x^2 = x*y+1; endwhile;",
    "id all f(?a,n?,?b) = R(n)*g(?a,?b);",
    "id all g(?a)*f(?b) = R(?a,0,?b);",
]
VECTOR_RULES = ["id p = q+r;", "id p = x*u-q; also q = p+v;", "id r = 2*w;", "id q = U(?)+p;"]


def program(cases):
    lines = [DECLARATIONS, *(f"Local E{case.seed} = {case.expression};" for case in cases), ".sort"]
    for case in cases:
        lines += [f"if (expression(E{case.seed}));", *(f"  {statement}" for statement in case.statements), "endif;"]
    return "\n".join([*lines, "Print;", ".end", ""])


def results(command, cases, seconds):
    """What is printed for each seed. A program that fails is halved, until its failure belongs to one case."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cases.frm").write_text(program(cases))
        try:
            run = subprocess.run([*command, "cases.frm"], cwd=folder, capture_output=True, text=True, timeout=seconds)
            failure = f"failed: {run.stdout}{run.stderr}" if run.returncode else None
        except subprocess.TimeoutExpired:
            failure = "failed: it takes too long"
    if failure is None:
        return {int(seed): text for seed, text in re.findall(r"^   E(\d+) =([^;]*);", run.stdout, re.MULTILINE)}
    if len(cases) == 1:
        return {cases[0].seed: failure}
    half = len(cases) // 2
    return results(command, cases[:half], seconds) | results(command, cases[half:], seconds)


def terms_of(text):
    terms, depth = [""], 0
    for piece in re.split(r"( [-+] )", re.sub(r"\n {6}", "", text)):
        if depth == 0 and piece in (" + ", " - "):
            terms.append("")
        terms[-1] += piece
        depth += piece.count("(") - piece.count(")")
    return [term.replace(" ", "").lstrip("+") for term in terms]


def compare(seeds, tiers):
    """The number of cases that FORM accepts, and a report on each of those in which a tier differs."""
    cases = [Case(seed) for seed in seeds]
    expected = results([*form_command(), "-q"], cases, 5)
    cases = [case for case in cases if not expected[case.seed].startswith("failed")]
    reports = []
    for tier in tiers:
        found = results([*FORMC, "-q", "--tier", tier], cases, 600 if tier == "compiled" else 60)
        for case in cases:
            if found.get(case.seed) != expected[case.seed]:
                lines = [f"seed {case.seed}, {tier}: {case.expression}", *case.statements]
                theirs, ours = terms_of(expected[case.seed]), terms_of(found.get(case.seed, "nothing"))
                lines.append(f"only in FORM: {' '.join([term for term in theirs if term not in ours][:4])}")
                lines.append(f"only in formc: {' '.join([term for term in ours if term not in theirs][:4])}")
                reports.append("\n".join(lines))
    return len(cases), reports


def main():
    parser = argparse.ArgumentParser(description="Compare FORM and formc on random programs.")
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("stop", type=int, help="the seed after the last")
    parser.add_argument("--tiers", nargs="+", default=["generic", "compiled"], choices=["generic", "compiled"])
    parser.add_argument("--batch", type=int, default=200, help="cases in one program")
    parser.add_argument("--show", action="store_true", help="only print the program")
    options = parser.parse_args()
    seeds = range(options.first, options.stop)
    if options.show:
        print(program([Case(seed) for seed in seeds]))
        return 0
    accepted = differing = 0
    for start in range(0, len(seeds), options.batch):
        count, reports = compare(seeds[start : start + options.batch], options.tiers)
        accepted, differing = accepted + count, differing + len(reports)
        for report in reports:
            print(report, end="\n\n", flush=True)
    print(f"{len(seeds)} cases, {accepted} accepted by FORM, {differing} differences")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
