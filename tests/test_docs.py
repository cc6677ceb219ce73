"""Runs the examples of README.md and docs/*.md with the formc that this Python imports, installed or not.

The fenced blocks of a page run in order, in a scratch folder that starts with a copy of `examples/`:

    ```form       is saved, if its first line is a comment that names a file: `* legendre.frm`
    ```sh         must succeed under `bash -e`
    ```console    each `$ command` must print the lines below it; `...` stands for any text
    ```python     must raise nothing. It shares its names with the page's other Python blocks
    ```pycon      is a doctest

A block in any other language is not run, nor one with `norun` after its language.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(form|sh|console|python|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if BLOCK.search(page.read_text())]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def shell(script):
    return subprocess.run(
        ["bash", "-e", "-c", script],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
    )


def run_form(text, names):
    if named := re.match(r"\* (\S+\.(?:frm|h|prc))\n", text):
        Path(named[1]).write_text(text)


def run_sh(text, names):
    result = shell(text)
    assert result.returncode == 0, f"{text}\n{result.stdout}"


def run_console(text, names):
    assert text.startswith("$ ")
    for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        printed = shell(command).stdout
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"$ {command}\n{printed}"


def run_python(text, names):
    exec(compile(text, "<example>", "exec"), names)


def run_pycon(text, names):
    test = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    report = []
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
    assert outcome.attempted and not outcome.failed, "".join(report)
    names.update(test.globs)


RUNNERS = {"form": run_form, "sh": run_sh, "console": run_console, "python": run_python, "pycon": run_pycon}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", os.pathsep.join((sysconfig.get_path("scripts"), os.environ["PATH"])))
    names = {"__name__": "__main__"}
    try:
        for language, text in BLOCK.findall(page.read_text()):
            RUNNERS[language](text, names)
    finally:
        for name, module in list(sys.modules.items()):  # libraries that the page has imported
            if str(vars(module).get("__file__")).startswith(str(tmp_path)):
                del sys.modules[name]


def test_a_wrong_example_is_noticed():
    for runner, text in ((run_console, "$ echo a\nb\n"), (run_pycon, ">>> 1\n2\n"), (run_sh, "false\ntrue\n")):
        with pytest.raises(AssertionError):
            runner(text, {})
