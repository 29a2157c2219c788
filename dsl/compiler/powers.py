"""Words with powers too long to write out, reduced as they are read."""

from collections.abc import Callable

from .. import syntax as s
from ..errors import Located
from ..limits import WORD_LENGTH
from ..runtime.budget import Budget, OutOfBudget
from .reading import Reader
from .words import Strings, WordDraft

# Squaring gives up when a normal form passes this length, or completion this many seconds.
LONGEST_SQUARE = 200_000
COMPLETION_SECONDS = 2.0


class Squaring(Strings):
    def __init__(self, draft: WordDraft, reduce: Callable[[str], str]) -> None:
        super().__init__(draft.letters)
        self._reduce = reduce

    def power(self, word: str, exponent: int, where: Located) -> str:
        result = ""
        for bit in f"{exponent:b}":
            if len(result := self._reduce(result + result + word * (bit == "1"))) > LONGEST_SQUARE:
                raise WORD_LENGTH.refusal(where)
        return result


def read_by_squaring(draft: WordDraft, node: s.Expression, budget: Budget) -> str | None:
    """A word that equals the expression. None if the system does not complete at once."""
    try:
        engine = draft.system.shortlex.convergent(budget.slice(COMPLETION_SECONDS))
    except OutOfBudget as stop:
        if stop.limit == "cancelled":
            raise
        return None
    slots = {ord(draft.for_system(chr(slot))): slot for slot in draft.letters.live()}
    algebra = Squaring(draft, lambda word: engine.reduce(draft.for_system(word), budget).translate(slots))
    return draft.for_system(Reader(draft.letters, draft.lets, algebra, {}).word(node))
