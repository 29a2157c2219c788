"""The words that equal a given one, listed by applying relations both ways."""

from collections.abc import Iterator, Sequence

from ..budget import Budget
from .orderings import Rule


def steps(word: str, rules: Sequence[Rule]) -> Iterator[tuple[int, int, str]]:
    """Each single step from `word`: the rule's number, the position, and the result."""
    for number, (left, right) in enumerate(rules):
        at = word.find(left)
        while at >= 0:
            yield number, at, word[:at] + right + word[at + len(left) :]
            at = word.find(left, at + 1)


def members(relations: Sequence[Rule], word: str, budget: Budget) -> Iterator[str]:
    """The class of `word`, nearest first. It ends if the class is finite."""
    both_ways = [*relations, *((v, u) for u, v in relations)]
    queue, seen = [word], {word}
    yield word
    for known in queue:
        budget.check()
        for _, _, found in steps(known, both_ways):
            if found not in seen:
                budget.check()
                seen.add(found)
                queue.append(found)
                yield found
