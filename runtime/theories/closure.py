"""Equality without a term ordering: congruence closure, with a commutative semigroup for each operator.

A class of terms is a letter of an operator's semigroup only where it is an argument of that operator, and
letters that no equation links are completed apart. Both keep the vectors short.
"""

from collections import deque
from collections.abc import Hashable, Iterable
from typing import TypeAlias

from ..answer import Undecided
from ..budget import Budget
from ..commutative.completion import VectorCompletion, ballantyne_lankford
from ..commutative.vectors import Ordering, Vector
from .definitions import eliminate, expand
from .terms import Multiset, Parts, Rule, Symbol, Term, subterms

# Vectors are dense, so past this many letters the completion on terms does better.
MOST_LETTERS = 400
# Eliminating letters raises the degrees, which is not worth it in a small presentation.
FEW_EQUATIONS = 64

Equation: TypeAlias = tuple[Parts, Parts]


class Semigroup:
    """Some letters of one operator, the equations that link them, and the sums that use them."""

    def __init__(self, operator: Symbol) -> None:
        self.operator = operator
        self.equations: list[Equation] = []
        self.sums: dict[Term, None] = {}
        self.definitions: dict[Term, Multiset] = {}
        self.letters: list[Term] = []
        self.positions: dict[Term, int] = {}
        self.engine: VectorCompletion | None = None
        self.merged_into: Semigroup | None = None

    def current(self) -> "Semigroup":
        root = self
        while root.merged_into is not None:
            root = root.merged_into
        return root

    def sparse(self, w: Vector) -> Parts:
        return tuple((letter, count) for letter, count in zip(self.letters, w) if count)


class Class:
    """Terms that are known to be equal."""

    __slots__ = ("letter_of", "members", "parents", "sums")

    def __init__(self, term: Term) -> None:
        self.members = [term]
        self.parents: list[Term] = []
        self.sums: dict[Symbol, Term] = {term.symbol: term} if term.is_sum else {}  # one for each operator
        self.letter_of: dict[Symbol, Semigroup] = {}


