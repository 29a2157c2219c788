"""What kind of monoid a presentation gives (chapter 7)."""

from itertools import combinations

from ..answer import INFINITE, Answer, Undecided
from ..budget import Budget
from ..schedule import Method, every, race
from ..words.orderings import Rule
from ..words.system import WordSystem
from .cancellation import is_cancellative


def holds(system: WordSystem, u: str, v: str) -> Method[bool]:
    """Whether u = v, saying so where it fails."""

    def ask(budget: Budget) -> Answer[bool]:
        answer = system.equal(u, v, budget)
        if answer.value:
            return Answer(True, answer.method)
        left, right = system.element(u), system.element(v)
        return Answer(False, answer.method, {"unequal": [left, right]}, [f"{left} and {right} differ"])

    return ask


def _letters(system: WordSystem) -> list[str]:
    return [chr(letter) for letter in system.alphabet.declared]


def is_trivial(system: WordSystem, budget: Budget) -> Answer[bool]:
    letters = _letters(system)
    if not (letters or system.unital):
        return Answer(False, "it has no element")
    one = "" if system.unital else letters[0] * 2

    def by_size(part: Budget) -> Answer[bool]:
        size = system.size(part)
        return Answer(size.value == 1, size.method)

    return race(
        [lambda part: every((holds(system, letter, one) for letter in letters), part), by_size], budget
    )


def is_commutative(system: WordSystem, budget: Budget) -> Answer[bool]:
    generators = [raw for raw, _ in system.generators()]
    return every((holds(system, a + b, b + a) for a, b in combinations(generators, 2)), budget)


def is_group(system: WordSystem, budget: Budget) -> Answer[bool]:
    """7.5.1: a relation u a v = w, with w invertible, offers v w' u as the inverse of a."""
    if not system.unital:
        size = system.size(budget)
        if size.value == INFINITE:
            raise Undecided("this is decided for monoids and for finite semigroups; declare a monoid")
        return (
            is_cancellative(system, ("left", "right"), budget) if size.value else Answer(False, size.method)
        )
    inverses = {chr(letter): chr(inverse) for letter, inverse in system.alphabet.inverses.items()}
    unproved: list[str] = []
    sides = [*system.equations, *((v, u) for u, v in system.equations)]
    while offers := [(u, w) for u, w in sides if inverses.keys() >= set(w) and not inverses.keys() >= set(u)]:
        budget.check()
        u, w = offers[0]
        budget.reserve(8 * len(u) * sum(len(inverses[letter]) for letter in w))
        for at, letter in enumerate(u):
            if letter not in inverses:
                inverses[letter] = u[at + 1 :] + "".join(inverses[other] for other in reversed(w)) + u[:at]
                unproved.append(letter)
    for letter in _letters(system):
        if letter not in inverses:
            return Answer(
                False, "the relations", notes=[f"no word that equals 1 contains {system.element(letter)}"]
            )
    return every((holds(system, letter + inverses[letter], "") for letter in unproved), budget)


def is_free(system: WordSystem, budget: Budget) -> Answer[bool]:
    """7.4.7."""
    method, basis, relations = "eliminating letters", _letters(system), list(system.equations)

    def substitute(letter: str, word: str) -> None:
        budget.check()
        budget.reserve(4 * len(word) * sum(side.count(letter) for relation in relations for side in relation))
        relations[:] = [(u.replace(letter, word), v.replace(letter, word)) for u, v in relations]
        basis.remove(letter)

    def nontrivial() -> list[Rule]:
        return sorted(
            ((u, v) if len(u) >= len(v) else (v, u) for u, v in relations if u != v), key=lambda r: len(r[0])
        )

    # Only a letter of a word that equals 1 can itself equal 1; in a free monoid, each such letter does.
    while erased := next((u for u, v in nontrivial() if not v), None):
        if not (answer := holds(system, erased[0], "")(budget)).value:
            return Answer(
                False, answer.method, notes=[f"{system.element(erased[0])} divides 1, but is not 1"]
            )
        substitute(erased[0], "")
    while definition := next(((u, v) for u, v in nontrivial() if len(v) == 1 and v not in u), None):
        substitute(definition[1], definition[0])
    if rest := nontrivial():
        u, v = map(system.element, rest[0])
        return Answer(False, method, notes=[f"after all eliminations, {u} = {v} remains"])
    words = [system.element(letter) for letter in basis]
    return Answer(True, method, {"basis": words}, [f"free on {', '.join(map(str, words)) or 'no letters'}"])
