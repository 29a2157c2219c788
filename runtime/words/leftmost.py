"""Leftmost rewriting: the match that ends first, then the longest, then the rule declared first."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ..budget import Budget
from .orderings import Rule

# A rule's number, and the position of its left side.
Step: TypeAlias = tuple[int, int]

NO_MATCH = -1
_CHECK_EVERY = 1024
# Stack entries that are compared before the rest is paid for.
_GLANCE = 8


class Matcher:
    """The Aho-Corasick automaton of the left sides. Unlike `reduction.Index`, it prefers the longest match."""

    def __init__(self, rules: Sequence[Rule], budget: Budget) -> None:
        self.rules = rules
        self.moves: list[dict[str, int]] = [{}]
        self.matches = [NO_MATCH]
        for number, (left, _) in enumerate(rules):
            state = 0
            for read, letter in enumerate(left):
                if read % _CHECK_EVERY == 0:
                    budget.check()
                state = self.moves[state].setdefault(letter, len(self.moves))
                if state == len(self.moves):
                    self.moves.append({})
                    self.matches.append(NO_MATCH)
            if self.matches[state] == NO_MATCH:
                self.matches[state] = number
        self._failures = [0] * len(self.moves)
        queue = [(0, letter, child) for letter, child in self.moves[0].items()]
        for parent, letter, state in queue:
            budget.check()
            self._failures[state] = failure = self.step(self._failures[parent], letter) if parent else 0
            if self.matches[state] == NO_MATCH:
                self.matches[state] = self.matches[failure]
            queue += [(state, letter, child) for letter, child in self.moves[state].items()]

    def step(self, state: int, letter: str) -> int:
        passed = []
        while state and letter not in self.moves[state]:
            passed.append(state)
            state = self._failures[state]
        target = self.moves[state].get(letter, 0)
        for state in passed:
            self.moves[state][letter] = target
        return target


class Run:
    """One word being rewritten, on two stacks: the letters read, with their states, and those still to read."""

    def __init__(self, matcher: Matcher, word: str) -> None:
        self._matcher = matcher
        self._done: list[str] = []
        self._states = [0]
        self._todo = list(word[::-1])
        self.count = 0
        # Once the run is proved endless: the steps in one round, and the letters that a round adds.
        self.cycle: tuple[int, int] | None = None

    def __len__(self) -> int:
        return len(self._done) + len(self._todo)

    def word(self) -> str:
        return "".join(self._done) + "".join(self._todo)[::-1]

    def steps(self, budget: Budget) -> Iterator[Step]:
        """Make each step. They end at an irreducible word, or when `cycle` is set.

        The stacks are copied at each power of two (Brent). If neither has shrunk since, and both have the
        entries that were used since then on top again, then the same steps follow for ever.
        """
        matcher, done, states, todo = self._matcher, self._done, self._states, self._todo
        moves, matches, rules = matcher.moves, matcher.matches, matcher.rules
        old_states: list[int] = []
        old_todo: list[str] = []
        state = marked = low_states = low_todo = read = compared = 0
        while True:
            while (number := matches[state]) == NO_MATCH:
                if not todo:
                    return
                letter = todo.pop()
                state = moves[state].get(letter) or matcher.step(state, letter)
                done.append(letter)
                states.append(state)
                read += 1
                if read % _CHECK_EVERY == 0:
                    budget.check()
            low_todo = min(low_todo, len(todo))
            if self.count and len(states) >= len(old_states) and len(todo) >= len(old_todo):
                used, unread = len(old_states) - low_states, len(old_todo) - low_todo
                # Comparing is rationed, so that the whole run stays linear.
                if compared <= 8 * read and _same_top(states, old_states, min(used, _GLANCE)):
                    compared += used + unread
                    if _same_top(states, old_states, used) and _same_top(todo, old_todo, unread):
                        self.cycle = self.count - marked, len(self) + 1 - len(old_states) - len(old_todo)
                        return
            if self.count & (self.count - 1) == 0:
                old_states, old_todo, marked = states[:], todo[:], self.count
                low_states, low_todo, compared = len(states), len(todo), 0
            left, right = rules[number]
            at = len(done) - len(left)
            del done[at:], states[at + 1 :]
            todo += right[::-1]
            state, low_states = states[at], min(low_states, at)
            self.count += 1
            if len(right) > _CHECK_EVERY or self.count % 64 == 0:
                budget.check()
            yield number, at


def _same_top(stack: Sequence[object], other: Sequence[object], depth: int) -> bool:
    return stack[len(stack) - depth :] == other[len(other) - depth :]
