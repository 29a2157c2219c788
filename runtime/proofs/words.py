"""Derivations between words: by a short search, by division at the front, or from a recorded completion."""

from collections.abc import Callable, Sequence
from typing import Any

from ..answer import Answer, Undecided
from ..budget import Budget, OutOfBudget
from ..schedule import race
from ..system import System
from ..unification.left_graph import LeftGraph
from ..words.classes import steps as single_steps
from ..words.found import Found
from ..words.orderings import Rule
from ..words.plain_completion import PlainCompletion, Recorder
from ..words.reduction import Index
from ..words.system import WordSystem
from .added_letters import extended
from .derivation import Calculus, Derivation, Lemma, Step
from .ledger import Ledger, reversed_steps

# Letters that the search for a shortest chain may look at.
SEARCH_EFFORT = 300_000


class Positions(Calculus[str]):
    def apply(self, word: str, old: str, new: str, place: int) -> str:
        return word[:place] + new + word[place + len(old) :]

    def lift(self, word: str, outer: tuple[Any, str, str], inner: int, reached: str) -> int:
        return int(outer[0]) + inner

    def size(self, word: str) -> int:
        return len(word)

    def marked(self, system: System[str], word: str, old: str, place: int) -> str:
        before, after = (
            str(system.element(part)) if part else "" for part in (word[:place], word[place + len(old) :])
        )
        return f"{before} ‹{system.element(old) if old else ''}› {after}".strip()


class CompletionRecorder(Recorder):
    def __init__(self, ledger: Ledger[str], inverses: dict[int, int]) -> None:
        self._ledger = ledger
        self._inverses = inverses

    def reduction(self, word: str, index: Index, budget: Budget | None = None) -> tuple[str, list[Step]]:
        steps: list[Step] = []

        def record(left: str, position: int) -> None:
            steps.extend(self._ledger.step(left, index.rules[left], position))

        return index.reduce(word, budget or Budget(), record), steps

    def overlap(self, first: Rule, tail: str, second: Rule) -> None:
        (left, right), top = first, first[0] + tail
        at = len(top) - len(second[0])
        self._ledger.prove(
            right + tail,
            top[:at] + second[1],
            self._ledger.step(right, left, 0) + self._ledger.step(*second, at),
        )

    def reduced(self, equation: Rule, index: Index, both: bool = False) -> Rule:
        ledger, (u, v) = self._ledger, equation
        left, down = self.reduction(u, index) if both else (u, [])
        right, onward = self.reduction(v, index)
        ledger.prove(left, right, reversed_steps(down) + ledger.step(u, v, 0) + onward)
        return left, right

    def simplified(self, equation: Rule, index: Index, result: Rule) -> None:
        """x u y = x v y gives u = v: put in X x and y Y, apply it, and take them out again."""
        ledger = self._ledger
        u, v = self.reduced(equation, index, both=True)
        while not ledger.knows(*result):
            if u[:1] == v[:1] != "" and ord(u[0]) in self._inverses:
                law = u[0].translate(self._inverses) + u[0]
                ledger.prove(
                    u[1:], v[1:], ledger.step("", law, 0) + ledger.step(u, v, 1) + ledger.step(law, "", 0)
                )
                u, v = u[1:], v[1:]
            else:
                law = u[-1] + u[-1].translate(self._inverses)
                steps = (
                    ledger.step("", law, len(u) - 1) + ledger.step(u, v, 0) + ledger.step(law, "", len(v) - 1)
                )
                ledger.prove(u[:-1], v[:-1], steps)
                u, v = u[:-1], v[:-1]


def _shortest(
    ledger: Ledger[str], relations: Sequence[Rule], u: str, v: str, budget: Budget
) -> list[Step] | None:
    """A search from both ends, for as long as `SEARCH_EFFORT` lasts."""
    moves = [*relations, *((right, left) for left, right in relations)]
    paths: tuple[dict[str, list[Step]], ...] = ({u: []}, {v: []})
    fronts, effort = [[u], [v]], 0
    while u != v and all(fronts):
        side = int(len(fronts[1]) < len(fronts[0]))
        front, fronts[side] = fronts[side], []
        for word in front:
            budget.check()
            for number, at, found in single_steps(word, moves):
                if (effort := effort + len(found) + 10) > SEARCH_EFFORT:
                    return None
                if found not in paths[side]:
                    paths[side][found] = paths[side][word] + ledger.step(*moves[number], at)
                    fronts[side].append(found)
                    if found in paths[1 - side]:
                        return paths[0][found] + reversed_steps(paths[1][found])
    return [] if u == v else None


