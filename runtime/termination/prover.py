"""Termination proofs for string rules."""

from collections import Counter
from collections.abc import Callable, Sequence

from ..answer import Answer, Undecided
from ..budget import Budget
from ..linear import decrease, find_weights
from ..words.orderings import Rule


class Prover:
    def __init__(self, rules: Sequence[Rule], letters: int, spell: Callable[[str], str]) -> None:
        self._rules, self._letters, self._spell = dict(enumerate(rules)), letters, spell
        self._steps: list[dict[str, object]] = []

    def prove(self, budget: Budget) -> Answer[bool]:
        while self._rules:
            drops = {}
            for index, (left, right) in self._rules.items():
                drops[index] = Counter(map(ord, left))
                drops[index].subtract(map(ord, right))
            weights = find_weights(list(drops.values()), self._letters, budget)
            if weights is None:
                raise Undecided("no termination proof was found")
            removes = [index for index, drop in drops.items() if decrease(drop, weights)]
            self._steps.append(
                {"technique": "weights", "mirrored": False, "weights": weights, "removes": removes}
            )
            for index in removes:
                del self._rules[index]
        return Answer(True, "weights", {"proof": self._steps})
