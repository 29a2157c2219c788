import io
import signal
import subprocess
import sys
from functools import partial

import pytest

from rwlang.cli import main


def pytest_addoption(parser):
    parser.addoption(
        "--update-golden", action="store_true", help="rewrite the expected output of golden scripts"
    )


@pytest.fixture(autouse=True)
def internal_errors_propagate(monkeypatch):
    monkeypatch.setenv("RW_DEBUG", "1")


@pytest.fixture
def words_in_batches(monkeypatch):
    """Has the word kernel reduce several words at once from the start, as it does in large systems."""
    native = pytest.importorskip("rwlang.runtime._native")
    monkeypatch.setattr(native, "WordCompletion", partial(native.WordCompletion, cached_nodes=0))


@pytest.fixture
def in_tmp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def rw(capsys, monkeypatch):
    """Runs the command in this process: rw("-e", "size") gives (exit code, stdout, stderr)."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        cap = sys.get_int_max_str_digits()
        try:
            code = main([str(argument) for argument in arguments])
        finally:
            sys.set_int_max_str_digits(cap)
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def spawn():
    """Starts the command as a process of its own."""
    started = []

    def start(*arguments, **options):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [sys.executable, "-m", "rwlang", *map(str, arguments)]
        # A test run in the background would hand down that Ctrl-C is ignored.
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            started.append(subprocess.Popen(command, encoding="utf-8", **(pipes | options)))
        finally:
            signal.signal(signal.SIGINT, previous)
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()
