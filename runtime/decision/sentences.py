"""Linear sentences (4.3.1), and the questions that are such sentences (4.4)."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ..answer import INFINITE, Answer, Undecided
from ..budget import Budget
from ..schedule import Method, every, explaining, race, some
from ..unifier import Substitution
from ..words.system import WordSystem
from . import automata as sets
from .automata import Automaton, finite_set
from .modulo import Witness, meet, outside, two_different


class Variable(NamedTuple):
    name: str
    universal: bool
    domain: Automaton


Side: TypeAlias = Sequence[str | Variable]
Equation: TypeAlias = tuple[Side, Side]


class Sentence(NamedTuple):
    """No variable occurs twice, no side mixes the quantifiers, and they alternate once at most."""

    prefix: Sequence[Variable]
    alternatives: Sequence[Sequence[Equation]]


def everything(system: WordSystem) -> Automaton:
    return sets.star(letters(system))


def letters(system: WordSystem) -> Automaton:
    return finite_set(map(chr, range(len(system.alphabet))))


def _parts(side: Side) -> list[Automaton]:
    return [finite_set([part]) if isinstance(part, str) else part.domain for part in side]


def _assignment(
    system: WordSystem, sides: Sequence[Side], words: Sequence[Witness], budget: Budget
) -> dict[str, object]:
    assigned: dict[str, object] = {}
    for side, word in zip(sides, words):
        if word is not None:
            for part, factor in zip(side, sets.factors(word, _parts(side), budget)):
                if isinstance(part, Variable):
                    assigned[part.name] = system.element(factor)
    return assigned


def _equation(system: WordSystem, equation: Equation, exists_first: bool, budget: Budget) -> Answer[bool]:
    """The evidence assigns the variables that show the answer, where some do."""

    def universal(side: Side) -> bool:
        return any(isinstance(part, Variable) and part.universal for part in side)

    def answer(value: bool, found: Answer[list[Witness]], sides: Sequence[Side]) -> Answer[bool]:
        return Answer(value, found.method, _assignment(system, sides, found.value, budget))

    left, right = equation if universal(equation[0]) else equation[::-1]
    first, second = sets.product(_parts(left)), sets.product(_parts(right))
    if not universal(left):
        found = meet(system, first, second, budget)
        return answer(bool(found.value), found, [left, right])
    if not universal(right) and not exists_first:
        found = outside(system, first, second, budget)
        return answer(not found.value, found, [left])
    # Now the left side must be one element, whatever its variables are.
    one, other = (words.first(1, budget)[0] for words in (first, second))
    if universal(right):
        if not (equal := system.equal(one, other, budget)).value:
            return answer(False, Answer([one, other], equal.method), [left, right])
        for words, side, fixed, rest in ((first, left, other, right), (second, right, one, left)):
            found = outside(system, words, finite_set([fixed]), budget)
            if found.value:
                return answer(False, Answer([*found.value, fixed], found.method), [side, rest])
        return Answer(True, found.method)
    if (found := two_different(system, first, budget)).value:
        return Answer(False, found.method)
    found = meet(system, second, finite_set([one]), budget)
    return answer(bool(found.value), found, [right])


def decide(system: WordSystem, sentence: Sentence, budget: Budget) -> Answer[bool]:
    # The theorem overlooks empty domains. The outermost one decides.
    for variable in sentence.prefix:
        if not variable.domain.first(1, budget):
            return Answer(
                variable.universal, "an empty domain", notes=[f"?{variable.name} ranges over nothing"]
            )
    exists_first = bool(sentence.prefix) and not sentence.prefix[0].universal
    shown: dict[bool, dict[str, object]] = {True: {}, False: {}}

    def atom(equation: Equation) -> Method[bool]:
        def ask(part: Budget) -> Answer[bool]:
            answer = _equation(system, equation, exists_first, part)
            shown[answer.value] |= answer.evidence
            return answer

        return ask

    # No variable occurs twice, so the quantifiers distribute over `and` and `or`.
    def conjunction(equations: Sequence[Equation]) -> Method[bool]:
        return lambda part: every(map(atom, equations), part)

    answer = some(map(conjunction, sentence.alternatives), budget)
    values = shown[answer.value]
    if not (assigned := {name: values[name] for name, _, _ in sentence.prefix if name in values}):
        return Answer(answer.value, answer.method)
    role = "witness" if answer.value else "counterexample"
    return Answer(answer.value, answer.method, {role: assigned}, [f"{role}: {Substitution(assigned)}"])


def member(system: WordSystem, word: str, words: Automaton, budget: Budget) -> Answer[bool]:
    found = meet(system, finite_set([word]), words, budget)
    if not found.value or found.value[1] is None:
        return Answer(bool(found.value), found.method)
    equal = system.element(found.value[1])
    return Answer(
        True, found.method, {"witness": equal}, [f"{system.element(word)} = {equal}, which is in the set"]
    )


def _negated(answer: Answer[bool]) -> Answer[bool]:
    return Answer(not answer.value, answer.method, answer.evidence, answer.notes)


def independent(system: WordSystem, words: Sequence[str], budget: Budget) -> Answer[bool]:
    def alone(word: str) -> Method[bool]:
        others = sets.star(finite_set(other for other in words if other != word))
        return lambda part: _negated(member(system, word, others, part))

    return every(map(alone, dict.fromkeys(words)), budget)


def subgroup(system: WordSystem, generators: Sequence[str], budget: Budget) -> Answer[bool]:
    submonoid = sets.star(finite_set(generators))

    def invertible(word: str) -> Method[bool]:
        def ask(part: Budget) -> Answer[bool]:
            found = meet(system, sets.product([finite_set([word]), submonoid]), finite_set([""]), part)
            notes = [] if found.value else [f"{system.element(word)} has no right inverse in the submonoid"]
            return Answer(bool(found.value), found.method, notes=notes)

        return ask

    return every(map(invertible, generators), budget)


def ideal(system: WordSystem, side: str, words: Automaton, budget: Budget) -> Answer[bool]:
    products = {"right": [[words, letters(system)]], "left": [[letters(system), words]]}
    multiples = sets.union(map(sets.product, products.get(side, products["right"] + products["left"])))
    found = outside(system, multiples, words, budget)
    if not found.value or found.value[0] is None:
        return Answer(not found.value, found.method)
    stray = system.element(found.value[0])
    return Answer(False, found.method, {"counterexample": stray}, [f"the multiple {stray} is not in the set"])


def green(system: WordSystem, relation: str, u: str, v: str, budget: Budget) -> Answer[bool]:
    if len(system.alphabet.inverses) == len(system.alphabet):
        return Answer(True, "a group has one class")
    if relation == "D":
        return _green_d(system, u, v, budget)
    whole = everything(system)

    def divides(x: str, y: str, kind: str) -> Method[bool]:
        multiples = sets.product([whole] * (kind != "R") + [finite_set([x])] + [whole] * (kind != "L"))

        def ask(part: Budget) -> Answer[bool]:
            found = meet(system, finite_set([y]), multiples, part)
            how = {"R": "right ", "L": "left ", "J": ""}[kind]
            notes = [] if found.value else [f"{system.element(y)} is no {how}multiple of {system.element(x)}"]
            return Answer(bool(found.value), found.method, notes=notes)

        return ask

    kinds = "RL" if relation == "H" else relation
    return every((divides(x, y, kind) for kind in kinds for x, y in ((u, v), (v, u))), budget)


def _green_d(system: WordSystem, u: str, v: str, budget: Budget) -> Answer[bool]:
    """D is R followed by L. It implies J, and in a finite monoid it is J."""
    if not (related := green(system, "J", u, v, budget)).value:
        return related

    def by_finiteness(part: Budget) -> Answer[bool]:
        if system.size(part).value == INFINITE:
            raise Undecided("they are J-related, but the monoid is infinite")
        return Answer(True, "J, in a finite monoid")

    def by_witness(part: Budget) -> Answer[bool]:
        for tail in everything(system).words(part):
            if green(system, "L", u + tail, v, part).value and green(system, "R", u, u + tail, part).value:
                x, z, y = map(system.element, (u, u + tail, v))
                return Answer(True, "search by length", {"witness": z}, [f"{x} R {z} L {y}"])
        raise Undecided("no element lies between them")

    with explaining("they are J-related, which decides D only in a finite monoid, and no witness was found"):
        return race([by_finiteness, by_witness], budget)
