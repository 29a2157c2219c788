"""Spreads tasks over an executor."""

import json
import os
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack
from decimal import Decimal
from queue import SimpleQueue

from ..result import Result
from ..runtime.answer import Undecided
from ..settings import Settings, default_memory
from .tasks import Input, Line, Questions, Row, Task, answer, error_line, result_line, tasks
from .workers import WorkerLost, Workers

# Tasks that are handed out for each worker before any must come back. It bounds the memory.
AHEAD = 4


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_settings(timeout: float | None, threads: int, jobs: int) -> Settings:
    """The workers share the memory that one process would have had."""
    return Settings(timeout, max_memory=max(default_memory() // jobs, 2**28), threads=threads).checked()


def outcomes(
    work: Iterable[Task], questions: Questions, executor: Executor | None, jobs: int
) -> Generator[tuple[Task, list[Line]], None, None]:
    """Each task as it ends, with a line for each answer."""
    requests = questions.requests()
    running: dict[Future[list[Line]], Task] = {}
    ended: SimpleQueue[Future[list[Line]]] = SimpleQueue()

    def collect() -> tuple[Task, list[Line]]:
        task = running.pop(future := ended.get())
        try:
            return task, future.result()
        except Exception as error:
            # Dask's name for a task that has killed its workers. Any other failure is the executor's own.
            if not isinstance(error, WorkerLost | MemoryError) and type(error).__name__ != "KilledWorker":
                raise
            reason = Undecided(
                str(error) if isinstance(error, WorkerLost) else "its worker ran out of memory or died"
            )
        lost = (Result(request.place.line, request.command, task.system, reason, 0.0) for request in requests)
        return task, [result_line(result, task) for result in lost]

    with ExitStack() as stack:
        pool = executor or stack.enter_context(Workers(jobs))
        stack.callback(lambda: [future.cancel() for future in running])
        for task in work:
            if task.error is not None:
                yield task, [error_line(task.error, task)]
                continue
            future = pool.submit(answer, task, questions)
            running[future] = task
            future.add_done_callback(ended.put)
            while running and (len(running) >= AHEAD * jobs or not ended.empty()):
                yield collect()
        while running:
            yield collect()


def ask_each(
    inputs: Iterable[Input],
    statements: str,
    *,
    executor: Executor | None = None,
    jobs: int | None = None,
    timeout: float | None = 60,
) -> Iterator[Row]:
    """Run `statements` on every system, and yield each answer as it comes: its JSON fields, and `file`.

    An input is the path of a file or folder, or a pair of a name and a script. Inputs are read as they are
    needed. Without an `executor`, `jobs` worker processes are started; with one, `jobs` says how wide it is.
    """
    if jobs is not None and jobs < 1:
        raise ValueError("jobs is at least 1")
    jobs = jobs or cores()
    questions = Questions((statements,), worker_settings(timeout, 1, jobs))
    questions.requests()
    given = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    ended = outcomes(tasks(given, questions.settings), questions, executor, jobs)
    # By way of Decimal, past Python's cap on the digits of an integer.
    decoder = json.JSONDecoder(parse_int=lambda text: int(text if len(text) < 600 else Decimal(text)))
    return (decoder.decode(line.json) for _, lines in ended for line in lines)
