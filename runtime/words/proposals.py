"""The sequence of candidates that `order auto` tries. It depends on the presentation alone."""

from collections.abc import Generator, Mapping, Sequence
from random import Random
from typing import TypeAlias

from .attempt import Limits, Outcome
from .candidates import Candidate
from .orderings import Ordering, Rule

Proposals: TypeAlias = Generator[tuple[Candidate, Limits], Outcome, None]


def proposals(letters: int, equations: Sequence[Rule], inverses: Mapping[int, int]) -> Proposals:
    random = Random(0)
    declared = tuple(map(chr, range(letters)))
    limits = Limits(40 + 2 * len(equations), 30, 50_000)
    yield Candidate(declared, Ordering()), limits
    while True:
        words = list(declared)
        side = random.choice(random.choice(equations))
        if len(side) > 1 and not inverses:
            start = random.randrange(len(side) - 1)
            words.append(side[start : start + random.randint(2, 4)])
        random.shuffle(words)
        yield (
            Candidate(tuple(words), Ordering(random.choice(["shortlex", "recursive", "rt_recursive"]))),
            limits,
        )
