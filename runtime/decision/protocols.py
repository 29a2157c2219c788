"""The security of cascade and name-stamp protocols (6.2.4)."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import TypeAlias

from ..answer import Answer
from ..budget import Budget
from . import automata as sets
from .saturation import Saturation

# Operators as written: the last acts first.
Move: TypeAlias = Sequence[str]

USERS = "XYZ"
OPERATORS = (*(action + user for user in USERS for action in "EDid"), "d")


def _word(move: Move) -> str:
    return "".join(chr(OPERATORS.index(operator)) for operator in move)


def _cancellations(symmetric: bool) -> list[tuple[str, str]]:
    pairs = [("D{}", "E{}"), ("d{}", "i{}"), ("d", "i{}")] + [("E{}", "D{}")] * symmetric
    return [(_word([operator.format(user) for operator in pair]), "") for pair in pairs for user in USERS]


def _abilities(moves: Sequence[Move]) -> Iterator[tuple[Move, str]]:
    """What the saboteur Z can have applied to a message, and how."""
    for operator in OPERATORS:
        if operator not in ("DX", "DY"):
            yield [operator], f"Z applies {operator}"
    for number, move in enumerate(moves[1:], 2):
        for x, y in permutations(USERS, 2):
            played = [operator[0] + operator[1:].translate({ord("X"): x, ord("Y"): y}) for operator in move]
            user, partner = (x, y) if number % 2 else (y, x)
            how = f"Z, as {partner}, sends it to {user}, who answers with move {number}:"
            yield played, f"{'Z applies' if user == 'Z' else how.replace('Z, as Z,', 'Z')} {' '.join(played)}"


def secure(moves: Sequence[Move], symmetric: bool, budget: Budget) -> Answer[bool]:
    """Insecure exactly when the saboteur's words, followed by the first move, can cancel to 1."""
    method, first = "descendants of the saboteur's words", _word(moves[0])
    stories = {_word(move): story for move, story in reversed(list(_abilities(moves))) if move}
    abilities = sets.finite_set(stories)
    saturation = Saturation(
        sets.product([sets.star(abilities), sets.finite_set([first])]), _cancellations(symmetric)
    )
    if not saturation.run(budget).accepts("", budget):
        return Answer(True, method)
    if (word := saturation.ancestor("", budget)) is None:
        return Answer(False, method, notes=["the attack is too long to write out"])
    attack = word[: len(word) - len(first)]

    def cuts(start: int) -> Iterator[tuple[str, int]]:
        return ((attack[start:end], end) for end in abilities.ends(attack, start, budget))

    factors = [factor for factor, _ in reversed(sets.search(0, cuts, len(attack).__eq__, budget) or [])]
    notes = [f"X sends {' '.join(moves[0]) or '1'} of the message M, and Z takes it"]
    notes += [*(stories[factor] for factor in factors), "Z now holds M"]
    return Answer(
        False, method, {"attack": [[OPERATORS[ord(code)] for code in factor] for factor in factors]}, notes
    )
