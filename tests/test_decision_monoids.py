"""Questions modulo the relations, against brute force in random presentations."""

import re
from random import Random

import pytest
from decision_oracle import (
    SEEDS,
    Model,
    agree,
    ask,
    closure,
    complete,
    listed,
    matching,
    pattern,
    word,
    words,
    written,
)

WORDS = ["monoid", "semigroup", "group"]
KINDS = WORDS + [f"commutative {kind}" for kind in WORDS]

seeded = pytest.mark.parametrize("seed", SEEDS)


def finite(model):
    return model.elements is not None and len(model.elements) > 2


def monadic(model):
    return model.elements is None and all(len(v) <= 1 for _, v in model.rules)


def period(model, w):
    powers = [model.normal(w * n) for n in range(40)]
    n = next((n for n, power in enumerate(powers) if power in powers[n + 1 :]), None)
    return "infinite" if n is None else [n, powers.index(powers[n], n + 1) - n]


@seeded
@pytest.mark.parametrize("kind", KINDS)
def test_finite_structure(seed, kind):
    rng = Random(seed)
    model = Model(rng, kind, finite if seed % 4 else lambda model: model.elements)
    normal, whole = model.normal, model.elements
    own = whole if model.unital else whole - {""}
    left = all(len({normal(x + y) for y in own}) == len(own) for x in own)
    right = all(len({normal(y + x) for y in own}) == len(own) for x in own)
    u, v = model.word(rng), model.word(rng)
    expected = {
        "is finite": True,
        "is trivial": len(own) == 1,
        "is commutative": normal("ab") == normal("ba"),
        "is group": left and right,
        "is cancellative": left and right,
        "is left_cancellative": left,
        "is right_cancellative": right,
        f"period {u}": period(model, u),
    }

    def related(relation, x, y):
        befores, afters = (whole if relation != side else [""] for side in "RL")
        ideals = [{normal(p + w + q) for p in befores for q in afters} for w in (x, y)]
        return ideals[0] == ideals[1]

    expected |= {f"green {relation} {u}, {v}": related(relation, u, v) for relation in "RLJ"}
    expected[f"green H {u}, {v}"] = related("R", u, v) and related("L", u, v)
    expected[f"green D {u}, {v}"] = any(related("R", u, z) and related("L", z, v) for z in whole)
    if kind in WORDS:
        some = sorted({model.word(rng) for _ in range(3)})
        span = model.generated(some)
        expected["is free"] = len(whole) == 1
        expected[f"member {u} in <{listed(some)}>"] = normal(u) in span
        expected[f"subgroup <{listed(some)}>"] = all(any(not normal(x + y) for y in span) for x in span)
        expected[f"independent {{{listed(some)}}}"] = all(
            normal(x) not in model.generated(set(some) - {x}) for x in some
        )
        chosen = closure([normal(u)], lambda w: [normal(w + "a"), normal(w + "b")])
        for side, forms in (("right", ["{0}{1}"]), ("left", ["{1}{0}"]), ("both", ["{0}{1}", "{1}{0}"])):
            expected[f"ideal {side} /{u}(a|b)*/"] = all(
                normal(form.format(x, y)) in chosen for form in forms for x in chosen for y in whole
            )
    agree(model.text, expected)

    [table] = ask(model.text, "table")
    names = table["evidence"]["elements"]
    if kind in WORDS:
        names = [normal("".join(x[0].upper() if "^" in x else x for x in name)) for name in names]
    else:
        names = [normal("a" * i + "A" * -i + "b" * j + "B" * -j) for i, j in names]
    assert sorted(names) == sorted(own)
    assert table["value"] == [[names.index(normal(x + y)) for y in names] for x in names]


@seeded
@pytest.mark.parametrize("kind", ["monoid", "commutative monoid", "commutative semigroup"])
def test_infinite_structure(seed, kind):
    rng = Random(seed)
    model = Model(rng, kind, monadic if kind == "monoid" else lambda model: model.elements is None)
    normal, u, v = model.normal, model.word(rng), model.word(rng)
    ball = {normal(w) for w in words(8) if w or model.unital}
    left = all(len({normal(x + y) for y in ball}) == len(ball) for x in "ab")
    right = all(len({normal(y + x) for y in ball}) == len(ball) for x in "ab")
    tails = words(7) + [x * n + y * m for x, y in ("ab", "ba") for n in range(16) for m in range(16)]
    expected = {
        "is left_cancellative": left,
        "is right_cancellative": right,
        f"period {u}": period(model, u),
        f"green R {u}, {v}": all(normal(y) in {normal(x + t) for t in tails} for x, y in ((u, v), (v, u))),
    }
    if model.unital:
        expected["is group"] = all(any(not normal(x + t) for t in tails) for x in "ab")
    if kind == "monoid":
        kept = [x for x in "ab" if normal(x) == x]
        cyclic = any(all(normal(x) in {normal(g * n) for n in range(12)} for x in "ab") for g in kept)
        expected["is free"] = cyclic or not model.rules
    agree(model.text, expected)


