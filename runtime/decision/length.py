"""Properties that turn on the lengths of rules (chapter 3), and the word problems that they solve."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, count, product
from math import gcd

from ..answer import Answer, Undecided
from ..budget import Budget
from ..schedule import Method, explaining, race
from ..words.classes import members, steps
from ..words.orderings import Rule
from ..words.reduction import Index
from ..words.system import WordSystem
from .literal import reachable

SHAPES = ("length_reducing", "monadic", "special", "homogeneous")


def has_shape(system: WordSystem, shape: str) -> Answer[bool]:
    """Each shape includes those before it."""
    rules = system.written_rules
    for left, right in rules:
        faults = [
            len(left) <= len(right) and "does not shorten",
            len(right) > 1 and "has more than one letter on its right",
            right and "has a right side",
            (len(left) < 2 and "has a left side of one letter")
            or (len(left) != len(rules[0][0]) and "is of another length"),
        ]
        if fault := next(filter(None, faults[: SHAPES.index(shape) + 1]), None):
            u, v = system.arrow(left, right)
            return Answer(False, "the rules as written", {"rule": [u, v]}, [f"{u} -> {v} {fault}"])
    return Answer(True, "the rules as written")


def _overlaps(
    firsts: Sequence[Rule], seconds: Sequence[Rule], budget: Budget
) -> Iterator[tuple[str, str, str]]:
    """Each word in which a left side of each kind meet, with what either rule makes of it."""
    for first, second in product(firsts, seconds):
        budget.check()
        for (u, x), (v, y) in ((first, second), (second, first)):
            yield from ((u, x, result) for _, _, result in steps(u, [(v, y)]))
            shared = (k for k in range(1, min(len(u), len(v))) if u.endswith(v[:k]))
            yield from ((u + v[k:], x + v[k:], u[:-k] + y) for k in shared)


class Thue:
    """The relations, split into shortening rules and length-preserving ones, which work both ways."""

    def __init__(self, system: WordSystem, budget: Budget) -> None:
        self.system = system
        relations = [(u, v) if len(u) >= len(v) else (v, u) for u, v in system.equations if u != v]
        self.shortening = [(u, v) for u, v in relations if len(u) > len(v)]
        self.preserving = [rule for u, v in relations if len(u) == len(v) for rule in ((u, v), (v, u))]
        self.is_trace = all(len(u) == 2 and u == v[::-1] for u, v in self.preserving)
        self._index = Index.of(self.shortening, budget)

    def linked(self, u: str, v: str, budget: Budget) -> bool:
        """Whether the shortened words are joined by preserving steps."""
        u, v = self._index.reduce(u, budget), self._index.reduce(v, budget)
        if u == v or len(u) != len(v):
            return u == v
        if not self.is_trace:
            return v in members(self.preserving, u, budget)
        # 3.6.6: traces are equal when they agree on each letter, and on each two letters that do not commute.
        letters, commuting = set(u + v), {left for left, _ in self.preserving}
        for kept in chain(letters, (a + b for a, b in combinations(letters, 2) if a + b not in commuting)):
            budget.check()
            erase = dict.fromkeys(map(ord, letters.difference(kept)))
            if u.translate(erase) != v.translate(erase):
                return False
        return True

    def _refusal(self, u: str, v: str, why: str, method: str = "critical pairs") -> Answer[bool]:
        left, right = self.system.element(u), self.system.element(v)
        return Answer(False, method, {"words": [left, right]}, [f"{left} and {right} are equal, but {why}"])

    def length_confluent(self, budget: Budget) -> Answer[bool]:
        """3.2.3."""
        pairs = ((u, v) for _, u, v in _overlaps(self.shortening, self.shortening, budget))
        for pair in chain(self.preserving, pairs):
            u, v = (self._index.reduce(side, budget) for side in pair)
            if u != v:
                return self._refusal(u, v, "no rule shortens either")
        return Answer(True, "critical pairs")

    def almost_confluent(self, budget: Budget) -> Answer[bool]:
        """3.6.4."""
        for _, u, v in _overlaps(self.shortening, self.shortening + self.preserving, budget):
            if not self.linked(u, v, budget):
                u, v = self._index.reduce(u, budget), self._index.reduce(v, budget)
                return self._refusal(u, v, "no rule shortens either, and no preserving steps link them")
        return Answer(True, "critical pairs")

    def preperfect(self, budget: Budget) -> Answer[bool]:
        """Undecidable (3.6): almost confluence proves it, and two equal words that cannot meet refute it."""
        if self.almost_confluent(budget).value:
            return Answer(True, "almost confluence")
        with explaining(
            "the relations are not almost confluent, and no two equal words that cannot meet were found"
        ):
            return self._refute_preperfect(budget)

    def _refute_preperfect(self, budget: Budget) -> Answer[bool]:
        rules = self.shortening + self.preserving
        letters = sorted({letter for left, _ in rules for letter in left})
        peaks = [peak for peak, _, _ in _overlaps(self.shortening, rules, budget)]
        for peak in chain(
            peaks, ("".join(word) for size in count() for word in product(letters, repeat=size))
        ):
            below = [word for word, _ in reachable([peak], rules, budget)]
            least = min(below, key=len)
            reaching = {least}
            for word in sorted(below, key=len):
                if not any(found in reaching for found, _ in reachable([word], rules, budget)):
                    return self._refusal(
                        least, word, "steps that never lengthen cannot join them", "search by length"
                    )
                reaching.add(word)
        raise AssertionError("the words never run out")


def church_rosser(system: WordSystem, budget: Budget) -> Answer[bool]:
    """A shortlex normal form is shortest, so a rule that keeps length shows a class with two shortest words."""

    def two_shortest(u: str, v: str, method: str) -> Answer[bool]:
        left, right = system.element(u), system.element(v)
        return Answer(
            False, method, {"words": [left, right]}, [f"{left} and {right} are equal, and both shortest"]
        )

    def by_completion(part: Budget) -> Answer[bool]:
        for left, right in system.shortlex.convergent(part).rules():
            if len(left) == len(right):
                return two_shortest(left, right, "completion")
        return Answer(True, "completion", notes=["the convergent system only shortens"])

    def by_homogeneity(part: Budget) -> Answer[bool]:
        """3.5.3."""
        if not has_shape(system, "homogeneous").value:
            raise Undecided("the rules are not homogeneous")
        return Answer(Thue(system, part).length_confluent(part).value, "confluence of homogeneous rules")

    def by_classes(part: Budget) -> Answer[bool]:
        for left, right in system.shortlex.engine(part).rules():
            if len(left) == len(right) and all(
                len(w) >= len(left) for w in members(system.equations, left, part)
            ):
                return two_shortest(left, right, "listing a class")
        return by_completion(part)

    with explaining("this is decided only for homogeneous rules or where shortlex completion ends"):
        return race([by_completion, by_homogeneity, by_classes], budget)


def equality_methods(system: WordSystem, u: str, v: str) -> list[Method[bool]]:
    def by_one_letter(budget: Budget) -> Answer[bool]:
        """2.5.10."""
        lengths = [(len(s), len(t)) for s, t in system.equations if s != t]
        period = gcd(*(m - n for m, n in lengths))
        equal = u == v or (
            bool(lengths)
            and min(len(u), len(v)) >= min(map(min, lengths))
            and (len(u) - len(v)) % period == 0
        )
        return Answer(equal, "the index and period of one letter")

    def by_almost_confluence(budget: Budget) -> Answer[bool]:
        """3.6.3."""
        thue = Thue(system, budget)
        if not thue.preserving or not thue.almost_confluent(budget).value:
            raise Undecided("the relations are not almost confluent")
        return Answer(
            thue.linked(u, v, budget), "projections of traces" if thue.is_trace else "almost confluence"
        )

    return [by_one_letter if len(system.alphabet) == 1 else by_almost_confluence]
