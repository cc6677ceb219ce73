"""The front end alone: text to IR, errors, and the reuse of resolved statements."""

import pickle
import random
import re
from fractions import Fraction

import pytest

from formc.transpiler.compiler import Compiler
from formc.transpiler.ir import flow
from formc.transpiler.ir.nodes import DELTA, DENOMINATOR, GAMMA, LEVI_CIVITA, POWER, Node, Symbol
from formc.transpiler.source import Location, SourceStatement
from formc.transpiler.syntax import tables
from formc.transpiler.syntax.items import items
from formc.transpiler.syntax.text import tidy

HERE = Location("t.frm", 1)
DECLARATIONS = "S x,y,z,n; V p,q; I mu,nu; CF f,g; CT T; Set xy:x,y"


class Front:
    """A compiler that knows DECLARATIONS, with its messages in a list."""

    def __init__(self):
        self.messages = []
        self.compiler = Compiler(self.messages.append)
        self.module(DECLARATIONS)

    def module(self, text):
        """Each statement counts as a line."""
        statements = text.split(";")
        for line, statement in enumerate(statements, 1):
            self.compiler.add(SourceStatement(statement.strip(), Location("t.frm", line)))
        return self.compiler.finish_module(Location("t.frm", len(statements) + 1))

    def node(self, name):
        return self.compiler.names.find(name).node


@pytest.fixture
def front():
    return Front()


def evaluate(node, values):
    parts = [evaluate(part, values) for part in node.parts]
    match node.kind:
        case "number":
            return Fraction(node.value)
        case "symbol":
            return values[node]
        case "minus":
            return -parts[0]
        case "power":
            return parts[0] ** int(parts[1])
        case "sum":
            return sum(parts)
    assert node.kind == "product"
    for factor in parts[1:]:
        parts[0] *= factor
    return parts[0]


def random_formula(rng, depth):
    def factor():
        nested = depth and rng.random() < 0.3
        base = f"({random_formula(rng, depth - 1)})" if nested else rng.choice(["x", "y", "1", "2", "300", "7" * 25])
        return rng.choice(["", "", "", "-", "+-"]) + base + rng.choice(["", "", "^2", "^-1", "**3", "^(1+1)"])

    return factor() + "".join(
        rng.choice(["+", "-", "*", "/", " * ", " - "]) + factor() for _ in range(rng.randrange(5))
    )


def test_formulas_mean_what_they_do_in_python(front):
    rng = random.Random(1)
    x, y = Fraction(3, 11), Fraction(-13, 5)
    checked = 0
    for _ in range(400):
        text = random_formula(rng, 2)
        try:
            expected = eval(re.sub(r"(\d+)", r"F(\1)", text).replace("^", "**"), {"F": Fraction, "x": x, "y": y})
        except ZeroDivisionError:
            continue
        assert evaluate(front.compiler.formula(text, HERE), {front.node("x"): x, front.node("y"): y}) == expected, text
        checked += 1
    assert checked > 300


def test_a_long_sum_takes_less_room_than_its_text(front):
    text = "+".join(["12345*x^2*f(y)"] * 50_000)
    assert len(pickle.dumps(front.compiler.formula(text, HERE))) < len(text)


def test_numbers_of_any_length(front):
    assert front.compiler.formula("1" + "0" * 9998 + "7", HERE) == Node("number", 10**9999 + 7)


def test_garbled_statements_are_errors_and_not_crashes():
    rng = random.Random(2)
    starts = [
        "Multiply ",
        "if (",
        "if (match(",
        "if (count(",
        "S ",
        "CF ",
        "I ",
        "Set s:",
        "do $i=",
        "Argument ",
        "$a=",
    ]
    pieces = [*'xyfpT()[]{}?!,.^*/+-=<>:#"_ 015', "mu", "xy", "$a", "5_", "g_", "N1_?", "pos_", "\xe9", "&&"]
    for _ in range(40):
        front = Front()
        for _ in range(100):
            front.module(rng.choice(starts) + "".join(rng.choices(pieces, k=rng.randrange(9))) + rng.choice(["", "))"]))
        assert front.compiler.failures > 50
        assert all("t.frm Line " in message for message in front.messages)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id  once f( x? y ) = - 1", "id,once,f(x?,y)=-1"),
        ('Print +f "a  ; \\" b" $x', 'Print+f,"a  ; \\" b",$x'),
        ("S [a b] , c (:2)", "S,[a,b],c(:2)"),
    ],
)
def test_blanks(text, expected):
    assert tidy(text) == expected


def test_items():
    found = items('f,-2,,1:3,"a,b",size=4,g(1,x)(2)h{a,b}$x,p.q,[a,(]')
    assert [item.kind for item in found] == [
        "name", "number", "range", "string", "assignment", "call", "group", "name", "set", "dollar", "other", "name",
    ]  # fmt: skip
    assert [part.text for part in found[5].parts] == ["1", "x"]


def test_the_scanner_numbers_tokens_as_the_grammar_does():
    interface = tables.__file__.replace("tables.py", "scanner.pxd")
    with open(interface) as file:
        tokens = re.findall(r"\w+", file.read().split("cdef enum Token:")[1].split("\n\n")[0])
    assert tokens == [*tables.TOKENS[:-1], "END"]


