import random
from contextlib import suppress
from itertools import product

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.words.completion import knuth_bendix
from rwlang.runtime.words.orderings import Ordering

a, b, c = "\0\1\2"
ORDERINGS = [
    Ordering(),
    Ordering("weighted", (3, 1, 2)),
    Ordering("recursive"),
    Ordering("rt_recursive"),
    Ordering("wreath", (2, 0, 2)),
]
PSL_2_7 = [(a * 2, ""), (b * 3, ""), ((a + b) * 7, ""), ((a + b + a + b + b) * 4, "")]
needs_kernel = pytest.mark.skipif(not kernels.available(), reason="needs the kernel")


@pytest.fixture(params=["python", pytest.param("native", marks=needs_kernel)])
def engine(request, monkeypatch):
    monkeypatch.setenv("RW_ENGINE", request.param)


def naive_reduce(word, rules):
    while rule := next((rule for rule in rules if rule[0] in word), None):
        word = word.replace(*rule, 1)
    return word


def assert_reduced_and_convergent(rules, relations, ordering):
    pairs = list(relations)
    for (l1, r1), (l2, r2) in product(rules, repeat=2):
        assert ordering.compare(l1, r1) > 0
        assert l2 not in r1 and (l1 == l2 or l2 not in l1)
        pairs += [(r1 + l2[k:], l1[:-k] + r2) for k in range(1, len(l2)) if l1.endswith(l2[:k])]
    for u, v in pairs:
        assert naive_reduce(u, rules) == naive_reduce(v, rules)


def random_presentation(rng):
    inverses = rng.choice([{}, {0: 1, 1: 0}, {0: 2, 2: 0, 1: 1}])
    sides = ["".join(rng.choices(a + b + c, k=rng.randrange(6))) for _ in range(6)]
    return [(chr(x) + chr(y), "") for x, y in inverses.items()] + list(zip(sides[:3], sides[3:])), inverses


@pytest.mark.parametrize("in_batches", [False, True], ids=["alone", "in batches"])
@pytest.mark.parametrize("ordering", ORDERINGS, ids=lambda ordering: ordering.name)
def test_random_presentations_agree_with_plain_engine_without_hints(ordering, in_batches, request):
    if in_batches:
        request.getfixturevalue("words_in_batches")
    rng = random.Random(7)
    finished = 0
    for _ in range(50):
        relations, inverses = random_presentation(rng)
        plain = knuth_bendix(3, relations, ordering, trace=lambda *event: None)
        with suppress(OutOfBudget):
            plain.run(Budget(0.1, max_rules=25))
        if plain.done:
            finished += 1
            hinted = knuth_bendix(3, relations, ordering, inverses)
            hinted.run(Budget(20))
            assert hinted.rules() == plain.rules()
            assert_reduced_and_convergent(plain.rules(), relations, ordering)
    assert finished >= 15


@pytest.mark.parametrize(
    ("relations", "ordering"),
    [
        pytest.param([(a + b * 5000 + c, b), (a * 2, a), (c * 2, "")], "shortlex", id="long words"),
        pytest.param([(b, a * 40), (c, b * 3), (a * 130, ""), (c * 2, b)], "recursive", id="growing words"),
    ],
)
def test_words_that_a_batch_leaves_out_are_reduced_alone(relations, ordering, words_in_batches):
    plain = knuth_bendix(3, relations, Ordering(ordering), trace=lambda *event: None)
    native = knuth_bendix(3, relations, Ordering(ordering))
    plain.run(Budget(100))
    native.run(Budget(100))
    assert native.rules() == plain.rules()


def test_stopping_and_resuming_changes_nothing(engine):
    whole, sliced = (knuth_bendix(2, PSL_2_7, Ordering()) for _ in range(2))
    whole.run(Budget(20))
    with pytest.raises(OutOfBudget, match="max_rules"):
        sliced.run(Budget(max_rules=8))
    word = (a + b + b + a + b) * 9
    assert whole.reduce(sliced.reduce(word, Budget()), Budget()) == whole.reduce(word, Budget())
    for _ in range(100_000):
        with suppress(OutOfBudget):
            sliced.run(Budget().slice(0))
            break
    assert sliced.done and sliced.pending == 0
    assert sliced.rules() == whole.rules()
    assert_reduced_and_convergent(whole.rules(), PSL_2_7, Ordering())


def test_divergence_ends_at_the_timeout(engine):
    braid = knuth_bendix(2, [(a + b + a, b + a + b)], Ordering())
    with pytest.raises(OutOfBudget, match="timed out"):
        braid.run(Budget(0.05))
    assert not braid.done


def test_exponential_reduction_stops(engine):
    doubling = knuth_bendix(2, [(a + b, b + a + a)], Ordering("recursive"))
    doubling.run(Budget())
    assert doubling.reduce(a + b * 10, Budget()) == b * 10 + a * 1024
    with pytest.raises(OutOfBudget):
        doubling.reduce(a + b * 60, Budget(0.02))


@pytest.mark.parametrize("letters", [0, 50_000])
def test_extreme_alphabets(engine, letters):
    relations = [(chr(x) * 2, "") for x in range(0, letters, 10)]
    system = knuth_bendix(letters, relations, Ordering())
    system.run(Budget(20))
    assert system.rules() == relations
    word = "".join(left[0] for left, _ in relations)
    assert system.reduce(word + word[::-1], Budget()) == ""


def test_trace_tells_the_left_sides():
    events = []
    system = knuth_bendix(2, PSL_2_7, Ordering(), trace=lambda *event: events.append(event))
    system.run(Budget(20))
    added, dropped = ({u for event, u, _ in events if event == kind} for kind in ("rule", "drop"))
    assert dropped and any(event == "pair" for event, _, _ in events)
    assert added - dropped == {left for left, _ in system.rules()}
