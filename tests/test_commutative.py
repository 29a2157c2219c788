"""Each command on seeded random commutative systems, against brute force."""

import json
import pickle
import re
from collections import Counter
from itertools import combinations, pairwise, product
from math import gcd, prod
from pathlib import Path
from random import Random

import pytest

from rwlang import Interpreter
from rwlang.runtime.commutative.vectors import divides, minus, overlap, plus, times

ORDERS = ["deglex b < a < c", "degrevlex a > b > c", "lex c > a > b", "weighted a:2 < b:1 < c:3"]
UNITS = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
ONE = (0, 0, 0)


def spell(w):
    return " ".join(f"{letter}^{e}" for letter, e in zip("abc", w) if e) or "1"


class Sample:
    """A random system on a, b and c."""

    def __init__(self, seed, kind="monoid", finite=False, sign="="):
        self.random, self.kind = Random(seed), kind
        self.relations = [(self.word(), self.word()) for _ in range(self.random.randint(1, 3))]
        if finite:
            self.relations[1:] = [
                (times(3, u), times(self.random.randint(kind != "monoid", 2), u)) for u in UNITS
            ]
        keyword = "relation" if sign == "=" else "rule"
        lines = [f"{keyword} {spell(u)} {sign} {spell(v)}" for u, v in self.relations]
        self.text = "\n".join(
            [f"commutative {kind} M", "alphabet a b c", f"order {ORDERS[seed % 4]}", *lines]
        )
        self.rw = Interpreter(timeout=20)
        self.rw.run(self.text)
        self._normal = {}

    def word(self):
        exponents = range(-6, 7) if self.kind == "group" else [0, 0, 1, 1, 2]
        w = tuple(self.random.choice(exponents) for _ in range(3))
        return w if any(w) or self.kind == "monoid" else self.word()

    def ask(self, command):
        return self.rw.run(command)[0]

    def normal(self, w):
        if w not in self._normal:
            self._normal[w] = tuple(self.ask(f"normal {spell(w)}").value) if any(w) else w
        return self._normal[w]

    def product(self, u, v):
        return self.normal(plus(u, v))

    def elements(self):
        """All those of a finite sample, and the empty word."""
        return {self.normal(w) for w in product(range(3), repeat=3)}

    def descendants(self, w, most=200):
        found = [w]
        for x in found:
            steps = {plus(minus(x, u), v) for u, v in self.relations if divides(u, x)}
            found += steps.difference(found)
            if len(found) > most:
                return None
        return set(found)


def words(record):
    return tuple(tuple(w) for w in record.values())


@pytest.mark.parametrize("kind", ["monoid", "semigroup"])
@pytest.mark.parametrize("seed", range(16))
def test_counting(seed, kind):
    sample = Sample(seed, kind, finite=seed >= 8)
    lefts = [tuple(left) for left, _ in sample.ask("rules").value]
    box = [w for w in product(range(12), repeat=3) if not any(divides(left, w) for left in lefts)]
    box = [w for w in box if any(w) or kind == "monoid"]
    lengths = Counter(map(sum, box))
    assert sample.ask("growth 11").value == [lengths[n] for n in range(12)]
    assert str(sample.ask("size")) == ("infinite" if any(11 in w for w in box) else str(len(box)))
    short = [w for w in box if sum(w) < 6]
    listed = [tuple(w) for w in sample.ask(f"elements {len(short)}").value]
    assert sorted(listed) == short
    assert listed == sorted(listed, key=sum)


def determinant(rows):
    if not rows:
        return 1
    return sum(
        (-1) ** j * e * determinant([r[:j] + r[j + 1 :] for r in rows[1:]]) for j, e in enumerate(rows[0])
    )


