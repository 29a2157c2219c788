"""Descendants and ancestors under the rules as written, where a set means its words."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from ..answer import INFINITE, Answer, Count, Undecided
from ..budget import Budget
from ..rewriting import Confluence
from ..schedule import explaining, race
from ..words.classes import members, steps
from ..words.irreducible import Irreducibles
from ..words.orderings import Ordering, Rule
from ..words.reduction import Index
from ..words.system import WordSystem
from .automata import Automaton, common_word, finite_set
from .saturation import Saturation, is_monadic

SATURATION = "saturating an automaton"
LISTING = "listing words"
NOT_MONADIC = "the rules are not monadic, so words could only be listed"
SHOWN_LINES = 20


def reachable(starts: Iterable[str], rules: Sequence[Rule], budget: Budget) -> Iterator[tuple[str, str]]:
    """Each word that the starts rewrite to, with its start. New starts join in turn, so there may be no end of them."""
    origins: dict[str, str] = {}
    queue: list[str] = []
    done, sources = 0, iter(starts)
    while (start := next(sources, None)) is not None or done < len(queue):
        budget.check()
        found = [] if start is None else [(start, start)]
        if done < len(queue):
            found += ((word, origins[queue[done]]) for _, _, word in steps(queue[done], rules))
            done += 1
        for word, origin in found:
            if word not in origins:
                origins[word] = origin
                queue.append(word)
                yield word, origin


def _count_reachable(words: Automaton, rules: Sequence[Rule], budget: Budget) -> Answer[Count]:
    if not words.is_finite(budget):
        return Answer(INFINITE, "the set itself is infinite")
    pumps = [left for left, right in rules if left in right and left != right]
    total = 0
    for word, origin in reachable(words.words(budget), rules, budget):
        total += 1
        if (origin in word and origin != word) or any(left in word for left in pumps):
            return Answer(
                INFINITE, LISTING, notes=["one of the words leads to a longer one that contains it"]
            )
    return Answer(total, LISTING)


def descendants(system: WordSystem, words: Automaton, budget: Budget) -> Answer[Count]:
    rules = system.written_rules
    if not is_monadic(rules):
        with explaining(NOT_MONADIC):
            return _count_reachable(words, rules, budget)
    automaton = Saturation(words, rules).run(budget).trimmed()
    edges = [
        (p, system.element(label), q) for p in range(len(automaton.edges)) for label, q in automaton.moves(p)
    ]
    evidence = {"automaton": {"start": 0, "final": 1, "edges": edges}}
    notes = [
        "their automaton, from state 0 to state 1:",
        *(f"  {p} --{w}--> {q}" for p, w, q in edges[:SHOWN_LINES]),
    ]
    notes += [f"  ... and {len(edges) - SHOWN_LINES:,} more edges"] * (len(edges) > SHOWN_LINES)
    return Answer(automaton.count(budget), SATURATION, evidence, notes)


def _count_ancestors(words: Automaton, rules: Sequence[Rule], budget: Budget) -> Count:
    """Infinite if a letter of the set leads to a cycle of expansions that lengthens (4.2.4)."""
    expansions = [(right, letter) for left, right in rules if len(right) == 1 for letter in left]

    def expanded(letters: Iterable[str]) -> set[str]:
        return {letter for letter, _ in reachable(letters, expansions, budget)}

    met = expanded({label for row in words.trimmed().edges for label in row if label})
    if any(right in met and len(left) > 1 and right in expanded(left) for left, right in rules):
        return INFINITE
    return _count_reachable(words, [(right, left) for left, right in rules], budget).value


def ancestors(system: WordSystem, words: Automaton, budget: Budget) -> Answer[Count]:
    rules = system.written_rules
    if not is_monadic(rules):
        with explaining(NOT_MONADIC):
            return Answer(_count_ancestors(words, rules, budget), LISTING)
    count = _count_ancestors(words, rules, budget)
    # [a] yields the ancestors of a. [1] yields those of the empty word, and may stand anywhere.
    grammar = [(system.element(right), system.element(left)) for left, right in rules]
    notes = [
        "their grammar: in the set, put [a] for each letter a, and [1] anywhere; then [a] -> a, [1] -> 1, and"
    ]
    for left, right in rules[:SHOWN_LINES]:
        notes.append(
            f"  [{system.element(right)}] -> " + "".join(f"[{system.element(letter)}]" for letter in left)
        )
    return Answer(count, "a context-free grammar", {"grammar": grammar}, notes)


def class_size(system: WordSystem, word: str, budget: Budget) -> Answer[Count]:
    def by_ancestors(part: Budget) -> Answer[Count]:
        engine = system.shortlex.convergent(part)
        count = _count_ancestors(finite_set([engine.reduce(word, part)]), engine.rules(), part)
        return Answer(count, "the ancestors of the normal form")

    both_ways = [*system.equations, *((v, u) for u, v in system.equations)]
    with explaining("this is decided only for a finite class or a convergent monadic system"):
        return race(
            [lambda part: _count_reachable(finite_set([word]), both_ways, part), by_ancestors], budget
        )


def reaches(system: WordSystem, first: Automaton, second: Automaton, budget: Budget) -> Answer[bool]:
    rules = system.written_rules
    if is_monadic(rules):
        saturation = Saturation(first, rules)
        if (end := common_word(saturation.run(budget), second, budget)) is None:
            return Answer(False, SATURATION)
        return _linked(system, SATURATION, [saturation.ancestor(end, budget)], end)
    forwards = reachable(first.words(budget), rules, budget)
    backwards = reachable(second.words(budget), [(right, left) for left, right in rules], budget)
    with explaining(NOT_MONADIC):
        # Whichever search runs out first has tried all that there is.
        for (end, start), (earlier, goal) in zip(forwards, backwards):
            if second.accepts(end, budget):
                return _linked(system, LISTING, [start], end)
            if first.accepts(earlier, budget):
                return _linked(system, LISTING, [earlier], goal)
        return Answer(False, LISTING)


def joinable(system: WordSystem, first: Automaton, second: Automaton, budget: Budget) -> Answer[bool]:
    rules = system.written_rules
    if is_monadic(rules):
        sides = [Saturation(words, rules) for words in (first, second)]
        if (end := common_word(sides[0].run(budget), sides[1].run(budget), budget)) is None:
            return Answer(False, SATURATION)
        return _linked(system, SATURATION, [side.ancestor(end, budget) for side in sides], end)
    seen: tuple[dict[str, str], ...] = ({}, {})
    with explaining(NOT_MONADIC):
        for found in zip_longest(
            *(reachable(words.words(budget), rules, budget) for words in (first, second))
        ):
            for side, (end, start) in ((side, pair) for side, pair in enumerate(found) if pair):
                seen[side][end] = start
                if end in seen[1 - side]:
                    return _linked(system, LISTING, [seen[0][end], seen[1][end]], end)
            if not (seen[0] and seen[1]):
                break
    return Answer(False, LISTING)


def _linked(system: WordSystem, method: str, starts: list[str | None], end: str) -> Answer[bool]:
    words = [system.element(start) for start in starts if start is not None]
    if len(words) < len(starts):
        return Answer(
            True, method, {"to": system.element(end)}, [f"a very long word rewrites to {system.element(end)}"]
        )
    notes = [f"{word} rewrites to {system.element(end)}" for word in words]
    return Answer(True, method, {"from": words, "to": system.element(end)}, notes)


def irreducible(system: WordSystem, budget: Budget) -> Answer[Count]:
    count = Irreducibles(len(system.alphabet), [left for left, _ in system.written_rules], budget).count(
        budget
    )
    return Answer(
        count if count == INFINITE or system.unital else count - 1, "the automaton of irreducible words"
    )


def interreduce(system: WordSystem, budget: Budget) -> Answer[list[object]]:
    """2.2.12. It needs a well-ordering in which every rule descends."""
    rules = [rule for rule in system.written_rules if rule[0] != rule[1]]
    orderings = (system.alphabet.ordering, Ordering())
    ordering = next((o for o in orderings if all(o.compare(*rule) > 0 for rule in rules)), None)
    if ordering is None:
        raise Undecided(
            "interreduction needs an ordering in which every rule descends; declare one with 'order'"
        )
    while (index := Index.of(rules, budget)).redundant:
        left, right = (index.reduce(side, budget) for side in index.redundant[0])
        rules = [
            *index.rules.items(),
            *index.redundant[1:],
            *[ordering.orient(left, right)] * (left != right),
        ]
    lefts = sorted(index.rules, key=ordering.key)
    return Answer([system.arrow(left, index.reduce(left, budget)) for left in lefts], "interreduction")


def confluent_on(system: WordSystem, word: str, budget: Budget) -> Answer[bool]:
    """On one class there is no general test (3.3)."""
    rules = system.written_rules

    def by_class(part: Budget) -> Answer[bool]:
        listed, ends = [], []
        for member in members(rules, word, part):
            listed.append(member)
            ends += [member] * (next(steps(member, rules), None) is None)
            if len(ends) == 2:
                return fork(*ends)
        # A finite class is confluent when all of it rewrites to a word from which the fewest are reached.
        reach = {member: {w for w, _ in reachable([member], rules, part)} for member in listed}
        sink = min(listed, key=lambda member: len(reach[member]))
        stray = next((member for member in listed if sink not in reach[member]), None)
        return Answer(True, "listing the class") if stray is None else fork(sink, stray)

    def fork(u: str, v: str) -> Answer[bool]:
        left, right = system.element(u), system.element(v)
        return Answer(
            False, LISTING, {"words": [left, right]}, [f"{left} and {right} are in the class, and never meet"]
        )

    everywhere: Confluence[str] | None = None

    def by_confluence(part: Budget) -> Answer[bool]:
        nonlocal everywhere
        everywhere = everywhere or Confluence(system.written, part)
        if not (answer := everywhere.decide(part)).value:
            raise Undecided("the rules are not confluent everywhere")
        return answer

    with explaining("this is decided only for a finite class or for confluent rules, and no fork was found"):
        return race([by_class, by_confluence], budget)
