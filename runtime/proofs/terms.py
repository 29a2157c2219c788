"""Derivations between ground terms. Within a derivation, a step's place is the term that it leads to."""

from collections.abc import Generator, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ..budget import Budget
from ..system import System
from ..theories.completion import TermCompletion
from ..theories.notation import arguments
from ..theories.reduction import Reducer
from ..theories.rewriting import TermRewriting
from ..theories.system import Theory
from ..theories.terms import Rule, Term, Terms, includes, union
from .derivation import Calculus, Derivation, Lemma, Step
from .ledger import Ledger
from .recording import run_until_met


class Results(Calculus[Term]):
    def __init__(self, theory: Theory) -> None:
        self._theory = theory

    def apply(self, word: Term, old: Term, new: Term, place: Term) -> Term:
        return place

    def size(self, word: Term) -> int:
        return word.size

    def _results(self, word: Term, old: Term, new: Term) -> Iterator[Term]:
        rewriting = TermRewriting([(old, new)], self._theory.element, self._theory.ordering)
        return (result for _, result in rewriting.successors(word))

    def lift(self, word: Term, outer: tuple[Any, Term, Term], inner: Term, reached: Term) -> Term:
        """Rules with one left side meet the same places in the same order."""
        after, old, new = outer
        both = zip(self._results(word, old, new), self._results(word, old, reached))
        return next(lifted for result, lifted in both if result is after)

    def step_json(
        self, system: System[Term], word: Term, old: Term, new: Term, step: Step
    ) -> Sequence[object]:
        number, after, direction = step
        return number, self._path(word, old, new, after), direction, system.element(after)

    def _path(self, word: Term, old: Term, new: Term, after: Term) -> list[int]:
        """The places of the arguments, as JSON lists them, that lead to where the step applies."""
        terms, listed = self._theory.ordering.terms, arguments(word, self._theory.ordering.ranks)
        # Each subterm on the way, with how its own result is put back.
        stack: list[tuple[Term, list[tuple[Term, int]]]] = [(word, [])]
        while True:
            term, way = stack.pop()
            inside = old.is_sum and term.symbol == old.symbol and includes(dict(term.parts), old)
            if inside or term is old:
                result = terms.replace(term.symbol, dict(term.parts), (old, new)) if inside else new
                for parent, at in reversed(way):
                    parts = listed[parent]
                    result = terms.make(
                        parent.symbol, [(part, 1) for part in (*parts[:at], result, *parts[at + 1 :])]
                    )
                if result is after:
                    return [at for _, at in way]
            stack += [
                (part, [*way, (term, at)])
                for at, part in enumerate(listed[term])
                if part.weight >= old.weight
            ]


def _link(ledger: Ledger[Term], chain: Sequence[Term]) -> list[Step]:
    """The steps along terms of which each two neighbours are known to be equal."""
    return [step for s, t in pairwise(chain) for step in ledger.step(s, t, t)]


class RecordingReducer(Reducer):
    """Each term that it reduces becomes a lemma, so shared subterms share their proofs."""

    def __init__(self, terms: Terms, ledger: Ledger[Term]) -> None:
        super().__init__(terms)
        self._ledger = ledger

    def _reduce(self, term: Term) -> Generator[Term, Term, Term]:
        ledger, steps = self._ledger, list[Step]()
        parts, now = list(term.parts), term
        for at, (part, count) in enumerate(term.parts):
            if (normal := (yield part)) is not part:
                for done in range(1, count + 1):
                    parts[at] = normal, done
                    now = self._terms.make(
                        term.symbol, [*parts, (part, count - done)] if term.is_sum else parts
                    )
                    steps += ledger.step(part, normal, now)
        if not steps:
            arguments = dict(parts)
            left = term if term in self.rules else next(self.divisors(term.symbol, arguments), None)
            if left is None:
                return term
            right = self.rules[left]
            now = right if left is term else self._terms.replace(term.symbol, arguments, (left, right))
            steps = ledger.step(left, right, now)
        result = yield now
        ledger.prove(term, result, steps + ledger.step(now, result, result))
        return result


class RecordingCompletion(TermCompletion):
    def __init__(self, theory: Theory, ledger: Ledger[Term]) -> None:
        super().__init__(theory.equations, theory.ordering)
        self._ledger = ledger
        self.reducer = RecordingReducer(self._terms, ledger)
        self._last: list[Rule] = []

    def reduce(self, word: Term, budget: Budget) -> Term:
        self._last = [*self._last[-1:], (word, super().reduce(word, budget))]
        return self._last[-1][1]

    def _add_rule(self, left: Term, right: Term) -> None:
        (s, one), (t, other) = self._last
        self._ledger.prove(one, other, _link(self._ledger, [one, s, t, other]))
        super()._add_rule(left, right)

    def _resolve(self, first: Term, second: Term) -> None:
        rules, ledger = self.reducer.rules, self._ledger
        if first in rules and second in rules:
            top = union(first, second)
            s, t = (self._terms.replace(first.symbol, top, (left, rules[left])) for left in (first, second))
            peak = self._terms.make(first.symbol, top.items())
            ledger.prove(s, t, ledger.step(rules[first], first, peak) + ledger.step(second, rules[second], t))
        super()._resolve(first, second)


def derive(theory: Theory, goals: Sequence[Rule], budget: Budget) -> Derivation[Term]:
    ledger = Ledger(Results(theory), theory.equations)
    engine = RecordingCompletion(theory, ledger)
    run_until_met(engine, goals, budget)
    return ledger.derivation(
        [Lemma(s, t, _link(ledger, [s, engine.reduce(s, budget), t])) for s, t in goals], budget
    )
