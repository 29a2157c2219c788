import random
import re

import pytest

from rwlang.runtime.words.notation import Notation, spell_name


def spell(names, letters, avoid=frozenset()):
    names = names.split()
    return Notation(names, avoid).spell("".join(chr(names.index(letter)) for letter in letters))


def read(names, text):
    """An independent reader, for names that need no quotes."""
    groups = [[]]
    for token in re.findall(r"\^-?\d+|[()]|[a-z]\d*", text):
        if token == "(":
            groups.append([])
        elif token == ")":
            closed = "".join(groups.pop())
            groups[-1].append(closed)
        elif token.startswith("^-"):
            groups[-1][-1] = chr(names.index(names[ord(groups[-1][-1])] + "^-1")) * int(token[2:])
        elif token.startswith("^"):
            groups[-1][-1] *= int(token[1:])
        else:
            groups[-1].append(chr(names.index(token)))
    return "".join(groups[0])


@pytest.mark.parametrize(
    ("names", "letters", "text"),
    [
        ("a b", "", "1"),
        ("a b", "aab", "aab"),
        ("a b", "baaaab", "ba^4 b"),
        ("a b", "ab" * 5, "(ab)^5"),
        ("a b c", "c" + "aaab" * 3, "c (a^3 b)^3"),
        ("a b c c^-1", [*"ababab", "c^-1", "c^-1"], "(ab)^3 c^-2"),
        ("a a^-1 b", ["b", "a^-1", "b"], "ba^-1 b"),
        ("s1 s2", ["s1", "s2", "s2"], "s1 s2^2"),
        ("a b ab", "ab", "a b"),
        ("0 1", "0111", '"0" "1"^3'),
        ("if if^-1", ["if", "if^-1", "if^-1"], '"if" "if"^-2'),
        ("i n", "in", "i n"),
        ("i n", "ini", "ini"),
        ("i n", "innn", "i n^3"),
        ("O r", "OrOr", "(O r)^2"),
        ("a n d", "and", "a n d"),
    ],
)
def test_spelling(names, letters, text):
    assert spell(names, letters) == text


def test_runs_avoid_other_names():
    assert spell("a b", "ab", frozenset({"ab"})) == "a b"
    assert spell("a b", "aba", frozenset({"ab"})) == "aba"


def test_names():
    assert [spell_name(name) for name in ["x", "x^-1", "g.1^-1", 'a"\\']] == [
        "x",
        "x^-1",
        '"g.1"^-1',
        r'"a\"\\"',
    ]


def test_long_powers():
    notation = Notation("abc")
    assert notation.spell("\0\1" * 10**6) == "(ab)^1000000"
    assert notation.spell("\2" + ("\0" * 100 + "\1") * 1000 + "\2") == "c (a^100 b)^1000 c"


@pytest.mark.parametrize("names", [["a", "b"], ["a", "a^-1", "b"], [f"s{i}" for i in range(300)]])
def test_reads_back(names):
    rng = random.Random(len(names))
    alphabet = [chr(rank) for rank in range(len(names))]
    notation = Notation(names)
    for _ in range(150):
        word = ""
        for _ in range(rng.randint(1, 4)):
            before, after = ("".join(rng.choices(alphabet, k=rng.choice([0, 1, 3, 40]))) for _ in range(2))
            word = (before + word + after) * rng.choice([1, 2, 3, 7])
        assert read(names, notation.spell(word)) == word
    word = "".join(rng.choices(alphabet, k=50_000))
    assert read(names, notation.spell(word)) == word
