"""The kernel against the Python engine, and both against the definition of a reduced convergent system."""

from random import Random

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.commutative.completion import ballantyne_lankford
from rwlang.runtime.commutative.plain_completion import PlainCompletion
from rwlang.runtime.commutative.reduction import Reducer, apply
from rwlang.runtime.commutative.vectors import Ordering, divides, overlap, times

orderings = pytest.mark.parametrize("name", ["deglex", "degrevlex", "lex", "weighted"])
needs_kernel = pytest.mark.skipif(not kernels.available(), reason="needs the kernel")


def presentation(seed, name, letters=4, count=3, support=3):
    random = Random(seed)
    weights = tuple(random.randint(1, 4) if name == "weighted" else 1 for _ in range(letters))
    # With many letters, those in use share their bits in a 64-bit mask.
    used = [i for i in range(letters) if letters < 64 or i % 64 < 3]

    def word():
        chosen = random.sample(used, support)
        return tuple(random.randint(0, 3) if i in chosen else 0 for i in range(letters))

    return [(word(), word()) for _ in range(count)], Ordering.named(name, weights)


def plain(relations, ordering):
    engine = PlainCompletion(ordering)
    for u, v in relations:
        engine.add(u, v)
    return engine


def finished(engine):
    engine.run(Budget(20))
    return engine.rules()


def stepwise(rules, w):
    while rule := next((rule for rule in rules if divides(rule[0], w)), None):
        w = apply(rule, w)
    return w


def textbook(relations, ordering):
    """Every pair is tried, with no criterion."""
    rules, waiting = [], list(relations)
    while waiting:
        waiting.sort(key=lambda pair: -sum(pair[0]) - sum(pair[1]))
        u, v = (stepwise(rules, side) for side in waiting.pop())
        if u != v:
            new = ordering.orient(u, v)
            waiting += [(apply(old, top := overlap(old[0], new[0])), apply(new, top)) for old in rules]
            rules.append(new)
    lefts = [u for u, _ in rules if not any(other != u and divides(other, u) for other, _ in rules)]
    return [(left, stepwise(rules, left)) for left in sorted(lefts, key=ordering.key)]


@orderings
def test_the_criteria_lose_nothing(name):
    for seed in range(25):
        given = presentation(seed, name, letters=3)
        assert finished(plain(*given)) == textbook(*given), seed


@needs_kernel
@orderings
@pytest.mark.parametrize(
    ("letters", "count", "seeds"), [(4, 3, 25), (5, 4, 6), (9, 4, 4), (70, 3, 4), (131, 3, 2)]
)
def test_the_engines_agree(name, letters, count, seeds):
    for seed in range(seeds):
        given = presentation(seed, name, letters, count)
        assert finished(ballantyne_lankford(*given)) == finished(plain(*given)), seed


@orderings
@pytest.mark.parametrize("scale", [2**14 // 4, 2**14, 2**30 // 4, 2**30, 10**60])
def test_scaled_relations_give_scaled_rules(name, scale):
    """The first and third scales fit a width at the start, and can overflow it on the way."""

    def scaled(rules):
        return [(times(scale, u), times(scale, v)) for u, v in rules]

    for seed in range(8):
        relations, ordering = presentation(seed, name)
        expected = scaled(finished(plain(relations, ordering)))
        assert finished(ballantyne_lankford(scaled(relations), ordering)) == expected, seed


def test_one_completion_passes_through_every_width():
    unit = [tuple(int(i == j) for j in range(8)) for i in range(8)]
    relations = [(unit[i], times(1000, unit[i + 1])) for i in range(7)]
    rules = finished(ballantyne_lankford(relations, Ordering.named("lex", (1,) * 8)))
    assert rules == [(unit[7 - k], times(1000**k, unit[7])) for k in range(1, 8)]


class Fuse:
    """Cancels at the given look."""

    def __init__(self, looks):
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


@orderings
@pytest.mark.parametrize("start", [plain, ballantyne_lankford])
def test_stop_and_resume(name, start):
    stops = 0
    for seed in range(8):
        given = presentation(seed, name)
        engine, limit = start(*given), 0
        while not engine.done:
            limit += 1
            try:
                engine.run(Budget(max_rules=limit, cancel=Fuse(limit)))
            except OutOfBudget:
                stops += 1
        assert engine.rules() == finished(plain(*given)), seed
    assert stops > 8


@orderings
def test_a_relation_can_be_added_late(name):
    for seed in range(8):
        relations, ordering = presentation(seed, name)
        engine = ballantyne_lankford(relations[1:], ordering)
        finished(engine)
        engine.add(*relations[0])
        assert finished(engine) == finished(plain(relations, ordering)), seed


@orderings
def test_long_reductions_agree_with_single_steps(name):
    for seed in range(15):
        rules, random = finished(plain(*presentation(seed, name))), Random(seed)
        w = tuple(random.choice([0, 1, 2, 300]) for _ in range(4))
        assert Reducer(rules).reduce(w, Budget(20)) == stepwise(rules, w), seed
        huge = Reducer(rules).reduce(tuple(10**60 if e > 2 else e for e in w), Budget(20))
        assert not any(divides(left, huge) for left, _ in rules)


@pytest.mark.parametrize("catalysts", [1, 2, 3])
def test_rules_that_feed_each_other_through_a_catalyst(catalysts):
    """a x -> y and b y -> c x."""
    rules = [((1, 0, 0, 1, 0), (0, 0, 0, 0, 1)), ((0, 1, 0, 0, 1), (0, 0, 1, 1, 0))]
    n = 10**60
    assert Reducer(rules).reduce((n, n, 0, catalysts, 0), Budget(20)) == (0, 0, n, catalysts, 0)
    engine = ballantyne_lankford(rules, Ordering.named("lex", (1,) * 5))
    finished(engine)
    assert engine.reduce((n, n, 0, catalysts, 0), Budget(20)) == (0, 0, n, catalysts, 0)
