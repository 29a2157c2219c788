"""Unification modulo one relation, timed from the text of the script to the answers, imports aside.

The census asks, for each of the 1,793 relations as = bt over two letters with |s| + |t| <= 7, the 49 goals
a... ?x = b... ?y with at most three letters a side. It is timed from the relations, through the Python
classes. Under ab = ba^6 the unifier is exponentially long, and under ab = babbba the plain run is.
"""

from collections.abc import Iterator
from itertools import product

from measure import Case, Stopwatch, in_child

from rwlang import Interpreter, System
from rwlang.runtime.budget import Budget
from rwlang.runtime.unification import solver
from rwlang.runtime.unifier import Goal

N = 30
FAMILIES = {
    f"ab = ba^6: a^{N} ?x = b^{N} ?y": ("ab = ba^6", f"a^{N} ?x = b^{N} ?y"),
    f"ab = babbba: a^{N} ?x = ba^{N} ?y": ("ab = babbba", f"a^{N} ?x = ba^{N} ?y"),
}


def words(longest: int) -> list[str]:
    return ["".join(letters) for n in range(longest + 1) for letters in product("ab", repeat=n)]


def census(stopwatch: Stopwatch) -> str:
    relations = [("a" + s, "b" + t) for s in words(7) for t in words(7 - len(s))]
    reader = System("ab")
    goals = [
        Goal("two", reader._read("a" + u), reader._read("b" + v), ("x", "y"))
        for u, v in product(words(2), repeat=2)
    ]
    with stopwatch.running():
        solved = 0
        for relation in relations:
            system = System("ab", [relation])._draft.system
            solved += sum(solver.unify(system, goal, Budget()).value is not False for goal in goals)
    return f"{solved:,} unify, {len(relations) * len(goals) - solved:,} do not"


def family(relation: str, goal: str, stopwatch: Stopwatch) -> str:
    with stopwatch.running():
        *_, result = Interpreter().run(f"monoid M = <a, b | {relation}>\nunify {goal}")
    sides = result.value.values()
    return f"{sum(w['length'] if isinstance(w, dict) else len(w) for w in sides):.3g} letters"


def versions() -> dict[str, str | None]:
    return {}


def cases() -> Iterator[Case]:
    yield Case("census of 1,793 relations by 49 goals", {"rw": in_child(census)})
    for name, (relation, goal) in FAMILIES.items():
        yield Case(name, {"rw": in_child(family, relation, goal)})
