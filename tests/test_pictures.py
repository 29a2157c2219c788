import os
import shutil
import threading
from xml.etree import ElementTree

import pytest

from rwlang import Interpreter, RwError
from rwlang.evaluator import Evaluator
from rwlang.runtime.budget import Budget
from rwlang.runtime.graph import MOST_EDGES, MOST_NODES, cayley_graph
from rwlang.runtime.words.graphs import automaton_graph, rewrite_graph
from rwlang.settings import Settings
from rwlang.source import Source

pytestmark = pytest.mark.usefixtures("in_tmp")
needs_dot = pytest.mark.skipif(shutil.which("dot") is None, reason="needs Graphviz")

S3 = "group S3 = <a, b | a^2, b^3, (ab)^2>\n"
FREE = "group F = <a, b | >\n"


def run(text, evaluator=None):
    evaluator = evaluator or Evaluator(Settings())
    return list(evaluator.run(evaluator.parse(Source(text))))


def system(text):
    evaluator = Evaluator(Settings())
    run(text, evaluator)
    return evaluator.scope.current.system


def arrows(graph):
    return {(graph.nodes[e.tail].label, graph.nodes[e.head].label) for e in graph.edges}


def test_involutions_are_undirected_and_inverses_are_not_drawn():
    graph = cayley_graph(system(S3), None, Budget())
    assert graph.colours == ["a", "b"]
    assert sorted((e.colour, e.directed) for e in graph.edges) == [(0, False)] * 3 + [(1, True)] * 6
    assert len(graph.nodes) == 6 and not graph.capped and not any(node.cut for node in graph.nodes)


@pytest.mark.parametrize("radius, size, rim", [(0, 1, 1), (1, 5, 4), (3, 53, 36), (None, 161, 108)])
def test_balls_of_the_free_group(radius, size, rim):
    graph = cayley_graph(system(FREE), radius, Budget())
    assert (len(graph.nodes), len(graph.edges), sum(n.cut for n in graph.nodes)) == (size, size - 1, rim)
    assert graph.capped == (radius is None)


def test_a_semigroup_has_no_identity_node():
    monogenic = system("semigroup S = <a | a^4 = a^2>")
    assert arrows(cayley_graph(monogenic, None, Budget())) == {("a", "aa"), ("aa", "a^3")}
    assert [len(cayley_graph(monogenic, r, Budget()).nodes) for r in range(5)] == [0, 1, 2, 3, 3]


def test_many_generators_are_capped():
    graph = cayley_graph(system("monoid M { alphabet x{i} for i in 1..300 }"), None, Budget())
    assert graph.capped and len(graph.nodes) == MOST_NODES and len(graph.edges) <= MOST_EDGES


@pytest.mark.parametrize(
    "text, states",
    [(FREE, 5), ("group G = <a, b | ab = ba>", 5), ("semigroup S = <a, b | >", 2), (S3, 3)],
)
def test_the_automaton_is_minimal_and_counts_the_normal_forms(text, states):
    words = system(text)
    graph = automaton_graph(words, Budget())
    walks, counts = [0], []
    for _ in range(5):
        counts.append(sum(graph.nodes[state].final for state in walks))
        walks = [edge.head for state in walks for edge in graph.edges if edge.tail == state]
    assert counts == words.growth(4, Budget()).value
    assert len(graph.nodes) == states


def test_rewrites_follow_the_rules_as_written():
    words = system("monoid M { alphabet a b; rule ab -> ba; relation 1 = aa; relation b = b }")
    assert words.written_rules == [("\0\1", "\1\0"), ("\0\0", "")]
    graph = rewrite_graph(words, "\0\0\1", Budget())
    assert arrows(graph) == {("aab", "aba"), ("aba", "baa"), ("aab", "b"), ("baa", "b")}
    assert [node.label for node in graph.nodes if node.final] == ["b"]
    assert words.state() == "not yet completed"


@pytest.mark.parametrize("rule", ["a -> aa", "1 -> a", "a -> a^100000"])
def test_endless_rewriting_is_cut_and_claims_no_normal_form(rule):
    graph = rewrite_graph(system(f"monoid M {{ alphabet a; rule {rule} }}"), "\0", Budget())
    assert graph.capped and graph.nodes[-1].cut and not any(node.final for node in graph.nodes)


@needs_dot
@pytest.mark.parametrize(
    "name, mark", [("g.svg", b"<svg"), ("g.PNG", b"\x89PNG"), ("g.pdf", b"%PDF"), ("g.dot", b"digraph")]
)
def test_the_ending_chooses_the_format(in_tmp, name, mark):
    (result,) = run(f'{S3}draw cayley 1+1 "{name}" => "{name}"')
    assert result.value == str(result) == name and result.held
    assert mark in (in_tmp / name).read_bytes()[:400]


