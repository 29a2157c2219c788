"""Certificates: answers get them, stored ones stay valid, and no change makes the checker accept a falsehood."""

import ast
import copy
import json
import random
import sys
from itertools import product
from pathlib import Path

import pytest

from rwlang import Interpreter, RwError
from rwlang import syntax as s
from rwlang.evaluator import Evaluator
from rwlang.files import read_source
from rwlang.runtime import checker
from rwlang.runtime.answer import Answer, Undecided
from rwlang.runtime.budget import Budget
from rwlang.runtime.checker import termination
from rwlang.runtime.decision.protocols import secure
from rwlang.runtime.proofs import certificates
from rwlang.runtime.termination.loops import LoopSearch
from rwlang.settings import Settings
from rwlang.source import decode

ROOT = Path(__file__).parent.parent
STORED = sorted((ROOT / "tests" / "certificates").glob("*.json"))
ALWAYS_CERTIFIED = [
    ("equal", True),
    ("loop", True),
    ("terminates", True),
    ("terminates", False),
    ("secure", False),
]
S3 = "monoid S3 = <a, b | a^2, b^3, (ab)^2>\n"


def encoded(document):
    return json.dumps(document).encode()


def stored(name):
    return json.loads((ROOT / "tests" / "certificates" / f"{name}.json").read_bytes())


def certified(script):
    """The statement of the last answer's certificate."""
    result = Interpreter().run(f'{script}\ncertify "c.json"')[-1]
    assert result.status == "ok", result.reason
    return checker.check(Path("c.json").read_bytes())


def test_the_checker_imports_only_the_standard_library_and_itself():
    files = list(Path(checker.__file__).parent.glob("*.py"))
    assert len(files) > 1
    for file in files:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                assert node.level == 1, file
            elif isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [alias.name for alias in node.names] if isinstance(node, ast.Import) else [node.module]
                )
                assert {name.partition(".")[0] for name in names} <= sys.stdlib_module_names - {"importlib"}


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_certificates_prove_what_they_did(path, rw):
    assert rw("--check", path) == (0, path.with_suffix(".out").read_text(encoding="utf-8"), "")


def test_every_technique_is_stored():
    proofs = [stored(path.stem)["proof"] for path in STORED]
    used = {step["technique"] for proof in proofs if proof["by"] == "rule removal" for step in proof["steps"]}
    assert used == set(termination.TECHNIQUES)


@pytest.mark.parametrize(
    ("script", "statement"),
    [
        (S3 + "explain bab = a", "b a b = a"),
        (S3 + "equal b = b", "b = b"),
        (S3 + "size\nmonoid Other = <x | x^2>\nshow", "the number of elements is 6"),
        (S3 + "size\nrelation b", "the number of elements is 6"),
        ("semigroup S = <a | a^4 = a>\nsize", "the number of elements is 3"),
        ("monoid M = < | >\nsize", "the number of elements is 1"),
        ("group F = <a, b | [a, b]>\nsize", "the number of elements is infinite"),
        (
            "group G = <a | a^5>\nnormal a^3",
            "the least word equal to a^3, under shortlex a < a^-1, is (a^-1)^2",
        ),
        (
            "commutative monoid M = <a, b | a^1000000000000, b^3 = b>\nsize",
            "the number of elements is 3000000000000",
        ),
        (
            "commutative group G { alphabet a b; order lex b < a; relation a^4 b^6, b^9 a }\nsize",
            "the number of elements is 30",
        ),
        ('monoid M = <"x = y" | "x = y"^2>\nequal "x = y"^3 = "x = y"', '"x = y"^3 = "x = y"'),
    ],
)
def test_statements(script, statement, in_tmp):
    assert certified(script)[-1] == statement


@pytest.mark.parametrize(
    "order", ["shortlex b < a", "weighted a:5 < b:2", "recursive", "rt_recursive", "wreath a:2 < b:1"]
)
def test_each_ordering_of_words(order, in_tmp):
    assert f"under {order}" in "\n".join(certified(f"{S3}order {order}\nrules"))


@pytest.mark.parametrize(
    "order", ["deglex b < c < a", "degrevlex", "lex c < a < b", "weighted a:5 < c:1 < b:2"]
)
def test_each_commutative_ordering(order, in_tmp):
    script = f"commutative monoid M = <a, b, c | ac = bb, a^3 = bc, c^4 = a>\norder {order}\nrules"
    assert f"under {order}" in "\n".join(certified(script))


