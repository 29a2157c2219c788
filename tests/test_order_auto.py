import json
import pickle
import subprocess
import sys
from itertools import product
from random import Random

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.system import Relation
from rwlang.runtime.words.alphabet import Alphabet
from rwlang.runtime.words.attempt import Limits, PlainAttempt, native_attempt
from rwlang.runtime.words.auto import OrderSearch
from rwlang.runtime.words.auto_system import AutoSystem
from rwlang.runtime.words.completion import knuth_bendix
from rwlang.runtime.words.divergence import growing_family
from rwlang.runtime.words.orderings import Ordering
from rwlang.runtime.words.reduction import finish
from rwlang.runtime.words.system import WordSystem

LETTERS = Alphabet("ab")


def raw(text):
    return text.translate({ord("a"): 0, ord("b"): 1})


def monoid(*relations, kind=WordSystem):
    return kind("monoid", LETTERS, [Relation(*map(raw, relation.split("="))) for relation in relations])


def answers(script):
    command = [sys.executable, "-m", "rwlang", "--json", "--timeout", "60"]
    done = subprocess.run(command, input=script, capture_output=True, encoding="utf-8", check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def random_attempts():
    random = Random(5)
    orderings = [Ordering(), Ordering("recursive"), Ordering("rt_recursive"), Ordering("wreath", (1, 0, 1))]
    for _ in range(150):
        sides = ["".join(random.choices("\0\1\2", k=random.randrange(6))) for _ in range(4)]
        yield [tuple(sides[:2]), tuple(sides[2:])], random.choice(orderings), Limits(15, 10, 2000)


def test_a_finished_attempt_has_the_rules_of_the_full_completion():
    finished = 0
    for relations, ordering, limits in random_attempts():
        outcome = finish(PlainAttempt(relations, ordering, limits).steps(), Budget())
        if outcome.done:
            engine = knuth_bendix(3, relations, ordering)
            engine.run(Budget(60))
            assert sorted(outcome.rules) == sorted(engine.rules())
            finished += 1
    assert finished > 50


@pytest.mark.skipif(not kernels.available(), reason="needs the kernel")
def test_the_kernel_makes_the_same_attempts():
    for relations, ordering, limits in random_attempts():
        plain = finish(PlainAttempt(relations, ordering, limits).steps(), Budget())
        assert native_attempt(3, relations, ordering, limits) == plain


def test_pauses_do_not_change_what_is_found():
    search = OrderSearch(monoid("aba=bab"))
    while search.found is None:
        try:
            search.run(Budget().slice(0.0002))
        except OutOfBudget as stop:
            assert stop.limit == "slice"
    assert search.found.candidate == OrderSearch(monoid("aba=bab")).run(Budget(60)).candidate


def test_normal_forms_are_in_the_declared_letters_and_count_the_positive_braids():
    system, budget = monoid("aba=bab", kind=AutoSystem), Budget(60)
    for length, braids in enumerate([1, 2, 4, 7, 12, 20, 33]):
        forms = {system.normal("".join(word), budget).value for word in product("\0\1", repeat=length)}
        assert len(forms) == braids
        assert {len(form) for form in forms} == {length}
    for word in system.elements(20, budget).value:
        assert system.normal(word.raw, budget).value == word == pickle.loads(pickle.dumps(word))


@pytest.mark.parametrize(
    "declared",
    [
        "monoid M = <a, b | aba = bab>",
        "semigroup S = <c, d | cdc = dcd>\nlet e = cc",
        "group G = <a, b | aba = bab>",
    ],
)
def test_what_is_found_can_be_pasted_back(declared):
    found = answers(f"{declared}\norder auto\nrules\n")[-1]
    command = [sys.executable, "-m", "rwlang"]
    script = f"{declared}\norder auto\ncomplete\n"
    lines = subprocess.run(command, input=script, capture_output=True, encoding="utf-8").stdout.splitlines()
    pasted = [line for line in map(str.strip, lines) if line.startswith(("alphabet ", "relation ", "order "))]
    assert answers("\n".join([declared, *pasted, "rules\n"]))[-1]["value"] == found["value"]
    assert found["evidence"]["letters"].keys() <= set(found["evidence"]["ordering"]["chain"])


def test_a_system_too_large_for_an_attempt_completes():
    rules = monoid("a" * 300 + "=", "bb=", "abab=", kind=AutoSystem).order_search.run(Budget(60)).system
    assert rules.size(Budget(60)).value == 600


@pytest.mark.parametrize(
    ("left_sides", "family"),
    [
        (["a" + "b" * n + "a" for n in range(1, 9)], "a b^n a -> …"),
        (["bb" + "ab" * n + "b" for n in range(2, 9)], "^n"),
        (["aa", "bbb", "abab"], None),
    ],
)
def test_growing_family(left_sides, family):
    seen = growing_family([(raw(left), "") for left in left_sides], LETTERS.spell)
    assert seen is None if family is None else family in seen
