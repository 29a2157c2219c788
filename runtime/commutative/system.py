"""A commutative monoid or semigroup given by letters and relations."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce
from typing import TYPE_CHECKING

from ..answer import INFINITE, Answer, Count, Undecided
from ..budget import Budget, paced
from ..completion import CompletingSystem, Completion
from ..series import growth_answer
from ..system import Element, Generator, Record, Relation, sign
from . import counting
from .completion import ballantyne_lankford
from .lattice import Lattice
from .letters import Letters, Monomial
from .reduction import Reducer
from .vectors import Vector, minus, overlap, plus, unit

if TYPE_CHECKING:
    from ..unifier import Goal
    from .rewriting import VectorRewriting

COUNTING = "completion, then counting under the left sides"

# A series of higher degree is too long to show.
SERIES_DEGREE = 2000


def shortest_first(
    letters: Letters, longer: Callable[[Vector], Iterable[Vector]], count: int, budget: Budget
) -> list[Vector]:
    """The first normal forms. `longer` gives those that are one letter longer than a given one."""
    found = level = [(0,) * len(letters.names)]
    while level and len(found) < count:
        fresh: set[Vector] = set()
        for w in level:
            budget.check()
            for step in longer(w):
                budget.check()
                fresh.add(step)
        level = sorted(fresh, key=letters.key)
        found += level
    return found[:count]


class CommutativeSystem(CompletingSystem[Vector]):
    PROCEDURE = "Ballantyne-Lankford completion"

    def __init__(self, kind: str, letters: Letters, relations: Sequence[Relation[Vector]]) -> None:
        super().__init__(kind, relations)
        self.letters = letters
        self.dimension = len(letters.names)
        self.unital = not kind.endswith("semigroup")
        self.zero = (0,) * self.dimension
        self._lattice: Lattice | None = None

    def element(self, raw: Vector) -> Monomial:
        return Monomial(self.letters, raw)

    def new_completion(self, trace: Callable[[str, Vector, Vector], None] | None) -> Completion[Vector]:
        return ballantyne_lankford(self.equations, self.letters.ordering, trace)

    @property
    def identity(self) -> Vector | None:
        return self.zero if self.unital else None

    def generators(self) -> list[Generator[Vector]]:
        return [Generator(unit(position, self.dimension)) for position in paced(self.letters.declared, 32)]

    def product(self, u: Vector, v: Vector, budget: Budget) -> Vector:
        return self.normal_form(plus(u, v), budget)

    @cached_property
    def written(self) -> "VectorRewriting":
        from .rewriting import VectorRewriting

        ordering = self.letters.ordering
        return VectorRewriting(self.oriented(ordering.orient), self.element, ordering)

    def unify(self, goal: "Goal[Vector]", budget: Budget) -> Answer[Record | bool]:
        from .unification import unify

        return unify(self, goal, budget)

    def lattice(self, budget: Budget) -> Lattice:
        """That of the relations' differences. Its quotient is the group of fractions."""
        if self._lattice is None:
            self._lattice = Lattice((minus(u, v) for u, v in self.equations), self.dimension, budget)
        return self._lattice

    def left_sides(self, budget: Budget) -> list[Vector]:
        return [left for left, _ in self.convergent(budget).rules()]

    def equality_methods(
        self, u: Vector, v: Vector, budget: Budget
    ) -> list[Callable[[Budget], Answer[bool]]]:
        return [lambda part: self._differ_as_fractions(u, v, part)]

    def _differ_as_fractions(self, u: Vector, v: Vector, budget: Budget) -> Answer[bool]:
        if minus(u, v) in self.lattice(budget):
            raise Undecided("they are equal in the group of fractions")
        return Answer(False, "Hermite form", notes=["they differ even in the group of fractions"])

    def compare(self, u: Vector, v: Vector, budget: Budget) -> Answer[str]:
        a, b = self.letters.key(u), self.letters.key(v)
        return Answer(sign((a > b) - (a < b)), "the ordering")

    def size(self, budget: Budget) -> Answer[Count]:
        count = counting.count(self.left_sides(budget), self.dimension, budget)
        return Answer(count if count == INFINITE or self.unital else count - 1, COUNTING)

    def elements(self, count: int, budget: Budget) -> Answer[list[Element[Vector]]]:
        reducer, skip = Reducer(self.convergent(budget).rules()), int(not self.unital)

        def longer(w: Vector) -> Iterable[Vector]:
            # Each vector is reached once, by adding its last letter.
            last = max((i for i, e in enumerate(w) if e), default=0)
            steps = (plus(w, unit(i, self.dimension)) for i in paced(range(last, self.dimension), 4))
            return (step for step in steps if reducer.divisor(step) is None)

        found = shortest_first(self.letters, longer, count + skip, budget)[skip:]
        return Answer([self.element(w) for w in found], COUNTING)

    def growth(self, length: int, budget: Budget) -> Answer[list[int]]:
        sides = self.left_sides(budget)
        degree = sum(reduce(overlap, sides, self.zero))
        above = counting.numerator(
            sides, self.dimension, degree if degree <= SERIES_DEGREE else length, budget
        )
        counts = counting.coefficients(above, self.dimension, length, budget)
        series = counting.lowest_terms(above, self.dimension, budget) if degree <= SERIES_DEGREE else None
        return growth_answer(counts, series, self.unital, COUNTING)
