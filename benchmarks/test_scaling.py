"""Two workers against one, and what ranks exchange and hold."""

import shutil
from statistics import median

import pytest
from measuring import FORM, FORMC, MPIEXEC, ROUNDS, WORKLOADS, library_of, measure

# Each takes formc some ten seconds, and so more than five however a shared machine drifts. FORM would take minutes,
# so its gains are those at the standard sizes.
SIZES = {
    "determinant": 17,
    "dirac": 7,
    "expand": 21,
    "ordering": 12,
    "product": 32,
    "series": 42,
    "shift": 29,
    "stuffle": 7,
    "triangle": 31,
}
EXCHANGE_SIZES = {"expand": 20, "determinant": 16, "triangle": 27}

each_workload = pytest.mark.parametrize("program", WORKLOADS, ids=lambda path: path.stem)


@each_workload
def test_two_workers(program, record, tmp_path):
    """The three ways take turns, since the speed of a shared machine drifts."""
    run = [*FORMC, "-q", "-D", f"N={SIZES[program.stem]}", library_of(program, tmp_path)[0]]
    commands = (run, [*run[:-1], "-w2", run[-1]], [MPIEXEC, "-n", "2", *run])
    rounds = [[measure(command, tmp_path, one_core=False) for command in commands] for _ in range(ROUNDS)]
    assert len({each.output for runs in rounds for each in runs}) == 1
    serial, threads, ranks = (median(each.seconds for each in runs) for runs in zip(*rounds, strict=True))
    record(
        "Two workers",
        program.stem,
        N=SIZES[program.stem],
        serial_s=serial,
        threads_gain=serial / threads,
        MPI_gain=serial / ranks,
    )


@each_workload
def test_two_workers_of_form(program, record, tmp_path):
    """ParFORM's first rank only hands out terms, so it gets three ranks. It is compared with its own serial build."""

    def seconds(*command):
        return measure([*command, "-q", program], tmp_path, one_core=False).seconds

    record("FORM's two workers", program.stem, tform_gain=seconds(*FORM) / seconds(*FORM, "-w2"))
    form, parform, launcher = (shutil.which(name, path="/usr/bin") for name in ("form", "parform", "mpiexec"))
    if parform and launcher:
        gain = seconds(form) / seconds(launcher, "--allow-run-as-root", "--oversubscribe", "-n", "3", parform)
        record("FORM's two workers", program.stem, parform_gain=gain)


@pytest.mark.parametrize("ranks", [2, 4, 8])
@pytest.mark.parametrize("name", EXCHANGE_SIZES)
def test_exchange(name, ranks, record, tmp_path):
    program = next(path for path in WORKLOADS if path.stem == name)
    options = ["-q", "--profile", "-D", f"N={EXCHANGE_SIZES[name]}", library_of(program, tmp_path)[0]]
    table = measure([MPIEXEC, "-n", str(ranks), *FORMC, *options], tmp_path, one_core=False).errors
    rows = [[int(cell.replace(",", "")) for cell in row.split()] for row in table.splitlines()[-ranks:]]
    _, generated, sent, peaks = zip(*rows, strict=True)
    assert all(generated)
    record(
        "Exchange",
        f"{name}, {ranks} ranks",
        million_terms=sum(generated) / 1e6,
        MB_sent=sum(sent) / 2**20,
        bytes_per_term=sum(sent) / sum(generated),
        largest_rank_MB=max(peaks),
    )
