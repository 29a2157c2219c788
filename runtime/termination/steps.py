"""What the techniques have in common: searches that pause, and the proof steps that they end in."""

from collections.abc import Callable, Generator, Iterable, Mapping
from heapq import heappop, heappush
from time import monotonic
from typing import NamedTuple, TypeAlias, TypeVar

from ..words.orderings import Rule

T = TypeVar("T")

# The rules that are left, by their index as declared. No left side is empty.
Rules: TypeAlias = Mapping[int, Rule]
Spell: TypeAlias = Callable[[str], str]

# A search yields every few milliseconds, so that whoever drives it can stop. It returns None if it fails.
Search: TypeAlias = Generator[None, None, T | None]


class Step(NamedTuple):
    """If the rules without `removes` terminate, so do all. See docs/termination-proofs.md."""

    technique: str
    certificate: Mapping[str, object]
    removes: list[int]
    detail: str  # the certificate in a few words
    mirrored: bool = False


class Entrant(NamedTuple):
    """The terms on which a search takes turns with others."""

    share: float = 1.0
    delay: float = 0.0  # it starts when a search with share 1 has had this many seconds


def first_found(searches: Iterable[tuple[Search[T], Entrant]]) -> Search[T]:
    """The first result of any of the searches, which get time in proportion to their shares."""
    queue = sorted(
        (terms.delay, number, terms.share, search) for number, (search, terms) in enumerate(searches)
    )
    while queue:
        spent, number, share, search = heappop(queue)
        started = monotonic()
        try:
            next(search)
        except StopIteration as end:
            found: T | None = end.value
            if found is not None:
                return found
        else:
            heappush(queue, (spent + (monotonic() - started) / share, number, share, search))
        yield
    return None


def in_turn(searches: Iterable[Search[T]]) -> Search[T]:
    """The first result of any of the searches, one after the other."""
    for search in searches:
        if (found := (yield from search)) is not None:
            return found
        yield
    return None


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
