"""Knuth-Bendix completion under shortlex by rw on two threads, beside rw on one. The answer is the number of rules.

The cases are those of the words suite that take over half a second on one thread, and Neumann's third group.
"""

from collections.abc import Iterator
from functools import partial

import presentations as p
from measure import Case, in_child
from suite_words import PRESENTATIONS, rw

LONG = {name: PRESENTATIONS[name] for name in ("PSL(2,53)", "M12", "partition 5")} | {
    "Neumann 3": p.neumann(3)
}


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    for name, presentation in LONG.items():
        trials = {
            "rw": in_child(partial(rw, threads=2), presentation),
            "one thread": in_child(rw, presentation),
        }
        yield Case(name, trials)
