"""Regular sets modulo the relations: whether they meet, include one another, or are one element.

A convergent monadic system decides all three (4.3.1), and so does a finite monoid. Elsewhere the elements are
listed, which finds any witness, and proves a `no` only if the listing ends.
"""

from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import TypeAlias, TypeVar

from ..answer import Answer, Undecided
from ..budget import Budget
from ..schedule import Method, explaining, race
from ..words.classes import members
from ..words.system import WordSystem
from .automata import Automaton, common_word, finite_set, restricted, word_outside
from .saturation import Saturation, is_monadic

T = TypeVar("T")

# A word of a set. None stands for one that exists but is too long to write.
Witness: TypeAlias = str | None

MONADIC = "descendants under a convergent monadic system"
LISTING = "listing elements"


class NormalForms:
    """Those of a regular set under a convergent monadic system: its descendants that are irreducible."""

    def __init__(self, system: WordSystem, words: Automaton) -> None:
        self._system = system.shortlex
        self._words = words
        self._saturation: Saturation | None = None
        self._automaton: Automaton | None = None

    def automaton(self, budget: Budget) -> Automaton:
        if self._saturation is None:
            if not is_monadic(rules := self._system.convergent(budget).rules()):
                raise Undecided("the convergent system is not monadic")
            self._saturation = Saturation(self._words, rules)
        if self._automaton is None:
            self._automaton = restricted(
                self._saturation.run(budget), self._system.irreducibles(budget).moves, budget
            )
        return self._automaton

    def witness(self, normal_form: str, budget: Budget) -> Witness:
        assert self._saturation is not None
        return self._saturation.ancestor(normal_form, budget)


def _elements(
    words: Automaton, reduce: Callable[[str, Budget], str], budget: Budget
) -> Iterator[tuple[str, str]]:
    """Each element of the set once, with a word of the set for it."""
    live = words.trimmed()
    seen, queue = {(0, "")}, [(0, "", "")]
    for state, element, word in queue:
        budget.check()
        if state == 1:
            yield element, word
        for label, row in live.edges[state].items():
            further = reduce(element + label, budget) if label else element
            for target in row:
                if (target, further) not in seen:
                    seen.add((target, further))
                    queue.append((target, further, word + label))


def _decide(system: WordSystem, methods: list[Method[T]], budget: Budget) -> Answer[T]:
    """The first method is for a convergent monadic system, and runs alone where that is soon known."""
    system.shortlex.rules_so_far(budget.slice(0.02))
    if system.shortlex.completed and is_monadic(system.shortlex.convergent(budget).rules()):
        return methods[0](budget)
    with explaining(
        "this is decided only for a finite monoid or a convergent monadic system, and no witness was found"
    ):
        return race(methods, budget)


def meet(system: WordSystem, first: Automaton, second: Automaton, budget: Budget) -> Answer[list[Witness]]:
    """A word of each set such that the two are equal; or no words, if the sets share no element."""
    forms = [NormalForms(system, words) for words in (first, second)]

    def by_descendants(part: Budget) -> Answer[list[Witness]]:
        shared = common_word(forms[0].automaton(part), forms[1].automaton(part), part)
        return Answer([] if shared is None else [side.witness(shared, part) for side in forms], MONADIC)

    def by_listing(part: Budget) -> Answer[list[Witness]]:
        reduce, convergent = system.rules_so_far(part)
        seen: tuple[dict[str, str], ...] = ({}, {})
        for found in zip_longest(_elements(first, reduce, part), _elements(second, reduce, part)):
            for side, (element, word) in ((side, pair) for side, pair in enumerate(found) if pair):
                seen[side][element] = word
                if element in seen[1 - side]:
                    return Answer([seen[0][element], seen[1][element]], LISTING)
            if not (seen[0] and seen[1]):
                return Answer([], LISTING)
        if not convergent:
            system.retry_when_convergent(part)
        return Answer([], LISTING)

    def by_classes(listed: Automaton, other: Automaton, way: int) -> Method[list[Witness]]:
        def search(part: Budget) -> Answer[list[Witness]]:
            if not listed.is_finite(part):
                raise Undecided("the set is infinite")
            for word in listed.words(part):
                for member in members(system.equations, word, part):
                    if other.accepts(member, part):
                        return Answer(list[Witness]([word, member][::way]), "listing classes")
            return Answer([], "listing classes")

        return search

    return _decide(
        system,
        [by_descendants, by_listing, by_classes(first, second, 1), by_classes(second, first, -1)],
        budget,
    )


def outside(system: WordSystem, first: Automaton, second: Automaton, budget: Budget) -> Answer[list[Witness]]:
    """A word of the first set that equals none of the second; or no word, if there is none."""
    forms = [NormalForms(system, words) for words in (first, second)]

    def by_descendants(part: Budget) -> Answer[list[Witness]]:
        stray = word_outside(forms[0].automaton(part), forms[1].automaton(part), part)
        return Answer([] if stray is None else [forms[0].witness(stray, part)], MONADIC)

    def by_listing(part: Budget) -> Answer[list[Witness]]:
        reduce, convergent = system.rules_so_far(part)
        supply, have = _elements(second, reduce, part), set[str]()
        for element, word in _elements(first, reduce, part):
            while element not in have:
                if (found := next(supply, None)) is None:
                    if not convergent:
                        system.retry_when_convergent(part)
                    return Answer([word], LISTING)
                have.add(found[0])
        return Answer([], LISTING)

    def word_by_word(part: Budget) -> Answer[list[Witness]]:
        if word_outside(first, second, part) is None:
            return Answer([], "inclusion of the words themselves")
        for word in first.words(part):
            if not (found := meet(system, finite_set([word]), second, part)).value:
                return Answer([word], found.method)
        return Answer([], LISTING)

    return _decide(system, [by_descendants, by_listing, word_by_word], budget)


def two_different(system: WordSystem, words: Automaton, budget: Budget) -> Answer[list[Witness]]:
    """Two words of the set that are not equal; or none, if it is one element at most."""
    forms = NormalForms(system, words)

    def by_descendants(part: Budget) -> Answer[list[Witness]]:
        two = forms.automaton(part).first(2, part)
        return Answer([forms.witness(form, part) for form in two] if len(two) == 2 else [], MONADIC)

    def by_listing(part: Budget) -> Answer[list[Witness]]:
        listed = (word for _, word in _elements(words, system.rules_so_far(part)[0], part))
        first = next(listed, "")
        other = next((word for word in listed if not system.equal(first, word, part).value), None)
        return Answer([] if other is None else [first, other], LISTING)

    return _decide(system, [by_descendants, by_listing], budget)
