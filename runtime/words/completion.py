"""Knuth-Bendix completion of words: the choice between the two engines."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TypeAlias

from .. import kernels
from ..budget import Budget, OutOfBudget
from ..completion import Completion
from .orderings import Ordering, Rule

# Called with "pair" and a critical pair, "rule" and a new rule, or "drop" and a rule that became redundant.
Trace: TypeAlias = Callable[[str, str, str], None]


def knuth_bendix(
    letters: int,
    relations: Sequence[Rule],
    ordering: Ordering,
    inverses: Mapping[int, int] = MappingProxyType({}),
    *,
    trace: Trace | None = None,
) -> Completion[str]:
    """A completion of `relations`, not yet run.

    `inverses` names letters that the relations make invertible, which may then be cancelled.
    """
    if trace is None and kernels.available():
        from .._native import MAX_ALPHABET
        from .native_completion import NativeCompletion

        if letters <= MAX_ALPHABET:
            return NativeCompletion(letters, relations, ordering, inverses)

    from .plain_completion import PlainCompletion

    return PlainCompletion(relations, ordering, inverses, trace)


def run_within(engine: Completion[str], most_rules: int, budget: Budget) -> None:
    """Until it is done, or has more rules than that."""
    try:
        if engine.rule_count <= most_rules:
            engine.run(budget.with_rules(most_rules))
    except OutOfBudget as stop:
        if stop.limit != "max_rules":
            raise