@needs_dot
def test_a_default_name_never_overwrites(in_tmp):
    (in_tmp / "S3-cayley.svg").write_text("mine")
    assert [r.value for r in run(S3 + "draw cayley; draw cayley")] == ["S3-cayley-2.svg", "S3-cayley-3.svg"]
    assert (in_tmp / "S3-cayley.svg").read_text() == "mine"


def test_without_graphviz_a_new_dot_file_is_written(in_tmp, monkeypatch):
    monkeypatch.setenv("PATH", str(in_tmp))
    (in_tmp / "g.dot").write_text("mine")
    (result,) = run(S3 + 'draw automaton "g.png"')
    assert result.value == "g-2.dot" and "not found" in str(result)
    assert {p.name: p.read_text()[:7] for p in in_tmp.iterdir()} == {"g.dot": "mine", "g-2.dot": "digraph"}


def test_a_quoted_letter_is_not_the_file(in_tmp):
    letters = 'monoid M = <a, "x.dot" | a "x.dot" = a>\n'
    first, second = run(letters + 'draw rewrites a "x.dot"\ndraw rewrites a "x.dot" "y.dot"')
    assert first.value.startswith("M-rewrites.") and second.value == "y.dot"
    assert first.evidence["nodes"] == second.evidence["nodes"] == 2


@needs_dot
@pytest.mark.parametrize("subject", ["cayley 1", "automaton", "rewrites {0} {0}"])
@pytest.mark.parametrize("letter", ['"<b>&amp;]"', r'"\\N\""'])
def test_names_stay_text(subject, letter):
    run(f'monoid M = <{letter} | {letter}^2 = {letter}>\ndraw {subject.format(letter)} "g.svg"')
    texts = [e.text for e in ElementTree.parse("g.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert letter in texts
    assert subject == "automaton" or any(text.startswith("■") and letter in text for text in texts)


@pytest.mark.parametrize(
    "line, column, message",
    [
        ("draw", 5, "say what to draw"),
        ("draw  caley", 7, "did you mean 'cayley'"),
        ("draw cayley -1", 13, "negative"),
        ('draw cayley 2 "g.jpg"', 15, "ends in one of"),
        ("draw automaton 3", 16, "the form is: draw automaton"),
        ('draw rewrites a  q "g.dot"', 18, "'q'"),
        ('draw cayley "absent/g.dot"', 13, "cannot write"),
    ],
)
def test_errors_have_their_place(in_tmp, line, column, message):
    with pytest.raises(RwError, match=message) as caught:
        run(S3 + line)
    assert (caught.value.line, caught.value.column) == (2, column)
    assert not list(in_tmp.iterdir())


@needs_dot
def test_a_large_graph_has_its_names_as_tooltips():
    run('monoid M = <"<&>" | "<&>"^70>\ndraw cayley "g.svg"')
    links = ElementTree.parse("g.svg").iter("{http://www.w3.org/2000/svg}a")
    assert '"<&>"^69' in [link.get("{http://www.w3.org/1999/xlink}title") for link in links]


@pytest.mark.parametrize("line", ["draw cayley", 'draw automaton "g.dot"'])
def test_untrusted_text_cannot_draw(in_tmp, line):
    with pytest.raises(RwError, match="file access"):
        Interpreter(trusted=False).run(S3 + line)
    assert not list(in_tmp.iterdir())


@pytest.fixture
def fake_dot(tmp_path_factory, monkeypatch):
    def install(script):
        program = tmp_path_factory.mktemp("bin") / "dot"
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")

    if os.name != "posix":
        pytest.skip("needs a POSIX shell")
    return install


def test_dot_obeys_the_timeout(in_tmp, fake_dot):
    fake_dot("exec sleep 600")
    (result,) = Interpreter(timeout=0.3).run(S3 + "draw rewrites ab")
    assert "timed out" in result.reason and not list(in_tmp.iterdir())


def test_dot_is_killed_when_cancelled(in_tmp, fake_dot):
    class OnceStarted(threading.Event):
        def is_set(self):
            return os.path.exists("pid")

    fake_dot("echo $$ > part; mv part pid; exec sleep 600")
    evaluator = Evaluator(Settings())
    evaluator.cancel = OnceStarted()
    assert run(S3 + "draw cayley", evaluator)[0].reason == "interrupted"
    with pytest.raises(ProcessLookupError):
        os.kill(int((in_tmp / "pid").read_text()), 0)


def test_a_failing_dot_is_reported(in_tmp, fake_dot):
    fake_dot("echo no layout >&2; exit 1")
    assert "no layout" in run(S3 + "draw cayley")[0].reason and not list(in_tmp.iterdir())
