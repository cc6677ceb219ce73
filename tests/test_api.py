"""Running programs from Python: sources, options, inputs, errors, and the independence of runs."""

import gc
import io
import os
import pickle
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
from running import run

import formc

POWER = "Symbol x; Local F = (1+x)^`N';"
COPY = "Local G = F;"
ENDLESS = "Symbol x; Local F = x;\nLabel 1; Goto 1;"


def test_importing_formc_loads_nothing_else(tmp_path):
    script = "import sys, formc; print([name for name in sys.modules if name.startswith('formc.')])"
    assert run([sys.executable, "-c", script], tmp_path).stdout == "[]\n"


def test_text_files_and_programs_are_sources(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "power.frm").write_text(f"{POWER}\n.end\n")
    for source in (POWER, "power", "power.frm", tmp_path / "power.frm", formc.load(POWER)):
        assert str(formc.run(source, defines={"N": 2})["F"]) == "1 + 2*x + x^2"


def test_a_compiled_program_needs_no_files_and_can_be_imported(tmp_path, monkeypatch):
    (tmp_path / "names.h").write_text("Symbol x;\n")
    text = "#include names.h\nLocal F = x^`N'; id x^2 = 3;"
    program = formc.compile(text, tmp_path / "built_here.so", path=tmp_path, defines={"N": 2})
    (tmp_path / "names.h").unlink()
    monkeypatch.syspath_prepend(tmp_path)
    import built_here

    assert program.run()["F"] == 3
    assert built_here.run(defines={"N": 4})["F"] == 9
    assert formc.run(built_here, defines={"N": 6})["F"] == 27


def test_training_runs_the_program_with_its_inputs(capsys):
    program = formc.compile("Symbol x; Local G = F; id x = 2; Print;", train=True, inputs={"F": "x^5"})
    assert capsys.readouterr().out.split() == ["G", "=", "32;"]
    assert program.run(inputs={"F": "x^3"})["G"] == 8


def test_compiling_warns_of_a_fault_that_a_run_will_meet():
    with pytest.warns(UserWarning, match="Unrecognized statement") as caught:
        formc.compile("Nonsense; Local G = Input;")
    assert len(caught) == 1


def test_output_goes_to_standard_output_or_to_a_file(capsys):
    text = '#write "π ≈ `PI\'"\nLocal F = 1;'
    formc.run(text, defines={"PI": "３"})  # noqa: RUF001
    assert capsys.readouterr().out == "π ≈ ３\n"  # noqa: RUF001
    formc.run(text, defines={"PI": 3}, quiet=False, output=(file := io.StringIO()))
    assert capsys.readouterr().out == ""
    assert all(part in file.getvalue() for part in ("formc ", "    Local F = 1;", "Terms in output"))


def test_the_result_has_active_hidden_and_stored_expressions_and_dollars():
    result = formc.run("""
        Symbols x,y; CFunction f;
        Global Stored = x;
        .store
        Symbols y,x; CFunction f;
        Local Hidden = y; Local Dropped = 1; Local Active = f(1,x);
        .sort
        Hide Hidden; Drop Dropped;
        id f(?a$field) = f(?a);
        $sum = 1/2+x;
        $none = 0;
    """)
    assert {name: str(value) for name, value in result.items()} == {"Stored": "x", "Hidden": "y", "Active": "f(1,x)"}
    assert {name: str(value) for name, value in result.dollars.items()} == {
        "field": "(1,x)",
        "sum": "1/2 + x",
        "none": "0",
    }
    assert pickle.loads(pickle.dumps(result)).dollars == result.dollars
    with pytest.raises(KeyError):
        result["Dropped"]


@pytest.mark.parametrize("number", [0, -7, Fraction(-2, 3), 10**6000, Fraction(1, 3**200)], ids=type)
def test_numbers_go_in_and_come_out(number):
    assert formc.run(COPY, inputs={"F": number})["G"].to_fraction() == number


def test_text_is_read_under_the_declarations_of_the_program():
    program = "AutoDeclare Vector p; Index mu; Function A,B;\n.sort\nLocal G = F;"
    result = formc.run(program, inputs={"F": "p1(mu)*p2(mu)*(A*B-B*A)*h(z)\n + Other", "Other": "z;"})
    assert str(result["G"]) == "z + A*B*h(z)*p1.p2 - B*A*h(z)*p1.p2"


