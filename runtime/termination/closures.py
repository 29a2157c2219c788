"""Forward closures: derivations u ->+ v in which every letter of u is needed.

Start from the rules. Rewrite inside v, or let a left side hang over the end of v, and extend u to fit. A system
has a loop exactly when some closure has u inside v (Geser and Zantema 1999).
"""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Protocol

from .. import kernels
from ..budget import Budget, paced
from ..words.leftmost import Step
from ..words.orderings import Rule

# What Python spends on a closure, besides its letters.
_BYTES_EACH = 400
_KERNEL_LETTERS = 256


class Closures(Protocol):
    """The closures, least `start_weight * |u| + |v|` first, in at most `room` bytes.

    The search is over at the first with u inside v.
    """

    def advance(self, until: int, budget: Budget) -> None:
        """Go on until this many closures are known, or the search is over."""

    def count(self) -> int: ...

    def over(self) -> bool: ...

    def steps(self) -> list[Step]:
        """The steps of the closure that was sought; none if it was not found."""


def forward_closures(rules: Sequence[Rule], start_weight: int, room: int) -> Closures:
    narrow = all(max(left + right, default="") < chr(_KERNEL_LETTERS) for left, right in rules)
    engine = NativeClosures if narrow and kernels.available() else PlainClosures
    return engine(rules, start_weight, room)


class PlainClosures:
    def __init__(self, rules: Sequence[Rule], start_weight: int, room: int) -> None:
        self._rules, self._start_weight, self._room = rules, start_weight, room
        self._starting: defaultdict[str, list[int]] = defaultdict(list)
        self._origins: dict[Rule, tuple[Rule | None, Step]] = {}
        self._waiting: list[tuple[int, int, Rule]] = []
        self._current: Rule | None = None
        self._found: Rule | None = None
        self._over = False
        for number, rule in enumerate(paced(rules)):
            self._starting[rule[0][:1]].append(number)
            self._add(rule, None, (number, 0))

    def advance(self, until: int, budget: Budget) -> None:
        while not self._over and (self._current or self.count() < until):
            if self._current is None:
                if not self._waiting:
                    self._over = True
                    return
                self._current = heappop(self._waiting)[2]
            # An expansion that is cut short is done again, and adds only what it had not reached.
            self._expand(self._current, budget)
            self._current = None

    def _expand(self, closure: Rule, budget: Budget) -> None:
        u, v = closure
        for at, letter in enumerate(v):
            for number in self._starting[letter]:
                left, right = self._rules[number]
                shared = v[at : at + len(left)]
                if left.startswith(shared):
                    budget.check()
                    longer = u + left[len(shared) :], v[:at] + right + v[at + len(left) :]
                    self._add(longer, closure, (number, at))

    def _add(self, closure: Rule, parent: Rule | None, step: Step) -> None:
        if self._over or closure in self._origins:
            return
        u, v = closure
        self._origins[closure] = parent, step
        heappush(self._waiting, (self._start_weight * len(u) + len(v), self.count(), closure))
        self._room -= _BYTES_EACH + len(u) + len(v)
        if u in v:
            self._found = closure
        self._over = self._found is not None or self._room < 0

    def count(self) -> int:
        return len(self._origins)

    def over(self) -> bool:
        return self._over

    def steps(self) -> list[Step]:
        path, closure = [], self._found
        while closure is not None:
            closure, step = self._origins[closure]
            path.append(step)
        return path[::-1]


class NativeClosures:
    def __init__(self, rules: Sequence[Rule], start_weight: int, room: int) -> None:
        from .._native import ForwardClosures

        encoded = [(left.encode("latin-1"), right.encode("latin-1")) for left, right in rules]
        self._kernel = ForwardClosures(encoded, start_weight, room)

    def advance(self, until: int, budget: Budget) -> None:
        while True:
            budget.check()
            kernels.run_for_a_while(lambda seconds, _, guard: self._kernel.run(seconds, until, guard), budget)
            if self.over() or self.count() >= until:
                return

    def count(self) -> int:
        return self._kernel.count()

    def over(self) -> bool:
        return self._kernel.over()

    def steps(self) -> list[Step]:
        return self._kernel.steps()
