"""Completion on the C++ kernel, kept within a budget."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from threading import Lock

from .. import _native
from ..budget import Budget, OutOfBudget
from .completion import Completion
from .orderings import Ordering, Rule
from .reduction import too_long

# Seconds between returns to Python. The kernel calls its guard only when one move outlasts this well.
_STRETCH = 0.01


class NativeCompletion(Completion):
    def __init__(
        self, letters: int, relations: Sequence[Rule], ordering: Ordering, inverses: Mapping[int, int]
    ) -> None:
        self._kernel = _native.WordCompletion(
            letters, relations, ordering.name, ordering.values, list(inverses)
        )
        self._lock = Lock()
        self._done, self._rule_count, self._pending = self._kernel.status()

    @property
    def done(self) -> bool:
        return self._done

    @property
    def rule_count(self) -> int:
        return self._rule_count

    @property
    def pending(self) -> int:
        return self._pending

    def rules(self) -> list[Rule]:
        with self._entered() as kernel:
            return kernel.rules()

    def reduce(self, word: str, budget: Budget) -> str:
        def guard(size: int) -> None:
            budget.check()
            if size:
                budget.reserve(size)

        with self._entered() as kernel:
            return kernel.reduce(word, guard)

    def run(self, budget: Budget) -> None:
        def guard(size: int) -> None:
            budget.reserve(size)
            try:
                budget.check()
            except OutOfBudget as stop:
                # A move that is cut short is lost, so a slice lets it end: short slices must add up.
                if stop.limit != "slice":
                    raise

        max_rules = sys.maxsize if budget.max_rules is None else min(budget.max_rules, sys.maxsize)
        while not self._done:
            budget.check_rules(self._rule_count)
            with self._entered() as kernel:
                kernel.run(min(_STRETCH, budget.remaining), max_rules, guard)
            if not self._done:
                self._checkpoint(budget)

    @contextmanager
    def _entered(self) -> Iterator[_native.WordCompletion]:
        """The kernel, for one thread at a time, with its failures in the runtime's terms."""
        with self._lock:
            try:
                yield self._kernel
            except _native.WordTooLong:
                raise too_long() from None
            except MemoryError:
                raise OutOfBudget("max_memory", "ran out of memory") from None
            finally:
                self._done, self._rule_count, self._pending = self._kernel.status()
