"""The first terms of a term's polynomial.

A constant means X + 1, and f(t1, ..., tn) means (X + 1)((X² + 2X) ∏ ti + (X + 1) Σ ti + 1). Divided by its
top monomial, that is a polynomial in the variables y = 1/X, whose low degrees hold the leading terms.
"""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple, TypeAlias

from ..budget import Budget
from .terms import Symbol, Term, subterms

# A monomial lists the ranks of its variables, descending and with repeats.
Polynomial: TypeAlias = dict[tuple[int, ...], int]


class Scaled(NamedTuple):
    series: Polynomial  # the polynomial over its top monomial
    scale: Polynomial  # 1 over the top monomial


class Truncated:
    """Arithmetic that drops everything above one degree. A term in `variables` stands for 1 over its variable."""

    def __init__(
        self,
        degree: int,
        ranks: Mapping[Symbol, int],
        budget: Budget,
        variables: Mapping[Term, int] | None = None,
    ) -> None:
        self._degree = degree
        self._ranks = ranks
        self._budget = budget
        self._values: dict[Term, Scaled] = {
            term: Scaled({(): 1}, {(z,): 1}) for term, z in (variables or {}).items()
        }

    def series(self, term: Term) -> Polynomial:
        return self.scaled(term).series

    def scaled(self, term: Term) -> Scaled:
        for part in subterms(term, self._values):
            self._values[part] = self._value(part)
        return self._values[term]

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
    shared = {term for term in subterms(s) if term.parts}.intersection(subterms(t))
    context = max(_weight_above(side, shared) for side in (s, t))
    for degree in range(1, s.weight + 1):
        ring = Truncated(degree, ranks, budget)
        p, q = ring.series(s), ring.series(t)
        # The monomial with least of the largest variable y has most of the largest X.
        first = min((m for m in p.keys() | q.keys() if p.get(m) != q.get(m)), default=None)
        if first is not None:
            return 1 if p.get(first, 0) > q.get(first, 0) else -1
        # g(k(u)) and k(g(u)) agree up to the weight of u, which may be far beyond reach.
        if shared and degree == context // 4:
            order = _compare_contexts(s, t, shared, ranks, budget)
            if order is not None:
                return order
    return 0


def _weight_above(term: Term, shared: Set[Term]) -> int:
    """The term's weight, if each shared subterm were a constant."""
    weights = dict.fromkeys(shared, 1)
    for top in subterms(term, shared):
        weights[top] = top.weight + sum((weights[part] - part.weight) * count for part, count in top.parts)
    return weights[term]


def _top_monomial(term: Term, ranks: Mapping[Symbol, int]) -> Counter[int]:
    copies, exponents = Counter({term: 1}), Counter[int]()
    for top in reversed(list(subterms(term))):
        own = top.weight - sum(part.weight * count for part, count in top.parts)
        exponents[ranks[top.symbol]] += own * copies[top]
        for part, count in top.parts:
            copies[part] += count * copies[top]
    return exponents


def _compare_contexts(
    s: Term, t: Term, shared: Set[Term], ranks: Mapping[Symbol, int], budget: Budget
) -> int | None:
    """Expand with a variable for each shared subterm, then put their top monomials in. None if those cancel."""
    leaves = dict.fromkeys(
        part for side in (s, t) for top in subterms(side, shared) for part, _ in top.parts if part in shared
    )
    variables = {leaf: ~number for number, leaf in enumerate(leaves)}
    tops = {z: _top_monomial(leaf, ranks) for leaf, z in variables.items()}
    ring = Truncated(s.weight, ranks, budget, variables)
    # Each side is divided by its own top monomial, and these must be the same.
    if ring.scaled(s).scale != ring.scaled(t).scale:
        return None
    difference = _sum(ring.series(s), {monomial: -c for monomial, c in ring.series(t).items()})
    leading: dict[tuple[int, tuple[tuple[int, int], ...]], int] = {}
    for monomial, coefficient in difference.items():
        budget.check()
        if coefficient:
            exponents = sum((tops.get(y) or Counter({y: 1}) for y in monomial), Counter[int]())
            key = exponents.total(), tuple(sorted(exponents.items(), reverse=True))
            leading[key] = leading.get(key, 0) + coefficient
    if not leading:
        return 0
    lead = leading[min(leading)]
    return (lead > 0) - (lead < 0) or None
