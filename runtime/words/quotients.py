"""Small actions that tell two words apart, by Sims's backtrack search."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ..answer import Answer, Undecided
from ..budget import Budget, paced
from .alphabet import Alphabet
from .orderings import Rule

# `action[letter][point]` is where the letter sends the point. The first letter of a word acts first.
Action: TypeAlias = list[list[int]]

_OPEN = -1


def image(action: Action, word: str) -> list[int]:
    """Where the word sends each point."""
    points = list(range(len(action[0])))
    for letter in paced(word):
        points = [action[ord(letter)][point] for point in points]
    return points


class ActionSearch:
    """Only actions in which point 0 reaches every point, numbered as they are met, and is sent to two places."""

    def __init__(
        self, alphabet: Alphabet, relations: Sequence[Rule], u: str, v: str, most_points: int
    ) -> None:
        self._alphabet = alphabet
        self._letters = len(alphabet)
        self._relations = [(list(map(ord, s)), list(map(ord, t))) for s, t in relations]
        self._words = u, v
        self._goal = list(map(ord, u)), list(map(ord, v))
        self._most_points = most_points
        self._tables = (table for points in range(2, most_points + 1) for table in self._search(points))

    def actions(self, budget: Budget) -> Iterator[Action]:
        """The smallest first. Called again, it goes on from the last one given."""
        for table in self._tables:
            if table is None:
                budget.check()
            else:
                yield [table[letter :: self._letters] for letter in range(self._letters)]

    def run(self, budget: Budget) -> Answer[bool]:
        for action in self.actions(budget):
            named = {self._alphabet.names[letter]: action[letter] for letter in self._alphabet.declared}
            ends = [image(action, word)[0] for word in self._words]
            listed = ", ".join(f"{name}: {row}" for name, row in named.items())
            notes = [f"the relations hold for {listed}", "the words send 0 to {} and to {}".format(*ends)]
            return Answer(False, f"an action on {len(action[0])} points", {"action": named}, notes)
        raise Undecided(f"no action on up to {self._most_points} points tells the words apart")

    def _trace(self, table: list[int], point: int, word: list[int]) -> tuple[int, int]:
        """How far the word leads: the point, and the count of letters left."""
        left, letters = len(word), self._letters
        for letter in word:
            if (target := table[point * letters + letter]) == _OPEN:
                break
            point, left = target, left - 1
        return point, left

    def _deduce(self, table: list[int]) -> bool:
        """Fill in what the relations force. False if they cannot hold, or the two words already meet."""
        changed = True
        while changed:
            changed = False
            for point in range(len(table) // self._letters):
                for u, v in self._relations:
                    (p, u_left), (q, v_left) = self._trace(table, point, u), self._trace(table, point, v)
                    if u_left + v_left == 0 and p != q:
                        return False
                    if u_left + v_left == 1:
                        source, word, target = (p, u, q) if u_left else (q, v, p)
                        table[source * self._letters + word[-1]] = target
                        changed = True
        one, other = (self._trace(table, 0, word) for word in self._goal)
        return one != other or one[1] > 0

    def _search(self, most: int) -> Iterator[list[int] | None]:
        """None at each pause."""
        stack = [[_OPEN] * self._letters]
        while stack:
            yield None
            if not self._deduce(table := stack.pop()):
                continue
            if _OPEN not in table:
                yield table
                continue
            cell, points = table.index(_OPEN), len(table) // self._letters
            for target in range(min(points + 1, most)):
                grown = table + [_OPEN] * self._letters * (target == points)
                grown[cell] = target
                stack.append(grown)
