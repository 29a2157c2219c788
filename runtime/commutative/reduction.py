"""Reduction of exponent vectors, at a cost that follows their digits and not their size."""

from collections.abc import Iterable

from ..budget import Budget
from .vectors import Rule, Vector, beyond, divides, minus, overlap, plus

# A reduction that takes more steps than this is crawling.
PATIENCE = 64


def repeats(rule: Rule, w: Vector) -> int | None:
    """How often in a row a rule that divides `w` applies to it. None: for ever."""
    return min((1 + (e - a) // (a - b) for e, a, b in zip(w, *rule) if a > b), default=None)


def apply(rule: Rule, w: Vector, count: int = 1) -> Vector:
    return tuple([e + count * (b - a) for e, a, b in zip(w, *rule)])


def needed(rule: Rule, count: int) -> Vector:
    """The least vector to which the rule applies `count` times in a row."""
    return tuple([a + (count - 1) * (a - b) if a > b else a for a, b in zip(*rule)])


def _mask(w: Vector) -> int:
    """For each letter, bits for an exponent of at least 1, 2 and 4."""
    mask = 0
    for exponent in w:
        mask = mask << 3 | (exponent > 0) | (exponent > 1) << 1 | (exponent > 3) << 2
    return mask


class Reducer:
    """Terminating rules, by left side."""

    def __init__(self, rules: Iterable[Rule] = ()) -> None:
        self.rules: dict[Vector, Vector] = {}
        self._masks: dict[Vector, int] = {}
        for left, right in rules:
            self.add(left, right)

    def add(self, left: Vector, right: Vector) -> None:
        self.rules[left] = right
        self._masks[left] = _mask(left)

    def remove(self, left: Vector) -> None:
        del self.rules[left], self._masks[left]

    def divisor(self, w: Vector) -> Rule | None:
        lacking = ~_mask(w)
        for left, mask in self._masks.items():
            if not mask & lacking and divides(left, w):
                return left, self.rules[left]
        return None

    def reduce(self, w: Vector, budget: Budget) -> Vector:
        """An irreducible vector that `w` rewrites to."""
        for _ in range(PATIENCE):
            if (rule := self.divisor(w)) is None:
                return w
            w = apply(rule, w, repeats(rule, w) or 1)
        # Repeated squaring: w = 2h + b rewrites to 2h' + b when h rewrites to h'.
        reduced = (0,) * len(w)
        for bit in reversed(range(max(w).bit_length())):
            reduced = self._accelerated(tuple([2 * h + (e >> bit & 1) for h, e in zip(reduced, w)]), budget)
        return reduced

    def _accelerated(self, w: Vector, budget: Budget) -> Vector:
        """Rules may take turns for long. The steps since a checkpoint form one rule, tried for repeats too."""
        steps, start, used = 0, w, (0,) * len(w)
        while (rule := self.divisor(w)) is not None:
            budget.check()
            count = repeats(rule, w) or 1
            used = overlap(used, beyond(plus(needed(rule, count), start), w))
            w = apply(rule, w, count)
            steps += 1
            if divides(used, w):
                cycle = used, plus(used, minus(w, start))
                count = repeats(cycle, w) or 1
                used, w = needed(cycle, count + 1), apply(cycle, w, count)
            if steps & (steps - 1) == 0:
                start, used = w, (0,) * len(w)
        return w
