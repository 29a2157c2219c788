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
    proved, so timing decides who wins and never what is said.
    """
    running = list(methods)
    failures: list[Undecided] = []
    seconds = FIRST_SLICE
    while running:
        for method in running[:]:
            try:
                return method(budget.slice(seconds))
            except OutOfBudget as stop:
                if stop.limit in ("timeout", "cancelled") or budget.remaining == 0:
                    raise
                if stop.limit != "slice":
                    running.remove(method)
                    failures.insert(0, stop)
            except Undecided as failure:
                running.remove(method)
                failures.append(failure)
        seconds *= 2
    raise failures[0]
