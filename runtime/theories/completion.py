"""Narendran and Rusinowitch's completion. It always ends, by Dickson's lemma.

The rules are kept interreduced, so the only critical pairs are between sums that share an argument.
"""

from collections.abc import Callable, Iterable
from heapq import heappop, heappush
from itertools import count

from ..budget import Budget
from ..completion import Completion
from .ordering import PolynomialOrdering
from .reduction import Reducer
from .terms import Rule, Term, includes, subterms, union


class TermCompletion(Completion[Term]):
    def __init__(
        self,
        relations: Iterable[Rule],
        ordering: PolynomialOrdering,
        trace: Callable[[str, Term, Term], None] | None = None,
    ) -> None:
        self._ordering = ordering
        self._terms = ordering.terms
        self._trace = trace or (lambda event, s, t: None)
        self.reducer = Reducer(self._terms)
        self._serials = count()
        self._born: dict[Term, int] = {}
        self._within: dict[Term, dict[Term, None]] = {}  # the left sides that contain a term
        # Heaps, lightest first. Equations come before all overlaps, which they may make needless.
        self._equations: list[tuple[int, int, Term, Term]] = []
        self._unpaired: list[tuple[int, int, Term]] = []
        self._overlaps: list[tuple[int, int, Term, Term]] = []
        self._sorted: list[Rule] | None = None
        for s, t in relations:
            self._queue(s, t)

    @property
    def done(self) -> bool:
        return self._sorted is not None

    @property
    def rule_count(self) -> int:
        return len(self.reducer.rules)

    @property
    def pending(self) -> int:
        return len(self._equations) + len(self._overlaps)

    def rules(self) -> list[Rule]:
        return self._sorted or sorted(self.reducer.rules.items(), key=lambda rule: rule[0].weight)

    def reduce(self, word: Term, budget: Budget) -> Term:
        return self.reducer.reduce(word, budget)

    def run(self, budget: Budget) -> None:
        """An entry leaves its queue only once it is dealt with, so a stop loses nothing."""
        while self._sorted is None:
            self._checkpoint(budget)
            if self._equations:
                _, _, s, t = self._equations[0]
                rule = self._ordering.orient(self.reduce(s, budget), self.reduce(t, budget), budget)
                heappop(self._equations)
                if rule[0] is not rule[1]:
                    self._add_rule(*rule)
            elif self._unpaired and (not self._overlaps or self._unpaired[0] < self._overlaps[0][:2]):
                self._pair(*heappop(self._unpaired)[1:])
            elif self._overlaps:
                self._resolve(*heappop(self._overlaps)[2:])
            else:
                lefts = self._ordering.sorted(self.reducer.rules, budget)
                self._sorted = [(left, self.reduce(left, budget)) for left in lefts]

    def _queue(self, s: Term, t: Term) -> None:
        heappush(self._equations, (max(s.weight, t.weight), next(self._serials), s, t))

    def _add_rule(self, left: Term, right: Term) -> None:
        self._trace("rule", left, right)
        for old in self._reducible_by(left):
            self._trace("drop", old, self.reducer.rules[old])
            self._queue(old, self.reducer.remove(old))
            del self._born[old]
            for part in subterms(old):
                del self._within[part][old]
        self.reducer.add(left, right)
        self._born[left] = next(self._serials)
        for part in subterms(left):
            self._within.setdefault(part, {})[left] = None
        if left.is_sum:
            heappush(self._unpaired, (left.weight, self._born[left], left))

    def _reducible_by(self, left: Term) -> list[Term]:
        if not left.is_sum:
            return list(self._within.get(left, ()))
        suspects = min((self._within.get(part, {}) for part, _ in left.parts), key=len)
        return [
            old
            for old in suspects
            if old.weight > left.weight
            and any(part.symbol == left.symbol and includes(dict(part.parts), left) for part in subterms(old))
        ]

    def _pair(self, born: int, left: Term) -> None:
        """Queue a rule's overlaps with the older ones."""
        if self._born.get(left) != born:
            return
        others = {
            old: None
            for part, _ in left.parts
            for old in self._within[part]
            if old.symbol == left.symbol and self._born[old] < born and any(part is p for p, _ in old.parts)
        }
        for old in others:
            weight = sum((part.weight + 3) * copies for part, copies in union(left, old).items()) - 3
            heappush(self._overlaps, (weight, next(self._serials), old, left))

    def _resolve(self, first: Term, second: Term) -> None:
        rules = self.reducer.rules
        if first not in rules or second not in rules:
            return
        top = union(first, second)
        # A third left side that meets both in less joins the pair through two smaller overlaps.
        for third in self.reducer.divisors(first.symbol, top):
            if union(first, third) != top != union(second, third):
                return
        s, t = (self._terms.replace(first.symbol, top, (left, rules[left])) for left in (first, second))
        self._trace("pair", s, t)
        self._queue(s, t)
