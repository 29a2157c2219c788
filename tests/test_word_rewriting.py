"""Rules on words as written, against brute force."""

import random
from itertools import product

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.answer import Undecided
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.rewriting import Confluence
from rwlang.runtime.termination import loops
from rwlang.runtime.termination.closures import NativeClosures, PlainClosures, forward_closures
from rwlang.runtime.termination.descent import Descent
from rwlang.runtime.termination.shortcuts import folded
from rwlang.runtime.words.alphabet import Alphabet
from rwlang.runtime.words.rewriting import WordRewriting

LETTERS = "\0\1\2"
ENGINES = [
    PlainClosures,
    pytest.param(NativeClosures, marks=pytest.mark.skipif(not kernels.available(), reason="no kernel")),
]


def raw(text):
    return text.translate(str.maketrans("abc", LETTERS))


def parse(text):
    return [tuple(raw(rule).split(">")) for rule in text.split()]


def written(rules):
    return WordRewriting(rules, Alphabet("abc"))


def word(rng, least, most):
    return "".join(rng.choices(LETTERS, [4, 4, 1], k=rng.randint(least, most)))


def systems(seed, count, growth):
    rng = random.Random(seed)
    for _ in range(count):
        lefts = [word(rng, 1, 3) for _ in range(rng.randint(1, 3))]
        yield rng, [(left, word(rng, 0, len(left) + growth)) for left in lefts]


def moves(rules, w):
    for (number, (left, right)), at in product(enumerate(rules), range(len(w) + 1)):
        if w[at : at + len(left)] == left:
            yield number, at, w[:at] + right + w[at + len(left) :]


def follow(rules, w, steps):
    for step in steps:
        (w,) = [target for number, at, target in moves(rules, w) if [number, at] == list(step)]
    return w


def reached(rules, w):
    """In one step or more."""
    seen, queue = set(), [w]
    for known in queue:
        fresh = {target for _, _, target in moves(rules, known)} - seen
        seen |= fresh
        queue += fresh
    return seen


def leftmost(rules, w, limit):
    steps = []
    while found := list(moves(rules, w)):
        number, at, w = min(found, key=lambda move: (move[1] + len(rules[move[0]][0]), move[1], move[0]))
        steps.append([number, at])
        if len(steps) > limit:
            return None
    return w, steps


def test_rewrite_follows_the_leftmost_strategy():
    loops_noticed = 0
    for rng, rules in systems(1, 300, 1):
        start = word(rng, 0, 6)
        expected = leftmost(rules, start, 80)
        try:
            answer = written(rules).rewrite(start, Budget() if expected else Budget(0.05))
        except Undecided as failure:
            assert expected is None
            loops_noticed += "in a loop" in failure.reason
        else:
            assert (answer.value.raw, answer.evidence["steps"]) == expected or answer.evidence["length"] > 80
    assert loops_noticed > 20


def test_a_word_that_grows_for_long_is_not_called_a_loop():
    assert written(parse("ab>bba")).rewrite(raw("a" * 12 + "b"), Budget()).value.raw == raw(
        "b" * 4096 + "a" * 12
    )


def test_rewrite_takes_a_long_word():
    answer = written(parse("ab>")).rewrite(raw("a" * 110_000 + "b" * 110_000), Budget())
    assert (answer.value.raw, answer.evidence["length"]) == ("", 110_000)
    assert max(map(len, answer.notes)) < 200


def test_confluence_against_brute_force():
    verdicts = []
    for _, rules in systems(2, 80, -1):
        words = ("".join(w) for length in range(6) for w in product(LETTERS, repeat=length))
        ends = ([x for x in reached(rules, w) if not any(moves(rules, x))] for w in words)
        verdicts.append(Confluence(written(rules), Budget()).decide(Budget()).value)
        assert verdicts[-1] == all(len(forms) <= 1 for forms in ends), rules
    assert set(verdicts) == {True, False}


def test_the_search_for_forks_stops_within_a_word_and_resumes():
    class Impatient:
        left = 0

        def is_set(self):
            self.left -= 1
            return self.left < 0

    rules = [("\1", "\0" * 9), ("\1", "\2"), ("\2", "\1"), ("\2", "\3"), ("\0", "\4")]
    confluence, cancel, stops = Confluence(WordRewriting(rules, Alphabet("abcde")), Budget()), Impatient(), []
    while True:
        cancel.left = len(stops)
        try:
            answer = confluence._refute(Budget(cancel=cancel))
            break
        except OutOfBudget:
            stops.append(confluence._exploring)
    assert [str(word) for word in answer.evidence["descendants"]] == ["d", "e^9"]
    assert stops[0] is stops[1]


