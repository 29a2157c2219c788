"""Integer lattices: Hermite form decides membership, and Smith form names the quotient."""

from collections.abc import Iterable
from math import gcd, lcm, prod

from ..answer import INFINITE, Count
from ..budget import Budget
from .vectors import Vector, minus, times


class Lattice:
    """`rows` is the Hermite basis, by the position of each row's leading entry, which is positive."""

    def __init__(self, generators: Iterable[Vector], dimension: int, budget: Budget) -> None:
        self.dimension = dimension
        self.rows: dict[int, Vector] = {}
        for generator in generators:
            self._insert(generator, budget)

    def _insert(self, w: Vector, budget: Budget) -> None:
        rows, changed = self.rows, False
        for position in range(self.dimension):
            while w[position]:
                budget.check()
                row = rows.get(position, (0,) * self.dimension)
                if row[position]:
                    w = minus(w, times(w[position] // row[position], row))
                if w[position]:
                    rows[position], w, changed = times(1 if w[position] > 0 else -1, w), row, True
        if changed:
            # Reducing after each generator keeps the entries small.
            self.rows = rows = dict(sorted(rows.items()))
            for position in reversed(rows):
                budget.check()
                rows[position] = self.reduce(rows[position], position + 1)

    def reduce(self, w: Vector, start: int = 0) -> Vector:
        """The one vector of `w`'s coset whose entry under each leading entry d lies in (-d/2, d/2]."""
        for position, row in self.rows.items():
            if position >= start and (quotient := (w[position] + (row[position] - 1) // 2) // row[position]):
                w = minus(w, times(quotient, row))
        return w

    def __contains__(self, w: Vector) -> bool:
        return not any(self.reduce(w))

    @property
    def corank(self) -> int:
        """The count of infinite cyclic factors of the quotient."""
        return self.dimension - len(self.rows)

    def index(self) -> Count:
        return INFINITE if self.corank else prod(row[position] for position, row in self.rows.items())

    def torsion(self, budget: Budget) -> list[int]:
        """The quotient's invariant factors above 1, each dividing the next."""
        lattice = self
        # Hermite forms of the matrix and its transpose, in turn, end in a diagonal (Kannan and Bachem 1979).
        while any(len(row) - row.count(0) > 1 for row in lattice.rows.values()):
            lattice = Lattice(zip(*lattice.rows.values()), len(lattice.rows), budget)
        factors = [row[position] for position, row in lattice.rows.items() if row[position] > 1]
        for i in range(len(factors)):
            budget.check()
            for j in range(i + 1, len(factors)):
                factors[i], factors[j] = gcd(factors[i], factors[j]), lcm(factors[i], factors[j])
        return [factor for factor in factors if factor > 1]
