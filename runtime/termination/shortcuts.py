"""Rules that rename or erase one letter, folded into the others.

Such a rule applies almost everywhere, so it swamps a search with closures that differ in steps that nothing
needs. Folded in, it is used only to prepare another rule's left side.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..budget import Budget
from ..words.leftmost import Step
from ..words.orderings import Rule

MOST_VARIANTS = 32


class Shortcut(NamedTuple):
    rule: Rule
    steps: Sequence[Step]


def as_declared(rules: Sequence[Rule]) -> list[Shortcut]:
    return [Shortcut(rule, [(number, 0)]) for number, rule in enumerate(rules)]


def folded(rules: Sequence[Rule], budget: Budget) -> list[Shortcut]:
    """Each is a derivation by `rules`. There are none if there is nothing to fold."""
    minor = {
        number: (left, right) for number, (left, right) in enumerate(rules) if len(right) <= len(left) == 1
    }
    if not minor:
        return []
    shortcuts = [
        variant
        for number, shortcut in enumerate(as_declared(rules))
        if number not in minor
        for variant in islice(_variants(shortcut, minor, budget), MOST_VARIANTS)
    ]
    # A loop cannot use up a letter that no rule writes.
    written = {letter for (_, right), _ in shortcuts for letter in right}
    return [shortcut for shortcut in shortcuts if written.issuperset(shortcut.rule[0])]


def _variants(shortcut: Shortcut, minor: dict[int, Rule], budget: Budget) -> Iterator[Shortcut]:
    """The same rule from each ancestor of its left side that is at most one letter longer."""
    queue, seen = [shortcut], {shortcut.rule[0]}
    longest = len(shortcut.rule[0]) + 1
    yield shortcut
    for (word, result), steps in queue:
        for number, (left, right) in minor.items():
            for at in range(len(word) + 1):
                budget.check()
                if word.startswith(right, at) and len(word) + 1 - len(right) <= longest:
                    ancestor = word[:at] + left + word[at + len(right) :]
                    if ancestor not in seen:
                        seen.add(ancestor)
                        queue.append(Shortcut((ancestor, result), [(number, at), *steps]))
                        yield queue[-1]
