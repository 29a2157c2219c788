"""Equations with unknown factors in commutative systems."""

from ..answer import Answer
from ..budget import Budget
from ..system import Record
from ..unifier import Goal, solution, unifier
from .division import Division
from .group import HERMITE, CommutativeGroup
from .system import CommutativeSystem
from .vectors import Vector, beyond, divides, minimal, minus, plus, unit

TAGGED = "completion with two tags"


def unify(system: CommutativeSystem, goal: Goal[Vector], budget: Budget) -> Answer[Record | bool]:
    u, v = goal.left, goal.right
    if isinstance(system, CommutativeGroup):
        if goal.form == "same":
            return Answer(
                system.equal(u, v, budget).value and solution(goal, system.element(system.zero)), HERMITE
            )
        x = system.element(system.normal_form(minus(v, u), budget))
        return Answer(
            solution(goal, x) if goal.form == "one" else unifier(goal, x, system.element(system.zero)),
            HERMITE,
        )
    if not system.unital and not system.dimension:
        return Answer(False, "the semigroup is empty")
    if goal.form == "same":
        return _common_factor(system, goal, budget)
    if goal.form == "two":
        return _common_multiples(system, goal, budget)
    # In a semigroup x is no empty word, so it has some letter.
    for start in [system.zero] if system.unital else [raw for raw, _ in system.generators()]:
        if (rest := Division(system, plus(u, start), budget).quotient(v, budget)) is not None:
            return Answer(
                solution(goal, system.element(system.normal_form(plus(start, rest), budget))), TAGGED
            )
    return Answer(False, TAGGED, notes=[f"no multiple of {system.element(u)} equals {system.element(v)}"])


def _common_factor(system: CommutativeSystem, goal: Goal[Vector], budget: Budget) -> Answer[Record | bool]:
    """U x = V x has a solution exactly when U = V in the group of fractions; then any large x is one."""
    if minus(goal.left, goal.right) not in system.lattice(budget):
        return Answer(False, HERMITE, notes=["the two differ even in the group of fractions"])

    def solves(x: Vector) -> bool:
        return system.product(goal.left, x, budget) == system.product(goal.right, x, budget)

    size = 0
    while not solves(x := (size,) * system.dimension):
        size = size * size + 1
    # Multiples of a solution are solutions, so each exponent can be lowered by bisection.
    for position in range(system.dimension):
        low, high = -1, x[position]
        while high - low > 1:
            middle = 0 if low < 0 else (low + high) // 2
            low, high = (
                (low, middle) if solves((*x[:position], middle, *x[position + 1 :])) else (middle, high)
            )
        x = (*x[:position], high, *x[position + 1 :])
    if not system.unital and not any(x):
        x = unit(system.dimension - 1, system.dimension)
    return Answer(solution(goal, system.element(system.normal_form(x, budget))), HERMITE)


def _multiples(system: CommutativeSystem, w: Vector, budget: Budget) -> list[Vector]:
    """The minimal words that equal a multiple of `w`: close under the rules, taken back from either side."""
    moves = [move for u, v in system.convergent(budget).rules() for move in ((u, v), (v, u))]
    basis, waiting = {w}, [w]
    for known in waiting:
        for source, target in moves if known in basis else ():
            budget.check()
            found = plus(source, beyond(known, target))
            if not any(divides(other, found) for other in basis):
                basis = {other for other in basis if not divides(found, other)} | {found}
                waiting.append(found)
    return list(basis)


def _least_solutions(
    system: CommutativeSystem, u: Vector, v: Vector, budget: Budget
) -> tuple[list[tuple[Vector, Vector]], bool]:
    """Solutions of U x = V y, one for each x that is minimal under division; and whether V cancels."""
    candidates = minimal(beyond(w, u) for w in _multiples(system, v, budget))
    least: dict[Vector, Division] = {}
    for x in sorted({system.normal_form(x, budget) for x in candidates}, key=system.letters.key):
        if all(division.quotient(x, budget) is None for division in least.values()):
            by_x = Division(system, x, budget)
            least = {old: division for old, division in least.items() if by_x.quotient(old, budget) is None}
            least[x] = by_x
    by_v = Division(system, v, budget)
    return [(x, y) for x in least if (y := by_v.quotient(plus(u, x), budget)) is not None], by_v.cancels()


def _common_multiples(system: CommutativeSystem, goal: Goal[Vector], budget: Budget) -> Answer[Record | bool]:
    """If every solution has x = x0 z, then V y = V y0 z; where V cancels, y = y0 z. Likewise for y and U."""
    u, v = goal.left, goal.right
    name = goal.variables[0]
    # Where one side cancels and divides the other, the multiples, which can be very many, need no listing.
    for divisor, multiple, direction in ((v, u, 1), (u, v, -1)):
        division = Division(system, divisor, budget)
        if division.cancels() and (rest := division.quotient(multiple, budget)) is not None:
            x, y = (system.zero, rest)[::direction]
            return Answer(unifier(goal, system.element(x), system.element(y)), TAGGED)
    solutions, cancels = _least_solutions(system, u, v, budget)
    if len(solutions) == 1 and not cancels:
        mirrored, cancels = _least_solutions(system, v, u, budget)
        if cancels or len(mirrored) > 1:
            solutions, name = [(x, y) for y, x in mirrored], goal.variables[1]
    records = [unifier(goal, system.element(x), system.element(y)) for x, y in solutions]
    if len(solutions) == 1 and cancels:
        return Answer(records[0], TAGGED)
    if len(solutions) > 1:
        verdict = f"there is no most general unifier: these {len(solutions)} solutions have a minimal ?{name}"
    else:
        verdict = "this minimal solution may not be most general, since neither side cancels"
    notes = [verdict, f"every solution's ?{name} is a multiple of one shown here"]
    return Answer(Record({"minimal": records}, "{minimal}"), TAGGED, {"minimal_in": name}, notes)
