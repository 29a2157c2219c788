"""Reads `.srs` and `.trs`, the plain formats of the Workshop on Termination."""

import re
from collections import deque
from collections.abc import Collection

from ..errors import Mistake, unknown
from . import problem as p
from .brackets import Group, atom, sections
from .problem import Problem, Term, Token

_TOKENS = re.compile(r"[(),]|->=?|(?:(?!->)[^\s(),])++")
_PUNCTUATION = (",", "->", "->=", "|")
_SECTIONS = ("VAR", "SIG", "RULES", "STRATEGY", "COMMENT", "from")
_REFUSED = {
    "THEORY": p.THEORY,
    "EQUATIONS": p.THEORY,
    "CONDITIONTYPE": p.CONDITIONS,
    "CONDITION": p.CONDITIONS,
    "REPLACEMENT-MAP": p.CONTEXT_SENSITIVE,
    "STARTTERM": p.START_TERMS,
}


def read_wst(text: str) -> Problem:
    problem, variables, bodies = Problem(), set[str](), []
    found = sections(text, _TOKENS)
    for keyword, items in found:
        if keyword.text in _REFUSED:
            raise p.refusal(_REFUSED[keyword.text], keyword)
        if keyword.text not in _SECTIONS:
            raise Mistake(unknown("section", keyword.text, _SECTIONS), keyword)
        if keyword.text == "VAR":
            variables.update(_name(item).text for item in items)
        elif keyword.text == "RULES":
            bodies.append(items)
        elif keyword.text == "STRATEGY":
            for item in items:
                p.check_strategy(atom(item, "a strategy"))
        elif keyword.text == "SIG":
            for item in items:
                if not isinstance(item, Group) or len(item.items) != 2:
                    raise Mistake("a signature lists symbols with their arities: (SIG (a 1) (b 1))", item)
                problem.declare(_name(item.items[0]), atom(item.items[1], "an arity"))
    if not bodies:
        raise Mistake("the file has no (RULES ...)", found[0].keyword)
    has_variables = any(keyword.text == "VAR" for keyword, _ in found)
    for body in bodies:
        if has_variables or any(isinstance(item, Group) for item in body):
            _term_rules(deque(body), variables, problem)
        else:
            _word_rules([atom(item, "a letter") for item in body], problem)
    return problem


def _refuse_extensions(item: Token | Group) -> None:
    if isinstance(item, Token) and item.text in ("->=", "|"):
        raise p.refusal(p.CONDITIONS if item.text == "|" else p.RELATIVE, item)


def _name(item: Token | Group) -> Token:
    _refuse_extensions(item)
    if (token := atom(item, "a name")).text in _PUNCTUATION:
        raise Mistake(f"expected a name, not {token}", token)
    return token


def _word_rules(tokens: list[Token], problem: Problem) -> None:
    rules: list[list[Token]] = [[]]
    for token in tokens:
        _refuse_extensions(token)
        if token.text == ",":
            rules.append([])
        else:
            rules[-1].append(token)
    for rule in filter(None, rules):
        arrows = [index for index, token in enumerate(rule) if token.text == "->"]
        if not arrows:
            raise Mistake("this rule has no '->'", rule[0])
        if len(arrows) > 1:
            raise Mistake("a second '->' in one rule; put a comma between rules", rule[arrows[1]])
        problem.add_words(rule[: arrows[0]], rule[arrows[0] + 1 :], rule[0].at)


def _term_rules(items: deque[Token | Group], variables: Collection[str], problem: Problem) -> None:
    while items:
        at = items[0].at
        left = _term(items, variables)
        if not items:
            raise Mistake("this rule has no '->'", at)
        _refuse_extensions(arrow := items.popleft())
        if (arrow := atom(arrow, "'->'")).text != "->":
            raise Mistake(f"expected '->', not {arrow}", arrow)
        if not items:
            raise Mistake("this rule has no right side", arrow)
        problem.add_terms(left, _term(items, variables), at)


def _term(items: deque[Token | Group], variables: Collection[str]) -> Term:
    """Takes one term from the front of `items`."""
    letters = []
    symbol = _name(items.popleft())
    brackets = items.popleft() if items and isinstance(items[0], Group) else None
    while isinstance(brackets, Group):
        if symbol.text in variables:
            raise Mistake(f"{symbol} is a variable, and takes no argument", symbol)
        inside = brackets.items
        commas = sum(isinstance(item, Token) and item.text == "," for item in inside)
        if commas or not inside:
            raise p.wrong_arity(symbol, commas + 1 if inside else 0)
        letters.append(symbol)
        symbol = _name(inside[0])
        brackets = inside[1] if len(inside) > 1 and isinstance(inside[1], Group) else None
        if rest := inside[1 if brackets is None else 2 :]:
            raise Mistake("expected ')': a letter takes one argument", rest[0])
    if symbol.text not in variables:
        raise p.wrong_arity(symbol, 0, "; a variable must be listed in (VAR ...)")
    return Term(letters, symbol)
