"""Trying several methods on one question."""

from collections.abc import Callable, Iterable
from typing import TypeAlias, TypeVar

from .answer import Answer, Undecided
from .budget import Budget, OutOfBudget

T = TypeVar("T")
Method: TypeAlias = Callable[[Budget], Answer[T]]

FIRST_SLICE = 0.004


def race(methods: Iterable[Method[T]], budget: Budget) -> Answer[T]:
    """The first answer that any method proves.

    The methods take turns, in slices that double, so one that cannot resume loses a constant factor only.
    One that raises `Undecided` for any reason but the end of its slice leaves the race. Every answer is
    proved, so timing decides who wins and never what is said. `methods` is read lazily, so an easy question
    pays nothing for the later ones.
    """
    failures: list[Undecided] = []
    seconds = FIRST_SLICE
    while True:
        running = []
        for method in methods:
            try:
                return method(budget.slice(seconds))
            except OutOfBudget as stop:
                if stop.limit in ("timeout", "cancelled") or budget.remaining == 0:
                    raise _most_telling(stop, methods, method, budget) from None
                if stop.limit == "slice":
                    running.append(method)
                else:
                    failures.insert(0, stop.with_traceback(None))
            except Undecided as failure:
                failures.append(failure.with_traceback(None))
        if not running:
            raise failures[0] if failures else Undecided("no method applies")
        methods, seconds = running, 2 * seconds


def _most_telling(
    stop: OutOfBudget, methods: Iterable[Method[T]], last: Method[T], budget: Budget
) -> OutOfBudget:
    """Whichever method met the limit, the first one words the reason: it has no time left, so it stops at once."""
    if isinstance(methods, list) and methods[0] is not last and stop.limit != "slice":
        try:
            methods[0](budget)
        except OutOfBudget as first:
            return first
        except Undecided:
            pass
    return stop
