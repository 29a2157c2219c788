"""The descendants of a regular set under monadic rules (4.1.2).

Whenever a left side leads from p to q, the right side gets an edge from p to q. An edge is left out where
empty moves are known to imply it, which keeps the automaton sparse. Sets of states are bit masks.
"""

from collections.abc import Generator, Sequence
from heapq import heappop, heappush
from typing import TypeAlias

from ..budget import Budget
from ..recursion import memoised
from ..words.orderings import Rule
from .automata import Automaton
from .components import components

Edge: TypeAlias = tuple[int, str, int]

LONGEST_ANCESTOR = 1_000_000


def is_monadic(rules: Sequence[Rule]) -> bool:
    """Enough for saturation, which lets a letter rewrite to a letter."""
    return all(left and len(right) <= 1 for left, right in rules)


class Saturation:
    def __init__(self, automaton: Automaton, rules: Sequence[Rule]) -> None:
        states = range(len(automaton.edges))
        self._rights: dict[str, list[str]] = {}
        self._longer: dict[str, dict[str, str]] = {}  # the trie of left sides, read from their ends
        for left, right in rules:
            self._rights.setdefault(left, []).append(right)
            for start in range(len(left)):
                self._longer.setdefault(left[start + 1 :], {})[left[start]] = left[start:]
        self._result = Automaton()
        self._result.edges = [{} for _ in states]
        self._sources: list[dict[str, list[int]]] = [{} for _ in states]
        # Where each suffix of a left side is known to lead from each state. For "", by empty moves.
        self._reach = [{"": 1 << p} for p in states]
        self._covered: dict[tuple[int, str], int] = {}  # where an edge with this letter would add nothing
        self._fresh: dict[tuple[int, str], None] = {}
        self._causes: dict[Edge, tuple[int, str]] = {}  # an edge's turn, and the left side that it stands for
        self._spelt: dict[Edge, str | None] = {}  # a word of the given automaton that rewrites to the label
        self._unspread = 0  # the empty moves added since `_spread`
        self._settled = True  # nothing was learnt since then
        for p in states:
            for label, q in automaton.moves(p):
                if (p, label, q) not in self._causes:
                    self._link(p, label, q, "")

    def _learn(self, p: int, suffix: str, targets: int) -> None:
        known = self._reach[p].get(suffix, 0)
        if targets & ~known:
            self._reach[p][suffix] = known | targets
            self._settled = False
            if suffix:
                self._fresh[p, suffix] = None

    def _link(self, p: int, label: str, q: int, cause: str) -> None:
        self._causes[p, label, q] = len(self._causes), cause
        self._result.link(p, label, q)
        if label:
            self._sources[q].setdefault(label, []).append(p)
            self._covered[p, label] = self._covered.get((p, label), 0) | self._reach[q][""]
        else:
            self._unspread += 1
        for suffix, targets in list(self._reach[q].items()):
            if not label:
                if suffix in self._longer or not suffix:
                    self._learn(p, suffix, targets)
            elif longer := self._longer.get(suffix, {}).get(label):
                self._learn(p, longer, targets if suffix else 1 << q)

    def run(self, budget: Budget) -> Automaton:
        """The automaton of descendants. It resumes after a stop."""
        while self._fresh or not self._settled:
            budget.check()
            # A pass over all states waits until it is needed, or paid for by as many new edges.
            if not self._fresh or self._unspread > len(self._reach):
                self._spread(budget)
            else:
                # Newest first: a run of cancellations is followed to its end, and covers many later edges.
                self._follow(*self._fresh.popitem()[0])
        return self._merged(budget)

    def _merged(self, budget: Budget) -> Automaton:
        """The least state on a cycle of empty moves stands for them all."""
        numbers = components([edges.get("", ()) for edges in self._result.edges], budget)
        least: dict[int, int] = {}
        state = [least.setdefault(number, p) for p, number in enumerate(numbers)]
        merged = Automaton()
        merged.edges = [{} for _ in state]
        edges = dict.fromkeys((state[p], label, state[q]) for p, label, q in self._causes)
        for p, label, q in (*edges, (state[1], "", 1)):
            if label or p != q:
                merged.link(p, label, q)
        return merged

    def _follow(self, p: int, suffix: str) -> None:
        targets = self._reach[p][suffix]
        if longer := self._longer.get(suffix):
            for label, sources in self._sources[p].items():
                for source in sources if label in longer else ():
                    self._learn(source, longer[label], targets)
        for right in self._rights.get(suffix, ()):
            while missing := targets & ~(self._covered.get((p, right), 0) if right else self._reach[p][""]):
                # Of the first and the last, take the one that covers more.
                ends = (missing & -missing).bit_length() - 1, missing.bit_length() - 1
                self._link(p, right, max(ends, key=lambda q: self._reach[q][""].bit_count()), suffix)

    def _spread(self, budget: Budget) -> None:
        """Carry all that is known back along the empty moves, a strongly connected component at a time."""
        empty = [edges.get("", ()) for edges in self._result.edges]
        numbers = components(empty, budget)
        members: dict[int, list[int]] = {}
        for p, number in enumerate(numbers):
            if empty[p]:
                members.setdefault(number, []).append(p)
        for number in sorted(members, reverse=True):
            budget.check()
            below = {numbers[q]: q for p in members[number] for q in empty[p]}
            joint: dict[str, int] = {}
            for q in (*members[number], *below.values()):
                for suffix, targets in self._reach[q].items():
                    if suffix in self._longer or not suffix:
                        joint[suffix] = joint.get(suffix, 0) | targets
            for p in members[number]:
                for suffix, targets in joint.items():
                    self._learn(p, suffix, targets)
        self._unspread, self._settled = 0, True

    def _path(self, start: int, word: str, end: int, before: int, budget: Budget) -> list[Edge]:
        """Edges that spell the word, of those whose turn came before the given one. The furthest is tried first."""
        came_by: dict[tuple[int, int], Edge] = {(start, 0): (start, "", start)}
        queue = [(len(word), 0, start)]
        while (end, len(word)) not in came_by:
            budget.check()
            unread, _, p = heappop(queue)
            read = len(word) - unread
            for label in dict.fromkeys([word[read : read + 1], ""]):
                for q in self._result.edges[p].get(label, ()):
                    if self._causes[p, label, q][0] < before and (q, read + len(label)) not in came_by:
                        came_by[q, read + len(label)] = p, label, q
                        heappush(queue, (unread - len(label), len(came_by), q))
        path, read = [], len(word)
        while (end, read) != (start, 0):
            path.append(edge := came_by[end, read])
            end, read = edge[0], read - len(edge[1])
        return path[::-1]

    def ancestor(self, word: str, budget: Budget) -> str | None:
        """A word of the given set that rewrites to the descendant `word`. None if it is too long to write."""

        def spelling(edge: Edge) -> Generator[Edge, str | None, str | None]:
            turn, left = self._causes.get(edge, (len(self._causes), word))
            if edge in self._causes and not left:
                return edge[1]
            letters = ""
            for step in self._path(edge[0], left, edge[2], turn, budget):
                if (part := (yield step)) is None or len(letters) + len(part) > LONGEST_ANCESTOR:
                    return None
                letters += part
            return letters

        if (0, word, 1) in self._spelt:
            return self._spelt[0, word, 1]
        return memoised(spelling, (0, word, 1), budget, self._spelt)
