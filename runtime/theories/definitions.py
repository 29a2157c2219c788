"""Tietze's elimination: a letter that equals a sum of other letters is replaced by that sum."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ..answer import Undecided
from ..budget import Budget
from .terms import Multiset, Term

Equation: TypeAlias = tuple[Multiset, Multiset]


def expand(parts: Iterable[tuple[Term, int]], definitions: Mapping[Term, Multiset]) -> dict[Term, int]:
    total: dict[Term, int] = {}
    for letter, count in parts:
        for part, times in definitions[letter].items() if letter in definitions else ((letter, 1),):
            total[part] = total.get(part, 0) + count * times
    return total


def eliminate(
    equations: list[Equation], most_letters: int, budget: Budget
) -> tuple[dict[Term, Multiset], list[Equation]]:
    """Definitions, and the equations that remain. Neither uses a defined letter."""
    sums: dict[Term, Multiset] = {}
    for equation in equations:
        for side, other in (equation, equation[::-1]):
            if sum(side.values()) == 1 < sum(other.values()):
                sums.setdefault(next(iter(side)), other)
    definitions: dict[Term, Multiset] = {}
    entered: set[Term] = set()
    used: set[Term] = set()
    stack = [(letter, False) for letter in sums]
    while stack:
        budget.check()
        letter, ready = stack.pop()
        if not ready:
            if letter in sums and letter not in entered:
                entered.add(letter)
                stack += [(letter, True), *((part, False) for part in sums[letter])]
            continue
        used.update(part for part in sums[letter] if part not in definitions)
        # A letter that was used before its own definition lies on a cycle, and stays.
        if letter not in used:
            definitions[letter] = expand(sums[letter].items(), definitions)
            if len(definitions[letter]) > most_letters:
                raise Undecided("too many linked arguments for congruence closure")
    remaining: list[Equation] = []
    for equation in equations:
        budget.check()
        u, v = (expand(side.items(), definitions) for side in equation)
        if u != v:
            remaining.append((u, v))
    return definitions, remaining
