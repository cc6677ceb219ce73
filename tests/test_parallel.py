"""Threads and ranks print what one worker prints, and a fault in any of them ends the job."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from running import FORMC, PROGRAMS, essentials, form_command, recorded_programs, run, run_in_copy

import formc

MPIEXEC = str(Path(sys.executable).with_name("mpiexec"))
FORCED = {"FORMC_TEST_PARALLEL": "1", "FORMC_TEST_BLOCK_TERMS": "7", "FORMC_TEST_CHUNK": "1000"}
OWN_PROGRAMS = sorted((PROGRAMS / "parallel").glob("*.frm"))

ENDLESS = """
Symbols a,b,c,d,e,f,g,h;
Local F = (a+b+c+d+e+f+g+h)^8;
.sort
#message started
#do round = 1,100000
id a = a+b+c+d;
.sort
id a = a-b-c-d;
.sort
#enddo
.end
"""


def command(ranks=1, threads=1, *options):
    launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, *FORMC, f"-w{threads}", *options]


def name_of(program):
    return f"{program.parent.name}/{program.stem}"


@pytest.fixture
def forced(monkeypatch):
    for name, value in FORCED.items():
        monkeypatch.setenv(name, value)


def check(program, workers):
    assert run_in_copy(workers, program) == program.with_suffix(".out").read_text("latin-1")


def run_text(text, folder, workers):
    (folder / "a.frm").write_text(text)
    return run([*workers, "-q", "a.frm"], folder)


@pytest.mark.parametrize(
    ("number", "program"), list(enumerate(recorded_programs())), ids=lambda value: str(value)[-30:]
)
def test_recorded_programs_with_threads_or_ranks(number, program, forced):
    crews = [(1, 2), (1, 3), (2, 1), (1, 4), (1, 2), (3, 1), (1, 3), (4, 1)]
    check(program, command(*crews[number % len(crews)], "--tier", "generic"))


@pytest.mark.parametrize("crew", [(1, 2), (1, 3), (1, 4), (2, 1), (3, 1), (4, 1), (2, 2)], ids=str)
@pytest.mark.parametrize("program", OWN_PROGRAMS, ids=name_of)
def test_every_crew(program, crew, forced):
    check(program, command(*crew, "--tier", "generic"))


@pytest.mark.parametrize("crew", [(1, 3), (2, 2)], ids=str)
@pytest.mark.parametrize("program", OWN_PROGRAMS, ids=name_of)
def test_with_kernels_and_a_tiny_budget(program, crew, forced, warm_cache):
    check(program, command(*crew, "--tier", "compiled", "--memory", "200K"))


@pytest.mark.parametrize("crew", [(1, 2), (2, 1)], ids=str)
@pytest.mark.parametrize("program", OWN_PROGRAMS, ids=name_of)
def test_as_users_run_it(program, crew):
    check(program, command(*crew))


def test_effects_happen_once(tmp_path, forced):
    text = """
    Symbols x,y;
    Local F = (x+y)^9;
    .sort
    #system echo once >> shell.txt
    #append <written.txt>
    #write <written.txt> "%e",F
    #close <written.txt>
    #message once
    .end
    """
    result = run_text(text, tmp_path, command(3, 2))
    assert (result.returncode, result.stdout.count("~~~once"), result.stderr) == (0, 1, "")
    assert (tmp_path / "shell.txt").read_text() == "once\n"
    assert (tmp_path / "written.txt").read_text().count("x^9") == 1


@pytest.mark.parametrize("crew", [(1, 3), (3, 1)], ids=str)
@pytest.mark.parametrize("bad", [1, 150, 300])
def test_an_error_on_one_worker_is_reported_once(bad, crew, tmp_path, forced):
    text = f"Symbol k;\nCFunction f;\nLocal F = sum_(k,1,300,f(k));\n.sort\nid f(k?) = 1/(k-{bad});\n.end\n"
    result = run_text(text, tmp_path, command(*crew))
    said = result.stdout + result.stderr
    assert result.returncode == 1
    assert said.count("Division by zero") == 1
    assert "a.frm Line 5" in said and f"f({bad})" in said


@pytest.mark.parametrize("option", ["-v", "--nonsense", "missing.frm"])
def test_only_the_first_rank_speaks(option, tmp_path):
    serial, parallel = (run([*command(ranks), "-q", option], tmp_path) for ranks in (1, 3))
    assert (parallel.returncode, parallel.stdout, parallel.stderr) == (serial.returncode, serial.stdout, serial.stderr)


def test_a_serial_run_does_not_load_mpi(tmp_path):
    (tmp_path / "a.frm").write_text("Symbol x;\nLocal F = x;\n.end\n")
    result = run([sys.executable, "-X", "importtime", "-m", "formc", "-w2", "-q", "a.frm"], tmp_path)
    assert "formc.parallel.crew" in result.stderr and "mpi4py" not in result.stderr


def started(workers, folder, text=ENDLESS):
    (folder / "a.frm").write_text("Off Statistics;" + text)
    job = subprocess.Popen(
        [*workers, "-q", "a.frm"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert job.stdout.readline() == "~~~started\n"
    time.sleep(0.5)
    return job


def descendants(pid):
    children = [
        int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()
    ]
    return [process for child in children for process in (child, *descendants(child))]


@pytest.mark.parametrize("crew", [(1, 2), (2, 2)], ids=str)
def test_an_interrupt_ends_the_job(crew, tmp_path):
    with started(command(*crew), tmp_path) as job:
        job.send_signal(signal.SIGINT)
        said = job.communicate(timeout=60)[0]
    assert job.returncode != 0
    assert said.count("interrupted") == 1 and "Traceback" not in said


@pytest.mark.parametrize("threads", [1, 2])
def test_an_interrupt_ends_a_product_that_would_take_minutes(threads, tmp_path):
    text = "Symbols x,y,z,t;\nLocal F = (1+x+y+z+t)^45;\n.sort\n#message started\nLocal G = F*(F+1);\n.end\n"
    with started(command(1, threads), tmp_path, text) as job:
        job.send_signal(signal.SIGINT)
        try:
            assert (job.communicate(timeout=30)[0], job.returncode) == ("formc: interrupted\n", 130)
        finally:
            job.kill()


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the ranks through /proc")
def test_a_killed_rank_ends_the_job(tmp_path):
    with started(command(3), tmp_path) as job:
        os.kill(descendants(job.pid)[-1], signal.SIGKILL)
        said = job.communicate(timeout=60)[0]
    assert job.returncode != 0 and "Traceback" not in said


def accounts(text, folder, workers):
    """Each worker's row of --profile: the terms that it generated, and the bytes that it sent."""
    result = run_text("Off Statistics;\n" + text, folder, [*workers, "--profile", "--tier", "generic"])
    assert result.returncode == 0, result.stdout + result.stderr
    rows = result.stderr.partition("bytes sent")[2].splitlines()[1:]
    return [[int(field.replace(",", "")) for field in row.split()[1:3]] for row in rows]


