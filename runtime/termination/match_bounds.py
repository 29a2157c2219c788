"""Match-bounds on the right sides of forward closures (Geser, Hofbauer, Waldmann 2004).

Letters carry heights, and a step writes one above the least height in its redex. A finite automaton that is
closed under such steps bounds the heights, so every derivation from its words ends. Redexes that share their
lowest edge share their new path (Endrullis, Hofbauer, Waldmann 2006).
"""

from collections import deque
from typing import TypeAlias

from .steps import Rules, Search, Step, counted
from .trie import Trie

_START, _FINAL = 0, 1
_MOST_MATCHES = 400_000
_MOST_STATES = 100_000

# A path that reads a prefix of a left side: its first state and the prefix's node.
Match: TypeAlias = tuple[int, int]
# Its lowest edge: the height, the state that it leaves, and its place in the prefix.
Lowest: TypeAlias = tuple[int, int, int]


def bound_matches(rules: Rules) -> Search[Step]:
    automaton = _Automaton(rules)
    if not (yield from automaton.close()):
        return None
    edges = [
        [state, ord(letter), automaton.heights[state], state + 1]
        for state, letter in enumerate(automaton.letters)
        if letter
    ]
    empty = [[state, target] for state, targets in enumerate(automaton.empty) for target in targets]
    detail = f"heights up to {max(automaton.heights)}, {counted(len(automaton.letters), 'state')}"
    return Step("match-bounds", {"edges": edges, "empty": empty}, list(rules), detail)


class _Automaton:
    """Paths for right sides, joined by empty edges. A state's only letter, if any, leads to the next state."""

    def __init__(self, rules: Rules) -> None:
        self.letters = ["", ""]
        self.heights = [0, 0]
        self.empty: list[dict[int, None]] = [{}, {}]
        self._rules = rules
        self._trie = Trie()
        # The matches that end in each state. Of parallel paths, only the highest matters.
        self._matches: list[dict[Match, Lowest]] = [{}, {}]
        self._queue: deque[tuple[int, Match, Lowest]] = deque()
        self._paths: dict[tuple[int, Lowest], int] = {}
        self._seeds: dict[int, int] = {}
        self._size = 0

    def close(self) -> Search[bool]:
        if sum(len(left) + len(right) for left, right in self._rules.values()) > _MOST_STATES:
            return None
        yield from self._trie.fill(self._rules)
        for index, (_, right) in self._rules.items():
            self._seeds[index] = self._add_path(right, 0)
            self._join(_START, self._seeds[index])
            self._join(self._seeds[index] + len(right), _FINAL)
            yield
        children, depth, queue, reach = self._trie.children, self._trie.depth, self._queue, self._reach
        work = pause = 0
        while queue:
            state, match, lowest = queue.popleft()
            if self._matches[state][match] is not lowest:
                continue
            first, node = match
            for target in self.empty[state] if node else ():
                reach(target, match, lowest)
            if state == _FINAL:
                for index in self._trie.begun[node]:
                    self._join(first, self._seeds[index])
            elif child := children[node].get(self.letters[state]):
                if self.heights[state] < lowest[0]:
                    lowest = self.heights[state], state, depth[node]
                self._read(first, child, state + 1, lowest)
            work += 1
            if work + self._size + len(self.letters) > pause:
                pause = work + self._size + len(self.letters) + 500
                if self._size > _MOST_MATCHES or len(self.letters) > _MOST_STATES:
                    return None
                yield
        return True

    def _reach(self, state: int, match: Match, lowest: Lowest) -> None:
        known = self._matches[state].get(match)
        if known is None or known[0] < lowest[0]:
            self._matches[state][match] = lowest
            self._queue.append((state, match, lowest))
            self._size += 1

    def _read(self, first: int, node: int, last: int, lowest: Lowest) -> None:
        """The path from `first` has just read the last letter of `node`."""
        if self._trie.children[node]:
            self._reach(last, (first, node), lowest)
        for index in self._trie.complete[node]:
            right = self._rules[index][1]
            if (index, lowest) not in self._paths:
                self._paths[index, lowest] = self._add_path(right, lowest[0] + 1)
            path = self._paths[index, lowest]
            self._join(first, path)
            self._join(path + len(right), last)

    def _add_path(self, word: str, height: int) -> int:
        first = len(self.letters)
        for state, letter in enumerate([*word, ""], first):
            self.letters.append(letter)
            self.heights.append(height if letter else 0)
            self.empty.append({})
            self._matches.append({})
            if letter in self._trie.children[0]:
                self._reach(state, (state, 0), (height, state, 0))
        return first

    def _join(self, state: int, target: int) -> None:
        if target not in self.empty[state]:
            self.empty[state][target] = None
            self._size += 1
            for match, lowest in self._matches[state].items():
                if match[1]:
                    self._reach(target, match, lowest)
