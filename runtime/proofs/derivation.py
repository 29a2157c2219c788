"""Derivations: lemmas, each a chain of steps by axioms and earlier lemmas."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from ..system import Record, System

E = TypeVar("E", bound=Hashable)

# An equation's number, a place whose meaning depends on the kind of system, and 1 or -1 for its direction.
Step: TypeAlias = tuple[int, Any, int]


class Lemma(NamedTuple, Generic[E]):
    left: E
    right: E
    steps: Sequence[Step]


class Calculus(ABC, Generic[E]):
    """What a step means for one kind of system."""

    @abstractmethod
    def apply(self, word: E, old: E, new: E, place: Any) -> E: ...

    @abstractmethod
    def lift(self, word: E, outer: tuple[Any, E, E], inner: Any, reached: E) -> Any:
        """The place of a lemma's step to `reached`, when `outer` (a place and two sides) applies it to `word`."""

    def size(self, word: E) -> int:
        """The cost of writing one step's result."""
        return 1

    def step_json(self, system: System[E], word: E, old: E, new: E, step: Step) -> Sequence[object]:
        return step

    def marked(self, system: System[E], word: E, old: E, place: Any) -> str:
        """The word, with the part that is about to be rewritten marked where that can be done."""
        return str(system.element(word))


class Derivation(Generic[E]):
    """Equations are numbered through the axioms and then the lemmas. `goals` has the number of each goal."""

    def __init__(
        self, calculus: Calculus[E], axioms: list[tuple[E, E]], lemmas: list[Lemma[E]], goals: list[int]
    ) -> None:
        self.calculus = calculus
        self.axioms = axioms
        self.lemmas = lemmas
        self.goals = goals

    def sides(self, step: Step) -> tuple[E, E]:
        """What the step takes away, and what it puts in."""
        number, _, direction = step
        left, right = (
            self.axioms[number] if number < len(self.axioms) else self.lemmas[number - len(self.axioms)]
        )[:2]
        return (left, right) if direction == 1 else (right, left)

    def walk(self, lemma: Lemma[E]) -> Iterator[tuple[E, Step, E]]:
        """Each step, with the word before it and the word after."""
        word = lemma.left
        for step in lemma.steps:
            after = self.calculus.apply(word, *self.sides(step), step[1])
            yield word, step, after
            word = after

    def record(self, system: System[E]) -> Record:
        def steps(lemma: Lemma[E]) -> Sequence[object]:
            if type(self.calculus).step_json is Calculus.step_json:
                return lemma.steps
            return [
                self.calculus.step_json(system, word, *self.sides(step), step)
                for word, step, _ in self.walk(lemma)
            ]

        element = system.element
        lemmas = [{"from": element(m.left), "to": element(m.right), "steps": steps(m)} for m in self.lemmas]
        fields = {"axioms": [[element(u), element(v)] for u, v in self.axioms], "lemmas": lemmas}
        return _Shown(fields, self, system)


# Of a longer lemma, and of one about longer words, only the statement is printed.
SHOWN_STEPS = 200
SHOWN_SIZE = 2000


class _Shown(Record):
    def __init__(self, fields: dict[str, Any], derivation: Derivation[Any], system: System[Any]) -> None:
        super().__init__(fields, "")
        self._derivation = derivation
        self._system = system

    def __str__(self) -> str:
        derivation, element = self._derivation, self._system.element
        if len(derivation.lemmas) == 1:
            return "\n".join(self._chain(derivation.lemmas[0]))
        lines: list[str] = []
        for number, lemma in enumerate(derivation.lemmas, 1):
            name = "Hence" if number == len(derivation.lemmas) else f"Lemma {number}."
            lines += (f"{name} {element(lemma.left)} = {element(lemma.right)}", *self._chain(lemma))
        return "\n".join(lines)

    def _chain(self, lemma: Lemma[Any]) -> list[str]:
        derivation, system = self._derivation, self._system
        if len(lemma.steps) > SHOWN_STEPS or derivation.calculus.size(lemma.left) > SHOWN_SIZE:
            return [f"    in {len(lemma.steps):,} steps, which --json gives"]
        words, reasons = [], [""]
        for word, step, _ in derivation.walk(lemma):
            old, new = derivation.sides(step)
            words.append(derivation.calculus.marked(system, word, old, step[1]))
            earlier = step[0] - len(derivation.axioms) + 1
            reasons.append(
                f"by lemma {earlier}" if earlier > 0 else f"by {system.element(old)} = {system.element(new)}"
            )
        words.append(str(system.element(lemma.right)))
        width = min(60, max(map(len, words)))
        return [
            f"  {'=' if why else ' '} {word:{width}}   {why}".rstrip() for word, why in zip(words, reasons)
        ]
