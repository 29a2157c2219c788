"""Narendran and Rusinowitch's ordering: total on ground terms, and compatible with AC and with contexts."""

from collections import Counter
from collections.abc import Generator, Iterable, Mapping
from functools import cmp_to_key
from heapq import heappop, heappush

from ..budget import Budget
from ..recursion import memoised
from .polynomials import compare_polynomials
from .terms import AC, Rule, Symbol, Term, Terms


class PolynomialOrdering:
    """Terms compare as their polynomials do; on a tie, by their arguments. No polynomial is expanded."""

    def __init__(self, terms: Terms, ranks: Mapping[Symbol, int]) -> None:
        self.terms = terms
        self.ranks = ranks

    def compare(self, s: Term, t: Term, budget: Budget) -> int:
        """-1, 0 or 1 as `s` is below, equal to or above `t`."""
        return self._by_top_monomial(s, t) or (
            s is not t and memoised(lambda p: self._tied(*p, budget), (s, t), budget)
        )

    def orient(self, s: Term, t: Term, budget: Budget) -> Rule:
        return (s, t) if self.compare(s, t, budget) >= 0 else (t, s)

    def sorted(self, terms: Iterable[Term], budget: Budget) -> list[Term]:
        def compare(s: Term, t: Term) -> int:
            budget.check()
            return self.compare(s, t, budget)

        return sorted(terms, key=cmp_to_key(compare))

    def _by_top_monomial(self, s: Term, t: Term) -> int:
        """By weight, then by the count of each symbol from the largest down."""
        if s.weight != t.weight:
            return 1 if s.weight > t.weight else -1
        if s is t:
            return 0
        # Heavier subterms first, so that what both sides share cancels before it is entered.
        surplus = {s: 1, t: -1}
        waiting = sorted((-term.weight, term.serial, term) for term in surplus)
        symbols: dict[int, int] = {}
        while waiting:
            term = heappop(waiting)[2]
            if copies := surplus[term]:
                own = sum(count for _, count in term.parts) - 1 if term.is_sum else 1
                rank = self.ranks[term.symbol]
                symbols[rank] = symbols.get(rank, 0) + copies * own
                for part, count in term.parts:
                    if part not in surplus:
                        heappush(waiting, (-part.weight, part.serial, part))
                    surplus[part] = surplus.get(part, 0) + copies * count
        _, lead = max((item for item in symbols.items() if item[1]), default=(0, 0))
        return (lead > 0) - (lead < 0)

    def _tied(self, s: Term, t: Term, budget: Budget) -> Generator[tuple[Term, Term], int, int]:
        """For different terms with one top monomial."""
        s, t = self._strip_context(s, t)
        if self._blurred(s, budget) is not self._blurred(t, budget) and (
            order := compare_polynomials(s, t, self.ranks, budget)
        ):
            return order

        def compare(u: Term, v: Term) -> Generator[tuple[Term, Term], int, int]:
            return self._by_top_monomial(u, v) or (yield u, v)

        # Equal polynomials have one root.
        if not s.is_sum:
            return (
                yield from compare(*next((u, v) for (u, _), (v, _) in zip(s.parts, t.parts) if u is not v))
            )
        # The sums share no argument any more, so the one with the largest argument is the larger.
        largest, sign = s.parts[0][0], 1
        for side, parts in ((1, s.parts[1:]), (-1, t.parts)):
            for part, _ in parts:
                if (yield from compare(part, largest)) > 0:
                    largest, sign = part, side
        return sign

    def _strip_context(self, s: Term, t: Term) -> Rule:
        while s.symbol == t.symbol:
            if s.is_sum:
                left, right = Counter(dict(s.parts)), Counter(dict(t.parts))
                if left.keys().isdisjoint(right):
                    break
                s, t = (self.terms.make(s.symbol, rest.items()) for rest in (left - right, right - left))
            else:
                different = [(u, v) for (u, _), (v, _) in zip(s.parts, t.parts) if u is not v]
                if len(different) > 1:
                    break
                s, t = different[0]
        return s, t

    def _blurred(self, term: Term, budget: Budget) -> Term:
        """The term as its polynomial sees it: every symbol commutes, and every binary one associates."""

        def blur(top: Term) -> Generator[Term, Term, Term]:
            name, arity = top.symbol
            parts, stack = [], list(top.parts)
            while stack:
                budget.check()
                part, count = stack.pop()
                if arity == 2 and part.symbol == top.symbol:
                    stack += part.parts
                else:
                    parts.append(((yield part), count))
            parts.sort(key=lambda item: item[0].serial)
            return self.terms.make(Symbol(name, AC if arity == 2 else arity), parts)

        return memoised(blur, term, budget)
