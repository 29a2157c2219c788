"""Drafts of monoids, semigroups and groups."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from types import MappingProxyType
from typing import cast

from .. import syntax as s
from ..errors import Located, Mistake
from ..limits import SYSTEM_SIZE, WORD_LENGTH
from ..runtime.system import Relation
from ..runtime.words.alphabet import Alphabet
from ..runtime.words.orderings import Ordering, OrderingName
from ..runtime.words.system import WordSystem
from .integers import Bindings
from .letters import Letters
from .presentation import PresentationDraft
from .reading import Algebra


class Strings(Algebra[str]):
    """Words as strings of slots."""

    def __init__(self, letters: Letters) -> None:
        self.letters = letters

    def letter(self, slot: int) -> str:
        return chr(slot)

    def product(self, factors: Sequence[str], where: Located) -> str:
        self.check_size(sum(map(len, factors)), where)
        return "".join(factors)

    def power(self, word: str, exponent: int, where: Located) -> str:
        self.check_size(len(word) * exponent, where)
        return word * exponent if word else word

    def inverse(self, word: str, where: Located) -> str:
        inverses = {}
        # A long word has few letters, and a search for each beats hashing every character.
        present = (
            set(word)
            if len(word) < 100 * len(self.letters.names)
            else (c for c in map(chr, range(len(self.letters.names))) if c in word)
        )
        for slot in sorted(map(ord, present)):
            inverses[slot] = self.letters.inverse(slot)
            if inverses[slot] is None:
                name = self.letters.names[slot]
                raise Mistake(f"'{name}' has no inverse; declare a group, or add one with 'inverse'", where)
        return word[::-1].translate(inverses)

    def size(self, word: str) -> int:
        return len(word)

    def check_size(self, size: int, where: Located) -> None:
        WORD_LENGTH.check(size, where)


class WordDraft(PresentationDraft[str]):
    ORDERINGS = MappingProxyType(
        {
            "shortlex": None,
            "weighted": "weight",
            "recursive": None,
            "rt_recursive": None,
            "wreath": "level",
            "auto": None,
        }
    )

    def __init__(self, kind: str, name: str) -> None:
        super().__init__(kind, name)
        self._ranks: Mapping[int, int] = {}
        self._size = 0

    @property
    def system(self) -> WordSystem:
        return cast(WordSystem, super().system)

    def algebra(self) -> Strings:
        return Strings(self.letters)

    def inverse_laws(self, slot: int, inverse: int) -> list[Relation[str]]:
        return [
            Relation(word, "") for word in dict.fromkeys([chr(slot) + chr(inverse), chr(inverse) + chr(slot)])
        ]

    def powers(self, word: str) -> list[tuple[int, int]]:
        return [(self.letters.meaning(ord(slot)), len(list(run))) for slot, run in groupby(word)]

    def evaluate(self, node: s.Expression, bindings: Bindings) -> str:
        word = super().evaluate(node, bindings)
        self._size += len(word)
        SYSTEM_SIZE.check(self._size, node)
        return word

    def for_system(self, word: str) -> str:
        _ = self.system
        return word.translate(self._ranks)

    def let(self, name: str, value: str) -> None:
        super().let(name, value)
        if self._system is not None:
            self.system.alphabet.reserve(name)

    def build(self) -> WordSystem:
        letters, live = self.letters, self.letters.live()
        ranking = self.ranking(live)
        rank = {slot: index for index, (slot, _) in enumerate(ranking)}
        meanings = ((slot, letters.meaning(slot)) for slot in range(len(letters.names)))
        self._ranks = {slot: rank[meaning] for slot, meaning in meanings if meaning in rank}
        numbers = tuple(1 if number is None else number for _, number in ranking)
        ordering = cast(OrderingName, "shortlex" if self.ordering == "auto" else self.ordering)
        alphabet = Alphabet(
            [letters.names[slot] for slot, _ in ranking],
            Ordering(ordering, numbers if self.ORDERINGS[ordering] else ()),
            {rank[slot]: rank[inverse] for slot in live if (inverse := letters.inverse(slot)) is not None},
            [rank[slot] for slot in live],
        )
        for name in self.lets:
            alphabet.reserve(name)
        undeclared = (slot for slot in live if slot % 2 and slot not in letters.inverses)
        laws = [law for slot in undeclared for law in self.inverse_laws(slot - 1, slot)]
        relations = [
            Relation(u.translate(self._ranks), v.translate(self._ranks), directed)
            for u, v, directed in [*laws, *self.relations]
        ]
        if self.ordering == "auto":
            from ..runtime.words.auto_system import AutoSystem

            return AutoSystem(self.kind, alphabet, relations)
        return WordSystem(self.kind, alphabet, relations)
