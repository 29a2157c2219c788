import shutil
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "benchmarks"))

import binomials as b
import suite_commutative as suite
from measure import in_child

needs_singular = pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")


def test_tables_have_the_known_moves():
    # Aoki and Takemura (2003): 27 moves of degree 4 and 54 of degree 6.
    assert sorted(sum(u) for u, _ in b.tables(3, 3, 3).relations) == [4] * 27 + [6] * 54


def test_the_checksum_sees_right_sides_but_not_the_order_of_rules():
    rules = [((2, 0), (0, 1)), ((0, 2), (0, 0))]
    assert suite.summary(rules) == suite.summary(rules[::-1])
    assert suite.summary(rules) != suite.summary([rules[0], ((0, 2), (0, 1))])


@needs_singular
@pytest.mark.parametrize("setting", suite.SETTINGS.values())
@pytest.mark.parametrize(
    "presentation",
    [b.petri_net(6, 4, 1), b.binary_code(8, 4, 1), b.knapsack(4, 10, 50, 1), b.mayr_meyer(1, 2, "lex")],
)
def test_singular_finds_the_same_system(presentation, setting):
    theirs = suite.singular(suite.for_singular(presentation, *setting), 60)
    assert (theirs.status, theirs.answer) == ("finished", in_child(suite.rw, presentation)(60).answer)


@needs_singular
def test_an_error_in_singular_is_a_failure():
    assert suite.singular("print(nothing); quit;", 60).status == "failed"
