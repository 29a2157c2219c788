"""Reduction orderings on words.

A word is a `str` whose code points are the ranks of its letters, so `chr(0)` is the smallest letter.
Strings hash, slice and search at C speed, and cost a byte a letter.
"""

from typing import Literal, NamedTuple, TypeAlias

Rule: TypeAlias = tuple[str, str]
OrderingName: TypeAlias = Literal["shortlex", "weighted", "recursive", "rt_recursive", "wreath"]


class Ordering(NamedTuple):
    """`values` holds each letter's weight (`weighted`) or level (`wreath`), by rank."""

    name: OrderingName = "shortlex"
    values: tuple[int, ...] = ()

    def compare(self, u: str, v: str) -> int:
        """-1, 0 or 1 as `u` is below, equal to or above `v`."""
        raise NotImplementedError
