"""Word unification against bounded search, which shares no code with it."""

import json
import os
import random
from collections import Counter
from heapq import heappop, heappush
from itertools import product

import pytest

from rwlang import System
from rwlang.runtime.answer import Undecided
from rwlang.runtime.budget import Budget, OutOfBudget
from rwlang.runtime.unification import equality
from rwlang.runtime.unifier import Goal

SEEDS = range(int(os.environ.get("RW_TEST_SEEDS", "15")))


class Search:
    """Each question gives True, False, or None if the bound was met first."""

    def __init__(self, letters, relations, kind="monoid"):
        self.letters, self.kind, self.classes = letters, kind, {}
        self.rules = [*relations, *((v, u) for u, v in relations)]
        self.public = System(letters, relations, kind=kind)
        self.system = self.public._draft.system

    def near(self, word):
        """The shortest words of the class that are in reach, and whether they are all."""
        if word not in self.classes:
            seen, heap = {word}, [(0, word)]
            while heap and len(seen) < 60:
                w = heappop(heap)[1]
                for s, t in self.rules:
                    at = -1
                    while (at := w.find(s, at + 1)) >= 0:
                        if (found := w[:at] + t + w[at + len(s) :]) not in seen:
                            seen.add(found)
                            heappush(heap, (len(found), found))
            self.classes[word] = seen, not heap
        return self.classes[word]

    def equal(self, u, v):
        (us, all_us), (vs, all_vs) = self.near(u), self.near(v)
        return True if us & vs else False if all_us or all_vs else None

    def instance(self, x, y, p, q):
        """Whether x = pz and y = qz for some z."""
        xs, whole = self.near(x)
        tails = sorted((w[len(p) :] for w in xs if w.startswith(p)), key=lambda z: (len(z), z))
        if not whole or tails[15:]:
            return any(self.equal(y, q + z) for z in tails[:3]) or None
        verdicts = {self.equal(y, q + z) for z in tails}
        return True if True in verdicts else None if None in verdicts else False

    def words(self, longest):
        lengths = range(self.kind == "semigroup", longest + 1)
        return ["".join(w) for n in lengths for w in product(self.letters, repeat=n)]

    def unify(self, form, u, v, timeout=None):
        """The substitutions, as tuples of words."""
        u, v = (self.public._read(w) if w else "" for w in (u, v))
        value = self.system.unify(Goal(form, u, v, ("x", "y")[: 1 + (form == "two")]), Budget(timeout)).value
        records = [] if value is False else value.fields.get("minimal", [value])
        return [tuple("".join(w) for w in record.fields.values()) for record in records]


def word(rng, letters, shortest, longest):
    return "".join(rng.choices(letters, k=rng.randint(shortest, longest)))


def one_relation(rng):
    return "ab", [("a" + word(rng, "ab", 0, 3), "b" + word(rng, "ab", 0, 3))]


def path(rng):
    return "abc", [tuple(c + word(rng, "abc", 0, 2) for c in edge) for edge in ("ab", "bc")]


def triangle(rng):
    """Relations that keep length, of which some meet the cube condition."""
    if rng.random() < 0.4:
        bonds = zip(("ab", "bc", "ac"), (rng.randint(2, 4), rng.randint(2, 3), 2))
        return "abc", [((edge * 2)[:m], (edge[::-1] * 2)[:m]) for edge, m in bonds]
    return "abc", [tuple(c + rng.choice("abc") for c in edge) for edge in ("ab", "bc", "ac")]


def shared_ends(rng):
    start, end = word(rng, "ab", 1, 2), word(rng, "ab", 0, 2)
    return "ab", [tuple(start + word(rng, "ab", 0, 2) + end for _ in "st")]


def anything(rng):
    return "ab", [(word(rng, "ab", 1, 3), word(rng, "ab", 0, 3)) for _ in range(rng.randint(1, 3))]


def sample(family, seed):
    rng = random.Random(seed)
    letters, relations = family(rng)
    kind = "semigroup" if seed % 3 == 0 and all(map(all, relations)) else "monoid"
    return rng, Search(letters, relations, kind)


FAMILIES = [one_relation, path, triangle, shared_ends, anything]


@pytest.mark.parametrize("form", ["two", "one", "same"])
@pytest.mark.parametrize("family", FAMILIES)
def test_unify_agrees_with_search(family, form):
    tally = Counter()
    for seed in SEEDS:
        rng, search = sample(family, seed)
        small = search.words(5 - len(search.letters))
        candidates = {"two": list(product(small, small)), "one": [(x, "") for x in small]}
        for _ in range(3):
            u, v = word(rng, search.letters, 1, 3), word(rng, search.letters, 1, 3)
            case = (seed, search.kind, search.rules, u, v)
            guaranteed = family is one_relation and form != "same"
            try:
                answers = search.unify(form, u, v, None if guaranteed else 0.02)
            except Undecided:
                assert not guaranteed, case
                tally["unknown"] += 1
                continue
            tally["yes" if answers else "no"] += 1
            for x, *rest in answers:
                verdict = search.equal(u + x, v + {"two": "".join(rest), "one": "", "same": x}[form])
                assert verdict is not False, case
                assert x or form == "two" or search.kind == "monoid", case
                tally["confirmed" if verdict else "open"] += 1
            for x, y in candidates.get(form, [(x, x) for x in small]):
                if search.equal(u + x, v + y):
                    assert answers, (case, x, y)
                    if form == "two":
                        assert any(search.instance(x, y, *pair) is not False for pair in answers), (
                            case,
                            x,
                            y,
                        )
    assert tally["confirmed"] > 4 * tally["open"]
    assert tally["no"] or (family, form) == (triangle, "two")