@seeded
def test_member_of_a_regular_set(seed):
    rng = Random(seed)
    model = Model(rng, "monoid", monadic if seed % 2 else finite)
    expression, candidates = pattern(rng), words(2)
    known = set(map(model.normal, matching(expression, 9)))
    for w, answer in zip(
        candidates, ask(model.text, *(f"member {w or 1} in /{expression}/" for w in candidates))
    ):
        if answer["value"]:
            witness = "".join(answer["evidence"]["witness"])
            assert re.fullmatch(expression, witness) and model.normal(witness) == model.normal(w)
        else:
            assert answer["value"] is False and model.normal(w) not in known


@seeded
@pytest.mark.parametrize("shape", ["AAA", "EEE", "AEE", "AAE", "EAA", "EEA"])
def test_decide(seed, shape):
    rng = Random(f"{seed}{shape}")
    model = Model(rng, rng.choice(["monoid", "monoid", "group"]), finite if seed % 2 else lambda model: True)
    quantifiers, domains, prefix = dict(zip("xyz", shape)), {}, []
    for name, quantifier in quantifiers.items():
        some = [word(rng, 0, 2) for _ in range(rng.choice([0, 1, 1, 1, 2, 2, 2, 2, 3, 3]))]
        starred = model.elements is not None and rng.random() < 0.5
        domains[name] = model.generated(some) if starred else set(map(model.normal, some))
        domain = f"<{listed(some)}>" if starred and some else f"{{{listed([''] if starred else some)}}}"
        prefix.append(f"{'forall' if quantifier == 'A' else 'exists'} ?{name} in {domain}")
    sides = [[word(rng, 0, 1)] for _ in range(rng.choice([2, 2, 4]))]
    for name in "xyz":
        fitting = [
            s
            for s in sides
            if all(quantifiers.get(part, shape["xyz".index(name)]) == quantifiers[name] for part in s)
        ]
        rng.choice(fitting or [[]]).extend([name, word(rng, 0, 1)])
    equations, joint = list(zip(sides[::2], sides[1::2])), rng.choice(["and", "or"])

    def truth(values, fixed):
        if len(values) == 3:
            forms = [[model.normal("".join(values.get(p, p) for p in s)) for s in pair] for pair in equations]
            return (all if joint == "and" else any)(u == v for u, v in forms)
        name = "xyz"[len(values)]
        choices = [fixed[name]] if name in fixed else domains[name]
        return (all if quantifiers[name] == "A" else any)(truth(values | {name: w}, fixed) for w in choices)

    def text(side):
        return " ".join(f"?{part}" if part in domains else part for part in side if part) or "1"

    question = f"decide {' '.join(prefix)}: " + f" {joint} ".join(
        f"{text(u)} = {text(v)}" for u, v in equations
    )
    answer = agree(model.text, {question: truth({}, {})})[question]
    for assigned in answer.get("evidence", {}).values():
        fixed = {name: model.normal("".join(w)) for name, w in assigned.items()}
        assert all(w in domains[name] for name, w in fixed.items())
        assert truth({}, fixed) == answer["value"]


@seeded
@pytest.mark.parametrize("kind", KINDS)
def test_maps(seed, kind):
    rng = Random(seed)
    source = Model(rng, kind, lambda model: True)
    target = Model(rng, kind.split()[-1] if seed % 2 else kind, finite)
    a, b = target.word(rng, 2), target.word(rng, 2)
    images = str.maketrans({"a": a, "b": b, "A": a[::-1].swapcase(), "B": b[::-1].swapcase()})

    def respects(model, other, table):
        relations = other.relations + other.laws
        return all(model.normal(u.translate(table)) == model.normal(v.translate(table)) for u, v in relations)

    expected = {
        f"homomorphism T: a -> {a}, b -> {b}": respects(target, source, images),
        "equivalent T": respects(target, source, {}) and respects(source, target, {}),
        f"equivalent <a, b | {written(source.rules or source.relations)}>": True,
    }
    agree(target.text.replace(" M ", " T ") + "\n" + source.text, expected)


@seeded
@pytest.mark.parametrize("kind", WORDS)
def test_simplify_keeps_the_size(seed, kind):
    model = Model(Random(seed), kind, finite)
    [answer] = ask(f"{kind} M = <a, b, c | {written(model.relations)}, c = ab>", "simplify")
    letters = dict(zip(answer["value"]["alphabet"], "pqrstu"))
    rules = complete(
        [["".join(map(letters.get, side)) for side in pair] for pair in answer["value"]["relations"]]
    )
    if rules is None:
        pytest.skip("the plain completion gave up")
    model.rules = rules
    assert len(model.generated(letters.values())) == len(model.elements)


def test_a_failed_precondition_is_named():
    braids = "monoid B = <a, b | aba = bab>"
    for system, question, named in [
        (braids, "decide forall ?u in /(aba)*/ exists ?v in /(bab)*/: ?u = ?v", "convergent monadic"),
        ("monoid M { alphabet a b; rule ab -> ba }", "joinable /a(ab)*/, /b(ab)*/", "not monadic"),
        ("monoid M { alphabet a b c; rule ab -> abb, cb -> cc }", "reaches {ab}, /c+b*/", "not monadic"),
        ("semigroup S = <a, b | ab = ba>", "is group", "finite semigroups"),
    ]:
        [answer] = ask(system, question, timeout=0.1)
        assert answer["status"] == "unknown" and named in answer["reason"], answer
