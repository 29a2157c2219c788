"""Ballantyne and Lankford's completion on unbounded integers, with Gebauer and Möller's criteria."""

from heapq import heappop, heappush, heapreplace
from itertools import count
from typing import NamedTuple

from ..budget import Budget
from .cancelling import Cancelling
from .completion import Trace, VectorCompletion
from .reduction import Reducer, apply
from .vectors import Ordering, Rule, Vector, divides, overlap, share_a_letter


class _Pair(NamedTuple):
    """Two words to be joined. A critical pair also has the left sides that it came from."""

    weight: int
    serial: int
    u: Vector
    v: Vector
    parents: tuple[Vector, Vector] | None = None


class PlainCompletion(VectorCompletion):
    def __init__(self, ordering: Ordering, trace: Trace | None = None) -> None:
        self._ordering = ordering
        self._trace: Trace = trace or (lambda event, u, v: None)
        self._reducer = Reducer()
        self._born: dict[Vector, int] = {}
        self._pairs: list[_Pair] = []
        self._serials = count()
        self._untidy: list[Vector] = []
        self._cancelling = Cancelling()

    @property
    def done(self) -> bool:
        return not self._pairs and not self._untidy

    @property
    def rule_count(self) -> int:
        return len(self._reducer.rules)

    @property
    def pending(self) -> int:
        return len(self._pairs)

    def rules(self) -> list[Rule]:
        return sorted(self._reducer.rules.items(), key=lambda rule: self._ordering.key(rule[0]))

    def reduce(self, word: Vector, budget: Budget) -> Vector:
        return self._reducer.reduce(word, budget)

    def add(self, u: Vector, v: Vector) -> None:
        weight = max(self._ordering.weight(u), self._ordering.weight(v))
        heappush(self._pairs, _Pair(weight, next(self._serials), u, v))
        self._cancelling = Cancelling()

    def allow(self, cancelling: Cancelling) -> None:
        self._cancelling = cancelling

    def run(self, budget: Budget) -> None:
        rules = self._reducer.rules
        while not self.done:
            self._checkpoint(budget)
            if self._pairs:
                self._resolve(budget)
            else:
                rules[self._untidy[-1]] = self.reduce(rules[self._untidy[-1]], budget)
                self._untidy.pop()

    def _resolve(self, budget: Budget) -> None:
        """The lightest pair leaves the queue only once it is reduced, so a stop loses nothing."""
        pair = self._pairs[0]
        cancelling = self._cancelling
        if (pair.parents and cancelling.settled(pair.u, pair.v)) or self._is_chained(pair):
            heappop(self._pairs)
            return
        u, v = (self.reduce(side, budget) for side in cancelling.cancelled(pair.u, pair.v))
        joined = u == v or (pair.parents and cancelling.settled(u, v))
        u, v = cancelling.cancelled(u, v)
        # Without a grading a pair can grow heavier. Lighter ones then go first, and often join it.
        if not joined and (weight := max(map(self._ordering.weight, (u, v)))) > pair.weight:
            heapreplace(self._pairs, pair._replace(weight=weight))
            return
        heappop(self._pairs)
        if pair.parents:
            self._trace("pair", pair.u, pair.v)
        if not joined:
            self._add_rule(self._ordering.orient(u, v))

    def _is_chained(self, pair: _Pair) -> bool:
        """A later rule divides the overlap and meets both parents in less, so two other pairs imply this."""
        if pair.parents is None:
            return False
        top = overlap(*pair.parents)
        for left, born in reversed(self._born.items()):
            if born < pair.serial:
                return False
            if divides(left, top) and all(overlap(left, parent) != top for parent in pair.parents):
                return True
        return False

    def _add_rule(self, rule: Rule) -> None:
        left, rules = rule[0], self._reducer.rules
        self._trace("rule", *rule)
        self._born[left] = next(self._serials)
        self._queue_pairs(rule)
        # A retired rule keeps its queued pairs: the criteria count on them.
        for old in [old for old in rules if divides(left, old)]:
            self._trace("drop", old, rules[old])
            self._reducer.remove(old)
            del self._born[old]
        self._reducer.add(*rule)
        self._untidy = list(rules)

    def _queue_pairs(self, rule: Rule) -> None:
        """Those whose overlap is no multiple of another's. On a tie, disjoint left sides win, and need none."""
        left, ordering = rule[0], self._ordering
        tops = ((overlap(left, old[0]), old) for old in self._reducer.rules.items())
        candidates = sorted(
            (ordering.weight(top), share_a_letter(left, old[0]), top, old)
            for top, old in tops
            if not ordering.tagged or top[0] + top[1] <= 1
        )
        kept: list[Vector] = []
        for weight, overlapping, top, old in candidates:
            if not any(divides(smaller, top) for smaller in kept):
                kept.append(top)
                if overlapping:
                    pair = _Pair(
                        weight, next(self._serials), apply(old, top), apply(rule, top), (old[0], left)
                    )
                    heappush(self._pairs, pair)
