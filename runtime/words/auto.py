"""The search for generators and an ordering under which completion ends.

Counts bound every attempt, and the clock decides only where the search pauses. So it always finds the same.
"""

from .. import kernels
from ..budget import Budget, OutOfBudget
from ..completion import Completion
from .attempt import Limits, Outcome, PlainAttempt, native_attempt
from .candidates import Candidate
from .completion import knuth_bendix
from .found import Found
from .proposals import proposals
from .reduction import Steps
from .system import WordSystem

# The kernel's trie has a row of the alphabet in each node, so larger alphabets are left to Python.
NATIVE_LETTERS = 1000

# The work of attempts that buys one turn for the full completion, and the rules that its first turn allows.
TURN = 200_000
FIRST_RULES = 64


class OrderSearch:
    """Attempts are small. With `large`, a full completion of the system as declared takes turns with them."""

    def __init__(self, system: WordSystem, large: bool = False) -> None:
        self._system = system
        self._large = large
        self._native = kernels.available()
        self._budget = Budget()
        self._steps: Steps[Found] | None = None
        self.found: Found | None = None
        self.attempts = 0

    def run(self, budget: Budget) -> Found:
        """Return what was found, or raise `OutOfBudget`. Called again, it resumes."""
        self._budget = budget
        while self.found is None:
            budget.report("order search", attempts=self.attempts)
            budget.check()
            # An exception ends a generator. A fresh one retraces the same course.
            steps, self._steps = self._steps or self._search(), None
            try:
                next(steps)
            except StopIteration as end:
                self.found = end.value
            else:
                self._steps = steps
        self.found.system.convergent(budget)
        return self.found

    def _search(self) -> Steps[Found]:
        system, letters = self._system, self._system.alphabet
        sequence = proposals(
            len(letters), system.equations, letters.inverses if system.kind == "group" else {}
        )
        candidate, limits = next(sequence)
        full = None
        self.attempts, credit, most_rules = 0, 0, FIRST_RULES
        while not (outcome := (yield from self._attempt(candidate, limits))).done:
            self.attempts += 1
            credit += outcome.work
            yield
            if self._large and credit >= 0:
                full = full or knuth_bendix(
                    len(letters), system.equations, letters.ordering, letters.inverses
                )
                yield from self._complete_within(full, most_rules)
                rules = full.rules()
                if full.done:
                    return Found(
                        system, Candidate(tuple(map(chr, range(len(letters)))), letters.ordering), rules
                    )
                # Long rules are costly and a sign of divergence, so they put the next turn off.
                credit -= TURN + sum(len(left) ** 3 for left, _ in rules) // 16
                most_rules = 2 * max(most_rules, len(rules))
            candidate, limits = sequence.send(outcome)
        return Found(system, candidate, outcome.rules)

    def _complete_within(self, engine: Completion[str], most_rules: int) -> Steps[None]:
        """Until it is done, or has more rules than that."""
        while not engine.done and engine.rule_count <= most_rules:
            try:
                engine.run(self._budget.with_rules(most_rules))
            except OutOfBudget as stop:
                if stop.limit == "max_memory":
                    raise
            yield

    def _attempt(self, candidate: Candidate, limits: Limits) -> Steps[Outcome]:
        relations, letters = candidate.present(self._system.equations), len(candidate.letters)
        if self._native and letters <= NATIVE_LETTERS:
            return native_attempt(letters, relations, candidate.ordering, limits)
        return (yield from PlainAttempt(relations, candidate.ordering, limits).steps())
