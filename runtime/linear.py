"""Weights by linear programming. The solver proposes; exact arithmetic decides."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import TypeAlias

from .budget import Budget

# What a rule takes away, less what it adds: a count for each variable.
Drop: TypeAlias = Mapping[int, int]


def decrease(drop: Drop, weights: Sequence[int]) -> int:
    return sum(weights[variable] * count for variable, count in drop.items())


def find_weights(drops: Sequence[Drop], variables: int, budget: Budget) -> list[int] | None:
    """Natural weights under which no drop is negative and as many as possible are positive; None if none is."""
    import highspy

    if not variables or any(abs(count) > 10**9 for drop in drops for count in drop.values()):
        return None
    # Each drop is at least its slack, which lies in [0, 1]. The slacks' sum is maximised.
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = variables + len(drops), len(drops)
    program.col_cost_ = [0.0] * variables + [-1.0] * len(drops)
    program.col_lower_ = [0.0] * program.num_col_
    program.col_upper_ = [highspy.kHighsInf] * variables + [1.0] * len(drops)
    program.row_lower_, program.row_upper_ = [0.0] * len(drops), [highspy.kHighsInf] * len(drops)
    starts, columns, values = [0], [], []
    for row, drop in enumerate(drops):
        columns += [*drop, variables + row]
        values += [*map(float, drop.values()), -1.0]
        starts.append(len(columns))
    matrix = program.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = starts, columns, values
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", budget.remaining)
    solver.passModel(program)
    solver.run()
    budget.check()
    solution = [
        Fraction(max(value, 0)).limit_denominator(10**4)
        for value in solver.getSolution().col_value[:variables]
    ]
    scale = lcm(*(weight.denominator for weight in solution))
    weights = [int(weight * scale) for weight in solution]
    decreases = [decrease(drop, weights) for drop in drops] if len(weights) == variables else []
    if not any(decreases) or min(decreases) < 0:
        return None
    common = gcd(*weights)
    return [weight // common for weight in weights]
