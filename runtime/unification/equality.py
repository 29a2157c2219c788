"""The word problem by the goal-directed procedure: as written, mirrored, or compressed."""

from collections.abc import Callable
from os.path import commonprefix

from ..answer import Answer, Undecided
from ..budget import Budget
from ..words.orderings import Rule
from ..words.system import WordSystem
from .left_graph import LeftGraph
from .reports import METHOD, refusal, tracer, word
from .reversing import Failure, Reversing


def methods(system: WordSystem, u: str, v: str) -> list[Callable[[Budget], Answer[bool]]]:
    graph = system.reversing.graph
    if graph.has_empty_side:
        return []
    found = [
        lambda budget: _forwards(system, u, v, budget),
        _method(system.mirrored_reversing, u[::-1], v[::-1], "mirrored"),
    ]
    if len(graph.relations) == 1 and not (graph.is_forest or system.mirrored_reversing.graph.is_forest):
        return _compressed(graph.relations[0], u, v)
    return found


def _outside() -> Undecided:
    return Undecided("the relations are outside the class in which goal-directed unification is complete")


def _forwards(system: WordSystem, u: str, v: str, budget: Budget) -> Answer[bool]:
    if not system.reversing.is_complete(budget):
        raise _outside()
    result = system.reversing.solve(u, v, budget)
    if trace := tracer(system, budget):
        # Replayed outside the race's slices, which would show the start of the run again and again.
        system.reversing.solve(u, v, Budget(budget.timeout, cancel=budget.cancel), trace)
    if isinstance(result, Failure):
        return refusal(system, result)
    if result == ("", ""):
        return Answer(True, METHOD)
    evidence = {"unifier": [word(system, side) for side in result]}
    return Answer(False, METHOD, evidence, ["their most general unifier is not empty"])


def _method(reversing: Reversing, u: str, v: str, how: str) -> Callable[[Budget], Answer[bool]]:
    def decide(budget: Budget) -> Answer[bool]:
        if not reversing.is_complete(budget):
            raise _outside()
        result = reversing.solve(u, v, budget)
        why = (
            f"the goal ends in a {result.cause}"
            if isinstance(result, Failure)
            else "the unifier is not empty"
        )
        return (
            Answer(True, f"{METHOD}, {how}")
            if result == ("", "")
            else Answer(False, f"{METHOD}, {how}", notes=[why])
        )

    return decide


def _compressed(relation: Rule, u: str, v: str) -> list[Callable[[Budget], Answer[bool]]]:
    """Adian and Oganesian: recode words by their windows of k letters, so that the sides differ at one end."""
    s, t = relation
    k = 1 + min(len(commonprefix([s, t])), len(commonprefix([s[::-1], t[::-1]])))  # noqa: RUF071
    if min(len(s), len(t)) < k or (len(u) + len(v) + len(s) + len(t)) * k > 1_000_000:
        return []
    if u[: k - 1] != v[: k - 1] or min(len(u), len(v)) < k:
        return [lambda budget: Answer(u == v, "the relation's fixed ends")]
    codes: dict[str, str] = {}
    s, t, u, v = (
        "".join(codes.setdefault(w[at : at + k], chr(len(codes))) for at in range(len(w) - k + 1))
        for w in (s, t, u, v)
    )
    return [
        _method(
            Reversing(LeftGraph([(s[::way], t[::way])])), u[::way], v[::way], f"on windows of {k} letters"
        )
        for way in (1, -1)
    ]
