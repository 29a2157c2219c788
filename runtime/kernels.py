"""Whether the C++ kernels are in use, and how they keep to a budget. `RW_ENGINE=python` turns them off."""

import os
import sys
from collections.abc import Callable
from importlib import import_module
from typing import TypeAlias

from .budget import Budget, OutOfBudget

# A kernel calls it during long work, with the bytes that it is about to allocate. It raises to stop the work.
Guard: TypeAlias = Callable[[int], None]

# Seconds between a kernel's returns to Python. It calls its guard only when one move outlasts this well.
_STRETCH = 0.01


def available() -> bool:
    if os.environ.get("RW_ENGINE") == "python":
        return False
    try:
        import_module("._native", __package__)
    except ImportError:
        return False
    return True


def guard(budget: Budget) -> Guard:
    def check(size: int) -> None:
        budget.check()
        if size:
            budget.reserve(size)

    return check


def run_for_a_while(run: Callable[[float, int, Guard], None], budget: Budget) -> None:
    """Call a kernel's `run(seconds, max_rules, guard)` once."""

    def check(size: int) -> None:
        budget.reserve(size)
        try:
            budget.check()
        except OutOfBudget as stop:
            # A move that is cut short is lost, so a slice lets it end: short slices must add up.
            if stop.limit != "slice":
                raise

    max_rules = sys.maxsize if budget.max_rules is None else min(budget.max_rules, sys.maxsize)
    run(min(_STRETCH, budget.remaining), max_rules, check)
