"""What is not rewriting: starting, modules, reading, a product beside FLINT's own, and growth with size."""

import random
import time

import flint
import pytest
from measuring import FORM, FORMC, WORKLOADS, benchmarked, typical

MODULES = 20_000


def ten_lines():
    return "Symbols a,b,c;\nCFunction f;\nLocal F = (a+b)^3*f(c);\n.sort\nid a = b+c;\nid f(c?) = c^2;\n" + (
        "Bracket c;\nPrint;\n.end\n"
    )


def small_modules():
    module = "id x = y+`i';\nid y = x-`i';\n.sort\n"
    return f"Symbols x,y;\nLocal F = x^2;\n#do i = 1,{MODULES}\n{module}#enddo\nPrint;\n.end\n"


def long_expression():
    draw, lines, size = random.Random(1).randint, [], 0
    while size < 50e6:
        lines.append(
            f"+{draw(1, 10**6)}/{draw(1, 99)}*a^{draw(1, 30)}*b^{draw(1, 30)}*c^{draw(1, 30)}"
            f"*f({draw(-9, 9)},{draw(0, 9)},a)\n"
        )
        size += len(lines[-1])
    return f"Symbols a,b,c;\nCFunction f;\nLocal F =\n{''.join(lines)};\n.end\n"


def many_fills():
    draw = random.Random(2).randint
    fills = [
        f"Fill t({n // 300},{n % 300}) = {draw(1, 999)}/{draw(1, 99)}*x^{draw(1, 9)}-y*{n};\n" for n in range(10**5)
    ]
    return f"Symbols x,y;\nTable sparse t(2);\n{''.join(fills)}Local F = t(7,7)+t(333,99);\nPrint;\n.end\n"


@pytest.mark.parametrize(
    "make", [ten_lines, small_modules, long_expression, many_fills], ids=lambda make: make.__name__
)
def test_overhead(make, benchmark, record, tmp_path):
    text = ("Off Statistics;\n" if make is not long_expression else "") + make()
    (tmp_path / "a.frm").write_text(text)
    form = typical([*FORM, "-q", "a.frm"], tmp_path)
    formc = benchmarked(benchmark, [*FORMC, "-q", "a.frm"], tmp_path)
    assert form.output == formc.output
    columns = {"FORM_ms": 1000 * form.seconds, "formc_ms": 1000 * formc.seconds}
    if len(text) > 1e6:
        columns["formc_MB_per_s"] = len(text) / 1e6 / formc.seconds
    if make is small_modules:
        columns["formc_ms_per_module"] = 1000 * formc.seconds / MODULES
    record("Overheads", make.__name__.replace("_", " "), **columns, FORM_MB=form.megabytes, formc_MB=formc.megabytes)


def test_product_beside_flint(benchmark, record, tmp_path):
    """The time of product.frm's second module, which is the difference between two whole runs."""
    first = "Off Statistics;\nSymbols x,y,z,t;\nLocal F = (1+x+y+z+t)^16;\n.sort\n"
    (tmp_path / "without.frm").write_text(first + ".end\n")
    (tmp_path / "with.frm").write_text(first + "Skip F;\nLocal G = F*(F+1);\n.sort\n" * 10 + ".end\n")
    without = typical([*FORMC, "-q", "without.frm"], tmp_path)
    seconds = (benchmarked(benchmark, [*FORMC, "-q", "with.frm"], tmp_path).seconds - without.seconds) / 10
    power = (1 + sum(flint.fmpz_mpoly_ctx.get(tuple("xyzt"), "lex").gens())) ** 16
    started = time.perf_counter()
    for _ in range(10):
        product = power * (power + 1)
    own = (time.perf_counter() - started) / 10
    assert len(product) == 58905
    record("Beside FLINT", "product", fmpz_mpoly_ms=1000 * own, formc_ms=1000 * seconds)


def test_ten_times_the_terms(benchmark, record, tmp_path):
    program = next(path for path in WORKLOADS if path.stem == "expand")
    small = typical([*FORMC, "-q", "-D", "N=16", program], tmp_path)
    large = benchmarked(benchmark, [*FORMC, "-q", "-D", "N=22", program], tmp_path)
    spilled = typical([*FORMC, "-q", "--memory", "256M", "-D", "N=22", program], tmp_path, 1)
    form = typical([*FORM, "-q", "-D", "N=22", program], tmp_path, 1)
    assert form.output == large.output == spilled.output
    for name, run, terms in (
        ("N=16", small, 2_042_975),
        ("N=22", large, 20_160_075),
        ("N=22, --memory 256M", spilled, 20_160_075),
        ("N=22, FORM", form, 20_160_075),
    ):
        record("Growth of expand", name, seconds=run.seconds, ns_per_term=1e9 * run.seconds / terms, MB=run.megabytes)
