"""Rules as written, of any kind: critical pairs and confluence."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import ClassVar, Generic, NamedTuple, TypeVar

from .answer import Answer, Undecided
from .budget import Budget
from .schedule import race
from .system import Element, Record

E = TypeVar("E", bound=Hashable)

# Descendants of each side that `pairs` looks at before it leaves a pair undecided.
LISTING_EFFORT = 3000
# Steps of a derivation that are spelt out; the evidence has more.
SHOWN_STEPS = 40


class CriticalPair(NamedTuple, Generic[E]):
    overlap: E
    left: E
    right: E
    rules: tuple[int, int]


class Rewriting(ABC, Generic[E]):
    """Directed rules, which need not terminate."""

    TRIVIAL_PAIRS_SUFFICE: ClassVar[bool] = True

    def __init__(self, rules: Sequence[tuple[E, E]], element: Callable[[E], Element[E]]) -> None:
        self.rules = rules
        self.element = element

    @abstractmethod
    def successors(self, x: E) -> Iterable[tuple[int, E]]:
        """Each single step from `x`, with the number of its rule."""

    @abstractmethod
    def size(self, x: E) -> int: ...

    @abstractmethod
    def critical_pairs(self, budget: Budget) -> Iterable[CriticalPair[E]]: ...

    @abstractmethod
    def rewrite(self, x: E, budget: Budget) -> Answer[Element[E]]:
        """Where a fixed strategy ends, with its steps."""

    @abstractmethod
    def terminates(self, budget: Budget) -> Answer[bool]: ...

    def some_normal_form(self, x: E, effort: int, budget: Budget) -> E | None:
        """An irreducible descendant, if one is met on the first path within about `effort` steps."""
        for _ in range(effort):
            budget.check()
            if (step := next(iter(self.successors(x)), None)) is None:
                return x
            x = step[1]
        return None

    def apart(self, u: E, v: E, budget: Budget) -> bool:
        """Whether an invariant shows that the two share no descendant."""
        return False


class Descendants(Generic[E]):
    """What one word rewrites to, found smallest first."""

    def __init__(self, rewriting: Rewriting[E], start: E) -> None:
        self._rewriting = rewriting
        self._waiting = [(0, 0, start)]
        self.seen = {start}
        self.normal_forms: list[E] = []

    @property
    def exhausted(self) -> bool:
        return not self._waiting

    def expand(self, budget: Budget) -> list[E]:
        """Take one more word's steps, and return the words that are new."""
        budget.check()
        if not self._waiting:
            return []
        x = self._waiting[0][2]
        targets: dict[E, None] = {}
        for _, y in self._rewriting.successors(x):
            budget.check()
            targets[y] = None
        heappop(self._waiting)
        if not targets:
            self.normal_forms.append(x)
        fresh = [y for y in targets if y not in self.seen]
        for y in fresh:
            self.seen.add(y)
            heappush(self._waiting, (self._rewriting.size(y), len(self.seen), y))
        return fresh


def joinable(rewriting: Rewriting[E], u: E, v: E, effort: int, budget: Budget) -> bool | None:
    """Whether the two share a descendant. None when `effort` does not settle it."""
    if u == v:
        return True
    end = rewriting.some_normal_form(u, effort, budget)
    if end is not None and end == rewriting.some_normal_form(v, effort, budget):
        return True
    if rewriting.apart(u, v, budget):
        return False
    left, right = Descendants(rewriting, u), Descendants(rewriting, v)
    for _ in range(effort):
        if not (right.seen.isdisjoint(left.expand(budget)) and left.seen.isdisjoint(right.expand(budget))):
            return True
        if left.exhausted and right.exhausted:
            return False
    return None


def pairs(rewriting: Rewriting[E], budget: Budget) -> Answer[list[Record]]:
    listed = []
    for pair in rewriting.critical_pairs(budget):
        overlap, left, right = map(rewriting.element, pair[:3])
        joins = joinable(rewriting, pair.left, pair.right, LISTING_EFFORT, budget)
        verdict = {True: "joinable", False: "not joinable", None: "undecided"}[joins]
        fields = {
            "overlap": overlap,
            "left": left,
            "right": right,
            "rules": list(pair.rules),
            "joinable": joins,
        }
        listed.append(Record(fields, "{left} <- {overlap} -> {right}   " + verdict))
    return Answer(listed, "overlaps of the rules as written")


