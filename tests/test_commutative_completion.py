"""The kernel against the Python engine, and both against the definition of a reduced convergent system."""

import sys
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from random import Random
from threading import get_ident

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.commutative.cancelling import Cancelling, cancellable
from rwlang.runtime.commutative.completion import ballantyne_lankford
from rwlang.runtime.commutative.plain_completion import PlainCompletion
from rwlang.runtime.commutative.reduction import Reducer, apply
from rwlang.runtime.commutative.vectors import Ordering, divides, overlap, times, unit

sys.path.insert(0, str(Path(__file__).parents[1] / "benchmarks"))

import binomials as b

if kernels.available():
    from rwlang.runtime import _native
    from rwlang.runtime.commutative.native_completion import NativeCompletion

INSTRUCTIONS = _native.vector_instructions() if kernels.available() else []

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


def from_family(binomials):
    return binomials.relations, Ordering.named(binomials.order, binomials.weights)


def loaded(engine, relations, ordering, cancels):
    for u, v in relations:
        engine.add(u, v)
    if cancels:
        engine.allow(Cancelling.proved(relations, ordering))
    return engine


def plain(relations, ordering, cancels=False):
    return loaded(PlainCompletion(ordering), relations, ordering, cancels)


def native(relations, ordering, instructions=None, cancels=True):
    return loaded(NativeCompletion(ordering, instructions), relations, ordering, cancels)


def finished(engine):
    engine.run(Budget(300))
    return engine.rules()


@cache
def reference(relations, ordering):
    return finished(plain(relations, ordering))


def scaled(scale, rules):
    return [(times(scale, u), times(scale, v)) for u, v in rules]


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
    ("letters", "count", "seeds"), [(4, 3, 25), (5, 4, 6), (9, 4, 4), (33, 4, 3), (70, 3, 4), (131, 3, 2)]
)
def test_the_engines_agree(name, letters, count, seeds):
    for seed in range(seeds):
        given = presentation(seed, name, letters, count)
        expected = finished(plain(*given))
        for instructions in INSTRUCTIONS:
            assert finished(native(*given, instructions)) == expected, (seed, instructions)


@needs_kernel
@pytest.mark.parametrize("scale", [1, 100, 2**15], ids=["8 bits", "16 bits", "32 bits"])
@pytest.mark.parametrize(
    "family",
    [
        pytest.param(b.adjacent_minors(4, 4), id="minors"),
        pytest.param(b.binary_code(13, 6, seed=1), id="code"),
        pytest.param(b.sparse(5, 4, top=12, seed=4), id="sparse"),
        pytest.param(b.knapsack(6, 100, 320, seed=1), id="knapsack"),
        pytest.param(b.mayr_meyer(1, 3, "lex"), id="Mayr-Meyer"),
    ],
)
def test_the_engines_agree_where_the_tree_splits_and_pairs_come_in_batches(family, scale):
    relations, ordering = from_family(family)
    expected = scaled(scale, reference(tuple(relations), ordering))
    assert len(expected) > 64
    for instructions in INSTRUCTIONS:
        assert finished(native(scaled(scale, relations), ordering, instructions)) == expected, instructions


@needs_kernel
def test_left_sides_that_no_split_halves():
    """Each split parts one square from the rest, until the tree may grow no deeper."""
    letters = 200
    squares = [(times(2, unit(i, letters)), unit(i, letters)) for i in range(letters)]
    engine = native([*squares, (unit(150, letters), (0,) * letters)], Ordering((1,) * letters))
    assert len(finished(engine)) == letters
    assert engine.reduce((5,) * letters, Budget()) == (1,) * 150 + (0,) + (1,) * 49


@needs_kernel
def test_instructions_that_the_processor_lacks_are_refused():
    assert INSTRUCTIONS[0] == "portable"
    with pytest.raises(ValueError, match="lacks"):
        NativeCompletion(Ordering((1,)), "abacus")


