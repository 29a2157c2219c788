"""How `member` and `secure` grow. Both have a cubic bound, so a ratio of 1,000 is the most to expect.

Each run is timed from the text of the script to the answer, imports aside. The column rw is for generators
of 100 letters in all, or for 10 moves; the next is for 1,000 letters, or 100 moves. `member` is asked in the
free group on a and b. Every answer is known by construction, and a run that gives another one fails.
"""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from measure import Case, Stopwatch, in_child
from presentations import reduced_word

from rwlang import Interpreter

SCALES = {"rw": 1, "10 times the size": 10}


def inverse(word: str) -> str:
    return word[::-1].swapcase()


def freely_reduced(word: str) -> str:
    kept = ""
    for letter in word:
        kept = kept[:-1] if kept.endswith(letter.swapcase()) else kept + letter
    return kept


def random_words(random: Random, letters: int) -> list[str]:
    return [reduced_word(random, 10) for _ in range(letters // 10)]


def with_inverses(random: Random, letters: int) -> list[str]:
    words = random_words(random, letters // 2)
    return [*words, *map(inverse, words)]


def conjugates(random: Random, letters: int) -> list[str]:
    """Between two of these, all but the middles cancel."""
    outer = reduced_word(random, letters // 10 - 1)
    return [outer + middle + inverse(outer) for middle in ("aa", "ab", "bA", "BB", "AB")]


def opposite_powers(random: Random, letters: int) -> list[str]:
    """Every state on either cycle comes to reach half of all the states."""
    return ["a" * (letters // 2 - 2), "A" * (letters // 2), "bb"]


def unreduced_words(random: Random, letters: int) -> list[str]:
    return ["".join(random.choices("aAaAbB", k=20)) for _ in range(letters // 20)]


def member(generators: Callable[[Random, int], list[str]], holds: bool, scale: int) -> str:
    """The generators have even lengths, so a word of odd length is no product of them."""
    random = Random(1)
    words = generators(random, 100 * scale)
    word = freely_reduced("".join(random.choices(words, k=8)) + ("" if holds else "a")) or "1"
    return f"group F = <a, b | >\nmember {word} in <{', '.join(words)}>"


def secure(names: bool, holds: bool, scale: int) -> str:
    """Balanced cascades are secure (6.2.6), and names that are checked only hinder. A last echo is insecure."""
    random, moves = Random(1), ["X: EY"]
    for number in range(1, 10 * scale):
        user, other = "YX" if number % 2 else "XY"
        middle = random.choices([f"E{user}", f"E{other}"], k=6)
        stamps = [f"i{user}", f"E{user}", f"d{other}"] if names else [f"E{user}", f"E{other}"]
        moves.append(f"{user}: {' '.join([*middle, *stamps])} D{user}")
    if not holds:
        moves[-1] = "Y: EX DY"
    return f"protocol P {{ {'; '.join(moves)} }}\nsecure"


def rw(script: str, holds: bool, stopwatch: Stopwatch) -> str:
    Interpreter().run("monoid B = <a, b | ab>; member a in <a>; protocol P { X: EY }; secure")
    with stopwatch.running():
        *_, result = Interpreter().run(script)
    if result.value is not holds:
        raise SystemExit(f"answered {result}")
    return "yes" if holds else "no"


FAMILIES: dict[str, Callable[[bool, int], str]] = {
    "member, random words": partial(member, random_words),
    "member, words and their inverses": partial(member, with_inverses),
    "member, conjugates": partial(member, conjugates),
    "member, opposite powers": partial(member, opposite_powers),
    "member, unreduced words": partial(member, unreduced_words),
    "secure, cascade": partial(secure, False),
    "secure, name-stamp": partial(secure, True),
}


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    for name, script in FAMILIES.items():
        for holds in (True, False):
            trials = {column: in_child(rw, script(holds, scale), holds) for column, scale in SCALES.items()}
            yield Case(f"{name}, {'true' if holds else 'false'}", trials)
