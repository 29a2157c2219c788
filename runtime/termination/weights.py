"""Rule removal by letter weights."""

from collections import Counter

from ..linear import decrease, search_weights
from .steps import Rules, Search, Spell, Step

_MOST_SHOWN = 12


def weigh_letters(rules: Rules, letters: int, spell: Spell) -> Search[Step]:
    drops = {}
    for index, (left, right) in rules.items():
        drops[index] = Counter(map(ord, left))
        drops[index].subtract(map(ord, right))
        yield
    changes = [len(left) - len(right) for left, right in rules.values()]
    weights: list[int] | None = [1] * letters
    if min(changes) < 0 or not any(changes):
        weights = yield from search_weights(list(drops.values()), letters)
    if weights is None:
        return None
    shown = [f"{spell(chr(letter))} = {weight}" for letter, weight in enumerate(weights) if weight]
    detail = ", ".join(shown[:_MOST_SHOWN] + ["…"] * (len(shown) > _MOST_SHOWN))
    removes = [index for index, drop in drops.items() if decrease(drop, weights)]
    return Step("weights", {"weights": weights}, removes, detail)
