"""Integer expressions, the names that they build, and families."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

from .. import syntax as s
from ..errors import Mistake, unknown
from ..limits import FAMILY_SIZE, INTEGER_SIZE, WORD_NESTING
from ..runtime.budget import Budget, current_budget
from ..runtime.names import digits

Bindings: TypeAlias = Mapping[str, int]

_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "^": operator.pow,
}
_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def evaluate(node: s.Integer, bindings: Bindings, depth: int = 0) -> int:
    if isinstance(node, s.Number):
        return node.value
    if isinstance(node, s.Parameter):
        if node.name not in bindings:
            raise Mistake(unknown("parameter", node.name, bindings), node)
        return bindings[node.name]
    WORD_NESTING.check(depth, node)
    value = evaluate(node.operands[0], bindings, depth + 1)
    for sign, operand in zip(node.operators, node.operands[1:]):
        value = _apply(sign, value, evaluate(operand, bindings, depth + 1))
    return value


def _apply(sign: s.Operator, left: int, right: int) -> int:
    if sign.text not in _ARITHMETIC:
        raise Mistake(f"a number is needed here, but '{sign.text}' makes a condition", sign)
    if sign.text in "/%" and right == 0:
        raise Mistake("division by zero", sign)
    if sign.text == "^" and right < 0:
        raise Mistake("an integer has no negative power", sign)
    if sign.text == "^" and abs(left) > 1:
        INTEGER_SIZE.check(int(min(right, 10**9) * math.log10(abs(left))), sign)
    value = _ARITHMETIC[sign.text](left, right)
    if value.bit_length() > 1000:
        INTEGER_SIZE.check(value.bit_length() * 3 // 10, sign)
        current_budget().check()
    return value


def holds(node: s.Integer, bindings: Bindings, depth: int = 0) -> bool:
    WORD_NESTING.check(depth, node)
    if not isinstance(node, s.Operations) or node.operators[0].text in _ARITHMETIC:
        raise Mistake("a condition needs a comparison: = != < <= > >=", node)
    if node.operators[0].text in ("and", "or"):
        combine = all if node.operators[0].text == "and" else any
        return combine(holds(operand, bindings, depth + 1) for operand in node.operands)
    values = [evaluate(operand, bindings) for operand in node.operands]
    return all(_COMPARISONS[sign.text](a, b) for sign, a, b in zip(node.operators, values, values[1:]))


def spelling(name: s.Name, bindings: Bindings) -> str:
    """The name with its braces filled in."""
    if len(name.parts) == 1:
        return str(name.parts[0])
    return "".join(part if isinstance(part, str) else digits(evaluate(part, bindings)) for part in name.parts)


def members(family: s.Family, bindings: Bindings, budget: Budget) -> Iterator[Bindings]:
    """The bindings under which a declaration is repeated."""
    if family.ranges:
        WORD_NESTING.check(len(family.ranges), family.ranges[0])
        # Counted first, so that a family past the limit is refused before any of it is built.
        size = 0
        for outer in _points(family.ranges[:-1], bindings):
            size += max(1, len(_values(family.ranges[-1], outer)))
            FAMILY_SIZE.check(size, family.ranges[0])
            budget.check()
    for member in _points(family.ranges, bindings):
        budget.check()
        if family.condition is None or holds(family.condition, member):
            yield member


def _values(span: s.Range, bindings: Bindings) -> range:
    first, last = evaluate(span.first, bindings), evaluate(span.last, bindings)
    FAMILY_SIZE.check(last - first + 1, span)
    return range(first, last + 1)


def _points(ranges: tuple[s.Range, ...], bindings: Bindings) -> Iterator[Bindings]:
    visited = 0

    def walk(level: int, outer: Bindings) -> Iterator[Bindings]:
        nonlocal visited
        if level == len(ranges):
            yield outer
            return
        values = _values(ranges[level], outer)
        visited += not values
        FAMILY_SIZE.check(visited, ranges[0])
        for value in values:
            yield from walk(level + 1, {**outer, ranges[level].variable: value})

    return walk(0, bindings)
