"""Division by a word in a commutative monoid."""

from collections.abc import Sequence
from functools import cached_property

from ..budget import Budget
from .completion import ballantyne_lankford
from .reduction import Reducer
from .system import CommutativeSystem
from .vectors import Ordering, Rule, Vector, times, unit

# Division by a power can need a rule for each lower power, so a higher one than this is taken in parts.
HIGHEST_POWER = 16


class _Factor:
    """Division by one word U: complete `s U = t`, counting `s` first. Then `s V` reduces to `t X` if U X = V."""

    def __init__(self, rules: Sequence[Rule], ordering: Ordering, divisor: Vector, budget: Budget) -> None:
        untagged = [((0, 0, *left), (0, 0, *right)) for left, right in rules]
        self._engine = ballantyne_lankford(
            [*untagged, ((1, 0, *divisor), (0, 1, *times(0, divisor)))],
            ordering._replace(weights=(1, 1, *ordering.weights), tagged=True),
        )
        self._engine.run(budget)

    @cached_property
    def confusions(self) -> list[Rule]:
        """The rules that rewrite `t X` and not X. With the given rules, they are convergent."""
        return [(left[2:], right[2:]) for left, right in self._engine.rules() if left[1]]

    def quotient(self, w: Vector, count: int, budget: Budget) -> Vector | None:
        """By U^count. Unless `count` is 1, U must cancel: then no way of dividing once spoils the next."""
        tagged = (count, 0, *w)
        if count == 1:
            reduced = self._engine.reduce(tagged, budget)
        else:
            reduced = Reducer(self._engine.rules()).reduce(tagged, budget)
        return None if reduced[0] else reduced[2:]


class Division:
    """Division by a word, one factor after another.

    If V = U Y, then U W X = V just when W X = Y modulo the confusions of U. So each factor is divided out in
    the monoid that the one before leaves, and a letter cancels there once enough of it is gone (Dickson's lemma).
    """

    def __init__(self, system: CommutativeSystem, divisor: Vector, budget: Budget) -> None:
        self._rules, self._ordering = system.convergent(budget).rules(), system.letters.ordering
        low = tuple(exponent if exponent <= HIGHEST_POWER else 0 for exponent in divisor)
        self._factors: list[tuple[_Factor, int]] = []
        self._factors.append((self._factor(low, budget), 1))
        for position, exponent in enumerate(divisor):
            if exponent > HIGHEST_POWER:
                self._add_power(unit(position, system.dimension), exponent, budget)

    def _factor(self, word: Vector, budget: Budget) -> _Factor:
        return _Factor(self._rules + self.confusions(), self._ordering, word, budget)

    def _add_power(self, letter: Vector, exponent: int, budget: Budget) -> None:
        power = 1
        while exponent and (single := self._factor(letter, budget)).confusions:
            self._factors.append((single if power == 1 else self._factor(times(power, letter), budget), 1))
            exponent -= power
            power = min(2 * power, exponent)
        if exponent:
            self._factors.append((single, exponent))

    def quotient(self, w: Vector, budget: Budget) -> Vector | None:
        """The least X with U X = `w`."""
        for factor, count in self._factors:
            if (rest := factor.quotient(w, count, budget)) is None:
                return None
            w = rest
        return w

    def confusions(self) -> list[Rule]:
        """Pairs X, Y with U X = U Y, from which all such pairs follow."""
        return [pair for factor, _ in self._factors for pair in factor.confusions]

    def cancels(self) -> bool:
        """Whether U X = U Y only for X = Y."""
        return not self.confusions()
