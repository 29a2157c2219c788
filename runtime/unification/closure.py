"""Lynch's C-completion: a finite set of words that makes the procedure a finite transducer."""

from collections.abc import Iterator

from ..answer import Answer, Undecided
from ..budget import Budget
from ..graph import Graph, Node, explore
from ..system import Element, Record
from ..words.system import WordSystem
from .reports import word
from .reversing import Failure, Pair
from .ropes import length, written

# A set with more words, or with a word so much longer than the relations, is taken to keep growing.
MOST_WORDS = 5000
MOST_EXTRA_LETTERS = 256


def cells(system: WordSystem, budget: Budget) -> dict[str, dict[str, Pair | Failure]]:
    """For each word of the set, in shortlex order, the outcome of its goal against each letter."""
    reversing = system.reversing
    if not reversing.graph.is_forest:
        raise Undecided("C-completion needs relations with no empty side whose left graph is a forest")
    letters = [chr(letter) for letter in system.alphabet.declared]
    table: dict[str, dict[str, Pair | Failure]] = {}
    waiting = [side[1:] for relation in reversing.graph.relations for side in relation]
    longest = MOST_EXTRA_LETTERS + max(map(len, waiting), default=0)
    for u in waiting:
        if not u or u in table:
            continue
        table[u] = row = {letter: reversing.solve(u, letter, budget) for letter in letters}
        found = [u[1:], *(cell[1] for cell in row.values() if not isinstance(cell, Failure))]
        if len(table) > MOST_WORDS or max(map(length, found)) > longest:
            raise Undecided(
                f"the set keeps growing: {len(table):,} words so far, such as {system.element(u)}"
            )
        waiting += map(written, found)
    places = {ord(letter): place for place, letter in enumerate(letters)}
    return {u: table[u] for u in sorted(table, key=lambda u: (len(u), u.translate(places)))}


def closure(system: WordSystem, budget: Budget) -> Answer[list[Element[str]]]:
    table, entries = cells(system, budget), []
    for u, row in table.items():
        for letter, cell in row.items():
            fields: dict[str, object] = {
                "word": system.element(u),
                "letter": system.alphabet.names[ord(letter)],
            }
            if isinstance(cell, Failure):
                fields["fails"], outcome = cell.cause, "{fails}"
            else:
                fields |= {"x": word(system, cell[0]), "y": word(system, cell[1])}
                outcome = "?x = {x}, ?y = {y}"
            entries.append(Record(fields, "{word} ?x = {letter} ?y:  " + outcome))
    return Answer([system.element(u) for u in table], "C-completion", {"table": entries}, entries)


def closure_graph(system: WordSystem, budget: Budget) -> Graph:
    """The transducer: from u, the letter c writes p and leads to q, where u p = c q."""
    table = cells(system, budget)
    labels: dict[str, int] = {}

    def moves(state: str | Failure) -> Iterator[tuple[int, str | Failure]]:
        for letter, cell in table.get(state, {}).items() if isinstance(state, str) else ():
            label = str(system.element(letter))
            if isinstance(cell, Failure):
                yield labels.setdefault(label, len(labels)), Failure(cell.cause, ())
            else:
                label += f" / {word(system, cell[0], MOST_EXTRA_LETTERS)}"
                yield labels.setdefault(label, len(labels)), written(cell[1])

    region = explore(list[str | Failure](table), moves, budget)
    nodes = [
        Node(
            f"({state.cause})" if isinstance(state, Failure) else str(system.element(state)),
            final=state == "",
            cut=number in region.cut,
        )
        for number, state in enumerate(region.vertices)
    ]
    return Graph(
        "C-completion (letter read / word written)",
        "descent",
        nodes,
        region.edges,
        list(labels),
        region.capped,
    )
