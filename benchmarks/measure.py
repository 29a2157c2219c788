"""Measurements, each in a child process with a time limit. Needs a POSIX system."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Literal, NamedTuple, TypeAlias

# Seconds that a Python child may spend outside its timed part.
PREPARATION = 120


class Measurement(NamedTuple):
    """`answer` must be the same for all the tools that finish. For a failure it is the message."""

    status: Literal["finished", "stopped", "failed"]
    seconds: float
    peak_bytes: int
    answer: str = ""


# Makes one measurement, given the time limit.
Trial: TypeAlias = Callable[[float], Measurement]


class Case(NamedTuple):
    """One task and each tool's trial of it, rw's first."""

    name: str
    trials: Mapping[str, Trial]
    qualifies: Callable[[], bool] = lambda: True  # may be slow, so it is asked only of a chosen case


def best_of(trial: Trial, repeat: int, limit: float) -> Measurement:
    """The fastest of `repeat` runs. A tool that is stopped or fails is not run again."""
    runs = [trial(limit)]
    while len(runs) < repeat and runs[-1].status == "finished":
        runs.append(trial(limit))
    if runs[-1].status == "failed":
        return runs[-1]
    if len(answers := {run.answer for run in runs if run.status == "finished"}) > 1:
        return runs[0]._replace(status="failed", answer=f"answered {' and '.join(sorted(answers))}")
    return min(runs, key=lambda run: run.seconds)


def run_command(command: Sequence[str], limit: float, until: str | None = None) -> Measurement:
    """Time a program to its exit, or to the first line that contains `until`. Its output is the answer."""
    output, reached = [], None
    expired = threading.Event()
    started = perf_counter()
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    ) as child:

        def stop() -> None:
            if reached is None:
                expired.set()
                with suppress(ProcessLookupError):
                    os.kill(child.pid, signal.SIGKILL)

        timer = threading.Timer(limit, stop)
        timer.start()
        try:
            for line in child.stdout or ():
                if reached is None and until is not None and until in line:
                    reached = perf_counter()
                output.append(line)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            seconds = (reached or perf_counter()) - started
        finally:
            timer.cancel()
            child.kill()
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    text = "".join(output).strip()
    if expired.is_set() or child.returncode == -signal.SIGALRM:
        return Measurement("stopped", limit, peak)
    if child.returncode or (until is not None and reached is None):
        last_line = text.rpartition("\n")[2]
        return Measurement("failed", seconds, peak, f"exit code {child.returncode}: {last_line}")
    return Measurement("finished", seconds, peak, text)


class Stopwatch:
    """Times the part of a function that counts. The system ends the process if that passes the limit."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.seconds: float | None = None

    @contextmanager
    def running(self) -> Iterator[None]:
        signal.setitimer(signal.ITIMER_REAL, self.limit)
        started = perf_counter()
        yield
        self.seconds = perf_counter() - started
        signal.setitimer(signal.ITIMER_REAL, 0)


def in_child(function: Callable[..., object], *arguments: object) -> Trial:
    """A trial that calls `function(*arguments, stopwatch)` in a fresh interpreter. It returns the answer."""
    return partial(_run_function, partial(function, *arguments))


def _run_function(function: Callable[[Stopwatch], object], limit: float) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        exchange = Path(folder, "exchange")
        exchange.write_bytes(pickle.dumps((function, limit)))
        whole = run_command([sys.executable, __file__, str(exchange)], limit + PREPARATION)
        if whole.status == "stopped":
            return whole._replace(seconds=limit)
        if whole.status == "failed":
            return whole
        seconds, answer = pickle.loads(exchange.read_bytes())
    return whole._replace(seconds=seconds, answer=answer)


def _serve(exchange: Path) -> None:
    function, limit = pickle.loads(exchange.read_bytes())
    stopwatch = Stopwatch(limit)
    answer = function(stopwatch)
    if stopwatch.seconds is None:
        sys.exit("the stopwatch was never started")
    exchange.write_bytes(pickle.dumps((stopwatch.seconds, str(answer))))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
