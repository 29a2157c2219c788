"""Spotting the family of rules that keeps a completion from ending."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from heapq import nsmallest
from itertools import pairwise

from .orderings import Rule

MEMBERS = 4  # so many rules in a row make a family
LONGEST_PERIOD = 8
# Only the shortest rules are read. They show a family as well as the rest, and are the most settled.
MOST_RULES = 300
LONGEST_SIDE = 120


def growing_family(rules: Sequence[Rule], spell: Callable[[str], str]) -> str | None:
    """A pattern such as `a b^n a -> …` that several left sides in a row follow. It is a hint, not a proof."""
    exponents: defaultdict[tuple[str, str, str], set[int]] = defaultdict(set)
    for left in nsmallest(MOST_RULES, (left for left, _ in rules if len(left) <= LONGEST_SIDE), key=len):
        for start, period, end in _powers(left):
            exponents[left[:start], period, left[end:]].add((end - start) // len(period))
    runs = {family: _progression(sorted(seen)) for family, seen in exponents.items() if len(seen) >= MEMBERS}
    family = max(runs, key=lambda family: (runs[family], -len("".join(family))), default=None)
    if family is None or runs[family] < MEMBERS:
        return None
    head, period, tail = family
    base = spell(period)
    power = f"{base}^n" if len(period) == 1 and "^" not in base else f"({base})^n"
    return " ".join(filter(None, [head and spell(head), power, tail and spell(tail), "-> …"]))


def _powers(word: str) -> Iterator[tuple[int, str, int]]:
    """Where each maximal power starts, the word that repeats, and where it ends."""
    for size in range(1, LONGEST_PERIOD + 1):
        for match in re.finditer(rf"(.{{{size}}})\1+", word, re.DOTALL):
            period = match[1]
            if (period + period).find(period, 1) == size:
                yield match.start(), period, match.end()


def _progression(exponents: Sequence[int]) -> int:
    """How many in a row, at most, are evenly spaced."""
    longest, run, last = 0, 0, 0
    for low, high in pairwise(exponents):
        run = run + 1 if high - low == last else 2
        longest, last = max(longest, run), high - low
    return longest
