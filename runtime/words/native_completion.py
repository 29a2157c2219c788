"""Completion on the C++ kernel, kept within a budget."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from threading import Lock

from .. import _native
from ..budget import Budget, OutOfBudget
from ..completion import Completion
from ..kernels import guard, run_for_a_while
from .orderings import Ordering, Rule
from .reduction import too_long


class NativeCompletion(Completion[str]):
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
        with self._entered() as kernel:
            return kernel.reduce(word, guard(budget))

    def run(self, budget: Budget) -> None:
        while not self._done:
            budget.check_rules(self._rule_count)
            with self._entered() as kernel:
                run_for_a_while(partial(kernel.run, threads=budget.threads), budget)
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
