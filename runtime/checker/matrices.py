"""Termination by matrices: on the rules themselves, and on their dependency pairs."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from operator import mul
from typing import TypeAlias, TypeVar

from .reading import Node, Rejected, pulse

T = TypeVar("T")
Rules: TypeAlias = Mapping[int, tuple[str, str]]
Matrix: TypeAlias = list[list[int]]
Pair: TypeAlias = tuple[int, ...]

# The arctic zero, minus infinity. Every other entry is at least 0.
BOTTOM = -1


def reachable(start: T, graph: Mapping[T, Iterable[T]]) -> set[T]:
    seen, queue = {start}, [start]
    for node in queue:
        pulse()
        fresh = set(graph.get(node, ())) - seen
        seen |= fresh
        queue += fresh
    return seen


class Interpretation:
    """A matrix for each letter, whose top left entry is at least the semiring's one."""

    def __init__(self, node: Node, letters: int, arctic: bool) -> None:
        self._node, self._arctic = node, arctic
        self._zero, self._one = (BOTTOM, 0) if arctic else (0, 1)
        self._dimension = node["dimension"].integer(1)
        self.matrices: dict[str, Matrix] = {}
        for letter, matrix in enumerate(node["matrices"].items(letters)):
            if matrix.value is not None:
                rows = self.matrices[chr(letter)] = [self.row(row) for row in matrix.items(self._dimension)]
                matrix.need(rows[0][0] >= self._one, "the top left entry is too small")

    def row(self, node: Node) -> list[int]:
        entries = node.items(self._dimension)
        return [BOTTOM if self._arctic and entry.value is None else entry.integer() for entry in entries]

    def _dot(self, row: list[int], column: tuple[int, ...]) -> int:
        pulse()
        if self._arctic:
            return max((a + b for a, b in zip(row, column) if BOTTOM not in (a, b)), default=BOTTOM)
        return sum(map(mul, row, column))

    def times(self, rows: Matrix, word: str) -> Matrix:
        for letter in word:
            self._node["matrices"].need(letter in self.matrices, f"letter {ord(letter)} has no matrix")
            columns = list(zip(*self.matrices[letter]))
            rows = [[self._dot(row, column) for column in columns] for row in rows]
        return rows

    def sides(self, number: int, rule: tuple[str, str]) -> tuple[Matrix, Matrix]:
        """Of a rule, which must not increase."""
        self._node["matrices"].need(self.matrices, "there is no matrix")
        places = range(self._dimension)
        identity = [[self._one if i == j else self._zero for j in places] for i in places]
        left, right = (self.times(identity, side) for side in rule)
        holds = all(a >= b for ours, theirs in zip(left, right) for a, b in zip(ours, theirs))
        self._node.need(holds, f"rule {number} increases")
        return left, right


def natural_matrices(rules: Rules, removes: set[int], letters: int, step: Node) -> None:
    interpretation = Interpretation(step, letters, arctic=False)
    corners = all(matrix[-1][-1] >= 1 for matrix in interpretation.matrices.values())
    step["matrices"].need(corners, "a bottom right entry is 0")
    for number, rule in rules.items():
        left, right = interpretation.sides(number, rule)
        step.need(left[0][-1] - right[0][-1] >= (number in removes), f"rule {number} does not decrease")


def _comparable(u: str, v: str) -> bool:
    return u.startswith(v) or v.startswith(u)


def _stable_prefix(word: str, lefts: set[str]) -> str:
    for at in range(len(word) - 1, 0, -1):
        pulse()
        if any(_comparable(word[at:], left) for left in lefts):
            word = word[:at]
    return word


def dependency_pairs(rules: Rules, removes: set[int], letters: int, step: Node) -> None:
    lefts = {left for left, _ in rules.values()}
    defined = {left[0] for left in lefts}
    pairs: dict[Pair, tuple[str, str]] = {}
    stable: dict[Pair, str] = {}
    for number, (left, right) in rules.items():
        for at in range(len(right)):
            pulse()
            if right[at] in defined and not left[1:].endswith(right[at:]):
                pairs[number, at] = left, right[at:]
                stable[number, at] = _stable_prefix(right[at:], lefts)
    graph: dict[Pair, set[Pair]] = {}
    for pair, prefix in stable.items():
        pulse()
        graph[pair] = {other for other, (left, _) in pairs.items() if _comparable(prefix, left)}
    for turn in step["rounds"].items():
        turn.fields("pairs", "semiring", "dimension", "matrices", "marked", "removes")
        component, gone = (
            {tuple(p.integers(count=2)) for p in turn[name].items()} for name in ("pairs", "removes")
        )
        turn["removes"].need(gone and gone <= component <= graph.keys(), "expected some pairs that are left")
        first = min(component)
        backwards: dict[Pair, list[Pair]] = {pair: [] for pair in graph}
        for pair, targets in graph.items():
            for target in targets:
                backwards[target].append(pair)
        connected = reachable(first, graph) & reachable(first, backwards)
        turn["pairs"].need(component == connected, "this is not a strongly connected component")
        _check_round(rules, {pair: pairs[pair] for pair in component}, gone, letters, turn)
        graph = {pair: targets - gone for pair, targets in graph.items() if pair not in gone}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        raise Rejected(step["rounds"].path, "a cycle of pairs is left") from None


def _check_round(
    rules: Rules, pairs: dict[Pair, tuple[str, str]], gone: set[Pair], letters: int, turn: Node
) -> None:
    arctic = turn["semiring"].choice(["natural", "arctic"]) == "arctic"
    interpretation = Interpretation(turn, letters, arctic)
    marked = {}
    for letter, row in enumerate(turn["marked"].items(letters)):
        if row.value is not None:
            marked[chr(letter)] = interpretation.row(row)
            row.need(marked[chr(letter)][0] != BOTTOM, "the first entry is too small")
    for number, rule in rules.items():
        interpretation.sides(number, rule)
    for pair, sides in pairs.items():
        turn["marked"].need(all(side[0] in marked for side in sides), f"pair {list(pair)} has no marked row")
        left, right = (interpretation.times([marked[side[0]]], side[1:])[0] for side in sides)
        turn.need(all(a >= b for a, b in zip(left, right)), f"pair {list(pair)} increases")
        falls = all(a > b or b == BOTTOM for a, b in zip(left, right)) if arctic else left[0] > right[0]
        turn.need(falls or pair not in gone, f"pair {list(pair)} does not decrease")
