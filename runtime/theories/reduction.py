"""Rewriting ground terms modulo AC. A sum's left side matches any sum that includes its arguments."""

from collections.abc import Generator, Iterator

from ..budget import Budget
from ..recursion import memoised
from .terms import Multiset, Symbol, Term, Terms, includes


class Reducer:
    """Terminating rules, by left side."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self.rules: dict[Term, Term] = {}
        # Each sum is filed under one of its arguments: the one with the fewest sums so far.
        self._filed: dict[tuple[Symbol, Term], dict[Term, None]] = {}
        self._normal: dict[Term, Term] = {}

    def add(self, left: Term, right: Term) -> None:
        self.rules[left] = right
        self._normal = {}
        if left.is_sum:
            files = (self._filed.setdefault((left.symbol, part), {}) for part, _ in left.parts)
            min(files, key=len)[left] = None

    def remove(self, left: Term) -> Term:
        self._normal = {}
        for part, _ in left.parts if left.is_sum else ():
            self._filed[left.symbol, part].pop(left, None)
        return self.rules.pop(left)

    def divisors(self, symbol: Symbol, arguments: Multiset) -> Iterator[Term]:
        """The left sides that match the sum of `arguments`."""
        for part in arguments:
            for left in self._filed.get((symbol, part), ()):
                if includes(arguments, left):
                    yield left

    def reduce(self, term: Term, budget: Budget) -> Term:
        return self._normal.get(term) or memoised(self._reduce, term, budget, self._normal)

    def _reduce(self, term: Term) -> Generator[Term, Term, Term]:
        parts, changed = [], False
        for part, count in term.parts:
            normal = self._normal.get(part) or (yield part)
            parts.append((normal, count))
            changed |= normal is not part
        if changed:
            return (yield self._terms.make(term.symbol, parts))
        if term in self.rules:
            # Storing the right side reduced keeps chains of rules short.
            self.rules[term] = right = yield self.rules[term]
            return right
        if not term.is_sum:
            return term
        arguments, added = dict(parts), []
        for left in self.divisors(term.symbol, arguments):
            count = min(arguments[part] // needed for part, needed in left.parts)
            for part, needed in left.parts:
                arguments[part] -= count * needed
            added.append((self.rules[left], count))
        return (yield self._terms.make(term.symbol, [*arguments.items(), *added])) if added else term
