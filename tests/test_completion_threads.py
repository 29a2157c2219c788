"""The word kernel takes the same course on any number of threads, however it is paused."""

import sys
from contextlib import suppress
from pathlib import Path
from threading import get_ident

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.words.completion import knuth_bendix
from rwlang.runtime.words.irreducible import Irreducibles
from rwlang.runtime.words.orderings import Ordering

sys.path.insert(0, str(Path(__file__).parents[1] / "benchmarks"))

import presentations as p

pytestmark = pytest.mark.skipif(not kernels.available(), reason="needs the kernel")

FIBONACCI_MONOID = p.Presentation(7, [(chr(i) + chr((i + 1) % 7), chr((i + 2) % 7)) for i in range(7)], {})


def start(presentation, ordering="shortlex"):
    relations = presentation.all_relations()
    return knuth_bendix(presentation.letters, relations, Ordering(ordering), presentation.inverses)


def spread(presentation, gap):
    """The same relations, among so many unused letters that the automaton has no full rows."""
    table = {x: x * gap for x in range(presentation.letters)}
    relations = [(u.translate(table), v.translate(table)) for u, v in presentation.all_relations()]
    return p.Presentation(presentation.letters * gap, relations, {})


def course(completion, most_rules, threads, seconds):
    """The state after each round that brings a record number of rules."""
    states = []
    while not completion.done and completion.rule_count <= most_rules:
        budget = Budget(300, max_rules=completion.rule_count, threads=threads)
        while not completion.done and completion.rule_count <= budget.max_rules:
            with suppress(OutOfBudget):
                completion.run(budget.slice(seconds))
            budget.check()
        states.append((completion.pending, hash(tuple(completion.rules()))))
    return states


@pytest.mark.parametrize(
    ("presentation", "ordering", "most_rules"),
    [
        pytest.param(p.mathieu_11(), "shortlex", 10_000, id="group"),
        pytest.param(p.rook(7), "shortlex", 10_000, id="monoid"),
        pytest.param(p.neumann(2), "shortlex", 10_000, id="collapse"),
        pytest.param(p.fibonacci(2, 9), "shortlex", 8_000, id="wide"),
        pytest.param(FIBONACCI_MONOID, "recursive", 2_000, id="recursive"),
        pytest.param(spread(p.rook(6), 5_000), "shortlex", 10_000, id="sparse"),
    ],
)
def test_threads_and_pauses_do_not_alter_the_course(presentation, ordering, most_rules):
    alone = course(start(presentation, ordering), most_rules, 1, 300)
    assert len(alone) > 5
    for threads, seconds in [(2, 300), (3, 0.0005), (1, 0)]:
        assert course(start(presentation, ordering), most_rules, threads, seconds) == alone


@pytest.mark.parametrize(
    ("presentation", "ordering", "most_rules"),
    [
        pytest.param(p.mathieu_11(), "shortlex", 10_000, id="group"),
        pytest.param(FIBONACCI_MONOID, "recursive", 2_000, id="recursive"),
    ],
)
def test_nor_do_they_when_words_are_reduced_in_batches(presentation, ordering, most_rules, words_in_batches):
    test_threads_and_pauses_do_not_alter_the_course(presentation, ordering, most_rules)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_large_system_has_a_normal_form_for_each_element(threads):
    completion = start(p.psl2(53))
    completion.run(Budget(300, threads=threads))
    lefts, rights = zip(*completion.rules())
    assert Irreducibles(3, lefts, Budget()).count(Budget()) == 53 * (53**2 - 1) // 2
    assert all(completion.reduce(right, Budget()) == right for right in rights)


def test_only_the_calling_thread_asks_the_guard_and_an_interruption_loses_nothing():
    from rwlang.runtime import _native

    group = p.psl2(41)
    kernel = _native.WordCompletion(3, group.all_relations(), "shortlex", [], list(group.inverses))
    callers = []

    def guard(size):
        callers.append(get_ident())
        raise InterruptedError

    while not kernel.status()[0]:
        with suppress(InterruptedError):
            kernel.run(300, sys.maxsize, guard if len(callers) < 20 else lambda size: None, threads=2)
    whole = start(group)
    whole.run(Budget(300))
    assert set(callers) == {get_ident()}
    assert kernel.rules() == whole.rules()


@pytest.mark.parametrize("presentation", [p.neumann(2), p.fibonacci(2, 7)], ids=["trivial", "cyclic"])
def test_a_collapse_keeps_every_relation(presentation):
    completion = start(presentation)
    completion.run(Budget(300, threads=2))
    for u, v in presentation.all_relations():
        assert completion.reduce(u, Budget()) == completion.reduce(v, Budget())
    assert completion.rule_count == {6: 6, 14: 194}[presentation.letters]


@pytest.mark.parametrize("power", [30, 100])
def test_a_former_rule_that_waits_outlasts_the_opening(power):
    """The second relation is slow to reduce, so it is postponed: at first as it is, and then for its length."""
    a, b, c, d, e = map(chr, range(5))
    slow = c + b * 240 + a * 240 + c + d, e + e
    relations = [(b + a, a + b), slow, (d * (power + 1), d), (d + e * power, e)]
    completion = start(p.Presentation(5, relations, {}))
    completion.run(Budget(300))
    for u, v in relations:
        assert completion.reduce(u, Budget()) == completion.reduce(v, Budget())


def test_the_opening_finds_a_collapse_that_needs_long_overlaps():
    # Shortest overlaps first, this group of 20 rules passes through more than 10,000.
    completion = start(p.by_relators("BABBaBAABaBAbA", "bbAbAbaBA"))
    completion.run(Budget(300, max_rules=3_000))
    assert completion.rule_count == 20


@pytest.mark.parametrize(
    "relators",
    [
        "ABaBBAbAAAAAbAbAA bbbAAbaBBAAbAb bbbbABaBBAbbab BBBAbabbbAAAAAbA BBaaaabababaBBA ABAbaaaBaababbAbAAb",
        "bABBAABaaBAbAbb ABAbbABAbaaBAbABBBBA aaBAbbaaabbbba BABBBaaaaBBAbABBA bbAbAbabaBaBA abAABAbabaaaBB",
    ],
)
def test_scouts_find_a_collapse_after_the_opening(relators):
    # With one bound for all rules, these trivial groups pass through more than 70,000.
    completion = start(p.by_relators(*relators.split()))
    completion.run(Budget(300, max_rules=10_000))
    assert completion.rules() == [(x, "") for x in p.generators(4)]


@pytest.mark.parametrize("prime", [71, 79, 89])
def test_long_relators_get_a_long_opening(prime):
    # If their long overlaps are dropped too soon, some 200,000 equations pile up by this point.
    completion = start(p.psl2(prime))
    with pytest.raises(OutOfBudget, match="max_rules"):
        completion.run(Budget(300, max_rules=10_000))
    assert completion.pending < 150_000