def test_invariants_in_the_evidence_are_used():
    evaluator = Evaluator(Settings())
    list(evaluator.run(evaluator.parse(decode(b"monoid B = <a, b | aba = bab>"))))
    braids = evaluator.scope.current.system
    weights = {"weights": {"a": 1, "b": 1}, "modulus": 0}
    action = {"action": {"a": [1, 0, 2], "b": [0, 2, 1]}}
    made = [
        certificates.size(braids, Answer("infinite", "", weights), Budget(5)),
        certificates.equality(braids, "\0", "\0\1", Answer(False, "", weights), Budget(5)),
        certificates.equality(braids, "\0", "\1", Answer(False, "", action), Budget(5)),
    ]
    assert [certificate.seal(Budget())[1][-1] for certificate in made] == [
        "the number of elements is infinite",
        "a is not equal to a b",
        "a is not equal to b",
    ]
    with pytest.raises(Undecided, match="does not tell these apart"):
        certificates.equality(braids, "\0", "\1", Answer(False, "", weights), Budget(5)).seal(Budget())


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        (S3 + "elements 3", "no certificate yet"),
        ("monoid M = <a, b | >\nunify a ?x = b ?y", "no certificate yet"),
        ("monoid B = <a, b | aba = bab>\nequal a = a\nset max_rules 5\ncomplete", "was unknown"),
    ],
)
def test_no_certificate_leaves_the_file_alone(script, reason, in_tmp):
    Path("c.json").write_text("before")
    result = Interpreter().run(f'{script}\ncertify "c.json"')[-1]
    assert (result.status, reason in result.reason) == ("unknown", True)
    assert [(path.name, path.read_text()) for path in in_tmp.iterdir()] == [("c.json", "before")]


def test_certify_needs_an_answer_and_a_place(in_tmp):
    with pytest.raises(RwError, match="no answer to certify"):
        Interpreter().run(S3 + 'certify "c.json"')
    with pytest.raises(RwError, match="cannot write"):
        Interpreter().run(S3 + 'size\ncertify "nowhere/c.json"')


@pytest.mark.parametrize(
    ("change", "place", "reason"),
    [
        (lambda data: data[:-3], "line 5", "cut short"),
        (lambda data: b"", "line 1, column 1", "cut short"),
        (lambda data: b"\xff" + data, "byte 0", "UTF-8"),
        (lambda data: b"[" * 200_000, "$", "nested"),
        (lambda data: b"9" * 200_000, "$", "digits"),
        (lambda data: data.replace(b'"version":1', b'"version":2,"new":0'), "$.version", "later version"),
        (lambda data: data.replace(b'"version":1', b'"version":true'), "$.version", "integer"),
        (lambda data: data.replace(b'"size":6', b'"size":7'), "$.claim.size", "another size"),
        (lambda data: data.replace(b'"size":6', b'"size":7,"size":6'), "$", "twice"),
        (lambda data: data.replace(b'"size":6', b'"size":6,"and":1'), "$.claim", "unknown field"),
    ],
)
def test_rejections_give_place_and_reason(change, place, reason, rw, in_tmp):
    Path("c.json").write_bytes(change((ROOT / "tests/certificates/words_size.json").read_bytes()))
    code, out, err = rw("--check", "c.json")
    assert (code, out) == (2, "")
    assert err.startswith(f"rejected: c.json: {place}")
    assert reason in err
    code, out, err = rw("--check", "c.json", "--json")
    assert (code, json.loads(out)["status"], err) == (2, "error", "")
    assert json.loads(out)["place"].startswith(place)


def test_a_missing_file_and_an_endless_check(rw, in_tmp):
    assert rw("--check", "c.json")[0] == 2
    rules, ordering = [[[0, 1], [1, 0, 0]]], {"name": "recursive", "ascending": [0, 1]}
    document = stored("words_size") | {
        "system": {"kind": "monoid", "letters": ["a", "b"], "relations": rules},
        "claim": {"that": "unequal", "left": [0] + [1] * 99, "right": []},
        "proof": {"by": "convergent", "ordering": ordering, "rules": rules, "lemmas": []},
    }
    Path("c.json").write_bytes(encoded(document))
    code, _, err = rw("--check", "c.json", "--timeout", "0.05")
    assert (code, "timed out" in err) == (2, True)


