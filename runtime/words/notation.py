"""Words as a mathematician writes them: `(ab)^3 c^-2`, `s1 s2`, `1`. The text reads back as the word."""

import re
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ..budget import current_budget, paced
from ..names import KEYWORDS
from ..names import spell_name as spell_plain_name

# A word and its exponent. With exponent 1 it is a stretch of letters that may still hold shorter powers.
Factor: TypeAlias = tuple[str, int]

INVERSE = "^-1"

# Powers are sought by the repeats of blocks down to this length, and then by these patterns.
SMALLEST_BLOCK = 16
SHORT_SQUARE = re.compile(r"(.{1,32})\1", re.DOTALL)
REPEATED_LETTER = re.compile(r"(.)\1\1+", re.DOTALL)

# In a longer stretch, only repeated letters are gathered: nobody reads it, and the search is the cost.
READABLE = 2000


def spell_name(name: str) -> str:
    """A letter's name, quoted where it has to be. `x^-1` is the inverse of `x`."""
    stem, sign = _stem_and_sign(name)
    return spell_plain_name(stem) + (INVERSE if sign < 0 else "")


class Notation:
    """Writes words in the letters `names`. No run of juxtaposed letters will spell a name in `avoid`."""

    def __init__(self, names: Sequence[str], avoid: frozenset[str] = frozenset()) -> None:
        signed = [_stem_and_sign(name) for name in names]
        self._avoid = avoid
        self._stems = [spell_plain_name(stem) for stem, _ in signed]
        self._signs = [sign for _, sign in signed]
        self._gap = "" if all(map(_can_be_juxtaposed, self._stems)) else " "
        self._letters = [
            stem + (f"{INVERSE} " if sign < 0 else self._gap) for stem, sign in zip(self._stems, self._signs)
        ]
        self._widest = max(map(len, self._letters), default=0)

    def spell(self, word: str) -> str:
        if not word:
            return "1"
        text = self._product(word)
        return text if self._gap else re.sub(r"[^ ()^\d-]{2,}", self._unmistakable, text)

    def _product(self, word: str) -> str:
        """Recurs on the base of a power, which is at most half as long."""
        parts: list[str] = []
        for base, exponent in paced(_factors(word)):
            if exponent == 1:
                if len(base) > READABLE:
                    current_budget().reserve(len(base) * self._widest)
                parts.append(base.translate(self._letters))
            elif len(base) == 1:
                parts.append(self._letter_power(ord(base), exponent))
            else:
                space = " " if parts and not parts[-1].endswith(" ") else ""
                parts.append(f"{space}({self._product(base)})^{exponent} ")
        return "".join(parts).rstrip(" ")

    def _letter_power(self, letter: int, exponent: int) -> str:
        exponent *= self._signs[letter]
        if exponent == 2 and not self._gap:
            return self._stems[letter] * 2
        return f"{self._stems[letter]}^{exponent} "

    def _unmistakable(self, match: re.Match[str]) -> str:
        run = match[0]
        return " ".join(run) if run in self._avoid or run.casefold() in KEYWORDS else run


def _stem_and_sign(name: str) -> tuple[str, int]:
    stem = name.removesuffix(INVERSE)
    return (stem, -1) if stem and stem != name else (name, 1)


def _can_be_juxtaposed(stem: str) -> bool:
    # Hangul jamo side by side would be read as the one syllable that they compose.
    return len(stem) == 1 and not "\u1100" <= stem <= "\u11ff"


def _factors(word: str) -> Iterator[Factor]:
    """Cut a word into powers and the stretches between them, longest powers first, in O(n log n)."""
    factors = [(word, 1)]
    block = len(word) // 4
    while block >= SMALLEST_BLOCK:
        factors = [
            part
            for base, exponent in factors
            for part in (_long_powers(base, block) if exponent == 1 else [(base, exponent)])
        ]
        block //= 2
    for base, exponent in factors:
        if exponent == 1:
            yield from _short_powers(base)
        else:
            yield base, exponent


def _long_powers(word: str, block: int) -> Iterator[Factor]:
    """Find the powers in which an aligned block of the given length comes again within a few blocks."""
    done = 0
    for anchor in paced(range(0, len(word) - block, block)):
        if anchor < done:
            continue
        again = word.find(word[anchor : anchor + block], anchor + 1, anchor + 5 * block)
        if again < 0:
            continue
        period = again - anchor
        start = anchor - _agreement(word, anchor, again, anchor - done, backwards=True)
        end = again + _agreement(word, anchor, again, len(word) - again)
        exponent = (end - start) // period
        if exponent > 1:
            if start > done:
                yield word[done:start], 1
            yield word[start : start + period], exponent
            done = start + period * exponent
    if done < len(word):
        yield word[done:], 1


def _agreement(word: str, i: int, j: int, limit: int, backwards: bool = False) -> int:
    """For how many letters, up to `limit`, the word reads the same from position i as from j."""
    length, step = 0, 1
    while step and length < limit:
        step = min(step, limit - length)
        offset = -length - step if backwards else length
        if word.startswith(word[i + offset : i + offset + step], j + offset):
            length += step
            step *= 2
        else:
            step //= 2
    return length


def _short_powers(word: str) -> Iterator[Factor]:
    pattern = SHORT_SQUARE if len(word) <= READABLE else REPEATED_LETTER
    done = 0
    while match := pattern.search(word, done):
        start, end = match.span()
        if start > done:
            yield word[done:start], 1
        base = match[1][: match[0].find(match[1], 1)]  # the primitive root
        while word.startswith(base, end):
            end += len(base)
        yield base, (end - start) // len(base)
        done = end
    if done < len(word):
        yield word[done:], 1
