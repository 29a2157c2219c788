"""What can be proved of a goal where the goal-directed procedure is not complete."""

from collections import Counter
from functools import partial
from itertools import count, islice
from typing import TypeAlias

from ..answer import INFINITE, Answer, Undecided
from ..budget import Budget, OutOfBudget
from ..schedule import Method, race
from ..system import Record
from ..unifier import Goal, solution, unifier
from ..words.inverses import freely_reduced
from ..words.quotients import ActionSearch, image
from ..words.system import WordSystem
from .reports import METHOD, word
from .reversing import FEW_GOALS, Failure
from .search import BY_CLASS, BY_LENGTH, first, multiples, no_multiple, orbit, remainders, search

Solved: TypeAlias = Answer[Record | bool]

MOST_POINTS = 5
# The most solutions that are examined for a most general one, in a finite monoid.
MOST_SOLUTIONS = 2_000_000
# So much of a class is listed before any completion, and its shortest solution taken.
FEW_MEMBERS = 200


class _Settled(Exception):
    """A unifier exists and no more can be said, so the other methods of a race need not go on."""

    def __init__(self, verdict: Undecided) -> None:
        self.verdict = verdict


def in_group(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    if goal.form == "same":
        equal = system.equal(goal.left, goal.right, budget)
        return Answer(
            equal.value and solution(goal, system.element("")), equal.method, equal.evidence, equal.notes
        )
    inverses = system.alphabet.inverses
    quotient = system.element(freely_reduced(goal.left[::-1].translate(inverses) + goal.right, inverses))
    value = solution(goal, quotient) if goal.form == "one" else unifier(goal, quotient, system.element(""))
    return Answer(value, "division in a group")


def unify(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    graph, u, v = system.reversing.graph, goal.left, goal.right
    if u and v and not graph.has_empty_side and not graph.connected(u[0], v[0]):
        a, b = system.element(u[0]), system.element(v[0])
        return Answer(False, "first letters", notes=[f"no relations lead from a first letter {a} to {b}"])
    if refuted := by_length(system, goal):
        return refuted
    if goal.form == "one" and (solved := _at_a_glance(system, goal, budget)):
        return solved
    return (_two_variables if goal.form == "two" else _one_variable)(system, goal, budget)


def _at_a_glance(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved | None:
    found = _halting_run(system, goal, budget)
    if found and not found[1] and (found[0] or system.unital):
        return Answer(solution(goal, system.element(found[0])), METHOD)
    near = islice(remainders(system, goal, budget), FEW_MEMBERS if len(goal.right) <= FEW_MEMBERS else 0)
    xs = [x for x in near if x is not None]
    return Answer(solution(goal, system.element(min(xs, key=len))), BY_CLASS) if xs else None


def _two_variables(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    if not (goal.left and goal.right):
        return Answer(unifier(goal, system.element(goal.right), system.element(goal.left)), METHOD)
    found = _halting_run(system, goal, budget)
    if found and _is_plainly_infinite(system):
        raise _not_most_general(system, goal, *found)
    methods: list[Method[Record | bool]] = [partial(_by_common_multiples, system, goal)]
    if not found:
        methods.append(by_action(system, goal))
    try:
        return race(methods, budget)
    except _Settled as settled:
        raise settled.verdict from None
    except OutOfBudget as stop:
        if found:
            verdict = _not_most_general(system, goal, *found)
            raise OutOfBudget(stop.limit, f"{stop.reason}; {verdict.reason}", verdict.evidence) from None
        raise


def by_length(system: WordSystem, goal: Goal[str]) -> Solved | None:
    excess = len(goal.left) - len(goal.right)
    if system.reversing.graph.keeps_length and {"same": excess != 0, "one": excess > 0}.get(goal.form):
        return Answer(
            False, "lengths", notes=["the relations keep length, and the sides cannot have one length"]
        )
    return None


def _is_plainly_infinite(system: WordSystem) -> bool:
    """Either way, some weights on the letters give a map to the integers that is not zero."""
    graph = system.reversing.graph
    return graph.keeps_length or len(graph.relations) < len(system.alphabet)


def _halting_run(system: WordSystem, goal: Goal[str], budget: Budget) -> tuple[str, str] | None:
    """A run that halts gives a unifier in any system, though perhaps no most general one."""
    try:
        result = system.reversing.solve(goal.left, goal.right, budget, most_goals=FEW_GOALS)
    except OutOfBudget:
        raise
    except Undecided:
        return None
    p, q = result
    return (p, q) if not isinstance(result, Failure) and isinstance(p, str) and isinstance(q, str) else None


def _not_most_general(system: WordSystem, goal: Goal[str], x: str, y: str) -> Undecided:
    found = unifier(goal, word(system, x), word(system, y))
    return Undecided(f"{found} is a unifier, but no theorem here makes it most general", {"solution": found})


def _one_variable(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    """Only `search` may name a solution. The others in the race can say no."""
    known: list[Record] = []

    def by_convergent_rules(part: Budget) -> Solved:
        x, _ = first(multiples(system, goal, system.convergent(part).reduce, part))
        if x is None:
            return no_multiple()
        known.append(solution(goal, system.element(x)))
        raise Undecided(f"{known[0]} is a solution")

    try:
        return race([partial(search, system, goal), by_convergent_rules, by_action(system, goal)], budget)
    except OutOfBudget as stop:
        if not known:
            raise
        reason = f"{stop.reason}; {known[0]} is a solution, but a wider limit may give another"
        raise OutOfBudget(stop.limit, reason, {"solution": known[0]}) from None


def _by_common_multiples(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    reduce, convergent = system.rules_so_far(budget)
    if convergent and system.irreducibles(budget).count(budget) != INFINITE:
        return _in_finite_monoid(system, goal, budget)
    orbits = [orbit(system, (side,), reduce, budget) for side in (goal.left, goal.right)]
    reached: tuple[dict[object, str], ...] = ({}, {})
    finished = 0
    for turn in count():
        side = turn % 2
        x, product = next(orbits[side], (None, None))
        finished = finished + 1 if x is None else 0
        if x is not None:
            reached[side].setdefault(product, x)
            if product in reached[1 - side] and (convergent or _is_plainly_infinite(system)):
                raise _Settled(_not_most_general(system, goal, reached[0][product], reached[1][product]))
        if finished == 2:
            break
    if not convergent:
        system.retry_when_convergent(budget)
    return Answer(False, BY_LENGTH, notes=["both sides have finitely many right multiples, and share none"])


def _in_finite_monoid(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    """Cover the solutions by the multiples of as few as can be."""
    method, reduce = "listing a finite monoid", system.convergent(budget).reduce
    factors: tuple[dict[str, list[str]], ...] = ({}, {})
    for _, (x, *products) in orbit(system, ("", goal.left, goal.right), reduce, budget):
        for side, product in zip(factors, products):
            side.setdefault(product, []).append(x)
    groups = [(xs, factors[1].get(product, [])) for product, xs in factors[0].items()]
    if sum(len(xs) * len(ys) for xs, ys in groups) > MOST_SOLUTIONS:
        raise _Settled(Undecided(f"there are more than {MOST_SOLUTIONS:,} solutions to compare"))
    minimal: list[tuple[str, ...]] = []
    covered: set[tuple[str, ...]] = set()
    for pair in sorted(
        ((x, y) for xs, ys in groups for x in xs for y in ys), key=lambda p: (len(p[0] + p[1]), p)
    ):
        if pair not in covered:
            instances = {products for _, products in orbit(system, pair, reduce, budget)}
            minimal = [other for other in minimal if other not in instances] + [pair]
            covered |= instances
    if not system.unital:
        minimal = _needed_in_semigroup(
            {pair: {w for _, w in orbit(system, pair, reduce, budget) if all(w)} for pair in minimal}, budget
        )
    records = [unifier(goal, *map(system.element, pair)) for pair in minimal]
    if len(records) <= 1:
        return Answer(records[0] if records else False, method)
    note = f"there is no most general unifier: each solution is a multiple of one of these {len(records):,}"
    return Answer(Record({"minimal": records}, "{minimal}"), method, notes=[note])


def _needed_in_semigroup(
    instances: dict[tuple[str, ...], set[tuple[str, ...]]], budget: Budget
) -> list[tuple[str, ...]]:
    """A pair with an empty word is no solution itself, so others may cover all its instances."""
    covers = Counter(w for found in instances.values() for w in found)
    needed = []
    # The widest go last, so that one which covers everything is the one that stays.
    for pair in sorted(instances, key=lambda pair: -len(instances[pair]))[::-1]:
        budget.check()
        if all(covers[w] > 1 for w in instances[pair]):
            covers.subtract(instances[pair])
        else:
            needed.append(pair)
    return needed[::-1]


def by_action(system: WordSystem, goal: Goal[str]) -> Method[Record | bool]:
    """Where words act on the left, `u x` sends every point into the image of `u`.

    If an action refutes the goal, so does its part that one point reaches, where the sides differ at that point.
    """
    mirrored = [(u[::-1], v[::-1]) for u, v in system.equations]
    sides = goal.left[::-1], goal.right[::-1]
    quotients = ActionSearch(system.alphabet, mirrored, *sides, MOST_POINTS)

    def refute(budget: Budget) -> Solved:
        for action in quotients.actions(budget):
            left, right = (image(action, side) for side in sides)
            apart = {
                "two": set(left).isdisjoint(right),
                "one": not set(right) <= set(left),
                "same": all(p != q for p, q in zip(left, right)),
            }
            if apart[goal.form]:
                maps = dict(zip(system.alphabet.names, action))
                listed = ", ".join(f"{name}: {row}" for name, row in maps.items())
                note = f"letters act on the left as {listed}, where the sides act as {left} and {right}"
                return Answer(False, f"an action on {len(left)} points", {"left_action": maps}, [note])
        raise Undecided(f"no action on up to {MOST_POINTS} points tells the sides apart")

    return refute
