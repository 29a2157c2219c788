"""What `order auto` tries: generators, some of them added, and an ordering of words in them."""

from collections.abc import Sequence
from typing import NamedTuple

from .orderings import Ordering, Rule


class Candidate(NamedTuple):
    """`letters` ascend by rank. Each is a word in the declared letters: an added one has two or more."""

    letters: tuple[str, ...]
    ordering: Ordering

    def ranks(self) -> dict[int, int]:
        """The new rank of each declared letter."""
        return {ord(word): rank for rank, word in enumerate(self.letters) if len(word) == 1}

    def present(self, equations: Sequence[Rule]) -> list[Rule]:
        """The definitions of the added letters and the equations, in the new ranks."""
        ranks = self.ranks()
        added = [(chr(i), word.translate(ranks)) for i, word in enumerate(self.letters) if len(word) > 1]
        return added + [(u.translate(ranks), v.translate(ranks)) for u, v in equations]

    def expand(self, word: str) -> str:
        """A word in the new letters, in the declared ones."""
        return word.translate(self.letters)
