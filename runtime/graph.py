"""Graphs to be looked at. They say what each part means; how it looks is for whoever renders them."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, Literal, NamedTuple, Protocol, TypeVar

from .budget import Budget
from .system import Element, Generator

V = TypeVar("V", bound=Hashable)

# Past these, nobody can read the picture, and laying it out takes minutes.
MOST_NODES = 200
MOST_EDGES = 1000


class Node(NamedTuple):
    label: str
    start: bool = False
    final: bool = False  # an accepting state, or a word that no rule rewrites
    cut: bool = False  # some of its edges are left out


class Edge(NamedTuple):
    tail: int
    head: int
    colour: int  # an index into `Graph.colours`
    directed: bool = True


class Graph(NamedTuple):
    title: str
    shape: Literal["network", "automaton", "descent", "tree"]
    nodes: Sequence[Node]
    edges: Sequence[Edge]
    colours: Sequence[str]  # what each colour stands for
    capped: bool = False  # it shows less than was asked for


class Region(NamedTuple, Generic[V]):
    """A part of a graph. Vertices are numbered in the order in which they were found."""

    vertices: list[V]
    edges: list[Edge]
    cut: set[int]
    radius: int
    capped: bool


def explore(
    starts: Iterable[V],
    moves: Callable[[V], Iterable[tuple[int, V | None]]],
    budget: Budget,
    radius: int | None = None,
) -> Region[V]:
    """What lies within `radius` moves of `starts`, as far as the caps allow.

    A move is a colour and a vertex, or None for a vertex that is too large to show.
    """
    distinct = list(dict.fromkeys(starts))
    vertices, capped = distinct[:MOST_NODES], len(distinct) > MOST_NODES
    numbers = {vertex: number for number, vertex in enumerate(vertices)}
    depths = [0] * len(vertices)
    edges: dict[Edge, None] = {}
    cut = set()
    for tail, vertex in enumerate(vertices):
        for colour, target in moves(vertex):
            budget.check()
            if target not in numbers and depths[tail] == radius:
                cut.add(tail)
            elif len(edges) == MOST_EDGES:
                cut.add(tail)
                capped = True
                break
            elif target is None or (target not in numbers and len(vertices) == MOST_NODES):
                cut.add(tail)
                capped = True
            else:
                if target not in numbers:
                    numbers[target] = len(vertices)
                    vertices.append(target)
                    depths.append(depths[tail] + 1)
                edges[Edge(tail, numbers[target], colour)] = None
    return Region(vertices, list(edges), cut, max(depths, default=0), capped)


class Generated(Protocol[V]):
    """All that a Cayley graph needs of a system."""

    @property
    def identity(self) -> V | None: ...
    def generators(self) -> Sequence[Generator[V]]: ...
    def product(self, u: V, v: V, budget: Budget) -> V: ...
    def normal_form(self, raw: V, budget: Budget) -> V: ...
    def element(self, raw: V) -> Element[V]: ...


def cayley_graph(system: Generated[V], radius: int | None, budget: Budget) -> Graph:
    """The right Cayley graph, on the products of at most `radius` generators and inverses."""
    generators = system.generators()
    # An inverse is walked along, so that the ball is round, but its edges are its generator's, reversed.
    steps = [raw for raw, _ in generators]
    steps += [inverse for raw, inverse in generators if inverse is not None and inverse != raw]
    # A semigroup starts from its generators, which already have length 1.
    identity = system.identity
    offset = int(identity is None)
    starts = [system.normal_form(raw, budget) for raw in (steps if identity is None else [identity])]

    def ball(size: int | None) -> Region[V]:
        return explore(
            starts if size is None or size >= offset else [],
            lambda x: ((colour, system.product(x, step, budget)) for colour, step in enumerate(steps)),
            budget,
            None if size is None else size - offset,
        )

    region = ball(radius)
    capped = region.capped
    while region.capped and region.radius > 1:
        radius = region.radius + offset - 1
        region = ball(radius)
    whole = region.capped or (region.vertices and not region.cut)
    nodes = [
        Node(str(system.element(raw)), start=raw in starts, cut=number in region.cut)
        for number, raw in enumerate(region.vertices)
    ]
    return Graph(
        "Cayley graph" if whole else f"Cayley graph to radius {radius}",
        "network",
        nodes,
        _join_opposites([edge for edge in region.edges if edge.colour < len(generators)]),
        [str(system.element(raw)) for raw, _ in generators],
        capped,
    )


def _join_opposites(edges: list[Edge]) -> list[Edge]:
    """Two opposite edges of one colour, as an involution makes, become one without a direction."""
    present, joined = set(edges), []
    for edge in edges:
        if edge.tail == edge.head or Edge(edge.head, edge.tail, edge.colour) not in present:
            joined.append(edge)
        elif edge.tail < edge.head:
            joined.append(edge._replace(directed=False))
    return joined
