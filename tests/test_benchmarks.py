import sys
from pathlib import Path

import pytest

from rwlang.runtime import kernels
from rwlang.runtime.budget import Budget
from rwlang.runtime.words.irreducible import Irreducibles

sys.path.insert(0, str(Path(__file__).parents[1] / "benchmarks"))

import presentations as p
import report
import suite_words
from measure import Measurement, in_child, run_command
from word_tools import for_rw

needs_kernel = pytest.mark.skipif(not kernels.available(), reason="too slow without the kernel")
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="the harness needs POSIX")


@pytest.mark.parametrize(
    ("presentation", "size"),
    [
        (p.coxeter_a(4), 120),
        (p.coxeter_b(3), 48),
        (p.coxeter_e(6), 51840),
        (p.coxeter_e(5, reverse=True), 1920),
        (p.fibonacci(2, 5), 11),
        (p.fibonacci(3, 2), 8),
        (p.psl2(7), 168),
        (p.coxeter_moser(4, 4, 2, 3), 36),
        (p.full_transformation(4), 4**4),
        (p.jones(6), 132),
        (p.rook(4), 209),
        (p.hurwitz(4), 168),
        (p.neumann(1), 1),
        pytest.param(p.burnside_2_4(), 4096, marks=needs_kernel),
        pytest.param(p.partition(4), 4140, marks=needs_kernel),
        pytest.param(p.mathieu_11(), 7920, marks=needs_kernel),
    ],
)
def test_presentations_have_their_known_sizes(presentation, size):
    budget = Budget(60)
    completion = for_rw(presentation)
    completion.run(budget)
    left_sides = [left for left, _ in completion.rules()]
    assert Irreducibles(presentation.letters, left_sides, budget).count(budget) == size


@needs_posix
def test_a_child_finishes_is_stopped_or_fails():
    finished = in_child(suite_words.rw, p.coxeter_a(3))(60)
    assert (finished.status, finished.answer) == ("finished", "7")
    braids = p.Presentation(2, [("\0\1\0", "\1\0\1")], {})
    assert in_child(suite_words.rw, braids)(0.05)[:2] == ("stopped", 0.05)
    assert run_command([sys.executable, "-c", "while True: pass"], 0.05)[:2] == ("stopped", 0.05)
    failed = run_command([sys.executable, "-c", "raise SystemExit('broken')"], 60)
    assert (failed.status, failed.answer) == ("failed", "exit code 1: broken")


def test_table_marks_stopped_peers_and_different_answers():
    rw = Measurement("finished", 1.0, 0, "7")
    stopped = report.Row("a|b", {"rw": rw, "peer": Measurement("stopped", 8, 0)})
    wrong = report.Row("c", {"rw": rw, "peer": Measurement("finished", 2.0, 0, "9")})
    assert report.section("suite", "", {"peer": "1.0"}, [stopped, wrong]).splitlines()[-3:] == [
        r"| a\|b | 7 | 1.00 (0 MB) | > 8 (0 MB) | ≥ 8.00 |",
        "| c | 7 ≠ 9 | 1.00 (0 MB) | 2.00 (0 MB) | 2.00 |",
        "| **geometric mean** |  |  |  | **≥ 4.00** |",
    ]
    assert not list(stopped.faults())
    assert "differ" in next(wrong.faults())
