"""Exponent vectors and their orderings. Position 0 holds the largest letter."""

from collections.abc import Iterable
from operator import add, ge, mul, sub
from typing import NamedTuple, TypeAlias

Vector: TypeAlias = tuple[int, ...]
Rule: TypeAlias = tuple[Vector, Vector]


def plus(u: Vector, v: Vector) -> Vector:
    return tuple(map(add, u, v))


def minus(u: Vector, v: Vector) -> Vector:
    return tuple(map(sub, u, v))


def times(count: int, w: Vector) -> Vector:
    return tuple([count * exponent for exponent in w])


def overlap(u: Vector, v: Vector) -> Vector:
    """The least common multiple."""
    return tuple(map(max, u, v))


def beyond(u: Vector, v: Vector) -> Vector:
    """What `u` has and `v` lacks."""
    return tuple([a - b if a > b else 0 for a, b in zip(u, v)])


def divides(u: Vector, v: Vector) -> bool:
    return all(map(ge, v, u))


def share_a_letter(u: Vector, v: Vector) -> bool:
    return any(map(min, u, v))


def unit(position: int, letters: int) -> Vector:
    return (0,) * position + (1,) + (0,) * (letters - position - 1)


def minimal(vectors: Iterable[Vector]) -> list[Vector]:
    """Those that no other divides."""
    kept: list[Vector] = []
    for w in sorted(vectors, key=sum):
        if not any(divides(smaller, w) for smaller in kept):
            kept.append(w)
    return kept


class Ordering(NamedTuple):
    """By weight if `graded`; then lexicographic, or if `reverse` by having less of the smallest letter.

    If `tagged`, the first two letters are tags: the count of the first decides before all else, and
    completion ignores words with more than one tag.
    """

    weights: tuple[int, ...]
    graded: bool = True
    reverse: bool = False
    tagged: bool = False

    @classmethod
    def named(cls, name: str, weights: tuple[int, ...]) -> "Ordering":
        return cls(weights, graded=name != "lex", reverse=name == "degrevlex")

    def weight(self, w: Vector) -> int:
        return sum(map(mul, self.weights, w))

    def key(self, w: Vector) -> tuple[int, int, Vector]:
        tie = times(-1, w[::-1]) if self.reverse else w
        return w[0] if self.tagged else 0, self.weight(w) if self.graded else 0, tie

    def orient(self, u: Vector, v: Vector) -> Rule:
        return (u, v) if self.key(u) >= self.key(v) else (v, u)
