"""The letters of a monoid, semigroup or group, and how a run such as `abab` splits into them."""

import copy
from collections.abc import Collection, Iterator
from typing import Self

from ..errors import Located, Mistake, closest, listing, shorten
from ..limits import ALPHABET_SIZE
from ..runtime.budget import paced

INVERSE = "^-1"


class Letters:
    """Each declared letter takes an even slot. The odd slot after it is for an inverse that is new."""

    def __init__(self, in_group: bool) -> None:
        self.in_group = in_group
        self.names: list[str] = []
        self.slots: dict[str, int] = {}
        self.inverses: dict[int, int] = {}  # those that were declared
        self.longest = 1

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.names, twin.slots, twin.inverses = self.names.copy(), self.slots.copy(), self.inverses.copy()
        return twin

    def add(self, name: str, where: Located) -> int:
        check_name(name, where)
        ALPHABET_SIZE.check(len(self.names) // 2 + 1, where)
        slot = len(self.names)
        self.names += (name, name + INVERSE)
        self.rename(slot, name)
        return slot

    def rename(self, slot: int, name: str) -> None:
        self.names[slot] = name
        self.slots[name] = slot
        self.longest = max(self.longest, len(name))

    def inverse(self, slot: int) -> int | None:
        slot = self.meaning(slot)
        return self.inverses.get(slot, slot ^ 1 if self.in_group else None)

    def meaning(self, slot: int) -> int:
        """A word may hold `a^-1` from before another letter was declared to be the inverse of `a`."""
        return self.inverses.get(slot - 1, slot) if slot % 2 else slot

    def live(self) -> list[int]:
        """The slots that are letters, in the order of declaration."""
        return [slot for slot in range(len(self.names)) if slot % 2 == 0 or self.inverse(slot - 1) == slot]

    def by_capital(self, name: str) -> int | None:
        """`A` is the inverse of `a` wherever `A` itself is not declared."""
        for small in (name[:1].lower() + name[1:], name.lower()):
            if small != name and small in self.slots:
                return self.inverse(self.slots[small])
        return None

    def unknown(self, name: str) -> str:
        message = f"unknown letter '{shorten(name)}'"
        if not self.slots:
            return f"{message}; declare the letters first, with 'alphabet'"
        match = closest(name, self.slots) if len(name) > 2 else None
        hint = f"did you mean '{match}'? The" if match else "the"
        identity = " (the empty word is written 1)" * (name in ("e", "id", "Id", "IdWord"))
        return f"{message}; {hint} letters are {listing(self.slots)}{identity}"


def check_name(name: str, where: Located) -> None:
    if not name or not name.isprintable():
        raise Mistake("a name needs at least one character, and only printable ones", where)


def splits(run: str, known: Collection[str], longest: int) -> tuple[list[list[str]], int]:
    """Up to two ways to cut `run` into known names; and how long a prefix can be cut at all."""
    if longest == 1:
        stuck = next((index for index, character in enumerate(run) if character not in known), len(run))
        return [list(run)] * (stuck == len(run)), stuck
    # For each prefix that can be cut, where its last name may start.
    starts: dict[int, list[int]] = {0: []}
    lengths = range(1, longest + 1) if longest < 32 else sorted({len(name) for name in known})
    for start in paced(range(len(run))):
        if start in starts:
            for length in lengths:
                if (end := start + length) > len(run):
                    break
                if run[start:end] in known:
                    starts.setdefault(end, []).append(start)
    if len(run) not in starts:
        return [], max(starts)

    def pieces(fork: bool) -> Iterator[str]:
        end = len(run)
        while end:
            choice = fork and len(starts[end]) > 1
            start = starts[end][choice]
            yield run[start:end]
            end, fork = start, fork and not choice

    first, second = list(pieces(False))[::-1], list(pieces(True))[::-1]
    return [first] if first == second else [first, second], len(run)