# Each takes many times as long as a module runs before the followers are called in. A product calls them at once.
ONE_HEAVY_TERM = {
    "power": "Local F = 1+(a+b+c+d+e+f(1)+f(2)+f(3))^21;",
    "product": "Local F = (1+a+b+c+d)^13*(2+a+b+c+d)^13;",
    "statements": "Local F = 1+f(0);\n#do i = 0,19\nid f(`i') = f({`i'+1})*(g(`i')+a);\n#enddo",
    "recursion": "Local F = 1+f(21);\nrepeat id f(n?pos_,?x) = f(n-1,?x,0)+f(n-1,?x,1);",
}


@pytest.mark.parametrize("crew", [(1, 2), (2, 1)], ids=str)
@pytest.mark.parametrize("kind", ONE_HEAVY_TERM)
def test_the_work_of_one_term_is_shared(kind, crew, tmp_path):
    text = f"Symbols a,b,c,d,e,n;\nCFunctions f,g;\n{ONE_HEAVY_TERM[kind]}\n.end\n"
    leader, follower = accounts(text, tmp_path, command(*crew))
    assert leader[0] > 0 and follower[0] > 0
    assert (follower[1] > 0) == (crew[0] > 1)


@pytest.mark.parametrize("crew", [(1, 2), (2, 1)], ids=str)
@pytest.mark.parametrize("copied", ["F", "F[a]"])
def test_copying_is_shared(copied, crew, tmp_path, forced):
    text = "Symbols a,b,c,d,e;\nLocal F = (1+a+b+c+d+e)^17;\nBracket a;\nModuleOption noparallel;\n.sort\n"
    leader, follower = accounts(f"{text}Drop F;\nLocal G = {copied};\n.end\n", tmp_path, command(*crew))
    assert leader[0] > 0 and follower[0] > 0


