"""Ground equations with a goal. Whether the goal holds follows from how each problem is built."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple, TypeAlias

OPERATORS = ("+", "*", "&")


class Application(NamedTuple):
    symbol: str
    arguments: tuple["Term", ...]


Term: TypeAlias = str | Application
Equation: TypeAlias = tuple[Term, Term]


class Problem(NamedTuple):
    equations: list[Equation]
    goal: Equation
    holds: bool

    def arities(self) -> dict[str, int]:
        sides = (side for equation in (*self.equations, self.goal) for side in equation)
        return {
            (term if isinstance(term, str) else term.symbol): len(_arguments(term))
            for side in sides
            for term in _subterms(side)
        }

    def script(self, block: bool = True) -> str:
        arities = self.arities()
        free = {name: arity for name, arity in arities.items() if name not in OPERATORS}
        symbols = {
            "ac": [name for name in arities if name in OPERATORS],
            "function": [f"{name}/{arity}" for name, arity in free.items() if arity],
            "alphabet": [name for name, arity in free.items() if not arity],
        }
        lines = [f"{keyword} {' '.join(names)}" for keyword, names in symbols.items() if names]
        lines += (f"relation {_spell(s)} = {_spell(t)}" for s, t in self.equations)
        lines = ["theory T {", *lines, "}"] if block else ["theory T {}", *lines]
        return "\n".join([*lines, f"equal {_spell(self.goal[0])} = {_spell(self.goal[1])}"])


def apply(symbol: str, *arguments: Term) -> Term:
    return Application(symbol, arguments)


def _arguments(term: Term) -> tuple[Term, ...]:
    return () if isinstance(term, str) else term.arguments


def _subterms(term: Term) -> Iterator[Term]:
    yield term
    for argument in _arguments(term):
        yield from _subterms(argument)


def _spell(term: Term) -> str:
    if isinstance(term, str):
        return term
    if term.symbol in OPERATORS:
        return f"({f' {term.symbol} '.join(map(_spell, term.arguments))})"
    return f"{term.symbol}({', '.join(map(_spell, term.arguments))})"


def overlaps(count: int, width: int, predecessors: bool = False, holds: bool = True) -> Problem:
    """Sums that share one argument, and every critical pair between them as one goal.

    After the families C1 and C2 of Conchon, Contejean and Iguernelala (2011). With `predecessors`, that the
    argument is shared has to be derived. The false goal has a constant that no equation mentions.
    """
    equations: list[Equation] = []
    own = [[f"a{i}_{j}" for j in range(width)] for i in range(count)]
    for i in range(count):
        element: Term = f"t{i}" if predecessors else "t0"
        for _ in range(i if predecessors else 0):
            element = apply("pred", element)
        equations.append((apply("+", apply("single", element), *own[i]), f"b{i}"))
        if predecessors and i:
            equations.append((apply("pred", f"t{i}"), f"t{i - 1}"))
    pairs = list(combinations(range(count), 2))
    left = [apply("+", *reversed(own[i]), f"b{j}") for i, j in pairs]
    right = [apply("+", *reversed(own[j]), f"b{i}") for i, j in pairs]
    if not holds:
        right[-1] = apply("+", *own[-1], "stranger")
    return Problem(equations, (apply("all", *left), apply("all", *right)), holds)


def random_theory(seed: int, operators: int, constants: int, count: int) -> Problem:
    """The goal adds up one side of each of three equations, and the other sides, in a different order."""
    random = Random(seed)

    def term(depth: int) -> Term:
        if not depth:
            return f"c{random.randrange(constants)}"
        symbol = random.choice([*OPERATORS[:operators] * 3, "g", "h"])
        arity = {"g": 1, "h": 2}.get(symbol) or random.randint(2, 4)
        return apply(symbol, *(term(depth - 1 if random.random() < 0.2 else 0) for _ in range(arity)))

    equations = [(term(2), term(random.randint(0, 2))) for _ in range(count)]
    goal: tuple[list[Term], list[Term]] = ([], [])
    for equation in random.sample(equations, 3):
        for side, summand in zip(goal, random.sample(equation, 2)):
            is_sum = isinstance(summand, Application) and summand.symbol == "+"
            side += _arguments(summand) if is_sum else [summand]
    left, right = (apply("+", *random.sample(side, len(side))) for side in goal)
    return Problem(equations, (left, right), True)


def _shuffled(equations: list[Equation], goal: Equation, holds: bool = True) -> Problem:
    Random(0).shuffle(equations)
    return Problem(equations, goal, holds)


def ladder(length: int, holds: bool = True) -> Problem:
    """Each rung of four equations passes x = y on, through an overlap and a free symbol."""
    rungs = length // 4
    equations: list[Equation] = [("x0", "y0")]
    for i in range(rungs):
        operator = OPERATORS[i % 2]
        x, y, a, b, c, d = (f"{letter}{i}" for letter in "xyabcd")
        equations += [
            (apply(operator, x, a), c),
            (apply(operator, y, b), d),
            (apply("g", apply(operator, c, b)), f"x{i + 1}"),
            (apply("g", apply(operator, d, a if holds or i != rungs // 2 else b)), f"y{i + 1}"),
        ]
    return _shuffled(equations, (f"x{rungs}", f"y{rungs}"), holds)


def constants(length: int) -> Problem:
    return _shuffled([(f"x{i}", f"x{i + 1}") for i in range(length)], ("x0", f"x{length}"))


def applications(length: int) -> Problem:
    """Two towers of a free function, on equal constants."""
    height = length // 2
    towers = [(apply("g", f"{x}{i}"), f"{x}{i + 1}") for x in "xy" for i in range(height)]
    return _shuffled([("x0", "y0"), *towers], (f"x{height}", f"y{height}"))


def equal_sums(length: int) -> Problem:
    """x0 + a = x1 + a, and so on."""
    sums = [apply("+", f"x{i}", "a") for i in range(length + 1)]
    return _shuffled(list(pairwise(sums)), (sums[0], sums[-1]))


def growing_sums(length: int, holds: bool = True) -> Problem:
    """x0 + a = x1, and so on. Every two of the equations overlap."""
    equations: list[Equation] = [(apply("+", f"x{i}", "a"), f"x{i + 1}") for i in range(length)]
    goal = apply("+", "x0", f"x{length}"), apply("+", "x1", f"x{length - 1 if holds else length}")
    return _shuffled(equations, goal, holds)
