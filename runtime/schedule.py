"""Trying several methods on one question."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from math import inf
from typing import Generic, TypeAlias, TypeVar

from .answer import Answer, Undecided
from .budget import Budget, OutOfBudget, paced

T = TypeVar("T")
Method: TypeAlias = Callable[[Budget], Answer[T]]
Turn: TypeAlias = tuple[Method[T], Answer[T] | Undecided]

FIRST_SLICE = 0.004


class _Settled(Undecided):
    """One part of a larger question is answered, and leaves the race."""


class Apart(Generic[T]):
    """A method that shares no state with the others in its race, and so may have a thread of its own."""

    def __init__(self, method: Method[T]) -> None:
        self._method = method

    def __call__(self, budget: Budget) -> Answer[T]:
        return self._method(budget)


def share(method: Method[T], fraction: float, after: float = 0) -> Method[T]:
    """A long shot: it takes a part of each slice, and none until the question has been open `after` seconds."""

    def run(budget: Budget) -> Answer[T]:
        if budget.elapsed < after:
            raise OutOfBudget("slice", "its turn has not come")
        return method(budget.slice(budget.remaining * fraction))

    return run


def race(methods: Iterable[Method[T]], budget: Budget, longest: float = inf) -> Answer[T]:
    """The first answer that any method proves.

    The methods take turns, in slices that double, so one that cannot resume loses a constant factor only.
    One that raises `Undecided` for any reason but the end of its slice leaves the race. Every answer is
    proved, so timing decides who wins and never what is said. `methods` is read lazily, so an easy question
    pays nothing for the later ones. If all can resume, a `longest` slice keeps their shares even.
    """
    failures: list[Undecided] = []
    seconds = FIRST_SLICE
    while True:
        running = []
        threaded = budget.threads > 1 and seconds > 4 * FIRST_SLICE
        turns = _together(list(methods), seconds, budget) if threaded else _in_turn(methods, seconds, budget)
        for method, outcome in turns:
            if isinstance(outcome, Answer):
                return outcome
            if not isinstance(outcome, OutOfBudget):
                failures += [outcome] * (not isinstance(outcome, _Settled))
            elif outcome.limit in ("max_rules", "max_memory"):
                failures.insert(0, outcome)
            elif outcome.limit != "slice" or budget.slice_is_over:
                raise _most_telling(outcome, methods, method, budget)
            else:
                running.append(method)
        if not running:
            raise failures[0] if failures else Undecided("no method applies")
        # The last slices are short enough for each method to have one before the deadline.
        seconds = max(min(2 * seconds, longest, budget.remaining / len(running)), FIRST_SLICE)
        methods = running


def _outcome(method: Method[T], budget: Budget) -> Answer[T] | Undecided:
    try:
        return method(budget)
    except Undecided as failure:
        return failure.with_traceback(None)


def _in_turn(methods: Iterable[Method[T]], seconds: float, budget: Budget) -> Iterator[Turn[T]]:
    return ((method, _outcome(method, budget.slice(seconds))) for method in methods)


def _together(methods: list[Method[T]], seconds: float, budget: Budget) -> list[Turn[T]]:
    """One round on several threads, with an answer first if there is one. It ends as soon as one is found."""
    apart: list[Method[T]] = [method for method in methods[1:] if isinstance(method, Apart)]
    if not apart:
        return list(_until_answered(_in_turn(methods, seconds, budget)))
    from concurrent.futures import ThreadPoolExecutor

    together = budget.for_threads()

    def run(lane: list[Method[T]], part: Budget) -> list[Turn[T]]:
        turns = list(_until_answered(_in_turn(lane, seconds / len(lane), part)))
        if isinstance(turns[-1][1], Answer):
            together.end_slices()
        return turns

    workers = min(len(apart), budget.threads - 1)
    with ThreadPoolExecutor(workers) as pool:
        try:
            lanes = [pool.submit(run, apart[lane::workers], together.silent()) for lane in range(workers)]
            turns = run([method for method in methods if method not in apart], together)
            turns += (turn for lane in lanes for turn in lane.result())
        finally:
            together.end_slices()
    return sorted(turns, key=lambda turn: (not isinstance(turn[1], Answer), methods.index(turn[0])))


def _until_answered(turns: Iterator[Turn[T]]) -> Iterator[Turn[T]]:
    for turn in turns:
        yield turn
        if isinstance(turn[1], Answer):
            return


def _most_telling(
    stop: OutOfBudget, methods: Iterable[Method[T]], last: Method[T] | None, budget: Budget
) -> OutOfBudget:
    """Whichever method met the limit, the first one words the reason: it has no time left, so it stops at once."""
    if stop.limit == "slice":
        try:
            budget.check()
        except OutOfBudget as own:  # the deadline may have come just after the slice's end
            stop, last = own, None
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
    waiting = list(paced(questions))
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
