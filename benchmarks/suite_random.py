"""Knuth-Bendix completion of random groups, timed as in `words`. The answer is the number of rules.

Most random groups collapse at once or never complete. Of 2,000 seeded presentations, these are the ones
that kbprog completes in 5 to 400 ms, so the choice favours it, and can differ a little between runs.
"""

from collections.abc import Iterator
from functools import partial
from random import Random

import presentations as p
import suite_words as words
from measure import Case, in_child

SEEDS = range(500_000, 502_000)
LEAST_SECONDS, MOST_SECONDS = 0.005, 0.4

# The generators, and the ranges of the number of relators and of their lengths.
SHAPES = [
    ("ab", (2, 2), (7, 12)),
    ("ab", (3, 3), (9, 16)),
    ("ab", (4, 6), (12, 20)),
    ("abc", (3, 4), (5, 9)),
]


def relators(seed: int) -> list[str]:
    random = Random(seed)
    generators, count, length = SHAPES[seed % len(SHAPES)]
    return [
        p.reduced_word(random, random.randint(*length), generators, cyclically=True)
        for _ in range(random.randint(*count))
    ]


def suits_kbprog(group: p.Presentation) -> bool:
    run = words.kbprog(group, MOST_SECONDS)
    return run.status == "finished" and run.seconds >= LEAST_SECONDS


def versions() -> dict[str, str | None]:
    return {"kbprog": words.versions()["kbprog"]}


def cases() -> Iterator[Case]:
    if not versions()["kbprog"]:
        return
    for spelt in map(relators, SEEDS):
        group = p.by_relators(*spelt)
        trials = {"rw": in_child(words.rw, group), "kbprog": partial(words.kbprog, group)}
        yield Case(" ".join(spelt), trials, partial(suits_kbprog, group))
