"""The questions of structure where letters commute."""

from ..answer import INFINITE, Answer
from ..budget import Budget
from ..commutative.completion import ballantyne_lankford
from ..commutative.division import Division
from ..commutative.group import HERMITE, CommutativeGroup
from ..commutative.lattice import Lattice
from ..commutative.system import CommutativeSystem
from ..commutative.unification import TAGGED
from ..commutative.vectors import Ordering, Vector, minus


def green(system: CommutativeSystem, u: Vector, v: Vector, budget: Budget) -> Answer[bool]:
    """All five relations say that each word divides the other."""
    if isinstance(system, CommutativeGroup):
        return Answer(True, "a group has one class")
    for x, y in ((u, v), (v, u)):
        if Division(system, x, budget).quotient(y, budget) is None:
            return Answer(False, TAGGED, notes=[f"{system.element(y)} is no multiple of {system.element(x)}"])
    return Answer(True, TAGGED)


def is_group(system: CommutativeSystem, budget: Budget) -> Answer[bool]:
    """Then, and only then, the product of all letters divides each letter, and so does its square."""
    if not system.unital and not system.dimension:
        return Answer(False, "it has no element")
    square = (2,) * system.dimension
    for raw, _ in system.generators():
        if not (related := green(system, square, system.zero if system.unital else raw, budget)).value:
            return related
    return Answer(True, TAGGED)


def is_cancellative(system: CommutativeSystem, budget: Budget) -> Answer[bool]:
    if isinstance(system, CommutativeGroup):
        return Answer(True, "a group cancels")
    for raw, _ in system.generators():
        division = Division(system, raw, budget)
        if not (division.cancels() if system.unital else _cancels_in_semigroup(system, division, budget)):
            return Answer(False, TAGGED, notes=[f"{system.element(raw)} does not cancel"])
    return Answer(True, TAGGED)


def _cancels_in_semigroup(system: CommutativeSystem, division: Division, budget: Budget) -> bool:
    """U X = U may hold, for 1 is no element. Then X must act as an identity."""
    letters = [raw for raw, _ in system.generators()]
    return all(
        system.product(x, factor, budget) == system.product(y, factor, budget)
        for x, y in division.confusions()
        for factor in ([system.zero] if any(x) and any(y) else letters)
    )


def period(system: CommutativeSystem, word: Vector, budget: Budget) -> Answer[list[int] | str]:
    """Adjoin a letter t = W that ranks below all others. The rule on t alone, if there is one, is the period."""
    if isinstance(system, CommutativeGroup):
        # The last row of the Hermite form is the least multiple of W in the lattice.
        rows = [(*minus(u, v), 0) for u, v in system.equations]
        last = Lattice([*rows, (*word, 1)], system.dimension + 1, budget).rows.get(system.dimension)
        return Answer(INFINITE if last is None else [0, last[-1]], HERMITE)
    relations = [((*u, 0), (*v, 0)) for u, v in system.equations]
    engine = ballantyne_lankford(
        [*relations, ((*word, 0), (*system.zero, 1))], Ordering((1,) * (system.dimension + 1), graded=False)
    )
    engine.run(budget)
    for left, right in engine.rules():
        if not any(left[:-1]):
            return Answer([right[-1], left[-1] - right[-1]], "elimination")
    return Answer(INFINITE, "elimination")
