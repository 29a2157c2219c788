import pytest

from rwlang import Interpreter, RwError, System, Undecided

S3 = "monoid S3 = <a, b | a^2, b^3, (ab)^2>"
BRAIDS = "monoid B = <a, b | aba = bab>"


def test_results_and_systems(capsys):
    rw = Interpreter(timeout=5)
    size, equal = rw.run(f"{S3}; size; equal a = b => yes")
    assert (size.status, size.value, bool(size)) == ("ok", 6, True)
    assert (bool(equal), equal.held) == (False, False)
    assert (rw["S3"].size(), str(rw["S3"].normal_form("babab"))) == (6, "b")
    assert capsys.readouterr() == ("", "")


def test_unknown_is_neither_true_nor_false():
    rw = Interpreter(max_rules=20)
    (result,) = rw.run(f"{BRAIDS}; complete")
    assert (result.status, result.value) == ("unknown", None)
    with pytest.raises(Undecided):
        bool(result)
    with pytest.raises(Undecided, match="max_rules"):
        rw["B"].normal_form("ab")


def test_completion_resumes_under_a_wider_limit():
    rw = Interpreter(max_rules=5)
    first, second = rw.run("group G = <a, b | a^2, b^3, (ab)^5>; size; set max_rules off; size")
    assert (first.status, second.value) == ("unknown", 60)


@pytest.mark.parametrize(
    "statement",
    [
        "relation a = b, c = 1",
        "alphabet c d c",
        "monoid S3 = <x | y>",
        "relation a = b^{1/(2-i)} for i in 1..2",
        'import "broken.rw"',
    ],
)
def test_a_failed_statement_leaves_no_trace(statement, in_tmp):
    (in_tmp / "broken.rw").write_text("monoid S3 = <x | x^2>\nmonoid Other = <x | y>")
    rw = Interpreter()
    rw.run(S3)
    with pytest.raises(RwError):
        rw.run(statement)
    assert rw.run("size")[0].value == 6


def test_interpreters_share_nothing():
    Interpreter().run(S3)
    with pytest.raises(KeyError):
        Interpreter()["S3"]


def test_an_error_has_its_line_and_column():
    with pytest.raises(RwError) as error:
        Interpreter().run(f"{S3}\n  normal abc")
    assert (error.value.line, error.value.column) == (2, 12)


def test_an_instance_by_name_leaves_the_current_system():
    rw = Interpreter()
    rw.run(f"monoid cyclic(n) = <a | a^{{n}}>; {S3}")
    assert (rw["cyclic(7)"].size(), rw.run("size")[0].value) == (7, 6)


def test_a_system_without_any_text():
    group = System(["r", "s"], [(["r"] * 5, []), (["r", "s"] * 2, [])], kind="group", inverses={"s": "s"})
    assert (group.size(), group.growth(3)) == (10, [1, 3, 4, 2])
    assert list(group.normal_form(["r"] * 4)) == ["r^-1"]
    assert group.equal(group.normal_form("s r"), ["r^-1", "s"])
    weighted = System("ab", [("b", "aaa")], weights={"a": 1, "b": 5})
    assert [(str(left), str(right)) for left, right in weighted.rules()] == [("b", "a^3")]


def test_words_hash_and_compare():
    free = System("ab")
    words = [free.word(text) for text in ("ba", "b", "ab", "b a")]
    assert [str(word) for word in sorted(set(words))] == ["b", "ab", "ba"]
    assert free.word("ab") == System("ba").word("ab")


def test_a_size_with_thousands_of_digits_prints():
    (result,) = Interpreter().run("monoid F = <a, b, c, d, e, f, g, h, i, j | >; growth 4400")
    assert str(result).splitlines()[0].endswith(", 1" + "0" * 4400)


@pytest.mark.parametrize("arguments", [("ab", ["ab"]), ("a b",), (["a", 1],)])
def test_arguments_that_would_be_misread_are_refused(arguments):
    with pytest.raises(TypeError):
        System(*arguments)


def test_an_import_leaves_main_alone(in_tmp):
    (in_tmp / "m.rw").write_text("alphabet x; relation x^3")
    results = Interpreter().run('alphabet a; relation a^2; import "m.rw"; size; use main; size')
    assert [(result.system, result.value) for result in results] == [("m", 3), ("main", 2)]