@pytest.mark.parametrize(
    "use",
    ["#if termsin(F) == 2\nLocal G = 2;\n#endif", "#$n = termsin_(F);\nLocal G = $n;", "#do t = F\n#enddo\nL G=2;"],
)
def test_the_preprocessor_sees_an_input(use):
    assert formc.run(use, inputs={"F": "a+b"})["G"] == 2


def test_text_may_be_written_as_form_prints_or_reads_it():
    assert str(formc.Expression("12\\\n   34*p.q\r\n\t+ f + f(x1,...,x3);")) == "1234*p.q + f + f(x1,x2,x3)"


def test_an_input_is_stored_whether_or_not_it_is_used():
    assert formc.run("Local G = 1;", inputs={"F": "2"}) == {"F": 2, "G": 1}
    with pytest.raises(formc.FormError, match="Choose another name"):
        formc.run("Local F = F^2;", inputs={"F": "x"})


def test_a_part_of_an_expression_brings_only_its_own_names():
    result = formc.run("Symbols x,p; Local F = p*x; $d = x; Bracket p;")
    for part in (result["F"]["p"], result.dollars["d"]):
        assert str(formc.run("Vector p; Local G = F*p.p;", inputs={"F": part})["G"]) == "p.p*x"


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({"define": {}}, TypeError),
        ({"inputs": {"F": 0.5}}, TypeError),
        ({"inputs": {"F;G": 1}}, ValueError),
        ({"output": "a.log"}, TypeError),
        ({"workers": 0}, ValueError),
        ({"memory": "plenty"}, ValueError),
        ({"temporary_folder": "/no/such/folder"}, ValueError),
    ],
)
def test_wrong_arguments(options, kind):
    with pytest.raises(kind):
        formc.run(COPY, **options)


@pytest.mark.parametrize(
    ("source", "options", "place", "message"),
    [
        ("Symbol x;\nLocal F = y;", {}, ("<text>", 2), "Undeclared variable y"),
        ("Symbol x; Local F = x;\n\nid x = 1/(x-x);", {}, ("<text>", 3), "Division by zero"),
        ("\n#include missing.h\n", {}, ("<text>", 2), "missing.h"),
        ("\n#terminate 3\n", {}, ("<text>", 2), "code 3"),
        ("#system true\n", {"shell": False}, ("<text>", 1), "#system"),
        (COPY, {"inputs": {"F": "x+*"}}, ("<F>", 1), ""),
        (COPY, {"inputs": {"F": "1/0"}}, ("<F>", 1), "Division by zero"),
        (COPY, {"inputs": {"F": "x\u2212y"}}, ("<F>", 1), "typographic minus"),
        ("Local F = 1", {}, (None, None), "needs a semicolon"),
        ("missing.frm", {}, (None, None), "missing.frm"),
        ("missing.so", {}, (None, None), "missing.so"),
    ],
)
def test_a_fault_is_an_exception_with_its_place(source, options, place, message, capfd):
    with pytest.raises(formc.FormError) as caught:
        formc.run(source, **options)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line) == place
    assert message in error.message
    assert error.message in str(error)
    assert capfd.readouterr() == ("", "")


def test_a_fault_in_a_procedure_has_the_line_of_its_file(tmp_path):
    (tmp_path / "p.h").write_text("* one\n* two\n#procedure p\nid y = 1;\n#endprocedure\n")
    with pytest.raises(formc.FormError) as caught:
        formc.run("#include p.h\n#call p\n", path=[tmp_path])
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "p.h"), 4)


@pytest.mark.parametrize("text", [ENDLESS, '#do i = 1,2\n#redefine i "0"\n#enddo\n'])
def test_a_timeout(text):
    with pytest.raises(formc.Stopped, match="time limit") as caught:
        formc.run(text, timeout=0.05)
    assert len(caught.traceback) < 10


def test_timeoutafter_works_in_a_thread():
    with ThreadPoolExecutor(1) as pool:
        error = pool.submit(formc.run, f"#timeoutafter 1\n{ENDLESS}", timeout=300).exception()
    assert (type(error), error.line) == (formc.FormError, 1)


def test_another_thread_can_stop_a_run():
    stop = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(formc.run, ENDLESS, stop=stop, timeout=300)
        time.sleep(0.05)
        stop.set()
        assert running.exception().message == "Stopped"


