"""Completion by rw on two threads, beside rw on one, timed as in the words and commutative suites.

The cases take over half a second on one thread.
"""

from collections.abc import Iterator
from functools import partial

import presentations as p
import suite_commutative
import suite_words
from measure import Case, in_child

WORDS = {
    "Coxeter A60": p.coxeter_a(60),
    "Coxeter B36": p.coxeter_b(36),
    "PSL(2,71)": p.psl2(71),
    "PSL(2,83)": p.psl2(83),
    "Jones 42": p.jones(42),
    "rook 9": p.rook(9),
}


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    for rw, presentations in (suite_words.rw, WORDS), (suite_commutative.rw, suite_commutative.LONG):
        for name, presentation in presentations.items():
            two = in_child(partial(rw, threads=2), presentation)
            yield Case(name, {"rw": two, "one thread": in_child(rw, presentation)})
