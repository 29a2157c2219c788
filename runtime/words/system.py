"""A monoid, semigroup or group given by letters and relations."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property

from ..answer import INFINITE, Answer, Count
from ..budget import Budget, OutOfBudget
from ..schedule import race
from ..series import series_text
from ..system import Arrow, Element, Generator, Relation, System, sign
from .alphabet import Alphabet, Word
from .completion import Completion, knuth_bendix
from .irreducible import Irreducibles
from .orderings import Rule

COMPLETION = "Knuth-Bendix completion"
COUNTING = "completion, then the automaton of normal forms"

# The series is an extra beside the coefficients that were asked for, so it gets this many seconds only.
SERIES_SECONDS = 2.0


class WordSystem(System[str]):
    """`relations` includes the inverse laws."""

    def __init__(self, kind: str, alphabet: Alphabet, relations: Sequence[Relation[str]]) -> None:
        self.kind = kind
        self.alphabet = alphabet
        self.relations = relations
        self.equations = [(u, v) for u, v, _ in relations]
        self._engine: Completion | None = None
        self._engines: dict[bool, Completion] = {}  # by whether they trace
        self._trace: Callable[[str], None] | None = None
        self._irreducibles: Irreducibles | None = None

    @property
    def unital(self) -> bool:
        """Whether the empty word is an element."""
        return self.kind != "semigroup"

    @property
    def identity(self) -> str | None:
        return "" if self.unital else None

    @cached_property
    def written_rules(self) -> list[Rule]:
        """Each `rule` in its direction and each `relation` oriented, in the order of `relations`.

        No ordering orients the relation `u = u`, so it gives no rule.
        """
        orient = self.alphabet.ordering.orient
        return [
            (u, v) if directed else orient(u, v) for u, v, directed in self.relations if directed or u != v
        ]

    def generators(self) -> list[Generator[str]]:
        """The letters as declared. Of two that are inverse, the first stands for both."""
        chosen: dict[int, Generator[str]] = {}
        for letter in self.alphabet.declared:
            if (inverse := self.alphabet.inverses.get(letter)) not in chosen:
                chosen[letter] = Generator(chr(letter), None if inverse is None else chr(inverse))
        return list(chosen.values())

    def normal_form(self, raw: str, budget: Budget) -> str:
        return self.convergent(budget).reduce(raw, budget)

    def product(self, u: str, v: str, budget: Budget) -> str:
        return self.normal_form(u + v, budget)

    def element(self, raw: str) -> Word:
        return Word(self.alphabet, raw)

    def state(self) -> str:
        if self._engine is None:
            return "not yet completed"
        rules = f"{self._engine.rule_count:,} rule{'s' * (self._engine.rule_count != 1)}"
        return rules if self._engine.done else f"stopped at {rules}"

    def engine(self, budget: Budget) -> Completion:
        """The completion so far. Only the Python engine traces, so a traced one is kept apart."""
        self._trace = budget.trace
        if self._engine is None or not self._engine.done:
            traced, letters = budget.trace is not None, self.alphabet
            if traced not in self._engines:
                self._engines[traced] = knuth_bendix(
                    len(letters),
                    self.equations,
                    letters.ordering,
                    letters.inverses,
                    trace=self._show if traced else None,
                )
            self._engine = self._engines[traced]
        return self._engine

    def _show(self, event: str, u: str, v: str) -> None:
        if self._trace is not None:
            self._trace(f"{event}  {self.element(u)} {'=' if event == 'pair' else '->'} {self.element(v)}")

    def convergent(self, budget: Budget) -> Completion:
        engine = self.engine(budget)
        try:
            engine.run(budget)
        except OutOfBudget as stop:
            raise self._unfinished(stop, engine) from None
        return engine

    def _unfinished(self, stop: OutOfBudget, engine: Completion) -> OutOfBudget:
        state = {"rules": engine.rule_count, "pending": engine.pending}
        reason = f"{stop.reason}: completion stands at {engine.rule_count:,} rules"
        if stop.limit == "cancelled":
            return OutOfBudget(stop.limit, f"{reason}; ask again to resume", state)
        advice = f"raise {stop.limit} and ask again, or try another order or other generators"
        return OutOfBudget(stop.limit, f"{reason} and may never end; {advice}", state)

    def irreducibles(self, budget: Budget) -> Irreducibles:
        """The automaton of normal forms."""
        if self._irreducibles is None:
            left_sides = [left for left, _ in self.convergent(budget).rules()]
            self._irreducibles = Irreducibles(len(self.alphabet), left_sides, budget)
        return self._irreducibles

    def complete(self, budget: Budget) -> Answer[int]:
        if budget.trace is not None:
            self._engine = None
        return Answer(self.convergent(budget).rule_count, COMPLETION)

    def rules(self, budget: Budget) -> Answer[list[Arrow]]:
        return Answer([self.arrow(*rule) for rule in self.convergent(budget).rules()], COMPLETION)

    def normal(self, raw: str, budget: Budget) -> Answer[Element[str]]:
        return Answer(self.element(self.normal_form(raw, budget)), COMPLETION)

    def equal(self, u: str, v: str, budget: Budget) -> Answer[bool]:
        if u == v:
            return Answer(True, "the same word")
        return race([lambda part: self._equal_by_completion(u, v, part)], budget)

    def _equal_by_completion(self, u: str, v: str, budget: Budget) -> Answer[bool]:
        engine = self.engine(budget)
        stopped = None
        try:
            self.convergent(budget.slice(budget.remaining / 2))
        except OutOfBudget as stop:
            stopped = stop
        try:
            u, v = engine.reduce(u, budget), engine.reduce(v, budget)
            # Every rule is true, so words that meet are equal. Only a finished system tells words apart.
            if u == v:
                return Answer(True, COMPLETION, {"meet": self.element(u)})
            if stopped is None:
                return Answer(False, COMPLETION, {"normal_forms": [self.element(u), self.element(v)]})
            budget.check()
        except OutOfBudget as stop:
            raise (stop if engine.done else self._unfinished(stop, engine)) from None
        raise stopped

    def compare(self, u: str, v: str, budget: Budget) -> Answer[str]:
        return Answer(sign(self.alphabet.ordering.compare(u, v)), self.alphabet.ordering.name)

    def size(self, budget: Budget) -> Answer[Count]:
        count = self.irreducibles(budget).count(budget)
        return Answer(count if count == INFINITE or self.unital else count - 1, COUNTING)

    def elements(self, count: int, budget: Budget) -> Answer[list[Element[str]]]:
        skip = int(not self.unital)
        words = self.irreducibles(budget).first(count + skip, budget)[skip:]
        return Answer([self.element(word) for word in words], COUNTING)

    def growth(self, length: int, budget: Budget) -> Answer[list[int]]:
        automaton = self.irreducibles(budget)
        counts = automaton.growth(length, budget)
        counts[0] -= not self.unital
        with suppress(OutOfBudget):
            above, below = automaton.series(budget.slice(SERIES_SECONDS))
            if not self.unital:
                size = max(len(above), len(below))
                above = [a - b for a, b in zip(above + [0] * size, below + [0] * size)]
                while above and above[-1] == 0:
                    above.pop()
            evidence = {"numerator": above, "denominator": below}
            return Answer(counts, COUNTING, evidence, [f"series: {series_text(above, below)}"])
        return Answer(counts, COUNTING, notes=["the series is left out: it takes too long to find"])
