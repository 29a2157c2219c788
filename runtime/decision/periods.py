"""The index and period of an element."""

from collections.abc import Iterator

from ..answer import INFINITE, Answer, Undecided
from ..budget import Budget
from ..commutative.lattice import Lattice
from ..commutative.vectors import minus
from ..schedule import explaining, race
from ..words.counts import tally
from ..words.system import WordSystem
from . import automata as sets
from .modulo import NormalForms


def period(system: WordSystem, word: str, budget: Budget) -> Answer[list[int] | str]:
    def powers(part: Budget) -> Iterator[str]:
        power = ""
        while True:
            part.check()
            yield power
            power = system.product(power, word, part)

    def by_powers(part: Budget) -> Answer[list[int] | str]:
        table, seen = system.irreducibles(part).moves, dict[str, int]()
        for exponent, power in enumerate(powers(part)):
            if (first := seen.setdefault(power, exponent)) != exponent:
                return Answer([first, exponent - first], "listing powers")
            if power and exponent <= 64 and _stays_irreducible(power, table):
                break
        return Answer(
            INFINITE, "normal forms", notes=[f"every power of {system.element(power)} is irreducible"]
        )

    def by_counting(part: Budget) -> Answer[list[int] | str]:
        letters = list(map(chr, system.alphabet.declared))

        def counts(u: str, v: str) -> tuple[int, ...]:
            part.check()
            return minus(tally(u, letters), tally(v, letters))

        differences = [counts(u, v) for u, v in system.equations]
        lattices = (
            Lattice(rows, len(system.alphabet), part)
            for rows in (differences, [*differences, counts(word, "")])
        )
        if len({lattice.corank for lattice in lattices}) == 1:
            raise Undecided("the word has finite order in the abelian quotient")
        return Answer(INFINITE, "counting letters")

    forms = NormalForms(system, sets.star(sets.finite_set([word])))

    def by_descendants(part: Budget) -> Answer[list[int] | str]:
        if forms.automaton(part).is_finite(part):
            raise Undecided("the powers are finitely many")
        return Answer(INFINITE, "descendants under a convergent monadic system")

    with explaining(
        "this is decided only for a finite monoid or a convergent monadic system, and no power repeated"
    ):
        return race([by_powers, by_counting, by_descendants], budget)


def _stays_irreducible(word: str, table: list[tuple[int, ...]]) -> bool:
    state, seen = 0, set()
    while state not in seen:
        seen.add(state)
        for letter in word:
            if (state := table[state][ord(letter)]) < 0:
                return False
    return True
