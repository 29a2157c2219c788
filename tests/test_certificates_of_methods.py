"""Every method's answers are certified and explained, and the proofs that restate a system cannot be abused."""

import json
from pathlib import Path

import pytest

from rwlang import Interpreter, RwError
from rwlang.runtime import checker
from rwlang.runtime.proofs import words
from rwlang.runtime.schedule import race
from rwlang.runtime.words import system
from rwlang.runtime.words.methods import for_size

BRAIDS = "monoid B = <a, b | aba = bab>\n"
AUTO = BRAIDS + "order auto\n"
# Under shortlex its completion never ends, and no weights show that it is infinite.
TRIANGLE = "group T = <a, b | a^3, b^3, (ab)^3>\n"
COMMUTING = "monoid C = <a, b, c | ba = ab, ca = ac, cb = bc, a^20 c^20 = a^21 c^21>\n"
ABELIAN = "group A = <a, b | ab = ba, a^600 = b^4, b^900>\norder shortlex a < b < a^-1 < b^-1\n"


def certified(script):
    *_, answer, result = Interpreter(timeout=30).run(f'{script}\ncertify "c.json"')
    assert result.status == "ok", result.reason
    data = Path("c.json").read_bytes()
    return answer, json.loads(data), checker.check(data)


def check(kind, letters, relations, claim, proof):
    given = {"kind": kind, "letters": list(letters), "relations": relations}
    document = {"format": checker.FORMAT, "version": 1, "system": given, "claim": claim, "proof": proof}
    return checker.check(json.dumps(document).encode())


@pytest.mark.parametrize(
    ("question", "statement"),
    [("size", "the number of elements is infinite"), ("equal a = az", "a is not equal to a z")],
)
def test_weights_with_a_zero(question, statement, in_tmp):
    script = "monoid M = <a, b, z | aba = bab, az = z^2 b, z^3 = z^2, za = z>\n"
    _, document, lines = certified(script + question)
    assert (document["proof"]["weights"][2], lines[-1]) == (None, statement)


def test_an_action_from_the_search(in_tmp):
    _, document, lines = certified("group B = <a, b | aba = bab>\nset max_rules 50\nequal ab = ba")
    assert (document["proof"]["by"], lines[-1]) == ("action", "a b is not equal to b a")


@pytest.mark.parametrize("kind", ["monoid", "semigroup", "group"])
def test_order_auto(kind, in_tmp):
    script = AUTO.replace("monoid", kind)
    answer, _, lines = certified(script + "complete")
    assert any(line.endswith(f"has {answer.value} rules") for line in lines)
    assert ("and the added letters" in lines) == bool(answer.evidence["letters"])
    assert certified(script + "rules")[2] == lines
    answer, _, lines = certified(script + "normal babba")
    form = lines[-1].rpartition(" is ")[2]
    assert Interpreter().run(f"{script}compare {form}, {answer}")[-1].value == "="


@pytest.mark.parametrize(
    ("script", "by", "statement"),
    [
        (TRIANGLE + "size", "definitions", "the number of elements is infinite"),
        (TRIANGLE + "size\nequal (a b^-1)^420 = 1", "definitions", "a b^-1 is not equal to 1"),
        (ABELIAN + "size", "commuting", "the number of elements is 540000"),
        (COMMUTING + "equal a^18 c^18 = a^19 c^19", "commuting", "a^18 c^18 is not equal to a^19 c^19"),
    ],
)
def test_where_the_declared_completion_never_ends(script, by, statement, in_tmp):
    _, document, lines = certified(script)
    assert (document["proof"]["by"], lines[-1].endswith(statement)) == (by, True)


def test_a_size_by_coset_enumeration(in_tmp, monkeypatch):
    """Completion is kept out of the race for the answer, which it might win."""
    monkeypatch.setattr(
        system.WordSystem, "size", lambda self, budget: race([*for_size(self, budget)][:-1], budget)
    )
    answer, _, lines = certified("group G = <a, b | a^2, b^3, (ab)^7, [a, b]^4>\nsize")
    assert ("coset" in answer.method, lines[-1]) == (True, "the number of elements is 168")


