"""The competitions' formats: SRS, TRS, ARI and XTC."""

import json
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

from rwlang import Interpreter, RwError, formats
from rwlang.runtime.names import quote
from rwlang.source import Source

pytestmark = pytest.mark.usefixtures("in_tmp")

SRS = """(COMMENT two rules (and a -> b, which is none))
(RULES
  a 0 -> 0 0 a ,
  é é -> ,
)
"""
TRS = """(VAR x y)
(SIG (a 1))
(RULES
  a(0(x)) -> 0(0(a(x)))
  é(é(y))->y
)
(STRATEGY FULL)
"""
ARI = """; two rules (
(format TRS)
(fun a 1) (fun |0| 1) (fun é 1)
(rule (a (|0| x)) (|0| (|0| (|a| x))))
(rule (é (é y)) y)
"""
XTC = """<?xml version="1.0" encoding="ISO-8859-1"?>
<problem type="termination"><trs><rules><!-- é -->
<rule><lhs>[a [0 <var>x</var>]]</lhs><rhs>[0 [0 [&#97; <var>x</var>]]]</rhs></rule>
<rule><lhs>[é [é <var>y</var>]]</lhs>
<rhs><var>y</var></rhs></rule>
</rules>
<signature><funcsym><name>a</name><arity>1</arity></funcsym></signature></trs>
<strategy>FULL</strategy>
</problem>
"""
XTC = re.sub(r"\[(\S+) ", r"<funapp><name>\1</name><arg>", XTC).replace("]", "</arg></funapp>")
SAMPLES = {"srs": SRS, "trs": TRS, "ari": ARI, "xml": XTC}


def content(rw):
    """The letters and rules of the current system."""
    system = rw._evaluator.scope.current.system
    rules = [tuple(list(system.element(side)) for side in rule) for rule in system.written_rules]
    return list(system.alphabet.names), rules


def load(text, encoding="utf-8"):
    Path("file").write_text(text, encoding=encoding)
    rw = Interpreter()
    rw.run('import "file"')
    return content(rw)


