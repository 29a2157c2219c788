"""Matrix interpretations by SAT: arctic (Koprowski, Waldmann 2008) and natural (Hofbauer, Waldmann 2006).

A word stands for the product of its letters' matrices. A marked letter, which starts both sides of a
dependency pair, stands for one row.
"""

from collections.abc import Collection, Generator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ..words.orderings import Rule
from .sat import FALSE, TRUE, Formula
from .semirings import ARCTIC, NATURAL, Semiring, Unary, Value, ordered, rank
from .steps import Entrant, Rules, Search, Step, first_found

Matrix: TypeAlias = list[list[Value]]
Unknown: TypeAlias = list[list[Unary]]

_MOST_CLAUSES = 250_000


class Shape(NamedTuple):
    """Where to look: numbers have `entries` literals in a letter's matrix, and `products` in a word's."""

    semiring: Semiring
    dimension: int
    entries: int
    products: int


class Interpretation(NamedTuple):
    semiring: Semiring
    dimension: int
    matrices: Mapping[str, Matrix]  # the letters from `first_marked` on have one row
    first_marked: int

    def of(self, word: str) -> Matrix:
        size, ring = range(self.dimension), self.semiring
        if not word:
            return [[ring.one if i == j else ring.zero for j in size] for i in size]
        product = self.matrices[word[0]]
        for letter in word[1:]:
            columns = list(zip(*self.matrices[letter]))
            product = [[ring.dot(zip(row, column)) for column in columns] for row in product]
        return product

    def decreasing(self, weak: Collection[Rule], candidates: Sequence[Rule]) -> list[int]:
        """The places of the candidates that decrease, in exact arithmetic; none unless all conditions hold.

        The candidates are dependency pairs, or else rules, and then the semiring is the natural one.
        """
        pairs = ord(candidates[0][0][0]) >= self.first_marked
        for matrix in self.matrices.values():
            corners = [matrix[0][0]] if pairs else [matrix[0][0], matrix[-1][-1]]
            if any(value is not None and value < 0 for row in matrix for value in row):
                return []
            if self.semiring.zero in corners and (self.semiring is ARCTIC or len(matrix) == self.dimension):
                return []
        places = []
        for place, (left, right) in enumerate([*candidates, *weak]):
            entries = [pair for rows in zip(self.of(left), self.of(right)) for pair in zip(*rows)]
            if any(rank(x) < rank(y) for x, y in entries):
                return []
            if self.semiring is NATURAL:
                entries = [entries[0 if pairs else self.dimension - 1]]
            if place < len(candidates) and all(y is None or rank(x) > y for x, y in entries):
                places.append(place)
        return places

    def listed(self, letters: range) -> list[Matrix | None]:
        return [self.matrices.get(chr(letter)) for letter in letters]


def remove_by_matrices(rules: Rules, letters: int) -> Search[Step]:
    """Rule removal by natural matrices. Transposing them mirrors the rules, so one direction is enough."""
    shapes = [(3, 2, 4, 0.0), (4, 2, 3, 0.05), (5, 2, 4, 0.3), (6, 2, 4, 2.0)]
    found = yield from first_found(
        (interpret([], list(rules.values()), letters, Shape(NATURAL, *sizes)), Entrant(delay=delay))
        for *sizes, delay in shapes
    )
    if found is None:
        return None
    interpretation, places = found
    indices = list(rules)
    certificate = {"dimension": interpretation.dimension, "matrices": interpretation.listed(range(letters))}
    detail = f"dimension {interpretation.dimension}"
    return Step("natural matrices", certificate, [indices[place] for place in places], detail)


