"""Reduction orderings on words.

A word is a `str` whose code points are the ranks of its letters, so `chr(0)` is the smallest letter.
Strings hash, slice and search at C speed, and cost a byte a letter.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

Rule: TypeAlias = tuple[str, str]
OrderingName: TypeAlias = Literal["shortlex", "weighted", "recursive", "rt_recursive", "wreath"]


class Ordering(NamedTuple):
    """`values` holds each letter's weight (`weighted`) or level (`wreath`), by rank."""

    name: OrderingName = "shortlex"
    values: tuple[int, ...] = ()

    def compare(self, u: str, v: str) -> int:
        """-1, 0 or 1 as `u` is below, equal to or above `v`."""
        left, right = self.key(u), self.key(v)
        return (left > right) - (left < right)

    def orient(self, u: str, v: str) -> Rule:
        """The equation `u = v` as a rule: the larger side first."""
        return (u, v) if self.compare(u, v) >= 0 else (v, u)

    def key(self, word: str) -> tuple[int | str, ...]:
        """A value that sorts as `word` does."""
        if self.name == "shortlex":
            return len(word), word
        if self.name == "weighted":
            return sum(self.values[ord(letter)] for letter in word), word
        if self.name == "wreath":
            return _wreath_key(word, lambda letter: self.values[ord(letter)])
        return _wreath_key(word if self.name == "recursive" else word[::-1], ord)


def _wreath_key(word: str, level: Callable[[str], int]) -> tuple[int | str, ...]:
    """The top level, its letters by shortlex, then the keys of the pieces between them, left to right.

    No key is a prefix of another, so the flat sequence compares as the nested one would.
    """
    key: list[int | str] = []
    pieces = [word]
    while pieces:
        piece = pieces.pop()
        if not piece:
            key.append(-1)
            continue
        levels = list(map(level, piece))
        top = max(levels)
        cuts = [i for i, height in enumerate(levels) if height == top]
        key += top, len(cuts), "".join([piece[i] for i in cuts])
        end = len(piece)
        for cut in reversed(cuts):
            pieces.append(piece[cut + 1 : end])
            end = cut
        pieces.append(piece[:end])
    return tuple(key)
