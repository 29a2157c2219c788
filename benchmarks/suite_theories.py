"""Equality in ground AC theories, on one thread. The answer is whether the goal holds.

rw is timed from the text of the script to the answer, imports aside. z3 is timed on `check` alone, with its
defaults, given the equations, the negated goal, and each operator's two laws as quantified axioms. It is
stopped after 10 s at most, which then counts as its time.
"""

from collections.abc import Iterator
from functools import partial, reduce
from typing import Any

import ground_problems as g
from measure import Case, Measurement, Stopwatch, in_child
from report import package_version

from rwlang import Interpreter

Z3 = "z3-solver"
Z3_LIMIT = 10

PROBLEMS = {
    "12 overlaps of width 3": g.overlaps(12, 3),
    "12 overlaps of width 12": g.overlaps(12, 12),
    "12 overlaps of width 12, false": g.overlaps(12, 12, holds=False),
    "12 overlaps of width 6, derived": g.overlaps(12, 6, predecessors=True),
    "ladder of 200 rungs": g.ladder(800),
    "random, 1 operator": g.random_theory(seed=1, operators=1, constants=9, count=9),
    "random, 3 operators": g.random_theory(seed=1, operators=3, constants=10, count=26),
}


def versions() -> dict[str, str | None]:
    return {Z3: package_version(Z3)}


def cases() -> Iterator[Case]:
    for name, problem in PROBLEMS.items():
        trials = {"rw": in_child(rw, problem.script(), problem.holds)}
        if versions()[Z3]:
            trials["z3"] = partial(z3_trial, problem)
        yield Case(name, trials)


def rw(script: str, holds: bool, stopwatch: Stopwatch) -> bool:
    Interpreter().run(g.ladder(400).script())  # does the imports, of both methods
    with stopwatch.running():
        [result] = Interpreter(timeout=None).run(script)
    if result.value is not holds:
        raise AssertionError(f"expected {holds}, got {result}")
    return holds


def z3_trial(problem: g.Problem, limit: float) -> Measurement:
    return in_child(z3_check, problem)(min(limit, Z3_LIMIT))


def z3_check(problem: g.Problem, stopwatch: Stopwatch) -> bool:
    import z3

    sort = z3.DeclareSort("Term")
    symbols = {
        name: z3.Function(f"symbol {name}", *[sort] * (3 if name in g.OPERATORS else arity + 1))
        for name, arity in problem.arities().items()
    }

    def translate(term: g.Term) -> Any:
        if isinstance(term, str):
            return symbols[term]()
        symbol, arguments = symbols[term.symbol], map(translate, term.arguments)
        return reduce(symbol, arguments) if term.symbol in g.OPERATORS else symbol(*arguments)

    solver = z3.Solver()
    x, y, z = z3.Consts("x y z", sort)
    for f in (symbols[name] for name in g.OPERATORS if name in symbols):
        solver.add(z3.ForAll([x, y], f(x, y) == f(y, x)))
        solver.add(z3.ForAll([x, y, z], f(f(x, y), z) == f(x, f(y, z))))
    solver.add(*(translate(s) == translate(t) for s, t in problem.equations))
    solver.add(translate(problem.goal[0]) != translate(problem.goal[1]))
    with stopwatch.running():
        verdict = solver.check()
    if verdict == z3.unknown:
        raise RuntimeError(f"z3 gave up: {solver.reason_unknown()}")
    return bool(verdict == z3.unsat)
