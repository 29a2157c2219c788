"""Propositional formulas, solved in short stretches."""

from time import monotonic

from .steps import Search

TRUE, FALSE = 1, -1

_STRETCH = 0.02


class Formula:
    def __init__(self) -> None:
        from pysat.solvers import Minisat22

        # This solver looks at its budget at every decision, and can leave signals to the host.
        self._solver = Minisat22()
        self._solver.add_clause([TRUE])
        self._variables = 1
        self.require = self._solver.add_clause

    def fresh(self, count: int) -> list[int]:
        self._variables += count
        return list(range(self._variables - count + 1, self._variables + 1))

    def solve(self) -> Search[set[int]]:
        """The literals that hold in a model."""
        propagations = 20_000
        while True:
            yield
            started = monotonic()
            self._solver.prop_budget(propagations)
            verdict = self._solver.solve_limited(expect_interrupt=True)
            if verdict is not None:
                return set(self._solver.get_model()) if verdict else None
            propagations = (
                propagations * 3 // 2 if monotonic() - started < _STRETCH else propagations * 2 // 3
            )
            propagations = max(propagations, 10_000)
