import os
import shutil
import signal

import pytest

from rwlang.notebook import Notebook
from rwlang.runtime.budget import Budget
from rwlang.settings import default_memory

pytest.importorskip("IPython")
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

S3 = "%%rw\nmonoid S3 = <a, b | a^2, b^3, (ab)^2>\n"


@pytest.fixture
def cell(in_tmp, tmp_path_factory, monkeypatch):
    """Runs a cell in a real shell: gives whether it succeeded, what it displayed, and what it printed."""
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path_factory.mktemp("ipython")))
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))

    def run(text):
        with capture_output() as captured:
            outcome = shell.run_cell(text)
        return (
            outcome.success,
            [output.data for output in captured.outputs],
            captured.stdout + captured.stderr,
        )

    assert run("%load_ext rwlang")[0]
    yield run
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()


def test_state_lasts_and_python_is_not_substituted(cell):
    assert cell("%%rw\nmonoid cyclic(n) = <a | a^{n}>\nuse cyclic(5)") == (True, [], "")
    assert cell("%rw size")[1] == [{"text/plain": "5"}]
    assert cell("n = 2\n%rw monoid c(n) = <a | a^{n}>; use c(7); size")[1] == [{"text/plain": "7"}]


def test_rules_are_an_escaped_table(cell):
    _, (shown,), _ = cell('%%rw\nmonoid M = <"<i>" | "<i>"^2>\nrules')
    assert "<table>" in shown["text/html"] and "&lt;i&gt;" in shown["text/html"]
    assert "<i>" not in shown["text/html"]
    assert shown["text/plain"] == '"<i>"^2 -> 1'


def test_long_lists_are_cut_unless_all_is_asked(cell):
    _, (shown,), _ = cell("%%rw\nmonoid N = <a | >\nelements 80")
    assert shown["text/html"].count("<tr>") == 51 and "30 more" in shown["text/html"]
    assert cell("%rw --all elements 80")[1][0]["text/plain"].endswith("a^79")


@pytest.mark.skipif(shutil.which("dot") is None, reason="needs Graphviz")
def test_pictures_are_inline_and_a_file_only_when_named(cell, in_tmp):
    assert "<svg" in cell(S3 + "draw cayley")[1][0]["image/svg+xml"]
    assert not list(in_tmp.iterdir())
    _, (shown,), _ = cell('%rw draw automaton "a.png"')
    assert shown["text/plain"] == "a.png" and "<svg" in shown["image/svg+xml"]
    assert (in_tmp / "a.png").read_bytes().startswith(b"\x89PNG")


def test_an_error_has_a_caret_and_no_traceback(cell):
    success, _, printed = cell(S3 + "normal a q")
    assert not success and "  | normal a q\n  |          ^" in printed
    assert "Traceback" not in printed and "Stopped" not in printed
    assert cell("%rw size")[1] == [{"text/plain": "6"}]


def test_a_wrong_expectation_fails_the_cell(cell):
    success, _, printed = cell(S3 + "size => 7")
    assert not success and "expected 7, but got 6" in printed


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_an_interrupt_stops_the_cell_and_keeps_the_work(cell, monkeypatch):
    def interrupt(budget, task, rules=0, **counts):
        if rules >= 20 and not budget.cancel.is_set():
            signal.raise_signal(signal.SIGINT)

    with monkeypatch.context() as patch:
        patch.setattr(Budget, "report", interrupt)
        success, (shown,), printed = cell("%%rw\nmonoid B = <a, b | aba = bab>\ncomplete\ncompare a, b")
    assert not success and "interrupted" in shown["text/plain"] and "Traceback" not in printed
    # A fresh completion would stop at the first few rules.
    stands = shown["text/plain"].split("stands at ")[1].split()[0]
    _, (resumed,), _ = cell("%rw set max_rules 1; complete")
    now = resumed["text/plain"].split("stands at ")[1].split()[0]
    assert int(now.replace(",", "")) >= int(stands.replace(",", "")) >= 20


def test_max_memory_has_its_default():
    assert Notebook()._evaluator.settings.max_memory == default_memory()
