"""Commutative words, their orderings, and convergent systems of them."""

from collections import Counter
from itertools import combinations
from math import prod
from operator import mul
from typing import TypeAlias

from .presentations import Ordering, Presentation
from .reading import Node, pulse

Vector: TypeAlias = tuple[int, ...]


def _replace(word: Vector, left: Vector, right: Vector, copies: int) -> Vector:
    return tuple([w + copies * (new - old) for w, old, new in zip(word, left, right)])


class Vectors(Presentation[Vector]):
    ORDERINGS = ("deglex", "degrevlex", "lex", "weighted")

    @property
    def signed(self) -> bool:
        return self.kind == "commutative group"

    def read(self, node: Node) -> Vector:
        return tuple(node.integers(None if self.signed else 0, count=len(self.names)))

    def is_empty(self, element: Vector) -> bool:
        return not any(element)

    def product(self, u: Vector, v: Vector) -> Vector:
        return tuple(a + b for a, b in zip(u, v))

    def exponents(self, word: Vector) -> list[tuple[int, int]]:
        return [(letter, count) for letter, count in enumerate(word) if count]

    def spell(self, element: Vector) -> str:
        return " ".join(self.name(x) + f"^{n}" * (n != 1) for x, n in self.exponents(element)) or "1"

    def apply(self, element: Vector, left: Vector, right: Vector, how: Node) -> Vector:
        copies = how.integer(1)
        there = self.signed or all(w >= copies * n for w, n in zip(element, left))
        how.need(there, "the word does not hold this many copies of the side")
        return _replace(element, left, right, copies)

    def greater(self, u: Vector, v: Vector, ordering: Ordering) -> bool:
        def key(w: Vector) -> tuple[int, list[int]]:
            if ordering.name == "degrevlex":
                return sum(w), [-w[x] for x in ordering.ascending]
            weight = sum(w) if ordering.name == "deglex" else sum(map(mul, w, ordering.values))
            return weight, [w[x] for x in reversed(ordering.ascending)]

        return key(u) > key(v)


class VectorRules:
    """Terminating rules. No left side may divide another."""

    def __init__(self, rules: list[tuple[Vector, Vector]], letters: int, node: Node) -> None:
        self._rules, self._letters, self._node = rules, letters, node
        self._needs = [[(x, n) for x, n in enumerate(left) if n] for left, _ in rules]
        for left, _ in rules:
            pulse()
            divisors = sum(all(left[x] >= n for x, n in needs) for needs in self._needs)
            node.need(divisors == 1, "a left side holds another")

    def normal(self, word: Vector) -> Vector:
        before = None
        while word != before:
            pulse()
            before = word
            for rule, needs in zip(self._rules, self._needs):
                if copies := min([word[x] // n for x, n in needs]):
                    word = _replace(word, *rule, copies)
        return word

    def check_pairs(self) -> None:
        for (first, place), (second, _) in combinations(zip(self._rules, self._node.items()), 2):
            pulse()
            if any(map(min, first[0], second[0])):
                top = tuple(map(max, first[0], second[0]))
                joined = self.normal(_replace(top, *first, 1)) == self.normal(_replace(top, *second, 1))
                place.need(joined, "a critical pair of this rule does not join")

    def count(self) -> int | None:
        """The irreducible words, with the empty one. None for infinitely many."""
        if len({needs[0][0] for needs in self._needs if len(needs) == 1}) < self._letters:
            return None
        # Letter by letter: what is left of the sides that can still divide, and how many beginnings lead there.
        slices = Counter([frozenset(left for left, _ in self._rules)])
        for _ in range(self._letters):
            following: Counter[frozenset[Vector]] = Counter()
            for sides, ways in slices.items():
                bound = min(side[0] for side in sides if not any(side[1:]))
                cuts = sorted({0, *(side[0] for side in sides if side[0] <= bound)})
                for low, high in zip(cuts, cuts[1:]):  # noqa: RUF007
                    pulse()
                    following[frozenset(side[1:] for side in sides if side[0] <= low)] += ways * (high - low)
            slices = following
        return slices.total()


class Echelon:
    """Relations of a commutative group, whose differences end in different letters."""

    def __init__(self, rules: list[tuple[Vector, Vector]], letters: int, node: Node) -> None:
        self._letters = letters
        self._rows: dict[int, Vector] = {}
        for (left, right), place in zip(rules, node.items()):
            row = tuple(a - b for a, b in zip(left, right))
            last = max((x for x, n in enumerate(row) if n), default=-1)
            place.need(
                last >= 0 and last not in self._rows, "the differences do not end in different letters"
            )
            self._rows[last] = row

    def normal(self, word: Vector) -> Vector:
        for last, row in sorted(self._rows.items(), reverse=True):
            pulse()
            word = _replace(word, row, (0,) * self._letters, word[last] // row[last])
        return word

    def count(self) -> int | None:
        return (
            prod(abs(row[x]) for x, row in self._rows.items()) if len(self._rows) == self._letters else None
        )