@orderings
@pytest.mark.parametrize("scale", [2**6 // 4, 2**6, 2**14 // 4, 2**14, 2**30 // 4, 2**30, 10**60])
def test_scaled_relations_give_scaled_rules(name, scale):
    """Every other scale fits a width at the start, and can overflow it on the way."""
    for seed in range(8):
        relations, ordering = presentation(seed, name)
        expected = scaled(scale, finished(plain(relations, ordering)))
        assert finished(ballantyne_lankford(scaled(scale, relations), ordering)) == expected, seed


def test_one_completion_passes_through_every_width():
    relations = [(unit(i, 8), times(50, unit(i + 1, 8))) for i in range(7)]
    rules = finished(ballantyne_lankford(relations, Ordering.named("lex", (1,) * 8)))
    assert rules == [(unit(7 - k, 8), times(50**k, unit(7, 8))) for k in range(1, 8)]


@needs_kernel
@pytest.mark.parametrize("scale", [8, 8 * 2**8], ids=["to 16 bits", "to 32 bits"])
def test_rules_that_await_their_pairs_get_them_after_widening(scale):
    """Each of these overflows while a batch is being made into rules."""
    for seed, letters, count in [(52, 4, 3), (9, 5, 4), (22, 5, 4)]:
        relations, ordering = presentation(seed, "lex", letters, count)
        expected = scaled(scale, reference(tuple(relations), ordering))
        assert finished(native(scaled(scale, relations), ordering)) == expected, seed


def test_a_word_may_outgrow_the_width_of_the_rules():
    engine = ballantyne_lankford([((1, 0), (0, 50))], Ordering.named("lex", (1, 1)))
    finished(engine)
    for count in (1, 2, 63, 1000, 2**29, 2**70):
        assert engine.reduce((count, 0), Budget(20)) == (0, 50 * count)
        assert engine.done


@pytest.mark.parametrize("start", [plain, ballantyne_lankford])
def test_a_pair_that_grows_heavier_waits_for_its_turn(start):
    """Made rules at once, such pairs bring exponents beyond 2^30."""
    engine = start(*from_family(b.cyclic(11, [0, 2, 3], [1, 5])._replace(order="lex")))
    engine.run(Budget(300, max_rules=300))
    assert engine.rule_count == 56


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


@pytest.mark.parametrize(
    "prepare", [Cancelling.proved, partial(ballantyne_lankford, trace=print)], ids=["cancelling", "adding"]
)
def test_preparing_many_relations_heeds_the_budget_in_force(prepare):
    letters = 100
    chain = [(unit(i, letters), unit(i + 1, letters)) for i in range(letters - 1)]
    with Budget(cancel=Fuse(2)).in_force(), pytest.raises(OutOfBudget, match="interrupted"):
        prepare(chain, Ordering((1,) * letters))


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


@pytest.mark.parametrize(
    ("relations", "expected"),
    [
        pytest.param("", "abcd", id="free"),
        pytest.param("ab=1 cc=cd", "ab", id="inverses"),
        pytest.param("cd=a ab=1", "abcd", id="factors of a unit"),
        pytest.param("a=bc b=dd", "abcd", id="definitions"),
        pytest.param("a=bc cc=c", "bd", id="defined by a letter that does not cancel"),
        pytest.param("a=ab", "cd", id="no definition"),
        pytest.param("a=bc b=ad", "", id="definitions in a circle"),
        pytest.param("a=bb a=bc", "d", id="defined twice"),
        pytest.param("a=bc aa=a", "d", id="bound through a definition"),
        pytest.param("aa=bb ac=ac", "cd", id="equal sides"),
    ],
)
def test_which_letters_are_proved_to_cancel(relations, expected):
    sides = [[tuple(map(side.count, "abcd")) for side in text.split("=")] for text in relations.split()]
    assert cancellable(sides, 4) == set(map("abcd".index, expected))


def with_short_sides(seed, name):
    """Empty and one-letter sides are common, and so are letters that cancel."""
    random = Random(seed)

    def word():
        letters = random.choices(range(5), k=random.choice([0, 1, 1, 1, 2, 3, 3, 4, 5]))
        return tuple(map(letters.count, range(5)))

    return [(word(), word()) for _ in range(random.randint(2, 4))], presentation(seed, name, letters=5)[1]


def with_weights_kept(seed, name):
    """Three letters are defined by two free ones, beside two letters that need not cancel."""
    random = Random(seed)
    meanings = [(0, 0, 0, random.randint(1, 5), random.randint(0, 5), 0, 0) for _ in range(3)]
    relations = [(unit(letter, 7), meaning) for letter, meaning in enumerate(meanings)]
    relations += [((0,) * 5 + (k, 3 - k), (0,) * 5 + (k + 1, 2 - k)) for k in random.sample(range(3), 2)]
    return relations, Ordering.named(name, (*map(sum, meanings), 1, 1, 1, 1))


@orderings
@pytest.mark.parametrize(("draw", "seeds"), [(with_short_sides, 150), (with_weights_kept, 15)])
def test_cancelling_changes_no_result(name, draw, seeds):
    proofs = []
    for seed in range(seeds):
        given = draw(seed, name)
        proofs.append(Cancelling.proved(*given))
        expected = finished(plain(*given))
        assert finished(plain(*given, cancels=True)) == expected, seed
        for instructions in INSTRUCTIONS:
            assert finished(native(*given, instructions)) == expected, (seed, instructions)
    assert sum(0 < len(proof.letters) < len(given[1].weights) for proof in proofs) > 10
    assert draw is with_short_sides or {proof.settles for proof in proofs} == {name != "lex"}


@pytest.mark.parametrize("start", [plain, pytest.param(native, marks=needs_kernel)])
def test_no_rule_has_a_cancellable_letter_on_both_sides(start):
    given = from_family(b.lattice(5, 3, top=4, seed=1))

    def shared_on_the_way(cancels):
        engine, shared = start(*given, cancels=cancels), False
        while not engine.done:
            with suppress(OutOfBudget):
                engine.run(Budget(max_rules=engine.rule_count))
            shared |= any(any(map(min, *rule)) for rule in engine.rules())
        return shared

    assert shared_on_the_way(False)
    assert not shared_on_the_way(True)


@pytest.mark.parametrize("start", [plain, pytest.param(native, marks=needs_kernel)])
@pytest.mark.parametrize("most_rules", [0, 3, 6, 100])
def test_a_late_relation_ends_the_cancelling(start, most_rules):
    for seed in range(6):
        relations, ordering = with_weights_kept(seed, "weighted")
        late = (0, 0, 0, 2, 1, 0, 0), (0, 0, 0, 1, 1, 0, 0)
        engine = start(relations, ordering, cancels=True)
        with suppress(OutOfBudget):
            engine.run(Budget(max_rules=most_rules))
        engine.add(*late)
        assert finished(engine) == finished(plain([*relations, late], ordering)), seed


def course(given, threads, seconds, instructions=None):
    """The state at each of some counts of rules, and how many tasks other threads did."""
    engine, states = native(*given, instructions), []
    while not engine.done:
        budget = Budget(300, max_rules=engine.rule_count * 5 // 4 + 10, threads=threads)
        while not engine.done and engine.rule_count <= budget.max_rules:
            with suppress(OutOfBudget):
                engine.run(budget.slice(seconds))
            budget.check()
        assert engine.done or engine.rule_count == budget.max_rules + 1
        states.append((engine.pending, hash(tuple(engine.rules()))))
    return states, engine._engine._kernel.helped()


@needs_kernel
@pytest.mark.parametrize(
    "family",
    [
        pytest.param(b.adjacent_minors(4, 6), id="homogeneous"),
        pytest.param(b.binary_code(22, 11, seed=1), id="cancelling"),
        pytest.param(b.sparse(7, 6, top=9, seed=4), id="retiring"),
        pytest.param(b.knapsack(9, 10_000, 32_000, seed=1), id="32 bits"),
        pytest.param(b.mayr_meyer(1, 10, "lex"), id="widening"),
    ],
)
def test_threads_pauses_and_instructions_do_not_alter_the_course(family):
    given = from_family(family)
    alone, helped = course(given, 1, 300)
    assert len(alone) > 5
    assert helped == 0
    assert course(given, 3, 0.0005)[0] == alone
    for instructions in INSTRUCTIONS:
        states, tasks = course(given, 2, 300, instructions)
        assert states == alone, instructions
        helped += tasks
    # On a crowded machine a helper can come too late for a whole run.
    assert helped or any(course(given, 2, 300)[1] for _ in range(50))


@needs_kernel
def test_a_small_completion_starts_no_thread():
    assert course(from_family(b.adjacent_minors(4, 4)), 2, 300)[1] == 0


@needs_kernel
def test_only_the_calling_thread_asks_the_guard_and_an_interruption_loses_nothing():
    relations, ordering = from_family(b.adjacent_minors(4, 7))
    kernel = _native.VectorCompletion8(*ordering, None)
    for u, v in relations:
        kernel.add(u, v)
    callers = []

    def guard(size):
        callers.append(get_ident())
        raise InterruptedError

    while not kernel.status()[0]:
        with suppress(InterruptedError):
            kernel.run(300, sys.maxsize, guard if len(callers) < 20 else lambda size: None, threads=2)
    assert set(callers) == {get_ident()}
    assert kernel.rules() == finished(native(relations, ordering))


@needs_kernel
def test_a_completion_that_runs_out_of_memory_starts_afresh(monkeypatch):
    def fail(*arguments, **keywords):
        raise MemoryError

    given = presentation(1, "deglex")
    engine = native(*given)
    with monkeypatch.context() as patch:
        patch.setattr(_native.VectorCompletion8, "run", fail)
        with pytest.raises(OutOfBudget, match="out of memory"):
            engine.run(Budget())
    assert finished(engine) == finished(plain(*given))