def test_skipped_overlaps_hide_no_divergence():
    """On random reduced rules, the checker accepts exactly those whose critical pairs all join."""
    rng, verdicts = random.Random(0), []
    for _ in range(1500):
        words = [["".join(rng.choices("01", k=rng.randint(n, n + 2))) for n in (2, 0)] for _ in range(3)]
        rules = [(u, v) for u, v in words if (len(u), u) > (len(v), v)]
        if sum(u in v for (u, _), (v, _) in product(rules, rules)) > len(rules):
            continue

        def normal(word, rules=rules):
            while rule := next((rule for rule in rules if rule[0] in word), None):
                word = word.replace(*rule, 1)
            return word

        confluent = all(
            normal(r + v[n:]) == normal(u[:-n] + t)
            for (u, r), (v, t) in product(rules, rules)
            for n in range(1, len(v))
            if u.endswith(v[:n])
        )
        listed, ordering = (
            [[[*map(int, w)] for w in rule] for rule in rules],
            {"name": "shortlex", "ascending": [0, 1]},
        )
        document = stored("words_size") | {
            "system": {"kind": "monoid", "letters": ["a", "b"], "relations": listed},
            "claim": {"that": "unequal", "left": [], "right": [0]},
            "proof": {"by": "convergent", "ordering": ordering, "rules": listed, "lemmas": []},
        }
        assert accepts(document) == confluent, rules
        verdicts.append(confluent)
    assert 20 < sum(verdicts) < len(verdicts) - 20


def accepts(document):
    try:
        checker.check(encoded(document))
    except checker.Rejected:
        return False
    return True


def places(value):
    """Every (container, key) inside a JSON value."""
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(item, dict | list):
            yield from places(item)


def mutate(document, rng):
    """Mostly the statement, which is what could become false, and mostly by changes that keep the shape."""
    part = rng.choice(["system", "system", "claim", "claim", "proof", None])
    spots = list(places(document[part] if isinstance(document.get(part), dict) else document))
    if not spots:
        return
    holder, key = rng.choice(spots)
    value, roll = holder[key], rng.random()
    if roll < 0.1:
        holder[key] = rng.choice([None, True, -1, 0, 1.5, 10**30, "", "infinite", [], [[]], {}])
    elif roll < 0.2:
        del holder[key]
    elif type(value) is int:
        holder[key] += rng.choice([-1, 1])
    elif isinstance(value, list) and value:
        if roll < 0.45:
            value.reverse()
        elif roll < 0.7:
            value.pop(rng.randrange(len(value)))
        else:
            value.insert(rng.randrange(len(value) + 1), copy.deepcopy(rng.choice(value)))
    elif isinstance(value, bool):
        holder[key] = not value
    else:
        holder[key] = rng.choice(
            [[0], "equal", "unequal", "semigroup", "commutative group", "lex", "one", "d", "EX"]
        )