def invariant_factors(rows):
    """The quotients of the greatest common divisors of the minors."""
    divisors = [1]
    for k in (1, 2, 3):
        choices = product(combinations(rows, k), combinations(range(3), k))
        divisors.append(gcd(*(determinant([[r[j] for j in js] for r in rs]) for rs, js in choices)))
    return [b // a for a, b in pairwise(divisors) if b]


@pytest.mark.parametrize("seed", range(30))
def test_groups(seed, rw):
    sample = Sample(seed, "group")
    rows = [minus(u, v) for u, v in sample.relations]
    factors = invariant_factors(rows)
    names = [f"Z/{d}" for d in factors if d > 1] + [["Z^3"], ["Z^2"], ["Z"], []][len(factors)]
    assert f"structure: {' x '.join(names) or 'trivial'}\n" in rw(stdin=sample.text + "\nshow")[1]
    assert str(sample.ask("size")) == (str(prod(factors)) if len(factors) == 3 else "infinite")
    w = sample.word()
    assert invariant_factors([*rows, minus(w, sample.normal(w))]) == factors
    assert {sample.normal(plus(w, times(10**30, row))) for row in rows} == {sample.normal(w)}
    assert sample.ask(f"equal {spell(w)} = 1").value == (invariant_factors([*rows, w]) == factors)
    short = [w for w in product(range(-2, 3), repeat=3) if sum(map(abs, w)) < 3 and sample.normal(w) == w]
    assert sample.ask("growth 2").value == [sum(sum(map(abs, w)) == n for w in short) for n in range(3)]
    assert sorted(tuple(w) for w in sample.ask(f"elements {len(short)}").value) == short
    u, v = sample.word(), sample.word()
    x, y = words(sample.ask(f"unify {spell(u)} ?x = {spell(v)} ?y").value)
    assert sample.product(u, x) == sample.product(v, y)


@pytest.mark.parametrize("kind", ["monoid", "semigroup"])
@pytest.mark.parametrize("seed", range(12))
def test_one_unknown(seed, kind):
    sample = Sample(seed, kind, finite=True)
    elements = [x for x in sample.elements() if any(x) or kind == "monoid"]
    for u, v in [(sample.word(), sample.word()) for _ in range(4)]:
        for tail in ("", "?x"):
            known = {x for x in elements if sample.product(u, x) == sample.product(v, x if tail else ONE)}
            found = sample.ask(f"unify {spell(u)} ?x = {spell(v)} {tail}").value
            assert words(found)[0] in known if known else found is False


@pytest.mark.parametrize("seed", range(40))
def test_two_unknowns(seed):
    """In an infinite sample, the solutions among short words are checked."""
    sample = Sample(seed, finite=seed % 2)
    elements = sample.elements()

    def tails(x, w):
        return [z for z in elements if sample.product(x, z) == w]

    for u, v in [(sample.word(), sample.word()), (sample.random.choice([ONE, *UNITS]), sample.word())]:
        known = {(x, y) for x in elements for y in elements if sample.product(u, x) == sample.product(v, y)}
        result = sample.ask(f"unify {spell(u)} ?x = {spell(v)} ?y")
        general = "minimal" not in result.value
        found = [words(record) for record in ([result.value] if general else result.value["minimal"])]
        assert all(sample.product(u, x) == sample.product(v, y) for x, y in found)
        side = 0 if general else "xy".index(result.evidence["minimal_in"])
        assert not any(tails(p[side], q[side]) for p in found for q in found if p != q)
        if seed % 2:
            assert all(any(tails(p[side], q[side]) for p in found) for q in known)
            if general:
                assert {tuple(sample.product(w, z) for w in found[0]) for z in elements} == known
            continue
        for q in sorted(known)[:4]:
            quotients = [sample.ask(f"unify {spell(p[side])} ?z = {spell(q[side])}").value for p in found]
            assert any(z is not False for z in quotients)


@pytest.mark.parametrize("goal", ["?x = a ?y", "a ?y = ?x"])
def test_one_side_that_cancels_is_enough(goal):
    found = Interpreter().run(f"commutative monoid M = <a, b | ab = a>; unify {goal}")[0].value
    assert found == {"x": [1, 0], "y": [0, 0]}


@pytest.mark.parametrize("seed", range(60))
def test_rules_as_written(seed):
    sample = Sample(seed, sign="->")
    rules, start = sample.relations, plus(sample.word(), sample.word())
    if any(sum(u) <= sum(v) for u, v in rules):
        rules = sample.relations = [(plus(u, plus(v, UNITS[seed % 3])), v[::-1]) for u, v in rules]
        sample.rw.run("commutative monoid N; alphabet a b c")
        sample.rw.run("\n".join(f"rule {spell(u)} -> {spell(v)}" for u, v in rules))
    expected = {}
    for (i, (u, p)), (j, (v, q)) in combinations(enumerate(rules), 2):
        if (top := overlap(u, v)) != plus(u, v):
            left, right = (sample.descendants(plus(minus(top, a), b)) for a, b in [(u, p), (v, q)])
            expected[i, j] = top, bool(left & right)
    listed = sample.ask("pairs").value
    assert {tuple(pair["rules"]): (tuple(pair["overlap"]), pair["joinable"]) for pair in listed} == expected
    assert sample.ask("confluent").value == all(joins for _, joins in expected.values())
    result, w = sample.ask(f"rewrite {spell(start)}"), start
    for number, count in result.evidence["steps"]:
        assert not any(divides(u, w) for u, _ in rules[:number])
        for _ in range(count):
            assert divides(rules[number][0], w)
            w = plus(minus(w, rules[number][0]), rules[number][1])
    assert sample.descendants(w) == {tuple(result.value)}


@pytest.mark.parametrize("kind", ["monoid", "semigroup", "group"])
@pytest.mark.parametrize("seed", range(4))
def test_round_trips(seed, kind, rw, in_tmp):
    sample, copy = Sample(seed, kind), Interpreter()
    assert rw(stdin=sample.text + '\nexport "M.rw"')[0] == 0
    copy.run((in_tmp / "M.rw").read_text(encoding="utf-8"))
    assert copy.run("rules")[0].value == sample.ask("rules").value
    word = sample.rw["M"].normal_form(spell(sample.word()))
    restored = pickle.loads(pickle.dumps(word))
    assert (restored, str(restored), list(restored)) == (word, str(word), list(word))
    assert pickle.loads(pickle.dumps(sample.rw["M"])).growth(4) == sample.ask("growth 4").value


def test_cayley_graph(rw, in_tmp):
    assert rw(stdin='commutative monoid M = <a, b | a^3 = a, b^2 = 1>; draw cayley "M.dot"')[0] == 0
    picture = (in_tmp / "M.dot").read_text(encoding="utf-8")
    labels = dict(re.findall(r'(\d+) \[label="?(.+?)"? fillcolor', picture))
    edges = {(labels[u], labels[v]) for u, v in re.findall(r"(\d+) -> (\d+)", picture)}
    by_a = {("1", "a"), ("a", "a^2"), ("b", "a b"), ("a b", "a^2 b")}
    assert edges == by_a | {("1", "b"), ("a", "a b"), ("a^2", "a^2 b")}


def test_huge_exponents():
    n = 10**60
    text = f"commutative monoid M = <a, b | a^{6 * n} = 1, a^{10 * n} = 1, b^{n} = b>; size; normal a^{2 * n + 1}"
    size, word, solved = Interpreter(timeout=20).run(text + "; unify a ?x = 1")
    assert (size.value, list(word.value), words(solved.value)) == (2 * n * n, [1, 0], ((2 * n - 1, 0),))


def test_a_huge_multiple_unifies():
    n = 10**60
    text = f"commutative monoid M = <a, b | a^3 = b^2>; unify a^{3 * n} ?x = b^{2 * n + 1} ?y"
    assert Interpreter(timeout=20).run(text)[0].value == {"x": [0, 1], "y": [0, 0]}


def test_json_forms(rw):
    script = "commutative monoid M { alphabet a b; rule a^3 -> b^2, ab -> b }; pairs; rewrite a^7"
    script += "; commutative monoid N = <a, b | a^3 = b^2>; unify a ?x = b ?y"
    pairs, rewrite, unify = map(json.loads, rw("--json", "-e", script)[1].splitlines())
    assert pairs["value"] == [
        {"overlap": [3, 1], "left": [0, 3], "right": [2, 1], "rules": [0, 1], "joinable": False}
    ]
    assert (rewrite["value"], rewrite["evidence"]) == ([0, 4], {"steps": [[0, 2], [1, 1]]})
    assert unify["value"] == {"minimal": [{"x": [0, 1], "y": [1, 0]}, {"x": [2, 0], "y": [0, 1]}]}
    assert unify["evidence"] == {"minimal_in": "x"}


@pytest.mark.parametrize("number", [1, 2])
def test_the_examples_of_the_paper(number, rw):
    code, out, err = rw(Path(__file__).parent.parent / "examples" / f"ballantyne_lankford_{number}.rw")
    assert (code, err) == (0, ""), out
