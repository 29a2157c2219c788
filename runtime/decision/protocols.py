"""The security of cascade and name-stamp protocols (6.2.4)."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import TypeAlias

from ..answer import Answer
from ..budget import Budget, paced
from . import automata as sets
from .saturation import Saturation

# Operators as written: the last acts first.
Move: TypeAlias = Sequence[str]

USERS = "XYZ"
OPERATORS = (*(action + user for user in USERS for action in "EDid"), "d")

SHOWN_STEPS = 40
SHOWN_OPERATORS = 12


def _word(move: Move) -> str:
    return "".join(chr(OPERATORS.index(operator)) for operator in paced(move))


def _cancellations(symmetric: bool) -> list[tuple[str, str]]:
    pairs = [("D{}", "E{}"), ("d{}", "i{}"), ("d", "i{}")] + [("E{}", "D{}")] * symmetric
    return [(_word([operator.format(user) for operator in pair]), "") for pair in pairs for user in USERS]


def _alone(operator: str) -> str:
    """What Z does in applying one operator."""
    action, user = operator[0], operator[1:]
    told = {
        "E": f"encrypts for {user}",
        "D": "decrypts with its own key",
        "i": f"appends the name {user}",
        "d": f"deletes the name {user}" if user else "deletes the last name",
    }
    return f"Z {told[action]}"


def _abilities(moves: Sequence[Move]) -> Iterator[tuple[Move, str]]:
    """What the saboteur Z can have applied to a message, and how. The simplest ways come first."""
    for operator in OPERATORS:
        if operator not in ("DX", "DY"):
            yield [operator], _alone(operator)
    for number, move in enumerate(paced(moves[1:], 32), 2):
        for x, y in permutations(USERS, 2):
            played = [
                operator[0] + operator[1:].translate({ord("X"): x, ord("Y"): y}) for operator in paced(move)
            ]
            user, partner = (x, y) if number % 2 else (y, x)
            sender = "Z" if partner == "Z" else f"Z, posing as {partner},"
            how = f"{sender} sends it to {user}, who answers with" if user != "Z" else "Z itself plays"
            yield played, f"{how} move {number} ({' '.join(played)})"


def _story(first: str, steps: Sequence[tuple[str, str]], rules: Sequence[tuple[str, str]]) -> Iterator[str]:
    """Each step, with the message that Z holds after it."""
    cancelling, message = {left for left, _ in rules}, list[str]()  # the outermost operator is last

    def after(word: str) -> str:
        for code in reversed(word):
            if message and code + message[-1] in cancelling:
                message.pop()
            else:
                message.append(code)
        outer = [OPERATORS[ord(code)] for code in reversed(message[-SHOWN_OPERATORS:])]
        return " ".join([*outer, *["..."] * (len(message) > SHOWN_OPERATORS), "M"])

    yield f"X sends {after(first)} to Y, and Z intercepts it"
    for word, how in steps[:SHOWN_STEPS]:
        yield f"{how}: Z holds {after(word)}"
    if len(steps) > SHOWN_STEPS:
        yield f"... and after {len(steps) - SHOWN_STEPS:,} more steps, Z holds M"


def secure(moves: Sequence[Move], symmetric: bool, budget: Budget) -> Answer[bool]:
    """Insecure exactly when the saboteur's words, followed by the first move, can cancel to 1."""
    method, first = "descendants of the saboteur's words", _word(moves[0])
    stories = {_word(move): story for move, story in reversed(list(_abilities(moves))) if move}
    abilities = sets.finite_set(stories)
    rules = _cancellations(symmetric)
    saturation = Saturation(sets.product([sets.star(abilities), sets.finite_set([first])]), rules)
    if not saturation.run(budget).accepts("", budget):
        return Answer(True, method)
    if (word := saturation.ancestor("", budget)) is None:
        return Answer(False, method, notes=["the attack is too long to write out"])
    attack = word[: len(word) - len(first)]

    def cuts(start: int) -> Iterator[tuple[str, int]]:
        return ((attack[start:end], end) for end in abilities.ends(attack, start, budget))

    factors = [factor for factor, _ in reversed(sets.search(0, cuts, len(attack).__eq__, budget) or [])]
    notes = list(_story(first, [(factor, stories[factor]) for factor in factors], rules))
    return Answer(
        False, method, {"attack": [[OPERATORS[ord(code)] for code in factor] for factor in factors]}, notes
    )
