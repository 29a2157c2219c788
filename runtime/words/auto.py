"""The search for generators and an ordering under which completion ends.

Counts bound every attempt, and the clock decides only where the search pauses. So it always finds the same.
"""

from .. import kernels
from ..budget import Budget
from .attempt import Limits, Outcome, PlainAttempt, native_attempt
from .candidates import Candidate
from .found import Found
from .proposals import proposals
from .reduction import Steps
from .system import WordSystem


class OrderSearch:
    def __init__(self, system: WordSystem) -> None:
        self._system = system
        self._native = kernels.available()
        self._steps: Steps[Found] | None = None
        self._found: Found | None = None
        self.attempts = 0

    def run(self, budget: Budget) -> Found:
        """Return what was found, or raise `OutOfBudget`. Called again, it resumes."""
        while self._found is None:
            # An exception ends a generator. A fresh one retraces the same course.
            steps, self._steps = self._steps or self._search(), None
            try:
                next(steps)
            except StopIteration as end:
                self._found = end.value
            else:
                self._steps = steps
                budget.check()
        self._found.system.convergent(budget)
        return self._found

    def _search(self) -> Steps[Found]:
        system = self._system
        inverses = system.alphabet.inverses if system.kind == "group" else {}
        sequence = proposals(len(system.alphabet), system.equations, inverses)
        candidate, limits = next(sequence)
        while not (outcome := (yield from self._attempt(candidate, limits))).done:
            self.attempts += 1
            candidate, limits = sequence.send(outcome)
            yield
        return Found(system, candidate, outcome.rules)

    def _attempt(self, candidate: Candidate, limits: Limits) -> Steps[Outcome]:
        relations = candidate.present(self._system.equations)
        if self._native:
            return native_attempt(len(candidate.letters), relations, candidate.ordering, limits)
        return (yield from PlainAttempt(relations, candidate.ordering, limits).steps())
