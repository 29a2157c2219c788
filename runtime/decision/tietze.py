"""Simplifying a presentation by Tietze moves (7.2.1): eliminate letters, then drop relations that follow."""

from collections import Counter

from ..answer import Answer
from ..budget import Budget, paced
from ..system import Record
from ..words.completion import knuth_bendix, run_within
from ..words.inverses import freely_reduced, inverted
from ..words.orderings import Ordering, Rule
from ..words.system import WordSystem

# A letter is kept if eliminating it would make the relations this many times as long.
GROWTH = 3
# Rules, beyond the relations themselves, within which one relation must follow from the others.
EFFORT = 100


class Simplifier:
    def __init__(self, system: WordSystem) -> None:
        self._system = system
        self.letters = [chr(letter) for letter in system.alphabet.declared]
        self._inverses = system.alphabet.inverses
        laws = set(self._laws())
        self.relations = [(u, v) for u, v in system.equations if v or u not in laws]
        self.moves: list[str] = []
        self._longest = GROWTH * sum(len(u + v) for u, v in self.relations)

    def _laws(self) -> list[str]:
        return [chr(a) + chr(b) for a, b in self._inverses.items()]

    def _say(self, move: str, u: str, v: str, why: str = "") -> None:
        self.moves.append(f"{move} {self._system.element(u)} = {self._system.element(v)}{why}")

    def _definitions(self, u: str, v: str) -> list[tuple[str, str]]:
        """Each letter that the relation u = v gives as a word in others."""
        found, counts = [], Counter(u + v)
        for letter in paced(dict.fromkeys(u), 16):
            inverse = letter.translate(self._inverses)
            if counts[letter] == 1 and (inverse == letter or inverse not in counts):
                at = u.index(letter)
                before, after = (inverted(part, self._inverses) for part in (u[:at], u[at + 1 :]))
                if before is not None and after is not None:
                    found.append((letter, freely_reduced(before + v + after, self._inverses)))
        return found

    def eliminate(self, budget: Budget) -> bool:
        options = []
        for u, v in self.relations:
            budget.check()
            options += self._definitions(u, v) + self._definitions(v, u)
        places = {letter: place for place, letter in enumerate(self.letters)}
        for letter, word in sorted(options, key=lambda option: (len(option[1]), -places[option[0]])):
            budget.check()
            partner, images = inverted(letter, self._inverses), {letter: word}
            if partner not in (None, letter) and (inverse := inverted(word, self._inverses)) is not None:
                images[partner or ""] = inverse
            # The inverse laws of the letter stay, as ordinary relations.
            laws = (
                []
                if partner is None
                else [(law, "") for law in dict.fromkeys([letter + partner, partner + letter])]
            )
            table = str.maketrans(images)
            relations = [(u.translate(table), v.translate(table)) for u, v in self.relations + laws]
            if sum(len(u + v) for u, v in relations) <= self._longest + 4 * len(word):
                self._say("eliminate", letter, word)
                self.letters = [other for other in self.letters if other not in images]
                self._inverses = {a: b for a, b in self._inverses.items() if ord(letter) not in (a, b)}
                reduced = ([freely_reduced(side, self._inverses) for side in pair] for pair in relations)
                self.relations = [(u, v) for u, v in reduced if u != v]
                return True
        return False

    def drop_consequences(self, budget: Budget) -> None:
        for relation in sorted(self.relations, key=lambda relation: -len("".join(relation))):
            others = self.relations.copy()
            others.remove(relation)
            if self._follows(relation, others + [(law, "") for law in self._laws()], budget):
                self._say("drop", *relation, ", which follows from the others")
                self.relations = others

    def _follows(self, relation: Rule, others: list[Rule], budget: Budget) -> bool:
        engine = knuth_bendix(len(self._system.alphabet), others, Ordering())
        run_within(engine, len(others) + EFFORT, budget)
        return engine.reduce(relation[0], budget) == engine.reduce(relation[1], budget)

    def record(self) -> Record:
        """As a monoid presentation, so the inverse laws are listed."""
        element = self._system.element
        relations = [
            [element(u), element(v)] for u, v in [*((law, "") for law in self._laws()), *self.relations]
        ]
        text = "<{} | {}>".format(
            ", ".join(str(element(letter)) for letter in self.letters),
            ", ".join(f"{u} = {v}" for u, v in relations),
        )
        names = [self._system.alphabet.names[ord(letter)] for letter in self.letters]
        return Record({"alphabet": names, "relations": relations}, text.replace("{", "{{").replace("}", "}}"))


def simplify(system: WordSystem, budget: Budget) -> Answer[Record]:
    simplifier = Simplifier(system)
    while simplifier.eliminate(budget):
        pass
    simplifier.drop_consequences(budget)
    return Answer(simplifier.record(), "Tietze moves", {"moves": simplifier.moves}, simplifier.moves)
