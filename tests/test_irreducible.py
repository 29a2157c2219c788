import itertools
import math
import random

import pytest

from rwlang.runtime.answer import INFINITE
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.words.irreducible import DEAD, Irreducibles


def automaton(letters, sides):
    ranked = ["".join(chr(ord(letter) - ord("a")) for letter in side) for side in sides.split()]
    return Irreducibles(letters, ranked, Budget())


def words_up_to(letters, longest):
    for length in range(longest + 1):
        yield from map("".join, itertools.product(map(chr, range(letters)), repeat=length))


@pytest.mark.parametrize("seed", range(150))
def test_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    letters = rng.randint(1, 3)
    alphabet = [chr(rank) for rank in range(letters)]
    sides = ["".join(rng.choices(alphabet, k=rng.choice([1, 2, 2, 3, 3, 3, 4]))) for _ in range(seed % 9)]
    expected = [word for word in words_up_to(letters, 7) if not any(side in word for side in sides)]
    words = Irreducibles(letters, iter(sides), Budget())

    assert words.first(len(expected), Budget()) == expected
    assert words.first(3, Budget()) == expected[:3]
    assert words.growth(7, Budget()) == [sum(len(word) == n for word in expected) for n in range(8)]

    # A word as long as there are states repeats one, and can be pumped.
    growth = words.growth(2 * len(words.moves) + 2, Budget())
    assert words.count(Budget()) == (INFINITE if growth[-1] else sum(growth))

    numerator, denominator = words.series(Budget())
    product = [sum(q * a for q, a in zip(denominator, growth[n::-1])) for n in range(len(growth))]
    assert product == numerator + [0] * (len(growth) - len(numerator))


def test_moves():
    assert automaton(2, "ba").moves == [(0, 1), (DEAD, 1)]


def test_free_group():
    assert automaton(4, "ab ba cd dc").series(Budget()) == ([1, 1], [1, -3])


def test_finite_language():
    words = automaton(2, "aa bb bab")
    assert words.count(Budget()) == len(words.first(100, Budget())) == 6
    assert words.growth(5, Budget()) == [1, 2, 2, 1, 0, 0]
    assert words.series(Budget()) == ([1, 2, 2, 1], [1])


def test_empty_left_side_leaves_no_word():
    words = Irreducibles(2, ["\0", ""], Budget())
    assert words.count(Budget()) == 0
    assert words.first(5, Budget()) == []
    assert words.growth(2, Budget()) == [0, 0, 0]
    assert words.series(Budget()) == ([0], [1])


def test_no_letters_leave_the_empty_word():
    words = automaton(0, "")
    assert words.count(Budget()) == 1
    assert words.first(5, Budget()) == [""]
    assert words.series(Budget()) == ([1], [1])


def test_count_is_exact_past_64_bits():
    n = 30
    sides = [chr(i) * 2 for i in range(n)]
    sides += [chr(i) + chr(j) for i in range(n) for j in range(i - 1)]
    sides += ["".join(map(chr, range(i, j - 1, -1))) + chr(i) for i in range(n) for j in range(i)]
    assert Irreducibles(n, sides, Budget()).count(Budget()) == math.factorial(n + 1)


def test_long_left_side():
    words = automaton(1, "a" * 20_000)
    assert words.count(Budget()) == 20_000
    assert words.series(Budget()) == ([1] * 20_000, [1])


@pytest.mark.parametrize("question", ["count", "series", "first", "growth"])
def test_stops_on_budget(question):
    arguments = (10**6,) if question in ("first", "growth") else ()
    with pytest.raises(OutOfBudget):
        getattr(automaton(2, "aa"), question)(*arguments, Budget(0))
