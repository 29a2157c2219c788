"""What monoids, semigroups and groups share, whether or not they commute: letters, inverses and ranks."""

from abc import abstractmethod
from collections.abc import Collection, Iterable
from typing import Any, Self, TypeVar

from .. import syntax as s
from ..errors import Mistake
from ..runtime.names import spell_name
from ..runtime.system import Relation
from .draft import Draft, Rank
from .integers import Bindings, spelling
from .letters import INVERSE, Letters, check_name
from .reading import Algebra, Reader

W = TypeVar("W")


class PresentationDraft(Draft[W]):
    def __init__(self, kind: str, name: str) -> None:
        super().__init__(kind, name)
        self.letters = Letters(in_group=kind.split()[-1] == "group")
        self.unital = not kind.endswith("semigroup")

    def copy(self) -> Self:
        twin = super().copy()
        twin.letters = self.letters.copy()
        return twin

    @abstractmethod
    def algebra(self) -> Algebra[W]: ...

    @abstractmethod
    def inverse_laws(self, slot: int, inverse: int) -> list[Relation[W]]: ...

    @abstractmethod
    def for_system(self, word: W) -> Any:
        """The word as the system takes it."""

    @abstractmethod
    def powers(self, word: W) -> list[tuple[int, int]]:
        """The word as slots with their exponents."""

    def read_pieces(self, node: s.Expression) -> list[Any]:
        """A run of letters, a letter at a time."""
        return list(map(self.for_system, Reader(self.letters, self.lets, self.algebra(), {}).pieces(node, 0)))

    def read(self, node: s.Expression) -> Any:
        return self.for_system(PresentationDraft.evaluate(self, node, {}))

    def read_factor(self, node: s.Expression) -> Any:
        """A part of a word, which may be empty in a semigroup too."""
        return self.for_system(Reader(self.letters, self.lets, self.algebra(), {}).word(node))

    def evaluate(self, node: s.Expression, bindings: Bindings) -> W:
        algebra = self.algebra()
        word = Reader(self.letters, self.lets, algebra, bindings).word(node)
        if not self.unital and word == algebra.product([], node):
            raise Mistake("a semigroup has no empty word; declare a monoid to have one", node)
        return word

    def identity(self, equation: s.Equation) -> W:
        return self.algebra().product([], equation) if self.unital else super().identity(equation)

    def is_declared(self, name: str) -> bool:
        return name in self.letters.slots

    def names(self) -> Iterable[str]:
        return self.letters.slots

    def declare_symbols(self, clause: s.Clause, bindings: Bindings) -> None:
        if isinstance(clause, s.Alphabet):
            seen = set()
            for symbol in clause.symbols:
                if (slot := self._letter(symbol, bindings)) in seen:
                    raise Mistake(f"the letter '{self.letters.names[slot]}' is listed twice", symbol)
                seen.add(slot)
        elif isinstance(clause, s.Inverse):
            slot = self._letter(clause.letter, bindings)
            name, inverted = self._name(clause.inverse, bindings)
            if inverted or name in self.letters.slots or slot in self.letters.inverses:
                self._pair(slot, self._letter(clause.inverse, bindings), clause.inverse)
            else:
                self._check_new(name, clause.inverse)
                self._pair(slot, slot + 1, clause.inverse)
                self.letters.rename(slot + 1, name)
        else:
            raise Mistake(f"operators and functions belong to a theory, and {self.name} is a {self.kind}")

    def _name(self, symbol: s.Symbol, bindings: Bindings) -> tuple[str, bool]:
        """The name less any `^-1`, and whether it had one."""
        name, inverted = spelling(symbol.name, bindings), symbol.inverted
        while name.endswith(INVERSE):
            name, inverted = name.removesuffix(INVERSE), not inverted
        return name, inverted

    def _check_new(self, name: str, where: s.Symbol) -> None:
        check_name(name, where)
        if name in self.lets:
            raise Mistake(f"'{name}' already names a word, by 'let'", where)

    def _letter(self, symbol: s.Symbol, bindings: Bindings) -> int:
        """The symbol's slot. It is declared if it is new."""
        name, inverted = self._name(symbol, bindings)
        if name not in self.letters.slots:
            self._check_new(name, symbol)
            self.letters.add(name, symbol)
        slot = self.letters.slots[name]
        if inverted and slot not in self.letters.inverses:
            self._pair(slot, slot + 1, symbol)
        return self.letters.inverses[slot] if inverted else slot

    def _pair(self, slot: int, inverse: int, where: s.Symbol) -> None:
        letters = self.letters
        if not self.unital:
            raise Mistake("a semigroup has no 1, and so no inverses; declare a monoid or a group", where)
        if letters.inverses.get(slot) == inverse:
            return
        for taken in (slot, inverse):
            if taken in letters.inverses:
                other = letters.names[letters.inverses[taken]]
                raise Mistake(f"'{letters.names[taken]}' already has the inverse '{other}'", where)
        letters.inverses[slot], letters.inverses[inverse] = inverse, slot
        self.relations += self.inverse_laws(slot, inverse)

    def ranked_symbol(self, symbol: s.Symbol, bindings: Bindings) -> int:
        name, inverted = self._name(symbol, bindings)
        slot = self.letters.slots.get(name, self.letters.by_capital(name))
        if slot is None:
            raise Mistake(self.letters.unknown(name), symbol)
        if inverted and (slot := self.letters.inverse(slot)) is None:
            raise Mistake(f"'{name}' has no inverse", symbol)
        return slot

    def unranked(self, ranked: Collection[object]) -> Iterable[str]:
        letters = self.letters
        left_out = (slot for slot in letters.slots.values() if slot not in ranked)
        return [letters.names[slot] for slot in left_out if letters.inverse(slot) not in ranked]

    def ranking(self, live: list[int]) -> list[Rank]:
        """The `live` slots, smallest first.

        An inverse that the chain omits follows its letter, with the same number. Letters that were declared
        after the chain come last.
        """
        letters, alive = self.letters, set(live)
        placed = {slot for slot, _ in self.chain}
        ranks: dict[int, int | None] = {}
        for slot, number in self.chain:
            if slot in alive:
                ranks[slot] = number
            if (inverse := letters.inverse(slot)) in alive and inverse not in placed:
                ranks.setdefault(inverse, number)
        return [Rank(slot, ranks.get(slot)) for slot in dict.fromkeys([*ranks, *live])]

    def spell_letter(self, slot: int) -> str:
        name = self.letters.names[slot]
        return spell_name(name[: -len(INVERSE)]) + INVERSE if name.endswith(INVERSE) else spell_name(name)

    def order_declaration(self, live: list[int]) -> list[str]:
        ranking = self.ranking(live)
        if ranking == [Rank(slot, None) for slot in live]:
            return [f"order {self.ordering}"] * (self.ordering != next(iter(self.ORDERINGS)))
        links = (
            self.spell_letter(slot) + ("" if number is None else f":{number}") for slot, number in ranking
        )
        return [f"order {self.ordering} {' < '.join(links)}"]

    def declarations(self) -> list[str]:
        letters, live = self.letters, self.letters.live()
        names = [self.spell_letter(slot) for slot in live if slot % 2 == 0]
        lines = [f"alphabet {' '.join(names)}"] if names else []
        pairs = sorted((slot, inverse) for slot, inverse in letters.inverses.items() if slot <= inverse)
        lines += (f"inverse {self.spell_letter(a)} {self.spell_letter(b)}" for a, b in pairs)
        lines += self.order_declaration(live)
        laws = {law for pair in pairs for law in self.inverse_laws(*pair)}

        def spell(word: W) -> str:
            return str(self.system.element(self.for_system(word)))

        return lines + self.equation_declarations((r for r in self.relations if r not in laws), spell)
