"""The graphs that only words have: the automaton of normal forms, and the descendants of a word."""

from collections.abc import Iterator, Sequence

from ..answer import Undecided
from ..budget import Budget
from ..graph import MOST_NODES, Edge, Graph, Node, explore
from .irreducible import DEAD
from .system import WordSystem

# Moore's refinement is quadratic at worst, so a larger automaton is shown as it was built.
MOST_MINIMISED = 2000

# A word is not followed past this length, since each of its descendants is a copy.
LONGEST_WORD = 10_000


def automaton_graph(system: WordSystem, budget: Budget) -> Graph:
    """The automaton that accepts the normal forms, less its dead state."""
    table = system.irreducibles(budget).moves
    start = 0
    if not system.unital:
        # The empty word is no element, so it needs a state that nothing else reaches.
        start, table = len(table), [*table, table[0]]
    minimal = len(table) <= MOST_MINIMISED
    same = _representatives(table, None if system.unital else start, budget) if minimal else range(len(table))

    def moves(state: int) -> Iterator[tuple[int, int]]:
        return ((letter, same[target]) for letter, target in enumerate(table[state]) if target != DEAD)

    region = explore([same[start]], moves, budget)
    nodes = [
        Node(str(number), start=number == 0, final=system.unital or number > 0, cut=number in region.cut)
        for number in range(len(region.vertices))
    ]
    letters = [str(system.element(chr(letter))) for letter in range(len(system.alphabet))]
    title = f"{'minimal ' * minimal}automaton of normal forms"
    return Graph(title, "automaton", nodes, region.edges, letters, region.capped)


def _representatives(table: Sequence[tuple[int, ...]], rejecting: int | None, budget: Budget) -> list[int]:
    """For each state, the first that accepts the same words (Moore's refinement)."""
    blocks = [state if state == rejecting else 0 for state in range(len(table))]
    while True:
        first: dict[tuple[int, ...], int] = {}
        refined = []
        for state, row in enumerate(table):
            budget.check()
            signature = (blocks[state], *[DEAD if target == DEAD else blocks[target] for target in row])
            refined.append(first.setdefault(signature, state))
        if refined == blocks:
            return blocks
        blocks = refined


def rewrite_graph(system: WordSystem, start: str, budget: Budget) -> Graph:
    """The words that `start` rewrites to, by the rules as written."""
    rules = system.written_rules

    def moves(word: str) -> Iterator[tuple[int, str | None]]:
        for number, (left, right) in enumerate(rules):
            budget.check()
            at = word.find(left)
            if at >= 0 and len(word) - len(left) + len(right) > LONGEST_WORD:
                yield number, None
                continue
            while at >= 0:
                yield number, word[:at] + right + word[at + len(left) :]
                at = word.find(left, at + 1)

    region = explore([start], moves, budget)
    reducible = region.cut | {edge.tail for edge in region.edges}
    nodes = [
        Node(str(system.element(word)), number == 0, number not in reducible, number in region.cut)
        for number, word in enumerate(region.vertices)
    ]
    used = {rule: colour for colour, rule in enumerate(sorted({edge.colour for edge in region.edges}))}
    edges = [edge._replace(colour=used[edge.colour]) for edge in region.edges]
    legend = [" → ".join(str(system.element(side)) for side in rules[rule]) for rule in used]
    return Graph(f"rewrites of {nodes[0].label}", "descent", nodes, edges, legend, region.capped)


def loop_graph(system: WordSystem, origin: str | None, budget: Budget) -> Graph:
    """The steps of a loop, the recurring word in brackets. With `origin`, a loop that it reaches."""
    written = system.written
    loop = written.termination.find_loop(origin, budget)
    if loop is None:
        raise Undecided("there is no loop to draw")
    steps = loop.steps[: MOST_NODES - 1]
    capped = len(steps) < len(loop.steps)
    labels = [
        written.marked(loop.start, loop.start),
        *(word for word, _ in written.narrate(loop.start, steps)),
    ]
    if not capped:
        labels[-1] = written.marked(loop.end, loop.start)
    last = len(steps)
    nodes = [
        Node(str(label), start=number == 0 or (number == last and not capped), cut=capped and number == last)
        for number, label in enumerate(labels)
    ]
    used = {rule: colour for colour, rule in enumerate(sorted({rule for rule, _ in steps}))}
    edges = [Edge(number, number + 1, used[rule]) for number, (rule, _) in enumerate(steps)]
    legend = [" → ".join(str(system.element(side)) for side in written.rules[rule]) for rule in used]
    return Graph(f"loop from {system.element(loop.start)}", "descent", nodes, edges, legend, capped)
