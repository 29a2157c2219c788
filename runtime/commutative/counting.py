"""The vectors that no left side divides: counted by splitting on a letter's exponent, never by listing."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import accumulate, pairwise
from operator import add, mul
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from ..answer import INFINITE, Count
from ..budget import Budget
from ..recursion import memoised
from .vectors import Vector

T = TypeVar("T")

# The pairs (letter, exponent) with a positive exponent.
Monomial: TypeAlias = frozenset[tuple[int, int]]
# Some letters, and left sides in those letters.
Staircase: TypeAlias = tuple[frozenset[int], frozenset[Monomial]]
Polynomial: TypeAlias = dict[int, int]


class Measure(NamedTuple, Generic[T]):
    """A way to count. `interval(low, high)` measures one letter's exponents from `low`, and below `high`."""

    interval: Callable[[int, int | None], T]
    plus: Callable[[T, T], T]
    times: Callable[[T, T], T]
    zero: T
    one: T


def _measure(left_sides: Iterable[Vector], letters: int, measure: Measure[T], budget: Budget) -> T:
    def split(staircase: Staircase) -> Generator[Staircase, T, T]:
        alphabet, sides = staircase
        if frozenset() in sides:
            return measure.zero
        caps = dict(sorted((next(iter(side)) for side in sides if len(side) == 1), reverse=True))
        mixed = [s for s in sides if len(s) > 1 and all(e < caps.get(letter, e + 1) for letter, e in s)]
        uses = Counter(letter for side in mixed for letter, _ in side)
        alone = measure.one
        for letter in alphabet - uses.keys():
            alone = measure.times(alone, measure.interval(0, caps.get(letter)))
        if not mixed:
            return alone
        ((pivot, _),) = uses.most_common(1)
        rest = frozenset(uses) - {pivot}
        by_exponent = {0: [frozenset({(letter, caps[letter])}) for letter in rest if letter in caps]}
        for side in mixed:
            exponent = dict(side).get(pivot, 0)
            by_exponent.setdefault(exponent, []).append(side - {(pivot, exponent)})
        total, active = measure.zero, frozenset[Monomial]()
        starts = sorted(by_exponent)
        for low, high in zip(starts, [*starts[1:], caps.get(pivot)]):
            active = active.union(by_exponent[low])
            total = measure.plus(total, measure.times(measure.interval(low, high), (yield rest, active)))
        return measure.times(alone, total)

    monomials = frozenset(frozenset((i, e) for i, e in enumerate(side) if e) for side in left_sides)
    return memoised(split, (frozenset(range(letters)), monomials), budget)


def count(left_sides: Sequence[Vector], letters: int, budget: Budget) -> Count:
    """Finite exactly when each letter has a pure power among the left sides."""
    bounded = {side.index(max(side)) for side in left_sides if side.count(0) == letters - 1}
    if len(bounded) < letters:
        return INFINITE

    def length(low: int, high: int | None) -> int:
        assert high is not None
        return high - low

    return _measure(left_sides, letters, Measure(length, add, mul, 0, 1), budget)


def polynomials(degree: int, budget: Budget) -> Measure[Polynomial]:
    """Numerators of growth series, up to `degree`. Each letter brings a denominator 1 - t."""

    def collect(terms: Iterable[tuple[int, int]]) -> Polynomial:
        total: Polynomial = {}
        for done, (power, coefficient) in enumerate(terms):
            if power <= degree:
                total[power] = total.get(power, 0) + coefficient
            if done % 4096 == 4095:
                budget.check()
        return {power: coefficient for power, coefficient in total.items() if coefficient}

    return Measure(
        lambda low, high: collect([(low, 1)] if high is None else [(low, 1), (high, -1)]),
        lambda p, q: collect([*p.items(), *q.items()]),
        lambda p, q: collect((i + j, a * b) for i, a in p.items() for j, b in q.items()),
        {},
        {0: 1},
    )


def numerator(left_sides: Iterable[Vector], letters: int, degree: int, budget: Budget) -> Polynomial:
    """That of the growth series over (1 - t)^letters, up to `degree`."""
    return _measure(left_sides, letters, polynomials(degree, budget), budget)


def coefficients(above: Polynomial, poles: int, length: int, budget: Budget) -> list[int]:
    """Those of `above / (1 - t)^poles`, from 0 to `length`."""
    budget.reserve(40 * length)
    terms = [above.get(power, 0) for power in range(length + 1)]
    for _ in range(poles):
        budget.check()
        terms = list(accumulate(terms))
    return terms


def lowest_terms(above: Polynomial, poles: int, budget: Budget) -> tuple[list[int], list[int]]:
    """The numerator and denominator of `above / (1 - t)^poles`."""
    terms = [above.get(power, 0) for power in range(max(above, default=0) + 1)]
    while poles and len(terms) > 1 and sum(terms) == 0:
        budget.check()
        terms, poles = list(accumulate(terms))[:-1], poles - 1
    below = [1]
    for _ in range(poles):
        budget.check()
        below = [b - a for a, b in pairwise([0, *below, 0])]
    return terms, below
