"""A string rewriting problem, as the termination and confluence competitions' formats hold one.

A word is a term in unary symbols over one variable. The outermost symbol is the first letter.
"""

from collections.abc import Sequence
from typing import NamedTuple

from .. import syntax as s
from ..compiler.letters import INVERSE
from ..errors import Located, Mistake, shorten
from ..source import Place

RELATIVE = "relative rules"
CONDITIONS = "conditional rules"
THEORY = "rules modulo a theory"
CONTEXT_SENSITIVE = "context-sensitive strategies"
START_TERMS = "restrictions on start terms"


class Token(NamedTuple):
    text: str
    at: int

    def __str__(self) -> str:
        return f"'{shorten(self.text)}'"


class Term(NamedTuple):
    letters: list[Token]
    variable: Token


def refusal(feature: str, where: Located) -> Mistake:
    return Mistake(f"{feature} are not supported; without them it would be another question", where)


def wrong_arity(symbol: Token, arity: int | str, hint: str = "") -> Mistake:
    return Mistake(f"{symbol} has arity {arity}, and only symbols of arity 1 are letters{hint}", symbol)


def check_strategy(strategy: Token) -> None:
    if strategy.text != "FULL":
        raise Mistake(f"the strategy {strategy} is not supported; rules apply anywhere, as in FULL", strategy)


class Problem:
    """The letters and rules that a reader has found."""

    def __init__(self) -> None:
        self.letters: dict[str, s.Name] = {}
        self.rules: list[s.Equation] = []

    def letter(self, symbol: Token) -> s.Name:
        if symbol.text not in self.letters:
            # Declaring such a letter would add the inverse laws to the file's rules.
            if symbol.text.endswith(INVERSE):
                raise Mistake(f"{symbol} would be an inverse, which this format has not; rename it", symbol)
            self.letters[symbol.text] = s.Name((symbol.text,), symbol.at, quoted=True)
        return self.letters[symbol.text]

    def declare(self, symbol: Token, arity: Token) -> None:
        if not arity.text.isdecimal():
            raise Mistake(f"an arity is a number, not {arity}", arity)
        if arity.text != "1":
            raise wrong_arity(symbol, shorten(arity.text))
        self.letter(symbol)

    def add_words(self, left: Sequence[Token], right: Sequence[Token], at: int) -> None:
        sides = (
            s.Product(tuple(map(self.letter, side)), at) if side else s.Number(1, at)
            for side in (left, right)
        )
        self.rules.append(s.Equation(tuple(sides), True, at))

    def add_terms(self, left: Term, right: Term, at: int) -> None:
        if left.variable.text != right.variable.text:
            raise Mistake(
                f"the right side has another variable, {right.variable}, than the left side's {left.variable}",
                right.variable,
            )
        self.add_words(left.letters, right.letters, at)

    def definition(self, place: Place, name: str) -> s.Definition:
        alphabet = s.Alphabet(tuple(s.Symbol(letter, False, letter.at) for letter in self.letters.values()))
        clauses = (alphabet, s.Relations(tuple(self.rules)))
        return s.Definition(place, "monoid", name, (), tuple(s.Declaration(place, each) for each in clauses))
