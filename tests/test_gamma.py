"""Traces of random strings agree with products of explicit Dirac matrices, however they are generated."""

import itertools
import random
import re

import pytest
from running import FORMC, run

VECTORS = "pqrstuvw"
INDICES = "abce"
AXES = range(4)


def kronecker(left, right):
    return [[x * y for x in upper for y in lower] for upper in left for lower in right]


def product(left, right):
    return [
        [sum(x * y for x, y in zip(row, column, strict=True)) for column in zip(*right, strict=True)] for row in left
    ]


def combination(weights, matrices):
    return [[sum(w * m[i][j] for w, m in zip(weights, matrices, strict=True)) for j in AXES] for i in AXES]


ONE, X, Y, Z = [[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]
UNIT = kronecker(ONE, ONE)
GAMMAS = [kronecker(Y, X), kronecker(Y, Y), kronecker(Y, Z), kronecker(X, ONE)]  # Euclidean, like d_
GAMMA5 = product(product(GAMMAS[0], GAMMAS[1]), product(GAMMAS[2], GAMMAS[3]))
CHIRALITIES = {"5_": GAMMA5, "6_": combination([1, 1], [UNIT, GAMMA5]), "7_": combination([1, -1], [UNIT, GAMMA5])}


def explicit_value(lines, vectors):
    """The product of the lines' traces, summed over their indices."""
    indices = [index for index in INDICES if any(index in line for line in lines)]
    matrices = CHIRALITIES | {name: combination(vector, GAMMAS) for name, vector in vectors.items()}
    total = 0
    for axes in itertools.product(GAMMAS, repeat=len(indices)):
        matrices.update(zip(indices, axes, strict=True))
        value = 1
        for line in lines:
            matrix = UNIT
            for name in line:
                matrix = product(matrix, matrices[name])
            value *= sum(matrix[axis][axis] for axis in AXES)
        total += value
    return total


def determinant(*rows):
    return sum(
        (-1) ** column * entry * determinant(*(row[:column] + row[column + 1 :] for row in rows[1:]))
        for column, entry in enumerate(rows[0])
    ) if rows else 1  # fmt: skip


def printed_value(text, vectors):
    names = {**vectors, "D": 4, "e_": determinant, "dot": lambda p, q: sum(x * y for x, y in zip(p, q, strict=True))}
    text = re.sub(r"(\w)\.(\w)", r"dot(\1,\2)", "".join(text.split()).replace("^", "**"))
    return sum(eval(term, names) for term in re.findall(r"[-+]?[^-+]+", text))


def random_lines(generator, line_count, has_chiralities):
    names = list(INDICES[: generator.randint(0, 3 if line_count > 1 else 4)]) * 2
    names += generator.choices(VECTORS[: generator.randint(2, 8)], k=generator.choice([4, 6, 8]))
    generator.shuffle(names)
    cut = 2 * generator.randint(1, len(names) // 2 - 1)
    lines = [names[:cut], names[cut:]] if line_count > 1 else [names]
    for line in lines:
        for _ in range(generator.randint(0, 2) * has_chiralities):
            line.insert(generator.randint(0, len(line)), generator.choice(list(CHIRALITIES)))
    return lines


@pytest.mark.parametrize("observer", ["", "$seen = 1;"], ids=["combined", "in order"])
@pytest.mark.parametrize(
    ("dimension", "line_count", "has_chiralities", "statements"),
    [
        ("D", 1, False, "Tracen,1;"),
        ("D", 2, False, "Tracen,1; Tracen,2;"),
        ("4", 1, True, "Trace4,1;"),
        ("4", 2, True, "Trace4,symmetrize,1; Trace4,2; Contract;"),
        ("4", 2, True, "Trace4,nocontract,1; Trace4,2; Contract;"),
    ],
)
def test_traces_equal_those_of_matrices(tmp_path, dimension, line_count, has_chiralities, statements, observer):
    generator = random.Random(statements)
    vectors = {name: [generator.randint(-3, 3) for _ in AXES] for name in VECTORS}
    cases = [random_lines(generator, line_count, has_chiralities) for _ in range(12)]
    program = [f"Off Statistics; Symbol D; Dimension {dimension};"]
    program += [f"Vectors {','.join(VECTORS)}; Indices {','.join(INDICES)};"]
    for number, lines in enumerate(cases):
        strings = (f"g_({line},{','.join(names)})" for line, names in enumerate(lines, 1))
        program.append(f"Local F{number} = {'*'.join(strings)};")
    (tmp_path / "traces.frm").write_text("\n".join([*program, statements, observer, "Print;", ".end", ""]))

    results = re.findall(r"F\d+ =(.*?);", run([*FORMC, "-q", "traces.frm"], tmp_path).stdout, re.DOTALL)

    expected = [explicit_value(lines, vectors) for lines in cases]
    assert any(expected)
    assert [printed_value(text, vectors) for text in results] == pytest.approx(expected, rel=1e-12, abs=1e-6)
