"""Other presentations of the same monoid or semigroup."""

from collections import Counter
from collections.abc import Callable
from itertools import combinations

from .reading import MOST_NAMES, Node, pulse
from .vectors import Vector, Vectors
from .words import Words


def extended(system: Words, definitions: Node, names: Node | None = None) -> Words:
    """With a new letter for each word in the old ones (Tietze). Only letters that are printed need names."""
    words, count = [system.element(word) for word in definitions.items()], len(system.names)
    definitions.need(count + len(words) <= MOST_NAMES, "there are over a million letters")
    added = [""] * len(words)
    if names is not None:
        added = names.names()
        names.need(len(added) == len(words), "expected a name for each definition")
        names.need(set(added).isdisjoint(system.names), "a name occurs twice")
    larger = Words(Node({"kind": system.kind, "letters": [], "relations": []}))
    larger.names = system.names + added
    larger.relations = system.relations + [(chr(letter), word) for letter, word in enumerate(words, count)]
    return larger


def commutative(system: Words, lemmas: Node, group: bool) -> tuple[Vectors, Callable[[str], Vector]]:
    """On exponents, once all letters are shown to commute; and the exponents of a word."""
    letters, derived = [*map(chr, range(len(system.names)))], system.derived(lemmas)
    for x, y in combinations(letters, 2):
        pulse()
        lemmas.need((x + y, y + x) in derived, f"letters {ord(x)} and {ord(y)} are not shown to commute")
    if group:
        units = {letter for u, v in system.relations if not (u and v) for letter in u + v}
        lemmas.need(system.unital and len(units) == len(letters), "a letter is not shown to have an inverse")

    def exponents(word: str) -> Vector:
        pulse()
        return tuple(map(Counter(word).__getitem__, letters))

    kind = f"commutative {'group' if group else system.kind}"
    vectors = Vectors(Node({"kind": kind, "letters": system.names, "relations": []}))
    vectors.relations = [(exponents(u), exponents(v)) for u, v in system.relations]
    return vectors, exponents
