"""Weights by linear programming. The solver proposes; exact arithmetic decides."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import TypeAlias

from .budget import Budget

# What a rule takes away, less what it adds: a count for each variable.
Drop: TypeAlias = Mapping[int, int]

# Seconds that the solver runs between two pauses. It resumes from its basis.
_STRETCH = 0.04


def decrease(drop: Drop, weights: Sequence[int]) -> int:
    return sum(weights[variable] * count for variable, count in drop.items())


def find_weights(drops: Sequence[Drop], variables: int, budget: Budget) -> list[int] | None:
    """Natural weights under which no drop is negative and as many as possible are positive; None if none is."""
    search = search_weights(drops, variables)
    while True:
        budget.check()
        try:
            next(search)
        except StopIteration as end:
            weights: list[int] | None = end.value
            return weights


def search_weights(drops: Sequence[Drop], variables: int) -> Generator[None, None, list[int] | None]:
    """`find_weights`, with pauses."""
    if not variables or any(abs(count) > 10**9 for drop in drops for count in drop.values()):
        return None
    rows = [{**drop, variables + row: -1} for row, drop in enumerate(drops)]
    solution = yield from maximise_slacks(rows, variables, len(drops))
    for weights in roundings(solution):
        decreases = [decrease(drop, weights) for drop in drops]
        if any(decreases) and min(decreases) >= 0:
            return weights
        yield
    return None


def maximise_slacks(
    rows: Sequence[Drop], weights: int, slacks: int, free: int = 0
) -> Generator[None, None, list[float]]:
    """Approximate weights that keep every row ≥ 0 and make the slacks' sum greatest; none if that sum is 0.

    The variables are, in this order: weights ≥ 0, slacks in [0, 1], and free variables.
    """
    import highspy

    yield
    infinity = highspy.kHighsInf
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = weights + slacks + free, len(rows)
    program.col_cost_ = [0.0] * weights + [-1.0] * slacks + [0.0] * free
    program.col_lower_ = [0.0] * (weights + slacks) + [-infinity] * free
    program.col_upper_ = [infinity] * weights + [1.0] * slacks + [infinity] * free
    program.row_lower_, program.row_upper_ = [0.0] * len(rows), [infinity] * len(rows)
    starts = [0]
    columns: list[int] = []
    values: list[float] = []
    for row in rows:
        columns += row
        values += row.values()
        starts.append(len(columns))
    matrix = program.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = starts, columns, values
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")  # a pause would throw its work away
    solver.setOptionValue("threads", 1)
    solver.passModel(program)
    stretch = _STRETCH
    while True:
        yield
        solver.setOptionValue("time_limit", solver.getRunTime() + stretch)
        if solver.run() == highspy.HighsStatus.kError:
            # HiGHS refuses a number of threads other than the one that the host has already set up.
            solver.setOptionValue("threads", 0)
            solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
            break
        if solver.getInfo().simplex_iteration_count <= 0:
            stretch *= 1.5
    solution: list[float] = solver.getSolution().col_value
    return solution[:weights] if sum(solution[weights : weights + slacks]) > 0.5 else []


def roundings(solution: Sequence[float]) -> Iterator[list[int]]:
    """Natural numbers nearly proportional to a solution, simplest first. The caller must check them."""
    for denominator in (10**2, 10**4, 10**6):
        scale = 1
        for value in {round(value % 1, 10) for value in solution}:
            scale = lcm(scale, Fraction(value).limit_denominator(denominator).denominator)
            if scale > 10**12:
                break
        weights = [max(0, round(value * scale)) for value in solution]
        if common := gcd(*weights):
            yield [weight // common for weight in weights]
