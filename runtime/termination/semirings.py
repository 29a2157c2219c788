"""The arctic and the natural numbers: exact arithmetic, and bounds on it in unary for SAT.

In unary, a number is a list of literals, and stands for as many as hold. For the arctic numbers none is −∞ and
one is 0; so in both semirings literal k says "at least the element k + 1 places above the least".
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from operator import add, mul
from typing import Protocol, TypeAlias

from .sat import FALSE, TRUE, Formula

Value: TypeAlias = int | None  # None is −∞
Unary: TypeAlias = list[int]
Terms: TypeAlias = Sequence[tuple[Unary, Unary]]


class Semiring(Protocol):
    name: str
    zero: Value
    one: Value

    def value(self, count: int) -> Value:
        """The number of which this many literals hold."""

    def dot(self, terms: Iterable[tuple[Value, Value]]) -> Value:
        """The sum of products."""

    def at_most_dot(self, formula: Formula, terms: Terms, size: int) -> Unary:
        """A number that is at most the sum of products."""

    def at_least_dot(self, formula: Formula, terms: Terms, size: int) -> Unary:
        """A number that is at least the sum of products, which must fit."""


def rank(value: Value) -> int:
    return -1 if value is None else value


class Arctic:
    name = "arctic"
    zero: Value = None
    one: Value = 0

    def value(self, count: int) -> Value:
        return count - 1 if count else None

    def dot(self, terms: Iterable[tuple[Value, Value]]) -> Value:
        return max((x + y for x, y in terms if x is not None and y is not None), default=None)

    def at_most_dot(self, formula: Formula, terms: Terms, size: int) -> Unary:
        require, products = formula.require, []
        size = min(size, max(len(x) + len(y) - 1 for x, y in terms))
        for x, y in terms:
            product = formula.fresh(size)
            products.append(product)
            for total, literal in enumerate(product):
                require([-literal, x[0]])
                require([-literal, y[0]])
                for i in range(1, total + 1):
                    if i <= len(x) and total + 1 - i <= len(y):
                        require([-literal, *x[i : i + 1], *y[total + 1 - i : total + 2 - i]])
                if total >= len(x) + len(y) - 1:
                    require([-literal])
        result = ordered(formula, size)
        for literal, *choices in zip(result, *products):
            require([-literal, *choices])
        return result

    def at_least_dot(self, formula: Formula, terms: Terms, size: int) -> Unary:
        require = formula.require
        result = ordered(formula, min(size, max(len(x) + len(y) - 1 for x, y in terms)))
        padded = [*result, FALSE]
        for x, y in terms:
            for i, a in enumerate(x):
                for b, c in zip(y, padded[i:]):
                    require([-a, -b, c])
        return result


class Natural:
    name = "natural"
    zero: Value = 0
    one: Value = 1

    def value(self, count: int) -> Value:
        return count

    def dot(self, terms: Iterable[tuple[Value, Value]]) -> Value:
        return sum(x * y for x, y in terms if x and y)

    def at_most_dot(self, formula: Formula, terms: Terms, size: int) -> Unary:
        return self._bound(formula, terms, size, self._at_most)

    def at_least_dot(self, formula: Formula, terms: Terms, size: int) -> Unary:
        return self._bound(formula, terms, size, self._at_least)

    def _bound(self, formula: Formula, terms: Terms, size: int, bound: "_Bound") -> Unary:
        total: Unary = []
        for x, y in terms:
            if x and y:
                product = y if x == [TRUE] else x if y == [TRUE] else bound(formula, x, y, mul, size)
                total = bound(formula, total, product, add, size) if total else product
        return total

    @staticmethod
    def _at_most(formula: Formula, x: Unary, y: Unary, operation: "_Operation", size: int) -> Unary:
        result = ordered(formula, min(size, operation(len(x), len(y))))
        for i, a in enumerate([*x, FALSE]):
            for j, b in enumerate([*y, FALSE]):
                value = operation(i, j)
                if value < len(result) and (j == len(y) or operation(i, j + 1) > value):
                    formula.require([a, b, -result[value]])
        return result

    @staticmethod
    def _at_least(formula: Formula, x: Unary, y: Unary, operation: "_Operation", size: int) -> Unary:
        result = ordered(formula, min(size, operation(len(x), len(y))))
        for i, a in enumerate([TRUE, *x]):
            for j, b in enumerate([TRUE, *y]):
                if value := operation(i, j):
                    formula.require([-a, -b, *result[value - 1 : value]])
                    if value > len(result):
                        break
        return result


_Operation: TypeAlias = Callable[[int, int], int]
_Bound: TypeAlias = Callable[[Formula, Unary, Unary, _Operation, int], Unary]

ARCTIC: Semiring = Arctic()
NATURAL: Semiring = Natural()


def ordered(formula: Formula, size: int) -> Unary:
    """A new number."""
    number = formula.fresh(size)
    for lower, higher in pairwise(number):
        formula.require([lower, -higher])
    return number
