"""Rules on words as written: string rewriting systems."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from ..answer import Answer, Undecided
from ..budget import Budget
from ..rewriting import SHOWN_STEPS, CriticalPair, Rewriting, derivation_notes
from ..system import Element
from . import classes
from .alphabet import Alphabet, Word
from .leftmost import Matcher, Run, Step
from .orderings import Rule

if TYPE_CHECKING:
    from ..termination.questions import Termination

# The evidence of `rewrite` lists this many steps at most, and counts the rest.
LISTED_STEPS = 100_000
# Letters that a word may gain before `rewrite` gives up.
MOST_GROWTH = 10**7
# A longer word is shown only around the place that matters.
SHOWN_LETTERS = 120


class WordRewriting(Rewriting[str]):
    def __init__(self, rules: Sequence[Rule], alphabet: Alphabet) -> None:
        super().__init__(rules, lambda raw: Word(alphabet, raw))
        self.alphabet = alphabet
        self._matcher: Matcher | None = None

    def successors(self, x: str) -> Iterator[tuple[int, str]]:
        return ((number, word) for number, _, word in classes.steps(x, self.rules))

    def size(self, x: str) -> int:
        return len(x)

    def apply(self, word: str, step: Step) -> str:
        number, at = step
        left, right = self.rules[number]
        return word[:at] + right + word[at + len(left) :]

    def critical_pairs(self, budget: Budget) -> Iterator[CriticalPair[str]]:
        """The second rule starts inside the first. An empty left side overlaps only between two letters."""
        starting: defaultdict[str, list[int]] = defaultdict(list)
        for number, (left, _) in enumerate(self.rules):
            starting[left[:1]].append(number)
        for i, (left, right) in enumerate(self.rules):
            for at in range(max(len(left), 1)):
                budget.check()
                rest = left[at:]
                for j in starting[rest[:1]] + (starting[""] if at else []):
                    other = self.rules[j][0]
                    if rest.startswith(other):
                        if at == 0 and other == left and j <= i:
                            continue
                        yield CriticalPair(left, right, self.apply(left, (j, at)), (i, j))
                    elif at and other.startswith(rest):
                        top = left[:at] + other
                        yield CriticalPair(top, right + top[len(left) :], self.apply(top, (j, at)), (i, j))

    def apart(self, u: str, v: str, budget: Budget) -> bool:
        return self._keeps_foreign_letter(u, v, budget) or self._keeps_foreign_letter(v, u, budget)

    def _keeps_foreign_letter(self, u: str, v: str, budget: Budget) -> bool:
        """Whether each descendant of `u` has some letter that no descendant of `v` has."""
        ours, usable = self._reach(u, budget)
        foreign = ours - self._reach(v, budget)[0]
        while lost := {
            letter for left, right in usable if foreign.isdisjoint(right) for letter in foreign & set(left)
        }:
            budget.check()
            foreign -= lost
        return not foreign.isdisjoint(u)

    def _reach(self, word: str, budget: Budget) -> tuple[set[str], list[Rule]]:
        """The letters and the rules that rewriting `word` may come to use."""
        letters = set(word)
        while True:
            budget.check()
            usable = [rule for rule in self.rules if letters.issuperset(rule[0])]
            written = {letter for _, right in usable for letter in right}
            if written <= letters:
                return letters, usable
            letters |= written

    def _run(self, word: str, budget: Budget) -> Run:
        if self._matcher is None:
            self._matcher = Matcher(self.rules, budget)
        return Run(self._matcher, word)

    def some_normal_form(self, x: str, effort: int, budget: Budget) -> str | None:
        run = self._run(x, budget)
        for _ in islice(run.steps(budget), effort):
            if len(run) > len(x) + MOST_GROWTH:
                return None
        return run.word() if run.count < effort and run.cycle is None else None

    def rewrite(self, x: str, budget: Budget) -> Answer[Element[str]]:
        run = self._run(x, budget)
        steps: list[Step] = []
        try:
            for step in run.steps(budget):
                if len(steps) < LISTED_STEPS:
                    steps.append(step)
                if len(run) > len(x) + MOST_GROWTH:
                    raise Undecided("the word keeps growing")
        except Undecided as stop:
            stop.reason += f"; it has {len(run):,} letters after {run.count:,} steps; try 'loop' on the word"
            raise
        if run.cycle is not None:
            period, growth = run.cycle
            every = "every step" if period == 1 else f"every {period:,} steps"
            how = f"grows by {growth:,} letter{'s' * (growth > 1)}" if growth else "comes back to itself"
            raise Undecided(f"rewriting is in a loop: {self.excerpt(run.word(), 0)} {how} {every}")
        evidence = {"steps": [list(step) for step in steps], "length": run.count}
        notes = derivation_notes(self.excerpt(x, 0), self.narrate(x, steps[:SHOWN_STEPS]), run.count)
        return Answer(self.element(run.word()), "leftmost rewriting", evidence, notes)

    def narrate(self, word: str, steps: Sequence[Step]) -> list[tuple[object, str]]:
        """The word after each step, and how it was reached."""
        told: list[tuple[object, str]] = []
        for number, at in steps:
            word = self.apply(word, (number, at))
            told.append((self.excerpt(word, at), f"rule {number} at {at}"))
        return told

    def excerpt(self, word: str, at: int) -> str:
        start = max(0, min(at - SHOWN_LETTERS // 2, len(word) - SHOWN_LETTERS))
        end = start + SHOWN_LETTERS
        return "... " * (start > 0) + self.alphabet.spell(word[start:end]) + " ..." * (end < len(word))

    def marked(self, word: str, factor: str) -> str:
        """`word`, with the first occurrence of `factor` in brackets."""
        before, after = word[: (at := word.index(factor))], word[at + len(factor) :]
        parts = [self.excerpt(before, at), f"[{self.excerpt(factor, 0)}]", self.excerpt(after, 0)]
        return " ".join(parts[not before : 2 + bool(after)])

    @cached_property
    def termination(self) -> "Termination":
        from ..termination.questions import Termination

        return Termination(self)

    def terminates(self, budget: Budget) -> Answer[bool]:
        return self.termination.terminates(budget)
