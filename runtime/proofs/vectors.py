"""Derivations between exponent vectors. A step's place is the number of copies that it applies at once."""

from collections.abc import Sequence
from typing import Any

from ..answer import Undecided
from ..budget import Budget
from ..commutative.group import CommutativeGroup
from ..commutative.lattice import Lattice
from ..commutative.plain_completion import PlainCompletion
from ..commutative.reduction import PATIENCE, apply, repeats
from ..commutative.system import CommutativeSystem
from ..commutative.vectors import Ordering, Rule, Vector, minus, overlap, plus, unit
from ..names import digits
from ..system import System
from .derivation import Calculus, Derivation, Lemma, Step
from .ledger import Ledger, reversed_steps
from .recording import run_until_met


class Copies(Calculus[Vector]):
    def apply(self, word: Vector, old: Vector, new: Vector, place: int) -> Vector:
        return apply((old, new), word, place)

    def lift(self, word: Vector, outer: tuple[Any, Vector, Vector], inner: int, reached: Vector) -> int:
        return int(outer[0]) * inner

    def marked(self, system: System[Vector], word: Vector, old: Vector, place: int) -> str:
        rest = apply((old, (0,) * len(old)), word, place)
        part = f"‹{system.element(old) if any(old) else ''}›" + f"^{digits(place)}" * (place > 1)
        return f"{part} {system.element(rest)}" if any(rest) else part


class RecordingCompletion(PlainCompletion):
    def __init__(self, ledger: Ledger[Vector], relations: Sequence[Rule], ordering: Ordering) -> None:
        super().__init__(ordering)
        self._ledger = ledger
        self._last: list[tuple[Vector, Vector, list[Step]]] = []
        for u, v in relations:
            self.add(u, v)

    def run(self, budget: Budget) -> None:
        """Right sides are left as they were proved."""
        while self._pairs:
            self._checkpoint(budget)
            self._pair = self._pairs[0]
            self._resolve(budget)
        self._untidy = []

    def reduce(self, word: Vector, budget: Budget) -> Vector:
        reduced, steps = self.reduction(word, budget)
        self._last = [*self._last[-1:], (word, reduced, steps)]
        return reduced

    def reduction(self, word: Vector, budget: Budget) -> tuple[Vector, list[Step]]:
        reduced, steps = self._steps(word, budget, PATIENCE)
        if len(steps) < PATIENCE:
            return reduced, steps
        # Repeated squaring: each half is a lemma, used twice at once.
        half = reduced = (0,) * len(word)
        for bit in reversed(range(max(word).bit_length())):
            odd = tuple(exponent >> bit & 1 for exponent in word)
            doubling = self._ledger.step(half, reduced, 2)
            half = plus(plus(half, half), odd)
            reduced, steps = self._steps(plus(plus(reduced, reduced), odd), budget)
            self._ledger.prove(half, reduced, doubling + steps)
        return reduced, self._ledger.step(word, reduced, 1)

    def _steps(self, word: Vector, budget: Budget, most: int | None = None) -> tuple[Vector, list[Step]]:
        steps: list[Step] = []
        while len(steps) != most and (rule := self._reducer.divisor(word)) is not None:
            budget.check()
            # A step takes all its copies at once. Where the rule gives some of them back, its power is a lemma.
            count = repeats(rule, word) or 1
            at_once = min((e // a for e, a in zip(word, rule[0]) if a), default=1)
            steps += self._ledger.step(*rule, count) if at_once >= count else self._in_a_row(rule, count)
            word = apply(rule, word, count)
        return word, steps

    def _in_a_row(self, rule: Rule, count: int) -> list[Step]:
        steps = []
        while count:
            once = self._ledger.step(*rule, 1)
            steps += once * (count & 1)
            if count := count >> 1:
                left = overlap(rule[0], minus(plus(rule[0], rule[0]), rule[1]))
                rule = left, apply(rule, left, 2)
                self._ledger.prove(*rule, once * 2)
        return steps

    def _add_rule(self, rule: Rule) -> None:
        ledger, pair = self._ledger, self._pair
        (u, left, down), (v, right, onward) = self._last
        if pair.parents is None:
            across = ledger.step(u, v, 1)
        else:
            top, (first, second) = overlap(*pair.parents), pair.parents
            across = ledger.step(plus(first, minus(u, top)), first, 1) + ledger.step(
                second, plus(second, minus(v, top)), 1
            )
        ledger.prove(left, right, reversed_steps(down) + across + onward)
        super()._add_rule(rule)


def _in_group(
    system: CommutativeGroup, ledger: Ledger[Vector], goals: Sequence[Rule], budget: Budget
) -> list[Lemma[Vector]]:
    """Extra columns keep count of the relations that the Hermite form combines."""
    relations, letters = system.equations, system.dimension
    rows = (minus(u, v) + unit(number, len(relations)) for number, (u, v) in enumerate(relations))
    lattice, lemmas = Lattice(rows, letters + len(relations), budget), []
    for u, v in goals:
        remainder = lattice.reduce(minus(u, v) + (0,) * len(relations))
        if any(remainder[:letters]):
            raise Undecided("the two sides are not equal")
        used = (
            (relation[:: 1 if c < 0 else -1], abs(c))
            for relation, c in zip(relations, remainder[letters:])
            if c
        )
        lemmas.append(Lemma(u, v, [step for (old, new), c in used for step in ledger.step(old, new, c)]))
    return lemmas


def derive(system: CommutativeSystem, goals: Sequence[Rule], budget: Budget) -> Derivation[Vector]:
    ledger = Ledger(Copies(), system.equations)
    if isinstance(system, CommutativeGroup):
        return ledger.derivation(_in_group(system, ledger, goals, budget), budget)
    engine = RecordingCompletion(ledger, system.equations, system.letters.ordering)
    run_until_met(engine, goals, budget)
    lemmas = [
        Lemma(u, v, engine.reduction(u, budget)[1] + reversed_steps(engine.reduction(v, budget)[1]))
        for u, v in goals
    ]
    return ledger.derivation(lemmas, budget)
