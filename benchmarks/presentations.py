"""Presentations of known groups and monoids. A word is a string of ranks, as in the runtime."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, permutations
from random import Random
from typing import NamedTuple, TypeAlias

Relation: TypeAlias = tuple[str, str]


class Presentation(NamedTuple):
    """`relations` leaves out the laws that `inverses` implies."""

    letters: int
    relations: Sequence[Relation]
    inverses: Mapping[int, int]

    def all_relations(self) -> list[Relation]:
        return [(chr(x) + chr(y), "") for x, y in sorted(self.inverses.items())] + list(self.relations)


def generators(count: int) -> list[str]:
    return [chr(rank) for rank in range(count)]


def _relators(*words: str) -> list[Relation]:
    return [(word, "") for word in words]


def _commuting(word: str, others: Iterable[str]) -> list[Relation]:
    return [(word + other, other + word) for other in others]


def _paired(letters: int) -> dict[int, int]:
    """Inverses for the letters a, A, b, B, ..."""
    return {rank: rank ^ 1 for rank in range(letters)}


def coxeter(rank: int, bonds: Mapping[tuple[int, int], int]) -> Presentation:
    """`bonds[i, j]`, for i < j, is the order of the product of two generators that do not commute."""
    relations = []
    for i, j in combinations(range(rank), 2):
        m = bonds.get((i, j), 2)
        relations.append((((chr(j) + chr(i)) * m)[:m], ((chr(i) + chr(j)) * m)[:m]))
    return Presentation(rank, relations, {i: i for i in range(rank)})


def coxeter_a(n: int) -> Presentation:
    return coxeter(n, {(i, i + 1): 3 for i in range(n - 1)})


def coxeter_b(n: int) -> Presentation:
    return coxeter(n, {(i, i + 1): 3 if i else 4 for i in range(n - 1)})


def coxeter_e(n: int, reverse: bool = False) -> Presentation:
    """In Bourbaki's numbering, or its reverse."""
    edges = [(0, 2), (1, 3), *((i, i + 1) for i in range(2, n - 1))]
    return coxeter(n, {(n - 1 - j, n - 1 - i) if reverse else (i, j): 3 for i, j in edges})


def fibonacci(r: int, n: int) -> Presentation:
    """F(r, n): each of n generators in a circle is the product of the r before it."""
    x = generators(2 * n)[::2]
    relations = [("".join(x[(i + k) % n] for k in range(r)), x[(i + r) % n]) for i in range(n)]
    return Presentation(2 * n, relations, _paired(2 * n))


def reduced_word(random: Random, length: int, letters: str = "ab", *, cyclically: bool = False) -> str:
    """A random one, with capitals for the inverses."""
    word = ""
    while len(word) < length:
        neighbours = word[-1:] + (word[:1] if cyclically and len(word) == length - 1 else "")
        word += random.choice([x for x in letters + letters.upper() if x.swapcase() not in neighbours])
    return word


def by_relators(*words: str) -> Presentation:
    """A group whose relators are spelt in a, b, c, ..., with capitals for the inverses."""
    ranks = {x: 2 * (ord(x.lower()) - ord("a")) + x.isupper() for word in words for x in word}
    letters = max(ranks.values()) // 2 * 2 + 2
    relators = ("".join(chr(ranks[x]) for x in word) for word in words)
    return Presentation(letters, _relators(*relators), _paired(letters))


