"""A presentation in the form that coset tables take, whatever the spelling of its relations.

A table has a column for each generator, and one for the inverse of each generator that is proved a unit.
Words here are strings of columns.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..budget import Budget
from ..words.orderings import Rule

NO_INVERSE = -1


class Relator(NamedTuple):
    """Rotated by `period` the word is itself, and by `mirror` its inverse (-1 if no rotation is)."""

    word: str
    period: int
    mirror: int


class Presentation(NamedTuple):
    """`relators` are the relations between units, and `equations` the others, longer side first."""

    columns: list[int]  # by letter
    inverse: list[int]  # by column
    relators: list[Relator]
    equations: list[Rule]

    def cyclic_subgroups(self) -> list[tuple[str, int]]:
        """In a group, the words w with a relator w^n, and n. The largest n comes first."""
        if NO_INVERSE in self.inverse:
            return []
        powers = [(word[:period], len(word) // period) for word, period, _ in self.relators]
        powers += [(chr(x), 2) for x, y in enumerate(self.inverse) if x == y]
        return sorted((power for power in powers if power[1] > 1), key=lambda power: -power[1])


def prepare(
    letters: int, equations: Sequence[Rule], invertible: Iterable[int], budget: Budget
) -> Presentation:
    units = _units(equations, {chr(letter) for letter in invertible}, budget)
    # Until the columns are numbered, 2x stands for the letter x and 2x + 1 for its inverse.
    forward = {x: 2 * x for x in range(letters)}
    backward = {x: 2 * x + 1 for x in range(letters)}
    words, others = [], []
    for u, v in equations:
        if units.issuperset(u + v):
            words.append(u.translate(forward) + v[::-1].translate(backward))
        else:
            others.append((u, v))
    same, words = _identify(2 * letters, words, budget)

    used = {same[2 * x] for x in range(letters)} | {same[2 * ord(x) + 1] for x in units}
    number = {symbol: column for column, symbol in enumerate(sorted(used))}
    columns = [number[same[2 * x]] for x in range(letters)]
    inverse = [number.get(same[symbol ^ 1], NO_INVERSE) for symbol in number]

    relators, sides = set(), set()
    for word in words:
        budget.check()
        relators.add(_relator(word.translate(number), inverse))
    for pair in others:
        budget.check()
        v, u = sorted((_reduced(side.translate(columns), inverse) for side in pair), key=_shortlex)
        if u != v:
            sides.add((u, v))
    return Presentation(
        columns,
        inverse,
        sorted(relators, key=lambda relator: _shortlex(relator.word)),
        sorted(sides, key=lambda pair: _shortlex(pair[0] + pair[1]) + pair),
    )


def _shortlex(word: str) -> tuple[int, str]:
    return len(word), word


def _units(equations: Sequence[Rule], units: set[str], budget: Budget) -> set[str]:
    """If a word is a unit, its first letter has a right inverse and its last a left one."""
    first: set[str] = set()
    last: set[str] = set()
    while True:
        known = "".join(units)
        for u, v in equations:
            budget.check()
            for word, other in ((u, v), (v, u)):
                if units.issuperset(other) and (core := word.strip(known)):
                    first.add(core[0])
                    last.add(core[-1])
        if first & last <= units:
            return units
        units |= first & last


def _identify(symbols: int, words: list[str], budget: Budget) -> tuple[list[int], list[str]]:
    """Spend the relators xy on making y the inverse of x: the least equal of each symbol, and the other relators."""
    same = list(range(symbols))

    def find(x: int) -> int:
        while same[x] != x:
            same[x] = same[same[x]]
            x = same[x]
        return x

    while True:
        same = [find(x) for x in range(symbols)]
        inverse = [same[x ^ 1] for x in range(symbols)]
        reduced = []
        for word in words:
            budget.check()
            reduced.append(_cyclically_reduced(word.translate(same), inverse))
        words = [word for word in reduced if len(word) not in (0, 2)]
        pairs = [(ord(word[0]), ord(word[1])) for word in reduced if len(word) == 2]
        if not pairs:
            return same, words
        for x, y in pairs:
            for a, b in ((x, y ^ 1), (x ^ 1, y)):
                low, high = sorted((find(a), find(b)))
                same[high] = low


def _reduced(word: str, inverse: Sequence[int]) -> str:
    kept: list[int] = []
    for x in map(ord, word):
        if kept and kept[-1] == inverse[x]:
            kept.pop()
        else:
            kept.append(x)
    return "".join(map(chr, kept))


def _cyclically_reduced(word: str, inverse: Sequence[int]) -> str:
    word = _reduced(word, inverse)
    i, j = 0, len(word) - 1
    while i < j and ord(word[i]) == inverse[ord(word[j])]:
        i, j = i + 1, j - 1
    return word[i : j + 1]


def _relator(word: str, inverse: Sequence[int]) -> Relator:
    """The least among the rotations of the word and of its inverse."""
    period = (word + word).find(word, 1)
    root = word[:period]
    root, other = sorted((_least_rotation(root), _least_rotation(root[::-1].translate(inverse))))
    mirror = (root + root).find(root[::-1].translate(inverse)) if root == other else -1
    return Relator(root * (len(word) // period), period, mirror)


def _least_rotation(word: str) -> str:
    """In linear time: of two starts that agree for k letters, the greater rules out k + 1 starts."""
    n, twice = len(word), word + word
    i, j, k = 0, 1, 0
    while j < n and k < n:
        if twice[i + k] == twice[j + k]:
            k += 1
        elif twice[i + k] < twice[j + k]:
            j, k = j + k + 1, 0
        else:
            i = max(i + k + 1, j)
            j, k = i + 1, 0
    return twice[i : i + n]
