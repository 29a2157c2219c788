"""What the two engines of coset enumeration offer, and the choice between them."""

from typing import Protocol

from .. import kernels
from ..words.orderings import Rule
from .presentation import Presentation

BASE = 1  # the coset of the empty word


class Table(Protocol):
    """One enumeration. It knows no clock: each call does about `work` counted steps, and the next resumes."""

    def run(self, work: int, room: int) -> bool:
        """Whether the table is finished."""

    def full(self) -> bool:
        """Whether the last run stopped because it could not go on within `room` bytes."""

    def cosets(self) -> int: ...

    def bytes(self) -> int: ...

    # The rest is for a finished table.

    def rows(self) -> int:
        """The number of every coset is below this."""

    def trace(self, coset: int, word: str) -> int: ...

    def order(self, word: str, start: int, stop: int) -> int:
        """The least common multiple of the lengths of the word's cycles through this range of cosets."""

    def span(self, columns: list[int], work: int) -> bool:
        """Whether the shortlex least word of every element is found. `columns` has each letter's column."""

    # The rest is for a spanned table, and gives words in letters.

    def spell(self, coset: int) -> str: ...

    def rule_count(self) -> int: ...

    def rules(self) -> list[Rule]: ...


def new_table(presentation: Presentation, subgroup: str, felsch: bool) -> tuple[Table, int]:
    """A table for the cosets of the subgroup that one word generates, and the work of under a millisecond on it."""
    _, inverse, relators, equations = presentation
    if kernels.available():
        from .. import _native

        return _native.CosetTable(inverse, relators, equations, subgroup, felsch), 1 << 16

    from .plain_table import PlainTable

    return PlainTable(presentation, subgroup, felsch), 1 << 10
