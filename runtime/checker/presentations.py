"""What every presentation has: relations, and derivations from them."""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from .reading import Node, pulse

E = TypeVar("E")


# Other letters may be invisible, or look like these or like an exponent.
_LETTERS = "A-Za-z_\u03b1-\u03b8\u03bb\u03bc\u03be\u03c0\u03c3\u03c4\u03c6\u03c8\u03c9"
NAME = f"[{_LETTERS}][{_LETTERS}0-9]*"
_PROSE = ("is", "not", "equal", "to", "by", "under", "with", "which", "rewrites", "the")


def quoted(name: str, bare: str = NAME) -> str:
    """A name that could be taken for another, or for part of the statement, is put in quotes and escaped."""
    return name if re.fullmatch(bare, name) and name not in _PROSE else json.dumps(name)


class Presentation(ABC, Generic[E]):
    FIELDS: tuple[str, ...] = ("kind", "letters", "relations")

    def __init__(self, node: Node) -> None:
        node.fields(*self.FIELDS)
        self.kind: str = node["kind"].value
        self.unital = not self.kind.endswith("semigroup")
        self.names = node["letters"].names()
        self.relations = self.pairs(node["relations"])

    @abstractmethod
    def read(self, node: Node) -> E:
        """Any word or term. In a semigroup, it may be the empty word."""

    @abstractmethod
    def spell(self, element: E) -> str: ...

    @abstractmethod
    def apply(self, element: E, left: E, right: E, how: Node) -> E:
        """Replace `left` by `right` in `element`, or refuse."""

    def is_empty(self, element: E) -> bool:
        return False

    def element(self, node: Node) -> E:
        element = self.read(node)
        node.need(self.unital or not self.is_empty(element), "a semigroup has no empty word")
        return element

    def pairs(self, node: Node) -> list[tuple[E, E]]:
        return [(self.element(u), self.element(v)) for u, v in (pair.items(2) for pair in node.items())]

    def listed(self, pairs: Iterable[tuple[E, E]], sign: str) -> list[str]:
        return [f"  {self.spell(u)} {sign} {self.spell(v)}" for u, v in pairs]

    def name(self, letter: int) -> str:
        return quoted(self.names[letter])

    def alphabet(self) -> str:
        return ", ".join(map(self.name, range(len(self.names))))

    def describe(self) -> list[str]:
        head = f"in the {self.kind} on {self.alphabet() or 'no letters'}"
        return [
            f"{head} with {'the' if self.relations else 'no'} relations",
            *self.listed(self.relations, "="),
        ]

    def derived(self, lemmas: Node) -> set[tuple[E, E]]:
        """The relations and the lemmas, both ways round. Each lemma is replayed from those before it."""
        equations = list(self.relations)
        for lemma in lemmas.items():
            first, last, steps = lemma.fields("from", "to", "steps")
            current = start = self.read(first)
            for step in steps.items():
                pulse()
                number, how, direction = step.items(3)
                u, v = equations[number.integer(0, len(equations))]
                direction.need(direction.integer(None) in (1, -1), "expected 1 or -1")
                current = (
                    self.apply(current, u, v, how) if direction.value == 1 else self.apply(current, v, u, how)
                )
            last.need(current == self.read(last), "the steps do not end here")
            equations.append((start, current))
        return {*equations, *((v, u) for u, v in equations)}


class Ordering:
    """`ranks` and `values` are by letter. Only the orderings `weighted` and `wreath` have values."""

    def __init__(self, node: Node, names: Iterable[str], letters: int) -> None:
        self.name = node["name"].choice(list(names))
        valued = self.name in ("weighted", "wreath")
        node.fields("name", "ascending", *["values"] * valued)
        self.ascending = node["ascending"].integers(0, letters, letters)
        node["ascending"].need(len(set(self.ascending)) == letters, "a letter occurs twice")
        self.ranks = sorted(range(letters), key=self.ascending.__getitem__)
        least = 1 if self.name == "weighted" else None
        self.values = node["values"].integers(least, count=letters) if valued else []

    def spell(self, name: Callable[[int], str]) -> str:
        chain = (name(x) + (f":{self.values[x]}" if self.values else "") for x in self.ascending)
        return f"{self.name} {' < '.join(chain)}"
