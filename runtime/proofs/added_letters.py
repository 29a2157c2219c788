"""The presentation that the search for an ordering has completed, arranged for proofs."""

from ..system import Relation
from ..words.alphabet import Alphabet
from ..words.found import Found
from ..words.system import WordSystem


def added_ranks(found: Found) -> list[int]:
    return [rank for rank, word in enumerate(found.candidate.letters) if len(word) > 1]


def extended(declared: WordSystem, found: Found) -> WordSystem:
    """The declared relations, then the definitions. No axiom makes added letters inverse, so none is."""
    letters, ranks = found.alphabet(), found.candidate.ranks()
    inverses = {ranks[x]: ranks[y] for x, y in declared.alphabet.inverses.items()}
    relations = [Relation(found.embed(u), found.embed(v)) for u, v in declared.equations]
    relations += (Relation(chr(rank), found.embed(found.expand(chr(rank)))) for rank in added_ranks(found))
    alphabet = Alphabet(letters.names, letters.ordering, inverses, letters.declared)
    return WordSystem("monoid" if declared.unital else "semigroup", alphabet, relations)
