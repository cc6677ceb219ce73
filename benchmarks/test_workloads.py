"""Each workload on one core, under FORM and then under formc, whose output must be the same."""

import pytest
from measuring import FORM, FORMC, WORKLOADS, benchmarked, library_of, typical

each_workload = pytest.mark.parametrize("program", WORKLOADS, ids=lambda path: path.stem)


@each_workload
def test_workload(program, benchmark, record, tmp_path):
    form = typical([*FORM, "-q", program], tmp_path)
    library, build_seconds = library_of(program, tmp_path)
    _, cached_build_seconds = library_of(program, tmp_path)
    built = benchmarked(benchmark, [*FORMC, "-q", library], tmp_path)
    source = typical([*FORMC, "-q", program], tmp_path)
    generic = typical([*FORMC, "-q", "--tier", "generic", program], tmp_path)
    assert form.output == built.output == source.output == generic.output
    record(
        "Workloads",
        program.stem,
        FORM_s=form.seconds,
        library_s=built.seconds,
        library_ratio=form.seconds / built.seconds,
        source_ratio=form.seconds / source.seconds,
        kernels_gain=generic.seconds / built.seconds,
        FORM_MB=form.megabytes,
        formc_MB=built.megabytes,
        build_s=build_seconds,
        cached_build_s=cached_build_seconds,
    )
