"""Termination proofs. The conditions are those of docs/termination-proofs.md, under the same headings."""

from collections.abc import Callable

from .closures import match_bounds, tiling
from .matrices import Rules, dependency_pairs, natural_matrices
from .reading import Node, pulse


def weights(rules: Rules, removes: set[int], letters: int, step: Node) -> None:
    values = step["weights"].integers(count=letters)
    for number, (left, right) in rules.items():
        pulse()
        loss = sum(values[ord(x)] for x in left) - sum(values[ord(x)] for x in right)
        step.need(loss >= (number in removes), f"rule {number} does not lose enough weight")


def _greater(u: str, v: str, precedence: str) -> bool:
    for letter in precedence:
        pulse()
        ours, theirs = u.split(letter), v.split(letter)
        if len(ours) != len(theirs) or u == v:
            return len(ours) > len(theirs)
        u, v = [(p, q) for p, q in zip(ours, theirs) if p != q][-1]
    return False


def path_order(rules: Rules, removes: set[int], letters: int, step: Node) -> None:
    precedence = step["precedence"].word(letters)
    step["precedence"].need(len(set(precedence)) == len(precedence), "a letter occurs twice")
    for number, rule in rules.items():
        step.need(_greater(*rule, precedence), f"rule {number} does not descend")


TECHNIQUES: dict[str, tuple[Callable[[Rules, set[int], int, Node], None], list[str]]] = {
    "weights": (weights, ["weights"]),
    "path order": (path_order, ["precedence"]),
    "natural matrices": (natural_matrices, ["dimension", "matrices"]),
    "tiling": (tiling, ["width", "tiles", "weights"]),
    "match-bounds": (match_bounds, ["edges", "empty"]),
    "dependency pairs": (dependency_pairs, ["rounds"]),
}


def check_termination(declared: list[tuple[str, str]], letters: int, steps: Node) -> None:
    steps.need(all(left for left, _ in declared), "a rule has an empty left side")
    rules = dict(enumerate(declared))
    for step in steps.items():
        technique, fields = TECHNIQUES[step["technique"].choice(TECHNIQUES)]
        _, mirrored, listed, *_ = step.fields("technique", "mirrored", "removes", *fields)
        removes, way = set(listed.integers()), -1 if mirrored.flag() else 1
        listed.need(removes and removes <= rules.keys(), "expected some of the rules that are left")
        technique({number: (u[::way], v[::way]) for number, (u, v) in rules.items()}, removes, letters, step)
        rules = {number: rule for number, rule in rules.items() if number not in removes}
    steps.need(not rules, f"no step removes rule {min(rules, default=0)}")
