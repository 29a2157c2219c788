"""What kind of monoid a presentation gives (chapter 7)."""

from collections.abc import Iterator
from itertools import combinations, count, islice

from ..answer import INFINITE, Answer, Undecided
from ..budget import Budget
from ..commutative.lattice import Lattice
from ..schedule import Method, every, race
from ..words.irreducible import Irreducibles
from ..words.orderings import Rule
from ..words.system import WordSystem
from . import automata as sets
from .automata import Automaton
from .modulo import NormalForms
from .saturation import is_monadic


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


def is_cancellative(system: WordSystem, sides: tuple[str, ...], budget: Budget) -> Answer[bool]:
    if system.unital and len(system.alphabet.inverses) == len(system.alphabet):
        return Answer(True, "a group cancels")
    return every((_cancels(system, 1 if side == "left" else -1) for side in sides), budget)


def _cancels(system: WordSystem, way: int) -> Method[bool]:
    """On the left; or, with every word reversed, on the right."""
    letters = _letters(system)

    def refusal(letter: str, u: str, v: str, method: str) -> Answer[bool]:
        words = [system.element(word[::way]) for word in (letter + u, letter + v, u, v)]
        return Answer(
            False,
            method,
            {"equal": words[:2], "unequal": words[2:]},
            ["{} = {}, but {} and {} differ".format(*words)],
        )

    def by_relations(budget: Budget) -> Answer[bool]:
        if (system.reversing if way == 1 else system.mirrored_reversing).is_complete(budget):
            return Answer(True, "completeness of goal-directed unification")
        for u, v in ((u[::way], v[::way]) for u, v in system.equations):
            shared = u[:1] == v[:1] != "" and (system.unital or min(len(u), len(v)) > 1)
            if shared and not system.equal(u[1:][::way], v[1:][::way], budget).value:
                return refusal(u[0], u[1:], v[1:], "a relation")
        raise Undecided("no relation shows a failure")

    def by_listing(budget: Budget) -> Answer[bool]:
        automaton, engine = system.irreducibles(budget), system.convergent(budget)
        for size in (8**level for level in count(1)):
            words = automaton.first(size, budget)
            for letter in letters:
                products: dict[str, str] = {}
                for word in (word[::way] for word in words if word or system.unital):
                    budget.check()
                    if (
                        other := products.setdefault(engine.reduce((letter + word)[::way], budget), word)
                    ) != word:
                        return refusal(letter, other, word, "listing elements")
            if len(words) < size:
                break
        return Answer(True, "listing a finite monoid")

    def by_monadic_graph(budget: Budget) -> Answer[bool]:
        """A path from the letter x to y spells a word w with xw = y. No two irreducible ones may share both ends."""
        rules = system.shortlex.convergent(budget).rules()
        if not is_monadic(rules):
            raise Undecided("the convergent system is not monadic")
        rules = [(left[::way], right) for left, right in rules]
        table = Irreducibles(len(letters), [left for left, _ in rules], budget).moves
        kept = [letter for letter in letters if table[0][ord(letter)] >= 0]
        graph = Automaton()
        vertex = {name: graph.new_state() for name in ["", *letters]}
        for left, right in rules:
            graph.spell(vertex[left[0]], left[1:], vertex[right])
        for letter in kept:
            graph.link(vertex[""], letter, vertex[letter])
        for letter, end in ((letter, end) for letter in kept for end in vertex):
            graph.edges[0], graph.edges[vertex[end]][""] = (
                {"": [vertex[letter]]},
                [*graph.edges[vertex[end]].get("", ()), 1],
            )
            words = (
                word for word in sets.restricted(graph, table, budget).words(budget) if word or system.unital
            )
            graph_words = list(islice(words, 2))
            graph.edges[vertex[end]][""].pop()
            if len(graph_words) == 2:
                return refusal(letter, graph_words[0], graph_words[1], "the graph of a monadic system")
        if not system.unital and any(len(left) > 1 for left, _ in rules):
            raise Undecided("the test for monadic systems is for monoids")
        return Answer(True, "the graph of a monadic system")

    return lambda budget: race([by_listing, by_monadic_graph, by_relations], budget)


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
        def counts(u: str, v: str) -> tuple[int, ...]:
            return tuple(u.count(letter) - v.count(letter) for letter in _letters(system))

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

    return race([by_powers, by_counting, by_descendants], budget)


def _stays_irreducible(word: str, table: list[tuple[int, ...]]) -> bool:
    state, seen = 0, set()
    while state not in seen:
        seen.add(state)
        for letter in word:
            if (state := table[state][ord(letter)]) < 0:
                return False
    return True