class Confluence(Generic[E]):
    """Newman's lemma proves it, and so do reversible rules. A word with two ends that cannot meet refutes it."""

    def __init__(self, rewriting: Rewriting[E], budget: Budget) -> None:
        self._rewriting = rewriting
        self._pairs = [pair for pair in rewriting.critical_pairs(budget) if pair.left != pair.right]
        self._unjoined = deque((pair, 16) for pair in self._pairs)
        self._irreversible = list(rewriting.rules)
        self._undoing: Descendants[E] | None = None
        self._forks = self._search_forks()
        self._exploring: Descendants[E] | None = None  # where that search needs one more word's steps
        self._termination = "termination is not proved"

    def decide(self, budget: Budget) -> Answer[bool]:
        if not self._pairs and self._rewriting.TRIVIAL_PAIRS_SUFFICE:
            return Answer(True, "all critical pairs are trivial")
        try:
            return race([self._newman, self._refute, self._reverse], budget)
        except Undecided as failure:
            state = (
                "some critical pair is not yet joined"
                if self._unjoined
                else f"all critical pairs join, but {self._termination}"
            )
            failure.reason = f"{state}; {failure.reason}"
            raise

    def _newman(self, budget: Budget) -> Answer[bool]:
        rewriting = self._rewriting
        while self._unjoined:
            pair, effort = self._unjoined[0]
            joins = joinable(rewriting, pair.left, pair.right, effort, budget)
            if joins is False:
                return self._fork(pair.overlap, pair.left, pair.right, "have no common descendant")
            if not joins:
                ends = [rewriting.some_normal_form(side, effort, budget) for side in (pair.left, pair.right)]
                if ends[0] is not None and ends[1] is not None:
                    return self._fork(pair.overlap, ends[0], ends[1], "are both irreducible")
                # It goes to the back, so that a pair that is never settled hides no other.
                self._unjoined.append((pair, 2 * effort))
            self._unjoined.popleft()
        termination = rewriting.terminates(budget)
        if not termination.value:
            self._termination = "the rules do not terminate"
            raise Undecided("no word with two normal forms was found")
        notes = [
            f"all {len(self._pairs):,} nontrivial critical pairs join, and the rules terminate",
            *termination.notes,
        ]
        return Answer(True, "Newman's lemma", notes=notes)

    def _reverse(self, budget: Budget) -> Answer[bool]:
        """Where each right side rewrites to its left side, any fork can go back to where it began."""
        while self._irreversible:
            left, right = self._irreversible[-1]
            found = self._undoing = self._undoing or Descendants(self._rewriting, right)
            while left not in found.seen:
                if found.exhausted or len(found.seen) > LISTING_EFFORT:
                    raise Undecided("no word with two normal forms was found")
                found.expand(budget)
            self._irreversible.pop()
            self._undoing = None
        return Answer(True, "every step can be undone")

    def _refute(self, budget: Budget) -> Answer[bool]:
        while True:
            if self._exploring is not None:
                self._exploring.expand(budget)
            if (found := next(self._forks, None)) is None:
                raise Undecided("no overlap has two normal forms")
            if isinstance(found, Answer):
                return found
            self._exploring = found

    def _search_forks(self) -> Iterator[Answer[bool] | Descendants[E]]:
        """Pairs may all join and still lead to two normal forms, where the rules do not terminate.

        The caller expands what is yielded, since a generator could not go on after `OutOfBudget`.
        """
        overlaps = list(dict.fromkeys(pair.overlap for pair in self._pairs))
        for effort in (4**level for level in count(2)):
            for overlap in overlaps[:]:
                found = Descendants(self._rewriting, overlap)
                for _ in range(effort):
                    yield found
                    if len(found.normal_forms) > 1:
                        yield self._fork(
                            overlap, found.normal_forms[0], found.normal_forms[1], "are both irreducible"
                        )
                    if found.exhausted:
                        overlaps.remove(overlap)
                        break
            if not overlaps:
                return

    def _fork(self, top: E, u: E, v: E, why: str) -> Answer[bool]:
        word, left, right = map(self._rewriting.element, (top, u, v))
        note = f"{word} rewrites to {left} and to {right}, which {why}"
        return Answer(False, "critical pairs", {"word": word, "descendants": [left, right]}, [note])


def derivation_notes(start: object, steps: Sequence[tuple[object, str]], total: int) -> list[str]:
    """The first steps, each a word and how it was reached."""
    lines = [f"   {start}", *(f"-> {word}   ({how})" for word, how in steps[:SHOWN_STEPS])]
    return lines + [f"... and {total - SHOWN_STEPS:,} more steps"] * (total > SHOWN_STEPS) if total else []
