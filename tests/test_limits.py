"""Input past a limit is refused by name, every command heeds its budget, and failures leave no damage."""

import json
import os
import re
import threading
from pathlib import Path

import pytest

from rwlang import Interpreter, RwError, evaluator, files, limits
from rwlang.commands import COMMANDS
from rwlang.evaluator import Evaluator, attempt
from rwlang.output.json import dumps
from rwlang.result import Result
from rwlang.runtime.budget import Budget, OutOfBudget, resident_memory
from rwlang.runtime.words.system import WordSystem

pytestmark = pytest.mark.usefixtures("in_tmp")

WORDS = "group G = <a, b | ab = ba>\n"
VECTORS = "commutative monoid C = <a, b | ab = b>\n"
TERMS = "theory T { ac +; function f/2; alphabet a b }\n"


def doubling(step):
    return "let w0 = a\n" + "".join(f"let w{i + 1} = {step.replace('W', f'w{i}')}\n" for i in range(80))


def nested(core, depth=200, opener="(", closer=")"):
    return opener * depth + core + closer * depth


REFUSALS = [
    (limits.WORD_LENGTH, WORDS + "normal (ab)^1000000000000"),
    (limits.WORD_LENGTH, WORDS + "relation (ab)^1000000000000"),
    (limits.WORD_LENGTH, WORDS + doubling("W W")),
    (limits.WORD_LENGTH, WORDS + "relation [a^20000000, b^20000000]"),
    (limits.WORD_LENGTH, WORDS + "relation a^(b^30000000)"),
    (limits.WORD_LENGTH, "protocol P { X: EY^1000000000000 }"),
    (limits.PROTOCOL_SIZE, "protocol P { X: EY^600000; Y: EX^600000 }"),
    (limits.SYSTEM_SIZE, WORDS + "let w{i} = a^40000000 for i in 1..1000"),
    (limits.TERM_SIZE, TERMS + doubling("f(W, W)")),
    (limits.TERM_SIZE, TERMS + doubling("W + W")),
    (limits.ARITY, TERMS + "function h/{10^12}"),
    (limits.SET_SIZE, WORDS + "member a in /((a^1000)^1000)^1000/"),
    (limits.SET_SIZE, WORDS + "member a in {" + ", ".join(["a^900000"] * 1000) + "}"),
    (limits.ALPHABET_SIZE, "alphabet x{i} for i in 1..30000"),
    (limits.NESTING, WORDS + "normal " + nested("a", 100_000)),
    (limits.WORD_NESTING, WORDS + "normal " + nested("a")),
    (limits.WORD_NESTING, WORDS + "normal a => " + nested("a")),
    (limits.WORD_NESTING, WORDS + "elements " + nested("1", opener="(1 + ")),
    (limits.WORD_NESTING, WORDS + "elements " + "-" * 200 + "1"),
    (limits.WORD_NESTING, WORDS + "member a in /" + nested("a") + "/"),
    (limits.WORD_NESTING, WORDS + "require " + nested("1 = 1", opener="(1 = 1 and ")),
    (limits.WORD_NESTING, "monoid t(n) { alphabet a; relation " + nested("a") + " }\nuse t(1)"),
    (limits.FAMILY_SIZE, "alphabet x{i} for i in 1..10^12"),
    (limits.FAMILY_SIZE, "alphabet x for i in 1..1000, j in 1..1000, k in 1..1000"),
    (limits.INTEGER_SIZE, WORDS + "normal a^{9^9^9^9}"),
    (limits.INTEGER_SIZE, VECTORS + doubling("W^{9^9999}")),
    (limits.WEIGHT, "alphabet a\norder weighted a:{10^12}"),
    (limits.LIST_LENGTH, WORDS + "elements 10^12"),
]


@pytest.mark.parametrize(("limit", "script"), REFUSALS, ids=[limit.name for limit, _ in REFUSALS])
def test_a_refusal_names_its_limit(limit, script):
    with pytest.raises(RwError, match=re.escape(limit.refusal().message)):
        Interpreter().run(script)


