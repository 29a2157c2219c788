"""What the completion procedures share, and the systems that answer by one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import ClassVar, Generic, TypeVar

from .answer import Answer
from .budget import Budget, OutOfBudget
from .schedule import Method, race
from .system import Arrow, Element, Relation, System

E = TypeVar("E")


class Completion(ABC, Generic[E]):
    """A completion in progress. Its rules and pending equations always present the given system."""

    @abstractmethod
    def run(self, budget: Budget) -> None:
        """Return once the rules are convergent, or raise `OutOfBudget`. Called again, it resumes."""

    @property
    @abstractmethod
    def done(self) -> bool:
        """Whether the rules are proved convergent."""

    @property
    @abstractmethod
    def rule_count(self) -> int: ...

    @property
    @abstractmethod
    def pending(self) -> int:
        """How many equations wait to become rules."""

    @abstractmethod
    def rules(self) -> list[tuple[E, E]]:
        """The current rules, ascending by left side. Once done, the reduced convergent system."""

    @abstractmethod
    def reduce(self, word: E, budget: Budget) -> E:
        """An equal word that the current rules cannot rewrite. Once done, the normal form."""

    def _checkpoint(self, budget: Budget) -> None:
        budget.report("completion", rules=self.rule_count, pending=self.pending)
        budget.check_rules(self.rule_count)
        budget.check()


class CompletingSystem(System[E]):
    PROCEDURE: ClassVar[str]

    def __init__(self, kind: str, relations: Sequence[Relation[E]]) -> None:
        self.kind = kind
        self.procedure = self.PROCEDURE  # what found the rules
        self.relations = relations
        self.equations = [(u, v) for u, v, _ in relations]
        self._engine: Completion[E] | None = None
        self._engines: dict[bool, Completion[E]] = {}  # by whether they trace
        self._trace: Callable[[str], None] | None = None

    @abstractmethod
    def new_completion(self, trace: Callable[[str, E, E], None] | None) -> Completion[E]:
        """`trace` hears "pair" with a critical pair, "rule" with a new rule, and "drop" with a redundant one."""

    def advice(self, stop: OutOfBudget, engine: Completion[E]) -> str:
        """What follows the count of rules in the reason for a stop."""
        return f" and will end, given enough; raise {stop.limit} and ask again, or try another order"

    def state(self) -> str:
        if self._engine is None:
            return "not yet completed"
        rules = f"{self._engine.rule_count:,} rule{'s' * (self._engine.rule_count != 1)}"
        return rules if self._engine.done else f"stopped at {rules}"

    @property
    def completed(self) -> bool:
        return self._engine is not None and self._engine.done

    def engine(self, budget: Budget) -> Completion[E]:
        """The completion so far. Only the Python engines trace, so a traced one is kept apart."""
        self._trace = budget.trace
        if self._engine is None or not self._engine.done:
            traced = budget.trace is not None
            if traced not in self._engines:
                self._engines[traced] = self.new_completion(self._show if traced else None)
            self._engine = self._engines[traced]
        return self._engine

    def _show(self, event: str, u: E, v: E) -> None:
        if self._trace is not None:
            with Budget().in_force():  # the engine is in mid-step, and could not resume from here
                self._trace(
                    f"{event}  {self.element(u)} {'=' if event == 'pair' else '->'} {self.element(v)}"
                )

    def convergent(self, budget: Budget) -> Completion[E]:
        engine = self.engine(budget)
        try:
            engine.run(budget)
        except OutOfBudget as stop:
            raise self._unfinished(stop, engine) from None
        return engine

    def _unfinished(self, stop: OutOfBudget, engine: Completion[E]) -> OutOfBudget:
        if stop.limit == "slice":
            return stop
        state = {"rules": engine.rule_count, "pending": engine.pending}
        advice = "; ask again to resume" if stop.limit == "cancelled" else self.advice(stop, engine)
        return OutOfBudget(
            stop.limit, f"{stop.reason}: completion stands at {engine.rule_count:,} rules{advice}", state
        )

    def normal_form(self, raw: E, budget: Budget) -> E:
        return self.convergent(budget).reduce(raw, budget)

    def complete(self, budget: Budget) -> Answer[int]:
        if budget.trace is not None:
            self._engine = None
        return Answer(self.convergent(budget).rule_count, self.procedure)

    def rules(self, budget: Budget) -> Answer[list[Arrow]]:
        return Answer([self.arrow(*rule) for rule in self.convergent(budget).rules()], self.procedure)

    def normal(self, raw: E, budget: Budget) -> Answer[Element[E]]:
        return Answer(self.element(self.normal_form(raw, budget)), self.procedure)

    def equal(self, u: E, v: E, budget: Budget) -> Answer[bool]:
        if u == v:
            return Answer(True, "the same on both sides")
        others = [] if self.engine(budget).done else self.equality_methods(u, v, budget)
        return race(chain([lambda part: self._equal_by_completion(u, v, part)], others), budget)

    def equality_methods(self, u: E, v: E, budget: Budget) -> Iterable[Method[bool]]:
        """What runs beside completion."""
        return []

    def _equal_by_completion(self, u: E, v: E, budget: Budget) -> Answer[bool]:
        stopped = None
        try:
            self.convergent(budget.slice(budget.remaining * 0.75))
        except OutOfBudget as stop:
            stopped = stop
        engine = self.engine(budget)  # only now, since another method may have replaced it
        try:
            u, v = engine.reduce(u, budget), engine.reduce(v, budget)
            # Every rule is true, so words that meet are equal. Only a finished system tells words apart.
            if u == v:
                return Answer(True, self.procedure, {"meet": self.element(u)})
            if stopped is None:
                return Answer(False, self.procedure, {"normal_forms": [self.element(u), self.element(v)]})
            budget.check()
        except OutOfBudget as stop:
            raise (stop if engine.done else self._unfinished(stop, engine)) from None
        raise stopped
