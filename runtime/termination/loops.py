"""Loops: a word that rewrites to a word containing it. Search may be clever, because each is replayed."""

from collections.abc import Sequence
from typing import NamedTuple

from ..answer import Undecided
from ..budget import Budget
from ..words.leftmost import Step
from ..words.orderings import Rule
from .closures import Closures, forward_closures

# The bytes that all the searches for closures may hold together.
ROOM = 400 * 2**20
# A short start word matters more than a short end: the loops that are met have long detours.
START_WEIGHT = 4
# Searches take turns by count and not by the clock, so that every run finds the same loop.
TURN = 2000


class Loop(NamedTuple):
    start: str
    steps: Sequence[Step]
    end: str


def replay(rules: Sequence[Rule], start: str, steps: Sequence[Step], budget: Budget) -> Loop:
    """Check the steps against the rules alone."""
    word = start
    for number, at in steps:
        budget.check()
        left, right = rules[number]
        if at < 0 or not word.startswith(left, at):
            raise Undecided("a loop failed its check, which is a bug in rw; please report it")
        word = word[:at] + right + word[at + len(left) :]
    if not steps or start not in word:
        raise Undecided("a loop failed its check, which is a bug in rw; please report it")
    return Loop(start, steps, word)


def mirror(rules: Sequence[Rule]) -> list[Rule]:
    return [(left[::-1], right[::-1]) for left, right in rules]


def mirror_steps(rules: Sequence[Rule], length: int, steps: Sequence[Step]) -> list[Step]:
    """The same steps on the reversed word, which has `length` letters."""
    mirrored = []
    for number, at in steps:
        left, right = rules[number]
        mirrored.append((number, length - at - len(left)))
        length += len(right) - len(left)
    return mirrored


def needed_start(rules: Sequence[Rule], steps: Sequence[Step]) -> str:
    """The start of the forward closure that has these steps."""
    start = word = ""
    for number, at in steps:
        left, right = rules[number]
        start += left[len(word) - at :]
        word = word[:at] + right + word[at + len(left) :]
    return start


class LoopSearch:
    """Forward closures of the rules and of their mirror image."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules = rules
        self._searches: dict[bool, Closures] = {}
        self._turn = 0
        self._found: Loop | None = None

    def find(self, budget: Budget) -> Loop:
        while self._found is None:
            mirrored = bool(self._turn % 2)
            if mirrored not in self._searches:
                rules = mirror(self._rules) if mirrored else self._rules
                self._searches[mirrored] = forward_closures(rules, START_WEIGHT, ROOM // 2)
            search = self._searches[mirrored]
            search.advance(TURN * (1 + self._turn // 2), budget)
            if steps := search.steps():
                self._found = self._loop(steps, mirrored, budget)
                self._searches.clear()
                break
            self._turn += 1
            count = sum(search.count() for search in self._searches.values())
            budget.report("loop search", closures=count)
            if mirrored and all(search.over() for search in self._searches.values()):
                raise Undecided(f"no loop was found among {count:,} forward closures")
        return self._found

    def _loop(self, steps: Sequence[Step], mirrored: bool, budget: Budget) -> Loop:
        start = needed_start(mirror(self._rules) if mirrored else self._rules, steps)
        if mirrored:
            start, steps = start[::-1], mirror_steps(self._rules, len(start), steps)
        return replay(self._rules, start, steps, budget)
