"""Derivations are replayed here from their JSON, with no help from the product."""

import random
from collections import Counter

import pytest

from rwlang import Interpreter


def explain(system, goal):
    return Interpreter(timeout=30).run(f"{system}\nexplain {goal}")[-1]


def replay(proof, apply):
    """The last lemma, once every step has been made, and every equation has been seen to be used."""
    known, used = list(proof["axioms"]), set()
    for lemma in proof["lemmas"]:
        word = lemma["from"]
        for number, place, direction, *rest in lemma["steps"]:
            used.add(number)
            word = apply(word, *known[number][::direction], place, *rest)
        assert word == lemma["to"]
        known.append([lemma["from"], lemma["to"]])
    assert used == set(range(len(known) - 1))
    return known[-1]


def in_word(word, old, new, at):
    assert 0 <= at <= len(word) and word[at : at + len(old)] == old
    return word[:at] + new + word[at + len(old) :]


def in_vector(word, old, new, copies):
    assert all(e >= copies * a for e, a in zip(word, old))
    return in_lattice(word, old, new, copies)


def in_lattice(word, old, new, copies):
    assert copies > 0
    return [e + copies * (b - a) for e, a, b in zip(word, old, new)]


def flat(term):
    if isinstance(term, str):
        return term
    head, parts = term[0], [flat(part) for part in term[1:]]
    if head in "+*":
        parts = sorted((p for part in parts for p in (part[1:] if part[0] == head else [part])), key=repr)
    return parts[0] if head in "+*" and len(parts) == 1 else (head, *parts)


def in_term(term, old, new, path, after):
    def put(term, path):
        if path:
            return [*term[: path[0] + 1], put(term[path[0] + 1], path[1:]), *term[path[0] + 2 :]]
        if term == old:
            return new
        have, taken = Counter(flat(term)[1:]), Counter(flat(old)[1:])
        assert term[0] == old[0] and term[0] in "+*" and taken <= have
        return [term[0], new, *(have - taken).elements()]

    assert flat(put(term, path)) == flat(after)
    return after


@pytest.mark.parametrize(
    ("system", "u", "v"),
    [
        ("monoid M = <a, b | a^2, b^3, (ab)^2>", "abab" * 9 + "b", "b"),
        ("monoid M = <a, b | aba = bab>", "a" * 30 + "ba", "ba" + "b" * 30),
        ("monoid M = <a, b | ab = baa>", "abbbbbbb", "b" * 7 + "a" * 128),
        ("monoid M = <a, b | ba = aab, bbb = bb>", "bbbbbba", "a" * 64 + "bb"),
        ("group G { inverse a A; inverse b B; relation Abba = bbb, Baab = aaa }", "a", ""),
        ("group G { inverse a A; inverse t T; order recursive; relation Tat = aa }", "TTTTatttt", "a" * 16),
        ("monoid M = <a, b | aba = bab>", "ab", "ab"),
    ],
)
def test_words(system, u, v):
    result = explain(system, f"{u or 1} = {v or 1}")
    assert replay(result.value, in_word) == [list(u), list(v)]
    assert str(result)


@pytest.mark.parametrize("seed", range(25))
def test_random_words(seed):
    rng = random.Random(seed)
    relations = [["".join(rng.choices("abc", k=rng.randint(low, 3))) for low in (2, 0)] for _ in range(3)]
    u = v = "".join(rng.choices("abc", k=10))
    for _ in range(25):
        old, new = rng.choice(relations)[:: rng.choice([1, -1])]
        v = v.replace(old, new, 1)
    listed = ", ".join(f"{left} = {right or 1}" for left, right in relations)
    proof = explain(f"monoid M = <a, b, c | {listed}>", f"{u} = {v or 1}").value
    assert replay(proof, in_word) == [list(u), list(v)]
    assert all(["".join(side) for side in axiom] in relations for axiom in proof["axioms"])


@pytest.mark.parametrize(
    ("system", "goal", "sides"),
    [
        (
            "monoid M = <a, b, c | ac = abc^2, a^2 b = c, bc = c^2>",
            "a^2 b^3 c^2 = bc^2",
            [[2, 3, 2], [0, 1, 2]],
        ),
        ("monoid M = <a, b, c | bc = ac>", "b^{10^30} c = a^{10^30} c", [[0, 10**30, 1], [10**30, 0, 1]]),
        (
            "monoid M = <a, b | a^50 = b^49, b^50 = a^49>",
            "a^{10^9} = a^{10^9+99}",
            [[10**9, 0], [10**9 + 99, 0]],
        ),
        ("group G = <a, b | a^4 b^-6, a^6 b^3>", "a^48 = b^-48", [[48, 0], [0, -48]]),
    ],
)
def test_vectors(system, goal, sides):
    proof = explain(f"commutative {system}", goal).value
    assert replay(proof, in_lattice if "group" in system else in_vector) == sides


@pytest.mark.parametrize(
    ("relations", "goal"),
    [
        ("a + b = a * b, a * c = g(e), e = f", "c * (b + a) = b * g(f)"),
        ("a + b = c, a + e = f", "g(c + e) * a = a * g(b + f)"),
        ("a = g(a + b) * b, a + b + b = a", "g(g(a + b + b + b) * b + b) * b = a"),
        ("g(g(g(g(g(a))))) = a, g(g(g(a))) = a, b = c + e", "g(a) + b + b = c + a + e + c + e"),
    ],
)
def test_terms(relations, goal):
    theory = f"theory T {{ ac + *; function g/1; alphabet a b c e f; relation {relations} }}"
    rw = Interpreter()
    rw.run(theory)
    assert replay(explain(theory, goal).value, in_term) == [
        rw["T"].word(side).to_json() for side in goal.split("=")
    ]


def test_a_short_proof_is_a_marked_chain():
    assert str(explain("monoid M = <a, b | ba = ab>", "bba = abb")).splitlines() == [
        "    b ‹ba›",
        "  = ‹ba› b   by ba = ab",
        "  = abb      by ba = ab",
    ]


def test_a_no_is_explained():
    result = explain("monoid M = <a, b | a^2, b^3, (ab)^2>", "ab = b^4 a")
    assert (result.value, str(result).splitlines()[1]) == (False, "  their normal forms differ: ab and ba")
