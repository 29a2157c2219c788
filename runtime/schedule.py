"""Trying several methods on one question."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeAlias, TypeVar

from .answer import Answer, Undecided
from .budget import Budget, OutOfBudget

T = TypeVar("T")
Method: TypeAlias = Callable[[Budget], Answer[T]]

FIRST_SLICE = 0.004


class _Settled(Undecided):
    """One part of a larger question is answered, and leaves the race."""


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
            except _Settled:
                pass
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


@contextmanager
def explaining(why: str) -> Iterator[None]:
    """If the work inside meets a limit, the reason says `why` it might never have ended."""
    try:
        yield
    except OutOfBudget as stop:
        if stop.limit in ("slice", "cancelled"):
            raise
        raise OutOfBudget(stop.limit, f"{stop.reason.partition(':')[0]}: {why}") from None


def every(questions: Iterable[Method[bool]], budget: Budget) -> Answer[bool]:
    """Yes if all say yes. They take turns, so a hard one does not hide a plain `no` behind it."""
    return _settle(questions, False, budget)


def some(questions: Iterable[Method[bool]], budget: Budget) -> Answer[bool]:
    return _settle(questions, True, budget)


def _settle(questions: Iterable[Method[bool]], decisive: bool, budget: Budget) -> Answer[bool]:
    waiting = list(questions)
    answers: list[Answer[bool]] = []

    def ask(question: Method[bool]) -> Method[bool]:
        def turn(part: Budget) -> Answer[bool]:
            answers.append(answer := question(part))
            if answer.value == decisive or len(answers) == len(waiting):
                return answer
            raise _Settled("another part is open")

        return turn

    if len(waiting) == 1:
        return waiting[0](budget)
    last = race(map(ask, waiting), budget) if waiting else Answer(not decisive, "there is nothing to check")
    return last if last.value == decisive else Answer(last.value, last.method)
