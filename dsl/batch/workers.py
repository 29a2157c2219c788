"""Worker processes of which one may die without harm to the others."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

T = TypeVar("T")


class WorkerLost(Exception):
    pass


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    while True:
        try:
            function, arguments = connection.recv()
        except EOFError:
            return
        connection.send(function(*arguments))


def _die_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(1)


class Workers(Executor):
    """`ProcessPoolExecutor` fails every task when one process dies. Here a thread minds each process."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._own = threading.local()
        self._lock = threading.Lock()
        self._processes: set[BaseProcess] = set()
        self._closed = False

    def submit(self, function: Callable[..., T], /, *arguments: Any) -> Future[T]:  # type: ignore[override]
        return self._threads.submit(self._call, function, arguments)

    def _start(self) -> tuple[BaseProcess, Connection]:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with self._lock, theirs:
            if self._closed:
                raise WorkerLost("the run has ended")
            process.start()
            self._processes.add(process)
        return process, ours

    def _call(self, function: Callable[..., T], arguments: tuple[object, ...]) -> T:
        if getattr(self._own, "worker", None) is None or not self._own.worker[0].is_alive():
            self._own.worker = self._start()
        process, connection = self._own.worker
        try:
            connection.send((function, arguments))
            result: T = connection.recv()
        except (EOFError, OSError):
            self._own.worker = None
            connection.close()
            process.join()
            with self._lock:
                self._processes.discard(process)
            raise WorkerLost(f"its worker died, with exit code {process.exitcode}") from None
        return result

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Work in hand is abandoned."""
        with self._lock:
            self._closed = True
            for process in self._processes:
                process.kill()
        self._threads.shutdown(wait, cancel_futures=True)
