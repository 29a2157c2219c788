"""A monoid, semigroup or group given by letters and relations."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NoReturn

from ..answer import INFINITE, Answer, Count, Undecided
from ..budget import Budget, OutOfBudget
from ..completion import CompletingSystem, Completion
from ..schedule import Method, race, share
from ..series import growth_answer
from ..system import Element, Generator, Record, Relation, sign
from .alphabet import Alphabet, Word
from .completion import knuth_bendix, run_within
from .irreducible import Irreducibles
from .orderings import Rule

if TYPE_CHECKING:
    from ..commutative.system import CommutativeSystem
    from ..cosets.enumerator import Enumerator
    from ..unification.reversing import Reversing
    from ..unifier import Goal
    from .auto import OrderSearch
    from .rewriting import WordRewriting

COUNTING = "completion, then the automaton of normal forms"

# The series is an extra beside the coefficients that were asked for, so it gets this many seconds only.
SERIES_SECONDS = 2.0

# For each second of completion, coset enumeration gets this much, after turns of this many seconds.
COSET_SHARE = 0.2
TURN = 0.1

# An unfinished system with more rules is not searched for a growing family.
STUDIED_RULES = 30_000


class WordSystem(CompletingSystem[str]):
    """`relations` includes the inverse laws."""

    PROCEDURE = "Knuth-Bendix completion"

    def __init__(self, kind: str, alphabet: Alphabet, relations: Sequence[Relation[str]]) -> None:
        super().__init__(kind, relations)
        self.alphabet = alphabet
        self._irreducibles: Irreducibles | None = None
        self._cosets_gave_up = False
        self._bounded: dict[int, Completion[str]] = {}  # by the most rules

    @property
    def unital(self) -> bool:
        """Whether the empty word is an element."""
        return self.kind != "semigroup"

    @property
    def identity(self) -> str | None:
        return "" if self.unital else None

    @cached_property
    def written_rules(self) -> list[Rule]:
        return self.oriented(self.alphabet.ordering.orient)

    @cached_property
    def written(self) -> "WordRewriting":
        from .rewriting import WordRewriting

        return WordRewriting(self.written_rules, self.alphabet)

    @cached_property
    def shortlex(self) -> "WordSystem":
        """The same presentation, under shortlex."""
        letters = self.alphabet
        if letters.ordering.name == "shortlex":
            return self
        return WordSystem(
            self.kind, Alphabet(letters.names, None, letters.inverses, letters.declared), self.relations
        )

    def generators(self) -> list[Generator[str]]:
        """The letters as declared. Of two that are inverse, the first stands for both."""
        chosen: dict[int, Generator[str]] = {}
        for letter in self.alphabet.declared:
            if (inverse := self.alphabet.inverses.get(letter)) not in chosen:
                chosen[letter] = Generator(chr(letter), None if inverse is None else chr(inverse))
        return list(chosen.values())

    def product(self, u: str, v: str, budget: Budget) -> str:
        return self.normal_form(u + v, budget)

    def element(self, raw: str) -> Word:
        return Word(self.alphabet, raw)

    def new_completion(self, trace: Callable[[str, str, str], None] | None) -> Completion[str]:
        letters = self.alphabet
        return knuth_bendix(len(letters), self.equations, letters.ordering, letters.inverses, trace=trace)

    def advice(self, stop: OutOfBudget, engine: Completion[str]) -> str:
        from .divergence import growing_family

        family = (
            growing_family(engine.rules(), self.alphabet.spell)
            if engine.rule_count <= STUDIED_RULES
            else None
        )
        why = " and may never end" if family is None else f", and the family {family} keeps growing"
        return f"{why}; try 'order auto', or raise {stop.limit} and ask again"

    def convergent(self, budget: Budget) -> Completion[str]:
        """Under shortlex, a finished coset table gives the same rules, so enumeration has a share of the time."""
        if (
            self.completed
            or self._cosets_gave_up
            or budget.trace
            or budget.max_rules is not None
            or self.alphabet.ordering.name != "shortlex"
        ):
            return super().convergent(budget)
        self.engine(budget)  # so that loading it does not use up the first slice
        methods = [self._by_completion, share(self._by_cosets, COSET_SHARE, after=TURN)]
        return race(methods, budget, longest=TURN).value

    def _by_completion(self, budget: Budget) -> Answer[Completion[str]]:
        return Answer(super().convergent(budget), self.procedure)

    def _by_cosets(self, budget: Budget) -> Answer[Completion[str]]:
        from .methods import may_be_finite

        try:
            if "enumerator" not in vars(self) and not may_be_finite(self, budget):
                raise Undecided("it is infinite")
            self._engine, self.procedure = self.enumerator.completion(budget), "coset enumeration"
        except Undecided as failure:
            if isinstance(failure, OutOfBudget) and failure.limit != "max_memory":
                raise
            self._cosets_gave_up = True
            # Not as a limit, so that the reason for an `unknown` stays that of completion.
            raise Undecided(failure.reason) from None
        return Answer(self._engine, self.procedure)

    @cached_property
    def enumerator(self) -> "Enumerator":
        from ..cosets.enumerator import Enumerator

        return Enumerator(len(self.alphabet), self.equations, self.alphabet.inverses)

    @cached_property
    def order_search(self) -> "OrderSearch":
        from .auto import OrderSearch

        return OrderSearch(self)

    @cached_property
    def commutative_twin(self) -> "CommutativeSystem | None":
        from .methods import commutative_twin

        return commutative_twin(self)

    def rules_so_far(self, budget: Budget) -> tuple[Callable[[str, Budget], str], bool]:
        """A way to reduce after some more completion, and whether it gives normal forms."""
        with suppress(OutOfBudget):
            self.convergent(budget.slice(budget.remaining / 2))
        engine = self.engine(budget)
        return engine.reduce, engine.done

    def completion_within(self, most_rules: int, budget: Budget) -> Completion[str]:
        """One that is done, or has just passed that many rules or `max_rules`. Its rules owe nothing to timing."""
        if budget.max_rules is not None:
            most_rules = min(most_rules, budget.max_rules)
        if most_rules not in self._bounded:
            self._bounded[most_rules] = self.new_completion(None)
        run_within(self._bounded[most_rules], most_rules, budget)
        return self._bounded[most_rules]

    def retry_when_convergent(self, budget: Budget) -> NoReturn:
        """For a method in a race whose listing by unfinished rules has ended, which proves nothing."""
        self.convergent(budget)
        raise OutOfBudget("slice", "the rules are convergent now")

    def irreducibles(self, budget: Budget) -> Irreducibles:
        """The automaton of normal forms."""
        if self._irreducibles is None:
            left_sides = [left for left, _ in self.convergent(budget).rules()]
            self._irreducibles = Irreducibles(len(self.alphabet), left_sides, budget)
        return self._irreducibles

    @cached_property
    def reversing(self) -> "Reversing":
        from ..unification.left_graph import LeftGraph
        from ..unification.reversing import Reversing

        return Reversing(LeftGraph(self.equations))

    @cached_property
    def mirrored_reversing(self) -> "Reversing":
        from ..unification.left_graph import LeftGraph
        from ..unification.reversing import Reversing

        return Reversing(LeftGraph((u[::-1], v[::-1]) for u, v in self.equations))

    def unify(self, goal: "Goal[str]", budget: Budget) -> Answer[Record | bool]:
        from ..unification.solver import unify

        return unify(self, goal, budget)

    def equality_methods(self, u: str, v: str, budget: Budget) -> Iterator[Method[bool]]:
        from .methods import for_equality

        yield from for_equality(self, u, v, budget)

    def compare(self, u: str, v: str, budget: Budget) -> Answer[str]:
        return Answer(sign(self.alphabet.ordering.compare(u, v)), self.alphabet.ordering.name)

    def size(self, budget: Budget) -> Answer[Count]:
        def methods() -> Iterator[Method[Count]]:
            yield self._size_by_completion
            from .methods import for_size

            yield from for_size(self, budget)

        # The engine is made first, so that loading it does not use up the first slice.
        return self._size_by_completion(budget) if self.engine(budget).done else race(methods(), budget)

    def _size_by_completion(self, budget: Budget) -> Answer[Count]:
        super().convergent(budget)
        count = self.irreducibles(budget).count(budget)
        return Answer(count if count == INFINITE or self.unital else count - 1, COUNTING)

    def elements(self, count: int, budget: Budget) -> Answer[list[Element[str]]]:
        skip = int(not self.unital)
        words = self.irreducibles(budget).first(count + skip, budget)[skip:]
        return Answer([self.element(word) for word in words], COUNTING)

    def growth(self, length: int, budget: Budget) -> Answer[list[int]]:
        automaton = self.irreducibles(budget)
        counts = automaton.growth(length, budget)
        series = None
        with suppress(OutOfBudget):
            series = automaton.series(budget.slice(SERIES_SECONDS))
        return growth_answer(counts, series, self.unital, COUNTING)
