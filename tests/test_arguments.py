"""The argument statements and built-in functions against plain Python, on seeded random words."""

import random
import re
from collections import Counter
from fractions import Fraction
from itertools import permutations
from math import prod

import pytest
from running import FORMC, run

HEADER = "Off statistics;\nFormat 250;\nSymbols x,n;\nVector p;\nCFunctions f,g,case;\nCTensor T;\n"


def formc(tmp_path, body):
    (tmp_path / "case.frm").write_text(f"{HEADER}{body}\nPrint +s;\n.end\n")
    return run([*FORMC, "-q", "case.frm"], tmp_path)


def spelled(word, name="f"):
    return f"{name}({','.join(map(str, word))})"


def words(seed, letters, count=30, longest=7):
    draw = random.Random(seed)
    return [tuple(draw.choices(letters, k=draw.randint(1, longest))) for _ in range(count)]


def results(tmp_path, values, statement=""):
    """For each value, the words in f that the statement makes of it, with their coefficients."""
    result = formc(
        tmp_path, "Local F =" + "".join(f"\n+case({n})*{v}" for n, v in enumerate(values)) + f";\n{statement};"
    )
    assert result.returncode == 0, result.stdout
    found = [Counter() for _ in values]
    for sign, size, word, number in re.findall(r"([-+]) (?:(\d+)\*)?f\((.*?)\)\*case\((\d+)\)", result.stdout):
        found[int(number)][tuple(map(int, word.split(",")))] = int(sign + (size or "1"))
    return found


def shuffles(left, right):
    if not (left and right):
        return [left + right]
    return [left[:1] + rest for rest in shuffles(left[1:], right)] + [
        right[:1] + rest for rest in shuffles(left, right[1:])
    ]


def test_shuffle_counts_every_interleaving(tmp_path):
    pairs = list(zip(words(1, [0, 1, -1]), words(2, [0, 1]), strict=True))
    found = results(tmp_path, [f"{spelled(a)}*{spelled(b)}" for a, b in pairs], "Shuffle f")
    assert found == [Counter(shuffles(a, b)) for a, b in pairs]


def nested_sum(word, top, strict):
    if not word:
        return Fraction(1)
    return sum(
        Fraction((-1) ** i if word[0] < 0 else 1, i ** abs(word[0])) * nested_sum(word[1:], i - strict, strict)
        for i in range(1, top + 1)
    )


@pytest.mark.parametrize("sign", "+-")
def test_stuffle_multiplies_nested_sums(tmp_path, sign):
    triples = list(zip(*(words(seed, [1, 1, 2, -1, -3], count=8, longest=2) for seed in (3, 4, 5)), strict=True))
    found = results(tmp_path, ["*".join(map(spelled, triple)) for triple in triples], f"Stuffle f{sign}")
    for triple, terms in zip(triples, found, strict=True):
        expected = prod(nested_sum(word, 4, sign == "+") for word in triple)
        assert sum(size * nested_sum(word, 4, sign == "+") for word, size in terms.items()) == expected


def rotations(word):
    return [word[start:] + word[:start] for start in range(len(word))]


@pytest.mark.parametrize(
    ("statement", "reference"),
    [
        ("Symmetrize f", lambda word: tuple(sorted(word))),
        ("CycleSymmetrize f", lambda word: min(rotations(word))),
        ("RCycleSymmetrize f", lambda word: min(rotations(word) + rotations(word[::-1]))),
        ("Transform f,tolyndon(1,last)=(1,1)", lambda word: min(rotations(word))),
        ("Transform f,tolyndon>(last,1)=(1,1),reverse(1,last)", lambda word: max(rotations(word[::-1]))),
        ("Transform f,dedup(1,last)", lambda word: tuple(dict.fromkeys(word))),
        ("Transform f,explode(1,last),implode(1,last)", lambda word: word),
        ("Transform f,ZtoH(1,last),HtoZ(1,last)", lambda word: word),
        ("Transform f,encode(last,1):base=10", lambda word: (sum(digit * 10**n for n, digit in enumerate(word)),)),
    ],
)
def test_rearranges_words(tmp_path, statement, reference):
    cases = words(6, [1, 1, 2, -3], count=60)
    assert results(tmp_path, list(map(spelled, cases)), statement) == [{reference(word): 1} for word in cases]


def test_partitions_count_the_ways_to_pair_arguments(tmp_path):
    for word in [(1, 1, 1, 1, 2, 2), (1, 2, 3, 4, 5, 6), (1, 1, 2, 2, 3, 3)]:
        [found] = results(tmp_path, [spelled((0, "f", 2, *word), "partitions_")], "ChainIn f")
        pairings = Counter(
            sum(sorted(tuple(sorted(order[at : at + 2])) for at in (0, 2, 4)), ()) for order in permutations(word)
        )
        assert found == {pairing: count // 48 for pairing, count in pairings.items()}


def test_random_numbers_cover_their_range_and_follow_the_seed(tmp_path):
    def draws(seed):
        body = f"#setrandom {seed}\nLocal F = sum_(n,1,300,f(n)*random_(6)) + ranperm_(g,1,...,9);"
        return formc(tmp_path, body).stdout

    text = draws(1)
    assert {int(size or 1) for size in re.findall(r"\+ (?:(\d+)\*)?f", text)} == set(range(1, 7))
    assert sorted(re.search(r"g\((.*)\)", text)[1].split(",")) == list("123456789")
    assert text == draws(1) != draws(2)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("Transform f,reverse(1)", "two limits"),
        ("Transform f,twist(1,2)", "Unknown transformation"),
        ("Transform f,reverse(last-5,2)", "non-positive"),
        ("Transform f,encode(1,2):base=0", "at least 2"),
        ("Transform f,permute(0,1)", "Illegal argument number"),
        ("Transform f,ZtoH(1,last)", "integers other than zero"),
        ("Transform f,replace(1,last)=(x,p)", "another kind"),
        ("Symmetrize f (1,2),3", "same number of arguments"),
        ("Stuffle f", "either + or -"),
        ("SplitArg (1+x) f", "only one term"),
        ("Denominators T", "regular function"),
        ("$f = x;\nShuffle $f", "name of a function"),
        ("Multiply replace_(f,T)", "tensor"),
        ("Multiply mod_(1/2,4)", "Division by zero"),
        ("Multiply fac_(2000000000)", "too large"),
    ],
)
def test_faults_are_reported(tmp_path, statement, message):
    result = formc(tmp_path, f"Local F = f(1,x);\n{statement};")
    assert result.returncode > 0
    assert message in result.stdout.replace("\n", "")
    assert not result.stderr
