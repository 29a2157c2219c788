"""The methods that run beside completion, and the race among them."""

import random
import threading

import pytest

from rwlang import Interpreter, System, Undecided
from rwlang.runtime import kernels
from rwlang.runtime.answer import INFINITE, Answer
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.completion import CompletingSystem
from rwlang.runtime.schedule import Apart, every, race
from rwlang.runtime.words import counts
from rwlang.runtime.words.methods import commutative_twin
from rwlang.runtime.words.quotients import ActionSearch
from rwlang.runtime.words.system import WordSystem


def ask(text, **limits):
    return Interpreter(**limits).run(text)[-1]


def weigh(evidence, word):
    weights = [evidence["weights"]["abc"[ord(letter)]] for letter in word]
    return (
        None
        if None in weights
        else sum(weights) % evidence["modulus"]
        if evidence["modulus"]
        else sum(weights)
    )


def act(evidence, point, word):
    for letter in word:
        point = evidence["action"]["abc"[ord(letter)]][point]
    return point


@pytest.mark.parametrize("seed", range(60))
def test_witnesses_hold_and_agree_with_completion(seed):
    rng = random.Random(seed)

    def word(least, most):
        return "".join(rng.choices("abc", k=rng.randint(least, most)))

    system = System("abc", [(word(1, 4), word(0, 3)) for _ in range(3)])._draft.system
    u, v = (word(0, 5).translate({97: 0, 98: 1, 99: 2}) for _ in "uv")
    alphabet, relations = system.alphabet, system.equations
    try:
        engine = system.convergent(Budget(max_rules=60))
    except OutOfBudget:
        engine = None
    same = engine is not None and engine.reduce(u, Budget()) == engine.reduce(v, Budget())
    for method in (
        lambda b: counts.differ(alphabet, relations, u, v, b),
        ActionSearch(alphabet, relations, u, v, 3).run,
    ):
        try:
            evidence = method(Budget()).evidence
        except Undecided:
            continue
        assert not same
        if "weights" in evidence:
            assert [weigh(evidence, s) == weigh(evidence, t) for s, t in [*relations, (u, v)]] == [
                True
            ] * 3 + [False]
        else:
            points = range(len(evidence["action"]["a"]))
            assert all(act(evidence, p, s) == act(evidence, p, t) for s, t in relations for p in points)
            assert act(evidence, 0, u) != act(evidence, 0, v)
    try:
        evidence = counts.infinite(alphabet, relations, Budget()).evidence
    except Undecided:
        return
    assert any(evidence["weights"].values())
    assert all(weigh(evidence, s) == weigh(evidence, t) for s, t in relations)
    assert engine is None or system.size(Budget()).value == INFINITE


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("group G = <a, b | aba = bab>; size", "infinite"),
        ("group G = <a, b | aba = bab>; equal ab = ba", False),
        ("monoid M = <a, b, z | aba = bab, az = z, za = z, bz = z, zb = z, zz = z>; size", "infinite"),
        ("group G = <a, b | [a, b], a^600, b^900>; order shortlex a < b < a^-1 < b^-1; size", 540_000),
        ("group G = <a, b | [a, b]>; order shortlex a < b < a^-1 < b^-1; equal a b^3 A = b^2", False),
        ("import groups; use m12; size", 95_040),
    ],
)
def test_answers_where_completion_is_slow_or_endless(text, value, threads):
    assert ask(text, threads=threads, timeout=None).value == value


@pytest.mark.parametrize(
    ("relations", "commutes"),
    [
        ("ab = ba", True),
        ("b a B A", True),
        ("A b = b A", True),
        ("abab", False),
        ("a b A b", False),
        ("ab = bA", False),
    ],
)
def test_commuting_generators_are_recognised_in_any_spelling(relations, commutes):
    rw = Interpreter()
    rw.run(f"group G = <a, b | {relations}>")
    assert (commutative_twin(rw["G"]._draft.system) is not None) == commutes


def test_a_diverging_completion_shows_its_family():
    reason = ask("monoid B = <a, b | aba = bab>; complete", max_rules=30).reason
    assert "^n" in reason
    assert "order auto" in reason


def endless(budget):
    while True:
        budget.check()


def test_a_method_apart_gets_a_thread():
    def elsewhere(budget):
        return (
            endless(budget)
            if threading.current_thread() is threading.main_thread()
            else Answer(True, "elsewhere")
        )

    assert race([endless, Apart(elsewhere)], Budget(60, threads=2)).method == "elsewhere"


def test_a_hard_part_does_not_hide_a_plain_no():
    assert every([endless, lambda budget: Answer(False, "plain")], Budget(60)).method == "plain"


def test_a_race_within_a_race_ends_with_the_round():
    budget = Budget().for_threads()
    budget.end_slices()
    with pytest.raises(OutOfBudget) as caught:
        race([endless, endless], budget)
    assert caught.value.limit == "slice"


def test_one_method_at_its_limit_does_not_end_a_race_within_a_race():
    def full(budget):
        raise OutOfBudget("max_memory", "reached max_memory")

    with pytest.raises(OutOfBudget) as caught:
        race([full, endless], Budget().slice(0))
    assert caught.value.limit == "slice"


def test_a_deadline_just_after_a_slice_is_a_timeout():
    def late(budget):
        while budget.elapsed < budget.timeout:
            pass
        raise OutOfBudget("slice", "its share of the time ran out")

    with pytest.raises(OutOfBudget, match="timed out"):
        race(iter([late]), Budget(0.001))


@pytest.mark.parametrize("limit", ["slice", "max_memory"])
def test_coset_enumeration_gives_the_rules_where_completion_does_not(limit, monkeypatch):
    def stuck(self, budget):
        budget.check()
        raise OutOfBudget(limit, "stuck")

    text = "group G = <a, b | a^2, b^3, (ab)^5>; rules"
    expected = ask(text).value
    monkeypatch.setattr(CompletingSystem, "convergent", stuck)
    answer = ask(text)
    assert (answer.value, answer.method) == (expected, "coset enumeration")


@pytest.mark.parametrize(("word", "trivial"), [("(ba)^5", True), ("[a, b]^5", True), ("[a, b]^3", False)])
def test_equality_uses_the_rules_that_coset_enumeration_gave(word, trivial, monkeypatch):
    def stuck(self, budget):
        budget.check()
        raise OutOfBudget("slice", "stuck")

    monkeypatch.setattr(CompletingSystem, "convergent", stuck)
    monkeypatch.setattr(WordSystem, "equality_methods", lambda *_: [])
    answer = ask(f"group G = <a, b | a^2, b^3, (ab)^5>; equal {word} = 1")
    assert (answer.value, answer.method) == (trivial, "coset enumeration")


@pytest.mark.skipif(not kernels.available(), reason="only the kernel has threads")
@pytest.mark.parametrize(
    ("arguments", "setting"), [(["--threads", "3"], ""), ([], "set threads 3;")], ids=["flag", "set"]
)
def test_the_setting_of_threads_reaches_the_kernel(arguments, setting, rw, monkeypatch):
    from rwlang.runtime.words import native_completion

    seen = set()

    def run_for_a_while(run, budget):
        seen.add(run.keywords["threads"])
        kernels.run_for_a_while(run, budget)

    monkeypatch.setattr(native_completion, "run_for_a_while", run_for_a_while)
    assert rw(*arguments, "-e", f"{setting} import groups; use m11; complete")[0] == 0
    assert seen == {3}
