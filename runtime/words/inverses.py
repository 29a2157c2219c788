"""Words in letters of which some have inverses. `inverses` maps a rank to that of its inverse."""

from collections.abc import Mapping

from ..budget import paced


def inverted(word: str, inverses: Mapping[int, int]) -> str | None:
    """None if a letter has no inverse."""
    return word[::-1].translate(inverses) if all(ord(letter) in inverses for letter in set(word)) else None


def freely_reduced(word: str, inverses: Mapping[int, int]) -> str:
    kept: list[str] = []
    for letter in paced(word):
        if kept and inverses.get(ord(kept[-1])) == ord(letter):
            kept.pop()
        else:
            kept.append(letter)
    return "".join(kept)
