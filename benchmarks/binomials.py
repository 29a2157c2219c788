"""Families of commutative presentations. A word is a list of letters, numbered from the largest."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise, permutations, product
from random import Random
from typing import NamedTuple, TypeAlias

Word: TypeAlias = Sequence[int]
Vector: TypeAlias = tuple[int, ...]


class Binomials(NamedTuple):
    order: str
    weights: Vector
    relations: list[tuple[Vector, Vector]]


def _present(order: str, letters: int, relations: Iterable[tuple[Word, Word]]) -> Binomials:
    def vector(word: Word) -> Vector:
        counts = Counter(word)
        return tuple(counts[letter] for letter in range(letters))

    return Binomials(order, (1,) * letters, [(vector(u), vector(v)) for u, v in relations])


def _drawn(letters: int, count: int, word: Callable[[], Word]) -> Binomials:
    return _present("deglex", letters, [(word(), word()) for _ in range(count)])


def petri_net(places: int, transitions: int, seed: int) -> Binomials:
    """Each reversible transition takes two or three tokens and gives two or three."""
    random = Random(seed)
    return _drawn(places, transitions, lambda: random.sample(range(places), random.randint(2, 3)))


def homogeneous(letters: int, count: int, degree: int, seed: int) -> Binomials:
    random = Random(seed)
    return _drawn(letters, count, lambda: random.choices(range(letters), k=degree))


def sparse(letters: int, count: int, top: int, seed: int) -> Binomials:
    """A side has about half the letters, with exponents up to `top`."""
    random = Random(seed)

    def word() -> Word:
        return [x for x in range(letters) if random.random() < 0.5 for _ in range(random.randint(1, top))]

    return _drawn(letters, count, word)


def binary_code(length: int, dimension: int, seed: int) -> Binomials:
    """The cosets of a random linear code in systematic form."""
    random = Random(seed)
    checks = range(length - dimension)
    squares: list[tuple[Word, Word]] = [([x, x], []) for x in range(length)]
    rows = [([x], [y for y in checks if random.random() < 0.5]) for x in range(len(checks), length)]
    return _present("degrevlex", length, [*squares, *rows])


def cyclic(letters: int, left: Word, right: Word) -> Binomials:
    """One relation and all its rotations."""
    turns = [([(x + k) % letters for x in left], [(x + k) % letters for x in right]) for k in range(letters)]
    return _present("degrevlex", letters, turns)


def knapsack(items: int, low: int, high: int, seed: int) -> Binomials:
    """The monomial curve x_i = t^a_i, ordered so that normal forms have the least of t."""
    sizes = sorted(Random(seed).sample(range(low, high), items))
    curve = _present("weighted", items + 1, [([0] * size, [x]) for x, size in enumerate(sizes, 1)])
    return curve._replace(weights=(1, *sizes))


def lattice(letters: int, rank: int, top: int, seed: int) -> Binomials:
    """A random lattice, given by a basis. One more letter inverts the product of the others, so all of them cancel."""
    random = Random(seed)
    rows = [[random.randint(-top, top) for _ in range(letters)] for _ in range(rank)]
    moves = [
        (
            [x for x, e in enumerate(row, 1) for _ in range(e)],
            [x for x, e in enumerate(row, 1) for _ in range(-e)],
        )
        for row in rows
    ]
    return _present("degrevlex", letters + 1, [*moves, (range(letters + 1), [])])


def adjacent_minors(rows: int, columns: int) -> Binomials:
    corners = [row * columns + column for row in range(rows - 1) for column in range(columns - 1)]
    minors = [([x, x + columns + 1], [x + 1, x + columns]) for x in corners]
    return _present("degrevlex", rows * columns, minors)


def tables(*shape: int) -> Binomials:
    """Moves that keep the line sums of a three-way table: a cycle in one slice, undone in another."""
    cells = {cell: letter for letter, cell in enumerate(product(*map(range, shape)))}
    moves: set[tuple[Word, Word]] = set()
    for axis in range(3):
        height, width = shape[:axis] + shape[axis + 1 :]
        for length in range(2, min(height, width) + 1):
            for slices, rows, columns in product(
                combinations(range(shape[axis]), 2),
                combinations(range(height), length),
                permutations(range(width), length),
            ):
                halves = list(zip(rows, columns)), list(zip(rows, columns[1:] + columns[:1]))
                u, v = sorted(
                    tuple(
                        sorted(
                            cells[(*at[:axis], k, *at[axis:])] for k, half in zip(ks, halves) for at in half
                        )
                    )
                    for ks in (slices, slices[::-1])
                )
                moves.add((u, v))
    return _present("degrevlex", len(cells), sorted(moves))


def mayr_meyer(levels: int, base: int, order: str) -> Binomials:
    """Mayr and Meyer's counter (1982): each level squares the number that the one below counts to."""
    names = ["s0", "f0", *(f"{kind}0{i}" for kind in "cb" for i in "1234")]
    relations = [(["s0", f"c0{i}"], ["f0", f"c0{i}", *[f"b0{i}"] * base]) for i in "1234"]
    # Capitals belong to the new level, and small letters to the one below.
    steps = [
        "S = Q1 s c1",
        "Q1 f c1 b1 = Q2 s c2",
        "Q2 f c2 = Q3 f c3",
        "Q3 s c3 b1 = Q2 s c2 b4",
        "Q3 s c3 = Q4 f c4 b4",
        "Q4 s c4 = F",
        *(f"Q2 C{i} f b2 = Q2 C{i} B{i} f b3" for i in "1234"),
    ]
    for below, level in pairwise(range(levels + 1)):
        names += [f"s{level}", f"f{level}", *(f"{kind}{level}{i}" for kind in "qcb" for i in "1234")]
        for step in steps:
            u, v = (
                [f"{x[0].lower()}{level if x[0].isupper() else below}{x[1:]}" for x in side.split()]
                for side in step.split("=")
            )
            relations.append((u, v))
    rank = names[::-1].index
    return _present(order, len(names), [([*map(rank, u)], [*map(rank, v)]) for u, v in relations])