def psl2(p: int) -> Presentation:
    """PSL(2, p) for an odd prime, after Behr and Mennicke."""
    s, _, t = generators(3)
    relations = _relators(s * p, (s + t) * 3, (s * 2 + t + s * ((p + 1) // 2) + t) * 3)
    return Presentation(3, relations, {0: 1, 1: 0, 2: 2})


def mathieu_11() -> Presentation:
    a, b, B = generators(3)
    ab, aB, abb = a + b, a + B, a + b + b
    relations = _relators(b * 4, ab * 11, abb * 6, ab * 2 + aB + ab + abb + aB + ab + aB * 2)
    return Presentation(3, relations, {0: 0, 1: 2, 2: 1})


def mathieu_12() -> Presentation:
    a, b, B = generators(3)
    ab, aB = a + b, a + B
    relations = _relators(b * 3, ab * 11, (aB + ab) * 6, (ab * 2 + aB) * 6, (aB * 2 + ab * 2) * 5)
    return Presentation(3, relations, {0: 0, 1: 2, 2: 1})


def coxeter_moser(p: int, q: int, r: int, s: int) -> Presentation:
    """The group (p, q | r, s)."""
    a, A, b, _ = generators(4)
    return Presentation(4, _relators(a * p, b * q, (a + b) * r, (A + b) * s), _paired(4))


def hurwitz(n: int) -> Presentation:
    """The group (2, 3, 7; n), in which the commutator of the generators has order n."""
    a, b, B = generators(3)
    return Presentation(3, _relators(b * 3, (a + b) * 7, (a + B + a + b) * n), {0: 0, 1: 2, 2: 1})


def burnside_2_4() -> Presentation:
    """The largest group of exponent 4 on two generators, by fourth powers."""
    a, A, b, B = generators(4)
    words = [
        a,
        b,
        a + b,
        a + B,
        a + a + b,
        a + b + b,
        a + a + b + b,
        A + B + a + b,
        A + b + a + b,
        a + B + a + b,
    ]
    return Presentation(4, _relators(*(word * 4 for word in words)), _paired(4))


def neumann(level: int) -> Presentation:
    """B. H. Neumann's trivial groups. Each level puts the relators of the one below for the generators."""

    def inverse(word: str) -> str:
        return "".join(chr(ord(letter) ^ 1) for letter in reversed(word))

    words = generators(6)[::2]
    for _ in range(level):
        words = [inverse(x) + y + x + inverse(y) * 2 for x, y in zip(words, words[1:] + words[:1])]
    return Presentation(6, _relators(*words), _paired(6))


def full_transformation(n: int) -> Presentation:
    """All maps on n >= 4 points: Carmichael's relations for the transpositions (1 i), then Aizenstat's."""
    *star, t = generators(n)  # t sends 2 to 1
    x = dict(enumerate(star, start=2))

    def swap(i: int, j: int) -> str:
        return x[i] + x[j] + x[i]

    relations = _relators(
        *(a * 2 for a in star),
        *((a + b) * 3 for a, b in zip(star, star[1:] + star[:1])),
        *((a + b + a + c) * 2 for a, b, c in permutations(star, 3)),
    )
    merge, exchange = t + swap(2, 3) + t, x[3] + swap(2, 4)
    relations += [
        (x[2] + t, t),
        ((t + x[3]) * 2, t),
        (merge + swap(2, 3), merge),
        (swap(2, 3) + merge, merge),
        ((t + exchange) * 2, (exchange + t) * 2),
        *_commuting(t, (swap(i, i + 1) for i in range(3, n))),
    ]
    return Presentation(n, relations, {})


def jones(n: int) -> Presentation:
    """The Temperley-Lieb diagrams on n strands."""
    e = generators(n - 1)
    relations = [(x * 2, x) for x in e]
    for i, j in combinations(range(n - 1), 2):
        x, y = e[i], e[j]
        relations += [(x + y + x, x), (y + x + y, y)] if j == i + 1 else [(y + x, x + y)]
    return Presentation(n - 1, relations, {})


def rook(n: int) -> Presentation:
    """The partial permutations of n >= 2 points, after Popova."""
    *s, e = generators(n)
    both = e + s[0] + e
    relations = coxeter_a(n - 1).all_relations()
    relations += [(e * 2, e), (both + s[0], both), (s[0] + both, both), *_commuting(e, s[1:])]
    return Presentation(n, relations, {})


def partition(n: int) -> Presentation:
    """The partition monoid of degree n >= 4, after East: the rook monoid and t, which joins two points."""
    *s, e, t = generators(n + 1)
    exchange = s[1] + s[2] + s[0] + s[1]
    conjugates = [s[1] + t + s[1], s[1] + s[0] + e + s[0] + s[1], exchange + t + exchange]
    relations = [*rook(n).relations, (t * 2, t), (e + t + e, e), (t + e + t, t), (t + s[0], t), (s[0] + t, t)]
    return Presentation(n + 1, relations + _commuting(t, s[2:] + conjugates), {})