def _by_division(
    ledger: Ledger[str], graph: LeftGraph, u: str, v: str, way: int, budget: Budget
) -> list[Step]:
    """Bring each letter of v to the front of what is left of u, as the goal-directed procedure does (Adian).

    With `way` -1, the graph is that of the mirrored relations, and so is all the work.
    """
    rest = list(u[::-way])  # its first letter last
    wanted: list[str | Rule] = list(v[::-way])
    steps: list[Step] = []
    done = 0
    while wanted:
        budget.check()
        task = wanted.pop()
        if not isinstance(task, str):
            done -= len(task[0])
            steps += ledger.step(task[0][::way], task[1][::way], done if way == 1 else len(rest))
            rest += reversed(task[1])
        elif rest and rest[-1] == task:
            rest.pop()
            done += 1
        elif rest and (route := graph.route(rest[-1], task)):
            letter = route[1]
            s, t = graph.tails[rest[-1]][letter]
            wanted += (task, (rest[-1] + s, letter + t), *reversed(rest[-1] + s))
        else:
            break
    else:
        if not rest:
            return steps
    raise Undecided("division at the front fails")


def _by_added_letters(
    ledger: Ledger[str], system: WordSystem, found: Found, goal: Rule, budget: Budget
) -> Lemma[str]:
    """Derive it where completion ends, then write the added letters out. Steps by their definitions vanish."""
    expand, (u, v) = found.expand, map(found.embed, goal)
    derivation = derive(extended(system, found), [(u, v)], budget)
    for lemma in derivation.lemmas:
        steps = []
        for word, step, _ in derivation.walk(lemma):
            budget.check()
            old, new = derivation.sides(step)
            steps += ledger.step(expand(old), expand(new), len(expand(word[: step[1]])))
        ledger.prove(expand(lemma.left), expand(lemma.right), steps)
    return Lemma(*goal, steps)


def derive(system: WordSystem, goals: Sequence[Rule], budget: Budget) -> Derivation[str]:
    ledger = Ledger(Positions(), system.equations)
    letters = system.alphabet
    recorder = CompletionRecorder(ledger, letters.inverses)
    engine = PlainCompletion(system.equations, letters.ordering, letters.inverses, recorder=recorder)
    waiting = list(goals)

    def by_completion(part: Budget) -> Answer[list[Lemma[str]]]:
        """It stops once the goals meet, long before it could know that it is finished."""
        while waiting:
            if engine.reduce(waiting[-1][0], part) == engine.reduce(waiting[-1][1], part):
                waiting.pop()
            elif engine.done:
                raise Undecided("the two sides are not equal")
            else:
                part.check()
                engine.advance(part)
        lemmas = []
        for u, v in goals:
            (left, down), (right, up) = (recorder.reduction(side, engine.index, part) for side in (u, v))
            if left != right:
                waiting.append((u, v))
            lemmas.append(Lemma(u, v, down + reversed_steps(up)))
        return by_completion(part) if waiting else Answer(lemmas, "")

    def by_division(graph: LeftGraph, way: int) -> Callable[[Budget], Answer[list[Lemma[str]]]]:
        return lambda part: Answer(
            [Lemma(u, v, _by_division(ledger, graph, u, v, way, part)) for u, v in goals], ""
        )

    if len(goals) == 1 and (steps := _shortest(ledger, system.equations, *goals[0], budget)) is not None:
        return ledger.derivation([Lemma(*goals[0], steps)], budget)
    graphs = {1: system.reversing.graph, -1: system.mirrored_reversing.graph}
    methods = [by_completion, *(by_division(g, way) for way, g in graphs.items() if g.is_simple)]
    if len(goals) == 1 and (order := system.order_search.found) is not None:
        methods.append(lambda part: Answer([_by_added_letters(ledger, system, order, goals[0], part)], ""))
    try:
        found = race(methods, budget)
    except OutOfBudget as stop:
        raise OutOfBudget(
            stop.limit, f"{stop.reason}: the equality holds, but its derivation is not yet found"
        ) from None
    return ledger.derivation(found.value, budget)
