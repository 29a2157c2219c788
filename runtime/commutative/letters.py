"""Named letters, and the commutative words that know them."""

from collections.abc import Iterator, Sequence
from functools import total_ordering
from typing import NamedTuple

from ..names import digits
from ..system import Element
from ..words.notation import INVERSE, spell_name
from .vectors import Ordering, Vector


class Letters(NamedTuple):
    """`names` descend by rank, as positions in a vector do. `declared` lists the positions as declared."""

    names: tuple[str, ...]
    declared: tuple[int, ...]
    ordering: Ordering
    signed: bool = False

    def key(self, w: Vector) -> tuple[object, ...]:
        """In a group each letter's inverse ranks right above it, with the same weight."""
        if not self.signed:
            return self.ordering.key(w)
        doubled = self.ordering._replace(
            weights=tuple(x for weight in self.ordering.weights for x in (weight, weight))
        )
        return doubled.key(tuple(x for e in w for x in (max(-e, 0), max(e, 0))))

    def spell(self, w: Vector) -> str:
        return " ".join(_power(self.names[i], w[i]) for i in self.declared if w[i]) or "1"


def _power(name: str, exponent: int) -> str:
    if name.endswith(INVERSE):
        name, exponent = name.removesuffix(INVERSE), -exponent
    return spell_name(name) if exponent == 1 else f"{spell_name(name)}^{digits(exponent)}"


@total_ordering
class Monomial(Element[Vector]):
    """A commutative word: iterating gives its exponents, in the order in which the letters were declared."""

    __slots__ = ("_letters", "raw")

    def __init__(self, letters: Letters, raw: Vector) -> None:
        self._letters = letters
        self.raw = raw

    def to_json(self) -> list[int]:
        return list(self)

    def __str__(self) -> str:
        return self._letters.spell(self.raw)

    def __iter__(self) -> Iterator[int]:
        return map(self.raw.__getitem__, self._letters.declared)

    def _powers(self) -> frozenset[tuple[str, int]]:
        return frozenset(power for power in zip(self._letters.names, self.raw) if power[1])

    def __hash__(self) -> int:
        return hash(self._powers())

    def __eq__(self, other: object) -> bool:
        return self._powers() == other._powers() if isinstance(other, Monomial) else NotImplemented

    def __lt__(self, other: "Monomial") -> bool:
        if not isinstance(other, Monomial) or self._letters != other._letters:
            return NotImplemented
        return self._letters.key(self.raw) < self._letters.key(other.raw)

    def __reduce__(self) -> tuple[object, ...]:
        names, declared, ordering, signed = self._letters
        return _unpickle, (1, names, declared, ordering[:3], signed, self.raw)


def _unpickle(
    version: int,
    names: Sequence[str],
    declared: Sequence[int],
    ordering: tuple[Vector, bool, bool],
    signed: bool,
    raw: Vector,
) -> Monomial:
    """Stored pickles name this function, so it keeps its name and module."""
    if version != 1:
        raise ValueError(f"this word was pickled in format {version}, by a later version of rw")
    return Monomial(Letters(tuple(names), tuple(declared), Ordering(*ordering), signed), raw)
