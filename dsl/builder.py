"""Turns what lark recognises into the syntax tree. Each method is named for a rule of `grammar.lark`."""

import re
from decimal import Decimal
from typing import Any, TypeAlias

from lark import Token, Transformer

from . import syntax as s
from .errors import Mistake
from .limits import INTEGER_SIZE

Children: TypeAlias = list[Any]

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", "⁻⁺")
_SPELLINGS = {
    "−": "-",
    "–": "-",
    "‑": "-",
    "·": "*",
    "×": "*",
    "**": "^",
    "==": "=",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
}


def _at(token: Token) -> int:
    return token.start_pos or 0


def _number(digits: str, at: int) -> s.Number:
    INTEGER_SIZE.check(len(digits), at)
    return s.Number(int(digits if len(digits) < 600 else Decimal(digits)), at)


def _unquote(token: Token) -> str:
    return re.sub(r'\\(["\\])', r"\1", token[1:-1]) if token[0] == '"' else token[1:-1]


def _plain(name: s.Name) -> str:
    if len(name.parts) > 1:
        raise Mistake("a system's name takes no braces; a template is written name(n)", name)
    return str(name.parts[0])


def _symbol(node: s.Symbol | s.Name | s.Operator) -> s.Symbol:
    if isinstance(node, s.Operator):
        node = s.Name((node.text,), node.at, quoted=True)
    return node if isinstance(node, s.Symbol) else s.Symbol(node, False, node.at)


