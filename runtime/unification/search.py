"""The search for a solution of a goal with one variable.

Counts bound each round, and the clock decides only where the search pauses. So it always finds the same.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeAlias

from ..answer import Answer
from ..budget import Budget
from ..system import Record
from ..unifier import Goal, solution
from ..words.classes import members
from ..words.system import WordSystem

Reduce: TypeAlias = Callable[[str, Budget], str]
# For each word tried, the word if it is a solution, and otherwise None.
Trials: TypeAlias = Iterator[str | None]

BY_LENGTH = "search by length"
BY_CLASS = "listing a class"

# What the first round allows. Each round allows twice as much as the last, or more.
FIRST_RULES = 256
FIRST_TRIALS = 500
# Completion takes about as long for this many letters of left sides as a trial does.
LETTERS_PER_TRIAL = 8


def orbit(
    system: WordSystem, words: tuple[str, ...], reduce: Reduce, budget: Budget
) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each distinct tuple of the words times x, with its first x in shortlex order, from the empty one on."""
    letters = [chr(letter) for letter in range(len(system.alphabet))]
    queue = [("", tuple(reduce(w, budget) for w in words))]
    # A semigroup may come back to the start by a word that is not empty.
    seen = {queue[0][1]} if system.unital else set()
    yield queue[0]
    for x, products in queue:
        for letter in letters:
            budget.check()
            if (further := tuple(reduce(w + letter, budget) for w in products)) not in seen:
                seen.add(further)
                queue.append((x + letter, further))
                yield queue[-1]


def multiples(system: WordSystem, goal: Goal[str], reduce: Reduce, budget: Budget) -> Trials:
    """In shortlex order. Only under convergent rules is no solution missed."""
    target = reduce(goal.right, budget)
    words = (goal.left,) if goal.form == "one" else (goal.left, goal.right)
    for x, products in orbit(system, words, reduce, budget):
        solves = products[0] == (target if goal.form == "one" else products[1])
        yield x if solves and (x or system.unital) else None


def remainders(system: WordSystem, goal: Goal[str], budget: Budget) -> Trials:
    """For `U ?x = V`: what follows U in the words equal to V."""
    for w in members(system.equations, goal.right, budget):
        yield w[len(goal.left) :] if w.startswith(goal.left) and (system.unital or w != goal.left) else None


def first(trials: Iterable[str | None], most: int | None = None) -> tuple[str | None, bool]:
    """The first solution in so many trials, and whether they ran out without one."""
    made = 0
    for x in islice(trials, most):
        if x is not None:
            return x, False
        made += 1
    return None, made != most


def no_multiple() -> Answer[Record | bool]:
    return Answer(False, BY_LENGTH, notes=["the right multiples are finitely many, and all were tried"])


def search(system: WordSystem, goal: Goal[str], budget: Budget) -> Answer[Record | bool]:
    """It reduces by completions of its own, since how far the system's has come is a matter of timing."""
    by_class = remainders(system, goal, budget)
    by_length: Trials = iter(())
    engine, most_rules, trials = None, FIRST_RULES, FIRST_TRIALS
    while True:
        capped = engine is not None and budget.max_rules is not None and engine.rule_count > budget.max_rules
        if engine is None or not (engine.done or capped):
            engine = system.completion_within(most_rules, budget)
            by_length = multiples(system, goal, engine.reduce, budget)
            most_rules = 2 * max(most_rules, engine.rule_count)
            trials = max(trials, sum(len(left) for left, _ in engine.rules()) // LETTERS_PER_TRIAL)
        x, ended = first(by_length, trials)
        if x is not None:
            return Answer(solution(goal, system.element(x)), BY_LENGTH)
        if ended and engine.done:
            return no_multiple()
        if goal.form == "one":
            x, ended = first(by_class, trials)
            if x is not None:
                return Answer(solution(goal, system.element(x)), BY_CLASS)
            if ended:
                note = (
                    f"the words equal to {system.element(goal.right)} are finitely many, and none starts so"
                )
                return Answer(False, BY_CLASS, notes=[note])
        elif ended:
            budget.check_rules(engine.rule_count)
        trials *= 2
