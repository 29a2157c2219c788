"""The solution of a goal with one variable owes nothing to timing."""

import pytest

from rwlang import Interpreter
from rwlang.runtime import schedule
from rwlang.runtime.budget import OutOfBudget
from rwlang.runtime.unification import outside

A5 = "monoid M = <a, b | a^2, b^3, (ab)^5>"


@pytest.mark.parametrize(
    ("relations", "left", "right"),
    [
        ("acbbc = abacb, bbcb", "caa", "cbcbbaacbaabbbbbbcbbcbbcbbbbb"),
        ("acc = b, acbcac", "ccbcc", "acbcbcaccccaacbcaccaaccbabba"),
        ("aba = bc, acca, bacabab = c", "abccc", "bcccacccaccaaaaaababacbcbaba"),
        ("cabb = ac, ccaaabb = ba, caaabca", "abcb", "bb"),
        ("abb = baaa, abbba = aabaa", "aabb", "aa ?x"),
    ],
)
def test_slices_threads_and_earlier_work_do_not_alter_it(relations, left, right, monkeypatch):
    found = set()
    for first_slice, threads, before in [
        (0.0001, 1, ""),
        (0.2, 2, ""),
        (0.004, 1, "set max_rules 600; complete; set max_rules off"),
    ]:
        monkeypatch.setattr(schedule, "FIRST_SLICE", first_slice)
        rw = Interpreter(threads=threads, timeout=120)
        rw.run(f"monoid M = <a, b, c | {relations}>\n{before}")
        found |= {" ".join(rw.run(f"unify {left} ?x = {right}")[0].value["x"]) for _ in "12"}
    (x,) = found
    assert rw.run(f"equal {left} {x} = {right.replace('?x', x)}")[0].value is True


def test_a_solution_that_only_another_method_met_is_no_value(monkeypatch):
    def stopped(system, goal, budget):
        raise OutOfBudget("max_memory", "ran out of memory")

    monkeypatch.setattr(outside, "search", stopped)
    monkeypatch.setattr(outside, "FEW_MEMBERS", 0)
    result = Interpreter().run(f"{A5}; unify ab ?x = b")[-1]
    assert (result.status, list(result.evidence["solution"]["x"])) == ("unknown", list("bbab"))


def test_a_finite_monoid_is_searched_to_its_end():
    text = "monoid M = <a, b | a^2, b^3, (ab)^7, (abab^2)^4>; unify a ?x = b ?x"
    assert Interpreter(timeout=30).run(text)[0].value is False
