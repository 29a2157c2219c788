import math
import random
from fractions import Fraction

import pytest

from rwlang.runtime.budget import Budget
from rwlang.runtime.series import count_walks, series_text, walk_series


def gcd_degree(p, q):
    while any(q):
        while not q[-1]:
            q = q[:-1]
        while len(p) >= len(q):
            factor = Fraction(p[-1]) / q[-1]
            p = [a - factor * b for a, b in zip(p, [0] * (len(p) - len(q)) + q)][:-1]
        p, q = q, p
    return len(p) - 1


@pytest.mark.parametrize("seed", range(200))
def test_series_counts_the_walks_in_lowest_terms(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 25)
    graph = [rng.choices(range(size), k=rng.choice([0, 1, 1, 1, 2, 2, 3])) for _ in range(size)]
    numerator, denominator = walk_series(graph, Budget())
    terms = 3 * size
    counts = (count_walks(graph, terms, Budget()) + [0] * terms)[:terms]
    product = [sum(q * a for q, a in zip(denominator, counts[n::-1])) for n in range(terms)]
    assert product == numerator + [0] * (terms - len(numerator))
    assert denominator[0] == 1 and denominator[-1] and numerator[-1]
    assert gcd_degree(numerator, denominator) == 0


@pytest.mark.parametrize("n", [61, 200])
def test_a_recurrence_that_fails_late_is_not_believed(n):
    """The binary words without n ones in a row look like all binary words up to length n - 1."""
    graph = [[0, ones + 1] for ones in range(n - 1)] + [[0]]
    assert walk_series(graph, Budget()) == ([1] * n, [1] + [-1] * n)


def test_coefficients_larger_than_the_first_primes():
    n = 150
    graph = [list(range(vertex, n)) for vertex in range(n)]
    assert walk_series(graph, Budget()) == ([1], [(-1) ** k * math.comb(n, k) for k in range(n + 1)])


@pytest.mark.parametrize(
    ("numerator", "denominator", "text"),
    [
        ([1, 1], [1, -3], "(1 + t) / (1 - 3t)"),
        ([1], [1, -2, 1], "1 / (1 - 2t + t^2)"),
        ([1, 2, 0, 1], [1], "1 + 2t + t^3"),
        ([0, 2], [1, -1], "2t / (1 - t)"),
        ([-1, 0, -1], [1], "-1 - t^2"),
        ([0], [1], "0"),
    ],
)
def test_text(numerator, denominator, text):
    assert series_text(numerator, denominator) == text
