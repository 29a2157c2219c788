"""Recursion whose depth is bounded by memory and not by Python's stack."""

from collections.abc import Callable, Generator, Hashable
from typing import TypeVar

from .budget import Budget

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


def memoised(function: Callable[[K], Generator[K, V, V]], argument: K, budget: Budget) -> V:
    """`function(argument)`, where the function calls itself by `value = yield smaller_argument`."""
    known: dict[K, V] = {}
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
