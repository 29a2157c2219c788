"""Every equation that a search has proved, from which the derivation of a goal is then cut out."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from ..budget import Budget
from .derivation import Calculus, Derivation, Lemma, Step

E = TypeVar("E", bound=Hashable)

# A proof of up to this many steps from the axioms is given as one chain.
SHORT = 40
# Past this many letters in all, a lemma's words are not kept to look for detours.
DETOUR_MEMORY = 50_000_000


class Ledger(Generic[E]):
    """An equation keeps its first proof, so each lemma rests on earlier ones."""

    def __init__(self, calculus: Calculus[E], axioms: Iterable[tuple[E, E]]) -> None:
        self._all = Derivation(calculus, list(dict.fromkeys(axioms)), [], [])
        self._numbers = {axiom: number for number, axiom in enumerate(self._all.axioms)}

    def knows(self, u: E, v: E) -> bool:
        return u == v or (u, v) in self._numbers or (v, u) in self._numbers

    def step(self, old: E, new: E, place: Any) -> list[Step]:
        """By a known equation, in either direction; none if the two are the same."""
        if old == new:
            return []
        number = self._numbers.get((old, new))
        return [(self._numbers[new, old], place, -1) if number is None else (number, place, 1)]

    def prove(self, u: E, v: E, steps: Sequence[Step]) -> None:
        if not self.knows(u, v):
            self._numbers[u, v] = len(self._all.axioms) + len(self._all.lemmas)
            self._all.lemmas.append(Lemma(u, v, steps))

    def derivation(self, goals: Sequence[Lemma[E]], budget: Budget) -> Derivation[E]:
        """Of the goals, with what they do not need dropped, and lemmas that do not pay written out in place."""
        whole = self._all
        first_goal = len(whole.axioms) + len(whole.lemmas)
        proof = Derivation(whole.calculus, whole.axioms, [*whole.lemmas, *goals], [])
        proof.goals = list(range(first_goal, first_goal + len(goals)))
        proof = _needed(proof, budget)
        # Cutting a detour may leave a lemma with one use, or none.
        for _ in range(2):
            proof = _needed(_inlined(proof, budget), budget)
        return proof


def _needed(proof: Derivation[E], budget: Budget) -> Derivation[E]:
    axioms, used = len(proof.axioms), set(proof.goals)
    for number in reversed(range(axioms, axioms + len(proof.lemmas))):
        if number in used:
            budget.check()
            used.update(step[0] for step in proof.lemmas[number - axioms].steps)
    renumbered = {old: new for new, old in enumerate(sorted(used))}
    lemmas = []
    for left, right, steps in (proof.lemmas[number - axioms] for number in renumbered if number >= axioms):
        budget.check()
        lemmas.append(
            Lemma(left, right, [(renumbered[k], place, direction) for k, place, direction in steps])
        )
    kept = [proof.axioms[number] for number in renumbered if number < axioms]
    return Derivation(proof.calculus, kept, lemmas, [renumbered[goal] for goal in proof.goals])


def _inlined(proof: Derivation[E], budget: Budget) -> Derivation[E]:
    axioms = len(proof.axioms)
    uses = Counter(step[0] for lemma in proof.lemmas for step in lemma.steps)
    lengths = [1] * axioms
    for lemma in proof.lemmas:
        lengths.append(min(10 * SHORT, sum(lengths[step[0]] for step in lemma.steps)))
    everything = len(proof.goals) == 1 and lengths[-1] <= SHORT
    result = Derivation(proof.calculus, proof.axioms, [], proof.goals)
    for lemma in proof.lemmas:
        budget.check()
        if proof.calculus.size(lemma.left) * len(lemma.steps) > DETOUR_MEMORY:
            result.lemmas.append(lemma)
            continue
        chain: list[tuple[Step, E]] = []
        for word, step, after in result.walk(lemma):
            budget.check()
            inner = result.lemmas[step[0] - axioms] if step[0] >= axioms else None
            # A lemma that is used once stays if the chain would grow too long to follow.
            if inner is not None and (
                everything
                or len(inner.steps) <= 1
                or (uses[step[0]] == 1 and len(inner.steps) + len(lemma.steps) <= SHORT)
            ):
                chain += _expanded(result, inner, word, step)
            else:
                chain.append((step, after))
        result.lemmas.append(Lemma(lemma.left, lemma.right, _without_detours(lemma.left, chain)))
    return result


def _expanded(proof: Derivation[E], inner: Lemma[E], word: E, outer: Step) -> list[tuple[Step, E]]:
    """The steps of a lemma, where `outer` applies it, each with the word that it leads to."""
    calculus, (_, place, direction) = proof.calculus, outer
    walked = list(proof.walk(inner))
    if direction == -1:
        walked = [(after, (k, where, -way), before) for before, (k, where, way), after in reversed(walked)]
    start, chain = word, []
    for _, (k, where, way), reached in walked:
        step = k, calculus.lift(start, (place, *proof.sides(outer)), where, reached), way
        word = calculus.apply(word, *proof.sides(step), step[1])
        chain.append((step, word))
    return chain


def _without_detours(start: E, chain: list[tuple[Step, E]]) -> list[Step]:
    """From each word, go on from its last visit."""
    last = {word: at + 1 for at, (_, word) in enumerate(chain)}
    steps, at = [], last.get(start, 0)
    while at < len(chain):
        step, word = chain[at]
        steps.append(step)
        at = last[word]
    return steps


def reversed_steps(steps: Sequence[Step]) -> list[Step]:
    """For words and vectors, where a step and its reverse have one place."""
    return [(number, place, -direction) for number, place, direction in reversed(steps)]
