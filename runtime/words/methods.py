"""The methods that run beside completion. They are listed cheapest first, and made only when their turn comes."""

from collections.abc import Iterator
from itertools import combinations

from ..answer import INFINITE, Answer, Count, Undecided
from ..budget import Budget, OutOfBudget
from ..commutative.group import CommutativeGroup
from ..commutative.letters import Letters
from ..commutative.system import CommutativeSystem
from ..commutative.vectors import Ordering, Vector
from ..schedule import Apart, Method, share
from ..system import Relation
from . import counts
from .quotients import ActionSearch
from .system import WordSystem

ABELIAN = "a commutative presentation"
PRIVATE_ORDER = "completion under an ordering found by search"

# The most points of an action that is searched for; and the same under `max_rules`, which asks for bounded work.
MOST_POINTS = 16
FEW_POINTS = 3


def _tally(system: WordSystem, word: str) -> Vector:
    return counts.tally(word, [chr(letter) for letter in range(len(system.alphabet))])


def commutative_twin(system: WordSystem) -> CommutativeSystem | None:
    """The same monoid on vectors, if its relations say that the generators commute."""
    inverses = system.alphabet.inverses
    commuting = set()

    def generator(letter: str) -> int:
        return min(ord(letter), inverses.get(ord(letter), ord(letter)))

    for u, v in system.equations:
        if len(u) + len(v) == 4:
            relator = (
                u + v[::-1].translate(inverses) if all(ord(letter) in inverses for letter in u + v) else ""
            )
            if (len(u) == 2 and u == v[::-1]) or (relator and relator[2:] == relator[:2].translate(inverses)):
                commuting.add(frozenset(map(generator, u + v)))
    generators = sorted({generator(chr(letter)) for letter in range(len(system.alphabet))})
    if not all(frozenset(pair) in commuting for pair in combinations(generators, 2)):
        return None
    size = len(system.alphabet)
    letters = Letters(system.alphabet.names, system.alphabet.declared, Ordering((1,) * size, reverse=True))
    relations = [Relation(_tally(system, u), _tally(system, v)) for u, v in system.equations]
    is_group = len(inverses) == size and system.unital
    return (CommutativeGroup if is_group else CommutativeSystem)(
        f"commutative {system.kind}", letters, relations
    )


def for_size(system: WordSystem, budget: Budget) -> Iterator[Method[Count]]:
    yield lambda part: counts.infinite(system.alphabet, system.equations, part)
    if (twin := system.commutative_twin) is not None:
        yield lambda part: Answer(twin.size(part).value, ABELIAN)
    if budget.max_rules is not None:
        return

    def by_cosets(part: Budget) -> Answer[Count]:
        found = system.enumerator.size(part)
        return Answer(found.value - (not system.unital), found.method)

    def by_another_order(part: Budget) -> Answer[Count]:
        return Answer(system.order_search.run(part).system.size(part).value, PRIVATE_ORDER)

    yield Apart(by_cosets)
    yield Apart(share(by_another_order, 0.25, after=0.1))


def for_equality(system: WordSystem, u: str, v: str, budget: Budget) -> Iterator[Method[bool]]:
    from ..unification import equality

    yield from equality.methods(system, u, v)
    yield lambda part: counts.differ(system.alphabet, system.equations, u, v, part)
    if (twin := system.commutative_twin) is not None:
        yield lambda part: Answer(twin.equal(_tally(system, u), _tally(system, v), part).value, ABELIAN)

    from ..decision import length

    yield from length.equality_methods(system, u, v)
    bounded = budget.max_rules is not None
    yield share(
        ActionSearch(system.alphabet, system.equations, u, v, FEW_POINTS if bounded else MOST_POINTS).run, 0.5
    )

    def by_another_order(part: Budget) -> Answer[bool]:
        found = system.order_search.run(part)
        left, right = (found.system.normal_form(found.embed(word), part) for word in (u, v))
        notes = ["their normal forms differ under an ordering that completes; 'order auto' shows it"]
        return Answer(left == right, PRIVATE_ORDER, notes=notes * (left != right))

    if not bounded:
        yield Apart(share(by_another_order, 0.75, after=0.05))


def may_be_finite(system: WordSystem, budget: Budget) -> bool:
    try:
        return counts.infinite(system.alphabet, system.equations, budget).value != INFINITE
    except OutOfBudget:
        raise
    except Undecided:
        return True
