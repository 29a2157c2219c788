"""A system as declared so far."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from itertools import pairwise
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from .. import syntax as s
from ..errors import Mistake, listing, unknown
from ..limits import WEIGHT
from ..runtime.budget import Budget, paced
from ..runtime.names import spell_name
from ..runtime.system import Relation, System
from .integers import Bindings, evaluate, members, spelling
from .log import Log

E = TypeVar("E")

ORDERINGS_FOR = {
    "words by the places of their letters": ("shortlex", "recursive", "rt_recursive", "wreath"),
    "the exponents of commuting letters": ("deglex", "degrevlex", "lex"),
    "the terms of a theory": ("polynomial",),
}


class Rank(NamedTuple):
    """A link of an ordering's chain."""

    symbol: Any
    number: int | None


class Draft(ABC, Generic[E]):
    """Each kind of system has a subclass, which gives declarations and expressions their meaning.

    A draft that is in scope is never changed: a declaration extends a copy, so a failed one leaves no trace.
    """

    # The orderings, the default first, each with what a number in its chain is called.
    ORDERINGS: ClassVar[Mapping[str, str | None]]

    def __init__(self, kind: str, name: str) -> None:
        self.kind = kind
        self.name = name
        self.ordering = next(iter(self.ORDERINGS))
        self.chain: list[Rank] = []
        self.relations: Log[Relation[E]] = Log()
        self.lets: dict[str, E] = {}
        self._system: System[E] | None = None

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.relations, twin.lets = self.relations.copy(), self.lets.copy()
        return twin

    @property
    def system(self) -> System[E]:
        if self._system is None:
            self._system = self.build()
        return self._system

    def forget(self) -> None:
        """Drop what was computed."""
        self._system = None

    def state(self) -> str:
        """How far completion has come. It starts no work."""
        return "not yet completed" if self._system is None else self._system.state()

    def describe(self, budget: Budget) -> list[str]:
        """Lines that this kind adds to `show`."""
        return []

    @abstractmethod
    def build(self) -> System[E]: ...

    @abstractmethod
    def evaluate(self, node: s.Expression, bindings: Bindings) -> E:
        """The element as this draft holds it, which later declarations do not disturb."""

    def read(self, node: s.Expression) -> E:
        """The element as the system takes it."""
        return self.evaluate(node, {})

    @abstractmethod
    def declare_symbols(self, clause: s.Clause, bindings: Bindings) -> None: ...

    @abstractmethod
    def is_declared(self, name: str) -> bool: ...

    @abstractmethod
    def names(self) -> Iterable[str]:
        """The declared symbols."""

    def is_infix(self, name: str) -> bool:
        """Whether the symbol is written between its arguments."""
        return False

    @abstractmethod
    def ranked_symbol(self, symbol: s.Symbol, bindings: Bindings) -> Hashable:
        """That by which this draft knows a symbol of a chain."""

    @abstractmethod
    def unranked(self, ranked: Collection[Hashable]) -> Iterable[str]:
        """The names that a chain may not leave out, and does."""

    @abstractmethod
    def declarations(self) -> list[str]:
        """Lines of `rw` that declare the same system."""

    def equation_declarations(self, relations: Iterable[Relation[E]], spell: Callable[[E], str]) -> list[str]:
        lines = [
            f"rule {spell(u)} -> {spell(v)}" if directed else f"relation {spell(u)} = {spell(v)}"
            for u, v, directed in relations
        ]
        return lines + [f"let {spell_name(name)} = {spell(value)}" for name, value in self.lets.items()]

    def declare(self, declaration: s.Declaration, bindings: Bindings, budget: Budget) -> None:
        clause = declaration.clause
        if isinstance(clause, s.Move | s.Symmetry):
            raise Mistake(f"this belongs in a protocol, and {self.name} is a {self.kind}")
        family = members(declaration.family, bindings, budget)
        if not isinstance(clause, s.Let):
            self.forget()
        if isinstance(clause, s.Order):
            self._order(clause, list(family))
            return
        for member in family:
            if isinstance(clause, s.Relations):
                for equation in paced(clause.equations):
                    self._relate(equation, member)
            elif isinstance(clause, s.Let):
                name = spelling(clause.name, member)
                if self.is_declared(name):
                    raise Mistake(
                        f"'{name}' is declared already, so it cannot name something else", clause.name
                    )
                self.let(name, self.evaluate(clause.value, member))
            else:
                self.declare_symbols(clause, member)

    def let(self, name: str, value: E) -> None:
        self.lets[name] = value

    def identity(self, equation: s.Equation) -> E:
        """The other side of a bare relator."""
        raise Mistake(f"a {self.kind} has no 1, so a relation needs both sides: u = v", equation)

    def _relate(self, equation: s.Equation, bindings: Bindings) -> None:
        sides = [self.evaluate(side, bindings) for side in equation.sides]
        if len(sides) == 1:
            sides.append(self.identity(equation))
        self.relations += (Relation(u, v, equation.directed) for u, v in pairwise(sides))

    def _order(self, clause: s.Order, family: list[Bindings]) -> None:
        """In a family, the members' chains join end to end."""
        name = clause.name.text
        if not family:
            return
        if name not in self.ORDERINGS:
            raise Mistake(self.foreign_ordering(name), clause.name)
        chain: dict[Hashable, Rank] = {}
        for member in family:
            for symbol in clause.chain:
                known = self.ranked_symbol(symbol, member)
                if known in chain:
                    raise Mistake(f"'{spelling(symbol.name, member)}' stands twice in the chain", symbol)
                chain[known] = Rank(known, self._number(name, symbol, member))
        if chain and (missing := listing(self.unranked(chain))):
            raise Mistake(f"the chain leaves out {missing}", clause.chain[0])
        self.ordering = name
        self.chain = list(chain.values())[:: -1 if clause.descending else 1]

    def foreign_ordering(self, name: str) -> str:
        for purpose, names in ORDERINGS_FOR.items():
            if name in names:
                return f"'{name}' orders {purpose}; a {self.kind} takes {listing(self.ORDERINGS)}"
        return unknown(f"ordering for a {self.kind}:", name, self.ORDERINGS)

    def _number(self, ordering: str, symbol: s.Symbol, bindings: Bindings) -> int | None:
        if symbol.number is None:
            return None
        if self.ORDERINGS[ordering] is None:
            raise Mistake(f"'{ordering}' takes no numbers in its chain", symbol.number)
        number = evaluate(symbol.number, bindings)
        if number < 1 and self.ORDERINGS[ordering] == "weight":
            raise Mistake("a weight is at least 1; with less, rewriting might never end", symbol.number)
        if number < 0:
            raise Mistake("a level is at least 0", symbol.number)
        WEIGHT.check(number, symbol.number)
        return number
