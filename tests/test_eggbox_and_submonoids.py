"""Egg-box pictures and commutative submonoids against brute force, and the story of an attack."""

import shutil
from collections import Counter
from itertools import product
from random import Random

import pytest

from rwlang import Interpreter, RwError
from rwlang.runtime.budget import Budget
from rwlang.runtime.decision import protocols
from rwlang.runtime.decision.eggbox import eggbox


def picture(script):
    rw = Interpreter()
    rw.run(f"import monoids\n{script}")
    return eggbox(rw._evaluator.scope.current.system, Budget(60))


def test_maps_on_four_points_are_boxed_by_rank():
    found = picture("use full_transformation(4)")
    shapes = [(box.rows, box.columns, box.cells[0][0].size) for box in found.nodes]
    assert shapes == [(1, 1, 24), (6, 4, 6), (7, 6, 2), (1, 4, 1)]
    assert sum(cell.is_group for box in found.nodes for row in box.cells for cell in row) == 41
    assert (found.edges, found.capped) == ([(0, 1), (1, 2), (2, 3)], False)


def test_only_covers_are_drawn():
    cube = picture("commutative monoid C = <a, b, c | aa = a, bb = b, cc = c>")
    assert (len(cube.nodes), len(cube.edges)) == (8, 12)


def test_a_semigroup_gains_no_identity_and_a_long_chain_is_cut():
    chain = picture("semigroup S = <a | a^301 = a^300>")
    assert (chain.nodes[0].cells[0][0], len(chain.nodes), chain.capped) == ((["a"], 1, False), 200, True)


def test_an_infinite_monoid_has_no_eggbox(in_tmp):
    assert Interpreter().run("monoid B = <a, b | ab>; draw eggbox")[0].status == "unknown"


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_names_stay_text(rw, in_tmp, tmp_path):
    code, _, err = rw(stdin='monoid M { alphabet "<b>&"; relation "<b>&"^2 }\ndraw eggbox "m.svg"')
    assert (code, err) == (0, "")
    assert "&lt;b&gt;&amp;" in (tmp_path / "m.svg").read_text()


def text(vector):
    return f"a^{vector[0]} b^{vector[1]}"


@pytest.mark.parametrize("kind", ["monoid", "group"])
@pytest.mark.parametrize("seed", range(15))
def test_submonoids_of_finite_commutative_systems(kind, seed):
    random, rw = Random(seed), Interpreter()
    low = -3 * (kind == "group")
    u, v, w, g, h = (text([random.randint(low, 4), random.randint(low, 4)]) for _ in range(5))
    rw.run(f"commutative {kind} M = <a, b | a^6 = a^{seed % 3}, b^4, {u} = {v}>")
    form = rw["M"].normal_form
    members = {str(form(f"({g})^{i} ({h})^{j}")) for i, j in product(range(14), repeat=2)}
    inside, group = rw.run(f"member {w} in <{g}, {h}>; subgroup <{g}, {h}>")
    assert inside.value is (str(form(w)) in members)
    assert group.value is any(rw["M"].equal(f"{g} {h} {x}", "1") for x in members)


def test_classes_where_a_weight_is_kept():
    rw = Interpreter()
    rw.run("commutative monoid M = <a, b | a^6 = b^4, a^3 b^3 = b^5>")
    words = [text(v) for v in product(range(16), range(11)) if 2 * v[0] + 3 * v[1] <= 30]
    forms = {word: str(rw["M"].normal_form(word)) for word in words}
    sizes = Counter(forms.values())
    assert [rw.run(f"class {word}")[0].value for word in words] == [sizes[forms[word]] for word in words]


def test_infinite_commutative_systems(rw):
    code, out, err = rw(
        stdin="""commutative monoid M = <a, b, c | a = b, bc = bcc>
        class ac => infinite; class a => 2; member a in {c, b} => yes; member a in {} => no
        independent {a, c} => yes; independent {a, bb} => no; member 1 in <> => yes
        commutative group Z = <a | >
        member a^-1 in <a^2, a^3> => no; member a in <a^-3, a^5> => yes; subgroup <a> => no; class a => 1"""
    )
    assert (code, err) == (0, ""), out


def test_commutative_systems_refuse_patterns():
    with pytest.raises(RwError, match="list the words"):
        Interpreter().run("commutative monoid M = <a | >; member a in /a*/")


def test_an_attack_is_told_as_who_sends_what():
    assert protocols.secure([["EY"], ["EX", "DY"]], True, Budget(60)).notes == [
        "X sends EY M to Y, and Z intercepts it",
        "Z sends it to Y, who answers with move 2 (EZ DY): Z holds EZ M",
        "Z decrypts with its own key: Z holds M",
    ]
