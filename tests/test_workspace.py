"""help, show, systems, undo and save; what Tab offers; highlighting."""

import json

import pytest
from prompt_toolkit.document import Document
from pygments.token import Keyword

from rwlang import Interpreter, RwError, library
from rwlang.commands import COMMANDS
from rwlang.evaluator import Evaluator
from rwlang.formats.script import HEADER
from rwlang.repl.completer import RwCompleter
from rwlang.repl.lexer import RwLexer
from rwlang.settings import Settings
from rwlang.source import Source

C6 = "monoid C = <a | a^6>\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_the_example_in_help_runs(rw, in_tmp, name):
    example = rw("-e", f"help {name}")[1].partition("\nExample\n")[2]
    assert name in example
    assert rw("-e", example)[0] == 0


def test_help_on_the_library(rw):
    for module in library.modules():
        entry = library.definitions(module)[0]
        assert library.summary(entry)
        assert library.summary(entry) in rw("-e", f"help {module}")[1]
        assert entry.place.text.split("\n")[0] in rw("-e", f"help {entry.name}")[1]


def test_reports_are_json_objects(rw):
    out = rw("--json", "-i", stdin=C6 + "help\nsize\nshow\nsystems\nhelp szie\nquit\nsize\n")[1]
    _, _, shown, systems, error = map(json.loads, out.splitlines())
    assert Interpreter().run(shown["value"] + "\nsize")[0].value == 6
    assert systems["value"] == "*  C  monoid  1 rule"
    assert "did you mean 'size'" in error["message"]


def test_a_host_is_never_quit():
    with pytest.raises(RwError, match="for the prompt"):
        Interpreter().run("quit")


def test_undo(rw):
    code, _, err = rw(
        "-e", C6 + "relation a^2; size => 2; set max_rules 0; undo; undo; size => 6; undo; undo"
    )
    assert code == 2 and err.startswith("error: there is nothing to undo")


def test_save_replays_from_another_folder(rw, in_tmp, monkeypatch):
    (in_tmp / "c.rw").write_text(C6)
    (in_tmp / "out").mkdir()
    rw("-i", stdin='import "c.rw"\nszie\nrelation a\nsize => 1\nundo\nsize => 5\nsize\nsave "out/s.rw"\n')
    saved = in_tmp / "out" / "s.rw"
    assert saved.read_text() == f'{HEADER}\nimport "../c.rw"\nsize\n'
    assert rw("-e", 'save "out/s.rw"')[0] == 2
    monkeypatch.chdir(in_tmp.parent)
    assert rw(saved)[:2] == (0, "6\n")


def test_save_rewrites_a_foreign_file(rw, in_tmp):
    rw("-e", C6 + 'export "c.rws"')
    rw("c.rws", "-e", 'size; save "s.rw"')
    assert rw("s.rw")[:2] == (0, "6\n")


@pytest.mark.parametrize(
    ("typed", "offers"),
    [
        ("size; gro", ["group", "growth"]),
        ("monoid M {\n  rel", ["relation"]),
        ("monoid M { alphabet x1 x2; relation x", ["x1", "x2"]),
        ("set max_", ["max_rules", "max_memory"]),
        ("order sh", ["shortlex"]),
        ("use C", ["Cube"]),
        ("normal up^2 fr", ["front"]),
        ("help und", ["undo"]),
        ('import "n', ['notes.rw"']),
        ("# si", []),
    ],
)
def test_what_tab_offers(in_tmp, typed, offers):
    (in_tmp / "notes.rw").touch()
    evaluator = Evaluator(Settings())
    list(evaluator.run(evaluator.parse(Source("group Cube = <up, front | >"))))
    assert [offer.text for offer in RwCompleter(evaluator).get_completions(Document(typed), None)] == offers


def test_keywords_are_highlighted_by_position():
    text = "monoid M { alphabet size }\nnormal size => 1 # size\n"
    tokens = list(RwLexer().get_tokens(text))
    assert "".join(piece for _, piece in tokens) == text
    assert [piece for token, piece in tokens if token in Keyword] == ["monoid", "alphabet", "normal", "=>"]


def test_scripts_do_not_load_the_editor(spawn, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    imports = spawn("-e", C6 + "help; size").communicate()[1]
    assert "rwlang.cli" in imports and "prompt_toolkit" not in imports and "pygments" not in imports


def test_save_leaves_out_a_question_that_only_a_limit_ended(rw, in_tmp):
    braids = "monoid B = <a, b | aba = bab>"
    assert rw("--timeout", "0.2", "-e", f'{braids}; complete => unknown; save "b.rw"')[0] == 0
    with open("b.rw") as file:
        assert file.read() == f"{HEADER}\n{braids}\n"