class Closure:
    def __init__(self, relations: Iterable[Rule], goal: Rule) -> None:
        self._goal = goal
        self._classes: dict[Term, Class] = {}
        self._signatures: dict[Hashable, Term] = {}
        # Each merge names the operator, if any, whose semigroup already knows of it.
        self._merges: deque[tuple[Term, Term, Symbol | None]] = deque((s, t, None) for s, t in relations)
        sides = [*goal, *(side for s, t, _ in self._merges for side in (s, t))]
        self._unregistered = (term for side in sides for term in subterms(side, self._classes))
        self._unsigned: dict[Term, None] = {}
        self._unsigned_sums: dict[Term, None] = {}
        self._incomplete: dict[Semigroup, None] = {}

    def decide(self, budget: Budget) -> bool:
        """Whether the goal's sides are equal. It resumes after a stop."""
        for term in self._unregistered:
            self._register(term)
            budget.check()
        while self._classes[self._goal[0]] is not self._classes[self._goal[1]]:
            budget.check()
            if self._merges:
                self._merge(*self._merges.popleft())
            elif self._unsigned:
                term = self._unsigned.popitem()[0]
                self._sign(term, (term.symbol, *[self._name(part) for part, _ in term.parts]))
            elif self._incomplete:
                self._complete(next(reversed(self._incomplete)), budget)
                self._incomplete.popitem()
            elif self._unsigned_sums:
                batch = list(self._unsigned_sums)
                for term in batch:
                    self._sign_sum(term, budget)
                    del self._unsigned_sums[term]
            else:
                return False
        return True

    def _name(self, term: Term) -> Term:
        return self._classes[term].members[0]

    def _semigroup(self, operator: Symbol, letter: Term) -> Semigroup:
        groups = self._classes[letter].letter_of
        groups[operator] = groups[operator].current()
        return groups[operator]

    def _register(self, term: Term) -> None:
        self._classes[term] = Class(term)
        (self._unsigned_sums if term.is_sum else self._unsigned)[term] = None
        for part, _ in term.parts:
            below = self._classes[part]
            if not term.is_sum:
                below.parents.append(term)
                continue
            if term.symbol not in below.letter_of:
                below.letter_of[term.symbol] = Semigroup(term.symbol)
            below.letter_of[term.symbol].sums[term] = None

    def _sign(self, term: Term, signature: Hashable) -> None:
        if (twin := self._signatures.setdefault(signature, term)) is not term:
            self._merges.append((term, twin, term.symbol))

    def _merge(self, s: Term, t: Term, known_to: Symbol | None) -> None:
        large, small = self._classes[s], self._classes[t]
        if large is small:
            return
        if len(large.members) < len(small.members):
            large, small = small, large
        equations = []
        for operator in {**large.sums, **small.sums}:
            sides = [self._as_sum(side, operator) for side in (large, small)]
            if operator != known_to and sides[0] and sides[1]:
                equations.append((operator, (sides[0], sides[1])))
        for member in small.members:
            self._classes[member] = large
        large.members += small.members
        large.parents += small.parents
        large.sums = small.sums | large.sums
        self._unsigned |= dict.fromkeys(small.parents)
        for operator, group in small.letter_of.items():
            self._join([group, large.letter_of.setdefault(operator, group)])
        for operator, equation in equations:
            linked = [self._semigroup(operator, letter) for side in equation for letter, _ in side]
            self._join(linked).equations.append(equation)

    @staticmethod
    def _as_sum(side: Class, operator: Symbol) -> Parts:
        """The class as an element of the operator's semigroup; empty if it is none."""
        if operator in side.letter_of:
            return ((side.members[0], 1),)
        return side.sums[operator].parts if operator in side.sums else ()

    def _join(self, groups: list[Semigroup]) -> Semigroup:
        distinct = dict.fromkeys(group.current() for group in groups)
        largest = max(distinct, key=lambda group: len(group.sums) + len(group.equations))
        for group in distinct:
            if group is not largest:
                largest.equations += group.equations
                largest.sums |= group.sums
                group.merged_into, group.equations, group.sums, group.engine = largest, [], {}, None
                self._incomplete.pop(group, None)
        largest.engine = None
        self._incomplete[largest] = None
        return largest

    def _named(self, parts: Parts) -> Multiset:
        return expand(((self._name(letter), count) for letter, count in parts), {})

    def _vector(self, group: Semigroup, parts: Iterable[tuple[Term, int]]) -> Vector:
        vector = [0] * len(group.letters)
        for letter, count in parts:
            vector[group.positions[self._name(letter)]] += count
        return tuple(vector)

    def _complete(self, group: Semigroup, budget: Budget) -> None:
        if group.engine is None:
            equations = [(self._named(u), self._named(v)) for u, v in group.equations]
            if len(equations) > FEW_EQUATIONS:
                # A defined letter's class holds a sum, whose signature finds what else the letter equals.
                group.definitions, equations = eliminate(equations, MOST_LETTERS, budget)
            used = (letter for equation in equations for side in equation for letter in side)
            group.letters = list(dict.fromkeys(used))
            if len(group.letters) > MOST_LETTERS:
                raise Undecided("too many linked arguments for congruence closure")
            group.positions = {letter: position for position, letter in enumerate(group.letters)}
            relations = [
                (self._vector(group, u.items()), self._vector(group, v.items())) for u, v in equations
            ]
            group.engine = ballantyne_lankford(relations, Ordering((1,) * len(group.letters), reverse=True))
        group.engine.run(budget)
        for left, right in group.engine.rules():
            if sum(left) == 1:
                self._merges.append((group.sparse(left)[0][0], group.sparse(right)[0][0], group.operator))
        self._unsigned_sums |= group.sums

    def _sign_sum(self, term: Term, budget: Budget) -> None:
        normal: dict[Term, int] = {}
        linked: dict[Semigroup, list[tuple[Term, int]]] = {}
        for part, copies in term.parts:
            group = self._semigroup(term.symbol, part)
            for letter, count in expand([(self._name(part), copies)], group.definitions).items():
                if letter in group.positions:
                    linked.setdefault(group, []).append((letter, count))
                else:
                    normal[letter] = normal.get(letter, 0) + count
        for group, parts in linked.items():
            assert group.engine is not None
            normal.update(group.sparse(group.engine.reduce(self._vector(group, parts), budget)))
        budget.check()
        if sum(normal.values()) == 1:
            self._merges.append((term, next(iter(normal)), term.symbol))
        else:
            self._sign(term, (term.symbol, frozenset(normal.items())))