def export(script, ending):
    notes = Interpreter().run(f'{script}\nexport "out.{ending}"')[-1]._outcome.notes
    return Path(f"out.{ending}").read_text(encoding="utf-8"), list(notes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", SAMPLES)
def test_a_format_is_recognised_by_its_content(ending, encoding):
    rules = [(["a", "0"], ["0", "0", "a"]), (["é", "é"], [])]
    assert load(SAMPLES[ending], encoding) == (["a", "0", "é"], rules)


@pytest.mark.parametrize("ending", SAMPLES)
def test_a_file_runs_from_the_command_line(ending, rw):
    Path("file").write_text(SAMPLES[ending], encoding="utf-8")
    code, out, _ = rw("--json", "file", "-e", 'rewrite a é é "0"')
    assert (code, json.loads(out)["value"]) == (0, ["0", "0", "a"])


@pytest.mark.parametrize(
    ("ending", "old", "new", "line", "blamed", "message"),
    [
        ("srs", "é ->", "é ->=", 4, "->=", "relative rules"),
        ("srs", "a ,", "a", 4, "->", "a comma between rules"),
        ("srs", "é ->", "é", 4, "é é", "no '->'"),
        ("srs", "a ,", "a | a -> 0,", 3, "|", "conditional rules"),
        ("srs", "0 0 a", "0 a^-1", 3, "a^-1", "would be an inverse"),
        ("srs", "\n)", "", 2, "(RULES", "never closed"),
        ("srs", "RULES", "RULE", 2, "RULE", "did you mean 'RULES'"),
        ("trs", "FULL", "INNERMOST", 7, "INNERMOST", "strategy 'INNERMOST'"),
        ("trs", "STRATEGY FULL", "THEORY (AC a)", 7, "THEORY", "modulo a theory"),
        ("trs", "(a 1)", "(a 2)", 2, "a 2", "arity 2"),
        ("trs", "é(y)", "f(y,x,x)", 5, "f(", "arity 3"),
        ("trs", "->y", "->c", 5, "c", "arity 0"),
        ("trs", "->y", "->x", 5, "x", "another variable"),
        ("trs", "->y", "->= y", 5, "->=", "relative rules"),
        ("trs", "->y", "->y | y == y", 5, "|", "conditional rules"),
        ("trs", "->y", "->", 5, "->", "no right side"),
        ("trs", "é(y)", "x(y)", 5, "x(", "is a variable"),
        ("ari", "TRS", "CTRS oriented", 2, "CTRS", "conditional rules"),
        ("ari", "TRS", "TRS :number 2", 2, ":number", "':number' is not supported"),
        ("ari", "a 1", "a 0", 3, "a 0", "arity 0"),
        ("ari", "a 1", "a 1 :replacement-map ()", 3, ":rep", "context-sensitive"),
        ("ari", ") y)", ") y :cost 0)", 5, ":cost", "relative rules"),
        ("ari", ") y)", ") y (= y y))", 5, "(=", "conditional rules"),
        ("ari", ") y)", ") z)", 5, "z", "another variable"),
        ("ari", ") y)", ") a)", 5, "a)", "has no argument"),
        ("ari", ") y)", ") |y)", 5, "|y", "never closed"),
        ("ari", "(é y)", "(f y)", 5, "f y", "must be declared"),
        ("xml", "FULL", "OUTERMOST", 8, "<strategy>", "strategy 'OUTERMOST'"),
        ("xml", "</rules>", "<relrules/></rules>", 6, "<relrules", "relative rules"),
        ("xml", "</var></rhs>", "</var></rhs><conditions/>", 5, "<conditions", "conditional rules"),
        ("xml", "<arity>1", "<arity>2", 7, "<name>", "arity 2"),
        ("xml", "<rhs><var>y", "<rhs><var>z", 5, "<var>z", "another variable"),
        ("xml", "termination", "complexity", 2, "<problem", "'complexity'"),
        ("xml", "</trs>", "</tsr>", 7, "tsr>", "mismatched tag"),
        ("xml", "FULL", "&full;", 8, "&full;", "undefined entity"),
        ("xml", "<problem", '<!DOCTYPE p [<!ENTITY e "a">]><problem', 2, "<!DOCTYPE", "never expanded"),
        ("xml", "<problem", '<!DOCTYPE p SYSTEM "local.dtd"><problem', 2, "<!DOCTYPE", "never expanded"),
    ],
)
def test_errors_have_their_place(ending, old, new, line, blamed, message):
    with pytest.raises(RwError, match=message) as caught:
        load(SAMPLES[ending].replace(old, new))
    error = caught.value
    assert (Path(error.file).name, error.line) == ("file", line)
    assert error.text[error.column - 1 :].startswith(blamed)


@pytest.mark.parametrize("ending", SAMPLES)
def test_a_damaged_file_is_read_or_refused(ending):
    chance, text, refused = random.Random(1), SAMPLES[ending], 0
    for _ in range(500):
        start = chance.randrange(len(text))
        damaged = text[:start] + chance.choice(["", *'()|,"<> ', "()"]) + text[start + chance.randrange(9) :]
        try:
            formats.read(Source(damaged), print)
        except RwError as error:
            refused += 1
            assert error.line <= damaged.count("\n") + 1
    assert 100 < refused < 500


@pytest.mark.parametrize("ending", SAMPLES)
def test_rules_keep_their_direction_and_relations_are_oriented(ending):
    text, notes = export("alphabet x b\nrule x -> bx, 1 -> b, b -> b\nrelation x = bb, x = x", ending)
    rules = [(["x"], ["b", "x"]), ([], ["b"]), (["b"], ["b"]), (["b", "b"], ["x"])]
    assert (load(text), notes) == ((["x", "b"], rules), [])


@pytest.mark.parametrize("ending", SAMPLES)
def test_unused_letters_are_kept_or_noted(ending):
    text, notes = export("alphabet a b", ending)
    assert load(text) == ([] if ending == "srs" else ["a", "b"], [])
    assert [note.endswith("left out: a, b") for note in notes] == [True] * (ending == "srs")


@pytest.mark.parametrize("ending", SAMPLES)
def test_inverses_become_letters_with_their_laws(ending):
    text, notes = export("group G = <a | a^2>", ending)
    assert load(text)[1] == [(["a", "a_inv"], []), (["a_inv", "a"], []), (["a", "a"], [])]
    assert notes == ["the letter 'a^-1' is written a_inv"]


@pytest.mark.parametrize("ending", SAMPLES)
def test_names_stay_text(ending):
    names = ["->", "g1", "a b", " a", "a", ")(", ",", "|", "</name>&amp;", ";", '"', "\\", ":cost", "1", "ε"]
    names += ["RULES", "rule", "x", "=", "\u0338"]
    word = " ".join(map(quote, names))
    text, notes = export(f"alphabet {word}\nrule {word} -> 1", ending)
    letters, rules = load(text)
    assert len(letters) == len(names) and rules == [(letters, [])]
    assert notes == [f"the letter {old!r} is written {new}" for old, new in zip(names, letters) if old != new]


@pytest.mark.parametrize("ending", SAMPLES)
def test_a_deep_term_needs_no_recursion(ending):
    text, _ = export("alphabet a b\nrule a^20000 b -> b", ending)
    assert load(text)[1] == [(["a"] * 20000 + ["b"], ["b"])]


def test_only_words_are_exported():
    with pytest.raises(RwError, match="cannot hold a commutative monoid"):
        export("commutative monoid M = <a | a^2>", "ari")


def test_a_script_loads_no_reader():
    code = "import sys, rwlang; rwlang.Interpreter().run('alphabet a'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert re.findall(r"rwlang\.formats\.(\w+)", loaded) == ["script"]