IN_PILES = """Symbols a,b,c,d,e,k;
CFunction f;
Local F = (1+a+b+c-d)^9*sum_(k,1,8,f(k)*k^30);
Local Unpackable = (1+a-b+c+d)^6*sum_(k,1,40,f(k)/(k^40+1));
.sort
id a = a+b-e+1/2;
.sort
id a = a-b+e-1/2;
id b = c+b-2;
.sort
id f(k?) = k^40+1;
Multiply replace_(a,1,b,2,c,3);
Print;
.end
"""


@pytest.mark.parametrize("crew", [(1, 1), (1, 3), (2, 1)], ids=str)
def test_a_substitution_for_many_terms_goes_pile_by_pile(crew, tmp_path, forced):
    ours, reference = (essentials(run_text(IN_PILES, tmp_path, each)) for each in (command(*crew), form_command()))
    assert ours == reference and "d^9" in ours


NEVER_PACKED = {"unlike denominators": ("/(k^3+2)", "1G"), "too long for the memory": ("*k", "16M")}


@pytest.mark.parametrize("crew", [(1, 3), (2, 1)], ids=str)
@pytest.mark.parametrize("reason", NEVER_PACKED)
def test_a_shared_product_that_cannot_be_packed_is_made_once(reason, crew, tmp_path):
    factor, memory = NEVER_PACKED[reason]
    text = f"""Off Statistics; Symbols x,y,k;
    Local F = sum_(k,1,900,x^k{factor});
    Local G = sum_(k,1,900,y^k);
    .sort
    Drop F,G;
    Local H = F*G;
    if ( count(x,1,y,1) > 4 ) Discard;
    Print;
    .end
    """
    serial, shared = (run_text(text, tmp_path, command(*each, "--memory", memory)) for each in ((1, 1), crew))
    assert "x^3*y" in serial.stdout and shared.stdout == serial.stdout


@pytest.mark.parametrize("statement", ["ModuleOption noparallel;", "$n = 1;", 'if ( count(a,1) > 99 ) Print "%t";'])
def test_some_modules_stay_on_one_worker(statement, tmp_path, forced):
    text = f"Symbols a,b,c;\nLocal F = (a+b+c)^30;\n{statement}\n.end\n"
    assert accounts(text, tmp_path, command(1, 2)) == []
    assert len(accounts(text.replace(statement, ""), tmp_path, command(1, 2))) == 2


@pytest.mark.parametrize("crew", [(1, 2), (2, 1)], ids=str)
def test_a_profile_ends_though_the_last_modules_were_too_short_to_share(crew, tmp_path):
    text = f"Symbols a,b,c,d;\n{ONE_HEAVY_TERM['product']}\n.sort\nDrop F;\nLocal G = a;\n.sort\nid a = b;\n.end\n"
    assert len(accounts(text, tmp_path, command(*crew))) == 2


def test_a_long_definition_reaches_other_ranks_only_if_they_read_it(tmp_path, forced):
    terms = "\n".join(f"+{number}*f({number % 7})" for number in range(100_000))
    text = f"Symbol x;\nCFunction f;\nLocal F = {terms};\nLocal G = (1+x)^9;\n.sort\n.end\n"
    unread = accounts(text, tmp_path, command(2))
    read = accounts(text.replace(".sort", "Multiply f(0);\nid x^9 = F;\n.sort"), tmp_path, command(2))
    assert unread[0][1] < len(terms) // 10 < read[0][1]


def test_a_statement_that_recurs_is_not_sent_to_other_ranks_each_time(tmp_path, forced):
    terms = "+".join(f"{number}*f({number})*x" for number in range(2000))
    loop = f"#do i = 1,ROUNDS\nif ( count(x,1) > 99 );\nid y = {terms};\nendif;\nid x = x+1;\n.sort\n#enddo\n"
    text = f"Symbols x,y;\nCFunction f;\nLocal F = (x+y)^9;\n{loop}.end\n"
    few, many = (accounts(text.replace("ROUNDS", rounds), tmp_path, command(2))[0][1] for rounds in ("4", "24"))
    assert many < 2 * few


def test_a_session_goes_on_after_an_error_on_another_thread():
    with formc.Session(workers=3) as session:
        session.run("Symbol k; CFunction f; Local F = sum_(k,1,30000,f(k));")
        with pytest.raises(formc.FormError, match="Division by zero"):
            session.run("id f(k?) = f(k)/(k-29999);")
        session.run("id f(k?) = k;")
        assert str(session["F"]) == "450015000"
