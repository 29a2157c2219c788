"""Whatever word is printed parses back to the same word."""

from hypothesis import example, given, settings
from hypothesis import strategies as st

from rwlang import Interpreter
from rwlang.runtime.names import quote

SINGLE = [*"abABforinFdeIxαλεß_", "é", "ᄀ", "ᅡ", "क", "ि"]
LONG = ["ab", "aa", "s1", "s2", "s12", "S1", "x_1", "a'", "a''", "b′", "for", "In", "or", "id", "size"]
QUOTED = [*"01+-^()#;,\"\\'{}= ²", "12", "a b", "=>", "->", "a^2", "^-1x", "?x"]
LETS = ["ab", "ba", "aa", "aba", "fo", "w", "A", "B", "s1s2", "αα"]


@st.composite
def cases(draw):
    pool = draw(st.sampled_from([[*"ab"], [*"forinad"], SINGLE, SINGLE + LONG, SINGLE + LONG + QUOTED]))
    letters = draw(st.lists(st.sampled_from(pool), min_size=1, max_size=6, unique=True))
    kind = draw(st.sampled_from(["monoid", "group"]))
    lets = draw(st.lists(st.sampled_from([name for name in LETS if name not in letters]), unique=True))
    signed = letters + [name + "^-1" for name in letters if kind == "group"]
    powers = st.tuples(st.lists(st.sampled_from(signed), max_size=4), st.sampled_from([1, 1, 2, 3, 40]))
    word = [name for base, exponent in draw(st.lists(powers, max_size=5)) for name in base * exponent]
    return kind, letters, lets, word


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(cases())
@example(("monoid", [*"for"], [], [*"for"]))
@example(("group", [*"in"], [], ["i", "n^-1"]))
@example(("group", [*"ab"], ["ab", "aa"], ["a", "b^-1", "a", "a"]))
@example(("monoid", [*"ab"], ["ab"], [*"ababab"]))
@example(("monoid", ["a", "b", "ab"], [], ["a", "b", "ab"]))
@example(("monoid", ["ᄀ", "ᅡ"], [], ["ᄀ", "ᅡ"]))
@example(("group", ["0", "1"], [], ["1", "0^-1", "0^-1"]))
def test_a_printed_word_parses_back(case):
    kind, letters, lets, names = case
    lines = [f"alphabet {' '.join(map(quote, letters))}", *(f"let {name} = 1" for name in lets)]
    rw = Interpreter()
    rw.run("\n".join([f"{kind} M {{", *lines, "}"]))
    word = rw["M"].word(names)
    assert list(word) == names
    assert list(rw["M"].word(str(word))) == names
    # As part of a statement, it also passes through the cutting of lines and comments.
    (result,) = rw.run(f"compare {word}, {' '.join(map(quote, names)) or 1}")
    assert result.value == "="