def test_a_derivation_on_added_letters_is_given_without_them(in_tmp, monkeypatch):
    monkeypatch.setattr(words, "race", lambda methods, budget: race(methods[-1:], budget))
    monkeypatch.setattr(words, "SEARCH_EFFORT", 0)
    _, document, lines = certified(TRIANGLE + "size\nexplain [a b^-1, b^-1 a] = 1")
    assert (document["proof"]["by"], len(document["system"]["letters"])) == ("derivation", 4)
    assert lines[-1].endswith(" = 1")


@pytest.mark.parametrize(
    "script",
    [
        COMMUTING + "explain a^18 c^18 = a^19 c^19",
        "monoid M = <a, b | abbaab = ababb>\nexplain ab = ba",
        "monoid M = <a | a^900 = a^7>\nexplain a^6 = a^899",
        "commutative group G = <a, b | a^4>\nexplain a = b",
        "theory T { alphabet a; function f/1; relation f(f(a)) = a }\nexplain f(a) = a",
    ],
)
def test_every_no_has_a_reason(script):
    verdict, reason, *_ = str(Interpreter(timeout=30).run(script)[-1]).splitlines()
    assert (verdict, len(reason.split()) > 3) == ("no", True)


SIZE = {"that": "size", "size": 1}
TRIVIAL = {"by": "echelon", "lemmas": [], "rules": [[[2], [1]]]}
WEIGHED = {"by": "weights", "weights": [None], "modulus": 0}


@pytest.mark.parametrize(
    ("kind", "letters", "relations", "claim", "proof", "reason"),
    [
        (
            "monoid",
            "a",
            [[[0, 0], [0]]],
            SIZE,
            {"by": "commuting", "lemmas": [], "proof": TRIVIAL},
            "inverse",
        ),
        ("monoid", "ab", [], SIZE, {"by": "commuting", "lemmas": [], "proof": TRIVIAL}, "commute"),
        ("monoid", "a", [], SIZE, {"by": "definitions", "definitions": [[1]], "proof": {}}, "below 1"),
        ("semigroup", "a", [], SIZE, {"by": "definitions", "definitions": [[]], "proof": {}}, "empty word"),
        ("monoid", "a", [[[0, 0], [0]]], SIZE | {"size": "infinite"}, WEIGHED, "not all 0"),
        (
            "monoid",
            "a",
            [[[0], []]],
            {"that": "unequal", "left": [0], "right": []},
            WEIGHED,
            "differ in weight",
        ),
        (
            "commutative group",
            "a",
            [[[2], [1]]],
            {"that": "unequal", "left": [1], "right": [0]},
            WEIGHED,
            "integer",
        ),
        (
            "monoid",
            "a",
            [],
            {"that": "with added letters", "letters": ["a"], "definitions": [[0, 0]], "claim": {}},
            {},
            "twice",
        ),
    ],
)
def test_false_proofs(kind, letters, relations, claim, proof, reason):
    with pytest.raises(checker.Rejected, match=reason):
        check(kind, letters, relations, claim, proof)


@pytest.mark.parametrize("name", ["\u0430", "\u3164", "a\u00b2", "not", "1", "a\nb"])
def test_a_name_cannot_pass_for_something_else(name):
    claim, proof = {"that": "unequal", "left": [0], "right": [1]}, WEIGHED | {"weights": [0, 1]}
    assert check("monoid", ["a", name], [], claim, proof)[-1] == f"a is not equal to {json.dumps(name)}"


def test_explain_has_no_empty_word_in_a_semigroup():
    with pytest.raises(RwError):
        Interpreter().run("semigroup S = <a | a^3 = a>\nexplain a^0 = a")
