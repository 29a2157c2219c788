"""Letters with their names, ranks and inverses; words that know them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, total_ordering

from ..system import Element
from .notation import Notation
from .orderings import Ordering, OrderingName


class Alphabet:
    """`names` ascend by rank. `declared` lists the ranks in the order of declaration."""

    def __init__(
        self,
        names: Sequence[str],
        ordering: Ordering | None = None,
        inverses: Mapping[int, int] | None = None,
        declared: Sequence[int] | None = None,
    ) -> None:
        self.names = tuple(names)
        self.ordering = ordering or Ordering()
        self.inverses = dict(inverses or {})
        self.declared = tuple(range(len(names)) if declared is None else declared)
        self.reserved: frozenset[str] = frozenset()

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def notation(self) -> Notation:
        return Notation(self.names, self.reserved)

    def reserve(self, name: str) -> None:
        """Never spell a run of letters as `name`, which now means something else."""
        self.reserved |= {name}
        self.__dict__.pop("notation", None)

    def spell(self, word: str) -> str:
        return self.notation.spell(word)


@total_ordering
class Word(Element[str]):
    """A sequence of letter names. Words are equal when their letters are; `<` is their system's ordering."""

    __slots__ = ("_alphabet", "raw")

    def __init__(self, alphabet: Alphabet, raw: str) -> None:
        self._alphabet = alphabet
        self.raw = raw

    def to_json(self) -> list[str]:
        return list(self)

    def __str__(self) -> str:
        return self._alphabet.spell(self.raw)

    def __reduce__(self) -> tuple[object, ...]:
        letters = self._alphabet
        return _unpickle, (1, letters.names, *letters.ordering, self.raw)

    def __len__(self) -> int:
        return len(self.raw)

    def __iter__(self) -> Iterator[str]:
        return map(self._alphabet.names.__getitem__, map(ord, self.raw))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Word):
            return NotImplemented
        return self.raw == other.raw if self._alphabet is other._alphabet else list(self) == list(other)

    def __lt__(self, other: "Word") -> bool:
        if not isinstance(other, Word):
            return NotImplemented
        mine, theirs = self._alphabet, other._alphabet
        if (mine.names, mine.ordering) != (theirs.names, theirs.ordering):
            raise TypeError("words of differently ordered alphabets do not compare")
        return mine.ordering.compare(self.raw, other.raw) < 0


def _unpickle(
    version: int, names: Sequence[str], ordering: OrderingName, values: tuple[int, ...], raw: str
) -> Word:
    """Stored pickles name this function, so it keeps its name and module."""
    if version != 1:
        raise ValueError(f"this word was pickled in format {version}, by a later version of rw")
    return Word(Alphabet(names, Ordering(ordering, values)), raw)
