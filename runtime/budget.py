"""Limits on long work.

Every long procedure takes one `Budget` and follows one protocol: it runs until it is done or the budget
raises `OutOfBudget`; it keeps a valid state; called again, it resumes. Code that only builds a value, and
so has nothing to resume, is handed none: it answers to the budget in force, through `paced`.
"""

import copy
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import Literal, NamedTuple, Protocol, TypeAlias, TypeVar

from .answer import Undecided

T = TypeVar("T")
Limit: TypeAlias = Literal["timeout", "slice", "max_rules", "max_memory", "cancelled"]

# Seconds between two looks at the memory, and between two progress reports.
HEARTBEAT = 0.05


class Cancellation(Protocol):
    """What stops work from outside. A `threading.Event` is one."""

    def is_set(self) -> bool: ...


class Progress(NamedTuple):
    """How far a long command has come: `Progress("completion", {"rules": 190, "pending": 12}, 0.4)`."""

    task: str
    counts: Mapping[str, int]
    seconds: float


class OutOfBudget(Undecided):
    """Work stopped at a limit, and can resume."""

    def __init__(self, limit: Limit, reason: str, evidence: Mapping[str, object] | None = None) -> None:
        super().__init__(reason, evidence)
        self.limit = limit

    def __reduce__(self) -> tuple[object, ...]:
        return OutOfBudget, (self.limit, self.reason, self.evidence)


class Budget:
    """What one command may spend. The clock starts when the budget is made."""

    def __init__(
        self,
        timeout: float | None = None,
        *,
        max_rules: int | None = None,
        max_memory: int | None = None,
        threads: int = 1,
        cancel: Cancellation | None = None,
        progress: Callable[[Progress], None] | None = None,
        trace: Callable[[str], None] | None = None,
    ) -> None:
        self.timeout = timeout
        self.max_rules = max_rules
        self.max_memory = max_memory
        self.threads = threads
        self.cancel = cancel
        self.progress = progress
        self.trace = trace
        self._started = monotonic()
        self._deadline = self._slice_end = float("inf") if timeout is None else self._started + timeout
        # Lists, so that slices share them with their parent.
        self._ended = [False]
        self._next_look = [self._started + HEARTBEAT]
        self._next_report = [self._started + HEARTBEAT]

    @property
    def elapsed(self) -> float:
        return monotonic() - self._started

    @property
    def remaining(self) -> float:
        """Seconds until this budget, or this slice of it, ends. May be infinite."""
        return max(0.0, self._slice_end - monotonic())

    @property
    def slice_is_over(self) -> bool:
        return self._ended[0] or monotonic() >= self._slice_end

    def slice(self, seconds: float) -> "Budget":
        """The same budget, but stopping after `seconds` with the limit "slice"."""
        part = copy.copy(self)
        part._slice_end = min(self._slice_end, monotonic() + seconds)
        return part

    def for_threads(self) -> "Budget":
        """The same budget, for methods that run side by side on a thread each, until `end_slices`."""
        part = copy.copy(self)
        part.threads, part._ended = 1, [False]
        return part

    def end_slices(self) -> None:
        self._ended[0] = True

    def silent(self) -> "Budget":
        """The same budget, for a thread from which the host expects no call."""
        part = copy.copy(self)
        part.progress = part.trace = None
        return part

    def with_rules(self, most: int) -> "Budget":
        """The same budget, for a private completion that is bounded by a count and not by the clock."""
        part = copy.copy(self)
        part.max_rules, part.trace = most, None
        return part

    @contextmanager
    def in_force(self) -> Iterator[None]:
        token = _in_force.set(self)
        try:
            yield
        finally:
            _in_force.reset(token)

    def check(self) -> None:
        """Raise `OutOfBudget` if time or memory is spent, or the work was cancelled. Cheap."""
        if self.cancel is not None and self.cancel.is_set():
            raise OutOfBudget("cancelled", "interrupted")
        now = monotonic()
        if now >= self._deadline:
            raise OutOfBudget("timeout", f"timed out after {self.timeout:g} s")
        if now >= self._next_look[0]:
            self.reserve(0)
            self._next_look[0] = now + HEARTBEAT
        if now >= self._slice_end or self._ended[0]:
            raise OutOfBudget("slice", "its share of the time ran out")

    def reserve(self, size: int) -> None:
        """Raise `OutOfBudget` unless `size` more bytes fit."""
        if self.max_memory is not None and resident_memory() + size > self.max_memory:
            raise OutOfBudget("max_memory", f"reached max_memory ({self.max_memory / 2**20:,.0f}M)")

    def check_rules(self, count: int) -> None:
        if self.max_rules is not None and count > self.max_rules:
            raise OutOfBudget("max_rules", f"passed max_rules ({self.max_rules:,})")

    def report(self, task: str, **counts: int) -> None:
        """Tell the host how far `task` has come, at most once a heartbeat."""
        if self.progress is not None and (now := monotonic()) >= self._next_report[0]:
            self._next_report[0] = now + HEARTBEAT
            self.progress(Progress(task, counts, now - self._started))


_in_force: ContextVar[Budget | None] = ContextVar("budget", default=None)


def current_budget() -> Budget:
    """That of the statement that this thread is running. Outside one, no limit."""
    return _in_force.get() or Budget()


def paced(items: Iterable[T], stride: int = 512) -> Iterator[T]:
    """The items, with a check of the budget in force after every `stride` of them."""
    for count, item in enumerate(items, 1):
        yield item
        if count % stride == 0:
            current_budget().check()


def resident_memory() -> int:
    """The bytes that this process holds; 0 where the platform does not say."""
    try:
        with open("/proc/self/statm", "rb") as status:
            return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        if sys.platform == "darwin":
            import resource

            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return 0
