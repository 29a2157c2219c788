"""A theory: ground equations over AC operators and free symbols."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from ..answer import INFINITE, Answer, Count
from ..budget import Budget, current_budget
from ..commutative import counting
from ..completion import CompletingSystem, Completion
from ..system import Element, Relation, sign
from .closure import Closure
from .completion import TermCompletion
from .enumeration import levels
from .notation import GroundTerm
from .ordering import PolynomialOrdering
from .terms import AC, Rule, Term, subterms

if TYPE_CHECKING:
    from .rewriting import TermRewriting

CLOSURE = "congruence closure modulo AC"
LISTING = "completion, then listing normal forms"


class Theory(CompletingSystem[Term]):
    PROCEDURE = "Narendran-Rusinowitch completion"

    def __init__(self, ordering: PolynomialOrdering, relations: Sequence[Relation[Term]]) -> None:
        super().__init__("theory", relations)
        self.ordering = ordering
        self._closures: dict[Rule, Closure] = {}  # that of the last goal

    def element(self, raw: Term) -> GroundTerm:
        return GroundTerm(self.ordering.ranks, raw)

    def new_completion(self, trace: Callable[[str, Term, Term], None] | None) -> Completion[Term]:
        return TermCompletion(self.equations, self.ordering, trace)

    @cached_property
    def written(self) -> "TermRewriting":
        from .rewriting import TermRewriting

        rules = self.oriented(lambda s, t: self.ordering.orient(s, t, current_budget()))
        return TermRewriting(rules, self.element, self.ordering)

    def equality_methods(self, u: Term, v: Term, budget: Budget) -> list[Callable[[Budget], Answer[bool]]]:
        if (u, v) not in self._closures:
            self._closures = {(u, v): Closure(self.equations, (u, v))}
        closure = self._closures[u, v]
        return [lambda part: Answer(closure.decide(part), CLOSURE)]

    def compare(self, u: Term, v: Term, budget: Budget) -> Answer[str]:
        return Answer(sign(self.ordering.compare(u, v, budget)), "the polynomial ordering")

    def _levels(self, budget: Budget) -> Iterator[list[Term]]:
        engine = self.convergent(budget)
        return levels(
            self.ordering.ranks, self.ordering.terms, lambda t: engine.reduce(t, budget) is t, budget
        )

    def elements(self, count: int, budget: Budget) -> Answer[list[Element[Term]]]:
        found: list[Term] = []
        for level in self._levels(budget):
            found += self.ordering.sorted(level, budget)
            if len(found) >= count:
                break
        return Answer([self.element(term) for term in found[:count]], LISTING)

    def growth(self, length: int, budget: Budget) -> Answer[list[int]]:
        counts = [0, *map(len, islice(self._levels(budget), length))]
        return Answer(counts + [0] * (length + 1 - len(counts)), LISTING)

    def size(self, budget: Budget) -> Answer[Count]:
        lefts = [left for left, _ in self.convergent(budget).rules()]
        constants = [self.ordering.terms.make(symbol) for symbol in self.ordering.ranks if not symbol.arity]
        if [symbol.arity for symbol in self.ordering.ranks if symbol.arity] == [AC]:
            exponents = (dict(left.parts or [(left, 1)]) for left in lefts)
            sides = [tuple(side.get(constant, 0) for constant in constants) for side in exponents]
            count = counting.count(sides, len(constants), budget)
            return Answer(count if count == INFINITE else count - 1, "completion, then counting")
        # A normal form that no left side contains can be built on for ever, by a symbol that does not absorb it.
        used = {part for left in lefts for inner in subterms(left) for part, _ in inner.parts}
        builders = {symbol for symbol in self.ordering.ranks if symbol.arity}
        total = 0
        for level in self._levels(budget):
            total += len(level)
            if any(
                term not in used and builders - ({term.symbol} if term.is_sum else set()) for term in level
            ):
                return Answer(INFINITE, LISTING)
        return Answer(total, LISTING)