def test_nesting_up_to_the_limit_is_read():
    word = nested("a", limits.WORD_NESTING.most, "(b * B ", ")^1")
    assert Interpreter().run(f"{WORDS}normal {word}")[0].value == ["a"]


def test_huge_powers_that_have_an_answer():
    assert Interpreter().run("monoid M = <a | a^7>\nnormal a^{10^12}")[0].value == ["a"] * (10**12 % 7)
    assert Interpreter().run(VECTORS + doubling("W W") + "normal w80")[0].value == [2**80, 0]


def test_a_huge_power_has_no_derivation_of_another_word_in_its_place():
    script = 'monoid M = <a | a^2>; explain a^{10^20} = 1; explain a^{10^20} = a; certify "c.json"'
    equal, unequal, certificate = Interpreter().run(script)
    assert equal.reason.startswith("the equality holds") and unequal.value is False
    assert all(limits.WORD_LENGTH.refusal().message in result.reason for result in (equal, certificate))


def test_a_solution_found_at_the_last_moment_is_still_checked(monkeypatch):
    def just_in_time(call, *arguments):
        answer = unify.function(call, *arguments)
        call.budget._deadline = 0
        return answer

    def slow_equal(system, u, v, budget):
        budget.check()
        return equal(system, u, v, budget)

    unify, equal = COMMANDS["unify"], WordSystem.equal
    monkeypatch.setitem(COMMANDS, "unify", unify._replace(function=just_in_time))
    monkeypatch.setattr(WordSystem, "equal", slow_equal)
    assert Interpreter().run("group G = <a, b | a^5, b^2, (ab)^2>; unify a ?x = b => ?x = ba")[0].held


def test_imports_and_file_size(monkeypatch):
    for number in range(40):
        Path(f"{number}.rw").write_text(f'import "{(number + 1) % 40}.rw"')
    Path("self.rw").write_text('import "self.rw"')
    with pytest.raises(RwError, match="import depth"):
        Interpreter().run('import "0.rw"')
    with pytest.raises(RwError, match="import cycle"):
        Interpreter().run('import "self.rw"')
    monkeypatch.setattr(files, "FILE_SIZE", limits.FILE_SIZE._replace(most=5))
    with pytest.raises(RwError, match="file size"):
        Interpreter().run('import "self.rw"')


