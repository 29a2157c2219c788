"""Running a recorded completion no further than its goals need."""

from collections.abc import Sequence
from typing import TypeVar

from ..answer import Undecided
from ..budget import Budget, OutOfBudget
from ..completion import Completion

E = TypeVar("E")


def run_until_met(engine: Completion[E], goals: Sequence[tuple[E, E]], budget: Budget) -> None:
    """The stretches are counted in rules, so that the same proof is found each time."""
    while not all(engine.reduce(u, budget) == engine.reduce(v, budget) for u, v in goals):
        if engine.done:
            raise Undecided("the two sides are not equal")
        budget.check_rules(engine.rule_count)
        try:
            engine.run(budget.with_rules(engine.rule_count * 5 // 4 + 4))
        except OutOfBudget as stop:
            if stop.limit != "max_rules":
                raise
