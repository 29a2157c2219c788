"""Words that share their parts, so that a length is known long before the word could be written."""

from collections.abc import Iterator
from typing import TypeAlias

# Up to this length a word is a plain string, so that equal words are found equal however they were built.
PLAIN = 256


class Join:
    __slots__ = ("left", "length", "right")

    def __init__(self, left: "Rope", right: "Rope") -> None:
        self.left = left
        self.right = right
        self.length: int = length(left) + length(right)


Rope: TypeAlias = str | Join


def length(rope: Rope) -> int:
    return len(rope) if isinstance(rope, str) else rope.length


class Ropes:
    """Makes each join once."""

    def __init__(self) -> None:
        self._joins: dict[tuple[Rope, Rope], Join] = {}

    def join(self, u: Rope, v: Rope) -> Rope:
        if not u or not v:
            return u or v
        if isinstance(u, str) and isinstance(v, str) and len(u) + len(v) <= PLAIN:
            return u + v
        return self._joins.get((u, v)) or self._joins.setdefault((u, v), Join(u, v))

    def of(self, word: str) -> Rope:
        level: list[Rope] = [word[at : at + PLAIN] for at in range(0, len(word), PLAIN)]
        while len(level) > 1:
            level = [self.join(u, v) for u, v in zip(level[::2], [*level[1::2], ""])]
        return level[0] if level else ""


def _pieces(rope: Rope) -> Iterator[str]:
    stack = [rope]
    while stack:
        top = stack.pop()
        if isinstance(top, str):
            yield top
        else:
            stack += (top.right, top.left)


def written(rope: Rope) -> str:
    return "".join(_pieces(rope))


def program(rope: Rope) -> list[str | tuple[int, int]]:
    """A straight-line program: each entry is a word, or joins two earlier ones. The last is the rope."""
    places: dict[Rope, int] = {}
    entries: list[str | tuple[int, int]] = []
    stack = [rope]
    while stack:
        top = stack[-1]
        if isinstance(top, Join) and (
            missing := [part for part in (top.right, top.left) if part not in places]
        ):
            stack += missing
        elif stack.pop() not in places:
            places[top] = len(entries)
            entries.append(top if isinstance(top, str) else (places[top.left], places[top.right]))
    return entries