def test_ranks_that_the_runtime_knows(front):
    ranks = [front.node(name).value for name in ("d_", "exp_", "denom_", "G_", "e_")]
    assert ranks == [DELTA, POWER, DENOMINATOR, GAMMA, LEVI_CIVITA]


def test_wildcards(front):
    pattern = front.compiler.scope.pattern("f(x?xy[n]$k,?a,y?!{x?,1},y)")
    right = front.compiler.scope.formula("g(?a,n,y,z)", pattern)
    slots = {wildcard.name: slot for slot, wildcard in enumerate(pattern.wildcards)}
    x, y = (pattern.wildcards[slots[name]] for name in "xy")
    assert (x.restrictions[0].position, x.dollar) == (slots["n"], front.node("$k").value)
    assert y.restrictions[0].excluded
    assert y.restrictions[0].set.elements == (Node("wildcard", slots["x"]), Node("number", 1))
    assert pattern.formula.parts[-1] == front.node("y")
    assert right.parts == (
        Node("field", slots["a"]),
        Node("wildcard", slots["n"]),
        Node("wildcard", slots["y"]),
        front.node("z"),
    )


def test_blocks_nest(front):
    (statement,) = front.module("if (1); repeat Multiply x; elseif (2); else; term; sort; Discard; endterm; endif")
    (repeat,) = statement.action.body
    assert repeat.action.body[0].action == flow.Multiply(front.node("x"), False)
    (second,) = statement.action.otherwise
    assert (second.location.line, second.action.body) == (3, ())
    assert [len(stage) for stage in second.action.otherwise[0].action.stages] == [0, 1]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("Multiply x; S w", 2, "out of order"),
        ("Frobnicate x", 1, "Unrecognized"),
        ("Set value = 1", 1, "colon"),
        ("Multiply f(dimension_)", 1, "not supported"),
        ("S w{d=1/2}", 1, "Illegal option"),
        ("ToFloat", 1, "not supported"),
        ("Multiply 1.5", 1, "not supported"),
        ("Multiply x^2^3", 1, "power of a power"),
        ("Multiply (x", 1, "Unmatched"),
        ("Multiply 1/0", 1, "Division by zero"),
        ("Multiply T(x)", 1, "tensor"),
        ("Multiply p(mu,nu)", 1, "vector"),
        ("Multiply p.x", 1, "dotproduct"),
        ("Multiply x(1)", 1, "function arguments"),
        ("Multiply f(5_)", 1, "inside g_"),
        ("Multiply xy[3]", 1, "element"),
        ("Multiply xy[n]", 1, "index of a set"),
        ("Multiply xy", 1, "set"),
        ("Multiply f(x?)", 1, "pattern"),
        ("Multiply $unset", 1, "Undefined"),
        ("V x", 1, "already"),
        ("T f", 1, "tensor"),
        ("S a_b", 1, "name"),
        ("Set mixed:x,p", 1, "same type"),
        ("if (match(2*x)); endif", 1, "Coefficient"),
        ("if (count(x)); else; endif", 1, "pairs"),
        ("if (1); else; else; endif", 3, "after else"),
        ("repeat; Multiply x", 2, "Endrepeat"),
        ("if (1); repeat; endif; endrepeat", 3, "nesting"),
        ("goto 1; term; label 1; endterm", 1, "not supported"),
        ("endwhile", 1, "without"),
        ("goto 1; label 2", 1, "missing"),
    ],
)
def test_one_mistake_is_one_error(front, text, line, words):
    front.module(text)
    (message,) = front.messages
    assert message.startswith(f"t.frm Line {line} --> ")
    assert words in message
    assert front.compiler.failures == 1


def test_an_undeclared_name_is_reported_once(front):
    front.module("Multiply a+b(x); if (match(a)); Multiply c*a; endif")
    assert front.messages == [f"t.frm Line {n} --> Undeclared variable {a}" for n, a in ((1, "a"), (1, "b"), (3, "c"))]
    assert front.compiler.failures == 2


def test_a_repeated_statement_is_resolved_once(front):
    (first,) = front.module("Multiply f(x)")
    (second,) = front.module("S x,w; Multiply f(x)")
    assert second.action is first.action
    assert second.location.line == 2


def test_a_repeated_statement_follows_its_names(front):
    names = front.compiler.names
    snapshot = names.snapshot()
    assert front.module("S w; Multiply w")[0].action.factor.kind == "symbol"
    names.restore(snapshot)
    assert front.module("V w; Multiply w")[0].action.factor.kind == "vector"

    front.compiler.scope.declare_expression("F")
    assert front.module("Multiply F")[0].action.factor.kind == "expression"
    names.forget_expression("F")
    assert front.module("S F; Multiply F")[0].action.factor.kind == "symbol"

    for dimension in (3, 4, 3):
        front.module(f"Dimension {dimension}; I mu; I mu")
        assert names.find("mu").declaration.dimension == Node("number", dimension)


def test_only_news_are_handed_over(front):
    front.compiler.take_declarations()
    front.module("S x,y(:2); Auto S a; Multiply a1")
    assert front.compiler.take_declarations() == [
        Symbol("y", front.node("y").value, highest=2),
        Symbol("a1", front.node("a1").value),
    ]
