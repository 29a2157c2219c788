"""The descendants of a regular set under monadic rules (4.1.2).

Whenever a left side leads from p to q, the right side gets an edge from p to q. Sets of states are bit masks.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ..budget import Budget
from ..words.orderings import Rule
from .automata import Automaton, search

# From a state along an edge's label, or along a path that spells a prefix of a left side.
Fact: TypeAlias = tuple[bool, int, str]
EDGE, PATH = True, False

LONGEST_ANCESTOR = 1_000_000


def is_monadic(rules: Sequence[Rule]) -> bool:
    """Enough for saturation, which lets a letter rewrite to a letter."""
    return all(left and len(right) <= 1 for left, right in rules)


def _bits(mask: int) -> Iterator[int]:
    while mask:
        top = mask.bit_length() - 1
        yield top
        mask ^= 1 << top


class Saturation:
    def __init__(self, automaton: Automaton, rules: Sequence[Rule]) -> None:
        self._given = automaton
        self._rights: dict[str, list[str]] = {}
        self._next: dict[str, dict[str, str]] = {"": {}}  # the trie of left sides
        for left, right in rules:
            self._rights.setdefault(left, []).append(right)
            for length in range(len(left)):
                prefix = left[:length]
                self._next.setdefault(prefix, {"": prefix})[left[length]] = left[: length + 1]
        self._targets: dict[Fact, int] = {}
        # Each batch of targets with its cause: the left side for an edge; the last edge for a path.
        self._causes: dict[Fact, list[tuple[int, str, int, str]]] = {}
        self._fresh: dict[Fact, int] = {}
        self._arrivals: list[dict[str, list[int]]] = [{} for _ in automaton.edges]
        for p in range(len(automaton.edges)):
            for label, q in automaton.moves(p):
                self._add((EDGE, p, label), 1 << q, "", -1, "")

    def _add(self, fact: Fact, targets: int, prefix: str, middle: int, label: str) -> None:
        known = self._targets.get(fact, 0)
        if targets := targets & ~known:
            self._targets[fact] = known | targets
            self._fresh[fact] = self._fresh.get(fact, 0) | targets
            self._causes.setdefault(fact, []).append((targets, prefix, middle, label))

    def run(self, budget: Budget) -> Automaton:
        """The automaton of descendants. It resumes after a stop."""
        while self._fresh:
            for fact in list(self._fresh):
                budget.check()
                (self._follow_edge if fact[0] else self._follow_path)(fact[1], fact[2], self._fresh.pop(fact))
        result = Automaton()
        result.edges = [{} for _ in self._given.edges]
        for (is_edge, p, label), targets in self._targets.items():
            if is_edge:
                result.edges[p][label] = list(_bits(targets))
        return result

    def _follow_edge(self, q: int, label: str, targets: int) -> None:
        if label in self._next[""]:
            self._add((PATH, q, label), targets, "", q, label)
        for prefix, starts in self._arrivals[q].items():
            if (longer := self._next[prefix].get(label)) is not None:
                for p in starts:
                    self._add((PATH, p, longer), targets, prefix, q, label)

    def _follow_path(self, p: int, prefix: str, targets: int) -> None:
        for right in self._rights.get(prefix, ()):
            self._add((EDGE, p, right), targets, prefix, p, "")
        for q in _bits(targets) if prefix in self._next else ():
            self._arrivals[q].setdefault(prefix, []).append(p)
            for label, longer in self._next[prefix].items():
                if further := self._targets.get((EDGE, q, label)):
                    self._add((PATH, p, longer), further, prefix, q, label)

    def ancestor(self, word: str, budget: Budget) -> str | None:
        """A word of the given set that rewrites to the descendant `word`. None if it is too long to write."""

        def moves(place: tuple[int, int]) -> Iterator[tuple[str, tuple[int, int]]]:
            p, read = place
            for label in dict.fromkeys([word[read : read + 1], ""]):
                yield from (
                    (label, (q, read + len(label))) for q in _bits(self._targets.get((EDGE, p, label), 0))
                )

        path = search((0, 0), moves, (1, len(word)).__eq__, budget)
        assert path is not None
        states = [0, *(q for _, (q, _) in path)]
        stack = [((EDGE, p, label), q) for p, (label, (q, _)) in zip(states, path)][::-1]
        letters: list[str] = []
        while stack and len(letters) <= LONGEST_ANCESTOR:
            budget.check()
            fact, q = stack.pop()
            _, prefix, middle, label = next(cause for cause in self._causes[fact] if cause[0] >> q & 1)
            if middle < 0:
                letters.append(fact[2])
            elif fact[0]:
                stack.append(((PATH, fact[1], prefix), q))
            else:
                stack.append(((EDGE, middle, label), q))
                stack += [((PATH, fact[1], prefix), middle)] * bool(prefix)
        return None if stack else "".join(letters)
