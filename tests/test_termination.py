"""Termination proofs: each technique, and above all no proof for rules that loop."""

import json
import random
import threading
from itertools import cycle, product
from types import SimpleNamespace

import pytest

from rwlang.runtime import linear
from rwlang.runtime.answer import Undecided
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.termination import tiling
from rwlang.runtime.termination.dependency_pairs import remove_all_pairs
from rwlang.runtime.termination.match_bounds import bound_matches
from rwlang.runtime.termination.matrices import Interpretation, Shape, interpret, remove_by_matrices
from rwlang.runtime.termination.path_order import orient_by_path_order
from rwlang.runtime.termination.prover import Prover
from rwlang.runtime.termination.sat import Formula
from rwlang.runtime.termination.semirings import ARCTIC, NATURAL, ordered
from rwlang.runtime.termination.weights import weigh_letters


def word(text):
    return "".join(chr(ord(letter) - ord("a")) for letter in text)


def spell(letters):
    return "".join(chr(ord(letter) + ord("a")) for letter in letters) or "1"


def system(text):
    return dict(enumerate(tuple(map(word, rule.split(">"))) for rule in text.split()))


def prover(text):
    return Prover(list(system(text).values()), 4, spell)


def result(search, pauses=100_000):
    for _ in range(pauses):
        try:
            next(search)
        except StopIteration as end:
            return end.value
    return None


def random_word(rng, least, most):
    return "".join(chr(rng.randrange(3)) for _ in range(rng.randint(least, most)))


def planted_loop(rng):
    """Rules that take a word, in a few steps, to one that holds it."""
    start = current = random_word(rng, 2, 4)
    rules = []
    for _ in range(rng.randint(0, 2)):
        i = rng.randrange(len(current))
        j = rng.randint(i + 1, len(current))
        rules.append((current[i:j], random_word(rng, int(j - i == len(current)), 3)))
        current = current[:i] + rules[-1][1] + current[j:]
    goal = random_word(rng, 0, 2) + start + random_word(rng, 0, 2)
    while len(current) > 1 and goal and current[0] == goal[0]:
        current, goal = current[1:], goal[1:]
    while len(current) > 1 and goal and current[-1] == goal[-1]:
        current, goal = current[:-1], goal[:-1]
    return dict(enumerate([*rules, (current, goal)]))


def test_weights():
    step = result(weigh_letters(system("a>bb ab>ba"), 2, spell))
    assert step.removes == [0]
    a, b = step.certificate["weights"]
    assert a > 2 * b >= 0


def test_path_order():
    assert result(orient_by_path_order(system("ab>bba"), spell)).detail == "a > b"
    assert result(orient_by_path_order(system("ba>abb"), spell)) is None


def test_tiling_finds_that_no_redex_arises():
    step = result(tiling.weigh_tiles(system("aa>aba"), 2, 2))
    assert sorted(step.certificate["tiles"]) == [[0, 1], [0, 2], [1, 0], [2, 0]]
    assert step.removes == [0]


@pytest.mark.parametrize("width", [2, 3, 4])
def test_tilings_meet_the_documented_conditions(width):
    rng, weighted = random.Random(width), 0
    rights = [
        "".join(letters) + "\3" * (size < width - 1)
        for size in range(width)
        for letters in product("\0\1\2", repeat=size)
    ]
    for _ in range(60):
        rules = {i: (random_word(rng, 2, 5), random_word(rng, 0, 5)) for i in range(3)}
        if (step := result(tiling.weigh_tiles(rules, 3, width))) is None:
            continue
        tiles = ["".join(map(chr, tile)) for tile in step.certificate["tiles"]]
        weights = dict(zip(tiles, step.certificate["weights"]))
        weighted += any(weights.values())

        def weight(w, weights=weights):
            parts = [weights.get(w[i : i + width]) for i in range(len(w) - width + 1)]
            return None if None in parts else sum(parts)

        for index, (left, right) in rules.items():
            assert weight("\3" * (width - 1) + right + "\3") is not None
            for x in {tile[:-1] for tile in tiles}:
                if any(weight(x + left[:i] + "\3") is not None for i in range(1, len(left))):
                    assert weight(x + right + "\3") is not None
                for y in rights:
                    if (before := weight(x + left + y)) is not None:
                        assert before >= weight(x + right + y) + (index in step.removes)
    assert weighted


def test_match_bounds_prove_zantemas_problem():
    step = result(bound_matches(system("aabb>bbbaaa")))
    assert max(height for _, _, height, _ in step.certificate["edges"]) >= 2


def test_natural_matrices():
    assert result(remove_by_matrices(system("aa>aba"), 2)).removes == [0]


def test_dependency_pairs():
    step = result(remove_all_pairs(system("aaa>bab bbb>aaa"), 2))
    assert step.removes == [0, 1]
    assert step.certificate["rounds"]


