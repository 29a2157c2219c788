"""Theories through the command line, the prompt and Python."""

import json
import pickle
from random import Random

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from rwlang import Interpreter
from rwlang.evaluator import Evaluator
from rwlang.repl.completer import RwCompleter
from rwlang.settings import Settings
from rwlang.source import Source

HEAD = "theory T { ac + *; function g/1 k/1 h/2; alphabet a b c }\n"


def theory(text):
    rw = Interpreter()
    rw.run(text)
    return rw["T"]


def nest(core, depth=10_000):
    return "g(" * depth + core + ")" * depth


def run_and_export(rw, script):
    code, out, err = rw("--json", stdin=script + '\nexport "t.rw"')
    assert (code, err) == (0, ""), out[-300:]
    return out.splitlines()


def test_a_deep_term(rw, in_tmp):
    lines = run_and_export(
        rw,
        f"""{HEAD}let u = {nest("a")}
        normal u
        let v = b; let v = {nest("v", 100)} for i in 1..100
        relation u = c, b = a
        normal h(v, b) => h(c, a)
        compare u, v => <
        compare g(k(u)), k(g(u)) => {theory(HEAD).compare("g(k(a))", "k(g(a))")}
        complete => 2
        relation k(c) = a
        equal k(v) = b => yes
        equal g(v) = c => no
        let u = a; let v = b""",
    )
    assert '["g", ' * 10_000 + '"a"' + "]" * 10_000 in lines[0]
    assert f"relation {nest('a')} = c" in (in_tmp / "t.rw").read_text()


def test_a_wide_sum(rw, in_tmp):
    lines = run_and_export(
        rw,
        f"""{HEAD}let u = {" + ".join(["a", "b"] * 500)}; let u = {" + ".join("u" * 100)}
        normal u
        relation u = c
        equal u + a = a + c => yes
        equal u + a = c => no
        compare u + a, u + b => <
        complete => 1""",
    )
    assert json.loads(lines[0])["value"] == ["+", *["a"] * 50_000, *["b"] * 50_000]
    assert f"relation {' + '.join('a' * 50_000 + 'b' * 50_000)} = c" in (in_tmp / "t.rw").read_text()


@pytest.mark.parametrize("sign", [*"+*&|∪∩∧∨⊕⊗∘·×@", "&&", "||", "++"])
def test_infix_symbols(sign):
    system = theory(
        f"theory T {{ ac {sign}; alphabet a b; order polynomial b < {sign} < a\nrule a{sign}a -> b }}"
    )
    for copy in system, pickle.loads(pickle.dumps(system)):
        assert str(copy.normal_form(f"a {sign} b {sign} a")) == f"b {sign} b"


def test_printed_terms_parse_back_and_pickle():
    system = theory('theory T { ac + * ∪ | max "a b"; function g/1 "1"/2; alphabet a "0" "+x" "for" }')
    random = Random(1)
    forms = [
        "({} + {})",
        "({} * {})",
        "({} ∪ {})",
        "({} | {})",
        "max({}, {})",
        '"a b"({}, {})',
        '"1"({}, {})',
        "g({})",
    ]

    def text(depth):
        if not depth:
            return random.choice(["a", '"0"', '"+x"', '"for"'])
        return random.choice(forms).format(text(depth - 1), text(random.randrange(depth)))

    for _ in range(100):
        term = system.word(text(4))
        for copy in system.word(str(term)), pickle.loads(pickle.dumps(term)):
            assert (copy, hash(copy), str(copy)) == (term, hash(term), str(term))


def test_from_python():
    system = theory(HEAD + "relation a + b = c")
    assert str(system.normal_form("a + b")) == "c"
    assert system.equal(system.word("b + a + a"), "a + c")
    assert [tuple(map(str, rule)) for rule in system.rules()] == [("a + b", "c")]
    assert system.growth(3) == [0, 3, 6, 12 + 9 + 6 + 5]


def test_draw_term(rw, in_tmp):
    script = HEAD + f'draw term h(b, a + (a + c)) "t.dot"\ndraw term {nest("a", 500)} "deep.dot"'
    small, deep = (json.loads(line)["evidence"] for line in rw("--json", stdin=script)[1].splitlines())
    assert small == {"nodes": 6, "edges": 5, "capped": False}
    assert deep == {"nodes": 200, "edges": 199, "capped": True}
    assert "ordering=out" in (in_tmp / "t.dot").read_text()


def test_tab_offers_the_symbols():
    evaluator = Evaluator(Settings())
    for statement in evaluator.parse(Source(HEAD + "ac max; let w = a")):
        evaluator.execute(statement)

    def offers(text):
        return {c.text for c in RwCompleter(evaluator).get_completions(Document(text), CompleteEvent())}

    assert offers("normal a + ") == {*"gkhabcw", "max"}
    assert offers("theory U { ac + join; function f/1; alphabet x; relation ") == {"join", "f", "x"}
