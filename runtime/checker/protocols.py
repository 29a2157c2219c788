"""Attacks on protocols (Dolev and Yao 1983). In a word of operators, the last acts first."""

from itertools import permutations

from .reading import Node, pulse

USERS = "XYZ"
OPERATORS = [*(action + user for user in USERS for action in "EDid"), "d"]


def insecure(system: Node, claim: Node, proof: Node) -> list[str]:
    _, symmetry, listed = system.fields("kind", "symmetric", "moves")
    symmetric, written = symmetry.flag(), [name for name in OPERATORS if "Z" not in name]
    moves = [[operator.choice(written) for operator in move.items()] for move in listed.items()]
    listed.need(moves, "a protocol has a first move")
    claim["that"].choice(["insecure"])
    claim.fields("that")
    proof["by"].choice(["attack"])
    _, attack = proof.fields("by", "attack")

    abilities: set[tuple[str, ...]] = {(operator,) for operator in OPERATORS if operator not in ("DX", "DY")}
    for x, y in permutations(USERS, 2):
        renaming = {ord("X"): x, ord("Y"): y}
        abilities.update(tuple(operator.translate(renaming) for operator in move) for move in moves[1:])
    pairs = [("D{}", "E{}"), ("d{}", "i{}"), ("d", "i{}")] + [("E{}", "D{}")] * symmetric
    cancelling = {(outer.format(user), inner.format(user)) for outer, inner in pairs for user in USERS}

    applied = moves[0][::-1]
    for factor in attack.items():
        pulse()
        operators = tuple(operator.choice(OPERATORS) for operator in factor.items())
        factor.need(operators in abilities, "the saboteur cannot have this applied")
        applied += operators[::-1]
    message: list[str] = []
    for operator in applied:
        if message and (operator, message[-1]) in cancelling:
            message.pop()
        else:
            message.append(operator)
    attack.need(not message, "the attack does not uncover the message")
    return [
        f"in the {'symmetric' if symmetric else 'nonsymmetric'} protocol with the moves",
        *(f"  {'XY'[number % 2]}: {' '.join(move) or '1'}" for number, move in enumerate(moves)),
        "a saboteur can read the message",
    ]
