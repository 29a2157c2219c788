"""Lynch's C-completion: a finite set of words that makes the procedure a finite transducer."""

from ..answer import Answer, Undecided
from ..budget import Budget
from ..system import Element, Record
from ..words.system import WordSystem
from .reports import word
from .reversing import Failure, Pair

# A set with more words, or with a longer word, is taken to keep growing.
MOST_WORDS = 5000


def cells(system: WordSystem, budget: Budget) -> dict[str, dict[str, Pair | Failure]]:
    """For each word of the set, in shortlex order, the outcome of its goal against each letter."""
    reversing = system.reversing
    if not reversing.graph.is_forest:
        raise Undecided("C-completion needs relations with no empty side whose left graph is a forest")
    letters = [chr(letter) for letter in system.alphabet.declared]
    table: dict[str, dict[str, Pair | Failure]] = {}
    waiting = [side[1:] for relation in reversing.graph.relations for side in relation]
    for u in waiting:
        if not u or u in table:
            continue
        table[u] = row = {letter: reversing.solve(u, letter, budget) for letter in letters}
        found = [u[1:], *(cell[1] for cell in row.values() if not isinstance(cell, Failure))]
        waiting += (w for w in found if isinstance(w, str))
        if len(table) > MOST_WORDS or not all(isinstance(w, str) for w in found):
            raise Undecided(
                f"the set keeps growing: {len(table):,} words so far, such as {system.element(u)}"
            )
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
