"""Real packages, from a clone of github.com/form-dev/form-bench that the variable FORM_BENCH names."""

import os
import shutil
from pathlib import Path

import pytest
from measuring import FORM, FORMC, benchmarked, library_of, typical

# Smaller sizes than the programs' own, by the definitions that they replace.
SIZES = {
    "trace": {'NUM "14"': 'NUM "12"'},
    "color": {'SIZE "8"': 'SIZE "7"'},
    "chromatic": {'N "14"': 'N "11"'},
    "minceex": {'POW "8"': 'POW "4"'},
    "mbox1l": {'n3 "3"': 'n3 "2"', 'n4 "3"': 'n4 "2"'},
    "forcer": {'dot "6"': 'dot "2"'},
}
LEFT_OUT = ("#terminate", "#printtimes")  # their checks know only their own sizes, and times differ


def resized(name, folder):
    if "FORM_BENCH" not in os.environ:
        pytest.skip("FORM_BENCH does not name a clone of form-bench")
    program = shutil.copytree(Path(os.environ["FORM_BENCH"], "tests", name), folder / name) / f"{name}.frm"
    lines = program.read_text("latin-1").splitlines(keepends=True)
    text = "".join(line for line in lines if not line.strip().lower().startswith(LEFT_OUT))
    for old, new in SIZES[name].items():
        assert f"#define {old}" in text
        text = text.replace(f"#define {old}", f"#define {new}")
    before, end, after = text.rpartition("\n.end")
    before = before.partition("\n*--#[ Check")[0]  # color's names expressions that only its own size has
    program.write_text(f"{before}\nPrint;{end}{after}", "latin-1")
    return program


@pytest.mark.parametrize("name", SIZES)
def test_package(name, benchmark, record, tmp_path):
    program = resized(name, tmp_path)
    form = typical([*FORM, "-q", program.name], program.parent)
    library, _ = library_of(program, tmp_path, "--train")
    trained = benchmarked(benchmark, [*FORMC, "-q", library], program.parent)
    source = typical([*FORMC, "-q", program.name], program.parent)
    assert form.output == trained.output == source.output
    record(
        "Packages",
        name,
        FORM_s=form.seconds,
        trained_s=trained.seconds,
        trained_ratio=form.seconds / trained.seconds,
        source_ratio=form.seconds / source.seconds,
        FORM_MB=form.megabytes,
        formc_MB=trained.megabytes,
    )
