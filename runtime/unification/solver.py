"""`unify` on words: the goal-directed procedure where it is complete, and other proofs where it is not."""

from collections import deque
from typing import TypeAlias

from ..answer import Answer, Undecided
from ..budget import Budget
from ..names import digits
from ..schedule import race
from ..system import Record
from ..unifier import Goal, solution, unifier
from ..words.system import WordSystem
from . import outside
from .reports import METHOD, compressed_forms, refusal, tracer, word
from .reversing import Failure
from .ropes import length, written

Solved: TypeAlias = Answer[Record | bool]

# A longer goal of the search for `U ?x = V ?x` is not followed, and the search can then only say yes.
LONGEST_GOAL = 5000


def unify(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    if len(system.alphabet.inverses) == len(system.alphabet) and system.unital:
        return outside.in_group(system, goal, budget)
    if not system.reversing.is_complete(budget):
        return outside.unify(system, goal, budget)
    trace = tracer(system, budget)
    if goal.form == "same":
        if trace:
            system.reversing.solve(goal.left, goal.right, budget, trace)
        return outside.by_length(system, goal) or race(
            [lambda part: _same(system, goal, part), outside.by_action(system, goal)], budget
        )
    result = system.reversing.solve(goal.left, goal.right, budget, trace)
    if isinstance(result, Failure):
        return refusal(system, result)
    p, q = result
    if goal.form == "two":
        notes = compressed_forms(system, dict(zip(goal.variables, result)))
        return Answer(unifier(goal, word(system, p), word(system, q)), METHOD, notes=notes)
    if q or not (p or system.unital):
        why = (
            f"the right side would need {digits(length(q))} more letter{'s' * (length(q) > 1)}"
            if q
            else "only the empty word solves it"
        )
        return Answer(False, METHOD, {"unifier": [word(system, p), word(system, q)]}, [why])
    return Answer(
        solution(goal, word(system, p)), METHOD, notes=compressed_forms(system, {goal.variables[0]: p})
    )


def _same(system: WordSystem, goal: Goal[str], budget: Budget) -> Solved:
    """A run that gives (p, q) sets x = p z and leaves p z = q z. Along a solution, (cost, length) falls."""
    reversing = system.reversing
    letters = [chr(letter) for letter in range(len(system.alphabet))]
    # Where x cancels on the right, the sides themselves must be equal.
    cancels = system.mirrored_reversing.is_complete(budget)
    waiting, seen, cut = deque([("", goal.left, goal.right)]), {(goal.left, goal.right)}, False
    while waiting:
        budget.check()
        x, u, v = waiting.popleft()
        result = reversing.solve(u, v, budget)
        if result == ("", "") and (x or system.unital or letters):
            return Answer(solution(goal, system.element(x if x or system.unital else letters[0])), METHOD)
        if isinstance(result, Failure) and len(seen) == 1:
            return refusal(system, result)
        if isinstance(result, Failure) or cancels:
            continue
        if max(map(length, result)) > LONGEST_GOAL:
            cut = True
            continue
        p, q = map(written, result)
        for first in [""] if p and q else letters:
            if (p + first, q + first) not in seen:
                seen.add((p + first, q + first))
                waiting.append((x + p + first, p + first, q + first))
    if cut or not (cancels or reversing.graph.is_forest):
        raise Undecided("the goals keep growing, and none of those tried has a solution")
    why = (
        "a right factor cancels, and the sides differ"
        if cancels
        else f"each of {len(seen):,} goals fails or recurs"
    )
    return Answer(False, METHOD, notes=[why])
