"""The graph with an edge between the first letters of each relation's sides."""

from collections.abc import Iterable
from itertools import pairwise

from ..words.orderings import Rule


class LeftGraph:
    """`tails[a][b]` is `(s, t)` for a relation `as = bt`; the first such, if there are several."""

    def __init__(self, relations: Iterable[Rule]) -> None:
        self.relations = list(dict.fromkeys((min(u, v), max(u, v)) for u, v in relations if u != v))
        self.tails: dict[str, dict[str, Rule]] = {}
        self.has_empty_side = any(not u for u, _ in self.relations)
        self.keeps_length = all(len(u) == len(v) for u, v in self.relations)
        # No side is empty, and no edge is a self-loop or double.
        self.is_simple = not self.has_empty_side
        for u, v in self.relations:
            if not u or u[0] == v[0] or v[0] in self.tails.get(u[0], ()):
                self.is_simple = False
            else:
                self.tails.setdefault(u[0], {})[v[0]] = u[1:], v[1:]
                self.tails.setdefault(v[0], {})[u[0]] = v[1:], u[1:]
        self._parents: dict[str, str] = {}  # in a spanning forest; a root is its own
        self._roots: dict[str, str] = {}
        for root in self.tails:
            if root not in self._parents:
                self._span(root)
        self.is_forest = self.is_simple and len(self.relations) == len(self.tails) - len(
            {*self._roots.values()}
        )

    def _span(self, root: str) -> None:
        self._parents[root], reached = root, [root]
        for letter in reached:
            self._roots[letter] = root
            fresh = [other for other in self.tails[letter] if other not in self._parents]
            self._parents |= dict.fromkeys(fresh, letter)
            reached += fresh

    def connected(self, a: str, b: str) -> bool:
        return self._roots.get(a, a) == self._roots.get(b, b)

    def route(self, a: str, b: str) -> list[str]:
        """The letters along the edge from `a` to `b`; in a forest, along the one path. Empty if there is none."""
        if b in self.tails.get(a, ()):
            return [a, b]
        if not self.is_forest or not self.connected(a, b):
            return []
        up, down = self._to_root(a), self._to_root(b)
        while len(up) > 1 and len(down) > 1 and up[-2] == down[-2]:
            del up[-1], down[-1]
        return up + down[-2::-1]

    def path(self, a: str, b: str) -> list[Rule] | None:
        """The tails along the route."""
        return [self.tails[x][y] for x, y in pairwise(self.route(a, b))] or None

    def _to_root(self, letter: str) -> list[str]:
        letters = [letter]
        while self._parents[letters[-1]] != letters[-1]:
            letters.append(self._parents[letters[-1]])
        return letters