def interpret(
    weak: Collection[Rule], candidates: Sequence[Rule], letters: int, shape: Shape
) -> Search[tuple[Interpretation, list[int]]]:
    """An interpretation that increases nothing, and the places of the candidates that it decreases."""
    rows = sum(len(word) for rule in weak for word in rule) * shape.dimension
    pairs = ord(candidates[0][0][0]) >= letters
    rows += sum(len(word) for rule in candidates for word in rule) * (1 if pairs else shape.dimension) // 2
    if rows * shape.dimension**2 * shape.entries * shape.products > _MOST_CLAUSES:
        return None
    encoding = _Encoding(shape, letters, pairs)
    choices = encoding.formula.fresh(len(candidates))
    encoding.formula.require(choices)
    for (left, right), choice in [*((rule, FALSE) for rule in weak), *zip(candidates, choices)]:
        larger = yield from encoding.word(left, below=True)
        smaller = yield from encoding.word(right, below=False)
        encoding.compare(larger, smaller, choice)
    model = yield from encoding.formula.solve()
    if model is None:
        return None
    matrices = {
        letter: [[shape.semiring.value(sum(x in model for x in entry)) for entry in row] for row in matrix]
        for letter, matrix in encoding.matrices.items()
    }
    interpretation = Interpretation(shape.semiring, shape.dimension, matrices, letters)
    places = interpretation.decreasing(weak, candidates)
    return (interpretation, places) if places else None


class _Encoding:
    def __init__(self, shape: Shape, letters: int, pairs: bool) -> None:
        self.formula = Formula()
        self.matrices: dict[str, Unknown] = {}
        self._shape, self._letters, self._pairs = shape, letters, pairs
        self._products: dict[bool, dict[str, Unknown]] = {True: {}, False: {}}

    def _letter(self, letter: str) -> Unknown:
        if letter not in self.matrices:
            size, marked = range(self._shape.dimension), ord(letter) >= self._letters
            self.matrices[letter] = [
                [self._entry(i, j, marked) for j in size] for i in ([0] if marked else size)
            ]
        return self.matrices[letter]

    def _entry(self, i: int, j: int, marked: bool) -> Unary:
        if self._shape.semiring is NATURAL and not marked:
            # Affine maps are enough in practice, and their fixed rows and columns cost no clauses.
            fixed = i == 0 if self._pairs else j == 0 or i == self._shape.dimension - 1
            if fixed:
                return [TRUE] if i == j else []
        entry = ordered(self.formula, self._shape.entries)
        if self._shape.semiring is ARCTIC and i == j == 0:
            self.formula.require([entry[0]])
        return entry

    def word(self, word: str, below: bool) -> Generator[None, None, Unknown]:
        """A bound on the word's matrix, from below or from above. Products of factors are shared."""
        semiring, dimension, _, size = self._shape
        if not word:
            return [[[TRUE] if i == j else [] for j in range(dimension)] for i in range(dimension)]
        dot = semiring.at_most_dot if below else semiring.at_least_dot
        known = self._products[below]
        product, done = self._letter(word[0]), 1
        while done < len(word):
            ends = range(len(word), done, -1)
            if end := next((end for end in ends if word[:end] in known), 0):
                product = known[word[:end]]
            else:
                end = next((end for end in ends if word[done:end] in known), done + 1)
                columns = list(zip(*(known.get(word[done:end]) or self._letter(word[done]))))
                product = [[dot(self.formula, list(zip(row, c)), size) for c in columns] for row in product]
                known[word[:end]] = product
                yield
            done = end
        return product

    def compare(self, larger: Unknown, smaller: Unknown, strictly: int) -> None:
        decisive = (0, 0 if self._pairs else self._shape.dimension - 1)
        for i, rows in enumerate(zip(larger, smaller)):
            for j, (x, y) in enumerate(zip(*rows)):
                for k, literal in enumerate(y):
                    self.formula.require([-literal, *x[k : k + 1]])
                if self._shape.semiring is ARCTIC or (i, j) == decisive:
                    for k, literal in enumerate(y, 1):
                        self.formula.require([-strictly, -literal, *x[k : k + 1]])
                if self._shape.semiring is NATURAL and (i, j) == decisive:
                    self.formula.require([-strictly, *x[:1]])