def test_the_manual_lists_every_limit():
    page = (Path(__file__).parent.parent / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert re.findall(r"(?m)^\| (.*) \| (\d.*) \|$", page) == [
        (name, f"{most:,} {unit}") for name, most, unit in stated
    ]


ENDLESS = [
    "monoid B = <a, b | aba = bab>\ncomplete",
    WORDS + "descendants {a^400000}",
    WORDS + "elements " + " + ".join(["9^99999"] * 100),
    "protocol P { X: EY^100000; Y: EX DY^100000 }\nsecure",
    "commutative monoid C { alphabet a b c; rule ab -> c, c -> b }\nrewrite a^{10^30} b",
]


@pytest.mark.parametrize("script", ENDLESS, ids=lambda script: script.split("\n")[1].split()[0])
def test_long_work_is_cancelled(script):
    system, question = script.split("\n")
    interpreter = Interpreter(timeout=None, cancel=(cancel := threading.Event()))
    interpreter.run(system)
    cancel.set()
    assert "interrupted" in interpreter.run(question)[0].reason


LONG_ANSWERS = ["elements 20000", "normal " + " ".join(f"a^{n} b^{n}" for n in range(3, 700))]


@pytest.mark.parametrize("question", LONG_ANSWERS, ids=["list", "word"])
@pytest.mark.parametrize(
    "host",
    [{"output": len}, {"trusted": False}, (), ("--json",)],
    ids=["output", "untrusted", "text", "json"],
)
def test_writing_out_an_answer_heeds_the_limits(question, host, rw, monkeypatch):
    def full(self):
        raise OutOfBudget("max_memory", "reached max_memory")

    def then_full(*arguments):
        outcome = attempt(*arguments)
        patch.setattr(Budget, "check", full)
        return outcome

    script, reason = f"monoid M = <a, b | >; {question}", "reached max_memory while writing out the answer"
    with monkeypatch.context() as patch:
        patch.setattr(evaluator, "attempt", then_full)
        if isinstance(host, dict):
            assert Interpreter(**host).run(script)[0].reason == reason
        else:
            code, out, _ = rw(*host, "-e", script)
            assert code == 3 and reason in out and out.count("\n") == 1


@pytest.mark.parametrize(
    "script",
    [
        'monoid M = <a, "é\\"" | >; elements 600; normal (a "é\\"")^512; normal 1; growth 600; pairs',
        "monoid M = <a, b | a^2, b^3, (ab)^2>; rules; table; explain aab = b; unify a ?x = b ?y; pairs",
        VECTORS + "normal a^{10^30}; rules; size",
        TERMS + "normal f(a + b, f(a, a)); equal a = b => no",
    ],
)
def test_json_is_written_as_the_standard_encoder_would(script):
    for result in Interpreter().run(script):
        assert dumps(result._unconverted()) == json.dumps(result.to_json())


@pytest.mark.parametrize("ending", ["srs", "trs", "ari", "xml", "rws"])
def test_a_long_export_is_cancelled(ending):
    interpreter = Interpreter(cancel=(cancel := threading.Event()))
    interpreter.run("monoid M = <a, b | (ab)^1000>; compare a, b")
    cancel.set()
    assert interpreter.run(f'export "m.{ending}"')[0].reason == "interrupted"
    assert not list(Path().iterdir())


def test_an_export_that_cannot_fit_is_not_begun():
    interpreter = Interpreter(max_memory=resident_memory() + 2**29)
    assert "max_memory" in interpreter.run('monoid M = <a | a^9000000>; export "m.xml"')[0].reason


@pytest.mark.parametrize("kind", ["monoid", "group"])
def test_elements_can_be_stopped_among_the_multiples_of_one(kind):
    class Counting:
        looks = 0

        def is_set(self):
            self.looks += 1
            return False

    interpreter = Interpreter(cancel=(cancel := Counting()))
    interpreter.run(f"commutative {kind} C {{ alphabet x{{i}} for i in 1..200 }}; complete")
    cancel.looks = 0
    assert len(interpreter.run("elements 2")[0].value) == 2 and cancel.looks >= 200


def test_parsing_heeds_max_memory():
    with pytest.raises(RwError, match=r"max_memory .* while reading"):
        Interpreter(max_memory=1).run("normal " + "a " * 1_000_000)


@pytest.mark.parametrize("name", ["save", "export", "certify", "draw"])
@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_write_leaves_the_folder_as_it_was(name, step, rw, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    script = COMMANDS[name].example.replace(".svg", ".dot")
    before = {} if name == "save" else {re.search('"(.*?)"', script)[1]: "old"}
    for file, text in before.items():
        Path(file).write_text(text)
    monkeypatch.setattr(os, step, fail)
    code, _, err = rw(stdin=script)
    assert code == 2 and "no space left" in err
    assert {path.name: path.read_text() for path in Path().iterdir()} == before


@pytest.mark.parametrize("place", [(Evaluator, "_parse"), (Evaluator, "_ask"), (Result, "_fields")])
def test_a_bug_is_one_line_unless_debugging(place, rw, monkeypatch):
    monkeypatch.setattr(*place, lambda *_: 1 // 0)
    with pytest.raises(ZeroDivisionError):
        rw("--json", "-e", WORDS + "size")
    monkeypatch.delenv("RW_DEBUG")
    code, out, err = rw("--json", "-e", WORDS + "size")
    assert (code, err, json.loads(out)["status"]) == (2, "", "error")
    assert json.loads(out)["message"].startswith("internal error (ZeroDivisionError")


def test_the_prompt_outlives_a_bug(rw, monkeypatch):
    monkeypatch.delenv("RW_DEBUG")
    monkeypatch.setitem(COMMANDS, "size", COMMANDS["size"]._replace(function=lambda call: 1 // 0))
    _, out, err = rw("-i", stdin=WORDS + "size\nnormal ba\n")
    assert out == "ab\n" and err.startswith("error: internal error") and err.count("\n") == 1
