"""Green's relations of a finite system, laid out as an egg-box picture."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..answer import INFINITE, Undecided
from ..budget import Budget
from ..commutative.system import CommutativeSystem
from ..graph import MOST_EDGES, MOST_NODES
from ..words.system import WordSystem
from .components import components

MOST_ELEMENTS = 100_000
MOST_CELLS = 2000
MOST_LINES = 20  # rows, or columns, of one box
MOST_NAMES = 6  # in one cell


class Cell(NamedTuple):
    """An H-class. If it has an idempotent, it is a group, and that name comes first."""

    names: Sequence[str]
    size: int
    is_group: bool


class Box(NamedTuple):
    """A D-class: its R-classes are the rows and its L-classes the columns. `cells` may be a corner of it."""

    cells: Sequence[Sequence[Cell]]
    rows: int
    columns: int


class EggBox(NamedTuple):
    title: str
    nodes: Sequence[Box]
    edges: Sequence[tuple[int, int]]  # from a D-class to one just below it
    capped: bool


def _covers(below: Sequence[set[int]]) -> list[tuple[int, int]]:
    """The edges that no path replaces. Every edge leads to a higher number."""
    under: dict[int, set[int]] = {}
    edges = []
    for upper in reversed(range(len(below))):
        under[upper] = set()
        for lower in sorted(below[upper]):
            if lower not in under[upper]:
                edges.append((upper, lower))
                under[upper] |= {lower} | under[lower]
    return sorted(edges)


def eggbox(system: WordSystem | CommutativeSystem, budget: Budget) -> EggBox:
    """R, L and D = J are the components of the right Cayley graph, the left one, and their union."""
    size = system.size(budget).value
    if size == INFINITE:
        raise Undecided(
            "there are infinitely many elements, and an egg-box needs a finite system; try 'green'"
        )
    if size > MOST_ELEMENTS:
        raise Undecided(f"there are {size:,} elements, and an egg-box is made for {MOST_ELEMENTS:,} at most")
    elements = system.elements(size, budget).value
    raws: list[Any] = [element.raw for element in elements]
    letters: list[Any] = [
        raw for raw, _ in system.generators()
    ]  # an inverse is a power, being of finite order
    numbers = {raw: number for number, raw in enumerate(raws)}
    right, left = [], []
    for raw in raws:
        budget.check()
        right.append([numbers[system.product(raw, letter, budget)] for letter in letters])
        left.append([numbers[system.product(letter, raw, budget)] for letter in letters])
    both = [a + b for a, b in zip(right, left)]
    r_class, l_class, d_class = (components(graph, budget) for graph in (right, left, both))
    grids: list[dict[int, dict[int, list[int]]]] = [{} for _ in set(d_class)]
    for x in range(size):
        grids[d_class[x]].setdefault(r_class[x], {}).setdefault(l_class[x], []).append(x)

    def cell(members: list[int]) -> Cell:
        budget.check()
        idempotent = [x for x in members if system.product(raws[x], raws[x], budget) == raws[x]]
        shown = list(dict.fromkeys(idempotent + members))[:MOST_NAMES]
        return Cell([str(elements[x]) for x in shown], len(members), bool(idempotent))

    boxes, room = [], MOST_CELLS
    for grid in grids[:MOST_NODES]:
        rows = list(grid.values())
        columns = list(rows[0])
        if (room := room - min(len(rows), MOST_LINES) * min(len(columns), MOST_LINES)) < 0:
            break
        cells = [[cell(row[column]) for column in columns[:MOST_LINES]] for row in rows[:MOST_LINES]]
        boxes.append(Box(cells, len(rows), len(columns)))
    below: list[set[int]] = [set() for _ in boxes]
    for x, targets in enumerate(both):
        if d_class[x] < len(boxes):
            below[d_class[x]].update(d_class[y] for y in targets if d_class[x] < d_class[y] < len(boxes))
    edges = _covers(below)
    title = "egg-box picture"
    if len(boxes) < len(grids):
        title += f", the top {len(boxes)} of {len(grids):,} D-classes"
    cropped = any(max(box.rows, box.columns) > MOST_LINES for box in boxes)
    return EggBox(
        title, boxes, edges[:MOST_EDGES], cropped or len(boxes) < len(grids) or len(edges) > MOST_EDGES
    )
