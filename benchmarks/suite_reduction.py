"""The normal form of one random word, by a system completed beforehand.

The answer is the normal form's length and CRC-32. Linear time shows as a factor of 10 between the lengths.
"""

import random
import zlib
from collections.abc import Iterator

import presentations as p
from measure import Case, Stopwatch, in_child
from report import package_version
from word_tools import LIBSEMIGROUPS, for_libsemigroups, for_rw

from rwlang.runtime.budget import Budget

# Two finite groups, where the word collapses, and two infinite ones, where much of it stays.
PRESENTATIONS = {
    "Coxeter A9": p.coxeter_a(9),
    "PSL(2,13)": p.psl2(13),
    "free group of rank 2": p.Presentation(4, [], {0: 1, 1: 0, 2: 3, 3: 2}),
    "triangle group (4,4,4)": p.coxeter(3, {(0, 1): 4, (0, 2): 4, (1, 2): 4}),
}


def versions() -> dict[str, str | None]:
    return {LIBSEMIGROUPS: package_version(LIBSEMIGROUPS)}


def cases() -> Iterator[Case]:
    for name, presentation in PRESENTATIONS.items():
        for exponent in (6, 7):
            trials = {"rw": in_child(rw, presentation, 10**exponent)}
            if package_version(LIBSEMIGROUPS):
                trials["libsemigroups"] = in_child(libsemigroups, presentation, 10**exponent)
            yield Case(f"{name}, 10^{exponent} letters", trials)


def rw(presentation: p.Presentation, length: int, stopwatch: Stopwatch) -> str:
    completion = for_rw(presentation)
    completion.run(Budget())
    word = random_word(presentation.letters, length)
    with stopwatch.running():
        normal_form = completion.reduce(word, Budget())
    return digest(normal_form)


def libsemigroups(presentation: p.Presentation, length: int, stopwatch: Stopwatch) -> str:
    completion = for_libsemigroups(presentation)
    completion.run()
    word = random_word(presentation.letters, length)
    with stopwatch.running():
        normal_form = completion.reduce_no_run(word)
    return digest(normal_form)


def random_word(letters: int, length: int) -> str:
    ranks = bytes(byte % letters for byte in range(256))
    return random.Random(length).randbytes(length).translate(ranks).decode("ascii")


def digest(word: str) -> str:
    return f"{len(word)}, {zlib.crc32(word.encode()):08x}"
