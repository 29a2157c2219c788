"""Lynch's goal-directed procedure, in the prefix form, which remembers every goal.

The goal `u ?x = v ?y` ends in `(p, q)` with `up = vq`, in a clash of two letters, or in a loop. Each subgoal
is a shorter factor of its parent or lies at least one step further on, so if the parent halts, no goal is
met again while it is open.
"""

from collections.abc import Callable, Generator, Sequence
from itertools import permutations
from math import inf
from typing import Literal, NamedTuple, TypeAlias

from ..answer import Undecided
from ..budget import Budget, OutOfBudget
from .left_graph import LeftGraph
from .ropes import Join, Rope, Ropes, length

Pair: TypeAlias = tuple[Rope, Rope]
Event: TypeAlias = Literal["goal", "solved", "recalled", "clash", "loop"]
Trace: TypeAlias = Callable[[Event, int, Pair, Pair | None], None]

# Recognising every endless run would solve the one-relation word problem, which is open.
MOST_OPEN_GOALS = 300_000
# For a run that is only a first try.
FEW_GOALS = 3000


class Failure(NamedTuple):
    """`goals` holds the two letters that clash, or the goals that lead back to the first of them."""

    cause: Literal["clash", "loop"]
    goals: Sequence[Pair]


class Reversing:
    def __init__(self, graph: LeftGraph) -> None:
        self.graph = graph
        self.ropes = Ropes()
        self._known: dict[Pair, Pair | Failure] = {}
        self._complete: bool | None = True if graph.is_forest else None

    def solve(
        self, u: str, v: str, budget: Budget, trace: Trace | None = None, most_goals: float = inf
    ) -> Pair | Failure:
        """`trace` hears each goal as it is opened, solved, recalled or failed, with its depth."""
        known = self._known if trace is None else {}
        opened: dict[Pair, None] = {}
        most_known = len(known) + most_goals
        calls: list[Generator[Pair, Pair, Pair | Failure]] = [self._ask(self.ropes.of(u), self.ropes.of(v))]
        result: Pair | Failure | None = None
        while not isinstance(result, Failure):
            try:
                goal = calls[-1].send(result)  # type: ignore[arg-type]
            except StopIteration as end:
                outcome: Pair | Failure = end.value
                calls.pop()
                if not calls:
                    return outcome
                goal = opened.popitem()[0]
                result = known[goal] = outcome
                if trace and isinstance(outcome, Failure):
                    trace("clash", len(opened), goal, None)
                elif trace and not isinstance(outcome, Failure):
                    trace("solved", len(opened), goal, outcome)
                continue
            result = known.get(goal)
            if result is not None:
                if trace and not isinstance(result, Failure):
                    trace("recalled", len(opened), goal, result)
                continue
            if trace:
                trace("loop" if goal in opened else "goal", len(opened), goal, None)
            if goal in opened:
                goals = list(opened)
                result = Failure("loop", goals[goals.index(goal) :])
                break
            budget.check()
            if len(opened) >= MOST_OPEN_GOALS or len(opened) + len(known) >= most_known:
                raise Undecided(f"{len(opened):,} goals are open at once, and none has recurred")
            opened[goal] = None
            calls.append(self._step(*goal))
        known.update(dict.fromkeys(opened, result))
        return result

    @staticmethod
    def _ask(u: Rope, v: Rope) -> Generator[Pair, Pair, Pair]:
        """A goal and its inverse are one goal, which is asked with a lone letter on the right."""
        if u == v:
            return "", ""
        if not u or not v:
            return v, u
        if length(u) == 1 and (length(v) > 1 or u > v):  # type: ignore[operator]
            q, p = yield v, u
            return p, q
        return (yield u, v)

    def _step(self, u: Rope, v: Rope) -> Generator[Pair, Pair, Pair | Failure]:
        if isinstance(u, Join) and u.length >= length(v):
            return (yield from self._in_turn(u.left, u.right, v))
        if isinstance(v, Join) or len(v) > 1:
            q, p = yield from self._in_turn(
                *((v.left, v.right) if isinstance(v, Join) else (v[:-1], v[-1])), u
            )
            return p, q
        assert isinstance(u, str)
        if len(u) > 1:
            return (yield from self._in_turn(u[:-1], u[-1], v))
        if (path := self.graph.path(u, v)) is None:
            return Failure("clash", [(u, v)])
        p = q = ""
        for s, t in path:
            further, rest = yield from self._ask(q, self.ropes.of(s))
            p, q = self.ropes.join(p, further), self.ropes.join(self.ropes.of(t), rest)
        return p, q

    def _in_turn(self, first: Rope, second: Rope, v: Rope) -> Generator[Pair, Pair, Pair]:
        """The goal `first second ?x = v ?y`."""
        p, q = yield from self._ask(first, v)
        p, rest = yield from self._ask(second, p)
        return p, self.ropes.join(q, rest)

    def is_complete(self, budget: Budget) -> bool:
        """Whether a failure proves that there is no unifier, and a result is most general.

        It does where the left graph is a forest. It does too where the graph is simple, relations keep length
        and every three letters meet the cube condition (Garside 1969; Dehornoy 2003).
        """
        if self._complete is None:
            graph = self.graph
            cubes = (self._is_cube(a, b, c, budget) for a, b, c in permutations(graph.tails, 3))
            try:
                self._complete = graph.is_simple and graph.keeps_length and all(cubes)
            except OutOfBudget:
                raise
            except Undecided:
                self._complete = False
        return self._complete

    def _is_cube(self, a: str, b: str, c: str, budget: Budget) -> bool:
        def corner(x: str, y: str) -> str | None:
            tails = self.graph.tails[x]
            if y not in tails or c not in tails:
                return None
            result = self.solve(tails[y][0], tails[c][0], budget, most_goals=FEW_GOALS)
            if isinstance(result, Failure):
                return None
            if not isinstance(result[0], str):
                raise Undecided("a common multiple is too long")
            return result[0]

        budget.check()
        one, other = corner(a, b), corner(b, a)
        if one is None or other is None:
            return one is other
        return self.solve(one, other, budget, most_goals=FEW_GOALS) == ("", "")
