"""Regular sets, the rules as written, and protocols, against brute force."""

import re
from itertools import islice, permutations, product
from random import Random

import pytest
from decision_oracle import (
    SEEDS,
    agree,
    ask,
    below,
    both_ways,
    complete,
    listed,
    matching,
    pattern,
    reduce,
    successors,
    word,
    words,
    written,
)

from rwlang.runtime.budget import Budget
from rwlang.runtime.decision import automata

seeded = pytest.mark.parametrize("seed", SEEDS)


def as_written(rules):
    return f"monoid M {{ alphabet a b; rule {written(rules, '->')} }}"


def random_rules(rng, longest_right):
    lefts = [word(rng, 1, 3) for _ in range(rng.randint(1, 3))]
    return [(u, v) for u in lefts if (v := word(rng, 0, min(longest_right, len(u)))) != u] or [("ab", "")]


@seeded
def test_automata(seed):
    rng, budget = Random(seed), Budget()

    def build(depth):
        if not depth:
            some = {word(rng, 0, 2) for _ in range(rng.randint(0, 3))}
            return automata.finite_set(some), some
        (p, xs), (q, ys) = build(depth - 1), build(depth - 1)
        if (choice := rng.randrange(3)) == 0:
            return automata.union([p, q]), xs | ys
        if choice == 1:
            return automata.product([p, q]), {x + y for x in xs for y in ys if len(x + y) <= 8}
        starred = {""}
        for w in words(8):
            starred.update(w + x for x in xs if w in starred and len(w + x) <= 8)
        return automata.star(p), starred

    (p, xs), (q, ys) = build(2), build(2)
    assert {w for w in words(5) if p.accepts(w, budget)} == {w for w in xs if len(w) <= 5}
    assert list(islice(p.words(budget), len(xs))) == sorted(xs, key=lambda w: (len(w), w))
    assert p.first(3, budget) == list(islice(p.words(budget), 3))
    assert p.count(budget) == (
        len(xs) if len(list(islice(p.words(budget), len(xs) + 1))) == len(xs) else "infinite"
    )
    for search, known, inside in (
        (automata.common_word, xs & ys, True),
        (automata.word_outside, xs - ys, False),
    ):
        if (found := search(p, q, budget)) is None:
            assert not known
        else:
            assert p.accepts(found, budget) and q.accepts(found, budget) == inside


@seeded
def test_finite_sets_under_the_rules(seed):
    rng = Random(seed)
    rules = random_rules(rng, 1 + seed % 2)
    xs, ys = ([word(rng, 0, most) for _ in range(rng.randint(0, 3))] for most in (6, 3))
    sets = f"{{{listed(xs)}}}, {{{listed(ys)}}}"
    expected = {
        f"descendants {{{listed(xs)}}}": len(below(xs, rules)),
        f"reaches {sets}": bool(below(xs, rules) & set(ys)),
        f"joinable {sets}": bool(below(xs, rules) & below(ys, rules)),
    }
    above = below(ys, [(v, u) for u, v in rules])
    if above is not None or seed % 2 == 0:
        expected[f"ancestors {{{listed(ys)}}}"] = "infinite" if above is None else len(above)
    w = word(rng, 1, 4)
    if (members := below([w], both_ways(rules))) is not None:
        expected[f"class {w}"] = len(members)
        expected[f"confluent {w}"] = bool(set.intersection(*(below([m], rules) for m in members)))
    elif (convergent := complete(rules)) and all(len(v) <= 1 for _, v in convergent):
        expected[f"class {w}"] = "infinite"
    irreducible = [w for w in words(9) if not any(u in w for u, _ in rules)]
    expected["irreducible"] = "infinite" if len(irreducible[-1]) == 9 else len(irreducible)
    agree(as_written(rules), expected)


@seeded
def test_regular_sets_under_monadic_rules(seed):
    rng = Random(seed)
    rules, p, q = random_rules(rng, 1), pattern(rng), pattern(rng)
    reaches, joinable = ask(as_written(rules), f"reaches /{p}/, /{q}/", f"joinable /{p}/, /{q}/")
    xs, ys = (below(matching(expression, 7), rules) for expression in (p, q))
    for answer, known in ((reaches, xs & set(matching(q, 7))), (joinable, xs & ys)):
        if not answer["value"]:
            assert answer["value"] is False and not known
            continue
        end = "".join(answer["evidence"]["to"])
        for start, expression in zip(map("".join, answer["evidence"]["from"]), (p, q)):
            assert re.fullmatch(expression, start) and end in below([start], rules, 10**5)
        assert answer is joinable or re.fullmatch(q, end)


