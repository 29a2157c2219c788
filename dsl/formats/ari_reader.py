"""Reads ARI, the competitions' format of S-expressions."""

import re

from ..errors import Mistake, unknown
from . import problem as p
from .brackets import Group, Section, atom, sections
from .problem import Problem, Term, Token

_TOKENS = re.compile(r'(?P<comment>;[^\n]*)|[()]|\|[^|]*\||"[^"]*"|[^\s();|"]+|(?P<unclosed>[|"])')
_SECTIONS = ("format", "fun", "rule", "meta-info")
_FORMATS = {
    "CTRS": p.CONDITIONS,
    "CSCTRS": p.CONDITIONS,
    "CSTRS": p.CONTEXT_SENSITIVE,
    "ETRS": p.THEORY,
}
_ATTRIBUTES = {":theory": p.THEORY, ":replacement-map": p.CONTEXT_SENSITIVE, ":cost": "rules with costs"}


def read_ari(text: str) -> Problem:
    problem, found = Problem(), sections(text, _TOKENS)
    for section in found:
        keyword, items = section
        if keyword.text not in _SECTIONS:
            raise Mistake(unknown("section", keyword.text, _SECTIONS), keyword)
        if keyword.text == "format":
            _check_format(section)
        elif keyword.text == "fun":
            if len(items) < 2:
                raise Mistake("a symbol is declared with its arity: (fun a 1)", keyword)
            problem.declare(_name(items[0]), atom(items[1], "an arity"))
            _refuse_attributes(items[2:])
    if all(keyword.text != "format" for keyword, _ in found):
        raise Mistake("the file has no (format TRS)", found[0].keyword)
    for keyword, items in found:
        if keyword.text == "rule":
            if len(items) < 2:
                raise Mistake("a rule has two sides: (rule (a (b x)) x)", keyword)
            _check_plain(items[2:])
            problem.add_terms(_term(items[0], problem), _term(items[1], problem), keyword.at)
    return problem


def _check_format(section: Section) -> None:
    if not section.items:
        raise Mistake("the format needs a name: (format TRS)", section.keyword)
    name = atom(section.items[0], "a format")
    if name.text in _FORMATS:
        raise p.refusal(f"{_FORMATS[name.text]} ({name.text})", name)
    if name.text != "TRS":
        raise Mistake(f"the format {name} is not supported, only TRS", name)
    _refuse_attributes(section.items[1:])


def _check_plain(extras: list[Token | Group]) -> None:
    """What follows the sides of a rule. A cost of 1 is the default."""
    if extras and isinstance(extras[0], Group):
        raise p.refusal(p.CONDITIONS, extras[0])
    texts = [item.text if isinstance(item, Token) else None for item in extras[:2]]
    if texts == [":cost", "0"]:
        raise p.refusal(p.RELATIVE, extras[0])
    _refuse_attributes(extras[2:] if texts == [":cost", "1"] else extras)


def _refuse_attributes(extras: list[Token | Group]) -> None:
    if not extras:
        return
    first = atom(extras[0], "')'")
    if first.text in _ATTRIBUTES:
        raise p.refusal(_ATTRIBUTES[first.text], first)
    if first.text.startswith(":"):
        raise Mistake(f"the attribute {first} is not supported", first)
    raise Mistake(f"expected ')', not {first}", first)


def _name(item: Token | Group) -> Token:
    token = atom(item, "a name")
    if token.text[0] in ':"':
        raise Mistake(f"expected a name, not {token}", token)
    return Token(token.text[1:-1], token.at) if token.text[0] == "|" else token


def _term(item: Token | Group, problem: Problem) -> Term:
    letters = []
    while isinstance(item, Group):
        if not item.items:
            raise Mistake("expected a term, not '()'", item)
        symbol = _name(item.items[0])
        if len(item.items) != 2:
            raise p.wrong_arity(symbol, len(item.items) - 1)
        if symbol.text not in problem.letters:
            raise Mistake(f"{symbol} takes an argument, so it must be declared with (fun ... 1)", symbol)
        letters.append(symbol)
        item = item.items[1]
    if (variable := _name(item)).text in problem.letters:
        raise Mistake(f"{variable} is declared with arity 1, and has no argument here", variable)
    return Term(letters, variable)
