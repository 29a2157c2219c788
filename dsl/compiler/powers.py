"""Words with powers too long to write out, reduced as they are read."""

from collections.abc import Callable

from .. import syntax as s
from ..errors import Located
from ..limits import WORD_LENGTH
from ..runtime.budget import Budget, OutOfBudget, paced
from .reading import Reader
from .words import Strings, WordDraft

# Squaring gives up when a normal form passes this length, or completion this many seconds.
LONGEST_SQUARE = 200_000
COMPLETION_SECONDS = 2.0
# It also gives up when a long square is slow to reduce: each takes four times as long where letters commute.
LONG_SQUARE = 2_000
SQUARE_SECONDS = 0.2


class Squaring(Strings):
    def __init__(self, draft: WordDraft, reduce: Callable[[str], str]) -> None:
        super().__init__(draft.letters)
        self._reduce = reduce

    def power(self, word: str, exponent: int, where: Located) -> str:
        result = ""
        for bit in paced(f"{exponent:b}", 8):
            if len(result := self._reduce(result + result + word * (bit == "1"))) > LONGEST_SQUARE:
                raise WORD_LENGTH.refusal(where)
        return result


def read_by_squaring(draft: WordDraft, node: s.Expression, budget: Budget) -> str | None:
    """A word that equals the expression. None if the system does not complete at once, or the squares grow."""
    slots = {ord(draft.for_system(chr(slot))): slot for slot in draft.letters.live()}

    def reduce(word: str) -> str:
        part = budget.slice(SQUARE_SECONDS) if len(word) > LONG_SQUARE else budget
        return engine.reduce(draft.for_system(word), part).translate(slots)

    try:
        engine = draft.system.shortlex.convergent(budget.slice(COMPLETION_SECONDS))
        return draft.for_system(Reader(draft.letters, draft.lets, Squaring(draft, reduce), {}).word(node))
    except OutOfBudget as stop:
        if stop.limit == "cancelled":
            raise
        return None
