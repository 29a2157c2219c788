"""The syntax tree. `at` is a node's offset within its statement.

Nodes that nest are dataclasses, compared by identity, since they may be very deep. The rest are named tuples,
which cost less at start-up.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from .source import Place

# Integers


class Number(NamedTuple):
    value: int
    at: int


class Parameter(NamedTuple):
    name: str
    at: int


class Operator(NamedTuple):
    text: str
    at: int


@dataclass(frozen=True, eq=False, repr=False)
class Operations:
    """Operands joined by operators of one precedence."""

    operands: tuple["Integer", ...]
    operators: tuple[Operator, ...]
    at: int


Integer: TypeAlias = Number | Parameter | Operations

# Words and terms


@dataclass(frozen=True, eq=False, repr=False)
class Name:
    """`s{i+1}x` has the parts "s", i+1 and "x". A quoted name is never split into letters."""

    parts: tuple[str | Integer, ...]
    at: int
    quoted: bool = False


class Variable(NamedTuple):
    name: str
    at: int


@dataclass(frozen=True, eq=False, repr=False)
class Brackets:
    """A group, the arguments of a function, a commutator or a list."""

    items: tuple["Item", ...]
    square: bool
    at: int


class Exponent(NamedTuple):
    """A power, or the word to conjugate by."""

    value: "Integer | Name | Brackets"
    negated: bool
    at: int


@dataclass(frozen=True, eq=False, repr=False)
class Power:
    base: "Expression"
    exponents: tuple[Exponent, ...]
    at: int


@dataclass(frozen=True, eq=False, repr=False)
class Product:
    """Factors side by side."""

    factors: tuple["Expression", ...]
    at: int


@dataclass(frozen=True, eq=False, repr=False)
class Infix:
    operands: tuple["Expression", ...]
    operators: tuple[Operator, ...]
    at: int


Expression: TypeAlias = Name | Number | Variable | Brackets | Power | Product | Infix


@dataclass(frozen=True, eq=False, repr=False)
class Equation:
    """`u = v = w`, a bare `u`, or the directed `u -> v`."""

    sides: tuple[Expression, ...]
    directed: bool
    at: int


Item: TypeAlias = Expression | Equation


class String(NamedTuple):
    text: str
    at: int


# Sets and sentences


class WordSet(NamedTuple):
    """`{u, v}`; or `<u, v>`, which `generates` a submonoid."""

    words: tuple[Expression, ...]
    generates: bool
    at: int


@dataclass(frozen=True, eq=False, repr=False)
class Pattern:
    """A regular set. Each option is a sequence of parts, each with the `*`, `+`, `?` and exponents after it."""

    options: tuple[tuple[tuple["Name | Number | Pattern", tuple[Operator | Exponent, ...]], ...], ...]
    at: int


class Quantifier(NamedTuple):
    universal: bool
    variable: Variable
    domain: WordSet | Pattern


# Declarations


class Symbol(NamedTuple):
    """A letter, constant or operator being declared or ranked. `inverted` stands for a following `^-1`."""

    name: Name
    inverted: bool
    at: int
    number: Integer | None = None  # its weight, level or arity


class Alphabet(NamedTuple):
    symbols: tuple[Symbol, ...]


class Inverse(NamedTuple):
    letter: Symbol
    inverse: Symbol


class Relations(NamedTuple):
    equations: tuple[Equation, ...]


class Order(NamedTuple):
    name: String
    chain: tuple[Symbol, ...]
    descending: bool


class Operators(NamedTuple):
    symbols: tuple[Symbol, ...]


class Functions(NamedTuple):
    symbols: tuple[Symbol, ...]


class Let(NamedTuple):
    name: Name
    value: Expression


class Require(NamedTuple):
    condition: Integer


class Move(NamedTuple):
    user: str
    word: Expression


class Symmetry(NamedTuple):
    symmetric: bool


Clause: TypeAlias = (
    Move | Symmetry | Alphabet | Inverse | Relations | Order | Operators | Functions | Let | Require
)


class Range(NamedTuple):
    variable: str
    first: Integer
    last: Integer
    at: int


class Family(NamedTuple):
    ranges: tuple[Range, ...] = ()
    condition: Integer | None = None


# Statements


class Declaration(NamedTuple):
    place: Place
    clause: Clause
    family: Family = Family()


class Definition(NamedTuple):
    """A system, or with `parameters` a template."""

    place: Place
    kind: str
    name: str
    parameters: tuple[str, ...]
    body: tuple[Declaration, ...]


class Instance(NamedTuple):
    name: str
    arguments: tuple[Integer, ...]
    at: int


class Expectation(NamedTuple):
    """What follows `=>`. A bare `<`, `=` or `>` has no items."""

    text: str
    items: tuple[Item, ...]


class Request(NamedTuple):
    """A command with its arguments, which have the shape that the registry asks for."""

    place: Place
    command: str
    arguments: tuple[object, ...]
    expectation: Expectation | None = None


Statement: TypeAlias = Declaration | Definition | Request
