"""Sparse tiling (Geser, Hofbauer, Waldmann 2019): weights on the factors that forward closures can have.

A tile is a factor of `width` letters, and an edge of an automaton whose states are the last `width - 1` letters
read. After a redex and after its reduct the automaton is in two states, a *fork*, whose branches meet again
within `width - 1` letters. Working with forks adds up left and right contexts instead of multiplying them.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TypeAlias

from ..linear import Drop, maximise_slacks, roundings
from .steps import Rules, Search, Step, counted
from .trie import Trie

Fork: TypeAlias = tuple[str, str]
# A rule to apply, or the start of a right side to write at the end of a word. The start is enough: the tiles
# inside a right side are there from the beginning.
Effect: TypeAlias = int | str

_MOST_WORK = 400_000
_MOST_ENTRIES = 500_000


def weigh_tiles(rules: Rules, letters: int, width: int) -> Search[Step]:
    tiling = Tiling(rules, letters, width)
    if not (yield from tiling.close()):
        return None
    weights = dict.fromkeys(tiling.tiles(), 0)
    if removes := [index for index in rules if not tiling.contexts[index]]:
        return _step(width, weights, removes)
    program = yield from _linear_program(tiling)
    if program is None:
        return None
    rows, forks = program
    solution = yield from maximise_slacks(rows, len(weights), len(rules), forks)
    for rounded in roundings(solution):
        weights = dict(zip(weights, rounded))
        if decreasing := (yield from _decreasing(tiling, weights)):
            return _step(width, weights, decreasing)
    return None


def _step(width: int, weights: Mapping[str, int], removes: list[int]) -> Step:
    certificate = {
        "width": width,
        "tiles": [list(map(ord, tile)) for tile in weights],
        "weights": list(weights.values()),
    }
    reason = "weighted" if any(weights.values()) else "which leave no redex"
    return Step("tiling", certificate, removes, f"{counted(len(weights), 'tile')} of width {width}, {reason}")


class Tiling:
    def __init__(self, rules: Rules, letters: int, width: int) -> None:
        self.rules, self.width = rules, width
        self.marker = chr(letters)  # at both ends of a word
        self.edges: dict[str, dict[str, str]] = {}
        self.contexts: dict[int, list[str]] = {
            index: [] for index in rules
        }  # the states where a redex starts
        self._trie = Trie()
        # What waits for a state's new edges: paths that read a prefix of a left side, and forks.
        self._matches: dict[str, list[tuple[str, int]]] = defaultdict(list)
        self._followers: dict[str, dict[str, None]] = defaultdict(dict)
        self._new_edges: list[tuple[str, str]] = []
        self._new_matches: list[tuple[str, int, str]] = []
        self._new_forks: list[Fork] = []
        self._advanced: set[tuple[str, int, str]] = set()
        # By the first `width - 1` letters of longer matches: where they start, and what they have led to.
        self._firsts: dict[str, list[str]] = defaultdict(list)
        self._effects: dict[str, dict[Effect, None]] = defaultdict(dict)
        self._work = 0

    def tiles(self) -> list[str]:
        return [state + letter for state, edges in self.edges.items() for letter in edges]

    def tiles_of(self, word: str) -> list[str]:
        return [word[start : start + self.width] for start in range(len(word) - self.width + 1)]

    def after(self, state: str, word: str) -> str:
        return (state + word)[1 - self.width :]

    def fork(self, state: str, index: int) -> Fork:
        left, right = self.rules[index]
        return self.after(state, left), self.after(state, right)

    def close(self) -> Search[bool]:
        """Collect the least set of tiles that is closed under rewriting and extension at the right end."""
        if sum(len(left) + len(right) for left, right in self.rules.values()) > _MOST_WORK // 2:
            return None
        yield from self._trie.fill(self.rules)
        start = self.marker * (self.width - 1)
        self._add_state(start)
        for _, right in self.rules.values():
            self._write(start, right + self.marker)
            yield
        pause = 0
        while self._work < _MOST_WORK:
            if self._new_forks:
                state, follower = self._new_forks.pop()
                if state != follower and follower not in self._followers[state]:
                    self._followers[state][follower] = None
                    for letter in list(self.edges[state]):
                        self._follow(state, follower, letter)
            elif self._new_matches:
                first, node, state = self._new_matches.pop()
                self._matches[state].append((first, node))
                for letter in list(self.edges[state]):
                    self._advance(first, node, state, letter)
            elif self._new_edges:
                self._add_edge(*self._new_edges.pop())
            else:
                return True
            self._work += 1
            if self._work > pause:
                pause = self._work + 500
                yield
        return None

    def _add_state(self, state: str) -> None:
        self.edges[state] = {}
        self._new_matches.append((state, 0, state))

    def _add_edge(self, state: str, letter: str) -> None:
        for follower in self._followers[state]:
            self._follow(state, follower, letter)
        for first, node in self._matches[state]:
            self._advance(first, node, state, letter)

    def _write(self, state: str, word: str) -> None:
        for letter in word:
            edges = self.edges[state]
            if letter not in edges:
                edges[letter] = target = state[1:] + letter
                self._work += 1
                if self._matches.get(state) or self._followers.get(state):
                    self._new_edges.append((state, letter))
                if letter != self.marker and target not in self.edges:
                    self._add_state(target)
            state = edges[letter]

    def _follow(self, state: str, follower: str, letter: str) -> None:
        self._write(follower, letter)
        if letter != self.marker:
            self._new_forks.append((self.edges[state][letter], self.edges[follower][letter]))

    def _advance(self, first: str, node: int, state: str, letter: str) -> None:
        child = self._trie.children[node].get(letter)
        if (letter != self.marker and not child) or (first, node, letter) in self._advanced:
            return
        self._advanced.add((first, node, letter))
        if not child:
            for index in self._trie.begun[node]:
                self._found(first, node, (self.rules[index][1] + letter)[: self.width - 1])
            return
        for index in self._trie.complete[child]:
            self._found(first, node, index)
        if not self._trie.children[child]:
            return
        target = self.edges[state][letter]
        if self._trie.depth[child] == self.width - 1:
            # From here on the state is the same whatever came first, so one match stands for all.
            self._firsts[target].append(first)
            for effect in self._effects[target]:
                self._apply(first, effect)
            if len(self._firsts[target]) > 1:
                return
            first = target
        self._new_matches.append((first, child, target))

    def _found(self, first: str, node: int, effect: Effect) -> None:
        if self._trie.depth[node] < self.width - 1:
            self._apply(first, effect)
        elif effect not in self._effects[first]:
            self._effects[first][effect] = None
            for state in self._firsts[first]:
                self._apply(state, effect)

    def _apply(self, state: str, effect: Effect) -> None:
        self._work += 1
        if isinstance(effect, str):
            self._write(state, effect)
        else:
            self.contexts[effect].append(state)
            self._write(state, self.rules[effect][1][: self.width - 1])
            self._new_forks.append(self.fork(state, effect))

    def forks(self) -> list[Fork]:
        """Those whose states differ, each after the forks that it leads to."""
        forks = [(state, follower) for state, followers in self._followers.items() for follower in followers]
        return sorted(forks, key=lambda fork: max(i for i, (a, b) in enumerate(zip(*fork)) if a != b))


def _linear_program(tiling: Tiling) -> Search[tuple[list[Drop], int]]:
    """The rows, and the number of forks. A fork's variable is at most what any way on from it loses."""
    tiles = {tile: number for number, tile in enumerate(tiling.tiles())}
    forks = {fork: number for number, fork in enumerate(tiling.forks(), len(tiles) + len(tiling.rules))}
    rows: list[Drop] = []
    entries = pause = 0

    def add_row(before: str, after: str, bound: int) -> int:
        row = {bound: -1}
        for sign, word in ((1, before), (-1, after)):
            for tile in tiling.tiles_of(word):
                row[tiles[tile]] = row.get(tiles[tile], 0) + sign
        fork = tiling.after("", before), tiling.after("", after)
        if fork in forks and fork[0][-1] != tiling.marker:
            row[forks[fork]] = 1
        rows.append({variable: count for variable, count in row.items() if count})
        return len(before) + len(after)

    def inequalities() -> Iterator[tuple[str, str, int]]:
        for (state, follower), variable in forks.items():
            for letter in tiling.edges[state]:
                yield state + letter, follower + letter, variable
        for slack, (index, (left, right)) in enumerate(tiling.rules.items(), len(tiles)):
            for state in tiling.contexts[index]:
                yield state + left, state + right, slack

    for inequality in inequalities():
        entries += add_row(*inequality)
        if entries > _MOST_ENTRIES:
            return None
        if entries > pause:
            pause = entries + 3000
            yield
    return rows, len(forks)


def _decreasing(tiling: Tiling, weights: Mapping[str, int]) -> Search[list[int]]:
    """The rules that lose weight in every context, in exact arithmetic; None if any rule can gain."""
    least: dict[Fork, int] = {}

    def loss(before: str, after: str) -> int:
        here = sum(weights[tile] for tile in tiling.tiles_of(before))
        here -= sum(weights[tile] for tile in tiling.tiles_of(after))
        fork = tiling.after("", before), tiling.after("", after)
        return here if before[-1] == tiling.marker or fork[0] == fork[1] else here + least[fork]

    if min(weights.values()) < 0:
        return None
    for number, (state, follower) in enumerate(tiling.forks()):
        least[state, follower] = min(
            loss(state + letter, follower + letter) for letter in tiling.edges[state]
        )
        if number % 128 == 0:
            yield
    removes = []
    for index, (left, right) in tiling.rules.items():
        lost = min(loss(state + left, state + right) for state in tiling.contexts[index])
        if lost < 0:
            return None
        if lost > 0:
            removes.append(index)
        yield
    return removes
