"""How `equal` scales on shuffled chains of ground equations. The answer is whether the goal holds.

Each run is timed from the text of the script to the answer, imports aside. The column rw is for 1,000
equations and the next for 10,000, so a ratio of 10 is linear growth, and less is better.
"""

from collections.abc import Callable, Iterator
from functools import partial

import ground_problems as g
from measure import Case, in_child
from suite_theories import rw

LENGTHS = {"rw": 1_000, "10 times as long": 10_000}

CHAINS: dict[str, Callable[[int], g.Problem]] = {
    "ladder": g.ladder,
    "broken ladder": partial(g.ladder, holds=False),
    "constants": g.constants,
    "applications": g.applications,
    "equal sums": g.equal_sums,
    "growing sums": g.growing_sums,
    "growing sums, false": partial(g.growing_sums, holds=False),
}


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    for name, chain in CHAINS.items():
        problems = {column: chain(length) for column, length in LENGTHS.items()}
        for place, block in (("in a block", True), ("at top level", False)):
            trials = {column: in_child(rw, p.script(block), p.holds) for column, p in problems.items()}
            yield Case(f"{name}, {place}", trials)
