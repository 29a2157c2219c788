"""Whether a monoid cancels, on either side."""

from itertools import count, islice

from ..answer import Answer, Undecided
from ..budget import Budget
from ..schedule import Method, every, explaining, race
from ..words.irreducible import Irreducibles
from ..words.system import WordSystem
from . import automata as sets
from .automata import Automaton
from .saturation import is_monadic


def is_cancellative(system: WordSystem, sides: tuple[str, ...], budget: Budget) -> Answer[bool]:
    if system.unital and len(system.alphabet.inverses) == len(system.alphabet):
        return Answer(True, "a group cancels")
    with explaining(
        "this is decided only for a finite monoid or a convergent monadic system, and no witness was found"
    ):
        return every((_cancels(system, 1 if side == "left" else -1) for side in sides), budget)


def _cancels(system: WordSystem, way: int) -> Method[bool]:
    """On the left; or, with every word reversed, on the right."""
    letters = list(map(chr, system.alphabet.declared))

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
