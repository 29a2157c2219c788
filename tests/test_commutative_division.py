"""Division by high powers in commutative monoids."""

from random import Random

import pytest

from rwlang import Interpreter
from rwlang.runtime.budget import Budget
from rwlang.runtime.commutative import division

N = 10**60
ORDERS = ["deglex b < a < c", "degrevlex a > b > c", "lex c > a > b", "weighted a:2 < b:1 < c:3"]


@pytest.mark.parametrize("seed", range(60))
def test_division_in_parts_agrees_with_division_at_once(seed, monkeypatch):
    rng = Random(seed)

    def vector(most):
        return tuple(rng.randint(0, most) * (rng.random() < 0.7) for _ in "abc")

    def word():
        return " ".join(f"{letter}^{e}" for letter, e in zip("abc", vector(3)))

    rw = Interpreter()
    relations = ", ".join(f"{word()} = {word()}" for _ in range(rng.randint(1, 2)))
    rw.run(f"commutative monoid M = <a, b, c | {relations}>; order {ORDERS[seed % 4]}")
    system, budget = rw["M"]._draft.system, Budget()
    for divisor in (vector(9), vector(9)):
        monkeypatch.setattr(division, "HIGHEST_POWER", 9)
        whole = division.Division(system, divisor, budget)
        monkeypatch.setattr(division, "HIGHEST_POWER", 1)
        parts = division.Division(system, divisor, budget)
        assert parts.cancels() == whole.cancels()
        for w in (vector(14) for _ in range(10)):
            assert parts.quotient(w, budget) == whole.quotient(w, budget)


@pytest.mark.parametrize(
    ("relations", "goal", "value"),
    [
        ("ab = c", f"a^{N} ?x = c^{N}", {"x": [0, N, 0]}),
        ("ab = c", f"a^{N + 1} ?x = c^{N}", False),
        ("ab = c", f"a^{N} b^{N - 7} ?x = c^{N}", {"x": [0, 7, 0]}),
        ("ab = c", f"a^{N} ?x = c^{N} ?y", {"x": [0, N, 0], "y": [0, 0, 0]}),
        ("a^3 = b^2", f"a^{3 * N} ?x = b^{2 * N + 1}", {"x": [0, 1, 0]}),
        ("ab = 1", f"a^{N} ?x = c", {"x": [0, N, 1]}),
        ("a^2 b = ac", f"a^{N + 1} ?x = a c^{N}", {"x": [0, N, 0]}),
        ("a^2 b = ac", f"a^{N + 2} ?x = a c^{N}", False),
        (f"a^{N} = a^{N + 1}", f"a^{3 * N} ?x = a^{N} b", {"x": [0, 1, 0]}),
    ],
)
def test_a_huge_power_divides(relations, goal, value):
    text = f"commutative monoid M = <a, b, c | {relations}>; unify {goal}"
    assert Interpreter(timeout=20).run(text)[0].value == value
