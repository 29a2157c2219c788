"""Submonoids and classes where letters commute."""

from collections.abc import Sequence

from ..answer import INFINITE, Answer, Count
from ..budget import Budget
from ..commutative.completion import ballantyne_lankford
from ..commutative.group import HERMITE, CommutativeGroup
from ..commutative.system import CommutativeSystem
from ..commutative.vectors import Ordering, Vector, divides, minus, plus, unit
from ..schedule import Method, every

ELIMINATION = "elimination"


class Submonoid:
    """Each generator gets a new letter, ranked below the old ones. A member's normal form has new letters only."""

    def __init__(self, system: CommutativeSystem, generators: Sequence[Vector], budget: Budget) -> None:
        self._count = len(generators)
        self._old = old = system.dimension + 1
        size = old + self._count
        budget.reserve(16 * size * (self._count + len(system.equations)))
        relations = [(self._lifted(u), self._lifted(v)) for u, v in system.equations]
        relations += ((self._lifted(word), unit(old + i, size)) for i, word in enumerate(generators))
        if isinstance(system, CommutativeGroup):
            relations.append(((1,) * old + (0,) * self._count, (0,) * size))
        self._engine = ballantyne_lankford(relations, Ordering((1,) * size, graded=False))
        self._engine.run(budget)

    def _lifted(self, word: Vector) -> Vector:
        """In a group, the first letter inverts the product of the others, so no exponent need be negative."""
        debt = -min((0, *word))
        return (debt, *(exponent + debt for exponent in word), *(0,) * self._count)

    def exponents(self, word: Vector, budget: Budget) -> Vector | None:
        """Those of a product of the generators that equals the word."""
        reduced = self._engine.reduce(self._lifted(word), budget)
        return None if any(reduced[: self._old]) else reduced[self._old :]

    def units(self, budget: Budget) -> set[int]:
        """The invertible generators. If one side of a relation is a product of units, so is the other."""
        relations = [
            [{i for i, exponent in enumerate(side[self._old :]) if exponent} for side in rule]
            for rule in self._engine.rules()
            if not any(rule[0][: self._old])
        ]
        units: set[int] = set()
        while fresh := {i for u, v in relations if u <= units or v <= units for i in u | v} - units:
            budget.check()
            units |= fresh
        return units


def listed(system: CommutativeSystem, word: Vector, words: Sequence[Vector], budget: Budget) -> Answer[bool]:
    for other in words:
        if (answer := system.equal(word, other, budget)).value:
            return _found(system, word, other, answer.method)
    return Answer(False, "comparing with each word")


def member(
    system: CommutativeSystem, word: Vector, generators: Sequence[Vector], budget: Budget
) -> Answer[bool]:
    if (exponents := Submonoid(system, generators, budget).exponents(word, budget)) is None:
        return Answer(False, ELIMINATION)
    product = tuple(sum(e * g[i] for e, g in zip(exponents, generators)) for i in range(system.dimension))
    return _found(system, word, product, ELIMINATION, exponents=list(exponents))


def _found(
    system: CommutativeSystem, word: Vector, equal: Vector, method: str, **more: object
) -> Answer[bool]:
    witness = system.element(equal)
    note = f"{system.element(word)} = {witness}, which is in the set"
    return Answer(True, method, {"witness": witness, **more}, [note])


def independent(system: CommutativeSystem, words: Sequence[Vector], budget: Budget) -> Answer[bool]:
    def alone(word: Vector) -> Method[bool]:
        def ask(part: Budget) -> Answer[bool]:
            answer = member(system, word, [other for other in words if other != word], part)
            notes = [f"{system.element(word)} equals a product of the others"] if answer.value else []
            return Answer(not answer.value, answer.method, answer.evidence, notes)

        return ask

    return every(map(alone, dict.fromkeys(words)), budget)


def subgroup(system: CommutativeSystem, generators: Sequence[Vector], budget: Budget) -> Answer[bool]:
    units = Submonoid(system, generators, budget).units(budget)
    for number, word in enumerate(generators):
        if number not in units:
            return Answer(
                False, ELIMINATION, notes=[f"{system.element(word)} has no inverse in the submonoid"]
            )
    return Answer(True, ELIMINATION)


def class_size(system: CommutativeSystem, word: Vector, budget: Budget) -> Answer[Count]:
    """A class is infinite exactly when one of its words divides another (Dickson's lemma).

    The lemma holds of any infinite part of a path, so only the words at depths 0, 1, 2, 4, ... are compared.
    """
    if isinstance(system, CommutativeGroup):
        return Answer(INFINITE if system.lattice(budget).rows else 1, HERMITE)
    method = "listing words"
    moves = [(u, minus(v, u)) for pair in system.equations for u, v in (pair, pair[::-1])]
    seen, queue = {word}, list[tuple[Vector, int, tuple[Vector, ...]]]([(word, 0, ())])
    for known, depth, earlier in queue:
        budget.check()
        if smaller := [w for w in earlier if divides(w, known)]:
            u, v = system.element(smaller[0]), system.element(known)
            return Answer(INFINITE, method, notes=[f"{u} equals its own multiple {v}"])
        if depth & (depth - 1) == 0:
            earlier = (*earlier, known)
        for source, change in moves:
            if divides(source, known) and (found := plus(known, change)) not in seen:
                seen.add(found)
                queue.append((found, depth + 1, earlier))
    return Answer(len(seen), method)