def test_an_interrupt_reaches_the_caller():
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            formc.run(ENDLESS, timeout=300)
    finally:
        signal.signal(signal.SIGALRM, before)
    assert formc.run(POWER, defines={"N": 0})["F"] == 1


def test_runs_in_threads_are_independent():
    program = formc.load("""
        Symbols x,y; CFunction rat; PolyRatFun rat;
        #$n = `N';
        Local F = (rat(1,x+`N')+y)^12*2^(100*$n);
        id y = 1;
    """)
    expected = [str(program.run(defines={"N": n})["F"]) for n in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda n: program.run(defines={"N": n % 8})["F"], range(48)))
    assert list(map(str, found)) == expected * 6
    assert len(set(expected)) == 8


def process_state():
    import resource

    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGALRM, signal.SIGPIPE)]
    limits = resource.getrlimit(resource.RLIMIT_STACK), sys.getrecursionlimit(), gc.get_threshold(), gc.isenabled()
    return handlers, limits, os.getcwd(), dict(os.environ), threading.active_count(), len(os.listdir("/dev/fd"))


def test_a_run_leaves_the_process_as_it_was():
    formc.run(POWER, defines={"N": 1})
    before = process_state()
    formc.run(f"#timeoutafter 300\n{POWER}", defines={"N": 30}, workers=2, timeout=300)
    with pytest.raises(formc.FormError):
        formc.run("Local F = 1/0;", workers=2)
    assert process_state() == before


@pytest.mark.measures_memory
def test_repeated_runs_do_not_grow_the_memory(tmp_path):
    """A leak of one kB in each run would show."""
    script = """if 1:
        import formc, gc
        from formc.budget import memory_in_use
        program = formc.load("S x,n; CF f; L G = F*f(3); repeat id f(n?pos_) = 2^70*n*f(n-1); $n = 1; B x;")
        def measure(runs):
            for n in range(runs):
                assert str(program.run(inputs={"F": f"(x+{n})^4"})["G"]["x^4"])
                if n % 10 == 0:
                    try:
                        program.run(inputs={"F": "1/0"})
                    except formc.FormError:
                        pass
            gc.collect()
            return memory_in_use()
        print(-measure(200) + measure(500))
    """
    assert int(run([sys.executable, "-c", script], tmp_path, check=True).stdout) < 500_000


@pytest.mark.measures_memory
def test_threads_that_end_give_their_memory_back(tmp_path):
    """FLINT would keep 200 kB for each."""
    script = """if 1:
        import formc, threading
        from formc.budget import memory_in_use
        def measure(runs):
            for _ in range(runs):
                thread = threading.Thread(target=formc.run, args=["Symbol x; Local F = (2^70+x)^5;"])
                thread.start()
                thread.join()
            return memory_in_use()
        print(-measure(20) + measure(100))
    """
    assert int(run([sys.executable, "-c", script], tmp_path, check=True).stdout) < 4_000_000


@pytest.mark.parametrize("workers", [1, 2])
def test_a_result_beyond_the_budget_outlives_its_run(workers, tmp_path):
    text = "Symbols a,b,c,d,e; Global F = (a+b+c+d+e)^30; Bracket a;"
    large = formc.run(text, memory="1M", temporary_folder=tmp_path, workers=workers)["F"]
    gc.collect()
    assert len(large) == 46376
    assert sum(term.coefficient for term in large) == 5**30
    assert large["a^29"] == formc.Expression("30*(b+c+d+e)")
    collapse = "Symbols e,d,c,b,a; Local G = F; id a = 1; id b = 1; id c = 1; id d = 1; id e = 1;"
    assert formc.run(collapse, inputs={"F": large}, memory="1M", temporary_folder=tmp_path)["G"] == 5**30
    assert not list(tmp_path.iterdir())


def test_a_large_input_is_not_used_up():
    names = "Symbols a,b,c,d,e;"
    large = formc.run(f"{names} Local F = (a+b+c+d+e)^25;")["F"]
    text = large.text()
    for _ in range(2):
        result = formc.run(f"{names} Local G = F;\n.sort\nMultiply 2;\n.sort\nid a = 0;", inputs={"F": large})
        assert len(result["G"]) == 3276
    assert large.text() == text
