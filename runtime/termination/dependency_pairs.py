"""Dependency pairs (Arts, Giesl 2000): an endless derivation takes the pairs of some cycle for ever."""

from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from typing import TypeAlias

from ..linear import search_weights
from ..words.orderings import Rule
from .matrices import Interpretation, Matrix, Shape, interpret
from .semirings import ARCTIC, NATURAL
from .steps import Entrant, Rules, Search, Step, counted, first_found

# A rule's index, and where the pair's right side starts in the rule's.
Pair: TypeAlias = tuple[int, int]

_MOST_PAIRS = 1000

_SHAPES = [
    (Shape(ARCTIC, 2, 3, 5), Entrant()),
    (Shape(ARCTIC, 3, 2, 4), Entrant(delay=0.005)),
    (Shape(NATURAL, 2, 3, 7), Entrant(delay=0.005)),
    (Shape(NATURAL, 3, 2, 4), Entrant(0.5, 0.02)),
    (Shape(ARCTIC, 4, 2, 4), Entrant(1.5, 0.02)),
    (Shape(ARCTIC, 3, 4, 8), Entrant(0.7, 0.05)),
    (Shape(NATURAL, 4, 1, 3), Entrant(0.5, 0.05)),
    (Shape(ARCTIC, 5, 2, 3), Entrant(1.5, 0.07)),
    (Shape(ARCTIC, 6, 2, 4), Entrant(1, 0.3)),
    (Shape(ARCTIC, 4, 4, 8), Entrant(0.7, 0.5)),
    (Shape(NATURAL, 5, 2, 4), Entrant(0.5, 1)),
    (Shape(ARCTIC, 8, 2, 4), Entrant(1, 2)),
]


def remove_all_pairs(rules: Rules, letters: int) -> Search[Step]:
    defined = {left[0] for left, _ in rules.values()}
    if sum(letter in defined for _, right in rules.values() for letter in right) > _MOST_PAIRS:
        return None
    pairs = {
        (index, start): (left, right[start:])
        for index, (left, right) in rules.items()
        for start, letter in enumerate(right)
        if letter in defined and not left[1:].endswith(right[start:])
    }
    graph = {}
    for pair, (_, right) in pairs.items():
        stable = _stable_prefix(right, rules)
        graph[pair] = [other for other, (left, _) in pairs.items() if _comparable(stable, left)]
        yield
    rounds: list[dict[str, object]] = []
    used: dict[str, int] = {}
    while component := (yield from _some_component(graph)):
        marked = [(_mark(pairs[pair][0], letters), _mark(pairs[pair][1], letters)) for pair in component]
        found = yield from _orient(list(rules.values()), marked, letters)
        if found is None:
            return None
        interpretation, places = found
        name, dimension = interpretation.semiring.name, interpretation.dimension
        rounds.append(
            {
                "pairs": [list(pair) for pair in component],
                "semiring": name,
                "dimension": dimension,
                "matrices": interpretation.listed(range(letters)),
                "marked": [rows and rows[0] for rows in interpretation.listed(range(letters, 2 * letters))],
                "removes": [list(component[place]) for place in places],
            }
        )
        how = "weights" if dimension == 1 else f"{name} matrices of dimension {dimension}"
        used[how] = used.get(how, 0) + len(places)
        for place in places:
            del graph[component[place]]
    parts = [f"{count} by {how}" for how, count in used.items()] + [f"{len(graph)} on no cycle"] * bool(graph)
    detail = counted(len(pairs), "pair") + (f": {', '.join(parts)}" if parts else "")
    return Step("dependency pairs", {"rounds": rounds}, list(rules), detail)


def _mark(word: str, letters: int) -> str:
    return chr(ord(word[0]) + letters) + word[1:]


def _comparable(u: str, v: str) -> bool:
    return u.startswith(v) or v.startswith(u)


def _stable_prefix(word: str, rules: Rules) -> str:
    """A prefix that no steps after the first letter can change, whatever follows the word."""
    end = len(word)
    for start in range(len(word) - 1, 0, -1):
        if any(_comparable(word[start:end], left) for left, _ in rules.values()):
            end = start
    return word[:end]


def _some_component(graph: Mapping[Pair, Sequence[Pair]]) -> Search[list[Pair]]:
    """A strongly connected component with a cycle. Edges to pairs that have gone do not count."""
    backward: dict[Pair, list[Pair]] = {pair: [] for pair in graph}
    for pair, targets in graph.items():
        for target in targets:
            if target in backward:
                backward[target].append(pair)
        yield
    for pair in graph:
        if pair in (ahead := (yield from _reachable(pair, graph))):
            return sorted(ahead & (yield from _reachable(pair, backward)))
    return None


def _reachable(start: Pair, graph: Mapping[Pair, Sequence[Pair]]) -> Generator[None, None, set[Pair]]:
    """In one step or more."""
    seen: set[Pair] = set()
    stack = [start]
    while stack:
        new = [pair for pair in graph[stack.pop()] if pair not in seen and pair in graph]
        seen.update(new)
        stack += new
        yield
    return seen


def _orient(rules: list[Rule], pairs: list[Rule], letters: int) -> Search[tuple[Interpretation, list[int]]]:
    if found := (yield from _weigh(rules, pairs, letters)):
        return found
    return (
        yield from first_found((interpret(rules, pairs, letters, shape), terms) for shape, terms in _SHAPES)
    )


def _weigh(rules: list[Rule], pairs: list[Rule], letters: int) -> Search[tuple[Interpretation, list[int]]]:
    """Weights are arctic matrices of dimension 1, which a linear program finds without a bound."""
    drops = []
    for left, right in [*rules, *pairs]:
        drops.append(Counter(map(ord, left)))
        drops[-1].subtract(map(ord, right))
    weights = yield from search_weights(drops, 2 * letters)
    if weights is None:
        return None
    matrices: dict[str, Matrix] = {chr(letter): [[weight]] for letter, weight in enumerate(weights)}
    interpretation = Interpretation(ARCTIC, 1, matrices, letters)
    places = interpretation.decreasing(rules, pairs)
    return (interpretation, places) if places else None
