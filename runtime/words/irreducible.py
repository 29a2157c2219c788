"""The automaton of the words that contain no left side. For a convergent system, these are the elements."""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterable
from operator import itemgetter

from ..answer import INFINITE, Count
from ..budget import Budget
from ..series import count_walks, walk_series

DEAD = -1

# States handled between two looks at the budget.
STRIDE = 512


class Irreducibles:
    """Aho and Corasick's automaton, less the states that have seen a left side.

    `moves[state][letter]` is the next state, or `DEAD`. State 0 is the start; every state is reachable
    and accepts. An empty left side leaves no word, and then there is no state at all.
    """

    def __init__(self, letters: int, left_sides: Iterable[str], budget: Budget) -> None:
        self.letters = letters
        self.moves = _moves(letters, sorted(left_sides), budget)

    def count(self, budget: Budget) -> Count:
        """The number of words: infinite exactly when the automaton has a cycle."""
        moves = self.moves
        if not moves:
            return 0
        # One extra entry, at the end, takes what is sent to DEAD.
        unseen_arrivals = [0] * (len(moves) + 1)
        for state, row in enumerate(moves):
            if state % STRIDE == 0:
                budget.check()
            for target in row:
                unseen_arrivals[target] += 1
        words = [1] + [0] * len(moves)
        in_topological_order = [] if unseen_arrivals[0] else [0]
        for done, state in enumerate(in_topological_order):
            if done % STRIDE == 0:
                budget.check()
            for target in moves[state]:
                if target != DEAD:
                    words[target] += words[state]
                    unseen_arrivals[target] -= 1
                    if not unseen_arrivals[target]:
                        in_topological_order.append(target)
        return sum(words) if len(in_topological_order) == len(moves) else INFINITE

    def first(self, n: int, budget: Budget) -> list[str]:
        """The first `n` words in shortlex order, or all if there are fewer."""
        if n <= 0 or not self.moves:
            return []
        # Prefixes of irreducible words are irreducible, so the answer is its own search queue.
        words, states = [""], [0]
        for done, (word, state) in enumerate(zip(words, states)):
            if len(words) >= n:
                break
            if done % STRIDE == 0:
                budget.check()
            for letter, target in enumerate(self.moves[state]):
                if target != DEAD:
                    words.append(word + chr(letter))
                    states.append(target)
        return words[:n]

    def growth(self, n: int, budget: Budget) -> list[int]:
        """The number of words of each length from 0 to `n`."""
        budget.reserve(8 * n)
        counts = count_walks(self._successors(budget), n, budget)
        return counts + [0] * (n + 1 - len(counts))

    def series(self, budget: Budget) -> tuple[list[int], list[int]]:
        """The growth series in lowest terms: numerator and denominator, the latter starting with 1."""
        if self.count(budget) == INFINITE:
            return walk_series(self._successors(budget), budget)
        return count_walks(self._successors(budget), len(self.moves), budget) or [0], [1]

    def _successors(self, budget: Budget) -> list[tuple[int, ...]]:
        graph = []
        for state, row in enumerate(self.moves):
            if state % STRIDE == 0:
                budget.check()
            graph.append(tuple([target for target in row if target != DEAD]))
        return graph


def _moves(letters: int, sides: list[str], budget: Budget) -> list[tuple[int, ...]]:
    """Build the rows breadth first. A trie node is a range of the sorted `sides`, so no trie is stored."""
    if sides and not sides[0]:
        return []
    moves: list[tuple[int, ...]] = []
    # A state's range and depth, and the state of its longest proper suffix.
    waiting = deque([(0, len(sides), 0, 0)])
    states = 1
    while waiting:
        if len(moves) % STRIDE == 0:
            budget.check()
        low, high, depth, suffix = waiting.popleft()
        row = list(moves[suffix]) if depth else [0] * letters
        while low < high:
            character = sides[low][depth]
            if sides[high - 1][depth] == character:
                end = high
            else:
                end = bisect_right(sides, character, low, high, key=itemgetter(depth))
            letter = ord(character)
            if row[letter] == DEAD or len(sides[low]) == depth + 1:
                row[letter] = DEAD
            else:
                waiting.append((low, end, depth + 1, row[letter]))
                row[letter] = states
                states += 1
            low = end
        moves.append(tuple(row))
    return moves
