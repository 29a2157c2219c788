"""`rw --each`."""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from ..errors import RwError
from ..output.batch import ProgressBar, answer_line, tally_line
from ..runner import Exit, worst
from .logbook import Logbook
from .run import cores, outcomes, worker_settings
from .tasks import Questions, tasks

T = TypeVar("T")

MOST_IN_FLIGHT = 1024


class _Dask(ThreadPoolExecutor):
    """A thread waits on each task. Dask's own executor fails when a worker dies holding a finished result."""

    def __init__(self, client: Any) -> None:
        super().__init__(MOST_IN_FLIGHT)
        self._client = client

    def submit(self, function: Callable[..., T], /, *arguments: Any) -> Future[T]:  # type: ignore[override]
        return super().submit(lambda: self._client.submit(function, *arguments, pure=False).result())


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """A Dask scheduler's executor, and its count of threads."""
    try:
        from distributed import Client
    except ImportError:
        raise RwError("--cluster needs Dask; install rw with the extra 'cluster'") from None
    try:
        client: Any = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise RwError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            print("waiting for the cluster's first worker", file=sys.stderr)
        try:
            yield _Dask(client), max(1, threads)
        except (RwError, BrokenPipeError):
            raise
        except Exception as error:
            raise RwError(
                f"the cluster failed ({type(error).__name__}: {error}); run this again to go on"
            ) from None


def _exit_code(status: str, held: bool | None) -> Exit:
    if status == "error":
        return Exit.WRONG_INPUT
    if held is not None:
        return Exit.OK if held else Exit.FAILED
    return Exit.OK if status == "ok" else Exit.UNKNOWN


def run_each(options: argparse.Namespace, timeout: float | None) -> Exit:
    jobs = options.jobs or max(1, cores() // options.threads)
    questions = Questions(tuple(options.statements), worker_settings(timeout, options.threads, jobs))
    commands = [request.command for request in questions.requests()]
    if not commands:
        raise RwError("--each needs a question, as in: rw --each FOLDER -e size")
    for path in options.files:
        if not os.path.exists(path):
            raise RwError(f"cannot read '{path}': no such file or directory", file=path)
    with ExitStack() as stack:
        logbook = stack.enter_context(Logbook(options.out, commands)) if options.out else None
        counts = Counter(logbook.earlier if logbook else {})
        executor = None
        if options.cluster:
            executor, threads = stack.enter_context(_cluster(options.cluster))
            jobs = options.jobs or threads

        def waiting() -> Iterator[Any]:
            every = tasks(options.files, questions.settings, [options.out] if options.out else [])
            return (task for task in every if logbook is None or not logbook.is_done(task))

        stack.callback(lambda: print(tally_line(counts), file=sys.stderr))
        bar = stack.enter_context(ProgressBar(sys.stderr, lambda: sum(1 for _ in waiting())))
        ended = outcomes(waiting(), questions, executor, jobs)
        stack.callback(ended.close)
        for task, lines in ended:
            for line in logbook.add(task, lines) if logbook else lines:
                counts[line.status, line.held] += 1
                if logbook is None:
                    bar.clear()
                    text = line.json if options.json else answer_line(task.file, task.system, line.text)
                    print(text, flush=True)
            bar.advance()
    return worst(_exit_code(*outcome) for outcome in counts)
