"""Commutative rules as written: vector addition systems."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from ..answer import Answer, Undecided
from ..budget import Budget
from ..linear import decrease, find_weights
from ..names import digits
from ..rewriting import SHOWN_STEPS, CriticalPair, Rewriting, derivation_notes
from ..system import Element
from .reduction import apply, repeats
from .vectors import Ordering, Rule, Vector, divides, minus, overlap, share_a_letter

# Steps after which a rewriting that keeps passing through multiples of itself is given up.
GROWING_STEPS = 10_000
# Steps that the evidence lists.
LISTED_STEPS = 100_000


class VectorRewriting(Rewriting[Vector]):
    def __init__(
        self, rules: Sequence[Rule], element: Callable[[Vector], Element[Vector]], ordering: Ordering
    ) -> None:
        super().__init__(rules, element)
        self._ordering = ordering

    def successors(self, x: Vector) -> Iterator[tuple[int, Vector]]:
        return ((number, apply(rule, x)) for number, rule in enumerate(self.rules) if divides(rule[0], x))

    def size(self, x: Vector) -> int:
        return sum(x)

    def critical_pairs(self, budget: Budget) -> Iterator[CriticalPair[Vector]]:
        for (i, first), (j, second) in combinations(enumerate(self.rules), 2):
            budget.check()
            if share_a_letter(first[0], second[0]):
                top = overlap(first[0], second[0])
                yield CriticalPair(top, apply(first, top), apply(second, top), (i, j))

    def _first_rule(self, x: Vector) -> int | None:
        return next((number for number, rule in enumerate(self.rules) if divides(rule[0], x)), None)

    def some_normal_form(self, x: Vector, effort: int, budget: Budget) -> Vector | None:
        for _ in range(effort):
            budget.check()
            if (number := self._first_rule(x)) is None:
                return x
            x = apply(self.rules[number], x, repeats(self.rules[number], x) or 1)
        return None

    def rewrite(self, x: Vector, budget: Budget) -> Answer[Element[Vector]]:
        """The first rule that applies is applied as often in a row as it can be."""
        w = earlier = x
        length = 0
        steps: list[list[int]] = []
        shown: list[tuple[object, str]] = []
        while (number := self._first_rule(w)) is not None:
            budget.check()
            count = repeats(self.rules[number], w)
            if count is None:
                raise Undecided(f"rewriting never ends: rule {number} applies to {self.element(w)} for ever")
            w = apply(self.rules[number], w, count)
            length += 1
            if length <= LISTED_STEPS:
                steps.append([number, count])
            if len(shown) < SHOWN_STEPS:
                shown.append((self.element(w), f"rule {number}" + f", {digits(count)} times" * (count > 1)))
            if w == earlier or (length > GROWING_STEPS and divides(earlier, w)):
                how = (
                    "comes back to itself" if w == earlier else f"rewrites to its multiple {self.element(w)}"
                )
                raise Undecided(f"rewriting is in a loop: {self.element(earlier)} {how}")
            if length & (length - 1) == 0:
                earlier = w
        notes = derivation_notes(self.element(x), shown, length)
        evidence = {"steps": steps} if length == len(steps) else {"steps": steps, "length": length}
        return Answer(self.element(w), "the rules as written", evidence, notes)

    def terminates(self, budget: Budget) -> Answer[bool]:
        key = self._ordering.key
        if all(key(left) > key(right) for left, right in self.rules):
            return Answer(True, "the ordering")
        drops = [dict(enumerate(minus(left, right))) for left, right in self.rules]
        weights = find_weights(drops, len(self._ordering.weights), budget)
        if weights is None or not all(decrease(drop, weights) for drop in drops):
            raise Undecided("no weights make every rule decrease")
        return Answer(True, "weights", {"weights": self.element(tuple(weights))})
