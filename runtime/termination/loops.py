"""Loops: a word that rewrites to a word containing it. Search may be clever, because each is replayed."""

from collections.abc import Sequence
from typing import NamedTuple

from ..answer import Undecided
from ..budget import Budget
from ..words.leftmost import Step
from ..words.orderings import Rule
from .closures import forward_closures
from .shortcuts import Shortcut, as_declared, folded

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


class _Lane:
    """One search for closures: of some shortcuts, or of their mirror image."""

    def __init__(self, shortcuts: Sequence[Shortcut], mirrored: bool, room: int) -> None:
        self._shortcuts, self._mirrored = shortcuts, mirrored
        rules = [shortcut.rule for shortcut in shortcuts]
        self._rules = mirror(rules) if mirrored else rules
        self.closures = forward_closures(self._rules, START_WEIGHT, room)

    def derivation(self) -> tuple[str, list[Step]]:
        """The loop that was found, by the rules as declared."""
        steps = self.closures.steps()
        start = needed_start(self._rules, steps)
        if self._mirrored:
            start, steps = start[::-1], mirror_steps(self._rules, len(start), steps)
        return start, [
            (rule, at + offset) for number, at in steps for rule, offset in self._shortcuts[number].steps
        ]


class LoopSearch:
    """Forward closures in both directions, of the rules as they are and with the one-letter rules folded in."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules = rules
        self._lanes: list[_Lane] = []
        self._turn = 0
        self._found: Loop | None = None

    def find(self, budget: Budget) -> Loop:
        if self._found is not None:
            return self._found
        if not self._lanes:
            systems = [as_declared(self._rules), *filter(None, [folded(self._rules, budget)])]
            room = ROOM // (2 * len(systems))
            self._lanes = [_Lane(system, mirrored, room) for system in systems for mirrored in (False, True)]
        while True:
            rounds, index = divmod(self._turn, len(self._lanes))
            lane = self._lanes[index]
            lane.closures.advance(TURN * (rounds + 1), budget)
            if lane.closures.steps():
                self._found = replay(self._rules, *lane.derivation(), budget)
                self._lanes = []
                return self._found
            self._turn += 1
            count = sum(lane.closures.count() for lane in self._lanes)
            budget.report("loop search", closures=count)
            if lane is self._lanes[-1] and all(lane.closures.over() for lane in self._lanes):
                raise Undecided(f"no loop was found among {count:,} forward closures")
