"""Knuth-Bendix completion of words: what both engines offer, and the choice between them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TypeAlias

from .. import kernels
from ..budget import Budget
from .orderings import Ordering, Rule

# Called with "pair" and a critical pair, "rule" and a new rule, or "drop" and a rule that became redundant.
Trace: TypeAlias = Callable[[str, str, str], None]


class Completion(ABC):
    """A completion in progress. Its rules and pending equations always present the given monoid."""

    @abstractmethod
    def run(self, budget: Budget) -> None:
        """Return once the rules are convergent, or raise `OutOfBudget`. Called again, it resumes."""

    @property
    @abstractmethod
    def done(self) -> bool:
        """Whether the rules are proved convergent."""

    @property
    @abstractmethod
    def rule_count(self) -> int: ...

    @property
    @abstractmethod
    def pending(self) -> int:
        """How many equations wait to become rules."""

    @abstractmethod
    def rules(self) -> list[Rule]:
        """The current rules, ascending by left side. Once done, the reduced convergent system."""

    @abstractmethod
    def reduce(self, word: str, budget: Budget) -> str:
        """An equal word that the current rules cannot rewrite. Once done, the normal form."""

    def _checkpoint(self, budget: Budget) -> None:
        budget.report("completion", rules=self.rule_count, pending=self.pending)
        budget.check_rules(self.rule_count)
        budget.check()


def knuth_bendix(
    letters: int,
    relations: Sequence[Rule],
    ordering: Ordering,
    inverses: Mapping[int, int] = MappingProxyType({}),
    *,
    trace: Trace | None = None,
) -> Completion:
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
