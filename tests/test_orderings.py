import random
from itertools import pairwise

import pytest

from rwlang.runtime.words.orderings import Ordering

CHAINS = [
    (Ordering(), "b aa ab ba"),
    (Ordering("weighted", (1, 3, 2**31)), "aa aaa b aaaa c"),
    (Ordering("wreath", (1, 2, 2)), "aaa b ba ab c bb"),
    (Ordering("recursive"), "aaaa b ba baa ab bb c"),
    (Ordering("rt_recursive"), "aaaa b ab aab ba bb c"),
]


@pytest.mark.parametrize(("ordering", "chain"), CHAINS)
def test_known_chains(ordering, chain):
    words = ["", *chain.translate(str.maketrans("abc", "\0\1\2")).split()]
    for u, v in pairwise(words):
        assert (ordering.compare(u, v), ordering.compare(v, u), ordering.compare(v, v)) == (-1, 1, 0)
        assert ordering.orient(u, v) == ordering.orient(v, u) == (v, u)


@pytest.mark.parametrize("ordering", [ordering for ordering, _ in CHAINS])
def test_total_and_compatible_with_concatenation(ordering):
    rng = random.Random(1)
    for _ in range(1000):
        u, v, x, y = ("".join(rng.choices("\0\1\2", k=rng.randrange(6))) for _ in range(4))
        assert (ordering.compare(u, v) == 0) == (u == v)
        assert ordering.compare(x + u + y, x + v + y) == ordering.compare(u, v)


def test_many_levels_need_no_recursion():
    word = "".join(map(chr, range(1500)))
    assert Ordering("recursive").compare(word, word[::-1]) == 1
