from pathlib import Path

import pytest

from rwlang import Interpreter, RwError

DIHEDRAL = """# the dihedral group of order 10
_RWS := rec(
  isRWS := true, maxstoredlen := [15,15], done := [1..3], silent := true,
  ordering := "wtlex",
  generatorOrder := [g.1, g.1^-1, fl\\
ip],
  weight := [1, 1, 4],
  inverses := [g.1^-1, g.1, flip],
  equations := [[g.1^3, g.1^-2], [(g.1*flip)^2, IdWord]]
);
"""


def load(text):
    Path("file").write_text(text)
    rw = Interpreter()
    rw.run('import "file"')
    return rw["file"]


def test_a_record_is_recognised_by_its_content(in_tmp):
    system = load(DIHEDRAL)
    assert (system.kind, system.size(), system.compare("flip", '"g.1"^3')) == ("group", 10, ">")


def test_gaps_leave_letters_without_inverses(in_tmp):
    system = load("R := rec(isRWS := true, generatorOrder := [z,a,A], inverses := [,A,a], equations := []);")
    assert (system.kind, system.complete()) == ("monoid", 2)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("[g.1^-1, g.1, flip]", "[g.1^-1, flip, flip]", 8, "must be listed"),
        ("(g.1*flip)", "(g.1*flop)", 9, "unknown letter 'flop'"),
        ("[1, 1, 4]", "[1, 0, 4]", 7, "at least 1"),
        ("[1, 1, 4]", "[1, 4]", 4, "a number for each generator"),
        ("wtlex", "wtlx", 4, "did you mean 'wtlex'"),
        ("isRWS := true,", "", 2, "isRWS"),
        ("IdWord]]", "IdWord]", 10, "unexpected"),
        (", IdWord]", "]", 9, "two words"),
    ],
)
def test_errors_have_their_place(old, new, line, message, in_tmp):
    with pytest.raises(RwError, match=message) as error:
        load(DIHEDRAL.replace(old, new))
    assert (error.value.file, error.value.line) == ("file", line)


def test_an_unknown_field_draws_a_warning(rw, in_tmp):
    Path("d5").write_text(DIHEDRAL.replace("silent", "silnt"))
    code, out, err = rw("d5", "-e", "size")
    assert (code, out) == (0, "10\n")
    assert "did you mean 'silent'" in err


@pytest.mark.parametrize("file", ["out", "out.rw"])
@pytest.mark.parametrize(
    "system",
    [
        "group G = <a, b | a^2, b^3, (ab)^4>",
        "group G = <a, b | [a, b], a^5>; order recursive b^-1 < a < b",
        "monoid M { inverse a A; alphabet z; relation za = z, a^3; order wreath z:1 < a:2 }",
        "monoid M { alphabet x; inverse x x^-1; relation x^7; order weighted x:3 < x^-1:1 }",
        "group G { alphabet a b; relation b^-1 = a^2, a^5; inverse b b; let w = ab }",
        "monoid M = < | >",
    ],
)
def test_export_reads_back(system, file, in_tmp):
    before = Interpreter().run(f'{system}\nexport "{file}"\nrules')[-1]
    assert Interpreter().run(f'import "{file}"; rules')[-1].value == before.value


def test_names_that_kbmag_cannot_hold_are_replaced(in_tmp):
    Interpreter().run('group G = <"a,b]", IdWord, g1 | "a,b]"^3, IdWord, g1>; export "out"')
    assert Interpreter().run('import "out"; size')[-1].value == 3
    assert "generatorOrder := [g2,g2^-1,g3,g3^-1,g1,g1^-1]" in Path("out").read_text()