def holds(system, claim):
    """By the engines: True, False, or None when they cannot tell."""
    kind, that = system["kind"], claim["that"]
    if that == "with added letters":
        added = [[[x], word] for x, word in enumerate(claim["definitions"], len(system["letters"]))]
        larger = {"letters": system["letters"] + claim["letters"], "relations": system["relations"] + added}
        return holds(system | larger, claim["claim"])
    if kind == "protocol":
        return not secure(system["moves"], system["symmetric"], Budget(5)).value
    if kind == "rewriting system":
        rules = [tuple("".join(map(chr, side)) for side in rule) for rule in system["relations"]]
        try:
            LoopSearch(rules).find(Budget(1 if that == "loops" else 0.01))
        except Undecided:
            return None
        return that == "loops"

    def text(word):
        if kind == "theory":
            stack = []
            for x in reversed(word):
                arguments = [stack.pop() for _ in range(system["arities"][x])]
                stack.append(f"x{x}({', '.join(arguments)})" if arguments else f"x{x}")
            return stack[0]
        powers = enumerate(word) if "commutative" in kind else ((x, 1) for x in word)
        return " ".join(f"x{x}^{n}" for x, n in powers if n) or "1"

    lines = [f"{kind} M"]
    for x, arity in enumerate(system.get("arities", [0] * len(system["letters"]))):
        lines.append(
            f"ac x{x}"
            if x in system.get("ac", [])
            else f"function x{x}/{arity}"
            if arity
            else f"alphabet x{x}"
        )
    lines += [f"relation {text(u)} = {text(v)}" for u, v in system["relations"]]
    if ordering := claim.get("ordering"):
        values = ordering.get("values")
        chain = (f"x{x}:{values[x]}" if values else f"x{x}" for x in ordering["ascending"])
        lines.append(f"order {ordering['name']} {' < '.join(chain)}")
    if that == "solves":
        u, v, form = text(claim["left"]), text(claim["right"]), claim["form"]
        lines += [
            f"equal {u} {text(x[0])} = {v} {text(x[-1]) * (form != 'one')} => yes" for x in claim["solutions"]
        ]
    elif that == "rules":
        lines += [
            f"complete => {len(claim['rules'])}",
            *(f"normal {text(u)} => {text(v)}" for u, v in claim["rules"]),
        ]
    elif that == "normal":
        lines.append(f"normal {text(claim['word'])} => {text(claim['form'])}")
    elif that == "size":
        lines.append(f"size => {claim['size']}")
    else:
        lines.append(f"equal {text(claim['left'])} = {text(claim['right'])} => {that == 'equal'}".lower())
    try:
        results = Interpreter(timeout=0.1).run("\n".join(lines))
    except RwError:
        return None  # past a limit of the language
    return (
        all(result.held for result in results) if all(result.status == "ok" for result in results) else None
    )


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_no_change_proves_a_falsehood(path):
    rng, original = random.Random(path.stem), stored(path.stem)
    judged, rejected = {encoded([original["system"], original["claim"]])}, 0
    for _ in range(150):
        document = json.loads(encoded(original))
        for _ in range(rng.randint(1, 2)):
            mutate(document, rng)
        if not accepts(document):
            rejected += 1
        elif (statement := encoded([document["system"], document["claim"]])) not in judged:
            judged.add(statement)
            assert holds(document["system"], document["claim"]) is not False, document
    assert rejected > 50


def test_the_judge_of_changes_can_say_no():
    for name, change in {
        "words_size": {"size": 7},
        "loop": {"that": "terminates"},
        "theory_equal": {"that": "unequal"},
    }.items():
        document = stored(name)
        assert holds(document["system"], document["claim"]) is True
        assert holds(document["system"], document["claim"] | change) is False


@pytest.mark.parametrize(
    "path", [p for p in STORED if p.stem.startswith("terminates")], ids=lambda path: path.stem
)
def test_no_termination_proof_survives_the_reverse_of_a_rule(path):
    document = stored(path.stem)
    rules = document["system"]["relations"]
    rules.append(rules[0][::-1])
    for step in document["proof"]["steps"]:
        step["removes"].append(len(rules) - 1)
        assert not accepts(document)
        step["removes"].pop()


@pytest.mark.parametrize("path", sorted((ROOT / "examples").rglob("*.rw")), ids=lambda path: path.stem)
def test_examples_are_certified(path, in_tmp):
    evaluator = Evaluator(Settings())
    [certify] = evaluator.parse(decode(b'certify "c.json"'))
    for statement in evaluator.parse(read_source(str(path))):
        result = evaluator.execute(statement)
        if not isinstance(statement, s.Request) or result is None or result.status != "ok":
            continue
        if evaluator.last_question is None or evaluator.last_question.request is not statement:
            continue
        # Where completion never ends, a "no" that another method found has no certificate.
        endless = result.value in (False, "infinite") and result.command in ("equal", "explain", "size")
        outcome = evaluator.execute(certify, Budget(30, max_rules=60 if endless else None))
        if outcome.status == "ok":
            assert checker.check(Path("c.json").read_bytes())
        else:
            assert (result.command, result.value) not in ALWAYS_CERTIFIED, (result.line, outcome.reason)
            excuses = ["certificate yet", *["max_rules"] * endless]
            assert any(excuse in outcome.reason for excuse in excuses), (result.line, outcome.reason)
