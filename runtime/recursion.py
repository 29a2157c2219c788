"""Recursion whose depth is bounded by memory and not by Python's stack."""

from collections.abc import Callable, Generator, Hashable
from typing import Any, TypeVar

from .budget import Budget, current_budget

K = TypeVar("K", bound=Hashable)
A = TypeVar("A")
V = TypeVar("V")


def unwound(function: Callable[[A], Generator[A, V, V]], argument: A) -> V:
    """`function(argument)`, where the function calls itself by `value = yield smaller_argument`.

    It cannot resume, and answers to the budget in force.
    """
    calls = [function(argument)]
    value: Any = None
    turns = 0
    while calls:
        if (turns := turns + 1) % 512 == 0:
            current_budget().check()
        try:
            calls.append(function(calls[-1].send(value)))
            value = None
        except StopIteration as end:
            value = end.value
            calls.pop()
    result: V = value
    return result


def memoised(
    function: Callable[[K], Generator[K, V, V]], argument: K, budget: Budget, known: dict[K, V] | None = None
) -> V:
    """Like `unwound`, but each value is found once and kept in `known`."""
    known = {} if known is None else known
    calls = [(argument, function(argument))]
    value: V | None = None
    while calls:
        budget.check()
        key, call = calls[-1]
        try:
            wanted = call.send(value)  # type: ignore[arg-type]
        except StopIteration as end:
            value = known[key] = end.value
            calls.pop()
        else:
            value = known.get(wanted)
            if wanted not in known:
                calls.append((wanted, function(wanted)))
    return known[argument]
