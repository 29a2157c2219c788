"""Loops among the descendants of one word."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ..answer import Undecided
from ..budget import Budget
from ..words import classes
from ..words.leftmost import Step
from ..words.orderings import Rule

# The bytes that each search may hold, and what a word costs besides its letters.
ROOM = 200 * 2**20
_BYTES_EACH = 400


class Lasso(NamedTuple):
    """`lead` takes the given word to `start`, and `steps` take that to a word containing it."""

    lead: list[Step]
    start: str
    steps: list[Step]


class Descent:
    def __init__(self, rules: Sequence[Rule], word: str) -> None:
        self._rules, self._word = rules, word
        self._searches = [self._cycles(), self._embeddings()]
        self._settled = False
        self._lasso: Lasso | None = None
        self.count = 0  # of the descendants, once they are all known

    def find(self, budget: Budget) -> Lasso | None:
        """None when the word has finitely many descendants, and no cycle among them."""
        while not self._settled:
            if not self._searches:
                raise Undecided("the word has too many descendants to list, and no loop was found among them")
            budget.check()
            search = self._searches.pop(0)
            try:
                self._lasso = next(search)
            except StopIteration:
                self._settled = self.count > 0
            else:
                self._settled = self._lasso is not None
                self._searches.append(search)
        self._searches.clear()
        return self._lasso

    def _cycles(self) -> Iterator[Lasso | None]:
        """Depth first. It settles every word that has finitely many descendants."""
        depths, finished = {self._word: 0}, set()
        stack = [(self._word, classes.steps(self._word, self._rules))]
        path: list[Step] = []
        room = ROOM
        while stack:
            yield None
            word, moves = stack[-1]
            if (move := next(moves, None)) is None:
                finished.add(word)
                del depths[word], stack[-1], path[-1:]
                continue
            number, at, target = move
            if target in depths:
                yield Lasso(path[: depths[target]], target, [*path[depths[target] :], (number, at)])
            elif target not in finished:
                if (room := room - 2 * _BYTES_EACH - len(target)) < 0:
                    return
                depths[target] = len(stack)
                stack.append((target, classes.steps(target, self._rules)))
                path.append((number, at))
        self.count = len(finished)

    def _embeddings(self) -> Iterator[Lasso | None]:
        """Pairs u ->* v with u a descendant, smallest first. Given room, it meets every loop."""
        first = self._word, self._word
        origins: dict[Rule, tuple[Rule, Step] | None] = {first: None}
        waiting, room = [(0, 0, first)], ROOM
        while waiting and room > 0:
            u, v = pair = heappop(waiting)[2]
            for number, at, target in classes.steps(v, self._rules):
                if u in target:
                    yield self._trace(origins, pair, (number, at))
                for new in [(u, target), (target, target)] if u == v else [(u, target)]:
                    if new not in origins:
                        origins[new] = pair, (number, at)
                        heappush(waiting, (len(new[0]) + len(target), len(origins), new))
                        room -= _BYTES_EACH + len(target)
                if room < 0:
                    return
                yield None

    @staticmethod
    def _trace(origins: dict[Rule, tuple[Rule, Step] | None], pair: Rule, last: Step) -> Lasso:
        lasso = Lasso([], pair[0], [last])
        while (origin := origins[pair]) is not None:
            (lasso.lead if pair[0] == pair[1] else lasso.steps).append(origin[1])
            pair = origin[0]
        return Lasso(lasso.lead[::-1], lasso.start, lasso.steps[::-1])
