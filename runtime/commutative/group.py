"""A commutative group: the quotient of the integer vectors by the lattice of its relations."""

from collections.abc import Iterable

from ..answer import Answer, Count
from ..budget import Budget
from ..names import digits
from ..series import growth_answer
from ..system import Arrow, Element, Generator
from . import counting
from .system import SERIES_DEGREE, CommutativeSystem, shortest_first
from .vectors import Vector, minus, plus, times, unit

HERMITE = "Hermite form"


class CommutativeGroup(CommutativeSystem):
    """A rule is a row of the Hermite form, `a^d -> smaller letters`. It leaves a's exponent in (-d/2, d/2]."""

    def state(self) -> str:
        if self._lattice is None:
            return "not yet completed"
        return f"{len(self._lattice.rows):,} rule{'s' * (len(self._lattice.rows) != 1)}"

    def structure(self, budget: Budget) -> str:
        lattice = self.lattice(budget)
        factors = [f"Z/{digits(order)}" for order in lattice.torsion(budget)]
        factors += {0: [], 1: ["Z"]}.get(lattice.corank, [f"Z^{lattice.corank}"])
        return " x ".join(factors) or "trivial"

    def generators(self) -> list[Generator[Vector]]:
        return [Generator(raw, times(-1, raw)) for raw, _ in super().generators()]

    def normal_form(self, raw: Vector, budget: Budget) -> Vector:
        return self.lattice(budget).reduce(raw)

    def complete(self, budget: Budget) -> Answer[int]:
        return Answer(len(self.lattice(budget).rows), HERMITE)

    def rules(self, budget: Budget) -> Answer[list[Arrow]]:
        lattice, rules = self.lattice(budget), []
        for position, row in lattice.rows.items():
            left = times(row[position], unit(position, self.dimension))
            rules.append((left, lattice.reduce(left)))
        rules.sort(key=lambda rule: self.letters.key(rule[0]))
        return Answer([self.arrow(*rule) for rule in rules], HERMITE)

    def normal(self, raw: Vector, budget: Budget) -> Answer[Element[Vector]]:
        return Answer(self.element(self.normal_form(raw, budget)), HERMITE)

    def equal(self, u: Vector, v: Vector, budget: Budget) -> Answer[bool]:
        return Answer(minus(u, v) in self.lattice(budget), HERMITE)

    def size(self, budget: Budget) -> Answer[Count]:
        return Answer(self.lattice(budget).index(), HERMITE)

    def elements(self, count: int, budget: Budget) -> Answer[list[Element[Vector]]]:
        orders = {position: row[position] for position, row in self.lattice(budget).rows.items()}

        def longer(w: Vector) -> Iterable[Vector]:
            for i, e in enumerate(w):
                for step in (1, -1):
                    if step * e >= 0 and (i not in orders or -orders[i] < 2 * (e + step) <= orders[i]):
                        yield plus(w, times(step, unit(i, self.dimension)))

        return Answer([self.element(w) for w in shortest_first(self.letters, longer, count, budget)], HERMITE)

    def growth(self, length: int, budget: Budget) -> Answer[list[int]]:
        orders = {position: row[position] for position, row in self.lattice(budget).rows.items()}
        degree = sum(orders.values()) + self.dimension
        ring = counting.polynomials(degree if degree <= SERIES_DEGREE else length, budget)
        above = ring.one
        for position in range(self.dimension):
            order = orders.get(position)
            ends = (None, None) if order is None else (order // 2 + 1, (order + 1) // 2)
            above = ring.times(above, ring.plus(ring.interval(0, ends[0]), ring.interval(1, ends[1])))
        counts = counting.coefficients(above, self.dimension, length, budget)
        series = counting.lowest_terms(above, self.dimension, budget) if degree <= SERIES_DEGREE else None
        return growth_answer(counts, series, True, HERMITE)
