"""Classifies the monoids <a, b | u = v, w = x> in which the four words have a bounded total length.

python examples/two_relation_monoids.py 10
"""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import product

from rwlang import ask_each

Relation = tuple[str, str]
SWAP = str.maketrans("ab", "ba")


def relations(length: int) -> Iterator[Relation]:
    for letters in product("ab", repeat=length):
        word = "".join(letters)
        for cut in range(length + 1):
            if (len(word[:cut]), word[:cut]) > (len(word[cut:]), word[cut:]):
                yield word[:cut], word[cut:]


def spelling(pair: list[Relation]) -> list[list[tuple[int, str]]]:
    """The same whichever relation, and whichever side, comes first."""
    return sorted(sorted((len(side), side) for side in relation) for relation in pair)


def presentations(bound: int) -> Iterator[str]:
    """One of each class under swapping the letters and reversing the words."""
    for short in range(2, bound // 2 + 1):
        for long in range(short, bound - short + 1):
            for first, second in product(relations(short), relations(long)):
                images = (
                    [(u[::way].translate(swap), v[::way].translate(swap)) for u, v in (first, second)]
                    for way, swap in product((1, -1), ({}, SWAP))
                )
                if (short < long or first < second) and spelling([first, second]) == min(
                    map(spelling, images)
                ):
                    yield ", ".join(f"{u} = {v or 1}" for u, v in (first, second))


def main(bound: int) -> None:
    scripts = ((text, f"monoid M = <a, b | {text}>") for text in presentations(bound))
    kinds: Counter[str] = Counter()
    largest = 0, ""
    for answer in ask_each(scripts, "size", timeout=2):
        size = answer.get("value")
        if isinstance(size, int):
            largest = max(largest, (size, answer["file"]))
        kinds[
            "unknown"
            if size is None
            else size
            if size == "infinite"
            else "trivial"
            if size == 1
            else "finite"
        ] += 1
    print(
        f"{kinds.total()} presentations:",
        ", ".join(f"{count} {kind}" for kind, count in sorted(kinds.items())),
    )
    print("the largest finite one has {} elements: {}".format(*largest))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
