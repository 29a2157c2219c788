"""The recursive path order, with the first letter of a word outermost.

The greatest letter decides: the word that has it more often is greater. If both have it equally often, it cuts
them into pieces, and the last pieces that differ are compared by the remaining letters.
"""

from collections.abc import Iterable

from ..words.orderings import Rule
from .steps import Rules, Search, Spell, Step

_MOST_TRIES = 5000


def orient_by_path_order(rules: Rules, spell: Spell) -> Search[Step]:
    """Chooses the precedence from the greatest letter down, and backtracks."""
    stack = [("", frozenset(rules.values()))]
    seen = set()
    tries = 0
    while stack and tries < _MOST_TRIES:
        precedence, pending = stack.pop()
        if not pending:
            detail = " > ".join(map(spell, precedence))
            return Step("path order", {"precedence": list(map(ord, precedence))}, list(rules), detail)
        for letter in sorted({letter for left, _ in pending for letter in left}, reverse=True):
            tries += 1
            rest = _undecided(pending, letter)
            if rest is not None and rest not in seen:
                seen.add(rest)
                stack.append((precedence + letter, rest))
            yield
    return None


def _undecided(pending: Iterable[Rule], greatest: str) -> frozenset[Rule] | None:
    """What smaller letters must decide for each left side to be greater; None if one is not."""
    rest = []
    for left, right in pending:
        surplus = left.count(greatest) - right.count(greatest)
        if surplus < 0 or left == right:
            return None
        if surplus == 0:
            pieces = zip(reversed(left.split(greatest)), reversed(right.split(greatest)))
            rest.append(next((u, v) for u, v in pieces if u != v))
    return frozenset(rest)
