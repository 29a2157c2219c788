"""Actions on a few points, by backtracking. Each is a finite quotient, and can tell words apart."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ..budget import Budget, paced
from .orderings import Rule

# `table[letter][point]` is where the letter sends the point. The first letter of a word acts first.
Table: TypeAlias = list[list[int]]

_OPEN = -1


def image(table: Table, word: str) -> list[int]:
    """Where the word sends each point."""
    points = list(range(len(table[0])))
    for letter in paced(word):
        points = [table[ord(letter)][point] for point in points]
    return points


def actions(relations: Sequence[Rule], letters: int, points: int, budget: Budget) -> Iterator[Table]:
    """Every table under which the relations hold."""
    # The extra entry makes an open point lead to an open point.
    rows = [[_OPEN] * (points + 1) for _ in range(letters)]
    sides = [[[rows[ord(letter)] for letter in side] for side in relation] for relation in relations]

    def trace(word: list[list[int]], point: int) -> int:
        for row in word:
            if (point := row[point]) == _OPEN:
                break
        return point

    def consistent() -> bool:
        ends = ((trace(u, point), trace(v, point)) for u, v in sides for point in range(points))
        return all(p == q or _OPEN in (p, q) for p, q in ends)

    cell = 0
    while letters and cell >= 0:
        budget.check()
        point, letter = divmod(cell, letters)
        rows[letter][point] += 1
        if rows[letter][point] == points:
            rows[letter][point] = _OPEN
            cell -= 1
        elif consistent():
            if cell + 1 < letters * points:
                cell += 1
            else:
                yield [row[:points] for row in rows]
