"""A theory's rules as written."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from ..answer import Answer, Undecided
from ..budget import Budget
from ..rewriting import SHOWN_STEPS, CriticalPair, Rewriting, derivation_notes
from ..system import Element
from .ordering import PolynomialOrdering
from .reduction import Reducer
from .terms import Rule, Term, includes, subterms, union

# The way from a subterm up to the root: its parent, its place there, and the parent's own way.
Path: TypeAlias = "tuple[Term, int, Path] | None"

# A rewriting that grows past this many symbols is given up.
LARGEST_TERM = 1_000_000


class TermRewriting(Rewriting[Term]):
    TRIVIAL_PAIRS_SUFFICE = False

    def __init__(
        self, rules: Sequence[Rule], element: Callable[[Term], Element[Term]], ordering: PolynomialOrdering
    ) -> None:
        super().__init__(rules, element)
        self._ordering = ordering
        self._terms = ordering.terms
        # A sum is listed under each of its arguments, and any other left side under itself.
        self._numbers: dict[object, list[int]] = {}
        for number, (left, _) in enumerate(rules):
            for key in self._keys(left):
                self._numbers.setdefault(key, []).append(number)
        self._reducible: dict[Term, bool] = {}

    @staticmethod
    def _keys(term: Term) -> list[object]:
        return [(term.symbol, part) for part, _ in term.parts] if term.is_sum else [term]

    def _nearby(self, term: Term) -> list[int]:
        """The rules whose left side is the term, or a sum that shares an argument with it."""
        return sorted({number for key in self._keys(term) for number in self._numbers.get(key, ())})

    def _at_root(self, term: Term) -> Iterator[tuple[int, Term]]:
        arguments = dict(term.parts)
        for number in self._nearby(term):
            rule = self.rules[number]
            if not term.is_sum:
                yield number, rule[1]
            elif includes(arguments, rule[0]):
                yield number, self._terms.replace(term.symbol, arguments, rule)

    def size(self, x: Term) -> int:
        return x.size

    def successors(self, x: Term) -> Iterator[tuple[int, Term]]:
        """Innermost steps first."""
        reducible = self._reducible
        for term in subterms(x, reducible):
            reducible[term] = any(reducible[part] for part, _ in term.parts) or any(self._at_root(term))
        stack: list[tuple[Term, Path, bool]] = [(x, None, False)]
        while stack:
            term, path, entered = stack.pop()
            if entered:
                yield from ((number, self._put(result, path)) for number, result in self._at_root(term))
            elif reducible[term]:
                stack.append((term, path, True))
                stack += reversed(
                    [(part, (term, place, path), False) for place, (part, _) in enumerate(term.parts)]
                )

    def _put(self, term: Term, path: Path) -> Term:
        while path is not None:
            parent, place, path = path
            old, count = parent.parts[place]
            here = [(term, 1), (old, count - 1)] if parent.is_sum else [(term, 1)]
            term = self._terms.make(parent.symbol, [*parent.parts[:place], *here, *parent.parts[place + 1 :]])
        return term

    def critical_pairs(self, budget: Budget) -> Iterator[CriticalPair[Term]]:
        for i, (left, right) in enumerate(self.rules):
            budget.check()
            for j, other in self.successors(left):
                budget.check()
                if self.rules[j][0] is not left or j > i:
                    yield CriticalPair(left, right, other, (i, j))
            for j in self._nearby(left) if left.is_sum else ():
                budget.check()
                top = union(left, self.rules[j][0])
                if j > i and top not in (dict(left.parts), dict(self.rules[j][0].parts)):
                    s, t = (self._terms.replace(left.symbol, top, self.rules[k]) for k in (i, j))
                    yield CriticalPair(self._terms.make(left.symbol, top.items()), s, t, (i, j))

    def _descends(self, budget: Budget) -> bool:
        return all(self._ordering.compare(left, right, budget) > 0 for left, right in self.rules)

    def rewrite(self, x: Term, budget: Budget) -> Answer[Element[Term]]:
        term, seen = x, {x}
        shown: list[tuple[object, str]] = []
        while (step := next(self.successors(term), None)) is not None:
            budget.check()
            if len(seen) == SHOWN_STEPS + 1 and self._descends(budget):
                # Single steps rebuild the whole term; the rest is done in one pass.
                reducer = Reducer(self._terms)
                for left, right in self.rules:
                    if left not in reducer.rules:
                        reducer.add(left, right)
                notes = [*derivation_notes(self.element(x), shown, len(shown)), "... and more steps"]
                return Answer(self.element(reducer.reduce(term, budget)), "the rules as written", notes=notes)
            number, term = step
            if term in seen:
                raise Undecided(f"rewriting is in a loop: {self.element(term)} comes back to itself")
            if term.size > max(LARGEST_TERM, 2 * x.size):
                raise Undecided(f"the term keeps growing, and has passed {LARGEST_TERM:,} symbols")
            seen.add(term)
            if len(shown) < SHOWN_STEPS:
                shown.append((self.element(term), f"rule {number}"))
        notes = derivation_notes(self.element(x), shown, len(seen) - 1)
        return Answer(self.element(term), "the rules as written", notes=notes)

    def terminates(self, budget: Budget) -> Answer[bool]:
        if not self._descends(budget):
            raise Undecided("some rule does not descend in the ordering")
        return Answer(True, "the ordering")
