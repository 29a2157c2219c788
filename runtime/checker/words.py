"""Words, their orderings, and convergent systems of them."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby

from .presentations import NAME, Ordering, Presentation, quoted
from .reading import Node, pulse

LONGEST_WORD = 20_000_000
MOST_TRANSITIONS = 100_000_000


class Words(Presentation[str]):
    ORDERINGS = ("shortlex", "weighted", "wreath", "recursive", "rt_recursive")

    def read(self, node: Node) -> str:
        return node.word(len(self.names))

    def is_empty(self, element: str) -> bool:
        return not element

    def product(self, u: str, v: str) -> str:
        return u + v

    def exponents(self, word: str) -> list[tuple[int, int]]:
        return [(ord(letter), len(list(run))) for letter, run in groupby(word)]

    def name(self, letter: int) -> str:
        return quoted(self.names[letter], NAME + r"(\^-1)?")

    def spell(self, element: str) -> str:
        def power(letter: int, count: int) -> str:
            name = self.name(letter)
            return name if count == 1 else f"({name})^{count}" if name.endswith("-1") else f"{name}^{count}"

        return " ".join(power(*run) for run in self.exponents(element)) or "1"

    def apply(self, element: str, left: str, right: str, how: Node) -> str:
        at = how.integer(0, len(element) + 1)
        how.need(element.startswith(left, at), "the side to replace is not at this position")
        how.need(len(element) + len(right) <= LONGEST_WORD, "the word grows too long to check")
        return element[:at] + right + element[at + len(left) :]

    def greater(self, u: str, v: str, ordering: Ordering) -> bool:
        if ordering.name == "weighted":
            weighed = [
                (sum(ordering.values[ord(x)] for x in w), [ordering.ranks[ord(x)] for x in w]) for w in (u, v)
            ]
            return weighed[0] > weighed[1]
        # The others are wreath products (Sims 1994): of one level, of given levels, or of a level a letter.
        levels = [0] * len(self.names) if ordering.name == "shortlex" else ordering.values or ordering.ranks
        if ordering.name == "rt_recursive":
            u, v = u[::-1], v[::-1]
        while u != v:
            pulse()
            top = max(levels[ord(x)] for x in u + v)
            s, t = ([ordering.ranks[ord(x)] for x in w if levels[ord(x)] == top] for w in (u, v))
            if s != t:
                return (len(s), s) > (len(t), t)
            cut = chr(len(levels))
            cuts = {ordering.ascending[rank]: cut for rank in s}
            pieces = zip(u.translate(cuts).split(cut), v.translate(cuts).split(cut))
            u, v = next((p, q) for p, q in pieces if p != q)
        return False


class WordRules:
    """Terminating rules, with Aho and Corasick's automaton. No left side may lie inside another."""

    def __init__(self, rules: list[tuple[str, str]], letters: int, node: Node) -> None:
        self._node = node
        self._rules = [([*map(ord, left)], [*map(ord, right)]) for left, right in rules]
        children: list[dict[int, int]] = [{}]
        self._depth = [0]
        ends: dict[int, list[int]] = {}
        for left, right in self._rules:
            pulse()
            state = 0
            for letter in left:
                if letter not in children[state]:
                    children[state][letter] = len(children)
                    children.append({})
                    self._depth.append(self._depth[state] + 1)
                state = children[state][letter]
            node.need(state not in ends, "two rules have one left side")
            ends[state] = right[::-1]
        node.need(len(children) * letters <= MOST_TRANSITIONS, "the rules are too many to check")
        # For a state that ends a left side, the right side backwards.
        self._ends = [ends.get(state) for state in range(len(children))]
        self._next = [[0] * letters] * len(children)
        queue = [(0, 0)]
        for state, suffix in queue:
            pulse()
            node.need(
                suffix not in ends and not (state in ends and children[state]), "a left side holds another"
            )
            row = self._next[suffix].copy()
            for letter, child in children[state].items():
                queue.append((child, row[letter]))
                row[letter] = child
            self._next[state] = row

    def _reduce(self, word: list[int]) -> list[int]:
        """Each letter, given or written by a rule, is read once."""
        table, ends, depth = self._next, self._ends, self._depth
        waiting, done, states, steps = word[::-1], list[int](), [0], 0
        while waiting:
            letter = waiting.pop()
            state = table[states[-1]][letter]
            if (right := ends[state]) is None:
                done.append(letter)
                states.append(state)
                continue
            kept = len(states) - depth[state]
            del done[kept:], states[kept + 1 :]
            waiting += right
            steps += 1 + len(right)
            if steps > 50_000:
                steps = 0
                pulse()
                self._node.need(len(waiting) + kept <= LONGEST_WORD, "a word grows too long to check")
        return done

    def normal(self, word: str) -> str:
        pulse()
        return "".join(map(chr, self._reduce([*map(ord, word)])))

    def _overlaps(self, left: list[int]) -> Iterator[tuple[list[int], int]]:
        """Each tail, with its state, such that a left side overlaps the end of `left` and ends with the tail.

        An overlap with a third left side inside is left out: two shorter ones connect its pair below it
        (Kapur, Musser and Narendran 1988).
        """
        start = 0
        for letter in left[1:]:
            start = self._next[start][letter]
        stack = [(list[int](), start)]
        while stack:
            pulse()
            tail, state = stack.pop()
            if self._ends[state] is not None:
                yield tail, state
            else:
                least = len(tail) + 1
                stack += [
                    ([*tail, x], to) for x, to in enumerate(self._next[state]) if self._depth[to] > least
                ]

    def check_pairs(self) -> None:
        for (left, right), place in zip(self._rules, self._node.items()):
            for tail, state in self._overlaps(left):
                other = (left + tail)[: -self._depth[state]] + (self._ends[state] or [])[::-1]
                joined = self._reduce(right + tail) == self._reduce(other)
                place.need(joined, "a critical pair of this rule does not join")

    def count(self) -> int | None:
        """The irreducible words, with the empty one. None for infinitely many."""
        live = {state for state, right in enumerate(self._ends) if right is None}
        graph = {state: [to for to in self._next[state] if to in live] for state in live}
        counts: dict[int, int] = {}
        try:
            for state in TopologicalSorter(graph).static_order():
                pulse()
                counts[state] = 1 + sum(counts[to] for to in graph[state])
        except CycleError:
            return None
        return counts[0]
