"""The multiplication table of a finite system (7.1.7)."""

from typing import Any

from ..answer import INFINITE, Answer, Undecided
from ..budget import Budget
from ..commutative.system import CommutativeSystem
from ..words.system import WordSystem

MOST_ROWS = 3000


def table(system: WordSystem | CommutativeSystem, budget: Budget) -> Answer[list[list[int]] | str]:
    size = system.size(budget)
    if size.value == INFINITE:
        return Answer(INFINITE, size.method)
    if size.value > MOST_ROWS:
        raise Undecided(f"there are {size.value:,} elements, and a table is made for {MOST_ROWS:,} at most")
    elements = system.elements(size.value, budget).value
    raws: list[Any] = [element.raw for element in elements]
    numbers, rows = {raw: number for number, raw in enumerate(raws)}, []
    for u in raws:
        budget.check()
        rows.append([numbers[system.product(u, v, budget)] for v in raws])
    legend = ", ".join(f"{number}: {element}" for number, element in enumerate(elements[:60]))
    return Answer(
        rows, "products of normal forms", {"elements": elements}, [legend + ", ..." * (len(raws) > 60)]
    )
