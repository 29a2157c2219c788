"""A small completion under tight limits. native/bind_attempt.cpp does the same, and counts the same work.

The shortest equation or overlap goes first. An overlap with a third left side inside is skipped (Kapur,
Musser and Narendran 1988).
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from .orderings import Ordering, Rule
from .reduction import Steps


class Limits(NamedTuple):
    rules: int
    length: int
    work: int


class Outcome(NamedTuple):
    """The rules, oldest first, are reduced and convergent if it is `done`."""

    done: bool
    work: int
    rules: list[Rule]


class _Exhausted(Exception):
    pass


def native_attempt(letters: int, relations: Sequence[Rule], ordering: Ordering, limits: Limits) -> Outcome:
    from .. import _native

    return Outcome(*_native.attempt_completion(letters, relations, *ordering, *limits))


class PlainAttempt:
    def __init__(self, relations: Sequence[Rule], ordering: Ordering, limits: Limits) -> None:
        self._ordering = ordering
        self._limits = limits
        self._rules: dict[str, str] = {}
        self._lengths: list[int] = []  # of the left sides
        # Size and serial number; then two left sides and the letters that they share, or an equation and 0.
        self._queue: list[tuple[int, int, str, str, int]] = []
        self._serial = count()
        self._work = 0
        for u, v in relations:
            self._postpone(u, v)

    def steps(self) -> Steps[Outcome]:
        try:
            while self._queue:
                yield from self._advance()
                yield
            done = True
        except _Exhausted:
            done = False
        return Outcome(done, self._work, list(self._rules.items()))

    def _postpone(self, u: str, v: str) -> None:
        heappush(self._queue, (max(len(u), len(v)), next(self._serial), u, v, 0))

    def _advance(self) -> Steps[None]:
        if self._work > self._limits.work:
            raise _Exhausted
        due, _, u, v, shared = heappop(self._queue)
        if shared:
            if u not in self._rules or v not in self._rules:
                return
            self._work += len(v) - shared
            inside = (u + v[shared:])[1:-1]
            if any(left in inside for left in self._rules):
                return
            u, v = self._rules[u] + v[shared:], u[:-shared] + self._rules[v]
        u = yield from self._reduce(u)
        v = yield from self._reduce(v)
        if u == v:
            return
        size = max(len(u), len(v))
        if size > due:
            self._postpone(u, v)
            return
        if size > self._limits.length:
            raise _Exhausted
        yield from self._admit(*self._ordering.orient(u, v))
        if len(self._rules) > self._limits.rules:
            raise _Exhausted

    def _reduce(self, word: str) -> Steps[str]:
        read, unread = "", list(reversed(word))
        while unread:
            read += unread.pop()
            self._work += 1
            if self._work % 256 == 0:
                yield
            for length in self._lengths:
                if (left := read[-length:]) in self._rules:
                    if self._work + len(unread) > self._limits.work:
                        raise _Exhausted
                    read = read[: -len(left)]
                    unread += reversed(self._rules[left])
                    break
        return read

    def _admit(self, left: str, right: str) -> Steps[None]:
        rules = self._rules
        for old in [old for old in rules if left in old]:
            self._postpone(old, rules.pop(old))
        rules[left] = right
        self._lengths = sorted(set(map(len, rules)))
        for other in rules:
            if left in rules[other]:
                rules[other] = yield from self._reduce(rules[other])
            self._overlap(left, other)
            if other != left:
                self._overlap(other, left)
            yield

    def _overlap(self, u: str, v: str) -> None:
        shorter = min(len(u), len(v))
        self._work += shorter
        for shared in range(1, shorter):
            if u.endswith(v[:shared]):
                heappush(self._queue, (len(u) + len(v) - shared, next(self._serial), u, v, shared))
