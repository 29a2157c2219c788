"""Why two elements differ, in a sentence."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, cast

from ..answer import Answer
from ..budget import Budget, OutOfBudget
from ..system import System
from ..words.counts import tally
from ..words.methods import ABELIAN
from ..words.system import WordSystem

# The answer is already proved, so it does not wait longer than this for a completion that may never end.
NORMAL_FORM_SECONDS = 1.0

_BY_METHOD = {
    "the relation's fixed ends": "the relation keeps the beginning of a word, and fits in no shorter word",
    "the index and period of one letter": "one is shorter than every side, or the period does not divide the gap",
    "almost confluence": "no chain of relations that keep the length links their shortest forms",
    "projections of traces": "they differ in a count of letters, or in the order of two that do not commute",
}


def why_unequal(
    system: System[Any], u: Any, v: Any, answer: Answer[bool], budget: Budget
) -> Sequence[object]:
    if answer.notes:
        return answer.notes
    if answer.method in _BY_METHOD:
        return [_BY_METHOD[answer.method]]
    forms, where = cast(list[object] | None, answer.evidence.get("normal_forms")), ""
    if answer.method == ABELIAN:
        words = cast(WordSystem, system)
        system, where = cast(System[Any], words.commutative_twin), "the letters commute, and as exponents "
        u, v = (tally(word, [*map(chr, range(len(words.alphabet)))]) for word in (u, v))
    if forms is None:
        with suppress(OutOfBudget):
            part = budget.slice(min(NORMAL_FORM_SECONDS, budget.remaining / 2))
            forms = [system.normal(word, part).value for word in (u, v)]
    if forms is None:
        return [f"{answer.method} puts them in different classes"]
    return [f"{where}their normal forms differ: {forms[0]} and {forms[1]}"]
