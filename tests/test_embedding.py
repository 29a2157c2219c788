import pickle
import runpy
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rwlang import Interpreter, RwError, Undecided

S3 = "monoid S3 = <a, b | a^2, b^3, (ab)^2>"
BRAIDS = "monoid B = <a, b | aba = bab>"


def test_progress_is_heard_and_cancelling_loses_nothing():
    stop, heard = threading.Event(), []

    def listen(progress):
        heard.append(progress.counts["rules"])
        stop.set()

    rw = Interpreter(timeout=None, cancel=stop, progress=listen)
    (result,) = rw.run(f"{BRAIDS}; complete")
    assert result.reason.startswith("interrupted")
    stop.clear()
    assert rw.run("complete")[0].evidence["rules"] >= result.evidence["rules"] >= heard[0] > 0


def test_output_is_captured():
    lines = []
    Interpreter(output=lines.append).run("monoid M = <a | a^3>; set trace on; size; elements 3")
    assert lines[0].split() == ["rule", "a^3", "->", "1"]
    assert lines[-2:] == ["3", "1, a, aa"]


@pytest.mark.parametrize(
    "statement",
    [
        'import "m.rw"',
        'export "x.rw"',
        'save "x.rw"',
        'draw cayley "x.dot"',
        "draw cayley",
        "set timeout off",
        "set threads 2",
    ],
)
def test_untrusted_text_is_confined(statement, in_tmp):
    Path("m.rw").write_text(S3)
    rw = Interpreter(trusted=False)
    rw.run(f"import groups; {S3}; set timeout 5")
    with pytest.raises(RwError, match=r"turned off|only be lowered"):
        rw.run(statement)
    assert [path.name for path in in_tmp.iterdir()] == ["m.rw"]


def test_a_host_command():
    def commute(system, u, v):
        if len(u) > 3:
            raise Undecided("too long")
        return system.equal([*u, *v], [*v, *u])

    rw = Interpreter()
    rw.register("commute", commute)
    yes, no, unknown = rw.run(f"{S3}; commute b, b^2 => yes; commute a, b; commute a^4, b")
    assert (yes.held, no.value, unknown.reason) == (True, False, "too long")
    with pytest.raises(RwError, match="commute U, V"):
        rw.run("commute a")
    with pytest.raises(RwError, match="unknown command"):
        Interpreter().run(f"{S3}; commute a, b")


def test_systems_and_words_pickle():
    rw = Interpreter()
    rw.run("group G = <a, b | a^2, b^3, (ab)^5>; order shortlex b < a; let w = ab; complete")
    system, word = pickle.loads(pickle.dumps((rw["G"], rw["G"].normal_form("w^3"))))
    assert (system.name, system.rules(), system.normal_form("w^3")) == ("G", rw["G"].rules(), word)


def test_pickles_of_format_1_still_load():
    system = b"crwlang.system\n_unpickle\n(I1\nVmonoid M {\\u000a alphabet a\\u000a relation a^3\\u000a}\nVM\nI60\ntR."
    word = b"crwlang.runtime.words.alphabet\n_unpickle\n(I1\n(Va\nVb\ntVshortlex\n(tV\\u0001\\u0000\ntR."
    assert (pickle.loads(system).size(), list(pickle.loads(word))) == (3, ["b", "a"])


def test_interpreters_run_side_by_side():
    def order(n):
        return Interpreter().run(f"group G = <r, s | r^{n}, s^2, (rs)^2>; size")[0].value

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(order, range(1, 25))) == list(range(2, 50, 2))


def test_the_example_host(capsys):
    host = runpy.run_path(str(Path(__file__).parent.parent / "examples" / "quiz_marker.py"))
    host["main"](["r s", "s r^3", "s r", "r^^"])
    verdicts = [line.split(": ")[1] for line in capsys.readouterr().out.splitlines()[1:]]
    assert verdicts == ["right", "equal, but not shortest", "wrong", "unreadable at column 3"]


def test_output_tells_of_a_failed_expectation():
    lines = []
    Interpreter(output=lines.append).run(f"{S3}; size => 6; size => 5")
    assert lines == ["6", "6", "line 1: expected 5, but got 6"]
