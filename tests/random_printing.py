"""Seeded programs that print random expressions in random ways."""

import random

FORMATS = (
    "normal", "C", "Fortran", "DoubleFortran", "QuadFortran", "Fortran90", "Fortran90,_dp", "pfortran", "Maple",
    "Mathematica", "Reduce",
)  # fmt: skip
DECLARATIONS = """Off statistics;
Symbols x,y,mass,[a+b];
Vectors p,q1;
Indices mu=0,nu=0;
CFunctions f,gamma;
Functions A;
Tensors T;
"""


def number(rng):
    digits = rng.choice((1, 1, 1, 2, 3, 5, 9, 10, 11, 20, 45, 130))
    return rng.randrange(10 ** (digits - 1), 10**digits)


def coefficient(rng):
    return rng.choice(("1", "1", f"{rng.randrange(2, 99)}", f"{number(rng)}", f"{number(rng)}/{number(rng)}"))


def argument(rng, depth):
    return (
        total(rng, rng.randint(1, 3), depth + 1)
        if rng.random() < 0.4
        else rng.choice(["x", "-p", "mu", "2", "-31", "f", "q1"])
    )


def factor(rng, depth):
    power = rng.choice((1, 1, 2, 13, -1, -2))
    choices = [f"{rng.choice(('x', 'y', 'mass', '[a+b]'))}^{power}"] * 4 + [f"p.{rng.choice(('p', 'q1'))}^{power}"]
    if depth < 2 and rng.random() < 0.5:
        arguments = ",".join(argument(rng, depth) for _ in range(rng.randint(0, 3)))
        choices = [f"{rng.choice(('f', 'gamma', 'A'))}({arguments})^{rng.choice((1, 1, 2))}"] * 3
        choices += ["T(p,mu,1)", "p(mu)", "q1(2)", "d_(mu,nu)", "g_(1,p,mu)", "gi_(2)", "1/(x+2*y)", "x^(y-1/2)"]
    return rng.choice(choices)


def total(rng, terms, depth=0):
    return "".join(
        rng.choice("+-") + "*".join([coefficient(rng), *(factor(rng, depth) for _ in range(rng.randint(0, 3)))])
        for _ in range(terms)
    )


def program(seed, language):
    rng = random.Random(f"{seed} {language}")
    lines = [DECLARATIONS, "On nospacesinnumbers;" if rng.random() < 0.1 and "ortran" not in language else ""]
    lines.append(f"Local F = {total(rng, rng.choice((1, 5, 20, 60)))};")
    lines.append(f"Format {language};")
    for option, chance in (("nospaces", 0.25), (f"float {rng.randint(3, 40)}", 0.1), (rng.randint(39, 120), 0.7)):
        if rng.random() < chance:
            lines.append(f"Format {option};")
    if rng.random() < 0.4:
        lines.append(f"Bracket {rng.choice(('x', 'x,f', 'x,y,mass,p,A'))};")
    way = rng.choice(
        ("Print", "Print", "Print +s", "Print +s", "Print +ss", "Print +sss", "Print[]", "%e", "%+E", "%$")
    )
    if way == "%$":
        lines.append('.sort\n#$a = F;\n#write "value = %$;", $a')
    elif way.startswith("%"):
        lines.append(f'.sort\n#write "      value = {way}|", F(value)')
    else:
        lines.append(f"{way};")
    return "\n".join([*lines, ".end\n"])
