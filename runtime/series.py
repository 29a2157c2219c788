"""Generating functions of the walks in a graph, in exact integers.

A polynomial is the list of its coefficients, ascending. A graph lists each vertex's successors, with
repeats for parallel edges, and walks start at vertex 0.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import add, mul
from typing import TypeAlias

from .answer import Answer
from .budget import Budget
from .names import digits

Graph: TypeAlias = Sequence[Sequence[int]]

# A recurrence is worth an attempt at proof once it has predicted this many terms.
PREDICTIONS = 8

# Vertices handled between two looks at the budget.
STRIDE = 512


def count_walks(graph: Graph, longest: int, budget: Budget) -> list[int]:
    """The number of walks of each length up to `longest`. The list ends early where the walks do."""
    counts: list[int] = []
    ending_at = {0: 1} if graph else {}
    while ending_at and len(counts) <= longest:
        counts.append(sum(ending_at.values()))
        longer: defaultdict[int, int] = defaultdict(int)
        for done, (vertex, walks) in enumerate(ending_at.items()):
            if done % STRIDE == 0:
                budget.check()
            for target in graph[vertex]:
                longer[target] += walks
        ending_at = longer
    return counts


def walk_series(graph: Graph, budget: Budget) -> tuple[list[int], list[int]]:
    """The numerator and denominator, in lowest terms, of the series that counts walks by length.

    The shortest recurrence is found modulo primes, lifted by the Chinese remainder theorem, and proved
    in the integers. The true one has integer coefficients (Fatou's lemma), so it is no shorter than
    those: the fraction is reduced.
    """
    walks = _Walks(*_lump(graph, budget))
    primes = _primes()
    residues, modulus, terms = [1], 1, 0
    while True:
        prime = next(primes)
        modular = _BerlekampMassey(prime)
        while len(modular.terms) < max(terms, 2 * modular.order) + PREDICTIONS:
            budget.check()
            modular.add(walks.count(len(modular.terms), budget))
        terms = len(modular.terms)
        recurrence = modular.recurrence()
        if len(recurrence) < len(residues):
            continue  # An unlucky prime.
        if len(recurrence) > len(residues):
            residues, modulus = recurrence, 1
        inverse = pow(modulus, -1, prime)
        residues = [old + modulus * ((new - old) * inverse % prime) for old, new in zip(residues, recurrence)]
        modulus *= prime
        denominator = [(residue + modulus // 2) % modulus - modulus // 2 for residue in residues]
        failure = walks.first_failure(denominator, budget)
        if failure is None:
            numerator = _truncated_product(denominator, walks.counts[: modular.order], budget)
            return _trimmed(numerator), _trimmed(denominator)
        terms = max(terms, failure)


def series_text(numerator: Sequence[int], denominator: Sequence[int]) -> str:
    """A rational function of t, as in `(1 + t) / (1 - 3t)`."""
    if list(denominator) == [1]:
        return _polynomial_text(numerator)
    return " / ".join(
        f"({_polynomial_text(part)})" if sum(map(bool, part)) > 1 else _polynomial_text(part)
        for part in (numerator, denominator)
    )


def _polynomial_text(polynomial: Sequence[int]) -> str:
    parts: list[str] = []
    for degree, coefficient in enumerate(polynomial):
        if coefficient:
            power = "" if degree == 0 else "t" if degree == 1 else f"t^{degree}"
            factor = "" if power and abs(coefficient) == 1 else digits(abs(coefficient))
            plus, minus = (" + ", " - ") if parts else ("", "-")
            parts.append((plus if coefficient > 0 else minus) + factor + power)
    return "".join(parts) or "0"


def _trimmed(polynomial: list[int]) -> list[int]:
    degree = max((degree for degree, coefficient in enumerate(polynomial) if coefficient), default=0)
    return polynomial[: degree + 1]


def _truncated_product(polynomial: list[int], terms: list[int], budget: Budget) -> list[int]:
    product = []
    for degree in range(len(terms)):
        budget.check()
        product.append(sum(map(mul, polynomial, terms[degree::-1])))
    return product


def _lump(graph: Graph, budget: Budget) -> tuple[list[list[int]], int]:
    """The quotient by the coarsest equitable partition, and the start in it. It has as many walks.

    As in Hopcroft's algorithm, the largest part of a split block keeps its number, and only the
    predecessors of renumbered vertices are looked at again.
    """
    predecessors: list[list[int]] = [[] for _ in graph]
    for vertex, targets in enumerate(graph):
        if vertex % STRIDE == 0:
            budget.check()
        for target in targets:
            predecessors[target].append(vertex)
    block_of = [0] * len(graph)
    blocks = [set(range(len(graph)))]
    stale = set(blocks[0])
    while stale:
        splits: defaultdict[int, dict[tuple[int, ...], set[int]]] = defaultdict(dict)
        for done, vertex in enumerate(stale):
            if done % STRIDE == 0:
                budget.check()
            signature = tuple(sorted([block_of[target] for target in graph[vertex]]))
            splits[block_of[vertex]].setdefault(signature, set()).add(vertex)
        stale = set()
        for block, by_signature in splits.items():
            budget.check()
            blocks[block].difference_update(*by_signature.values())
            *smaller, blocks[block] = sorted([blocks[block], *by_signature.values()], key=len)
            for part in filter(None, smaller):
                for vertex in part:
                    block_of[vertex] = len(blocks)
                    stale.update(predecessors[vertex])
                blocks.append(part)
    return [[block_of[target] for target in graph[min(block)]] for block in blocks], block_of[0]


class _Walks:
    """The sequence (A^n 1)[start], for the adjacency matrix A of a graph."""

    def __init__(self, graph: Graph, start: int) -> None:
        # With vertices in falling degree, those that have a j-th edge are a prefix, and A is applied
        # one column of edges at a time, with no Python loop over the vertices.
        order = sorted(range(len(graph)), key=lambda vertex: -len(graph[vertex]))
        place = {vertex: index for index, vertex in enumerate(order)}
        self._columns: list[list[int]] = [[] for _ in graph[order[0]]]
        for vertex in order:
            for column, target in zip(self._columns, graph[vertex]):
                column.append(place[target])
        self._start = place[start]
        self._vector = [1] * len(graph)
        self.counts = [1]

    def count(self, length: int, budget: Budget) -> int:
        while len(self.counts) <= length:
            self._vector = self._step(self._vector, budget)
            self.counts.append(self._vector[self._start])
        return self.counts[length]

    def first_failure(self, recurrence: list[int], budget: Budget) -> int | None:
        """The least n at which sum(recurrence[i] * count(n - i)) is defined and not 0, if there is one.

        These sums are the entries (A^k w)[start] for one vector w. By Cayley-Hamilton all of them
        vanish if as many do as there are vertices; most often A^k w itself vanishes long before.
        """
        order, size = len(recurrence) - 1, len(self._vector)
        for n in range(order, len(self.counts)):
            budget.check()
            if sum(map(mul, reversed(recurrence), self.counts[n - order : n + 1])):
                return n
        if len(self.counts) >= order + size:
            return None
        residue = [0] * size
        for coefficient in recurrence:
            residue = [entry + coefficient for entry in self._step(residue, budget)]
        for n in range(order, order + size):
            if residue[self._start]:
                return n
            if not any(residue):
                break
            residue = self._step(residue, budget)
        return None

    def _step(self, vector: list[int], budget: Budget) -> list[int]:
        image: list[int] = []
        for column in self._columns:
            budget.check()
            entries = map(vector.__getitem__, column)
            image[: len(column)] = map(add, image, entries) if image else entries
        return image + [0] * (len(vector) - len(image))


class _BerlekampMassey:
    """The shortest linear recurrence, modulo a prime, of the terms added so far."""

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.terms: list[int] = []
        self.order = 0
        self._current = [1]
        # The recurrence before the order last grew, and where and by how much (inverted) it failed.
        self._previous = [1]
        self._failed_at = -1
        self._inverse_error = 1

    def add(self, term: int) -> None:
        prime, n, current = self.prime, len(self.terms), self._current
        self.terms.append(term % prime)
        error = sum(map(mul, current, reversed(self.terms))) % prime
        if not error:
            return
        scale = error * self._inverse_error % prime
        start = n - self._failed_at
        end = start + len(self._previous)
        self._current = mended = current + [0] * (end - len(current))
        mended[start:end] = [(a - scale * b) % prime for a, b in zip(mended[start:end], self._previous)]
        if 2 * self.order <= n:
            self.order = n + 1 - self.order
            self._previous, self._failed_at, self._inverse_error = current, n, pow(error, -1, prime)

    def recurrence(self) -> list[int]:
        """Its `order + 1` coefficients, that of the newest term first."""
        return self._current + [0] * (self.order + 1 - len(self._current))


def _primes() -> Iterator[int]:
    """Downwards from 2^30, below which Python's integers are at their fastest."""
    for candidate in range(2**30 - 1, 2**15, -2):
        if all(candidate % divisor for divisor in range(3, 2**15, 2)):
            yield candidate


def growth_answer(
    counts: list[int], series: tuple[list[int], list[int]] | None, unital: bool, method: str
) -> Answer[list[int]]:
    """The counts and series are those of a monoid. A semigroup lacks its empty word."""
    counts[0] -= not unital
    if series is None:
        return Answer(counts, method, notes=["the series is too large to find or to show"])
    above, below = series
    if not unital:
        size = max(len(above), len(below))
        above = [a - b for a, b in zip(above + [0] * size, below + [0] * size)]
        while len(above) > 1 and above[-1] == 0:
            above.pop()
    return Answer(
        counts, method, {"numerator": above, "denominator": below}, [f"series: {series_text(above, below)}"]
    )
