"""Systems, elements and derivations as a certificate writes them. See docs/proofs.md."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, cast

from ..answer import Undecided
from ..budget import Budget
from ..commutative.system import CommutativeSystem
from ..commutative.vectors import Vector
from ..completion import CompletingSystem
from ..system import System
from ..theories.system import Theory
from ..theories.terms import AC, Term
from ..words.found import Found
from ..words.system import WordSystem
from . import derive
from .added_letters import added_ranks, extended

Json: TypeAlias = dict[str, Any]

# Terms are shared in the engine, but a certificate writes each in full.
LARGEST_TERM = 5_000_000


class Notation(ABC):
    def __init__(self, system: System[Any], kind: str, names: Sequence[str]) -> None:
        self.system = system
        self.kind = kind
        self.names = names

    @abstractmethod
    def write(self, raw: Any) -> list[int]: ...

    def ordering(self) -> Json:
        raise Undecided(f"for a {self.kind}, only equalities have a certificate yet")

    def convergent_rules(self, budget: Budget) -> list[tuple[Any, Any]]:
        return cast(CompletingSystem[Any], self.system).convergent(budget).rules()

    def pairs(self, pairs: Iterable[Sequence[Any]]) -> list[list[list[int]]]:
        return [[self.write(pair[0]), self.write(pair[1])] for pair in pairs]

    def presentation(self) -> Json:
        return {"kind": self.kind, "letters": self.names, "relations": self.pairs(self.system.relations)}

    def lemmas(self, goals: Iterable[tuple[Any, Any]], budget: Budget) -> list[Json]:
        """Lemmas among which, or among the relations, each goal stands. Numbers count through all relations."""
        relations = self.system.relations
        known = {(v, u): (number, -1) for number, (u, v, _) in enumerate(relations)}
        known |= {(u, v): (number, 1) for number, (u, v, _) in enumerate(relations)}
        wanted = [goal for goal in goals if goal[0] != goal[1] and goal not in known]
        if not wanted:
            return []
        derivation = derive(self.system, wanted, budget)
        renumbered = [known[axiom] for axiom in derivation.axioms]
        renumbered += [(len(relations) + number, 1) for number in range(len(derivation.lemmas))]
        lemmas = []
        for lemma in derivation.lemmas:
            budget.check()
            steps = lemma.steps
            if isinstance(self.system, Theory):
                steps = [(k, self.write(after), way) for _, (k, _, way), after in derivation.walk(lemma)]
            steps = [(renumbered[k][0], how, renumbered[k][1] * way) for k, how, way in steps]
            lemmas.append({"from": self.write(lemma.left), "to": self.write(lemma.right), "steps": steps})
        return lemmas


class WordNotation(Notation):
    """A group is written as the monoid with its inverse laws."""

    def __init__(self, system: WordSystem) -> None:
        super().__init__(system, "monoid" if system.unital else "semigroup", system.alphabet.names)
        self._ordering = system.alphabet.ordering

    def write(self, raw: str) -> list[int]:
        return list(map(ord, raw))

    def ordering(self) -> Json:
        name, values = self._ordering
        ascending = self.write("".join(map(chr, range(len(self.names)))))
        fields: Json = {"name": name, "ascending": ascending}
        if name in ("weighted", "wreath"):
            fields["values"] = [value for _, value in sorted(zip(ascending, values, strict=True))]
        return fields


class ExtendedNotation(WordNotation):
    """The declared letters keep their numbers, and the added ones follow."""

    def __init__(self, declared: WordSystem, found: Found) -> None:
        super().__init__(extended(declared, found))
        self.found, added = found, added_ranks(found)
        self._numbers = {rank: letter for letter, rank in found.candidate.ranks().items()}
        self._numbers |= {rank: number for number, rank in enumerate(added, len(declared.alphabet))}
        self.added_names = [self.names[rank] for rank in added]
        self.definitions = [list(map(ord, found.expand(chr(rank)))) for rank in added]

    def write(self, raw: str) -> list[int]:
        return [self._numbers[ord(letter)] for letter in raw]

    def convergent_rules(self, budget: Budget) -> list[tuple[str, str]]:
        return self.found.system.convergent(budget).rules()


class VectorNotation(Notation):
    def __init__(self, system: CommutativeSystem, listed: Sequence[int] | None = None) -> None:
        """`listed` has the letters' places in a vector, in the order that the certificate numbers them."""
        self._letters = system.letters
        self._listed = self._letters.declared if listed is None else listed
        super().__init__(system, system.kind, [self._letters.names[at] for at in self._listed])

    def write(self, raw: Vector) -> list[int]:
        return [raw[at] for at in self._listed]

    def ordering(self) -> Json:
        ordering = self._letters.ordering
        ascending = sorted(range(len(self._listed)), key=self._listed.__getitem__, reverse=True)
        if ordering.graded and any(weight != 1 for weight in ordering.weights):
            return {"name": "weighted", "ascending": ascending, "values": self.write(ordering.weights)}
        name = "degrevlex" if ordering.reverse else "deglex" if ordering.graded else "lex"
        return {"name": name, "ascending": ascending}


class TermNotation(Notation):
    def __init__(self, system: Theory) -> None:
        self._numbers = {symbol: number for number, symbol in enumerate(system.ordering.ranks)}
        super().__init__(system, "theory", [symbol.name for symbol in self._numbers])

    def write(self, raw: Term) -> list[int]:
        if raw.size > LARGEST_TERM:
            raise Undecided("a term is too large to write out")
        symbols, stack = [], [raw]
        while stack:
            term = stack.pop()
            arguments = [part for part, count in term.parts for _ in range(count)]
            symbols += [self._numbers[term.symbol]] * (len(arguments) - 1 if term.is_sum else 1)
            stack += reversed(arguments)
        return symbols

    def presentation(self) -> Json:
        arities = [2 if symbol.arity == AC else symbol.arity for symbol in self._numbers]
        operators = [number for symbol, number in self._numbers.items() if symbol.arity == AC]
        return super().presentation() | {"arities": arities, "ac": operators}


def notation(system: System[Any]) -> Notation:
    if isinstance(system, WordSystem):
        return WordNotation(system)
    if isinstance(system, CommutativeSystem):
        return VectorNotation(system)
    assert isinstance(system, Theory)
    return TermNotation(system)
