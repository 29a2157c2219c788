"""A presentation of the same monoid that `order auto` has completed."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count
from string import ascii_lowercase

from ..completion import Completion
from ..system import Relation
from .alphabet import Alphabet
from .candidates import Candidate
from .completion import knuth_bendix
from .orderings import Rule
from .system import WordSystem


class Found:
    """`system` has the declared relations and the definitions of the added letters.

    Those are Tietze transformations, so it presents the same monoid, semigroup or group.
    """

    def __init__(self, declared: WordSystem, candidate: Candidate, rules: Sequence[Rule]) -> None:
        self.candidate = candidate
        self._declared = declared
        self._ranks = candidate.ranks()
        # In a group they come in inverse pairs, and the first of each is the one to declare.
        self._added = sorted(
            (rank for rank, word in enumerate(candidate.letters) if len(word) > 1),
            key=lambda rank: (len(candidate.letters[rank]), candidate.letters[rank]),
        )
        relations = [Relation(u, v) for u, v in candidate.present(declared.equations)]
        self.system: WordSystem = _Seeded(declared.kind, self.alphabet(), relations, rules)

    def embed(self, word: str) -> str:
        """A word of the declared system as a word of `system`."""
        return word.translate(self._ranks)

    def expand(self, word: str) -> str:
        """A word of `system` as an equal word of the declared system."""
        return self.candidate.expand(word)

    def alphabet(self) -> Alphabet:
        """The letters of `system`, with names for the added ones that are free at this moment."""
        old, letters, ranks = self._declared.alphabet, self.candidate.letters, self._ranks
        names = {rank: old.names[letter] for letter, rank in ranks.items()}
        inverses = {ranks[letter]: ranks[inverse] for letter, inverse in old.inverses.items()}
        fresh = _fresh_names(old)
        for rank in self._added:
            if rank in names:
                continue
            names[rank] = next(fresh)
            if self._declared.kind == "group":
                inverse = letters.index(letters[rank][::-1].translate(old.inverses))
                names[inverse] = f"{names[rank]}^-1"
                inverses[rank], inverses[inverse] = inverse, rank
        alphabet = Alphabet(
            [names[rank] for rank in range(len(letters))],
            self.candidate.ordering,
            inverses,
            [*(ranks[letter] for letter in old.declared), *self._added],
        )
        for name in old.reserved:
            alphabet.reserve(name)
        return alphabet

    def evidence(self) -> dict[str, object]:
        names, old = self.alphabet().names, self._declared.alphabet
        ordering = self.candidate.ordering
        found: dict[str, object] = {"name": ordering.name, "chain": list(names)}
        if ordering.values:
            found["weights" if ordering.name == "weighted" else "levels"] = list(ordering.values)
        letters = {names[i]: [old.names[ord(x)] for x in self.candidate.letters[i]] for i in self._added}
        return {"letters": letters, "ordering": found}

    def declarations(self) -> list[str]:
        """Lines of `rw` that turn the declared system into `system`."""
        alphabet, ordering = self.alphabet(), self.candidate.ordering
        spell = alphabet.spell
        added = [chr(rank) for rank in self._added if not alphabet.names[rank].endswith("^-1")]
        lines = [f"alphabet {' '.join(map(spell, added))}"] if added else []
        lines += (f"relation {spell(x)} = {spell(self.embed(self.expand(x)))}" for x in added)
        links = [spell(chr(rank)) for rank in range(len(alphabet))]
        if ordering.values:
            links = [f"{link}:{value}" for link, value in zip(links, ordering.values, strict=True)]
        return [*lines, f"order {ordering.name} {' < '.join(links)}".rstrip()]


class _Seeded(WordSystem):
    """Its completion starts from rules that are known to present it, and so only has to confirm them."""

    def __init__(
        self, kind: str, alphabet: Alphabet, relations: Sequence[Relation[str]], rules: Sequence[Rule]
    ) -> None:
        super().__init__(kind, alphabet, relations)
        self._seed = rules

    def new_completion(self, trace: Callable[[str, str, str], None] | None) -> Completion[str]:
        return knuth_bendix(len(self.alphabet), self._seed, self.alphabet.ordering, trace=trace)


def _fresh_names(alphabet: Alphabet) -> Iterator[str]:
    """A capital may stand for an inverse, so case does not set two names apart."""
    taken = {name.lower() for name in (*alphabet.names, *alphabet.reserved)}
    names = chain(ascii_lowercase[2:], (f"c{number}" for number in count(1)))
    return (name for name in names if name not in taken)
