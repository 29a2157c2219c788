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


def relator(random: Random, generators: str, length: int) -> str:
    """Cyclically reduced, with capitals for the inverses."""
    word = ""
    while len(word) < length:
        barred = word[-1:] + word[:1] * (len(word) == length - 1)
        word += random.choice([x for x in generators + generators.upper() if x.swapcase() not in barred])
    return word


def relators(seed: int) -> list[str]:
    random = Random(seed)
    generators, count, length = SHAPES[seed % len(SHAPES)]
    return [relator(random, generators, random.randint(*length)) for _ in range(random.randint(*count))]


def versions() -> dict[str, str | None]:
    return {"kbprog": words.versions()["kbprog"]}


def cases() -> Iterator[Case]:
    if not versions()["kbprog"]:
        return
    for seed in SEEDS:
        group = p.by_relators(*relators(seed))
        kbprog = partial(words.kbprog, group)
        run = kbprog(MOST_SECONDS)
        if run.status == "finished" and run.seconds >= LEAST_SECONDS:
            yield Case(" ".join(relators(seed)), {"rw": in_child(words.rw, group), "kbprog": kbprog})