@pytest.mark.parametrize("family", FAMILIES)
def test_each_method_of_equal_agrees_with_search(family):
    tally = Counter()
    for seed in SEEDS:
        rng, search = sample(family, seed)
        for _ in range(6):
            u = word(rng, search.letters, 0, 2) + search.rules[0][0] + word(rng, search.letters, 0, 2)
            v = rng.choice(sorted(search.near(u)[0] - {""}))
            if rng.random() < 0.6:
                v = v[:1] + "".join(rng.sample(v[1:], len(v) - 1))
            for method in equality.methods(search.system, search.public._read(u), search.public._read(v)):
                try:
                    value = method(Budget(0.02)).value
                except Undecided:
                    continue
                tally[value] += 1
                assert search.equal(u, v) in (value, None), (seed, search.rules, u, v)
    assert tally[True] and tally[False]


@pytest.mark.parametrize(
    ("relation", "u", "v", "unifiers"),
    [
        (("abaa", "bbba"), "a", "b", [("baa", "bba")]),
        (("aa", "ba"), "abb", "bb", [("a", "aa")]),
        (("a", "bba"), "ba", "a", []),
        (("aba", "bab"), "ab", "b", [("a", "ab")]),
        (("abb", "baa"), "aa", "b", []),
        (("bab", "a"), "bbb", "a", [("abbb", "")]),
        (("a", "bbaa"), "ab", "ba", []),  # escapes the paper's loop test
        (("ab", "ba"), "aaa", "b", [("b", "aaa")]),  # looks like a loop, and halts
    ],
)
def test_known_unifiers(relation, u, v, unifiers):
    assert Search("ab", [relation]).unify("two", u, v) == unifiers


def test_the_counterexample_to_theorem_2_is_not_refused():
    search = Search("abc", [("a", "ba"), ("b", "c"), ("a", "cca")])
    assert search.public.equal("a", "ca")
    assert search.unify("one", "ca", "a") == [("",)]


def test_a_semigroup_has_no_solutions_with_an_empty_word_to_cover():
    assert Search("a", [("aa", "a")], "semigroup").unify("two", "a", "a") == [("", "")]
    assert len(Search("a", [("aa", "a")]).unify("two", "a", "a")) == 3


def test_a_lone_variable_is_solved_in_any_monoid():
    assert Search("abc", [("ab", "ac")]).unify("two", "", "ab") == [("ab", "")]


@pytest.mark.parametrize(
    ("letters", "relations", "u", "v"),
    [("ab", [("aaba", "abab")], "a", "a"), ("abcd", [("ab", "ac"), ("bd", "cc")], "ab", "ac")],
)
def test_a_unifier_that_may_not_be_most_general_does_not_wait_for_the_timeout(letters, relations, u, v):
    with pytest.raises(Undecided, match="is a unifier") as caught:
        Search(letters, relations).unify("two", u, v, 20)
    assert not isinstance(caught.value, OutOfBudget)


def test_a_closure_may_hold_long_words(rw):
    code, out, _ = rw("--json", stdin="monoid M = <a, b | a = b^300>\nclosure")
    assert (code, len(json.loads(out.splitlines()[-1])["value"])) == (0, 299)


def test_a_compressed_word_has_the_length_that_it_states(rw):
    _, out, _ = rw("--json", stdin="monoid M = <a, b | ab = ba^6>\nunify a^30 ?x = b^30 ?y")
    value = json.loads(out.splitlines()[-1])["value"]
    lengths = []
    for part in value["y"]["parts"]:
        lengths.append(sum(lengths[i] for i in part) if isinstance(part[0], int) else len(part))
    assert value["x"] == ["b"] * 30
    assert lengths[-1] == value["y"]["length"] == 30 * 6**30


def test_the_picture_of_a_closure_has_an_edge_for_each_cell(rw, in_tmp):
    _, out, _ = rw("--json", stdin='monoid M = <a, b | abb = baa>\ndraw closure "c.dot"')
    assert json.loads(out.splitlines()[-1])["evidence"] == {"nodes": 6, "edges": 8, "capped": False}
    assert "(loop)" in (in_tmp / "c.dot").read_text(encoding="utf-8")
