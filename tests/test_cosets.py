import random
import sys
from pathlib import Path

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.answer import Undecided
from rwlang.runtime.budget import Budget, OutOfBudget, resident_memory
from rwlang.runtime.cosets import enumerator
from rwlang.runtime.cosets.enumerator import Enumerator
from rwlang.runtime.cosets.presentation import prepare
from rwlang.runtime.cosets.table import new_table
from rwlang.runtime.words.completion import knuth_bendix
from rwlang.runtime.words.irreducible import Irreducibles
from rwlang.runtime.words.orderings import Ordering

sys.path.insert(0, str(Path(__file__).parents[1] / "benchmarks"))

import presentations as p

needs_kernel = pytest.mark.skipif(not kernels.available(), reason="needs the kernel")
ROOM = 1 << 28


@pytest.fixture(params=["python", pytest.param("kernel", marks=needs_kernel)])
def engine(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setenv("RW_ENGINE", "python")


def written(letters, *relations):
    """A capital is the inverse of its small letter, and a relation with no `=` is a relator."""
    ranks = {ord(x): rank for rank, x in enumerate(letters)}
    inverses = {ranks[ord(x)]: ranks[ord(x.swapcase())] for x in letters if x.swapcase() in letters}
    return p.Presentation(len(letters), [r.translate(ranks).partition("=")[::2] for r in relations], inverses)


def arguments(presentation):
    return presentation.letters, presentation.all_relations(), presentation.inverses


def random_presentation(rng):
    letters = rng.choice(["ab", "abc", "aAbB", "abAB", "aAb", "aAbc"])

    def word(least, most):
        return "".join(rng.choices(letters, k=rng.randint(least, most)))

    powers = [f"{x * rng.randint(2, 5)}={x * rng.randint(0, 1)}" for x in letters if x.islower()]
    others = [
        word(2, 2) * rng.randint(2, 4) if rng.random() < 0.3 else f"{word(2, 5)}={word(0, 3)}"
        for _ in range(rng.randint(1, 3))
    ]
    return written(letters, *powers, *others)


@pytest.fixture(scope="module")
def finite():
    """Random finite monoids and groups, each with its finished completion and its size."""
    rng, found = random.Random(1), []
    while len(found) < 150:
        presentation = random_presentation(rng)
        letters, equations, inverses = arguments(presentation)
        completion = knuth_bendix(letters, equations, Ordering(), inverses)
        try:
            completion.run(Budget(max_rules=40))
        except OutOfBudget:
            continue
        size = Irreducibles(letters, [left for left, _ in completion.rules()], Budget()).count(Budget())
        if size != "infinite" and 2 < size < 500:
            found.append((presentation, completion, size))
    return found


def test_sizes_rules_and_normal_forms_agree_with_completion(finite, engine):
    rng, budget = random.Random(2), Budget(60)
    for presentation, completion, size in finite:
        cosets = Enumerator(*arguments(presentation))
        assert cosets.size(budget).value == size
        read = cosets.completion(budget)
        assert read.rules() == completion.rules()
        assert read.rule_count == completion.rule_count
        words = ["".join(rng.choices(p.generators(presentation.letters), k=k)) for k in range(12)]
        forms = [completion.reduce(word, budget) for word in words]
        assert [read.reduce(word, budget) for word in words] == forms
        numbers = [cosets.act(word, budget) for word in words]
        assert len(set(numbers)) == len(set(forms)) == len(set(zip(numbers, forms)))


@pytest.mark.parametrize("felsch", [False, True])
def test_each_strategy_resumes_after_every_move(finite, engine, felsch):
    for presentation, completion, size in finite:
        prepared = prepare(*arguments(presentation), Budget())
        table, _ = new_table(prepared, "", felsch)
        while not table.run(1, ROOM):
            pass
        while not table.span(prepared.columns, 1):
            pass
        assert (table.cosets(), table.rules()) == (size, completion.rules())


@needs_kernel
@pytest.mark.parametrize("felsch", [False, True])
@pytest.mark.parametrize(
    ("presentation", "size", "room"),
    [(p.mathieu_12(), 95040, 4 << 20), (p.partition(4), 4140, 300_000), (p.jones(10), 16796, 2_500_000)],
)
def test_a_tight_table_looks_ahead_and_is_compacted(presentation, size, room, felsch):
    table, _ = new_table(prepare(*arguments(presentation), Budget()), "", felsch)
    while not table.run(1000, room):
        assert table.bytes() <= room
        assert not table.full()
    assert table.cosets() == size


def test_short_slices_add_up(engine):
    cosets = Enumerator(*arguments(p.psl2(29) if kernels.available() else p.psl2(11)))
    budget, stops = Budget(60), []
    while True:
        try:
            cosets.completion(budget.slice(0.0005))
            break
        except OutOfBudget as stop:
            if stop.limit != "slice":
                raise
            stops.append(stop)
    assert stops
    assert cosets.size(budget).value == (12180 if kernels.available() else 660)


def test_the_order_of_a_subgroup_is_proved(engine):
    answer = Enumerator(*arguments(p.psl2(13))).size(Budget(60))
    assert (answer.value, answer.evidence) == (1092, {"index": 84, "subgroup_order": 13})


@pytest.mark.parametrize(
    ("presentation", "size"),
    [
        (written("aAbB", "a" * 12, "a" * 8, "bb", "abab"), 8),  # a has neither order
        (written("aAbB", "a" * 4, "aa=bb", "Bab=A"), 8),  # every subgroup is normal
        (written("aAbB", "aa", "ababab", "abbaB"), 1),
        (written("ab", "aaaaa", "bb=b", "ab=b", "ba=b"), 6),  # no group
        (written(""), 1),
    ],
)
def test_a_power_relator_alone_proves_no_order(engine, presentation, size):
    assert Enumerator(*arguments(presentation)).size(Budget(60)).value == size


def test_spelling_is_forgotten():
    spellings = [
        written("aAbB", "aa", "bbb", "ab" * 5),
        written("aAbB", "BABAB=ababa", "a=A", "abb=aB", "bB"),
        written("ab", "ba" * 5, "bbb", "aa"),
    ]
    first, *others = (prepare(*arguments(spelling), Budget())[1:] for spelling in spellings)
    assert others == [first, first]
    assert first[0] == [0, 2, 1]


def test_an_infinite_monoid_fills_the_room(engine, monkeypatch):
    monkeypatch.setattr(enumerator, "MAX_BYTES", 1 << 20)
    for presentation in (written("aAbB", "aa", "bbb"), written("ab", "ab")):
        cosets = Enumerator(*arguments(presentation))
        for _ in range(2):
            with pytest.raises(Undecided, match="did not close within 1M"):
                cosets.size(Budget(60))


@pytest.mark.skipif(not resident_memory(), reason="the platform does not tell the memory in use")
def test_max_memory_stops_it(engine):
    with pytest.raises(OutOfBudget, match="max_memory"):
        Enumerator(*arguments(written("ab"))).size(Budget(60, max_memory=resident_memory() + (8 << 20)))