@pytest.mark.parametrize("semiring", [ARCTIC, NATURAL], ids=lambda semiring: semiring.name)
def test_matrices_orient_a_pair(semiring):
    rules, pairs = system("aa>aba").values(), [(word("ca"), word("cba"))]
    assert result(interpret(rules, pairs, 2, Shape(semiring, 2, 3, 5)))[1] == [0]


@pytest.mark.parametrize("semiring", [ARCTIC, NATURAL], ids=lambda semiring: semiring.name)
@pytest.mark.parametrize("below", [True, False])
def test_unary_bounds_are_exact(semiring, below):
    for counts in product(range(3), repeat=4):
        values = [semiring.value(count) for count in counts]
        exact = [*map(semiring.value, range(9))].index(semiring.dot([values[:2], values[2:]]))
        for claimed in range(4):
            formula = Formula()
            numbers = [ordered(formula, 2) for _ in counts]
            dot = semiring.at_most_dot if below else semiring.at_least_dot
            numbers.append(dot(formula, [numbers[:2], numbers[2:]], 3))
            for number, count in zip(numbers, [*counts, claimed]):
                for place, literal in enumerate(number):
                    formula.require([literal if place < count else -literal])
            possible = claimed <= exact if below else claimed >= exact
            assert (result(formula.solve()) is not None) == possible


@pytest.mark.parametrize("seed", range(20))
def test_no_technique_removes_all_of_a_planted_loop(seed):
    planted = planted_loop(random.Random(seed))
    techniques = [
        lambda rules: weigh_letters(rules, 3, spell),
        lambda rules: orient_by_path_order(rules, spell),
        bound_matches,
        lambda rules: remove_by_matrices(rules, 3),
        *(lambda rules, width=width: tiling.weigh_tiles(rules, 3, width) for width in (2, 3, 5)),
    ]
    for rules in planted, {index: (left[::-1], right[::-1]) for index, (left, right) in planted.items()}:
        # Every rule takes part in the loop, so none may go.
        assert [result(technique(rules), 15) for technique in techniques] == [None] * len(techniques)
    with pytest.raises(Undecided):
        Prover(list(planted.values()), 3, spell).prove(Budget(0.03))
    assert result(remove_all_pairs(planted, 3), 100) is None


@pytest.mark.parametrize("text", [">a", ">", "ab>ab", "a>b ab>ab", "bc>dc bd>db ad>abb"])
def test_endless_rules_have_no_proof(text):
    with pytest.raises(Undecided):
        prover(text).prove(Budget(0.3))


def test_tampered_weights_are_refused(monkeypatch):
    rng = random.Random(0)

    def lie(rows, weights, slacks, free=0):
        yield
        return [float(rng.randrange(4)) for _ in range(weights)]

    monkeypatch.setattr(linear, "maximise_slacks", lie)
    monkeypatch.setattr(tiling, "maximise_slacks", lie)
    for _ in range(50):
        assert result(weigh_letters(system("a>bb b>a"), 2, spell)) is None
        assert result(tiling.weigh_tiles(system("ab>ba ba>ab"), 2, 2)) is None


@pytest.mark.parametrize("semiring", [ARCTIC, NATURAL], ids=lambda semiring: semiring.name)
def test_tampered_models_are_refused(monkeypatch, semiring):
    rng = random.Random(0)

    def lie(self):
        yield
        return {literal for literal in range(1, 200) if literal == 1 or rng.random() < 0.4}

    monkeypatch.setattr(Formula, "solve", lie)
    rules, pairs = system("ab>ba ba>ab").values(), list(system("cb>da da>cb").values())
    for _ in range(100):
        assert result(interpret(rules, pairs, 2, Shape(semiring, 2, 2, 4))) is None


def test_a_matrix_that_forgets_its_argument_is_refused():
    matrices = {word("a"): [[None]], word("b"): [[0]]}
    assert Interpretation(ARCTIC, 1, matrices, 1).decreasing([], [(word("ba"), word("ba"))]) == []


def test_the_answer_is_plain_and_told_in_words():
    answer = prover("c>a aa>aba").prove(Budget(30))
    proof = answer.evidence["proof"]
    assert answer.value is True
    assert json.loads(json.dumps(proof)) == proof
    assert [step["removes"] for step in proof] == [[0], [1]]
    assert answer.notes[0] == "weights (c = 1): removes c -> a"
    assert prover("").prove(Budget()).evidence == {"proof": []}


def test_slices_add_up():
    search, stops = prover("aabb>bbbaaa"), 0
    every_other_look = SimpleNamespace(is_set=cycle([False, True]).__next__)
    for _ in range(100_000):
        try:
            assert search.prove(Budget(cancel=every_other_look)).value is True
            break
        except OutOfBudget:
            stops += 1
    assert 0 < stops < 100_000


def test_cancellation():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(OutOfBudget, match="interrupted"):
        prover("aa>aba").prove(Budget(cancel=cancel))
    with pytest.raises(OutOfBudget, match="interrupted"):
        linear.find_weights([{0: 1}], 1, Budget(cancel=cancel))