@seeded
def test_length_properties(seed):
    rng = Random(seed)
    relations = random_rules(rng, 3)
    shortening = [(u, v) for u, v in relations if len(u) > len(v)]
    preserving = both_ways([(u, v) for u, v in relations if len(u) == len(v)])
    rules = shortening + preserving

    def ends(w):
        return {end for end in below([w], shortening) if not successors(end, shortening)}

    # Left sides have three letters at most, so every overlap lies in a word of five.
    peaks = [(w, {e for v in successors(w, rules) | {w} for e in ends(v)}) for w in words(5)]
    almost = all(found <= below([min(found)], preserving) for _, found in peaks)
    expected = {
        "is length_confluent": all(len(found) == 1 for _, found in peaks),
        "is almost_confluent": almost,
        "is length_reducing": not preserving,
        "is monadic": not preserving and all(len(v) <= 1 for _, v in relations),
        "is special": not any(v for _, v in relations),
        "is homogeneous": {(len(u), v) for u, v in relations} in ({(2, "")}, {(3, "")}),
    }
    if almost or any(not set.intersection(*(below([e], rules) for e in found)) for _, found in peaks):
        expected["is preperfect"] = almost
    if (convergent := complete(relations)) is not None:
        shortest = [reduce(w, convergent) for w in words(9) if len(reduce(w, convergent)) == len(w)]
        expected["is church_rosser"] = len(set(shortest)) == len(shortest)
    agree(as_written(relations), expected)


@seeded
def test_interreduce(seed):
    relations = random_rules(Random(seed), 3)
    [answer] = ask(f"monoid M = <a, b | {written(relations)}>", "interreduce")
    rules = [tuple(map("".join, rule)) for rule in answer["value"]]
    for (u, v), (left, _) in product(rules, repeat=2):
        assert left not in v and (left == u or left not in u)
    assert sorted(complete(rules) or []) == sorted(complete(relations) or [])


def cancelled(operators, symmetric):
    stack = []
    for new in reversed(operators):
        old = stack[-1] if stack else "--"
        pairs = ("DE", "di", "ED") if symmetric else ("DE", "di")
        if new[0] + old[0] in pairs and new[1:] in ("", old[1:]):
            stack.pop()
        else:
            stack.append(new)
    return stack[::-1]


def cascade_is_secure(moves, symmetric):
    """Book and Otto, 6.2.6 and 6.2.8."""
    first, *later = (" ".join(cancelled(move, symmetric)) for move in moves)

    def harmless(move, u, v):
        return f"E{u}" in move or f"D{u}" not in move or (not symmetric and f"D{u} E{v}" in move)

    if not symmetric and "DX" in first:
        return True
    return "E" in first and all(harmless(move, *("YX", "XY")[n % 2]) for n, move in enumerate(later))


@seeded
@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("names", [[], ["iX", "iY", "dX", "dY", "d"]], ids=["cascade", "names"])
def test_secure(seed, symmetric, names):
    rng = Random(seed)
    users = "XYXY"[: rng.randint(1, 4)]
    moves = [rng.choices(["EX", "EY", f"D{user}", *names], k=rng.randint(1, 4)) for user in users]
    body = "; ".join(f"{user}: {' '.join(move)}" for user, move in zip(users, moves))
    [answer] = ask(f"protocol P {{ {'non' * (not symmetric)}symmetric; {body} }}", "secure")
    allowed = [[action + user] for action in "Eid" for user in "XYZ"] + [["DZ"], ["d"]]
    for move, (x, y) in product(moves[1:], permutations("XYZ", 2)):
        allowed.append([operator.translate(str.maketrans("XY", x + y)) for operator in move])
    if not names:
        assert answer["value"] == cascade_is_secure(moves, symmetric)
    if answer["value"]:
        assert all(cancelled(p + q + moves[0], symmetric) for p, q in product([[], *allowed], repeat=2))
        return
    message = moves[0]
    for factor in answer["evidence"]["attack"]:
        assert factor in allowed
        message = factor + message
    assert not cancelled(message, symmetric)


def test_an_unbalanced_reply_is_insecure():
    """Book and Otto call this example of 6.1 secure."""
    agree("protocol P { X: EY DX; Y: EX DY EX EX DY }", {"secure": False})