class Builder(Transformer[Token, Any]):
    # Systems

    def header(self, children: Children) -> tuple[str, tuple[str, ...], list[s.Clause] | None]:
        parameters = next((child for child in children[1:] if isinstance(child, tuple)), ())
        return _plain(children[0]), parameters, children[-1] if isinstance(children[-1], list) else None

    def parameters(self, children: Children) -> tuple[str, ...]:
        names = [child for child in children if child.type == "NAME"]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise Mistake(f"the parameter '{name}' is listed twice", _at(name))
        return tuple(map(str, names))

    def presentation(self, children: Children) -> list[s.Clause]:
        return [child for child in children if not isinstance(child, Token)]

    def generators(self, children: Children) -> s.Alphabet:
        return s.Alphabet(tuple(children))

    def relators(self, children: Children) -> s.Relations:
        return s.Relations(tuple(children))

    def instance(self, children: Children) -> tuple[s.Instance]:
        return (s.Instance(_plain(children[0]), tuple(children[2:]), children[0].at),)

    # Declarations: a clause and its family

    def alphabet(self, children: Children) -> tuple[s.Clause, s.Family]:
        return s.Alphabet(tuple(children[:-1])), children[-1]

    def inverse(self, children: Children) -> tuple[s.Clause, s.Family]:
        return s.Inverse(children[0], children[1]), children[-1]

    def relation(self, children: Children) -> tuple[s.Clause, s.Family]:
        return s.Relations(tuple(children[:-1])), children[-1]

    rule = relation

    def order(self, children: Children) -> tuple[s.Clause, s.Family]:
        chain, descending = children[1] if len(children) == 3 else ((), False)
        return s.Order(s.String(children[0].lower(), _at(children[0])), chain, descending), children[-1]

    def ac(self, children: Children) -> tuple[s.Clause, s.Family]:
        return s.Operators(tuple(map(_symbol, children[:-1]))), children[-1]

    def function(self, children: Children) -> tuple[s.Clause, s.Family]:
        return s.Functions(tuple(children[:-1])), children[-1]

    def let(self, children: Children) -> tuple[s.Clause, s.Family]:
        return s.Let(children[0], children[1]), children[-1]

    def require(self, children: Children) -> tuple[s.Clause, s.Family]:
        return s.Require(children[0]), children[-1]

    def symbol(self, children: Children) -> s.Symbol:
        name, *exponents = children
        for value, negated, at in exponents:
            if not (isinstance(value, s.Number) and value.value == 1 and negated):
                raise Mistake("a letter stands here, and its only exponent can be ^-1", at)
        return s.Symbol(name, bool(exponents), name.at)

    def arity(self, children: Children) -> s.Symbol:
        return s.Symbol(children[0], False, children[0].at, children[-1])

    def chain(self, children: Children) -> tuple[tuple[s.Symbol, ...], bool]:
        signs = children[1::2]
        for sign in signs:
            if sign != signs[0]:
                raise Mistake("a chain runs one way: a < b < c, or c > b > a", _at(sign))
        return tuple(children[::2]), ">" in signs

    def ranked(self, children: Children) -> s.Symbol:
        return _symbol(children[0])._replace(number=children[1] if len(children) > 1 else None)

    def family(self, children: Children) -> s.Family:
        ranges = tuple(child for child in children if isinstance(child, s.Range))
        return s.Family(ranges, children[-1] if len(children) > len(ranges) else None)

    def range(self, children: Children) -> s.Range:
        return s.Range(str(children[0]), children[1], children[2], _at(children[0]))

    # The arguments of commands

    def _arguments(self, children: Children) -> tuple[object, ...]:
        return tuple(children)

    one_word = maybe_word = two_words = one_equation = one_integer = one_string = one_name = _arguments

    one_keyword = named_words = one_set = two_sets = named_set = word_in_set = one_target = mapping = (
        _arguments
    )
    alternative = options = sequence = _arguments

    def keyword(self, children: Children) -> s.String:
        return s.String(str(children[0]), _at(children[0]))

    def named_target(self, children: Children) -> Any:
        return children[0][0]

    def sentence(self, children: Children) -> tuple[object, ...]:
        prefix = [child for child in children if isinstance(child, s.Quantifier)]
        return prefix, [alternative[::2] for alternative in children[len(prefix) :: 2]]

    def quantifier(self, children: Children) -> s.Quantifier:
        if children[0].lower() not in ("forall", "exists", "∀", "∃"):
            raise Mistake("a quantifier is 'forall' or 'exists'", _at(children[0]))
        return s.Quantifier(children[0].lower() in ("forall", "∀"), self.variable(children[1:]), children[2])

    def word_set(self, children: Children) -> s.WordSet:
        words = tuple(child for child in children if not isinstance(child, Token))
        return s.WordSet(words, children[0] != "{", _at(children[0]))

    def pattern(self, children: Children) -> s.Pattern:
        return s.Pattern(children[1][::2], _at(children[0]))

    def repeat(self, children: Children) -> tuple[object, ...]:
        return children[0], tuple(
            self.operator([mark]) if isinstance(mark, Token) else mark for mark in children[1:]
        )

    def expected(self, children: Children) -> tuple[s.Item, ...]:
        return tuple(child for child in children if not isinstance(child, Token))

    # Words and terms

    def equation(self, children: Children) -> s.Equation:
        return s.Equation(tuple(children), False, children[0].at)

    def arrow(self, children: Children) -> s.Equation:
        return s.Equation(tuple(children), True, children[0].at)

    def negative(self, children: Children) -> s.Number:
        return s.Number(-_number(children[1], _at(children[1])).value, _at(children[0]))

    def expression(self, children: Children) -> s.Infix:
        return s.Infix(tuple(children[::2]), tuple(children[1::2]), children[0].at)

    def product(self, children: Children) -> s.Product:
        return s.Product(tuple(children), children[0].at)

    def power(self, children: Children) -> s.Power:
        return s.Power(children[0], tuple(children[1:]), children[0].at)

    def variable(self, children: Children) -> s.Variable:
        return s.Variable(children[0][1:], _at(children[0]))

    def brackets(self, children: Children) -> s.Brackets:
        return s.Brackets(tuple(children[1:]), children[0] == "[", _at(children[0]))

    def numeral(self, children: Children) -> s.Number:
        return _number(children[0], _at(children[0]))

    def word_numeral(self, children: Children) -> s.Number:
        if len(children[0]) > 1 and children[0][0] == "0":
            raise Mistake('letters that are digits are quoted one by one: "0" "1"', _at(children[0]))
        return self.numeral(children)

    def operator(self, children: Children) -> s.Operator:
        return s.Operator(str(children[0]), _at(children[0]))

    def exponent(self, children: Children) -> s.Exponent:
        first, value = children[0], children[-1]
        if first.type == "SUPERSCRIPT":
            return s.Exponent(_number(first.translate(_SUPERSCRIPTS), _at(first)), "⁻" in first, _at(first))
        if isinstance(value, Token):
            value = self.numeral([value])
        if isinstance(value, s.Brackets) and len(value.items) == 1 and isinstance(value.items[0], s.Number):
            value = value.items[0]
        return s.Exponent(value, len(children) == 3 and children[1].type == "MINUS", _at(first))

    def name(self, children: Children) -> s.Name:
        first = children[0]
        if first.type == "STRING":
            return s.Name((_unquote(first),), _at(first), quoted=True)
        parts = (
            part.replace("’", "'").replace("′", "'") if isinstance(part, Token) else part for part in children
        )
        return s.Name(tuple(parts), _at(first))

    def string(self, children: Children) -> s.String:
        return s.String(_unquote(children[0]), _at(children[0]))

    # Integers

    def operations(self, children: Children) -> Any:
        if len(children) == 1:
            return children[0]
        operators = (s.Operator(_SPELLINGS.get(sign, sign.lower()), _at(sign)) for sign in children[1::2])
        return s.Operations(tuple(children[::2]), tuple(operators), children[0].at)

    def negation(self, children: Children) -> s.Operations:
        at = _at(children[0])
        return s.Operations((s.Number(0, at), children[1]), (s.Operator("-", at),), at)

    def parameter(self, children: Children) -> s.Parameter:
        return s.Parameter(str(children[0]), _at(children[0]))

    def parenthesis(self, children: Children) -> Any:
        return children[-1]