def test_an_empty_left_side_overlaps_between_letters():
    pairs = written(parse(">c ab>a")).critical_pairs(Budget())
    assert [pair[:3] for pair in pairs] == [(raw("ab"), raw("a"), raw("acb"))]


def test_letters_keep_words_apart_only_if_they_never_meet():
    apart = 0
    for rng, rules in systems(3, 400, 0):
        u, v = word(rng, 0, 3), word(rng, 0, 3)
        if written(rules).apart(u, v, Budget()):
            apart += 1
            assert not ({u} | reached(rules, u)) & ({v} | reached(rules, v))
    assert apart > 50


@pytest.mark.skipif(not kernels.available(), reason="no kernel")
def test_the_kernel_agrees_with_python():
    for rng, rules in systems(4, 200, 2):
        weight = rng.choice([1, 4])
        plain, native = (engine(rules, weight, 10**8) for engine in (PlainClosures, NativeClosures))
        for until in (10, 60, 300):
            plain.advance(until, Budget())
            native.advance(until, Budget())
            assert (plain.count(), plain.over(), plain.steps()) == (
                native.count(),
                native.over(),
                native.steps(),
            )


@pytest.mark.parametrize("engine", ENGINES)
def test_closures_resume_and_keep_to_their_room(engine):
    search = engine(parse("aabb>bbbaaa"), 4, 10**6)
    with pytest.raises(OutOfBudget):
        search.advance(10**9, Budget(0))
    search.advance(10**9, Budget())
    assert search.over() and not search.steps()
    assert 1000 < search.count() < 10**6 / 30


def test_letters_beyond_a_byte():
    search = forward_closures([("Ā", "a"), ("a", "Āb")], 4, 10**6)
    search.advance(100, Budget())
    assert search.steps() == [(0, 0), (1, 0)]


@pytest.mark.parametrize(
    "text", ["ab>bbaa", "a>b b>c c>a", ">a", ">", "ab>ab", "caaba>aabaccaab", "ab>acb c>", "a>b aabc>ccaaaa"]
)
def test_the_evidence_of_a_loop_replays(text):
    rules = parse(text)
    answer = written(rules).terminates(Budget())
    start, steps = answer.evidence["start"].raw, answer.evidence["steps"]
    assert answer.value is False and steps and start in follow(rules, start, steps)


def test_each_shortcut_is_a_derivation():
    composite = 0
    for _, rules in systems(6, 300, 2):
        for (left, right), steps in folded(rules, Budget()):
            assert follow(rules, left, steps) == right
            composite += len(steps) > 1
    assert composite > 30


def test_a_loop_of_the_mirror_is_turned_round():
    rules = parse("caaba>aabaccaab")
    loop = loops.LoopSearch(loops.mirror(rules)).find(Budget())
    steps = loops.mirror_steps(rules, len(loop.start), loop.steps)
    assert follow(rules, loop.start[::-1], steps) == loop.end[::-1]


@pytest.mark.parametrize("steps", [[], [(0, 0)], [(0, 0), (0, 2)], [(0, -3)]])
def test_a_false_loop_is_refused(steps):
    with pytest.raises(Undecided, match="failed its check"):
        loops.replay(parse("ab>bbaa"), raw("abb"), steps, Budget())


def test_loops_from_a_word_against_brute_force():
    verdicts = set()
    for rng, rules in systems(5, 300, 0):
        origin = word(rng, 0, 5)
        lasso = Descent(rules, origin).find(Budget())
        assert (lasso is not None) == any(w in reached(rules, w) for w in reached(rules, origin))
        verdicts.add(lasso is None)
        if lasso is not None:
            assert follow(rules, origin, lasso.lead) == lasso.start
            assert lasso.steps and lasso.start in follow(rules, lasso.start, lasso.steps)
    assert verdicts == {True, False}


def test_a_fruitless_search_is_not_a_no():
    endless_without_loop = WordRewriting(parse("bc>\3c b\3>\3b a\3>abb"), Alphabet("abcd"))
    with pytest.raises(Undecided):
        endless_without_loop.termination.loop(None, Budget(0.3))
