"""Loads and uses damaged saved files: `python tests/fuzz/saved.py [--cases N] [--seed FIRST]`.

Most damage is done below the compression, whose checksums would otherwise catch it. All that may come of a file is
a result or an error message. Each case runs in a child process, so that a crash is reported with its seed.
"""

import argparse
import io
import json
import os
import random
import signal
import struct
import sys
import tempfile
import traceback
import zlib
from array import array
from pathlib import Path

from formc.options import Options
from formc.session import Session
from formc.transpiler.builtins import FUNCTIONS

SAVING = """Off Statistics;
S x,y(-2:5),n,w#=3; V p,q; I mu=n,nu,ro=n:w; CF f,s(symmetric),a(antisymmetric); F A; CT T; Table relax t(1:2);
G F = (x + i_*y/3 + 2^70/7*p.q^-1*w)^2 + f(x+1/2,-p,mu,A,-7,f(2^40*y+f))*A(q)*s(1,n) + p(mu)*q*d_(nu,ro)
    + T(p,nu,1)*e_(mu,ro,p,q) + g_(1,5_,p,mu) + 1/(x+y) + x^n + a(x,y)*t(1) + T(N1_?,N1_?) + fac_(n)*sum_(x,1,n,x);
G G(x,p,mu,f) = f(x)*p(mu)*x^2 + p.p;
B x,p.q,f;
.store
S x,y;
G H = x^2 - y^2;
G E = x/(1+y) + 3;
ToPolynomial;
Factorize H;
.store
Save good.sav;
.end
"""
USING = """S z(:4); V v; I i; CF h;
Load case.sav;
L A1 = F*(1+z); L A2 = G(-z,v,i,h); L A3 = H; L A4 = F[1] + E + termsin_(G);
Print;
.sort
Trace4 1; Contract; id h(?a) = 1; Renumber; Multiply 2;
B z;
Print +s;
.store
Save again.sav;
.end
"""
START = 32  # bytes before the first record
SECONDS = 20
WORDS = (0, 1, -1, 2, 3, 4, 5, 8, 9, 11, 12, 32, 38, 39, 127, 2**20, 2**24, 2**26, 2**27, -(2**26), 2**31 - 1, -(2**31))
VALUES = (None, True, -1, 0, 3, 21, 150, 2**31, 2**70, 1.5, "", "x", "g_", "d_", "replace_", "(later)", "$a", "\u20ac")
SHAPES = ([], {}, [[]], ["symbol", 7, []], ["dot", None, []], ["number", -5, []], ["function", 150, [1]])


def execute(text):
    Path("case.frm").write_text(text)
    output = io.BytesIO()
    code = Session(Options("case.frm", quiet=True, tier="generic", memory=64 << 20), [output]).execute()
    return code, output.getvalue()


def records_of(data):
    start = START
    while start < len(data):
        (length,) = struct.unpack_from("<Q", data, start)
        yield zlib.decompress(data[start + 8 : start + 8 + length])
        start += 8 + length


def spoil_words(record, rng):
    words = array("i", record)
    for _ in range(rng.choice([1, 1, 1, 2, 5])):
        place = rng.randrange(len(words))
        near = words[place] + rng.choice([-8, -2, -1, 1, 2, 8])
        flipped = words[place] ^ 1 << rng.randrange(31)
        words[place] = max(-(2**31), min(2**31 - 1, rng.choice([near, flipped, rng.choice(WORDS), rng.choice(words)])))
    return words.tobytes()[: rng.randrange(len(record)) if rng.random() < 0.03 else None]


def places_in(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if isinstance(tree[key], dict | list):
            yield from places_in(tree[key])


def spoil_contents(record, rng):
    contents = json.loads(record)
    places = list(places_in(contents))
    holder, key = rng.choice(places)
    alike = [other[name] for other, name in places if name == key]
    if rng.random() < 0.15:
        functions = [variable for variable in contents[0]["variables"] if variable["kind"] == "function"]
        rng.choice(functions)["name"] = rng.choice(list(FUNCTIONS))
    elif rng.random() < 0.1:
        del holder[key]
    else:
        holder[key] = json.loads(json.dumps(rng.choice(rng.choice([VALUES, SHAPES, alike, alike]))))
    return json.dumps(contents).encode()


def spoiled(data, rng):
    if rng.random() < 0.05:
        place = rng.randrange(len(data))
        return data[:place] + rng.randbytes(rng.randint(0, 8)) + data[place + rng.choice([1, 8, len(data)]) :]
    records = list(records_of(data))
    number = rng.choice([0, 0, 1, 1, rng.randrange(len(records))])
    records[number] = (spoil_words if number else spoil_contents)(records[number], rng)
    return data[:START] + b"".join(struct.pack("<Q", len(packed)) + packed for packed in map(zlib.compress, records))


def outcome(data):
    """The exit code of a child that uses the file: 0 for a result, 1 for an error message."""
    Path("case.sav").write_bytes(data)
    if (child := os.fork()) == 0:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(SECONDS)
        try:
            code, printed = execute(USING)
            os._exit(0 if code == 0 else 1 if printed else 2)
        except BaseException:
            traceback.print_exc()
            os._exit(2)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        assert execute(SAVING)[0] == 0
        good = Path("good.sav").read_bytes()
        Path("case.sav").write_bytes(good)
        assert execute(USING)[0] == 0
        seeds = range(options.seed, options.seed + options.cases)
        outcomes = {seed: outcome(spoiled(good, random.Random(seed))) for seed in seeds}
    faults = {seed: code for seed, code in outcomes.items() if code not in (0, 1)}
    print(f"{len(outcomes)} cases: {list(outcomes.values()).count(1)} refused; faults by seed: {faults or 'none'}")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
