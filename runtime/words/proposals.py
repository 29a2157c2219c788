"""The sequence of candidates that `order auto` tries. It depends on the presentation alone.

It is a series of short walks. A step adds, drops or moves a letter, or changes the ordering; a letter for a
factor of the diverging rules is Pedersen's morphocompletion (1989). A walk tends to keep the steps after which
fewer rules diverge, as in simulated annealing.
"""

from collections.abc import Generator, Mapping, Sequence
from itertools import count
from math import inf, log
from random import Random
from typing import TypeAlias, TypeVar

from .attempt import Limits, Outcome
from .candidates import Candidate
from .orderings import Ordering, OrderingName, Rule

T = TypeVar("T")
Proposals: TypeAlias = Generator[tuple[Candidate, Limits], Outcome, None]

# Repeats make a choice likelier. The recursive orderings complete far more often than the rest.
ORDERINGS: tuple[OrderingName, ...] = (*("recursive", "rt_recursive") * 8, "wreath", "weighted", "shortlex")
WEIGHTS = (1, 1, 2, 3, 5, 8)
LEVELS = (0, 1, 2)
RELATION_FACTORS = (2, 2, 3, 3, 4, 5, 6, 7, 8, 9)
RULE_FACTORS = (2, 2, 2, 3, 3, 4, 5)

FROM_RULES = 0.3  # the share of added letters that come from the rules of a failed attempt
MOST_ADDED = 5
LONGEST_ADDED = 16
STEPS = 200
TEMPERATURE = 0.2
RULES, LENGTH, WORK = 12, 7, 2500
MOST_LENGTH, MOST_WORK = 256, 1_000_000  # an attempt in the kernel cannot pause, so it must stay short
REMEMBERED = 100_000


def proposals(letters: int, equations: Sequence[Rule], inverses: Mapping[int, int]) -> Proposals:
    """Endless; it is sent the outcome of each attempt. With `inverses`, letters are added in inverse pairs."""
    return _Walker(letters, equations, inverses).proposals()


class _Walker:
    def __init__(self, letters: int, equations: Sequence[Rule], inverses: Mapping[int, int]) -> None:
        self._declared = tuple(map(chr, range(letters)))
        self._equations = equations
        self._inverses = inverses
        self._sides = [side for equation in equations for side in equation if len(side) > 1]
        self._random = Random(0).random  # the one method that Python keeps the same in every version
        self._tried: dict[Candidate, int] = {}  # and under limits of what size

    def proposals(self) -> Proposals:
        yield Candidate(self._declared, Ordering()), self._limits(3)
        for name in ("shortlex", "recursive", "rt_recursive"):
            for letters in (self._declared, self._declared[::-1]):
                yield Candidate(letters, Ordering(name)), self._limits(2)
        for number in count(1):
            # One walk in 4 has wider limits, one in 12 of those wider still, and so on.
            size = next(size for size in count() if number % (4 * 12**size))
            if len(self._tried) > REMEMBERED:
                self._tried.clear()
            start = self._reordered(self._declared)
            # Made even if it was before, so that no walk passes without an attempt.
            yield from self._walk(start, (yield start, self._limits(size)), size)

    def _limits(self, size: int) -> Limits:
        count, lengths = len(self._equations), list(map(len, self._sides))
        return Limits(
            (RULES + 2 * count) << size,
            min(max(lengths, default=0) + LENGTH * (1 + size), MOST_LENGTH),
            min((WORK + 10 * count * sum(lengths)) << 2 * size, MOST_WORK),
        )

    def _walk(self, here: Candidate, outcome: Outcome, size: int) -> Proposals:
        limits, rules, cost = self._limits(size), outcome.rules, inf
        for _ in range(STEPS):
            step = self._step(here, rules)
            if step is None or self._tried.get(step, -1) >= size or _has_idle_letter(step, self._inverses):
                continue
            self._tried[step] = size
            outcome = yield step, limits
            if (new_cost := _divergence(outcome.rules)) < cost - TEMPERATURE * log(1 - self._random()):
                here, rules, cost = step, outcome.rules, new_cost

    def _step(self, here: Candidate, rules: Sequence[Rule]) -> Candidate | None:
        letters, move = list(here.letters), self._random()
        if move >= 0.85:
            return self._reordered(letters)
        if move >= 0.6:
            self._insert(letters, letters.pop(self._below(len(letters))))
            return Candidate(tuple(letters), here.ordering)
        added = [word for word in letters if len(word) > 1]
        if added and (move < 0.25 or len(added) >= MOST_ADDED):
            for word in self._with_inverse(self._choose(added)):
                letters.remove(word)
        if move >= 0.125:
            factor = self._factor(here, rules)
            if not 1 < len(factor) <= LONGEST_ADDED or factor in letters:
                return None
            if self._inverses and factor == factor[::-1].translate(self._inverses):
                return None
            for word in self._with_inverse(factor):
                self._insert(letters, word)
        return Candidate(tuple(letters), self._ordering(here.ordering.name, len(letters)))

    def _factor(self, here: Candidate, rules: Sequence[Rule]) -> str:
        """A random place, so a factor is as likely as it is frequent."""
        if rules and self._random() < FROM_RULES:
            return here.expand(self._cut(self._choose(rules)[0], self._choose(RULE_FACTORS)))
        return self._cut(self._choose(self._sides), self._choose(RELATION_FACTORS)) if self._sides else ""

    def _with_inverse(self, word: str) -> list[str]:
        return [word, word[::-1].translate(self._inverses)] if self._inverses else [word]

    def _reordered(self, letters: Sequence[str]) -> Candidate:
        shuffled = sorted(letters, key=lambda _: self._random())
        return Candidate(tuple(shuffled), self._ordering(self._choose(ORDERINGS), len(letters)))

    def _ordering(self, name: OrderingName, letters: int) -> Ordering:
        if name not in ("weighted", "wreath"):
            return Ordering(name)
        values = WEIGHTS if name == "weighted" else LEVELS
        return Ordering(name, tuple(self._choose(values) for _ in range(letters)))

    def _insert(self, letters: list[str], word: str) -> None:
        letters.insert(self._below(len(letters) + 1), word)

    def _cut(self, word: str, length: int) -> str:
        start = self._below(max(1, len(word) - length + 1))
        return word[start : start + length]

    def _choose(self, options: Sequence[T]) -> T:
        return options[int(self._random() * len(options))]

    def _below(self, bound: int) -> int:
        return int(self._random() * bound)


def _divergence(rules: Sequence[Rule]) -> float:
    """The logarithm of the rules for each length reached: roughly, of how many families grow."""
    return log(len(rules) / max([len(left) for left, _ in rules])) if rules else inf


def _has_idle_letter(candidate: Candidate, inverses: Mapping[int, int]) -> bool:
    """Under a recursive ordering, a letter that ranks above all those of its word is just rewritten to it."""
    if inverses or not candidate.ordering.name.endswith("recursive"):
        return False
    below: set[str] = set()
    for word in candidate.letters:
        if len(word) == 1:
            below.add(word)
        elif below.issuperset(word):
            return True
    return False
