"""The first terms of a term's polynomial.

A constant means X + 1, and f(t1, ..., tn) means (X + 1)((X² + 2X) ∏ ti + (X + 1) Σ ti + 1). Divided by its
top monomial, that is a polynomial in the variables y = 1/X, whose low degrees hold the leading terms.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ..budget import Budget
from .terms import Symbol, Term, subterms

# A monomial lists the ranks of its variables, descending and with repeats.
Polynomial: TypeAlias = dict[tuple[int, ...], int]


class Scaled(NamedTuple):
    series: Polynomial  # the polynomial over its top monomial
    scale: Polynomial  # 1 over the top monomial


class Truncated:
    """Arithmetic that drops everything above one degree."""

    def __init__(self, degree: int, ranks: Mapping[Symbol, int], budget: Budget) -> None:
        self._degree = degree
        self._ranks = ranks
        self._budget = budget
        self._values: dict[Term, Scaled] = {}

    def series(self, term: Term) -> Polynomial:
        for part in subterms(term, self._values):
            self._values[part] = self._value(part)
        return self._values[term].series

    def _value(self, term: Term) -> Scaled:
        y = self._ranks[term.symbol]
        if not term.parts:
            return Scaled({(): 1, (y,): 1}, {(y,): 1})
        if not term.is_sum:
            return self._apply(y, [self._values[part] for part, _ in term.parts])
        # The formula holds for two arguments at a time. It is associative, so copies are doubled up.
        values = []
        for part, count in term.parts:
            power = self._values[part]
            while count:
                values += [power] * (count & 1)
                count >>= 1
                power = self._apply(y, [power, power]) if count else power
        while len(values) > 1:
            pairs = (values[at : at + 2] for at in range(0, len(values), 2))
            values = [self._apply(y, pair) if len(pair) == 2 else pair[0] for pair in pairs]
        return values[0]

    def _apply(self, y: int, arguments: Sequence[Scaled]) -> Scaled:
        times = self._times
        product: Polynomial = {(): 1}
        total: Polynomial = {}
        scale: Polynomial = {(): 1}
        for argument in arguments:
            product = times(product, argument.series)
            total = _sum(times(total, argument.scale), times(scale, argument.series))
            scale = times(scale, argument.scale)
        inner = _sum(
            times({(): 1, (y,): 2}, product), times({(y,): 1, (y, y): 1}, total), times({(y, y): 1}, scale)
        )
        return Scaled(times({(): 1, (y,): 1}, inner), times({(y, y, y): 1}, scale))

    def _times(self, p: Polynomial, q: Polynomial) -> Polynomial:
        product: Polynomial = {}
        by_degree = sorted(q.items(), key=lambda item: len(item[0]))
        for first, a in p.items():
            self._budget.check()
            for second, b in by_degree:
                if len(first) + len(second) > self._degree:
                    break
                monomial = tuple(sorted(first + second, reverse=True))
                product[monomial] = product.get(monomial, 0) + a * b
        return product


def _sum(*polynomials: Polynomial) -> Polynomial:
    total: Polynomial = {}
    for polynomial in polynomials:
        for monomial, coefficient in polynomial.items():
            total[monomial] = total.get(monomial, 0) + coefficient
    return total


def compare_polynomials(s: Term, t: Term, ranks: Mapping[Symbol, int], budget: Budget) -> int:
    """The sign of the difference's leading coefficient, for terms with one top monomial."""
    for degree in range(1, s.weight + 1):
        ring = Truncated(degree, ranks, budget)
        p, q = ring.series(s), ring.series(t)
        # The monomial with least of the largest variable y has most of the largest X.
        first = min((m for m in p.keys() | q.keys() if p.get(m) != q.get(m)), default=None)
        if first is not None:
            return 1 if p.get(first, 0) > q.get(first, 0) else -1
    return 0
