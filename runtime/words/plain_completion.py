"""Knuth-Bendix completion in plain Python: the statement of what the kernel does.

Work goes in rounds under a rising length bound. A round turns the short pending equations into rules,
rebuilds the index, and resolves the short overlaps that are new. Long equations wait, and none is
discarded, so the procedure is fair. An overlap with a third left side inside is skipped: its pair is
connected through two shorter overlaps (Kapur, Musser and Narendran 1988).
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

from ..budget import Budget
from ..completion import Completion
from .completion import Trace
from .orderings import Ordering, Rule
from .reduction import Index, Steps, too_long


class Recorder(Protocol):
    """Hears how each equation that is kept came about, and so can prove it."""

    def overlap(self, first: Rule, tail: str, second: Rule) -> None: ...
    def simplified(self, equation: Rule, index: Index, result: Rule) -> None: ...
    def reduced(self, equation: Rule, index: Index) -> object:
        """Its right side is about to be reduced."""


class PlainCompletion(Completion[str]):
    def __init__(
        self,
        relations: Sequence[Rule],
        ordering: Ordering,
        inverses: Mapping[int, int],
        trace: Trace | None = None,
        recorder: Recorder | None = None,
    ) -> None:
        self._recorder = recorder
        self._ordering = ordering
        self._invertible = set(map(chr, inverses))
        self._trace = trace or (lambda event, u, v: None)
        self._index = Index()
        self._pending = dict.fromkeys(relations, 0)  # each equation, and the bound that it waits for
        self._bound = 2
        self._round = 0
        self._born: dict[str, int] = {}  # by left side
        # By left side: its overlaps are resolved with the rules of this round, up to this length.
        self._resolved: dict[str, tuple[int, int]] = {}
        self._done = False
        self._steps: Steps[None] | None = None

    @property
    def done(self) -> bool:
        return self._done

    @property
    def rule_count(self) -> int:
        return len(self._index.rules)

    @property
    def pending(self) -> int:
        return len(self._pending)

    def rules(self) -> list[Rule]:
        return sorted(self._index.rules.items(), key=lambda rule: self._ordering.key(rule[0]))

    def reduce(self, word: str, budget: Budget) -> str:
        return self._index.reduce(word, budget)

    @property
    def index(self) -> Index:
        return self._index

    def advance(self, budget: Budget) -> None:
        """Run until the rules have changed, or are convergent."""
        index = self._index
        self._run(budget, lambda: self._index is not index)

    def run(self, budget: Budget) -> None:
        self._run(budget, lambda: False)

    def _run(self, budget: Budget, enough: Callable[[], bool]) -> None:
        while not self._done and not enough():
            # An exception ends a generator. The state is valid throughout, so a fresh one can take over.
            steps, self._steps = self._steps or self._rounds(), None
            next(steps, None)
            self._steps = steps
            if not self._done:
                self._checkpoint(budget)

    def _rounds(self) -> Steps[None]:
        while True:
            while batch := (yield from self._select()):
                yield from self._admit(batch)
            found, exhausted = yield from self._resolve_overlaps()
            if exhausted and not self._pending:
                break
            if exhausted:
                self._bound = max(self._bound, min(self._pending.values()))
            elif found * 8 <= self.rule_count:
                self._bound += 1 + self._bound // 16
        yield from self._reduce_right_sides(float("inf"))
        self._done = True

    @property
    def _patience(self) -> int:
        """Steps after which a reduction is postponed, since rules may lengthen a word exponentially."""
        return 64 * self._bound**2

    def _select(self) -> Steps[list[Rule]]:
        """Simplify the equations that are due, and return the shortest of them, oriented."""
        ready: dict[Rule, None] = {}
        for equation, due in list(self._pending.items()):
            if due > self._bound or equation not in self._pending:
                continue
            rule = yield from self._simplify(*equation)
            if rule is None:
                self._pending[equation] = self._bound + 1 + self._bound // 4
                continue
            if rule[0] != rule[1]:
                if self._recorder and rule != equation:
                    self._recorder.simplified(equation, self._index, rule)
                self._pending[rule] = _size(rule) if self._round else 0
                if self._pending[rule] <= self._bound:
                    ready[rule] = None
            if rule != equation or rule[0] == rule[1]:
                del self._pending[equation]
            yield
        return sorted(ready, key=_size)[: max(64, self.rule_count)]

    def _simplify(self, u: str, v: str) -> Steps[Rule | None]:
        """The equation reduced, cancelled and oriented; None if that takes too long for now."""
        left = yield from self._index.reducing(u, self._patience + len(u))
        right = yield from self._index.reducing(v, self._patience + len(v))
        if left is None or right is None:
            return None
        if left == right:
            return "", ""
        for _ in ("start", "end"):
            cut, shorter = 0, min(len(left), len(right))
            while cut < shorter and left[cut] == right[cut] and left[cut] in self._invertible:
                cut += 1
            left, right = left[cut:][::-1], right[cut:][::-1]
        return self._ordering.orient(left, right)

    def _admit(self, batch: list[Rule]) -> Steps[None]:
        """Add rules, and send those whose left side becomes reducible back among the equations."""
        old = self._index.rules
        index = yield from Index.building([*old.items(), *batch])
        added = [rule for rule in index.rules.items() if rule[0] not in old]
        self._round += 1
        self._born.update((left, self._round) for left, _ in added)
        self._pending.update(dict.fromkeys(index.redundant, 0))
        self._index = index
        for rule in added:
            self._pending.pop(rule, None)
            self._trace("rule", *rule)
        for left, right in index.redundant:
            if left in old:
                del self._born[left]
                self._resolved.pop(left, None)
                self._trace("drop", left, right)
        yield from self._reduce_right_sides(self._patience)

    def _reduce_right_sides(self, patience: float) -> Steps[None]:
        rules = self._index.rules
        for left, right in list(rules.items()):
            reduced = yield from self._index.reducing(right, patience)
            if reduced is not None:
                if self._recorder and reduced != right:
                    self._recorder.reduced((left, right), self._index)
                rules[left] = reduced
            elif patience == float("inf"):
                raise too_long()
            yield

    def _resolve_overlaps(self) -> Steps[tuple[int, bool]]:
        """Queue the new critical pairs within the bound that do not join.

        Returns their number, and whether no overlap at all is left.
        """
        rules = self._index.rules
        found, exhausted = 0, True
        for left in sorted(rules, key=len):
            if found > max(64, len(rules)):
                return found, False
            seen_round, seen_length = self._resolved.get(left, (0, 0))
            for overlap in self._index.overlaps(left, self._bound):
                yield
                if overlap is None:
                    exhausted = False
                    continue
                tail, other = overlap
                word = left + tail
                if self._born[other] <= seen_round and len(word) <= seen_length:
                    continue
                pair = rules[left] + tail, word[: -len(other)] + rules[other]
                self._trace("pair", *pair)
                equation = (yield from self._simplify(*pair)) or pair
                if equation[0] != equation[1] and equation not in self._pending:
                    if self._recorder:
                        self._recorder.overlap((left, rules[left]), tail, (other, rules[other]))
                        if equation != pair:
                            self._recorder.simplified(pair, self._index, equation)
                    self._pending[equation] = _size(equation)
                    found += _size(equation) <= self._bound
            self._resolved[left] = self._round, self._bound
        return found, exhausted


def _size(equation: Rule) -> int:
    return max(map(len, equation))
