"""A term as a tree."""

from itertools import islice

from ..budget import Budget
from ..graph import MOST_NODES, Edge, Graph, Node
from .notation import arguments, spell_symbol
from .system import Theory
from .terms import Term


def term_graph(theory: Theory, term: Term, budget: Budget) -> Graph:
    """The top of the tree, level by level, with arguments in the order in which they are printed."""
    listed = arguments(term, theory.ordering.ranks)
    shown, nodes, edges = [term], [], []
    for number, top in enumerate(shown):
        budget.check()
        room = MOST_NODES - len(shown)
        for part in islice(listed[top], room):
            edges.append(Edge(number, len(shown), 0, directed=False))
            shown.append(part)
        nodes.append(Node(spell_symbol(top.symbol), start=not number, cut=len(listed[top]) > room))
    return Graph(str(theory.element(term)), "tree", nodes, edges, [], any(node.cut for node in nodes))
