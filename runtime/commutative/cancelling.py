"""Letters that provably cancel: x U = x V only if U = V.

Completion may divide an equation by its common factor in these. Where all letters cancel, a rule's sides share none,
and the rule is in effect one vector, their difference, as in 4ti2.
"""

from collections.abc import Sequence
from itertools import compress, count
from typing import NamedTuple, TypeAlias

from ..budget import paced
from .vectors import Ordering, Rule, Vector, minus

Support: TypeAlias = frozenset[int]

# Relations between two checks of the budget. Each is as long as the alphabet.
STRIDE = 32


class Cancelling(NamedTuple):
    """If it `settles`, a critical pair needs no rule once its sides have one of the `letters` in common.

    That holds if the ordering is graded and each relation keeps the weight. The sides without that letter are then
    equal through words lighter than the overlap, and those have unique normal forms, by induction on the ordering.
    """

    letters: tuple[int, ...] = ()
    settles: bool = False

    @classmethod
    def proved(cls, relations: Sequence[Rule], ordering: Ordering) -> "Cancelling":
        if ordering.tagged:  # such a completion is partial
            return cls()
        letters = cancellable(relations, len(ordering.weights))
        if not letters:
            return cls()
        kept = (ordering.weight(u) == ordering.weight(v) for u, v in paced(relations, STRIDE))
        return cls(tuple(sorted(letters)), ordering.graded and all(kept))

    def settled(self, u: Vector, v: Vector) -> bool:
        return self.settles and any(u[letter] and v[letter] for letter in self.letters)

    def cancelled(self, u: Vector, v: Vector) -> Rule:
        if not self.letters:
            return u, v
        common = [0] * len(u)
        for letter in self.letters:
            common[letter] = min(u[letter], v[letter])
        return minus(u, tuple(common)), minus(v, tuple(common))


def cancellable(relations: Sequence[Rule], letters: int) -> set[int]:
    """The free letters cancel, and so does each factor of a product of letters that cancel.

    The empty product is one, so this finds every invertible letter.
    """
    relations = [(u, v) for u, v in relations if u != v]
    sides = [(_support(u), _support(v)) for u, v in paced(relations, STRIDE)]
    found = _free(relations, sides, letters)
    known = -1
    while known < (known := len(found)):
        for u, v in paced(sides, STRIDE):
            if u <= found or v <= found:
                found |= u | v
        sides.reverse()  # a chain of relations may run either way
    return found


def _support(w: Vector) -> Support:
    return frozenset(compress(count(), w))


def _free(relations: Sequence[Rule], sides: Sequence[tuple[Support, Support]], letters: int) -> set[int]:
    """Tietze moves remove each letter x that has a definition x = W. Free are those then left in no relation."""
    definitions: dict[int, Support] = {}
    mentioned: set[int] = set()  # in definitions
    bound: set[int] = set()
    for (u, v), (in_u, in_v) in paced(zip(relations, sides), STRIDE):
        for word, defined, meaning in ((u, in_u, in_v), (v, in_v, in_u)):
            if len(defined) != 1 or word[letter := min(defined)] != 1 or letter in definitions:
                continue
            if letter not in (_reached(meaning, definitions) if letter in mentioned else meaning):
                definitions[letter] = meaning
                mentioned |= meaning
                break
        else:
            bound |= in_u | in_v
    return set(range(letters)) - _reached(frozenset(bound), definitions) - definitions.keys()


def _reached(start: Support, definitions: dict[int, Support]) -> set[int]:
    reached, waiting = set(start), list(start)
    for letter in waiting:
        fresh = definitions.get(letter, frozenset()) - reached
        reached |= fresh
        waiting += fresh
    return reached
