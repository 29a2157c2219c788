"""A system of more than 200,000 rules, completed under shortlex by rw on one thread. The answer is their number.

The peak memory includes the finished rules as Python strings.
"""

from collections.abc import Iterator

import presentations as p
from measure import Case, in_child
from suite_words import rw


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    yield Case("full transformation 7", {"rw": in_child(rw, p.full_transformation(7))})
