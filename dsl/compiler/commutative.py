"""Drafts of commutative monoids, semigroups and groups."""

from collections import Counter
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, TypeAlias, cast

from .. import syntax as s
from ..errors import Located, Mistake
from ..limits import INTEGER_SIZE, SYSTEM_SIZE
from ..runtime.budget import Budget, paced
from ..runtime.commutative import letters as named
from ..runtime.commutative.group import CommutativeGroup
from ..runtime.commutative.system import CommutativeSystem
from ..runtime.commutative.vectors import Ordering, Vector
from ..runtime.system import Relation
from .integers import Bindings
from .letters import Letters
from .presentation import PresentationDraft
from .reading import Algebra

# The pairs (slot, exponent) with an exponent other than 0.
Powers: TypeAlias = frozenset[tuple[int, int]]


class Exponents(Algebra[Powers]):
    """In a group an inverse is a negative exponent. In a monoid it is a letter of its own."""

    def __init__(self, letters: Letters) -> None:
        self.letters = letters

    def letter(self, slot: int) -> Powers:
        return frozenset({(slot - 1, -1) if self.letters.in_group and slot % 2 else (slot, 1)})

    def product(self, factors: Sequence[Powers], where: Located | None) -> Powers:
        total = Counter[int]()
        for factor in factors:
            for slot, exponent in factor:
                total[slot] += exponent
        return frozenset(power for power in total.items() if power[1])

    def power(self, word: Powers, exponent: int, where: Located) -> Powers:
        powers = frozenset((slot, e * exponent) for slot, e in word if exponent)
        INTEGER_SIZE.check(max((e.bit_length() for _, e in powers), default=0) * 3 // 10, where)
        return powers

    def inverse(self, word: Powers, where: Located) -> Powers:
        if self.letters.in_group:
            return frozenset((slot, -exponent) for slot, exponent in word)
        for slot, _ in sorted(word):
            if slot not in self.letters.inverses:
                name = self.letters.names[slot]
                advice = "declare a commutative group, or add one with 'inverse'"
                raise Mistake(f"'{name}' has no inverse, so its exponent cannot be negative; {advice}", where)
        return frozenset((self.letters.inverses[slot], exponent) for slot, exponent in word)

    def size(self, word: Powers) -> int:
        return len(word)


class CommutativeDraft(PresentationDraft[Any]):
    """It holds words as `Powers`, and hands them to its system as vectors."""

    ORDERINGS = MappingProxyType({"deglex": None, "degrevlex": None, "lex": None, "weighted": "weight"})

    def __init__(self, kind: str, name: str) -> None:
        super().__init__(kind, name)
        self._positions: Mapping[int, int] = {}

    @property
    def system(self) -> CommutativeSystem:
        return cast(CommutativeSystem, super().system)

    def algebra(self) -> Exponents:
        return Exponents(self.letters)

    def inverse_laws(self, slot: int, inverse: int) -> list[Relation[Powers]]:
        algebra = self.algebra()
        law = algebra.product([algebra.letter(slot), algebra.letter(inverse)], None)
        return [Relation(law, frozenset())] if law else []

    def powers(self, word: Powers) -> list[tuple[int, int]]:
        return sorted(word)

    def evaluate(self, node: s.Expression, bindings: Bindings) -> Any:
        SYSTEM_SIZE.check(8 * len(self.relations) * len(self.letters.slots), node)
        return super().evaluate(node, bindings)

    def _coordinates(self) -> list[int]:
        return [slot for slot in self.letters.live() if not (self.letters.in_group and slot % 2)]

    def _vector(self, word: Powers) -> Vector:
        vector = [0] * len(self._positions)
        for slot, exponent in word:
            vector[self._positions[slot]] = exponent
        return tuple(vector)

    def for_system(self, word: Powers) -> Vector:
        _ = self.system
        return self._vector(word)

    def build(self) -> CommutativeSystem:
        declared = self._coordinates()
        ranking = self.ranking(declared)[::-1]
        self._positions = {slot: position for position, (slot, _) in enumerate(ranking)}
        letters = named.Letters(
            tuple(self.letters.names[slot] for slot, _ in ranking),
            tuple(self._positions[slot] for slot in declared),
            Ordering.named(self.ordering, tuple(number or 1 for _, number in ranking)),
            signed=self.letters.in_group,
        )
        relations = [
            Relation(self._vector(u), self._vector(v), directed)
            for u, v, directed in paced(self.relations, 64)
        ]
        return (CommutativeGroup if self.letters.in_group else CommutativeSystem)(
            self.kind, letters, relations
        )

    def order_declaration(self, live: list[int]) -> list[str]:
        return super().order_declaration(self._coordinates())

    def describe(self, budget: Budget) -> list[str]:
        system = self.system
        return [f"structure: {system.structure(budget)}"] if isinstance(system, CommutativeGroup) else []
